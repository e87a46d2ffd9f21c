"""Solves a comparison, a data range or a built-in on typed columns, for the rows that allow it."""

from collections.abc import Sequence

import numpy as np

from worl_rdf.engine.externals import Externals
from worl_rdf.syntax import Call, Compare, InRange
from worl_rdf.terms import Ids, Rows, TermDictionary
from worl_rdf.values.columns import (
    ColumnFunction,
    builtin_function,
    comparison,
    range_test,
    typed_columns,
)


def solve_on_columns(
    condition: Compare | InRange | Call,
    arguments: Sequence[Ids | None],
    dictionary: TermDictionary,
    externals: Externals,
) -> tuple[list[tuple[Rows, list[Ids]]], Rows]:
    """Some rows that have a solution, with its outputs; and the rows that are not decided."""
    given = [ids for ids in arguments if ids is not None]
    function = _function(condition, [ids is not None for ids in arguments], externals)
    table, parts = typed_columns(dictionary), []
    is_open = np.ones(len(given[0]), np.bool_)
    for rows, results in table.apply(function, given) if function else ():
        is_open[rows] = False
        if len(given) == len(arguments):
            parts.append((rows[results[0].data], list[Ids]()))
        else:
            parts.append((rows, list(map(table.ids_of, results))))
    return parts, np.flatnonzero(is_open)


def _function(
    condition: Compare | InRange | Call, bound: list[bool], externals: Externals
) -> ColumnFunction | None:
    if isinstance(condition, Compare):
        return comparison(condition.operator)
    if isinstance(condition, InRange):
        return range_test(condition.data_range, externals.functions)
    if condition.builtin is None or condition.name in externals.functions:
        return None
    return builtin_function(condition.name, condition.builtin, bound)
