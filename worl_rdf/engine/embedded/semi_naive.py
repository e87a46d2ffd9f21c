"""Semi-naive evaluation of one component, to its least fixpoint.

A clause is fired only on matches that use a new fact (Abiteboul, Hull and Vianu, "Foundations of
Databases"). Unlike the textbook, this keeps no old version of a relation. A new fact is
added to its relation at once, and also waits in its predicate's delta. A round takes one delta, and
fires the clauses that read it against the full relations. No derivation is missed: when the last of
its premises is taken from a delta, all the others are in their relations.
"""

import heapq
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from time import perf_counter

import numpy as np

from worl_rdf.datalog import (
    EQUALITY,
    Batch,
    BodyOccurrence,
    Clause,
    Component,
    head_of,
    is_transitivity,
)
from worl_rdf.engine.embedded.clause_firing import Firing
from worl_rdf.engine.embedded.joins import Joiner
from worl_rdf.engine.embedded.table_joins import TableJoins
from worl_rdf.engine.embedded.throttling import HeldRows
from worl_rdf.engine.embedded.tuple_at_a_time import FEW_ROWS, TupleAtATime
from worl_rdf.engine.limits import Limits
from worl_rdf.syntax import (
    Atom,
    Compare,
    Equal,
    Not,
    Predicate,
    required_atom,
    variables_of,
)
from worl_rdf.terms import Columns, Ids, as_tuples, concatenate, from_tuples, select

_SMALL_ROUNDS_BEFORE_TUPLES = 32
"""When to try tuple-at-a-time evaluation. The wait doubles after each try that finds few facts."""
_MIN_BULK_ROWS = 1000
_COUNT_AHEAD_DIVISOR = 50
"""A firing is counted ahead once it has given more rows than `max_facts` divided by this."""


