"""Tables of variable bindings, the intermediate results of a join."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from worl_rdf.datalog import Step
from worl_rdf.engine.embedded.id_groups import Groups
from worl_rdf.syntax import variables_of
from worl_rdf.terms import Ids, Rows, Variable, concatenate, distinct_rows, factorise

_KEY = Variable(" key")


class Table(NamedTuple):
    """A column of ids for each variable, and a row for each match of the conditions so far."""

    size: int
    columns: dict[Variable, Ids]
    may_repeat: bool = False
    """Whether a projection may have left duplicate rows."""

    def rows(self, rows: Rows) -> "Table":
        columns = {name: ids[rows] for name, ids in self.columns.items()}
        return Table(len(rows), columns, self.may_repeat)

    def distinct(self) -> "Table":
        if not self.may_repeat or self.size < 2:
            return self
        if not self.columns:
            return UNIT
        rows = distinct_rows(list(self.columns.values()))
        return Table(len(rows[0]), dict(zip(self.columns, rows, strict=True)))


UNIT = Table(1, {})
"""The one match of an empty body."""


def numbered_groups(
    table: Table, names: Sequence[Variable], number: Variable
) -> tuple[Table, Rows]:
    """The distinct values of these variables, with a `number` each; and that of each row."""
    keys: list[Ids] = []
    numbers = np.zeros(table.size, np.intp)
    if names:
        keys, numbers = factorise([table.columns[name] for name in names])
    size = len(keys[0]) if keys else 1
    columns = dict(zip(names, keys, strict=True)) | {number: np.arange(size, dtype=np.uint32)}
    return Table(size, columns), numbers


def whole(parts: Iterable[Table], names: Sequence[Variable]) -> Table:
    """These columns of all the chunks, as one table."""
    columns = concatenate([[part.columns[it] for it in names] for part in parts], len(names))
    return Table(len(columns[0]), dict(zip(names, columns, strict=True)))


class JoinSides:
    """The two sides of the join in a step, for methods that pair their rows in a way of their own.

    The *keys* are the distinct values that the table has for the atom's variables.
    """

    def __init__(
        self, step: Step, table: Table, join: Callable[[Step, Table], Iterator[Table]]
    ) -> None:
        self.step, self.table, self._join = step, table, join
        shared = [name for name in variables_of([step.condition]) if name in table.columns]
        self.keys, self.table_keys = numbered_groups(table, shared, _KEY)

    @cached_property
    def facts(self) -> Table:
        """The atom's matches for those keys."""
        names = (_KEY, *variables_of([self.step.condition]))
        return whole(self._join(replace(self.step, keep=names, drops=False), self.keys), names)

    @property
    def fact_keys(self) -> Rows:
        return self.facts.columns[_KEY].astype(np.intp)

    def is_from_table(self, name: Variable) -> bool:
        arguments = self.step.condition.arguments
        return name in self.table.columns and all(arguments[at] != name for at in self.step.spells)

    def paired(self, left: Table, right: Table) -> Table:
        """The step's result, from rows of the table and as many rows of the facts."""
        columns = {
            name: (left if self.is_from_table(name) else right).columns[name]
            for name in self.step.keep
        }
        return Table(left.size, columns, may_repeat=self.step.drops)


def bind(
    pairs: Iterable[tuple[Variable, Ids]], spellings: Groups
) -> tuple[dict[Variable, Ids], Rows | None]:
    """Make one column for each variable, keeping the rows where its occurrences have equal values.

    It also returns the numbers of the kept rows, or None if no variable occurs twice.
    """
    columns: dict[Variable, Ids] = {}
    agrees = None
    for variable, column in pairs:
        first = columns.setdefault(variable, column)
        if first is not column:
            equal = spellings.key_of(first) == spellings.key_of(column)
            agrees = equal if agrees is None else agrees & equal
    if agrees is None:
        return columns, None
    rows = np.flatnonzero(agrees)
    return {variable: column[rows] for variable, column in columns.items()}, rows
