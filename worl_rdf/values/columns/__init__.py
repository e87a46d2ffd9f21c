"""Typed columns: numbers, dates and durations in NumPy arrays, and operations on whole columns.

This package only saves time. It takes the common literals and operations, and marks every row whose
result it cannot give exactly. The functions on single values, which define the meaning, take those.

- The values behind term ids: `TypedColumns`, which `typed_columns` gives for a dictionary.
- Functions on `Vector`s, for `TypedColumns.apply`: `comparison`, `range_test`, `builtin_function`.
- Aggregates: `aggregate_columns`.
- Approximate positions on one line, for joins on ranges: `estimate`, `estimate_bound`.
"""

from worl_rdf.values.columns.aggregates import aggregate_columns
from worl_rdf.values.columns.estimates import Estimates, estimate, estimate_bound
from worl_rdf.values.columns.functions import builtin_function, comparison, range_test
from worl_rdf.values.columns.table import TypedColumns, typed_columns
from worl_rdf.values.columns.vectors import ColumnFunction

__all__ = [
    "ColumnFunction",
    "Estimates",
    "TypedColumns",
    "aggregate_columns",
    "builtin_function",
    "comparison",
    "estimate",
    "estimate_bound",
    "range_test",
    "typed_columns",
]
