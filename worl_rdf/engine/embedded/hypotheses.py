"""Finds what would follow if some facts were added to a finished model, which stays as it is.

The model's true facts are taken as given. The new ones are followed incrementally, so that one
hypothesis costs what it affects. Only if they merge individuals is everything evaluated again.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from worl_rdf.datalog import SAME_AS, Clause, Component, Program, head_of, is_transitivity
from worl_rdf.engine.embedded.delete_rederive import DeleteRederive, RecomputationNeeded
from worl_rdf.engine.embedded.interpretation import Interpretation
from worl_rdf.engine.embedded.relation_store import Facts
from worl_rdf.engine.limits import Limits
from worl_rdf.syntax import Predicate
from worl_rdf.terms import Change, Columns, Ids, Relation, concatenate, select

Adapter: TypeAlias = Callable[[Clause], Clause | None]
"""Gives the clause to use in place of one of the program's, or None to leave it out."""


class Supposition(NamedTuple):
    model: Interpretation
    gained: dict[Predicate, Columns] | None
    """The new facts, or None if individuals were merged."""

    def facts_about(self, subjects: Ids) -> Iterator[tuple[Predicate, Columns]]:
        """The facts that start with one of these ids, which the original model does not have."""
        model = self.model
        predicates = [it for facts in model.given for it in facts.predicates]
        everything = (
            (it, model.true[it].rows()) for it in dict.fromkeys([*predicates, *model.true])
        )
        representatives = model.partition.find(subjects)
        for predicate, rows in everything if self.gained is None else self.gained.items():
            if predicate.is_helper:
                continue
            if self.gained is None:
                rows = model.partition.classes.expand(
                    select(rows, np.isin(rows[0], representatives))
                )[1]
            yield predicate, rows


class Hypotheses:
    """`background` are facts that the adapted clauses may read, and the model does not have."""

    def __init__(self, model: Interpretation, adapt: Adapter, background: Facts) -> None:
        self._model = model
        self._program = adapted(model.program, adapt)
        self._background = background
        self._dred: DeleteRederive | None = None

    def suppose(self, facts: Sequence[tuple[Predicate, Columns]], max_facts: int) -> Supposition:
        limits = Limits(max_facts, self._model.limits.max_new_values)
        model = self._model.resumed(self._program, self._load, limits)
        self._dred = self._dred.on(model) if self._dred else DeleteRederive(model)
        edits = (
            (Facts(), predicate, Change(rows, concatenate([], predicate.arity)))
            for predicate, rows in facts
        )
        try:
            changes = self._dred.apply(edits)
        except RecomputationNeeded:
            given = [*self._model.given, self._background, Facts([*self._conclusions(), *facts])]
            limits = Limits(max_facts, limits.max_new_values)
            return Supposition(Interpretation(self._program, given, model.universe, limits), None)
        return Supposition(model, {predicate: it.gained for predicate, it in changes.items()})

    def _load(self, predicate: Predicate) -> Relation:
        if predicate in self._background:
            return self._background[predicate].copy()
        relation = self._model.true[predicate]
        if (
            predicate in self._model.program.transitive
            and predicate not in self._program.transitive
        ):
            return Relation(2, relation.rows())
        return relation.copy()

    def _conclusions(self) -> Iterable[tuple[Predicate, Columns]]:
        yield from (
            (it, relation.rows()) for it, relation in self._model.true.items() if relation.size
        )
        yield SAME_AS, self._model.partition.classes.members.rows()


def adapted(program: Program, adapt: Adapter) -> Program:
    """The program with other clauses, but with the same predicates in the same order."""

    def component(old: Component) -> Component:
        clauses = list(filter(None, map(adapt, old.clauses)))
        return old if clauses == old.clauses else replace(old, clauses=clauses)

    merging, *components = map(component, (program.merging, *program.components))
    clauses = (clause for it in (merging, *components) for clause in it.clauses)
    transitive = {head_of(clause).predicate for clause in filter(is_transitivity, clauses)}
    return replace(
        program,
        merging=merging,
        components=components,
        transitive={it: origin for it, origin in program.transitive.items() if it in transitive},
    )
