"""Approximates a data range by an interval of exact numbers, to prove inclusion or disjointness."""

import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from worl_rdf.terms import OWL, XSD, Term
from worl_rdf.values.datatypes import INTEGER_BOUNDS, spaces_of, value_of
from worl_rdf.values.facets import BOUNDS
from worl_rdf.values.numbers import MAX_INT_DIGITS
from worl_rdf.values.ranges import DataAnd, DataOneOf, DataRange, Datatype, Restricted

Endpoint: TypeAlias = tuple[Fraction | float, int]
"""A number and a side: 0 for the number itself, 1 for just above it, and -1 for just below it."""


class Interval(NamedTuple):
    """An interval of exact numbers. If `is_integral`, it holds only the integers among them."""

    low: Endpoint = (-math.inf, 0)
    high: Endpoint = (math.inf, 0)
    is_integral: bool = False

    def meet(self, other: "Interval") -> "Interval":
        """The intersection of the two intervals."""
        low, high = max(self.low, other.low), min(self.high, other.high)
        if not (self.is_integral or other.is_integral):
            return Interval(low, high)
        return Interval(_next_integer(low, 1), _next_integer(high, -1), is_integral=True)

    def is_empty(self) -> bool:
        return self.low > self.high

    def is_inside(self, other: "Interval") -> bool:
        return self.meet(other) == self


def _next_integer(end: Endpoint, direction: int) -> Endpoint:
    """The endpoint, moved up (`direction` 1) or down (-1) to the nearest integer that it admits."""
    number, side = end
    if isinstance(number, float):
        return end
    steps = number * direction
    return Fraction(direction * (math.floor(steps) + 1 if side else math.ceil(steps))), 0


@lru_cache(maxsize=4096)
def enclosing_interval(data_range: DataRange) -> Interval:
    """An interval that holds every exact number of the data range, and perhaps more."""
    match data_range:
        case Datatype(name) if name in INTEGER_BOUNDS:
            low, high = INTEGER_BOUNDS[name]
            return Interval(
                (-math.inf if low is None else Fraction(low), 0),
                (math.inf if high is None else Fraction(high), 0),
                is_integral=True,
            )
        case Restricted(base, facets):
            parts = [enclosing_interval(base), *(facet_interval(*pair) for pair in facets)]
        case DataAnd(operands):
            parts = [enclosing_interval(operand) for operand in operands]
        case _:
            parts = []
    found = Interval()
    for part in filter(None, parts):
        found = found.meet(part)
    return found


def facet_interval(facet: Term, literal: Term) -> Interval | None:
    """The exact numbers that satisfy the facet. None unless it is a bound with an exact value."""
    value = value_of(literal)
    if facet not in BOUNDS or not value or value.space != OWL.real or len(literal) > MAX_INT_DIGITS:
        return None
    operator, number = BOUNDS[facet], Fraction(value.data)
    side = {">": 1, "<": -1}.get(operator, 0)
    return Interval(low=(number, side)) if ">" in operator else Interval(high=(number, side))


def exact_interval(data_range: DataRange) -> Interval | None:
    """The interval of a single exact number, or of a datatype of them that has only bounds."""
    match data_range:
        case DataOneOf((literal,)):
            at_least = facet_interval(XSD.minInclusive, literal)
            return at_least and Interval(at_least.low, at_least.low)
        case Restricted(Datatype(name), facets) if spaces_of(name) == {OWL.real}:
            if all(facet_interval(*pair) for pair in facets):
                return enclosing_interval(data_range)
    return None
