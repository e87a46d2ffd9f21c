"""Evaluates clause bodies, by running the join plans that `datalog.plan_body` makes.

A plan has a step for each condition, and each step turns a table of variable bindings into the next
one. An atom is an index join, or a semi-join if it binds nothing that is needed later. A negation
is an anti-join. Tables pass through the steps in chunks, depth first, so a large intermediate
result is not held whole. Literals join by value, whatever their spelling.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from worl_rdf.datalog import EQUALITY, LanguageAxiom, Origin, Step, plan_body
from worl_rdf.engine.embedded.aggregation import Members, aggregate_rows
from worl_rdf.engine.embedded.binding_tables import UNIT, Table, bind, numbered_groups
from worl_rdf.engine.embedded.cyclic_joins import join_by_fewest_matches, rivals_of
from worl_rdf.engine.embedded.dense_joins import MIN_REPEATS, dense_join, drops_a_key
from worl_rdf.engine.embedded.projection_pushdown import MIN_SAVING, Subquery
from worl_rdf.engine.embedded.union_find import Partition
from worl_rdf.engine.embedded.universe import Universe
from worl_rdf.syntax import (
    NODE,
    Aggregate,
    Atom,
    Call,
    Compare,
    Condition,
    Count,
    Equal,
    InRange,
    Not,
    Predicate,
    SpanningPairs,
    compared_positions,
    features_of,
    variables_of,
)
from worl_rdf.terms import (
    SWRLB,
    Argument,
    Columns,
    Ids,
    Mask,
    Relation,
    Rows,
    Variable,
    concatenate,
    distinct_rows,
    is_literal,
    select,
)
from worl_rdf.values import Feature

_GROUP = Variable(" group")
MIN_ROWS_TO_AVOID = 2048
"""A join with fewer rows than this takes less time than the search for a better way."""
_COMPARING = LanguageAxiom("the comparison with an aggregate's value")


@dataclass(frozen=True)
class Joiner:
    """Evaluates bodies. Positive conditions read `positive`, and negated ones read `negative`.

    In the alternating fixpoint, one of the two is the true facts and the other the possible ones.
    """

    positive: Mapping[Predicate, Relation]
    negative: Mapping[Predicate, Relation]
    universe: Universe
    partition: Partition
    fixed_members: Mapping[Predicate, Members | None] = field(default_factory=dict)
    """What the aggregates of some predicates read instead. With None they have no value."""
    final_partition: Partition | None = None
    """If `partition` is still growing, the one by whose least names new nodes are made."""

    def solve(
        self,
        body: Sequence[Condition],
        wanted: Collection[Variable],
        origin: Origin,
        start: Table = UNIT,
    ) -> Iterator[Table]:
        """Plan and run a body. The bindings of `wanted` come in chunks, and may repeat.

        `start` gives bindings to extend. It may only bind variables that occur in positive atoms.
        """
        return self.run(plan_body(body, wanted, self.fan_out, given=start.columns), start, origin)

    def run(self, steps: Sequence[Step], start: Table, origin: Origin) -> Iterator[Table]:
        """Take the bindings of `start` through the steps of a plan."""
        stack: list[tuple[Iterator[Table], int]] = [(iter((start,)), 0)]
        while stack:
            tables, done = stack[-1]
            table = next(tables, None)
            if table is None:
                stack.pop()
            elif not table.size:
                continue
            elif done == len(steps):
                yield table
            else:
                tables, length = self._next_tables(steps[done:], table, origin)
                stack.append((tables, done + length))

    def column(self, argument: Argument, table: Table) -> Ids:
        """The argument's value in each row. A constant gives its representative."""
        if isinstance(argument, Variable):
            return table.columns[argument]
        term_id = self.partition.representative(self.universe.id_of(argument))
        return np.full(table.size, term_id, np.uint32)

    def match(self, atom: Atom, rows: Columns) -> Table:
        """The bindings of the atom's variables, from the rows that unify with it."""
        spellings = self.universe.spellings
        for position, argument in enumerate(atom.arguments):
            if not isinstance(argument, Variable):
                ids, value = rows[position], self.column(argument, UNIT)
                if is_literal(argument):
                    ids, value = spellings.key_of(ids), spellings.key_of(value)
                rows = select(rows, np.flatnonzero(ids == value))
        pairs = zip(atom.arguments, rows, strict=True)
        columns, kept = bind(((a, ids) for a, ids in pairs if isinstance(a, Variable)), spellings)
        return Table(len(rows[0] if kept is None else kept), columns)

    def fan_out(self, atom: Atom, given: tuple[int, ...]) -> float:
        """Estimate how many facts match the atom, when the positions `given` are known."""
        relation = self.positive[atom.predicate]
        fixed = tuple(i for i in given if not isinstance(atom.arguments[i], Variable))
        if not fixed:
            return relation.fan_out(given)
        constants = [self.column(atom.arguments[i], UNIT) for i in fixed]
        exact = int(relation.match_counts(fixed, constants, 1)[0])
        return exact if fixed == given else min(exact, relation.fan_out(given))

    def _next_tables(
        self, steps: Sequence[Step], table: Table, origin: Origin
    ) -> tuple[Iterator[Table], int]:
        """The result of one or more of the leading steps, and their number.

        Where an atom would multiply the table, the later steps may show how to avoid that.
        """
        step, atom = steps[0], steps[0].condition
        if table.size < MIN_SAVING or not isinstance(atom, Atom):
            return self._apply(step, table, origin), 1
        fan_out = self.fan_out(atom, step.given) if len(step.given) < len(atom.arguments) else 1
        if fan_out < MIN_SAVING or table.size * fan_out < MIN_ROWS_TO_AVOID:
            return self._join(atom, step, table), 1
        if subquery := Subquery.find(steps, table):
            return subquery.join(
                table,
                partial(self.run, origin=origin),
                lambda test, values: self.universe.evaluate(test, values, origin)[0],
            ), len(subquery.steps)
        if any(isinstance(it.condition, Compare | Equal | InRange | Call) for it in steps):
            from worl_rdf.engine.embedded.ranges import range_join

            if tables := range_join(steps, table, origin, self.run, self.universe):
                return tables, 1
        if rivals := rivals_of(steps, table):
            return join_by_fewest_matches(step, rivals, table, self._match_counts, self._join), 1
        if fan_out >= MIN_REPEATS and drops_a_key(step, table):
            table = table.distinct()
            counts = self._match_counts(atom, step.given, table)
            if tables := dense_join(step, table, counts, partial(self._join, atom)):
                return tables, 1
        return self._join(atom, step, table), 1

    def _match_counts(self, atom: Atom, given: tuple[int, ...], table: Table) -> Rows:
        """For each row, at least as many as there are facts that match it."""
        origins, probes = self._probes(atom, given, table)
        relation = self.positive[atom.predicate]
        if origins is None:
            return relation.match_counts(given, probes, table.size)
        counts = relation.match_counts(given, probes, len(origins))
        return np.bincount(origins, counts, table.size).astype(np.intp)

    def _apply(self, step: Step, table: Table, origin: Origin) -> Iterator[Table]:
        condition = step.condition
        if isinstance(condition, Atom):
            return self._join(condition, step, table)
        if isinstance(condition, Count):
            return self._count(condition, step, table)
        if isinstance(condition, SpanningPairs):
            return self._spanning_pairs(condition, step, table)
        if isinstance(condition, Aggregate):
            return iter((self._aggregate(condition, step, table, origin),))
        if isinstance(condition, Not):
            opposite = replace(self, positive=self.negative, negative=self.positive)
            fails = ~opposite._holds(condition.operand, step, table, origin)
            return iter((_filtered(table, fails, step),))
        if len(step.given) == len(condition.arguments):
            return iter((_filtered(table, self._holds(condition, step, table, origin), step),))
        return iter((self._compute(condition, step, table, origin),))

    def _holds(
        self,
        condition: Atom | Equal | Compare | InRange | Call | Count,
        step: Step,
        table: Table,
        origin: Origin,
    ) -> Mask:
        if isinstance(condition, Atom):
            return self._has_match(condition, step.given, table)
        if isinstance(condition, Count):
            return self._has_enough(condition, table)
        if isinstance(condition, Equal):
            key_of = self.universe.spellings.key_of
            left, right = (key_of(self.column(item, table)) for item in condition.arguments)
            equal: Mask = left == right
            return equal
        holds = np.zeros(table.size, np.bool_)
        holds[self._evaluate(condition, step.given, table, origin)[0]] = True
        return holds

    def _probes(
        self, atom: Atom, given: Sequence[int], table: Table
    ) -> tuple[Rows | None, Columns]:
        """The keys to look up, in every spelling, and the row of the table that each came from."""
        probes = [self.column(atom.arguments[position], table) for position in given]
        return self.universe.spellings.expand(probes)

    def _has_match(self, atom: Atom, given: tuple[int, ...], table: Table) -> Mask:
        origins, probes = self._probes(atom, given, table)
        relation = self.positive[atom.predicate]
        if origins is None:
            return relation.has_match(given, probes, table.size)
        holds = np.zeros(table.size, np.bool_)
        holds[origins[relation.has_match(given, probes, len(origins))]] = True
        return holds

    def _join(self, atom: Atom, step: Step, table: Table) -> Iterator[Table]:
        spellings = self.universe.spellings
        relation = self.positive[atom.predicate]
        free = [position for position in range(relation.arity) if position not in step.given]
        names = [atom.arguments[position] for position in free]
        adds_nothing = len(set(names)) == len(names) and not any(n in step.keep for n in names)
        spelled = (self.column(atom.arguments[position], table) for position in step.spells)
        if adds_nothing and not (spellings and any(spellings.is_grouped(c).any() for c in spelled)):
            yield _filtered(table, self._has_match(atom, step.given, table), step)
            return
        table = table.distinct()
        if not step.given and not table.columns:
            found = self.match(atom, relation.rows())
            yield Table(found.size, {name: found.columns[name] for name in step.keep}, step.drops)
            return
        origins, probes = self._probes(atom, step.given, table)
        taken = [(atom.arguments[position], position) for position in (*step.spells, *free)]
        size = table.size if origins is None else len(origins)
        for probe, rows in relation.matches(step.given, probes, size):
            pairs = [(name, rows[at]) for name, at in taken if isinstance(name, Variable)]
            yield self._extend(table, probe if origins is None else origins[probe], pairs, step)

    def _extend(
        self, table: Table, rows: Rows, pairs: list[tuple[Variable, Ids]], step: Step
    ) -> Table:
        """These rows of the table, with the new columns `pairs`, projected to `step.keep`."""
        new, kept = bind(pairs, self.universe.spellings)
        rows = rows if kept is None else rows[kept]
        columns = {
            name: new[name] if name in new else table.columns[name].take(rows) for name in step.keep
        }
        return Table(len(rows), columns, table.may_repeat or step.drops)

    def _compute(
        self, condition: Equal | Compare | InRange | Call, step: Step, table: Table, origin: Origin
    ) -> Table:
        """Evaluate an equality or a built-in that binds variables."""
        arguments = condition.arguments
        free = [item for at, item in enumerate(arguments) if at not in step.given]
        if isinstance(condition, Equal):
            rows, outputs = np.arange(table.size), [self.column(arguments[step.given[0]], table)]
        else:
            rows, outputs = self._evaluate(condition, step.given, table, origin)
        if step.guesses:
            near, values = self.universe.near_values(outputs[0])
            rows, outputs = rows[near], [values] * len(free)
        pairs = [(a, ids) for a, ids in zip(free, outputs, strict=True) if isinstance(a, Variable)]
        return self._extend(table, rows, pairs, step)

    def _evaluate(
        self, test: Compare | InRange | Call, given: tuple[int, ...], table: Table, origin: Origin
    ) -> tuple[Rows, list[Ids]]:
        if isinstance(test, Call) and test.name == NODE and given[0] == 0:
            rows, (nodes,) = self._evaluate(test, given[1:], table, origin)
            return rows[nodes == self.column(test.arguments[0], table)[rows]], []
        inputs: Columns = [self.column(test.arguments[at], table) for at in given]
        origins = None
        if Feature.TAKES_LEAST_NAMES in features_of(test):
            partition = self.final_partition or self.partition
            inputs = [self.universe.least_names(ids, partition) for ids in inputs]
        elif isinstance(test, Call) and self.partition:
            # A function can tell the names of one individual apart, so it is asked about each.
            compared = [given.index(at) for at in compared_positions(test)]
            origins, inputs = self.partition.classes.expand(inputs, compared)
        known = dict(zip(given, inputs, strict=True))
        arguments = [known.get(position) for position in range(len(test.arguments))]
        rows, outputs = self.universe.evaluate(test, arguments, origin)
        return (rows if origins is None else origins[rows]), list(map(self.partition.find, outputs))

    def _aggregate(self, aggregate: Aggregate, step: Step, table: Table, origin: Origin) -> Table:
        predicate = aggregate.atom.predicate
        current = Members(self.positive[predicate], self.negative[predicate])
        members = self.fixed_members.get(predicate, current)
        if members is None:
            return Table(0, {})

        def match(facts: Relation, wanted: list[Variable], groups: Table) -> Iterator[Table]:
            joiner = replace(self, positive={predicate: facts})
            return joiner.solve([aggregate.atom], wanted, origin, groups)

        rows, values = aggregate_rows(aggregate, table, members, match, self.universe, origin)
        if isinstance(aggregate.result, Variable) and 0 not in step.given:
            return self._extend(table, rows, [(aggregate.result, values)], step)
        expected = self.column(aggregate.result, table)[rows]
        test = Call(SWRLB.equal, (aggregate.result, aggregate.result))
        agree = (
            self.universe.evaluate(test, [expected, values], _COMPARING)[0] if len(rows) else rows
        )
        return self._extend(table, rows[agree], [], step)

    def _count(self, count: Count, step: Step, table: Table) -> Iterator[Table]:
        for keyed in self._with_keys(count.atom, count.counted, step, table):
            yield _filtered(keyed, self._has_enough(count, keyed), step)

    def _with_keys(
        self, atom: Atom, counted: Variable, step: Step, table: Table
    ) -> Iterator[Table]:
        """Extend the table so that it binds all of the atom's variables except `counted`."""
        keys = [name for name in variables_of([atom]) if name != counted]
        if all(name in table.columns for name in keys):
            yield table
            return
        keep = tuple(dict.fromkeys([*table.columns, *keys]))
        for keyed in self._join(atom, Step(atom, step.given, keep, drops=True), table):
            if keyed.size:
                yield keyed.distinct()

    def _groups(self, atom: Atom, counted: Variable, table: Table) -> tuple[Rows, Ids, Ids]:
        """Group the rows by the atom's variables other than `counted`.

        Returns each row's group number, and two columns that pair a group with each of its values
        of `counted`.
        """
        names = [name for name in variables_of([atom]) if name != counted]
        keys, numbers = numbered_groups(table, names, _GROUP)
        given = tuple(at for at, argument in enumerate(atom.arguments) if argument != counted)
        step = Step(atom, given, (_GROUP, counted), drops=False)
        found = self._join(atom, step, keys)
        groups, values = concatenate([list(part.columns.values()) for part in found], 2)
        return numbers, groups, values

    def _has_enough(self, count: Count, table: Table) -> Mask:
        """Which rows have at least `count.minimum` different values."""
        numbers, groups, values = self._groups(count.atom, count.counted, table)
        values = self.universe.spellings.key_of(values).copy()
        # An equality that may hold keeps two values from counting twice, as a negation would.
        for row, (_, other) in self.negative[EQUALITY].matches((0,), [values.copy()], len(values)):
            np.minimum.at(values, row, other)
        sizes = np.bincount(distinct_rows([groups, values])[0], minlength=int(numbers.max()) + 1)
        return sizes[numbers] >= count.minimum

    def _spanning_pairs(self, pairs: SpanningPairs, step: Step, table: Table) -> Iterator[Table]:
        """Pair each individual of a group with one chosen member, which connects them all."""
        for keyed in self._with_keys(pairs.atom, pairs.counted, step, table):
            _, groups, members = self._groups(pairs.atom, pairs.counted, keyed)
            groups, members = select([groups, members], self.universe.is_individual(members))
            chosen = np.empty(keyed.size, np.uint32)
            chosen[groups] = members
            yield Table(len(members), {pairs.counted: members, pairs.other: chosen[groups]})


def _filtered(table: Table, holds: Mask, step: Step) -> Table:
    """The rows where `holds` is true, projected to `step.keep`."""
    rows = np.flatnonzero(holds)
    columns = {name: table.columns[name][rows] for name in step.keep}
    return Table(len(rows), columns, table.may_repeat or step.drops)
