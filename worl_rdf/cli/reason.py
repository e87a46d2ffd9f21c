"""`worl reason`: writes the input and the inferred triples, and prints a one-line summary."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from time import perf_counter
from typing import Any

import click

from worl_rdf.cli.flags import check_folders, choice_flag, options_of, reporting_of, shared_flags
from worl_rdf.cli.progress import showing_progress
from worl_rdf.cli.reporting import INCONSISTENT, evaluate_and_announce
from worl_rdf.cli.stats import stats_lines
from worl_rdf.cli.streams import discard_output, say, standard_output
from worl_rdf.engine import Status
from worl_rdf.errors import OutputError
from worl_rdf.pipeline import TRUE, Outcome, evaluate
from worl_rdf.rdf import OUTPUT_FORMATS, open_output, output_format
from worl_rdf.terms import counted


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option(
    "-o", "--output", metavar="OUT", default="-", help="The output file. Default: standard output."
)
@click.option(
    "-f",
    "--format",
    metavar="NAME",
    help=f"One of {', '.join(OUTPUT_FORMATS)}. Default: by OUT's extension, or else Turtle. "
    "Spark also writes parquet.",
)
@click.option("--inferred-only", is_flag=True, help="Write only the inferred triples.")
@click.option(
    "--direct",
    is_flag=True,
    help="Of the inferred subclass, subproperty and type triples, write only the direct ones.",
)
@click.option("--undefined", metavar="OUT", help="Write the undefined triples to this file.")
@click.option("--stats", is_flag=True, help="Show time and facts per stage and per rule.")
@choice_flag("engine", "`spark` is for data that outgrows one machine.")
@click.option(
    "--spark-master",
    "spark",
    metavar="URL",
    help="The Spark master. Default: Spark's own setting, or else local.",
)
@shared_flags
def reason(
    files: tuple[str, ...],
    output: str,
    format: str | None,
    inferred_only: bool,
    undefined: str | None,
    stats: bool,
    **flags: Any,
) -> None:
    """Write the input and what follows from it. The FILE `-` is standard input."""
    options, reporting = options_of(flags), reporting_of(flags, files, output, undefined)
    if undefined is not None and os.path.realpath(undefined) == os.path.realpath(output):
        raise click.UsageError("the output and --undefined must go to different places")
    if options.engine == "embedded":
        output_format(format, output)
        check_folders(output, undefined or "-")
    outcome = evaluate_and_announce(evaluate, files, options, reporting)

    started = perf_counter()
    is_to_terminal = output == "-" and sys.stdout.isatty()
    progress = nullcontext() if is_to_terminal else showing_progress()
    with progress, _writing_undefined_after(outcome, undefined, options.engine):
        destination = standard_output() if output == "-" else output
        outcome.write([Status.INFERRED] if inferred_only else TRUE, destination, format)
        sys.stdout.flush()
    if stats:
        say(stats_lines(outcome, perf_counter() - started, inferred_only))
    say([_summary(outcome, is_undefined_written=undefined is not None)])
    if outcome.violations:
        sys.exit(INCONSISTENT)


@contextmanager
def _writing_undefined_after(outcome: Outcome, name: str | None, engine: str) -> Iterator[None]:
    """Write the undefined triples after the block that writes the main output, if it succeeds."""
    if name is None:
        yield
    elif engine == "spark" or name == "-":
        yield
        outcome.write([Status.UNDEFINED], standard_output() if name == "-" else name)
    else:
        # Serialise and open first, so that most failures leave the main output untouched.
        text = io.BytesIO()
        outcome.write([Status.UNDEFINED], text, output_format(None, name))
        with open_output(name) as stream:
            try:
                yield
            except BrokenPipeError:
                raise
            except OSError as error:  # `open_output` would blame its own file for it.
                discard_output(sys.stdout)
                raise OutputError(error.strerror or str(error), "standard output") from None
            stream.write(text.getvalue())


def _summary(outcome: Outcome, is_undefined_written: bool) -> str:
    read, inferred, undefined = map(outcome.count, Status)
    parts = [f"{counted(read, 'triple')} read", f"{inferred:,} inferred"]
    if undefined:
        hint = "" if is_undefined_written else " (--undefined OUT lists them)"
        parts.append(f"{undefined:,} undefined{hint}")
    if outcome.diagnostics:
        parts.append(counted(len(outcome.diagnostics), "warning"))
    if outcome.violations:
        parts.append(f"inconsistent: {counted(len(outcome.violations), 'violation')}")
    return ", ".join(parts)
