"""Fires all class rules of one shape as one join, against their table in `rule_tables.py`.

A plan and a firing for each clause cost far more than the joins do, if there are thousands of
clauses and few facts for each. So the memberships of all classes are kept here as one relation of
rows (x, class), and saturated semi-naively. What is derived then goes to the ordinary relations.
"""

from collections.abc import Iterator, Sequence
from time import perf_counter
from typing import NamedTuple

import numpy as np

from worl_rdf.datalog import ClassRule
from worl_rdf.engine.embedded.joins import Joiner
from worl_rdf.engine.embedded.rule_tables import RuleTables
from worl_rdf.engine.limits import Limits
from worl_rdf.syntax import Predicate
from worl_rdf.terms import (
    Columns,
    Ids,
    Relation,
    Rows,
    concatenate,
    factorise,
    from_tuples,
    group_rows,
    select,
)

# Beyond these, firing clause by clause is faster: its relations are narrower, and it can follow a
# long chain a tuple at a time.
_MAX_GIVEN_PER_RULE = 20
_MAX_ROWS_PER_RULE = 400
_MAX_ROUNDS_FACTOR = 2
"""Times the square root of the number of rules. A hierarchy's depth grows more slowly than that."""


class TablesUnsuitable(Exception):
    """The clauses must be fired one by one, from the start. The facts added so far are true."""


class _Derived(NamedTuple):
    """New memberships, each with the number of a rule that derived it."""

    members: Ids
    classes: Ids
    rules: Ids


