"""Updates a model when given facts are added or removed, by delete-and-rederive (DRed).

The algorithm is from Gupta, Mumick and Subrahmanian, "Maintaining Views Incrementally" (SIGMOD
1993). The components that a change reaches are visited in the order of evaluation, and each goes
through three phases:

1. Overdeletion removes every fact with a derivation in the old model that uses a removed fact, or
   the negation of an added one. It spares those for which a short search finds another proof.
2. Rederivation puts back the overdeleted facts that follow in one step from what is left.
3. Insertion evaluates semi-naively from the rederived facts, from the added ones, and from the
   negations of the removed ones.

DRed knows only true and false, so a component that may have undefined facts is evaluated again
whole. Nor can it merge individuals or split them: that raises `RecomputationNeeded`.
"""

import copy
import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from worl_rdf.datalog import EQUALITY, Clause, Component, components_on_top, head_of, reachable
from worl_rdf.engine.embedded.backward_proofs import MOST_ROWS, BackwardPlans, BackwardSearch
from worl_rdf.engine.embedded.clause_firing import HEAD, Firing
from worl_rdf.engine.embedded.equality_rewriting import MergingFixpoint
from worl_rdf.engine.embedded.interpretation import Interpretation
from worl_rdf.engine.embedded.joins import Joiner
from worl_rdf.engine.embedded.relation_store import Facts, Overlay, Store
from worl_rdf.syntax import Aggregate, Predicate
from worl_rdf.terms import Change, Columns, Mask, Relation, concatenate, select

_MIN_BUDGET = 200_000
_COST_OF_A_STEP = 200
"""The fixed cost of one overdeletion step, in rows. A long chain takes a step for each link."""


class RecomputationNeeded(Exception):
    """The update may change an equality, or would cost more than computing a new model.

    The model may be partly updated, and must not be used again.
    """


class DeleteRederive:
    """Applies updates to one model, and keeps the indexes and join plans that they share."""

    def __init__(self, model: Interpretation) -> None:
        program = model.program
        self.components = [*_merging_components(model), *program.components]
        self.component_of: dict[Predicate, int] = {}
        self.readers: dict[Predicate, list[int]] = defaultdict(list)
        self.definitions: dict[Predicate, list[Clause]] = defaultdict(list)
        for number, component in enumerate(self.components):
            self.component_of.update(dict.fromkeys(component.predicates, number))
            for predicate in component.readers:
                self.readers[predicate].append(number)
            for clause in component.clauses:
                self.definitions[head_of(clause).predicate].append(clause)

        self._equality_inputs = self._premises(EQUALITY) if program.has_explicit_equality else set()
        self._attach(model)

    def on(self, model: Interpretation) -> "DeleteRederive":
        """For another model of the same program, with the same merges."""
        clone = copy.copy(self)
        clone._attach(model)
        return clone

    def _attach(self, model: Interpretation) -> None:
        self.model = model
        self.before = Overlay(model.true)
        """The true facts as they were before the current update."""
        # Overdeletion reads the old model, and the other phases read the new one.
        self.old_firing = Firing(Joiner(self.before, self.before, model.universe, model.partition))
        self.new_firing = Firing(model.lower)
        self.backward_plans = BackwardPlans(model, self.definitions)

    def apply(self, edits: Iterable[tuple[Facts, Predicate, Change]]) -> dict[Predicate, Change]:
        """Edit the given facts, and return the change in the true facts.

        A predicate whose undefined facts may have changed is listed too.
        """
        model = self.model
        edits = [edit for edit in edits if any(len(rows[0]) for rows in edit[2])]
        merged: dict[Predicate, list[Change]] = defaultdict(list)
        for _, predicate, change in edits:
            if model.program.has_explicit_equality and not self._cannot_affect_equality(predicate):
                raise RecomputationNeeded
            model.true[predicate]  # Relations load lazily, so load it before the edit.
            merged[predicate].append(change)
        for facts, predicate, change in edits:
            facts[predicate].remove(change.lost)
            facts.add(predicate, change.gained)

        facts_before, model.limits.new_values = model.limits.facts, 0
        rewritten = {p: self._with_representatives(p, c) for p, c in merged.items()}
        changes = _Update(self, rewritten).run()
        self.before.clear()
        growth = (
            len(gained[0]) - len(lost[0])
            for predicate, (gained, lost) in changes.items()
            if predicate in self.component_of
        )
        model.limits.facts = max(0, facts_before + sum(growth))
        return changes

    def _premises(self, goal: Predicate) -> set[Predicate]:
        """The predicates that the goal depends on, directly or not, and the goal itself."""

        def read_for(predicate: Predicate) -> Iterable[Predicate]:
            number = self.component_of.get(predicate)
            return () if number is None else self.components[number].readers

        return reachable([goal], read_for)

    def _cannot_affect_equality(self, predicate: Predicate) -> bool:
        """False also for a predicate that no component defines: it has no equality axioms yet."""
        return predicate in self.component_of and predicate not in self._equality_inputs

    def _with_representatives(self, predicate: Predicate, changes: list[Change]) -> Change:
        find = self.model.partition.find
        gained, lost = (concatenate(side, predicate.arity) for side in zip(*changes, strict=True))
        return Change(list(map(find, gained)), list(map(find, lost)))


