"""`Vector`: many values of one kind, as arrays."""

from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms import Mask, Rows

MAX_DIGITS = 18
"""Exact numbers have at most this many digits, so that the sum of two fits in 64 bits."""
POWERS_OF_TEN = 10 ** np.arange(MAX_DIGITS + 1)
NO_ZONE = 1 << 14
SECOND = 1_000_000
"""Times are counted in microseconds."""
MINUTE, HOUR, DAY = 60 * SECOND, 3600 * SECOND, 86_400 * SECOND


class Kind(IntEnum):
    """Says what a vector's `data` and `extra` are."""

    OTHER = 0
    """The term has no value that a vector can hold."""
    EXACT = 1
    """The digits of an integer or a decimal, and how many of them are after the point."""
    FLOAT = 2
    DOUBLE = 3
    DATE_TIME = 4
    """The local time since 1970, and the time zone in minutes or `NO_ZONE`."""
    DATE = 5
    SECONDS = 6
    """The length of a duration that has no months."""
    MONTHS = 7
    # The others are only ever results.
    LONG_DECIMAL = 8
    """`Decimal` objects, for quotients with more than `MAX_DIGITS`."""
    BOOLEAN = 9
    ZONE = 10
    """A time zone, which is written as a string."""


FLOATING = (Kind.FLOAT, Kind.DOUBLE)
NUMBERS = (Kind.EXACT, Kind.LONG_DECIMAL, *FLOATING)
MOMENTS = (Kind.DATE_TIME, Kind.DATE)
DURATIONS = (Kind.SECONDS, Kind.MONTHS)


class Vector(NamedTuple):
    kind: Kind
    data: NDArray[Any]
    extra: NDArray[np.int16]
    valid: Mask
    """The rows that are right. The others hold anything, and must be computed one by one."""

    def rows(self, rows: Rows | Mask) -> "Vector":
        return Vector(self.kind, self.data[rows], self.extra[rows], self.valid[rows])

    def valid_if(self, condition: Mask) -> "Vector":
        return self._replace(valid=self.valid & condition)


class Unsupported(Exception):
    """The operation has no form for vectors of these kinds."""


ColumnFunction: TypeAlias = Callable[..., list[Vector]]
"""From the vectors of the given arguments to those of the others, or for a test to one boolean."""


def vector_of(kind: Kind, data: NDArray[Any], *sources: Vector) -> Vector:
    """A vector with no `extra`, which is valid where all that it was computed from is."""
    valid = np.ones(len(data), np.bool_)
    for source in sources:
        valid &= source.valid
    return Vector(kind, data, np.zeros(len(data), np.int16), valid)


def require(vector: Vector, *kinds: Kind) -> Vector:
    if vector.kind not in kinds:
        raise Unsupported
    return vector
