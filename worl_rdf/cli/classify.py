"""`worl classify`: outputs the class hierarchy, and names the unsatisfiable classes."""

import shlex
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import click
from click.core import ParameterSource

from worl_rdf.cli.findings import Findings
from worl_rdf.cli.flags import check_folders, options_of, reporting_of, shared_flags
from worl_rdf.cli.output import data_output, write_text
from worl_rdf.cli.progress import showing_progress
from worl_rdf.cli.reporting import INCONSISTENT, finding_lines, report_and_enforce
from worl_rdf.cli.streams import say
from worl_rdf.pipeline import UNSATISFIABLE_NOTE, evaluate_embedded
from worl_rdf.rdf import OUTPUT_FORMATS, output_format, write_triples
from worl_rdf.taxonomy import Taxonomy, class_tree, direct_hierarchy, unsatisfiable_by_cause
from worl_rdf.terms import OWL, RDFS, Prefixes, counted

_TREE = "tree"
_NOT_REPEATED = ("files", "output", "format", "report", "strict", "allow", "verbose")


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option(
    "-o", "--output", metavar="OUT", default="-", help="The output file. Default: standard output."
)
@click.option(
    "-f",
    "--format",
    metavar="NAME",
    help=f"One of {_TREE}, {', '.join(OUTPUT_FORMATS)}. "
    "Default: tree for standard output and .txt; else by OUT's extension, or Turtle.",
)
@shared_flags
def classify(files: tuple[str, ...], output: str, format: str | None, **flags: Any) -> None:
    """Print the class tree, or write the direct hierarchy as RDF.

    The exit status is 1 if a class is unsatisfiable or the input is inconsistent.
    `worl explain FILE... ':A rdfs:subClassOf :B'` shows why one class is below another.
    """
    options, reporting = options_of(flags), reporting_of(flags, files, output)
    format = _format_for(format, output)
    check_folders(output)
    with showing_progress():
        outcome = evaluate_embedded(list(files), options)
    findings = Findings.of(outcome)
    report_and_enforce(findings, options, reporting)
    notes = [note for note in findings.notes if not note.startswith(UNSATISFIABLE_NOTE)]
    say(finding_lines(replace(findings, notes=notes), reporting))

    taxonomy = Taxonomy(outcome)
    causes = unsatisfiable_by_cause(taxonomy)
    if format == _TREE:
        write_text(f"{class_tree(taxonomy, causes)}\n", output)
    else:
        triples, namespaces = direct_hierarchy(taxonomy), outcome.compilation.prefixes.namespaces
        with data_output(output) as stream:
            write_triples(triples, taxonomy.dictionary, stream, format, namespaces, nested=False)
    sys.stdout.flush()
    say(_unsatisfiable_lines(taxonomy, causes))
    say(_hints(taxonomy, causes, [*files, *_flags_to_repeat()]))
    say([_summary(taxonomy)])
    if causes or outcome.violations:
        sys.exit(INCONSISTENT)


def _format_for(name: str | None, output: str) -> str:
    is_text = output == "-" or output.lower().endswith(".txt")
    is_tree = is_text if name is None else name.lower() == _TREE
    return _TREE if is_tree else output_format(name, output)


def _unsatisfiable_lines(taxonomy: Taxonomy, causes: Mapping[int, Sequence[int]]) -> Iterator[str]:
    def show(name: int) -> str:
        return taxonomy.outcome.compilation.prefixes.show(taxonomy.dictionary.term(name))

    yield from (f"unsatisfiable: {show(cause)}" for cause in causes)
    for cause, others in causes.items():
        yield from (f"unsatisfiable: {show(it)}, because {show(cause)} is" for it in others)


def _hints(
    taxonomy: Taxonomy, causes: Mapping[int, Sequence[int]], arguments: Sequence[str]
) -> Iterator[str]:
    """The commands that explain what is wrong, ready for a shell."""
    command = ["worl", "explain", *arguments]
    if causes:
        show = Prefixes(taxonomy.outcome.compilation.prefixes.namespaces).show
        claim = taxonomy.dictionary.term(next(iter(causes))), RDFS.subClassOf, OWL.Nothing
        yield f"to see why: {shlex.join([*command, ' '.join(map(show, claim))])}"
    if taxonomy.outcome.violations:
        yield f"to see why the input is inconsistent: {shlex.join([*command, '--violations'])}"


def _flags_to_repeat() -> Iterator[str]:
    """The flags that were given, of those that change what is read or concluded."""
    context = click.get_current_context()
    for flag in context.command.params:
        is_given = context.get_parameter_source(str(flag.name)) is ParameterSource.COMMANDLINE
        if is_given and flag.name not in _NOT_REPEATED:
            value = context.params[str(flag.name)]
            if isinstance(value, bool):
                yield flag.opts[0] if value else flag.secondary_opts[0]
            else:
                for item in value if isinstance(value, tuple) else [value]:
                    yield from (flag.opts[0], str(item))


def _summary(taxonomy: Taxonomy) -> str:
    count, outcome = len(taxonomy.classes), taxonomy.outcome
    parts = [f"{count:,} {'class' if count == 1 else 'classes'}"]
    if len(taxonomy.unsatisfiable):
        parts.append(f"{len(taxonomy.unsatisfiable):,} unsatisfiable")
    if outcome.diagnostics:
        parts.append(counted(len(outcome.diagnostics), "warning"))
    if not outcome.complete:
        parts.append("may be incomplete")
    if outcome.violations:
        parts.append(f"inconsistent: {counted(len(outcome.violations), 'violation')}")
    return ", ".join(parts)