class TableJoins:
    """Is told the new facts of its rules' predicates, and derives what follows from them."""

    def __init__(self, rules: Sequence[ClassRule], joiner: Joiner, limits: Limits) -> None:
        started = perf_counter()
        self._rules = rules
        self._joiner = joiner
        self._limits = limits
        self._tables = tables = RuleTables(rules, joiner)
        self._predicates = {number: predicate for predicate, number in tables.classes.items()}
        self._partners = np.bincount(tables.conjunctions.rows()[0], minlength=tables.size)
        """For each class, the number of conjunctions that it is an operand of."""
        read = [value for rows in tables.values.values() for value, _ in rows]
        concluded = [value for rows in tables.concluded_values.values() for _, value in rows]
        self._constants = np.array(read + concluded, np.uint32)

        self._members = Relation(2)
        self._edges = Relation(3)
        """Rows (y, r, x), for the facts r(x, y) that existentials read."""
        self._delta: list[Columns] = []
        self._rounds = 0
        self._max_rows = _MAX_ROWS_PER_RULE * len(rules)

        given = {it: joiner.positive[it] for it in tables.inputs}
        if sum(facts.size for facts in given.values()) > _MAX_GIVEN_PER_RULE * len(rules):
            raise TablesUnsuitable
        self._pending: dict[Predicate, list[Columns]] = {
            predicate: [facts.rows()] for predicate, facts in given.items() if facts.size
        }
        self._seconds = perf_counter() - started
        """The time that is not yet charged to any rule."""

    def notify(self, predicate: Predicate, rows: Columns) -> None:
        """Take note of facts that were added to the predicate's relation."""
        if predicate in self._tables.inputs:
            self._pending.setdefault(predicate, []).append(rows)

    def derive(self) -> list[tuple[Predicate, Columns]]:
        """Add all that follows from the pending facts to the relations, and return what is new."""
        if (self._joiner.partition.find(self._constants) != self._constants).any():
            raise TablesUnsuitable  # A merge has replaced a constant of the tables.
        if not self._pending:
            return []
        started = perf_counter()
        matches = np.zeros(len(self._rules), np.intp)
        self._take_pending()
        derived = _Derived(*concatenate(list(self._saturate(matches)), 3))
        facts = np.zeros(len(self._rules), np.intp)
        new = [*self._store_classes(derived, facts), *self._store_values(derived, facts)]
        self._seconds += perf_counter() - started
        self._charge(matches, facts)
        return new

    def _take_pending(self) -> None:
        tables, pending, self._pending = self._tables, self._pending, {}
        groups: list[tuple[Ids, int]] = []
        members: list[Columns] = []
        edges: list[Columns] = []
        for predicate, parts in pending.items():
            rows = concatenate(parts, predicate.arity)
            if predicate.arity == 1:
                groups.append((rows[0], tables.classes[predicate]))
                continue
            for position in (0, 1):
                role, x, y = (predicate, position), rows[position], rows[1 - position]
                if role in tables.domains:
                    groups.append((x, tables.domains[role]))
                if role in tables.values:
                    members += self._with_values(x, y, tables.values[role])
                if role in tables.roles:
                    edges.append([y, np.full(len(x), tables.roles[role], np.uint32), x])
        if groups:
            ids, numbers = zip(*groups, strict=True)
            classes = np.array(numbers, np.uint32).repeat(list(map(len, ids)))
            members.append([np.concatenate(ids), classes])

        given, (y, r, x) = concatenate(members, 2), concatenate(edges, 3)
        if self._joiner.universe.spellings.is_grouped(np.concatenate([given[0], y, x])).any():
            raise TablesUnsuitable  # These joins compare ids, and a value has several.
        y, r, x = self._edges.add([y, r, x])
        # The memberships that are added from here on meet these edges in their own round.
        for reached in self._over_new_edges(y, r, x):
            self._add(reached)
        self._add(given)

    def _with_values(self, x: Ids, y: Ids, values: list[tuple[int, int]]) -> Iterator[Columns]:
        key_of = self._joiner.universe.spellings.key_of
        constants, classes = from_tuples(values)
        for row, (_, found) in _join(Relation(2, [key_of(constants), classes]), key_of(y)):
            yield [x[row], found]

    def _over_new_edges(self, y: Ids, r: Ids, x: Ids) -> Iterator[Columns]:
        for edge, (_, fillers) in _join(self._members, y):
            for row, (_, _, found) in _join(self._tables.existentials, fillers, r[edge]):
                yield [x[edge[row]], found]

    def _saturate(self, matches: Rows) -> Iterator[Columns]:
        """Run rounds until nothing is new. Yield `_Derived` rows, and count the rules' matches."""
        room = self._limits.max_facts - self._limits.facts
        while self._delta:
            self._rounds += 1
            if self._rounds > _MAX_ROUNDS_FACTOR * len(self._rules) ** 0.5:
                raise TablesUnsuitable
            (x, classes), self._delta = concatenate(self._delta, 2), []
            for row, (_, rules) in _join(self._tables.inclusions, classes):
                np.add.at(matches, rules, 1)
                new = self._conclude(x[row], rules)
                room -= len(new.members)
                if room < 0:
                    raise TablesUnsuitable  # The clause that exceeds `max_facts` will report it.
                yield new
            for rows in self._conjunctions(x, classes):
                self._add(rows)
            for rows in self._existentials(x, classes):
                self._add(rows)

    def _conclude(self, x: Ids, rules: Ids) -> _Derived:
        rows, positions = factorise([x, self._tables.heads[rules]])
        credited = np.empty(len(rows[0]), np.uint32)
        credited[positions] = rules
        new = _Derived(*select([*rows, credited], ~self._members.contains(rows)))
        self._add([new.members, new.classes])
        return new

    def _conjunctions(self, x: Ids, classes: Ids) -> Iterator[Columns]:
        """Find the other operand among the class's partners or x's classes, whichever are fewer."""
        table, partners = self._tables.conjunctions, self._partners[classes]
        if not partners.any():
            return
        is_common = partners > self._members.fan_out((0,))
        members, operands = select([x, classes], ~is_common & (partners > 0))
        for row, (_, others, found) in _join(table, operands):
            yield select([members[row], found], self._members.contains([members[row], others]))
        members, operands = select([x, classes], is_common)
        for row, (owners, others) in _join(self._members, members):
            for pair, (_, _, found) in _join(table, operands[row], others):
                yield [owners[pair], found]

    def _existentials(self, y: Ids, classes: Ids) -> Iterator[Columns]:
        for row, (_, roles, found) in _join(self._tables.existentials, classes):
            for rule, (_, _, x) in _join(self._edges, y[row], roles):
                # An edge stays here after a merge has renamed it in its own relation.
                yield [self._joiner.partition.find(x), found[rule]]

    def _add(self, rows: Columns) -> None:
        new = self._members.add(rows)
        if self._members.size > self._max_rows:
            raise TablesUnsuitable
        if len(new[0]):
            self._delta.append(new)

    def _store_classes(self, derived: _Derived, facts: Rows) -> Iterator[tuple[Predicate, Columns]]:
        """These are all new, since every fact of a unary head is among the memberships."""
        is_stored = np.zeros(len(derived.members), np.bool_)
        for number, rows in group_rows(derived.classes):
            if predicate := self._predicates.get(number):
                is_stored[rows] = True
                yield predicate, self._joiner.positive[predicate].add([derived.members[rows]])
        np.add.at(facts, derived.rules[is_stored], 1)

    def _store_values(self, derived: _Derived, facts: Rows) -> Iterator[tuple[Predicate, Columns]]:
        for (predicate, position), table in self._tables.concluded_values.items():
            relation = self._joiner.positive[predicate]
            for row, (_, values) in _join(Relation(2, from_tuples(table)), derived.classes):
                x = derived.members[row]
                rows = [values, x] if position else [x, values]
                np.add.at(facts, derived.rules[row[~relation.contains(rows)]], 1)
                new = relation.add(rows)
                if len(new[0]):
                    self.notify(predicate, new)
                    yield predicate, new

    def _charge(self, matches: Rows, facts: Rows) -> None:
        """Each rule is charged its new facts, and a share of the time by its number of matches."""
        fired = np.flatnonzero(matches)
        if not len(fired):
            return
        shares = matches[fired] * (self._seconds / matches.sum())
        self._seconds = 0
        columns = fired.tolist(), shares.tolist(), facts[fired].tolist()
        for number, seconds, count in zip(*columns, strict=True):
            origin = self._rules[number].clause.origin
            self._limits.seconds_by_origin[origin] += seconds
            if count:
                self._limits.record_facts(origin, count)


def _join(relation: Relation, *keys: Ids) -> Iterator[tuple[Rows, list[Ids]]]:
    """The rows that start with each row of `keys`, and the number of that row."""
    return relation.matches(tuple(range(len(keys))), keys, len(keys[0]))
