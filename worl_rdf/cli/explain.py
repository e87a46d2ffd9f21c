"""`worl explain`: reasons, and prints the explanation of one triple or of the violations."""

import json
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from worl_rdf.cli.flags import options_of, reporting_of, shared_flags, split_text
from worl_rdf.cli.output import write_text
from worl_rdf.cli.reporting import INCONSISTENT, evaluate_and_announce
from worl_rdf.cli.streams import say
from worl_rdf.explain import (
    Explanation,
    Kind,
    Step,
    explain_text,
    explain_violation,
)
from worl_rdf.pipeline import EmbeddedOutcome, evaluate_embedded

_FORMATS: dict[str, Callable[[Explanation], str]] = {
    "tree": lambda explanation: f"{explanation}\n",
    "json": lambda explanation: json.dumps(explanation.to_dict(), indent=2) + "\n",
    "dot": Explanation.to_dot,
    "html": Explanation.to_html,
}
_EXTENSIONS = {".json": "json", ".dot": "dot", ".gv": "dot", ".html": "html", ".htm": "html"}
_IMAGE_EXTENSIONS = (".svg", ".png", ".pdf")
_MOST_VIOLATIONS = 10


@click.command()
@click.argument("arguments", nargs=-1, required=True, metavar="FILE... [TRIPLE]")
@click.option(
    "-t", "--triple", "text", metavar="TEXT", help="The triple, in place of the TRIPLE argument."
)
@click.option("--violations", is_flag=True, help="Explain the violations. Default with no triple.")
@click.option(
    "-o", "--output", metavar="OUT", default="-", help="The output file. Default: standard output."
)
@click.option(
    "-f",
    "--format",
    type=click.Choice(list(_FORMATS), case_sensitive=False),
    help="Default: by OUT's extension, or else tree.",
)
@shared_flags
def explain(
    arguments: tuple[str, ...],
    text: str | None,
    violations: bool,
    output: str,
    format: str | None,
    **flags: Any,
) -> None:
    """Show why a triple is true, false or undefined.

    Write it as ':a5 a :MayRent' or as ':MayRent(:a5)', with the prefixes of the files.
    A label in single quotes may stand for a name.
    With no triple, show how the violations come about.
    """
    options, reporting = options_of(flags), reporting_of(flags, arguments, output)
    files = list(arguments)
    if text is None:
        files, text = _split_triple(files)
    if text is not None and violations:
        raise click.UsageError("give a triple or --violations, not both")
    render = _FORMATS[format or _format_for(output)]

    outcome = evaluate_and_announce(evaluate_embedded, files, options, reporting)
    if text is not None:
        write_text(render(explain_text(outcome, text)), output)
    elif outcome.violations:
        write_text(render(_explain_violations(outcome, reporting.verbose)), output)
    elif violations:
        say(["there are no violations"])
    else:
        raise click.UsageError("there are no violations to explain; give a triple, in quotes")
    if outcome.violations:
        sys.exit(INCONSISTENT)


def _split_triple(arguments: Sequence[str]) -> tuple[list[str], str | None]:
    """The files, and the triple if there is one. It may be one argument, or the last three."""
    if len(arguments) > 3 and not any(map(os.path.exists, arguments[-3:])):
        return list(arguments[:-3]), " ".join(arguments[-3:])
    try:
        return split_text(arguments, "triple")
    except click.UsageError:
        return list(arguments), None


def _format_for(output: str) -> str:
    extension = Path(output).suffix.lower()
    if extension in _IMAGE_EXTENSIONS:
        raise click.UsageError(
            f"for an image, use --format dot and pass the output to Graphviz: dot -T{extension[1:]}"
        )
    return _EXTENSIONS.get(extension, "tree")


def _explain_violations(outcome: EmbeddedOutcome, show_all: bool) -> Explanation:
    shown = outcome.violations if show_all else outcome.violations[:_MOST_VIOLATIONS]
    explanations = [explain_violation(*outcome.grounds_of(it)) for it in shown]
    if len(explanations) == 1:
        return explanations[0]
    steps = [explanation.root for explanation in explanations]
    if rest := len(outcome.violations) - len(shown):
        steps.append(Step(Kind.OMITTED, f"and {rest:,} more; --verbose explains them all"))
    note = f"{len(outcome.violations):,} times"
    return Explanation("violated", Step(Kind.VIOLATION, "the ontology", tuple(steps), note=note))
