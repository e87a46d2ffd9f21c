"""The benchmark command: `python -m benchmarks --help`."""

import compileall
import sys
import tempfile
import time
from pathlib import Path

import click

from benchmarks import chart, report, results
from benchmarks.entries import WORL, Workload
from benchmarks.measure import ROOT, measure
from benchmarks.results import Measurement, Outcome, Results
from benchmarks.targets import GROWTH_TARGETS, TARGETS
from benchmarks.workloads import WORKLOADS

QUICK_SCALE = 0.01
_NAMES = "\b\nWorkloads:\n" + "\n".join(f"  {w.name:25}{w.title}" for w in WORKLOADS)


@click.command(epilog=_NAMES)
@click.argument("names", nargs=-1)
@click.option("--repeats", type=click.IntRange(1), help="Runs of each system  [default: 1 to 9].")
@click.option("--quick", is_flag=True, help="Run once at about 1% of the size, outside docs/.")
@click.option(
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder for the results and the page, instead of benchmarks/ and docs/.",
)
@click.option(
    "--memory-cap",
    type=click.FloatRange(0, min_open=True),
    help="Stop a run that takes more gigabytes than this  [default: 3/4 of the machine's].",
)
@click.option("--report-only", is_flag=True, help="Write the page from the saved results.")
def main(
    names: tuple[str, ...],
    repeats: int | None,
    quick: bool,
    output: Path | None,
    memory_cap: float | None,
    report_only: bool,
) -> None:
    """Run the workloads whose names start with NAMES (by default all but Spark's).

    The results replace those saved for the same workloads, and the performance page and its
    chart are written anew. The exit status is 1 if a run failed.
    """
    chosen = [] if report_only else _choose(names)
    if quick and not output:
        output = Path(tempfile.gettempdir(), "worl-benchmarks", "quick")
    docs = output or ROOT / "docs"
    docs.mkdir(parents=True, exist_ok=True)
    saved = (output or ROOT / "benchmarks") / "results.json"
    # pip compiled the peers. Under PYTHONDONTWRITEBYTECODE, each of our runs would compile anew.
    compileall.compile_dir(ROOT / "worl_rdf", quiet=1)
    latest: Results = {}
    cap = memory_cap and memory_cap * 1e9
    try:
        for workload in chosen:
            latest[workload.name] = _measure(workload, repeats, quick, cap)
            results.save(results.load(saved) | latest, saved)
    finally:
        _print(latest)
        _publish(results.load(saved), docs)
    sys.exit(any(o.failure for m in latest.values() for o in m.outcomes.values()))


def _choose(names: tuple[str, ...]) -> list[Workload]:
    for name in names:
        if not any(workload.name.startswith(name) for workload in WORKLOADS):
            raise click.UsageError(f"no workload's name starts with {name!r}; --help lists them")
    if names:
        return [workload for workload in WORKLOADS if workload.name.startswith(names)]
    return [workload for workload in WORKLOADS if not workload.name.startswith("spark")]


def _measure(
    workload: Workload, repeats: int | None, quick: bool, cap: float | None
) -> Measurement:
    start = time.monotonic()
    try:
        entries = workload.entries(QUICK_SCALE if quick else 1)
        outcomes = measure(entries, repeats or (1 if quick else None), workload.timeout, cap)
    except (ImportError, OSError, ValueError) as error:
        outcomes = {WORL: Outcome(failure=str(error))}
    click.echo(f"{workload.name}: {time.monotonic() - start:.0f} s", err=True)
    reduced = "; **at about 1% of the stated sizes**" if quick else ""
    return Measurement(results.setting() + reduced, outcomes)


def _print(latest: Results) -> None:
    judged = [t for t in TARGETS + GROWTH_TARGETS if t.judge(latest)[1] != "not run"]
    if latest:
        click.echo(report.measurement_table(latest) + "\n")
        click.echo(report.agreement_table(latest) + "\n")
        click.echo(report.target_table(judged, latest) + "\n")


def _publish(saved: Results, docs: Path) -> None:
    try:
        has_chart = chart.draw(saved, docs / report.CHART)
    except ModuleNotFoundError as error:
        click.echo(f"no chart: {error}; install the extra `benchmark`", err=True)
        has_chart = False
    report.update_page(docs / "performance.md", saved, has_chart)
    click.echo(f"wrote {docs / 'performance.md'}", err=True)


if __name__ == "__main__":
    main()
