"""Reads what the taxonomy needs from a closure, as term ids, whichever engine holds it."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Protocol, cast

import numpy as np

from worl_rdf.hierarchy import Adjacency, pairs_of
from worl_rdf.pipeline import TRUE, EmbeddedOutcome, Outcome
from worl_rdf.terms import RDF, RDFS, Ids, Term, Triples

if TYPE_CHECKING:
    from worl_rdf.engine.spark import SparkClosure


class ClosureReader(Protocol):
    @property
    def triples(self) -> Triples:
        """True triples, among which are the stated schema and every subclass triple."""

    def predicates(self) -> Ids: ...

    def classes_with_members(self) -> Ids: ...

    def members(self, classes: Ids) -> Ids:
        """The individuals that are in any of the classes."""

    def types(self, individual: int) -> Ids: ...

    def label_triples(self, classes: Ids) -> Triples:
        """True triples, among which are the labels of these classes."""

    def mentions(self, term: Term) -> bool: ...


def reader_for(outcome: Outcome) -> ClosureReader:
    return _Embedded(outcome) if isinstance(outcome, EmbeddedOutcome) else _OnSpark(outcome)


class _Embedded:
    def __init__(self, outcome: EmbeddedOutcome) -> None:
        self._dictionary = outcome.compilation.dictionary
        self.triples = outcome.closure.triples(TRUE)

    def predicates(self) -> Ids:
        return self.triples.predicates

    def classes_with_members(self) -> Ids:
        return pairs_of(self.triples, RDF.type, self._dictionary)[1]

    def members(self, classes: Ids) -> Ids:
        return self._types.inverse.image(classes)

    def types(self, individual: int) -> Ids:
        return self._types.successors(individual)

    def label_triples(self, classes: Ids) -> Triples:
        return self.triples

    def mentions(self, term: Term) -> bool:
        term_id = self._dictionary.find(term)
        return term_id is not None and term_id < len(self._is_used) and self._is_used[term_id]

    @cached_property
    def _types(self) -> Adjacency:
        return Adjacency(*pairs_of(self.triples, RDF.type, self._dictionary))

    @cached_property
    def _is_used(self) -> list[bool]:
        """The dictionary also has terms that a live graph has lost, or that were asked about."""
        is_used = np.zeros(len(self._dictionary), np.bool_)
        for column in self.triples:
            is_used[column] = True
        return cast(list[bool], is_used.tolist())


class _OnSpark:
    """The hierarchy is fetched once. Each question about individuals is a Spark job."""

    def __init__(self, outcome: Outcome) -> None:
        self._closure = cast("SparkClosure", outcome.closure)
        self._loaded = outcome.compilation.loaded
        self._dictionary = outcome.compilation.dictionary

    @cached_property
    def triples(self) -> Triples:
        subsumptions = self._fetch_triples(predicate=[RDFS.subClassOf])
        return Triples.concatenate([self._loaded.all_triples(), subsumptions])

    def predicates(self) -> Ids:
        return self._fetch(["predicate"])

    def classes_with_members(self) -> Ids:
        return self._fetch(["object"], predicate=[RDF.type])

    def members(self, classes: Ids) -> Ids:
        names = self._dictionary.terms(classes)
        return self._fetch(["subject"], predicate=[RDF.type], object=names)

    def types(self, individual: int) -> Ids:
        name = self._dictionary.term(individual)
        return self._fetch(["object"], predicate=[RDF.type], subject=[name])

    def label_triples(self, classes: Ids) -> Triples:
        return self._fetch_triples(predicate=[RDFS.label], subject=self._dictionary.terms(classes))

    def mentions(self, term: Term) -> bool:
        found = (self._fetch(["predicate"], **{side: [term]}) for side in ("subject", "object"))
        return any(map(len, found))

    def _fetch_triples(self, **allowed: Collection[Term]) -> Triples:
        ids = self._fetch(["subject", "predicate", "object"], **allowed)
        return Triples.from_rows([ids.reshape(-1, 3)])

    def _fetch(self, columns: Sequence[str], **allowed: Collection[Term]) -> Ids:
        rows = self._closure.distinct(columns, **allowed)
        return self._dictionary.add_all([term for row in rows for term in row])
