"""Fires one clause: evaluates its body, and gives the rows of its head in batches.

A clause is fired either on all facts, or from seed rows for one of its atoms. The seeds are the new
facts in semi-naive evaluation, and the changed or overdeleted facts in delete-and-rederive.
"""

from collections.abc import Iterator

from worl_rdf.datalog import Clause, Step, head_of, matched_variables, plan_body
from worl_rdf.engine.embedded.binding_tables import Table
from worl_rdf.engine.embedded.joins import MIN_ROWS_TO_AVOID, Joiner
from worl_rdf.syntax import Aggregate, Atom, Count, Not, SpanningPairs, atom_of, variables_of
from worl_rdf.terms import Columns, Ids, Relation

HEAD = -1
"""The position that stands for the head. Seeding it finds out which seeds the clause derives."""

_MIN_ROWS_TO_REPLAN = 1000


class Firing:
    """Fires clauses against one joiner's facts, and caches a join plan for each seeded atom."""

    def __init__(self, joiner: Joiner) -> None:
        self.joiner = joiner
        self._plans: dict[tuple[int, int], tuple[Step, ...]] = {}
        self._uses: dict[tuple[int, int], int] = {}

    def on_all_facts(self, clause: Clause) -> Iterator[list[Ids]]:
        if not self._can_fire(clause):
            return
        for position, atom in enumerate(clause.body):
            if isinstance(atom, Atom):
                facts = self.joiner.positive[atom.predicate]
                if rows := self._in_band(clause, atom, facts, facts.size):
                    yield from self._from_seeds(clause, position, rows)
                    return
        for table in self.joiner.solve(clause.body, variables_of([clause.head]), clause.origin):
            yield self._head_rows(clause, table)

    def seeded(self, clause: Clause, position: int, rows: Columns) -> Iterator[list[Ids]]:
        """The head rows of the matches in which the atom at `position` is one of `rows`.

        It may give other rows too, but only such as the clause derives.
        """
        if not self._can_fire(clause):
            return iter(())
        if position != HEAD and isinstance(atom := clause.body[position], Atom):
            rows = self._in_band(clause, atom, rows, len(rows[0])) or rows
        return self._from_seeds(clause, position, rows)

    def _in_band(
        self, clause: Clause, atom: Atom, facts: Relation | Columns, size: int
    ) -> Columns | None:
        """If the clause keeps only a band of the values of many facts, those in the band."""
        if size < MIN_ROWS_TO_AVOID or all(isinstance(it, Atom) for it in clause.body):
            return None
        from worl_rdf.engine.embedded.ranges import narrowed

        return narrowed(clause.body, atom, facts, self.joiner.universe)

    def _from_seeds(self, clause: Clause, position: int, rows: Columns) -> Iterator[list[Ids]]:
        start, is_matched = self._start(clause, position, rows)
        if not start.size:
            return
        key = id(clause), position
        uses = self._uses[key] = self._uses.get(key, 0) + 1
        # Plans go stale as relations grow, but planning costs more than a tiny round does. So small
        # rounds plan again only on the 1st, 2nd, 4th, 8th, ... use.
        if uses.bit_count() == 1 or start.size >= _MIN_ROWS_TO_REPLAN:
            self._plans[key] = plan_body(
                clause.body,
                variables_of([clause.head]),
                self.joiner.fan_out,
                given=start.columns,
                done=position if is_matched else None,
            )
        for table in self.joiner.run(self._plans[key], start, clause.origin):
            yield self._head_rows(clause, table)

    def _start(self, clause: Clause, position: int, rows: Columns) -> tuple[Table, bool]:
        """The variable bindings that the seeds give, and whether they settle that condition.

        They settle a positive atom of the body. For any other condition, or the head, they only
        narrow the search, and the whole body must still be evaluated.
        """
        literal = head_of(clause) if position == HEAD else clause.body[position]
        atom = atom_of(literal)
        assert atom is not None
        table = self.joiner.match(atom, rows)
        if position != HEAD and isinstance(literal, Atom):
            return table, True
        inner = literal.operand if isinstance(literal, Not) else literal
        usable = set(matched_variables(clause.body))
        if isinstance(inner, Count | SpanningPairs):
            usable.discard(inner.counted)
        elif isinstance(inner, Aggregate):
            usable.difference_update(inner.local)
        columns = {name: ids for name, ids in table.columns.items() if name in usable}
        return Table(table.size, columns, may_repeat=True).distinct(), False

    def _can_fire(self, clause: Clause) -> bool:
        facts = self.joiner.positive
        return all(facts[item.predicate].size for item in clause.body if isinstance(item, Atom))

    def _head_rows(self, clause: Clause, table: Table) -> list[Ids]:
        return [self.joiner.column(argument, table) for argument in clause.head.arguments]
