"""Evaluates an aggregate, once for each distinct group in a table of bindings."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from worl_rdf.datalog import Origin
from worl_rdf.engine.embedded.binding_tables import Table, numbered_groups
from worl_rdf.engine.embedded.universe import Universe
from worl_rdf.syntax import Aggregate
from worl_rdf.terms import (
    Ids,
    Relation,
    Rows,
    Variable,
    concatenate,
    distinct_rows,
    integer,
    select,
)

Matcher: TypeAlias = Callable[[Relation, list[Variable], Table], Iterator[Table]]
"""Joins a table with these facts of the aggregate's atom, and keeps these variables."""

_GROUP = Variable(" group")


class Members(NamedTuple):
    """The true facts of an aggregate's atom, and the true or undefined ones, in either order."""

    one: Relation
    other: Relation


def aggregate_rows(
    aggregate: Aggregate,
    table: Table,
    members: Members,
    match: Matcher,
    universe: Universe,
    origin: Origin,
) -> tuple[Rows, Ids]:
    """The rows whose group has a value, and that value. With an undefined member, it has none."""
    names = list(dict.fromkeys(it for it in aggregate.group if isinstance(it, Variable)))
    groups, numbers = numbered_groups(table, names, _GROUP)
    size = groups.size

    found = _distinct_members(aggregate, groups, members.one, match, universe)
    sizes = np.bincount(found[_GROUP], minlength=size)
    has_value = np.ones(size, np.bool_)
    if members.other is not members.one:
        others = _distinct_members(aggregate, groups, members.other, match, universe)
        has_value = sizes == np.bincount(others[_GROUP], minlength=size)

    if aggregate.function == "count":
        distinct, positions = np.unique(sizes, return_inverse=True)
        results = universe.ids_of(list(map(integer, distinct.tolist())))[positions].astype(np.int64)
    else:
        results = np.full(size, universe.id_of(integer(0)) if aggregate.function == "sum" else -1)
        if len(filled := np.flatnonzero(sizes)):
            values = _values(aggregate, found, groups, universe)
            starts = (sizes.cumsum() - sizes)[filled]
            own_keys = {name: groups.columns[name][filled] for name in names}
            results[filled] = universe.aggregate(aggregate, values, starts, own_keys, origin)
    rows = np.flatnonzero((has_value & (results >= 0))[numbers])
    return rows, results[numbers[rows]].astype(np.uint32)


def _distinct_members(
    aggregate: Aggregate, groups: Table, facts: Relation, match: Matcher, universe: Universe
) -> dict[Variable, Ids]:
    """A row for each member, in the order of the groups. Equal values are one."""
    names = [_GROUP, *aggregate.local]
    parts = [[part.columns[name] for name in names] for part in match(facts, names, groups)]
    numbers, *columns = concatenate(parts, len(names))
    spellings = universe.spellings
    keys = [ids for name, ids in groups.columns.items() if name != _GROUP]
    may_repeat = any(spellings.is_grouped(ids).any() for ids in (*keys, *columns))
    if may_repeat or not all(isinstance(it, Variable) for it in aggregate.group):
        rows = distinct_rows([numbers, *map(spellings.key_of, columns)])
    else:
        rows = select([numbers, *columns], numbers.argsort(kind="stable"))
    return dict(zip(names, rows, strict=True))


def _values(
    aggregate: Aggregate, members: dict[Variable, Ids], groups: Table, universe: Universe
) -> Ids:
    """The value of each member. It may be the same for a whole group, or a constant."""
    (term,) = aggregate.terms
    if not isinstance(term, Variable):
        return np.full(len(members[_GROUP]), universe.id_of(term), np.uint32)
    return members[term] if term in members else groups.columns[term][members[_GROUP]]
