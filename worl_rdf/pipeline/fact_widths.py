"""Refuses a table of the option `facts` that nothing could read, because its width is wrong."""

from collections import defaultdict
from collections.abc import Iterable

from worl_rdf.datalog import Clause, read_predicates
from worl_rdf.errors import InputError
from worl_rdf.mapping import GivenRun, Schema
from worl_rdf.terms import OWL, RDF, RDFS, Term, counted

_DECLARATIONS = {
    1: (OWL.Class, RDFS.Class),
    2: (OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty, RDF.Property),
}


def reject_wrong_widths(runs: Iterable[GivenRun], clauses: list[Clause], schema: Schema) -> None:
    widths: defaultdict[Term, set[int]] = defaultdict(set)
    for name, arity in read_predicates(clauses):
        widths[name].add(arity)
    for run in runs:
        (((name, width), _, numbers),) = run.tables
        widths[name].update(
            it for it, kinds in _DECLARATIONS.items() if schema.has_type(name, *kinds)
        )
        if widths[name] and width not in widths[name]:
            expected = " or ".join(map(str, sorted(widths[name])))
            cause = (
                f"it has {counted(width, 'cell')}, but the axioms and rules use "
                f"{schema.show(name)} with {expected}"
            )
            raise InputError(cause, run.locate(int(numbers[0]))[0])
