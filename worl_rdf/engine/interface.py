"""The interface that both engines implement for the pipeline: `Engine`, `Model` and `Closure`.

An engine holds the input triples, and executes programs over them. It decides nothing about OWL:
the order of the layers, equality clashes, violations and diagnostics are the pipeline's. Terms
cross this interface as text, and only in small numbers; the data stays in the engine.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from os import PathLike
from typing import BinaryIO, Generic, Protocol, TypeAlias, TypeVar

from worl_rdf.datalog import (
    NAMED_INDIVIDUAL,
    OWL_THING,
    Clause,
    Program,
    build_program,
    derived_predicates,
    read_predicates,
)
from worl_rdf.engine.externals import Externals
from worl_rdf.engine.limits import Limits
from worl_rdf.mapping import Schema, Usage
from worl_rdf.options import Options
from worl_rdf.rdf import Input, TripleSet
from worl_rdf.regimes import Encoding
from worl_rdf.syntax import Predicate
from worl_rdf.terms import Columns, Prefixes, Term, TermDictionary, Triples
from worl_rdf.translate import ActiveDomain

Row: TypeAlias = tuple[Term, ...]
"""The arguments of a fact, or the three terms of a triple."""

_DOMAIN = (OWL_THING, NAMED_INDIVIDUAL)
"""The predicates whose facts are found from the active domain."""


@dataclass(frozen=True)
class Workload:
    """What an engine is made for. It is the same for all layers."""

    loaded: Input
    options: Options
    encoding: Encoding
    externals: Externals
    clauses: Sequence[Sequence[Clause]]
    """For each layer, its own clauses and those of the regime."""
    prefixes: Prefixes

    @property
    def dictionary(self) -> TermDictionary:
        return self.loaded.dictionary

    @cached_property
    def derived(self) -> Collection[Predicate]:
        """The predicates in the heads of any layer's clauses, in the order of the clauses."""
        return derived_predicates([clause for layer in self.clauses for clause in layer])


class Model(Protocol):
    """The well-founded model of one layer.

    Equal individuals are merged: facts mention only the representative of each.
    """

    max_scanned: int | None
    """How many facts of one predicate `scan` lists, or None if it lists all."""

    @property
    def program(self) -> Program: ...

    @property
    def has_merges(self) -> bool:
        """Whether any individual has more than one name."""

    def size(self, predicate: Predicate) -> int:
        """The number of true facts."""

    def scan(
        self, predicates: Iterable[Predicate], *, undefined: bool
    ) -> dict[Predicate, list[Row]]:
        """The true facts, or the undefined ones, of those predicates that have any.

        Their order is the same on every run. A list that was cut is longer than `max_scanned`.
        """

    def names(self, representatives: Collection[Term]) -> dict[Term, list[Term]]:
        """All the names of each of these individuals that has more than one."""

    def representatives(self, names: Collection[Term], *, stated: bool = False) -> dict[Term, Term]:
        """The representative of each name. A name that is its own may be left out.

        With `stated`, only the `owl:sameAs` facts that the layer was given count as equalities.
        """

    def merged_differences(self) -> list[Row]:
        """The `owl:differentFrom` facts that the layer was given, and whose terms it has merged."""


ModelT = TypeVar("ModelT", bound=Model)


def violated_constraints(model: Model) -> list[Predicate]:
    """The model is consistent if there are none."""
    return [predicate for predicate in model.program.constraints if model.size(predicate)]


def is_exported(predicate: Predicate) -> bool:
    """Whether a layer hands these facts to the layers that import it."""
    return not predicate.is_helper and predicate not in _DOMAIN


def reads_domain(clauses: Sequence[Clause]) -> bool:
    return not read_predicates(clauses).keys().isdisjoint(_DOMAIN)


@dataclass(frozen=True)
class Task(Generic[ModelT]):
    """One layer to evaluate: its clauses, and where the facts that it is given come from."""

    clauses: Sequence[Clause]
    sources: Sequence[int] | None
    """The numbers of the documents that hold the layer's data, or None for the whole input."""
    below: Sequence[ModelT]
    """The models of the imported layers, whose true facts and equalities are given too."""
    hierarchy: Triples
    """The triples that classification inferred, which are given as well."""
    domain: ActiveDomain
    """Says which terms of `domain_sources` are individuals, and so members of `owl:Thing`."""
    domain_sources: Sequence[int] | None
    """Like `sources`, for this layer and all that are below it."""
    unique_names: bool
    kept_apart: Collection[Term]
    """Individuals of which no two may be merged."""
    further_facts: Sequence[tuple[Predicate, Columns]] = ()
    """What cases have found, and the tables of rule text. Only the embedded engine is given any."""

    @property
    def needs_domain(self) -> bool:
        """Whether the facts of `owl:Thing` are needed. Finding them is a pass over the data."""
        return self.unique_names or reads_domain(self.clauses)

    def program(self, given: Collection[Predicate]) -> Program:
        """The clauses in the order of evaluation, for given facts of these predicates."""
        return build_program(self.clauses, given, unique_names=self.unique_names)


class Status(IntEnum):
    """Why a triple is in the closure. It has the first status that applies."""

    ASSERTED = 0
    INFERRED = 1
    UNDEFINED = 2


class Closure(Protocol):
    """The input and all that was concluded from it, as triples with every name of an individual."""

    def size(self, statuses: Collection[Status]) -> int: ...

    def triple_set(self, status: Status) -> TripleSet: ...

    def status(self, triple: Row) -> Status | None: ...

    def scan(
        self,
        statuses: Collection[Status],
        predicate: Term,
        objects: Collection[Term],
        limit: int | None = None,
    ) -> list[Row]:
        """The triples with this predicate and one of these objects, up to `limit` of them."""

    def direct(self) -> "Closure":
        """A copy that lacks the indirect inferred subclass, subproperty and type triples."""

    def is_individual(self, term: Term) -> bool:
        """Whether the term is a member of `owl:Thing`, which is not among the triples."""

    def usage(self, schema: Schema) -> Usage:
        """Which names the asserted triples use."""

    def write(
        self,
        statuses: Collection[Status],
        destination: str | PathLike[str] | BinaryIO,
        format: str | None,
        needed_prefixes: Collection[str],
    ) -> None:
        """Write to a path or a stream. `needed_prefixes` are declared even if no IRI uses them."""


class Engine(Protocol[ModelT]):
    limits: Limits

    def materialise(self, task: Task[ModelT]) -> ModelT:
        """Compute the well-founded model of a layer."""

    def closure(self, models: Sequence[ModelT]) -> Closure:
        """The triples that the models stand for. There is one for each layer, the top one last."""
