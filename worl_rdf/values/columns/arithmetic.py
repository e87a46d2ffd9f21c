"""Arithmetic on vectors of numbers, with the results that `builtins.arithmetic` gives."""

import decimal
import math
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from worl_rdf.terms import Mask, Rows, Term
from worl_rdf.values.columns.vectors import (
    FLOATING,
    MAX_DIGITS,
    NUMBERS,
    POWERS_OF_TEN,
    Kind,
    Vector,
    require,
    vector_of,
)
from worl_rdf.values.datatypes import INTEGER_BOUNDS
from worl_rdf.values.numbers import UNROUNDED, rounding_context

_LIMIT = 0.999 * 10.0**MAX_DIGITS
"""Sizes are checked with doubles, which is why this is a little less than what fits."""
_LARGEST_WHOLE_DOUBLE = 2**53
_LEAST_NORMAL_SINGLE = 2.0**-126
_BITS_BEYOND_SINGLE = 29


def normalised(number: Vector) -> Vector:
    """An exact number without zeros at the end of its fraction."""
    if number.kind != Kind.EXACT or not number.extra.any():
        return number
    digits, places = number.data.copy(), number.extra.copy()
    rows = np.flatnonzero(places > 0)
    while len(rows := rows[digits[rows] % 10 == 0]):
        digits[rows] //= 10
        places[rows] -= 1
        rows = rows[places[rows] > 0]
    return Vector(Kind.EXACT, digits, places, number.valid & (places <= MAX_DIGITS))


def within_bounds(datatype: Term, integers: Rows) -> Mask:
    """Which of the integers are neither too small nor too large for the datatype."""
    low, high = INTEGER_BOUNDS.get(datatype, (None, None))
    above: Mask = integers >= (-math.inf if low is None else low)
    return above & (integers <= (math.inf if high is None else high))


def with_places(number: Vector, places: Any) -> Vector:
    """The same exact number with this many places, which must be no fewer than it has."""
    added = places - number.extra
    if not added.any():
        return number
    factors = POWERS_OF_TEN.take(added, mode="clip")
    fits = (added <= MAX_DIGITS) & (np.abs(number.data) * factors.astype(float) < _LIMIT)
    return Vector(Kind.EXACT, number.data * factors, number.extra + added, number.valid & fits)


def as_floating(kind: Kind, number: Vector) -> Vector:
    if number.kind in FLOATING:
        return number._replace(kind=kind)
    digits, places = require(number, Kind.EXACT).data, number.extra
    # The quotient of two doubles is correctly rounded if both are exact.
    doubles = vector_of(Kind.DOUBLE, digits / POWERS_OF_TEN.take(places, mode="clip"), number)
    doubles = doubles.valid_if((np.abs(digits) < _LARGEST_WHOLE_DOUBLE) & (places <= MAX_DIGITS))
    return doubles if kind == Kind.DOUBLE else as_singles(doubles)


def as_singles(doubles: Vector) -> Vector:
    """Round doubles that were themselves rounded. That can go wrong only halfway between two."""
    lost_bits = doubles.data.view(np.int64) & ((1 << _BITS_BEYOND_SINGLE) - 1)
    is_normal = (np.abs(doubles.data) >= _LEAST_NORMAL_SINGLE) | (doubles.data == 0)
    singles = _floating(Kind.FLOAT, doubles.data, doubles)
    return singles.valid_if(is_normal & (lost_bits != 1 << (_BITS_BEYOND_SINGLE - 1)))


def promoted(left: Vector, right: Vector) -> tuple[Vector, Vector]:
    """Two numbers in a common kind. Exact ones keep their own numbers of places."""
    kinds = {require(left, *NUMBERS).kind, require(right, *NUMBERS).kind}
    if not kinds.isdisjoint(FLOATING):
        kind = Kind.DOUBLE if Kind.DOUBLE in kinds else Kind.FLOAT
        return as_floating(kind, left), as_floating(kind, right)
    return (_as_long(left), _as_long(right)) if Kind.LONG_DECIMAL in kinds else (left, right)


def aligned(left: Vector, right: Vector) -> tuple[Vector, Vector]:
    """Two numbers whose `data` can be added and compared."""
    left, right = promoted(left, right)
    if left.kind != Kind.EXACT:
        return left, right
    places = np.maximum(left.extra, right.extra)
    return with_places(left, places), with_places(right, places)


def _like(number: Vector, data: Any, other: Vector) -> Vector:
    """A result that has the kind and the places of `number`."""
    if number.kind in FLOATING:
        return _floating(number.kind, data, number, other)
    result = Vector(number.kind, data, number.extra, number.valid & other.valid)
    return result.valid_if(np.abs(data) < _LIMIT) if number.kind == Kind.EXACT else result


def _floating(kind: Kind, doubles: Any, *sources: Vector) -> Vector:
    rounded = doubles.astype(np.float32).astype(float) if kind == Kind.FLOAT else doubles
    return vector_of(kind, rounded, *sources).valid_if(np.isfinite(rounded))


