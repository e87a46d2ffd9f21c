"""The interface of an entailment regime.

A `Regime` decides whether the schema is read as OWL axioms. Its `Encoding` for a knowledge base
turns triples into facts, completes the program with the regime's own clauses, and turns the facts
of the model back into triples.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from worl_rdf.datalog import Clause
from worl_rdf.errors import Diagnostic
from worl_rdf.mapping import Ontology, Schema, SchemaTriple
from worl_rdf.options import Options
from worl_rdf.syntax import Concept, Predicate, Statement
from worl_rdf.terms import Columns, Term, TermDictionary, Triples


@dataclass(frozen=True)
class Declarations:
    """What the schema declares besides its axioms. It is empty if the regime reads no axioms."""

    classes: Sequence[SchemaTriple] = ()
    """The triples that declare a named class."""
    properties: Sequence[SchemaTriple] = ()
    """Likewise, an object or a data property."""
    negation_classes: Sequence[Term] = ()
    """The subjects of `worl:negationOf`, which may be tested but never concluded."""
    named_negations: Mapping[Concept, Statement] = field(default_factory=dict)
    """The concept and definition of each named one of those classes, for use in queries."""
    externals: Sequence[SchemaTriple] = ()
    """The triples that mark a predicate `worl:external`."""


@dataclass(frozen=True)
class RegimeContext:
    """The parts of a knowledge base from which a regime builds its own clauses."""

    ontology: Ontology
    dictionary: TermDictionary
    options: Options
    is_layered: bool
    """Whether there are several layers, as the standard semantics makes of imports."""
    externals: dict[Term, Callable[..., object]]
    """The external predicates. A rule set may add its own."""
    diagnostics: list[Diagnostic]
    """The knowledge base's diagnostics. A rule set may append some for input that it cannot use."""

    @property
    def schema(self) -> Schema:
        return self.ontology.schema


class Encoding(Protocol):
    """How triples correspond to the facts of a Datalog program, in both directions."""

    def program_clauses(self, clauses: Sequence[Clause]) -> list[Clause]:
        """A layer's clauses rewritten for this encoding, together with the regime's own clauses."""

    def query_clauses(self, clauses: Sequence[Clause], program: Sequence[Clause]) -> list[Clause]:
        """A query's clauses rewritten for this encoding, to be evaluated after `program`."""

    def facts(self, triples: Triples) -> Iterator[tuple[Predicate, Columns]]:
        """The facts that encode the triples, by predicate.

        A triple's facts depend on that triple alone, and no two triples share a fact. So adding or
        removing a triple adds or removes exactly its facts.
        """

    def as_stored(self, predicate: Predicate, rows: Columns) -> tuple[Predicate, Columns]:
        """Facts that rule text states, as a clause with that head would conclude them."""

    def is_written(self, predicate: Predicate, *, is_derived: bool) -> bool:
        """Whether the predicate's facts belong in the output.

        `is_derived` says that some clause has it as its head. If none has, only equality can give
        it new facts.
        """

    def triples(self, predicate: Predicate, rows: Columns) -> Triples:
        """The triples for facts of a written predicate, without those that are not legal RDF."""

    def diagnostics(self) -> list[Diagnostic]:
        """Diagnostics for the parts of the input that this regime does not use."""


class Regime(Protocol):
    """One way to read a graph. It keeps no state, so one instance serves all knowledge bases."""

    name: str
    """The value of the option `regime`."""
    reads_axioms: bool
    """Whether schema triples are read as OWL axioms. If not, they are facts like all others."""

    def read_axioms(self, ontology: Ontology) -> Declarations:
        """Add the schema's axioms to the ontology's statements, if this regime reads axioms."""

    def ignores_derived(self, predicate: Predicate) -> bool:
        """Whether derived facts of the predicate lack the effect that asserted ones have.

        That is so for schema predicates if axioms are read, since they are read before reasoning.
        """

    def encoding(self, context: RegimeContext) -> Encoding:
        """The encoding for one knowledge base."""
