"""`worl query`: reasons, and writes the answer to a clause body, SPARQL or a class expression."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from worl_rdf.cli.answer_formats import ANSWER_FORMATS, answer_text
from worl_rdf.cli.findings import Findings
from worl_rdf.cli.flags import options_of, reporting_of, shared_flags, split_text
from worl_rdf.cli.output import data_output, write_text
from worl_rdf.cli.progress import showing_progress
from worl_rdf.cli.reporting import INCONSISTENT, announce, evaluate_and_announce
from worl_rdf.errors import Diagnostic
from worl_rdf.pipeline import Outcome, evaluate_embedded, read_text
from worl_rdf.queries import Queries, Table
from worl_rdf.rdf import output_format, write_triples
from worl_rdf.terms import Triples

_QUERY_SUFFIXES = (".rq", ".sparql")
_ABOUT_CLASSES = {"subclasses": "class", "superclasses": "class", "instances": "individual"}
"""Each flag that takes a class expression, with the name of its answer's column."""


@click.command()
@click.argument("arguments", nargs=-1, required=True, metavar="FILE... [QUERY]")
@click.option(
    "-q", "--query", "text", metavar="TEXT", help="The query, in place of the QUERY argument."
)
@click.option("--query-file", metavar="F", help="A file that holds the query.")
@click.option(
    "-o", "--output", metavar="OUT", default="-", help="The output file. Default: standard output."
)
@click.option(
    "-f",
    "--format",
    type=click.Choice(ANSWER_FORMATS, case_sensitive=False),
    help="Default: by OUT's extension, or else table on a terminal and csv elsewhere.",
)
@click.option("--undefined", is_flag=True, help="Add the undefined rows, marked in a column.")
@click.option("--subclasses", metavar="CLASS", help="List the classes below a class expression.")
@click.option("--superclasses", metavar="CLASS", help="List the classes above a class expression.")
@click.option("--instances", metavar="CLASS", help="List the members of a class expression.")
@click.option("--direct", "is_direct", is_flag=True, help="List only the direct ones of those.")
@shared_flags
def query(
    arguments: tuple[str, ...],
    text: str | None,
    query_file: str | None,
    output: str,
    format: str | None,
    undefined: bool,
    is_direct: bool,
    **flags: Any,
) -> None:
    """Answer a clause body, such as ':Flat(?x), not :Rented(?x)', or SPARQL.

    Or list the subclasses, superclasses or instances of a class expression in Manchester syntax,
    such as ':Pizza and :hasTopping some :Cheese'.
    """
    asked = {name: it for name in _ABOUT_CLASSES if (it := flags.pop(name)) is not None}
    options, reporting = options_of(flags), reporting_of(flags, arguments, output)
    files = list(arguments)
    if len(asked) + (text is not None or query_file is not None) > 1:
        raise click.UsageError("give one of a query, --subclasses, --superclasses and --instances")
    if asked and undefined:
        raise click.UsageError("--undefined needs a clause body or SPARQL")
    if is_direct and not asked:
        raise click.UsageError("--direct needs --subclasses, --superclasses or --instances")
    if asked:
        with showing_progress():
            outcome = evaluate_embedded(files, options)
            table, gaps = _about_class(outcome, *asked.popitem(), is_direct)
        findings = Findings.of(outcome)
        announce(replace(findings, diagnostics=[*gaps, *findings.diagnostics]), options, reporting)
        _write(table, outcome, output, format)
        return

    if text is not None and query_file is not None:
        raise click.UsageError("give --query or --query-file, not both")
    if text is None and query_file is None and files[-1].endswith(_QUERY_SUFFIXES):
        query_file = files.pop()
    if query_file is not None:
        text = read_text(Path(query_file), options.encoding).text
    if text is None:
        files, text = split_text(files, "query")

    outcome = evaluate_and_announce(evaluate_embedded, files, options, reporting)
    _write(Queries(outcome).answer(text, undefined), outcome, output, format)


def _about_class(
    outcome: Outcome, question: str, expression: str, is_direct: bool
) -> tuple[Table, Sequence[Diagnostic]]:
    """The answer to one of `_ABOUT_CLASSES`, and the reasons why it may be incomplete."""
    from worl_rdf.taxonomy import Answer, Questions

    answer: Answer = getattr(Questions(outcome), question)(expression, is_direct)
    names = sorted(outcome.compilation.dictionary.terms(answer.ids), key=lambda it: it.rstrip(">"))
    return Table([_ABOUT_CLASSES[question]], [(name,) for name in names], None), answer.diagnostics


def _write(
    answer: Table | Triples | bool, outcome: Outcome, output: str, format: str | None
) -> None:
    """Write the answer, and exit if the input is inconsistent."""
    dictionary, prefixes = outcome.compilation.dictionary, outcome.compilation.prefixes
    if isinstance(answer, Triples):
        if format is not None:
            raise click.UsageError(
                "--format does not apply to a query that gives triples; use OUT's extension"
            )
        syntax = output_format(None, None if output == "-" else output)
        with data_output(output) as stream:
            write_triples(answer, dictionary, stream, syntax, prefixes.namespaces)
    else:
        write_text(answer_text(answer, format or _format_for(output), prefixes), output)
    if outcome.violations:
        sys.exit(INCONSISTENT)


def _format_for(output: str) -> str:
    extension = Path(output).suffix[1:].lower().replace("srj", "json")
    if extension in ANSWER_FORMATS:
        return extension
    return "table" if output == "-" and sys.stdout.isatty() else "csv"
