"""Summarises what a run found as HTML, for a notebook."""

from collections.abc import Iterator
from itertools import islice

from worl_rdf.engine import Status
from worl_rdf.markup import MOST_ROWS, element, styled, table
from worl_rdf.pipeline.record import Record
from worl_rdf.pipeline.strict import ALL_IN_ATTRIBUTES
from worl_rdf.pipeline.summary import note_lines, problem_lines
from worl_rdf.rdf import TripleSet
from worl_rdf.terms import RDF, counted


def summary_html(record: Record) -> str:
    inferred = record.output.triple_set(Status.INFERRED)
    undefined = record.closure.triple_set(Status.UNDEFINED)
    verdicts = [
        element("span", "inconsistent", "tag false")
        if record.violations
        else element("span", "consistent", "tag true"),
        element("span", "complete", "tag true")
        if record.complete
        else element("span", "may be incomplete", "tag undefined"),
    ]
    lines = [
        *problem_lines(record.violations, record.diagnostics, ALL_IN_ATTRIBUTES),
        *note_lines(record.notes, is_digest=True),
    ]
    parts = [
        f"<p><b>Result</b> {' '.join(verdicts)}</p>",
        element("pre", "\n".join(lines)),
        _section(record, inferred, "inferred triple"),
        _section(record, undefined, "undefined triple") if undefined else "",
    ]
    return styled("\n".join(parts))


def _section(record: Record, triples: TripleSet, noun: str) -> str:
    heading = counted(len(triples), noun)
    if not triples:
        return element("p", heading)
    rows = table(("subject", "predicate", "object"), sorted(_rows(record, triples)), len(triples))
    return f"<details open>{element('summary', heading, 'step')}{rows}</details>"


def _rows(record: Record, triples: TripleSet) -> Iterator[tuple[str, str, str]]:
    show = record.prefixes.show
    for triple in islice(triples, MOST_ROWS):
        subject, predicate, value = map(record.nodes.term_of, triple)
        yield show(subject), "a" if predicate == RDF.type else show(predicate), show(value)
