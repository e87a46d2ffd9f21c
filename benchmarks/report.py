"""The results as Markdown, for the generated part of the performance page."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from benchmarks.results import Outcome, Results
from benchmarks.targets import GROWTH_TARGETS, TARGETS, Target
from benchmarks.workloads import WORKLOADS

START = "<!-- From here on, `python -m benchmarks` writes this page. -->"
CHART = "performance.svg"
STAGES = ("process", "loading", "reasoning", "writing")


def update_page(path: Path, results: Results, has_chart: bool) -> None:
    introduction = path.read_text("utf-8").partition(START)[0] if path.exists() else ""
    sections = [START, *_sections(results, has_chart)]
    path.write_text(introduction + "\n\n".join(sections) + "\n", "utf-8")


def _sections(results: Results, has_chart: bool) -> Iterator[str]:
    yield "## Results"
    yield from _settings(results)
    if has_chart:
        yield f"![Time and peak memory of each system on each workload]({CHART})"
    yield "### Targets"
    yield target_table(TARGETS, results)
    yield "### Growth at ten times the size"
    yield target_table(GROWTH_TARGETS, results)
    yield "### Time and memory"
    yield measurement_table(results)
    yield "### Agreement"
    yield agreement_table(results)


def _settings(results: Results) -> Iterator[str]:
    """The commonest setting, and then each other one with the workloads that were run in it."""
    names: dict[str, list[str]] = {}
    for name in sorted(results):
        names.setdefault(results[name].setting, []).append(f"`{name}`")
    for index, setting in enumerate(sorted(names, key=lambda it: -len(names[it]))):
        start = f"For {', '.join(names[setting])}: measured" if index else "Measured"
        yield f"{start} on {setting}."


def target_table(targets: Iterable[Target], results: Results) -> str:
    rows = []
    for target in targets:
        value, verdict = target.judge(results)
        shown = "" if value is None else number(value)
        emphasised = f"**{verdict}**" if verdict in ("missed", "failed") else verdict
        rows.append([target.title, shown, f"{target.relation} {target.bound:g}", emphasised])
    return _table(["figure", "measured", "target", "verdict"], rows)


def measurement_table(results: Results) -> str:
    rows = [
        [title if first else "", label, *_cells(outcome)]
        for title, first, label, outcome in _outcomes(results)
    ]
    return _table(["workload", "system", *STAGES, "other", "inferred", "runs"], rows)


def _cells(outcome: Outcome) -> list[str]:
    if outcome.failure:
        return ["", "", "", "", f"**failed:** {outcome.failure}", "", ""]
    others = [stage for stage in outcome.seconds if stage not in (*STAGES, "closure")]
    return [
        *(_figures(outcome, stage) if stage in outcome.seconds else "" for stage in STAGES),
        "; ".join(f"{stage}: {_figures(outcome, stage)}" for stage in others),
        "" if outcome.inferred is None else f"{outcome.inferred:,}",
        str(outcome.runs),
    ]


def _figures(outcome: Outcome, stage: str) -> str:
    return figures(outcome.seconds[stage], outcome.memory[stage])


def figures(seconds: float, memory: float) -> str:
    time = f"{number(seconds)} s" if seconds >= 0.01 else f"{number(seconds * 1000)} ms"
    return f"{time}, {memory / 1e6:,.0f} MB" if memory else time


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def agreement_table(results: Results) -> str:
    rows = [
        [
            title,
            label,
            f"{outcome.compared:,}",
            outcome.differences or "none",
            "; ".join(f"{count:,} {kind}" for kind, count in outcome.surplus.items()),
        ]
        for title, _, label, outcome in _outcomes(results)
        if outcome.compared is not None
    ]
    return _table(["workload", "peer", "our facts", "differences", "the peer also writes"], rows)


def _outcomes(results: Results) -> Iterator[tuple[str, bool, str, Outcome]]:
    for workload in WORKLOADS:
        if workload.name in results:
            for index, (label, outcome) in enumerate(results[workload.name].outcomes.items()):
                yield workload.title, index == 0, label, outcome


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines
    )
