"""Turns the facts of a model into the triples that are written.

Helper predicates are left out, and a fact about a representative gives a triple for each of the
individual's names.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from worl_rdf.datalog import EQUALITY, SAME_AS, TYPE
from worl_rdf.engine.embedded.interpretation import Interpretation
from worl_rdf.engine.embedded.relation_store import Facts
from worl_rdf.engine.interface import Workload
from worl_rdf.errors import LimitError
from worl_rdf.syntax import Predicate
from worl_rdf.terms import Columns, Ids, Mask, Triples, concatenate, distinct_rows, select


class Conclusions:
    def __init__(self, workload: Workload, model: Interpretation, asserted: Facts) -> None:
        self._workload = workload
        self._encoding = workload.encoding
        self._derived = workload.derived
        self._model = model
        self._asserted = asserted
        self._room = model.limits.max_facts
        """How many more triples the other names of individuals may add."""

    def inferred(self, hierarchies: Iterable[Facts]) -> Triples:
        """The true triples that are not asserted, with those that classification inferred."""
        facts = [(p, self._with_all_names(p, self._true_rows(p))) for p in self._written()]
        for hierarchy in hierarchies:
            facts += ((p, hierarchy[p].rows()) for p in hierarchy.predicates)
        parts = [self._encoding.triples(p, self._asserted.missing(p, rows)) for p, rows in facts]
        triples = Triples.concatenate(parts)
        may_repeat = TYPE in self._derived or len(dict(facts)) < len(facts)
        return Triples(*distinct_rows(triples)) if may_repeat else triples

    def undefined(self) -> Triples:
        parts = []
        for predicate in self._model.possible:
            written = SAME_AS if predicate == EQUALITY else predicate
            if predicate != SAME_AS and self._is_written(written):
                rows = self._with_all_names(written, self._model.undefined_rows(predicate))
                parts.append(self._encoding.triples(written, rows))
        return Triples(*distinct_rows(Triples.concatenate(parts)))

    def review(self, facts: Iterable[tuple[Predicate, Columns]]) -> tuple[Triples, Triples]:
        """Split the triples that these facts stand for into the inferred ones and the others."""
        inferred, others = [], []
        for predicate, rows in facts:
            if len(rows[0]) and self._is_written(predicate):
                rows = self._with_all_names(predicate, rows)
                is_asserted = self._asserted[predicate].contains(rows)
                is_inferred = self._holds(predicate, rows) & ~is_asserted
                inferred.append(self._encoding.triples(predicate, select(rows, is_inferred)))
                others.append(self._encoding.triples(predicate, select(rows, ~is_inferred)))
        return Triples.concatenate(inferred), Triples.concatenate(others)

    def _is_written(self, predicate: Predicate) -> bool:
        return self._encoding.is_written(predicate, is_derived=predicate in self._derived)

    def _written(self) -> Iterator[Predicate]:
        """The predicates that may have facts to write."""
        predicates = dict.fromkeys(self._derived)
        if self._model.partition or self._model.true[EQUALITY].size:
            predicates |= dict.fromkeys([SAME_AS, *self._asserted.predicates])
        true = self._model.true
        return filter(self._is_written, (p for p in predicates if p == SAME_AS or true[p].size))

    def _true_rows(self, predicate: Predicate) -> list[Ids]:
        if predicate != SAME_AS:
            return self._model.true[predicate].rows()
        (merged,) = distinct_rows(self._model.partition.classes.members.rows()[:1])
        return concatenate([[merged, merged], self._model.true[EQUALITY].rows()], 2)

    def _holds(self, predicate: Predicate, rows: Columns) -> Mask:
        rows = list(map(self._model.partition.find, rows))
        if predicate == SAME_AS:
            same: Mask = rows[0] == rows[1]
            return same
        return self._model.true[predicate].contains(rows)

    def _with_all_names(self, predicate: Predicate, rows: Columns) -> Columns:
        classes = self._model.partition.classes
        if classes and len(rows[0]):
            self._room -= int(classes.expanded_size(rows)) - len(rows[0])
            if self._room < 0:
                sizes = np.bincount(classes.members.rows()[0])
                largest = self._workload.dictionary.term(int(sizes.argmax()))
                names = f"{self._workload.prefixes.show(largest)} has {sizes.max():,} names"
                what = f"owl:sameAs makes too many triples, since {names}"
                raise LimitError(what, "max_facts", self._model.limits.max_facts)
            rows = classes.expand(rows)[1]
        return select(rows, np.not_equal(*rows)) if predicate == SAME_AS else rows
