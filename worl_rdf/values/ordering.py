"""Compares data values as XPath does, one pair at a time or a column at a time.

A scale is an ordered set on which values can be placed, such as the doubles or the strings of one
language. Each value has a list of scales, and two values are compared on the first that they share.
That gives numeric promotion: an integer is on the exact, float and double scales.
"""

import math
import operator as operators
import struct
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms import OWL, RDF, XSD, Term, is_literal
from worl_rdf.values.datatypes import NUMBER_SPACES, Value, value_of
from worl_rdf.values.numbers import to_double, to_single
from worl_rdf.values.temporal import LAYOUTS

COMPARISONS = {
    "<": "lessThan",
    "<=": "lessThanOrEqual",
    ">": "greaterThan",
    ">=": "greaterThanOrEqual",
}
"""Each operator, with the `swrlb:` built-in that is the same test."""

OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operators.lt,
    "<=": operators.le,
    ">": operators.gt,
    ">=": operators.ge,
}

_SCALES: dict[Term, tuple[Term, ...]] = {
    OWL.real: (OWL.real, XSD.float, XSD.double),
    XSD.float: (XSD.float, XSD.double),
    XSD.double: (XSD.double,),
    XSD.string: (XSD.string,),
    XSD.anyURI: (XSD.string,),
    XSD.boolean: (XSD.boolean,),
    **{space: (space,) for space in LAYOUTS},
}
_POSITIONS: dict[Term, Callable[[Any], Any]] = {
    XSD.float: to_single,
    XSD.double: to_double,
    XSD.yearMonthDuration: lambda duration: duration.months,
    XSD.dayTimeDuration: lambda duration: duration.seconds,
    **dict.fromkeys(LAYOUTS, lambda moment: moment.instant()),
}
"""How to place a value's data on each scale. On the scales not listed, the data is its position."""


def compare(operator: str, left: Term, right: Term) -> bool:
    """Whether `left <operator> right` holds.

    It is false for terms that have no order, except that `<=` and `>=` hold of any equal literals.
    """
    if left == right and value_of(left) is None:
        return operator.endswith("=") and is_literal(left)
    return compare_values(operator, value_of(left), value_of(right))


def compare_values(operator: str, left: Value | None, right: Value | None) -> bool:
    """The same as `compare`, on values. It is false if either value is unknown (None)."""
    scale = _shared_scale(_scales(left), _scales(right))
    if left is None or right is None:
        return False
    if scale is None:
        return operator.endswith("=") and left == right
    return bool(OPERATORS[operator](_position(left, scale), _position(right, scale)))


def are_equal(left: Value, right: Value) -> bool:
    """Whether XPath's `eq` holds, which is not identity: 1 equals 1e0, and NaN equals nothing."""
    scale = _shared_scale(_scales(left), _scales(right))
    if scale is None:
        return left == right
    return bool(_position(left, scale) == _position(right, scale))


def have_order(left: Value, right: Value) -> bool:
    """Whether the two values share a scale."""
    return _shared_scale(_scales(left), _scales(right)) is not None


def are_of_one_kind(left: Value, right: Value) -> bool:
    """Whether a value of the one's type can ever equal a value of the other's."""
    return left.space == right.space or have_order(left, right)