def _merging_components(model: Interpretation) -> list[Component]:
    """The clauses of `program.merging` as components, unless `program.components` has them."""
    program, merging = model.program, model.program.merging
    if program.has_explicit_equality:
        return []
    if not model.partition:
        # An update never merges, so these clauses can be split up, which overdeletes far less.
        return components_on_top(merging.clauses, program)
    # Any of these facts may depend on a merge that depends on it, so they form one component.
    return [
        Component(list(dict.fromkeys([*merging.predicates, *merging.readers])), merging.clauses)
    ]


class _Insertions(MergingFixpoint):
    """The fixpoint for rederivation and insertion. It records the facts that it adds."""

    def __init__(self, component: Component, dred: DeleteRederive) -> None:
        super().__init__(component, dred.model.lower, dred.model.limits)
        self.firing = dred.new_firing
        self.added: dict[Predicate, list[Columns]] = defaultdict(list)

    def schedule(self, predicate: Predicate, rows: Columns) -> None:
        self.added[predicate].append(rows)
        super().schedule(predicate, rows)


class _Update:
    """One run of DRed. It gives up once overdeletion has cost more than recomputation would."""

    def __init__(self, dred: DeleteRederive, edits: Mapping[Predicate, Change]) -> None:
        self._dred = dred
        self._model = dred.model
        self._before = dred.before
        self._edits = edits
        self._changes: dict[Predicate, Change] = {}
        self._undefined_changed: set[Predicate] = set()
        """Predicates that have, or had, undefined facts which may have changed."""
        self._queue: list[int] = []
        """A heap of the numbers of the components to visit."""
        recomputation_cost = 4 * self._model.limits.facts + _COST_OF_A_STEP * len(dred.component_of)
        self._budget = max(_MIN_BUDGET, recomputation_cost)

    def run(self) -> dict[Predicate, Change]:
        for predicate in self._edits:
            if predicate in self._dred.component_of:
                heapq.heappush(self._queue, self._dred.component_of[predicate])
            else:
                self._delete_and_rederive(Component([predicate], []))
        last = -1
        while self._queue:
            number = heapq.heappop(self._queue)
            if number > last:
                last, component = number, self._dred.components[number]
                reads_changed_undefined = not self._undefined_changed.isdisjoint(component.readers)
                if reads_changed_undefined or self._model.is_three_valued(component):
                    self._recompute(component)
                else:
                    self._delete_and_rederive(component)
        return self._changes

    def _recompute(self, component: Component) -> None:
        """Evaluate a component again from nothing, and record how its true facts changed."""
        model = self._model
        for predicate in component.predicates:
            self._before[predicate] = model.true[predicate]
            model.limits.facts -= model.true.pop(predicate).size
            if model.possible.pop(predicate, None) is not None:
                self._undefined_changed.add(predicate)
        model.evaluate(component)
        for predicate in component.predicates:
            if predicate in model.possible:
                self._undefined_changed.add(predicate)
            before, after = self._before[predicate], model.true[predicate]
            gained, lost = before.missing(after.rows()), after.missing(before.rows())
            self._record_change(predicate, gained, lost)

    def _delete_and_rederive(self, component: Component) -> None:
        model = self._model
        edits = {p: self._edits[p] for p in component.predicates if p in self._edits}
        overdeleted = {p: r.rows() for p, r in self._overdelete(component, edits).items() if r.size}
        for predicate in component.predicates:
            self._before[predicate] = model.true[predicate].copy()
        for predicate, rows in overdeleted.items():
            model.limits.facts -= len(model.true[predicate].remove(rows)[0])

        fixpoint = _Insertions(component, self._dred)
        for predicate, rows in overdeleted.items():
            self._rederive(predicate, rows, fixpoint)
        for predicate, change in edits.items():
            fixpoint.add(predicate, change.gained)
        for clause, position, seed in self._seeds(component, inserting=True):
            fixpoint.derive(clause, fixpoint.firing.seeded(clause, position, seed))
        fixpoint.drain()
        for values, enough, *_ in component.throttles.values():
            if enough in overdeleted:  # The values that were left out may be needed now.
                for clause in self._dred.definitions[values]:
                    fixpoint.derive(clause, fixpoint.firing.on_all_facts(clause))
                fixpoint.drain()
        if fixpoint.pending_merges:
            raise RecomputationNeeded

        for predicate in dict.fromkeys([*overdeleted, *fixpoint.added]):
            added = concatenate(fixpoint.added[predicate], predicate.arity)
            deleted = overdeleted.get(predicate) or concatenate([], predicate.arity)
            gained = self._before[predicate].missing(added)
            self._record_change(predicate, gained, model.true[predicate].missing(deleted))

    def _overdelete(self, component: Component, edits: Mapping[Predicate, Change]) -> Store:
        """Find the facts that have a derivation which no longer holds. The caller removes them."""
        overdeleted = Store(lambda predicate: Relation(predicate.arity))
        pending: dict[Predicate, list[Columns]] = defaultdict(list)

        search = BackwardSearch(self._model, self._dred.backward_plans, component.predicates)

        def mark(predicate: Predicate, rows: Columns) -> None:
            self._budget -= _COST_OF_A_STEP + len(rows[0])
            if self._budget < 0:
                raise RecomputationNeeded
            if predicate == EQUALITY:
                if self._model.partition.classes.is_grouped(rows[0]).any():
                    raise RecomputationNeeded
                return
            rows = select(rows, ~self._is_exempt(predicate, rows))
            # A transitive relation must be given a surviving row again, to make it an edge.
            can_spread = (
                predicate in component.readers and predicate not in self._model.program.transitive
            )
            if (
                can_spread
                and 0 < len((rows := overdeleted[predicate].missing(rows))[0]) <= MOST_ROWS
            ):
                rows = select(rows, ~search.still_hold(predicate, rows))
            if len(rows[0]) and len((new := overdeleted[predicate].add(rows))[0]):
                pending[predicate].append(new)

        def follow(clause: Clause, position: int, rows: Columns) -> None:
            for heads in self._dred.old_firing.seeded(clause, position, rows):
                mark(head_of(clause).predicate, heads)

        for predicate, change in edits.items():
            if len(change.lost[0]):
                mark(predicate, change.lost)
        for seed in self._seeds(component, inserting=False):
            follow(*seed)
        while pending:
            predicate = next(iter(pending))
            rows = concatenate(pending.pop(predicate), predicate.arity)
            for clause, position, _ in component.readers.get(predicate, ()):
                follow(clause, position, rows)
        return overdeleted

    def _rederive(self, predicate: Predicate, rows: Columns, fixpoint: _Insertions) -> None:
        """Put back the rows that follow in one step from what is left."""
        true = self._model.true[predicate]
        if self._model.partition or predicate in self._model.program.transitive:
            fixpoint.add(predicate, select(rows, self._is_given(predicate, rows)))
        size = None
        for clause in self._dred.definitions.get(predicate, ()):
            if true.size != size:
                rows, size = true.missing(rows), true.size
            if not len(rows[0]):
                break
            fixpoint.derive(clause, fixpoint.firing.seeded(clause, HEAD, rows))

    def _seeds(
        self, component: Component, *, inserting: bool
    ) -> Iterator[tuple[Clause, int, Columns]]:
        """The changed facts of lower components, with the places where this component reads them.

        With `inserting`, they are those that can make a condition true. Without, those that can
        make one false. Any change to its members can do both to an aggregate.
        """
        for predicate, change in self._changes.items():
            for clause, position, is_negative in component.readers.get(predicate, ()):
                rows = change.gained if inserting != is_negative else change.lost
                if isinstance(clause.body[position], Aggregate):
                    rows = concatenate(change, predicate.arity)
                if len(rows[0]):
                    yield clause, position, rows

    def _is_exempt(self, predicate: Predicate, rows: Columns) -> Mask:
        """Which rows are still given facts, and so need not be overdeleted."""
        if predicate in self._model.program.transitive:
            # A given row that a path implied is no edge. It must be added again to become one.
            return np.zeros(len(rows[0]), np.bool_)
        is_exempt = self._is_given(predicate, rows)
        for column in rows if self._model.partition else ():
            # It may be given only under another name, through an equality that depends on it.
            is_exempt &= ~self._model.partition.classes.is_grouped(column)
        return is_exempt

    def _is_given(self, predicate: Predicate, rows: Columns) -> Mask:
        """Which rows are given facts, under any names of their individuals."""
        is_given = np.zeros(len(rows[0]), np.bool_)
        sources = [facts[predicate] for facts in self._model.given if predicate in facts]
        if sources:
            origins, names = self._model.partition.classes.expand(rows)
            found = np.logical_or.reduce([source.contains(names) for source in sources])
            is_given[found if origins is None else origins[found]] = True
        return is_given

    def _record_change(self, predicate: Predicate, gained: Columns, lost: Columns) -> None:
        """Note a predicate's net change, and queue the components that read it."""
        if len(gained[0]) or len(lost[0]) or predicate in self._undefined_changed:
            self._changes[predicate] = Change(gained, lost)
            for number in self._dred.readers.get(predicate, ()):
                heapq.heappush(self._queue, number)
