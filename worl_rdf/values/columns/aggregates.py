"""Aggregates over columns of integers and decimals."""

import numpy as np

from worl_rdf.terms import Ids, Rows
from worl_rdf.values.columns.arithmetic import divide, normalised, with_places
from worl_rdf.values.columns.table import TypedColumns
from worl_rdf.values.columns.vectors import MAX_DIGITS, Kind, Vector, vector_of

_COMBINE = {"min": np.minimum, "max": np.maximum}


def aggregate_columns(
    function: str, table: TypedColumns, members: Ids, starts: Rows
) -> tuple[Rows, Ids]:
    """Some of the groups, each with its result. A group is the run of members from a start."""
    size = len(members)
    numbers = vector_of(Kind.EXACT, np.zeros(size, np.int64)).valid_if(np.zeros(size, np.bool_))
    for rows, (vector,) in table.vectors([members]):
        if vector.kind == Kind.EXACT:
            numbers.data[rows], numbers.extra[rows], numbers.valid[rows] = vector[1:]
    sizes, places = np.diff(starts, append=size), np.maximum.reduceat(numbers.extra, starts)
    numbers = with_places(numbers, places.repeat(sizes))
    fits = np.add.reduceat(np.abs(numbers.data.astype(float)), starts) < 10.0**MAX_DIGITS / 2
    valid = np.logical_and.reduceat(numbers.valid, starts) & fits
    combined = _COMBINE.get(function, np.add).reduceat(numbers.data, starts)
    results = Vector(Kind.EXACT, combined * valid, places, valid)
    if function == "avg":
        results = divide(results, vector_of(Kind.EXACT, sizes))
    results = normalised(results)
    return np.flatnonzero(results.valid), table.ids_of(results.rows(results.valid))