def compare_columns(
    operator: str,
    terms: Sequence[Term],
    left: NDArray[np.intp],
    right: NDArray[np.intp],
    on_wrong_kinds: Callable[[NDArray[np.bool_]], None] = lambda rows: None,
) -> NDArray[np.bool_]:
    """The result of `compare` for each row, where `left` and `right` are indexes into `terms`.

    If some rows fail because their terms have no order, `on_wrong_kinds` is called with their mask.
    """
    values = [value_of(term) for term in terms]
    scale_lists: dict[tuple[Term, ...], int] = {}
    list_of = np.array(
        [scale_lists.setdefault(_scales(value), len(scale_lists)) for value in values], np.intp
    )
    rows_by_scale = _rows_by_scale(list(scale_lists), list_of[left], list_of[right])
    result = np.zeros(len(left), np.bool_)
    is_unordered = np.ones(len(left), np.bool_)
    for scale, rows in rows_by_scale.items():
        is_unordered &= ~rows
        lefts, rights = left[rows], right[rows]
        used = np.zeros(len(values), np.bool_)
        used[lefts] = used[rights] = True
        ranks = np.zeros(len(values))
        ranks[used] = _ranks([values[index] for index in np.flatnonzero(used).tolist()], scale)
        result[rows] = OPERATORS[operator](ranks[lefts], ranks[rights])
    if operator.endswith("=") and is_unordered.any():
        keys = [value or term for value, term in zip(values, terms, strict=True)]
        numbers = {key: number for number, key in enumerate(keys)}
        key_of = np.array([numbers[key] for key in keys], np.intp)
        are_literals = np.array(list(map(is_literal, terms)), np.bool_)
        result |= is_unordered & (key_of[left] == key_of[right]) & are_literals[left]
    if (is_unordered & ~result).any():
        on_wrong_kinds(is_unordered & ~result)
    return result


def _rows_by_scale(
    scale_lists: list[tuple[Term, ...]], left: NDArray[np.intp], right: NDArray[np.intp]
) -> dict[Term, NDArray[np.bool_]]:
    """For each scale in use, the mask of the rows that are compared on it.

    `left` and `right` are indexes into `scale_lists`.
    """
    undecided = np.ones(len(left), np.bool_)
    found = {}
    # The numeric scales must be tried in the order of promotion. The others can come in any order.
    for scale in dict.fromkeys(
        [*_SCALES[OWL.real], *(scale for scale_list in scale_lists for scale in scale_list)]
    ):
        has_scale = np.array([scale in scale_list for scale_list in scale_lists], np.bool_)
        rows = undecided & has_scale[left] & has_scale[right]
        if rows.any():
            found[scale] = rows
            undecided &= ~rows
        if not undecided.any():
            break
    return found


def _ranks(values: Sequence[Any], scale: Term) -> Sequence[float]:
    """A number for each value, such that the numbers are ordered as the values are on the scale."""
    positions = [_position(value, scale) for value in values]
    if scale in (XSD.float, XSD.double):
        return positions
    ranks = [0] * len(positions)
    rank, previous = 0, None
    for index in sorted(range(len(positions)), key=positions.__getitem__):
        if positions[index] != previous:
            rank, previous = rank + 1, positions[index]
        ranks[index] = rank
    return ranks


def _scales(value: Value | None) -> tuple[Term, ...]:
    if value is None:
        return ()
    space, data = value
    if space == RDF.langString:
        return ("@" + data[1],)
    if space == XSD.duration:
        in_months = () if data.seconds else (XSD.yearMonthDuration,)
        return in_months if data.months else (*in_months, XSD.dayTimeDuration)
    return _SCALES.get(space, ())


def _shared_scale(left: tuple[Term, ...], right: tuple[Term, ...]) -> Term | None:
    for scale in left:
        if scale in right:
            return scale
    return None


def _position(value: Value, scale: Term) -> Any:
    place = _POSITIONS.get(scale)
    return place(value.data) if place else value.data


def equality_hash(term: Term, *, among_floats: bool = True) -> Hashable:
    """A hash key that is the same for any two literals that are equal after XPath's promotions.

    Unequal literals may share a key too, so it only finds the candidates for `swrlb:equal`. Far
    fewer numbers do if no literal is an `xsd:float`, to which the others would be rounded.
    """
    value = value_of(term)
    if value is None:
        return term
    if value[0] in NUMBER_SPACES:
        if not among_floats:
            return struct.pack("d", to_double(value[1]) + 0.0)
        try:
            return struct.pack("f", float(value[1]) + 0.0)
        except OverflowError:
            return struct.pack("f", math.inf if value[1] > 0 else -math.inf)
    if value[0] in LAYOUTS:
        instant: Hashable = value[1].instant()
        return instant
    if value[0] == XSD.duration:
        return value
    return value[1] if isinstance(value[1], str) else type(value[1]).__name__