def _as_long(number: Vector) -> Vector:
    if number.kind == Kind.LONG_DECIMAL:
        return number
    decimals = list(map(Decimal, number.data.tolist()))
    if number.extra.any():
        decimals = list(map(UNROUNDED.scaleb, decimals, (-number.extra).tolist()))
    return vector_of(Kind.LONG_DECIMAL, np.fromiter(decimals, object, len(decimals)), number)


def _sum(combine: Callable[..., Any], left: Vector, right: Vector) -> Vector:
    left, right = aligned(left, right)
    return _like(left, combine(left.data, right.data), right)


add, subtract = partial(_sum, np.add), partial(_sum, np.subtract)


def multiply(left: Vector, right: Vector) -> Vector:
    left, right = promoted(left, right)
    product = _like(left, left.data * right.data, right)
    if left.kind != Kind.EXACT:
        return product
    fits = np.abs(left.data.astype(float) * right.data) < _LIMIT
    return normalised(product._replace(extra=left.extra + right.extra).valid_if(fits))


def divide(left: Vector, right: Vector) -> Vector:
    left, right = promoted(left, right)
    if left.kind in FLOATING:
        return _like(left, left.data / right.data, right)
    left, right = aligned(require(left, Kind.EXACT), _nonzero(right))
    right = _nonzero(right)
    common = np.gcd(left.data, right.data) * np.sign(right.data)
    denominators = rest = right.data // common
    places = np.zeros(len(rest), np.int16)
    while (has_factor := (factors := np.gcd(rest, 10)) > 1).any():
        rest, places = rest // factors, places + has_factor
    scales = POWERS_OF_TEN.take(places, mode="clip") // denominators
    quotient = multiply(
        vector_of(Kind.EXACT, left.data // common, left, right),
        Vector(Kind.EXACT, scales, places, places <= MAX_DIGITS),
    )
    is_endless = (rest > 1) & left.valid & right.valid
    if not is_endless.any():
        return quotient
    return _rounded_quotient(left, right)._replace(valid=is_endless | quotient.valid)


def _rounded_quotient(left: Vector, right: Vector) -> Vector:
    """Of aligned numbers, whose places cancel."""
    sizes = (POWERS_OF_TEN.searchsorted(np.abs(it.data), "right") for it in (left, right))
    magnitudes = np.maximum(np.subtract(*sizes), 0).tolist()
    contexts = {magnitude: rounding_context(magnitude) for magnitude in set(magnitudes)}
    operands = map(contexts.__getitem__, magnitudes), left.data.tolist(), right.data.tolist()
    quotients = np.fromiter(map(decimal.Context.divide, *operands), object, len(magnitudes))
    return vector_of(Kind.LONG_DECIMAL, quotients)


def _nonzero(divisor: Vector) -> Vector:
    usable: Mask = divisor.valid & (divisor.data != 0)
    return divisor._replace(data=np.where(usable, divisor.data, 1), valid=usable)


def mod(left: Vector, right: Vector) -> Vector:
    left, right = aligned(left, right)
    right = _nonzero(require(right, Kind.EXACT, *FLOATING))
    return _like(left, np.fmod(left.data, right.data), right)


def integer_divide(left: Vector, right: Vector) -> Vector:
    left, right = aligned(left, right)
    right = _nonzero(require(right, Kind.EXACT))
    quotients = (left.data - np.fmod(left.data, right.data)) // right.data
    return vector_of(Kind.EXACT, quotients, left, right)


def negate(number: Vector) -> Vector:
    return require(number, *NUMBERS)._replace(data=-number.data)


def absolute(number: Vector) -> Vector:
    return require(number, *NUMBERS)._replace(data=np.abs(number.data))


def floor(number: Vector) -> Vector:
    if number.kind in FLOATING:
        return number._replace(data=np.floor(number.data))
    if number.kind == Kind.LONG_DECIMAL:
        whole = (it.to_integral_value(decimal.ROUND_FLOOR) for it in number.data.tolist())
        return number._replace(data=np.fromiter(whole, object, len(number.data)))
    number = normalised(require(number, Kind.EXACT))
    units = POWERS_OF_TEN.take(number.extra, mode="clip")
    return vector_of(Kind.EXACT, number.data // units, number)


def ceiling(number: Vector) -> Vector:
    return negate(floor(negate(number)))


def round_half_up(number: Vector, places: Vector | None = None) -> Vector:
    size = len(number.data)
    if places is not None:
        counts = normalised(require(places, Kind.EXACT))
        counts = counts.valid_if((counts.extra == 0) & (counts.data >= 0) & (counts.data < 9))
        kept = np.where(counts.valid, counts.data, 0).astype(np.int16)
        scaled = multiply(
            require(number, Kind.EXACT, Kind.LONG_DECIMAL),
            vector_of(Kind.EXACT, POWERS_OF_TEN[kept], counts),
        )
        return multiply(round_half_up(scaled), _constant(1, size)._replace(extra=kept))
    if number.kind not in FLOATING:
        return floor(add(number, _constant(5, size)._replace(extra=np.ones(size, np.int16))))
    below = np.floor(number.data)
    return number._replace(data=np.copysign(below + (number.data - below >= 0.5), number.data))


def _constant(digits: int, size: int) -> Vector:
    return vector_of(Kind.EXACT, np.full(size, digits))