class Fixpoint:
    """Adds what a component's clauses derive to the joiner's positive relations."""

    def __init__(self, component: Component, joiner: Joiner, limits: Limits) -> None:
        self.component = component
        self.joiner = joiner
        self.firing = Firing(joiner)
        self.grew = False
        self._limits = limits
        self._one_by_one = component
        """The clauses that are fired one by one. `_tables` has any others."""
        self._tables: TableJoins | None = None
        self._ranks = {predicate: rank for rank, predicate in enumerate(component.predicates)}
        self._deltas: dict[Predicate, list[Columns]] = {}
        self._queue: list[tuple[int, int, Predicate]] = []
        """A heap of the predicates with a delta, by pass and then by rank.

        A pass takes each predicate at most once. So a predicate that many clauses derive collects
        the facts of them all, and its readers fire once for those.
        """
        self._position = (0, -2)
        """The pass and the rank of the current round."""
        self._triggers: dict[Predicate, list[BodyOccurrence]] = {}
        self._held = HeldRows(component.throttles, joiner)

    def run_with_tables(self, batch: Batch) -> None:
        """Like `run`, with one join for each shape of class rule. May raise `TablesUnsuitable`."""
        self._one_by_one = Component(self.component.predicates, batch.other_clauses)
        self._tables = TableJoins(batch.class_rules, self.joiner, self._limits)
        self.run()

    def run(self) -> None:
        """Evaluate from the start. The facts that the component already has count as new."""
        for predicate in self._one_by_one.readers:
            if predicate in self._ranks and self.joiner.positive[predicate].size:
                self._enqueue(predicate, self.joiner.positive[predicate].rows())
        for clause in self._one_by_one.clauses:
            atoms = map(required_atom, clause.body)
            if not any(atom and atom.predicate in self._ranks for atom in atoms):
                self._fire(clause, partial(self.firing.on_all_facts, clause))
        self.drain()

    def drain(self) -> None:
        """Run rounds until no delta is left."""
        self._run_rounds()
        while self._tables and (derived := self._tables.derive()):
            self.grew = True
            for predicate, rows in derived:
                if predicate in self._one_by_one.readers:
                    self._enqueue(predicate, rows)
            self._run_rounds()

    def _run_rounds(self) -> None:
        universe = self.joiner.universe
        small_rounds, wait = 0, _SMALL_ROUNDS_BEFORE_TUPLES
        while self._queue or self._release_held_rows():
            if small_rounds >= wait and len(self._deltas) <= FEW_ROWS:
                found = self._derive_tuple_at_a_time()
                wait = _SMALL_ROUNDS_BEFORE_TUPLES if found >= wait else 2 * wait
                small_rounds = 0
            pass_number, rank, predicate = heapq.heappop(self._queue)
            self._position = pass_number, rank
            rows = concatenate(self._deltas.pop(predicate), predicate.arity)
            small_rounds += len(rows[0]) <= FEW_ROWS
            # If the delta is most of a large relation, let the planner choose where to start.
            is_bulk = len(rows[0]) > max(_MIN_BULK_ROWS, self.joiner.positive[predicate].size // 2)
            for clause, position, _ in self._triggers_of(predicate):
                universe.on_value = partial(self._record_value, clause)
                try:
                    if is_bulk and len(clause.body) > 1:
                        self._fire(clause, partial(self.firing.on_all_facts, clause))
                    else:
                        self._fire(clause, partial(self.firing.seeded, clause, position, rows))
                finally:
                    universe.on_value = None

    def _release_held_rows(self) -> bool:
        """Add the next values that throttles have held back, and say whether there were any."""
        for throttle, rows in self._held.release():
            self._limits.record_facts(throttle.origin, self._store(throttle.values, rows))
        return bool(self._queue)

    def derive(self, clause: Clause, batches: Iterable[Columns]) -> None:
        """Add rows of the clause's head, and charge the new facts and the time to its origin."""
        started = perf_counter()
        predicate = head_of(clause).predicate
        for rows in batches:
            if new := self.add(predicate, rows):
                self._limits.record_facts(clause.origin, new)
        self._limits.seconds_by_origin[clause.origin] += perf_counter() - started

    def add(self, predicate: Predicate, rows: Columns) -> int:
        """Add facts to their relation and to its delta, and return how many are new."""
        if predicate == EQUALITY:
            rows = self.mergeable(*rows)
        elif predicate in self.component.throttles:
            self._held.hold(predicate, rows)
            return 0
        return self._store(predicate, rows)

    def _store(self, predicate: Predicate, rows: Columns) -> int:
        new = self.joiner.positive[predicate].add(rows)
        if len(new[0]):
            self.grew = True
            self.schedule(predicate, new)
        return len(new[0])

    def mergeable(self, left: Ids, right: Ids) -> list[Ids]:
        """The pairs of two different individuals that are not both unique names.

        An equality with a literal, or between unique names, is left for a constraint to report.
        """
        universe = self.joiner.universe
        left, right = select([left, right], np.flatnonzero(left != right))
        individuals = universe.is_individual(left) & universe.is_individual(right)
        names = universe.is_unique_name(left) & universe.is_unique_name(right)
        return select([left, right], individuals & ~names)

    def schedule(self, predicate: Predicate, rows: Columns) -> None:
        """Have new facts of the predicate followed by the clauses that read it."""
        if self._tables:
            self._tables.notify(predicate, rows)
        self._enqueue(predicate, rows)

    def _enqueue(self, predicate: Predicate, rows: Columns) -> None:
        """Add rows to the predicate's delta, if any clause is triggered by it."""
        if predicate in self._deltas:
            self._deltas[predicate].append(rows)
        elif self._triggers_of(predicate):
            self._deltas[predicate] = [rows]
            (pass_number, current), rank = self._position, self._ranks.get(predicate, -1)
            heapq.heappush(self._queue, (pass_number + (rank <= current), rank, predicate))

    def _record_value(self, clause: Clause, length: int, is_new: bool) -> None:
        if id(clause) in self.component.recursive:
            self._limits.record_value(clause.origin, length, is_new)

    def _fire(self, clause: Clause, batches: Callable[[], Iterable[Columns]]) -> None:
        self.derive(clause, self._within_limit(clause, batches))

    def _within_limit(
        self, clause: Clause, batches: Callable[[], Iterable[Columns]]
    ) -> Iterator[Columns]:
        """Yield the batches, but first count those of a huge join without storing them.

        That way `max_facts` stops the join before it has filled memory.
        """
        rows_until_count = self._limits.max_facts // _COUNT_AHEAD_DIVISOR
        remaining = iter(batches())
        for rows in remaining:
            yield rows
            rows_until_count -= len(rows[0])
            if rows_until_count < 0:
                break
        else:
            return
        if _is_countable(clause):
            spellings = self.joiner.universe.spellings
            new = -self.joiner.positive[head_of(clause).predicate].size
            for rows in batches():
                # A value with several spellings can match more than once.
                if not any(spellings.is_grouped(ids).any() for ids in rows):
                    new += len(rows[0])
                self._limits.check_room(clause.origin, new)
        yield from remaining

    def _derive_tuple_at_a_time(self) -> int:
        """Follow the deltas by tuple-at-a-time evaluation, and return the number of new facts."""
        started = perf_counter()
        facts = (
            (predicate, row)
            for predicate, parts in self._deltas.items()
            for rows in parts
            for row in as_tuples(select(rows, slice(FEW_ROWS + 1)))
        )
        found = TupleAtATime(self.joiner, self._triggers_of).follow(facts)
        seconds, total = perf_counter() - started, sum(len(rows) for _, rows in found)
        for clause, rows in found:
            self._limits.seconds_by_origin[clause.origin] += seconds * len(rows) / total
            self.derive(clause, [from_tuples(rows)])
        return total

    def _triggers_of(self, predicate: Predicate) -> list[BodyOccurrence]:
        """The body atoms from which a new fact of the predicate must be followed."""
        if predicate not in self._triggers:
            self._triggers[predicate] = [
                reader
                for reader in self._one_by_one.readers.get(predicate, ())
                # A `TransitiveRelation` applies the transitivity clause itself.
                if not reader.is_negative and not is_transitivity(reader.clause)
            ]
        return self._triggers[predicate]


def _is_countable(clause: Clause) -> bool:
    """Whether each match of the body gives a different fact, and the body can safely run twice.

    Calls are excluded: a built-in may give one result twice, and an external predicate should not
    be called a second time.
    """
    conditions = (item.operand if isinstance(item, Not) else item for item in clause.body)
    is_plain = all(isinstance(item, Atom | Equal | Compare) for item in conditions)
    is_kept = set(variables_of([clause.head])).issuperset(variables_of(clause.body))
    return is_plain and is_kept and head_of(clause).predicate != EQUALITY
