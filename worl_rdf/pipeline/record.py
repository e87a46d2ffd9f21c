"""`Record`: the triples and the problems that a run found, without the means to reason further."""

from collections.abc import Collection
from os import PathLike
from typing import BinaryIO

from worl_rdf.dl import is_complete
from worl_rdf.engine import Closure, Row, Status
from worl_rdf.errors import Diagnostic, Violation
from worl_rdf.rdf import NodeTable
from worl_rdf.runtime import deep_recursion
from worl_rdf.terms import OWL, RDF, Prefixes, Term

TRUE = (Status.ASSERTED, Status.INFERRED)


class Record:
    """It is what a pickled result keeps. `Outcome` extends it, and fills some parts on demand."""

    closure: Closure
    output: Closure
    """The triples to count and to write: the closure, or with `direct` a part of it."""
    violations: list[Violation]
    diagnostics: list[Diagnostic]
    notes: list[str]
    unsatisfiable: list[Term]
    timings: dict[str, float]
    nodes: NodeTable
    prefixes: Prefixes
    needed_prefixes: set[str]
    """Those that a copy of the input must declare for its rules to mean the same."""
    base: str | None
    data_properties: set[Term]
    """Those that are declared so, or that have a literal as a value."""

    @property
    def complete(self) -> bool:
        return is_complete(self.diagnostics)

    def count(self, status: Status) -> int:
        return self.output.size([status])

    def status(self, triple: Row) -> Status | None:
        """The triple's status, where what holds of every individual counts as inferred."""
        status = self.closure.status(triple)
        subject, predicate, value = triple
        holds_of_all = (predicate, value) in ((RDF.type, OWL.Thing), (OWL.sameAs, subject))
        if status in TRUE or not holds_of_all:
            return status
        with deep_recursion():
            return Status.INFERRED if self.closure.is_individual(subject) else status

    def write(
        self,
        statuses: Collection[Status],
        destination: str | PathLike[str] | BinaryIO,
        format: str | None = None,
    ) -> None:
        needed_prefixes = self.needed_prefixes if Status.ASSERTED in statuses else ()
        self.output.write(statuses, destination, format, needed_prefixes)
