"""The cells of numbers and of instants. Sorted bounds cut a space into points and intervals."""

import math
import struct
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import count, pairwise

from worl_rdf.terms import OWL, XSD, Term
from worl_rdf.values.datatypes import INTEGER_BOUNDS, Value, term_of, value_of
from worl_rdf.values.facets import BOUNDS
from worl_rdf.values.numbers import exact, to_double, to_single
from worl_rdf.values.partition.cells import MANY, Cell, cell_like, facets_among, passed_by
from worl_rdf.values.ranges import DataRange, Datatype
from worl_rdf.values.temporal import Duration, Moment

_NUMBERS = (OWL.real, XSD.float, XSD.double)
_FORMATS = {XSD.float: (">f", ">I", to_single), XSD.double: (">d", ">Q", to_double)}
_WIDEST_ZONE, _DAY = 14 * 60, 24 * 60
"""In minutes."""


def _bounds(tests: Sequence[DataRange], spaces: Sequence[Term]) -> list[Value]:
    values = (value_of(literal) for _, literal in facets_among(tests, BOUNDS))
    return [it for it in values if it and it.space in spaces]


def real_cells(tests: Sequence[DataRange]) -> Iterator[Cell]:
    numbers = (it.data for it in _bounds(tests, _NUMBERS))
    cuts = {Fraction(it) for it in numbers if not isinstance(it, float) or math.isfinite(it)}
    for test in tests:
        if isinstance(test, Datatype):
            cuts.update(Fraction(it) for it in INTEGER_BOUNDS.get(test.name, ()) if it is not None)
    points = sorted(cuts | {Fraction(0)})
    yield from (cell_like(_real(point), tests) for point in points)
    for start, step in ((math.floor(points[0]) - 1, -1), (math.ceil(points[-1]) + 1, 1)):
        yield cell_like(_real(start), tests, MANY, partial(_integers_from, start, step))
    for low, high in pairwise([points[0] - 2, *points, points[-1] + 2]):
        whole = range(math.floor(low) + 1, math.ceil(high))
        if whole:
            size = whole.stop - whole.start
            yield cell_like(_real(whole.start), tests, size, partial(map, _real, whole))
        yield from _fractional_cells(low, high, tests)


def _fractional_cells(low: Fraction, high: Fraction, tests: Sequence[DataRange]) -> Iterator[Cell]:
    """Between two numbers there are always decimals, other rationals and irrationals."""
    step = Fraction(1, 2)
    while 4 * step > high - low:
        step /= 10
    decimal = (low // step + 1) * step
    if decimal.denominator == 1:
        decimal += step
    rational = _real(decimal + step / 3)
    yield cell_like(_real(decimal), tests, MANY)
    yield cell_like(rational, tests, MANY)
    yield Cell(passed_by(rational, tests) - {Datatype(OWL.rational)}, MANY, list)


def _real(number: Fraction | int) -> Term:
    return term_of(Value(OWL.real, exact(number)))


def _integers_from(start: int, step: int) -> Iterator[Term]:
    return map(_real, count(start, step))


def floating_cells(space: Term, tests: Sequence[DataRange]) -> Iterator[Cell]:
    """The floats are numbered in their order, in which -0 is -1 and +0 is 0."""
    as_float, as_bits, rounded = _FORMATS[space]

    def position(number: float) -> int:
        bits: int = struct.unpack(as_bits, struct.pack(as_float, abs(number)))[0]
        return bits if math.copysign(1, number) > 0 else -bits - 1

    def term(at: int) -> Term:
        number = struct.unpack(as_float, struct.pack(as_bits, at if at >= 0 else -at - 1))[0]
        return term_of(Value(space, number if at >= 0 else -number))

    least, greatest = position(-math.inf), position(math.inf)
    numbers = (rounded(it.data) for it in _bounds(tests, _NUMBERS))
    # A bound of another type may lie between two floats, so its neighbours are points as well.
    near = {position(it) + step for it in numbers if not math.isnan(it) for step in (-1, 0, 1)}
    points = sorted({least, -1, 0, greatest, *(it for it in near if least < it < greatest)})
    yield cell_like(term_of(Value(space, math.nan)), tests)
    yield from (cell_like(term(point), tests) for point in points)
    for low, high in pairwise(points):
        if high > low + 1:
            members = partial(map, term, range(low + 1, high))
            yield cell_like(term(low + 1), tests, high - low - 1, members)


def date_time_cells(tests: Sequence[DataRange]) -> Iterator[Cell]:
    """A value with no time zone is ordered against one that has one only if 14 hours apart."""
    instants = {Fraction(it.data.instant()) for it in _bounds(tests, [XSD.dateTime])}
    shifts = (-60 * _WIDEST_ZONE, 0, 60 * _WIDEST_ZONE)
    points = sorted({it + shift for it in instants for shift in shifts})
    ends = [points[0] - 2, *points, points[-1] + 2] if points else [Fraction(0), Fraction(2)]
    zones = range(-_WIDEST_ZONE, _WIDEST_ZONE + 1)
    for point in points:
        yield cell_like(_date_time(point, None), tests)
        in_all_zones = partial(map, partial(_date_time, point), zones)
        yield cell_like(_date_time(point, 0), tests, len(zones), in_all_zones)
    for low, high in pairwise(ends):
        yield from (cell_like(_date_time((low + high) / 2, it), tests, MANY) for it in (None, 0))


def date_cells(tests: Sequence[DataRange]) -> Iterator[Cell]:
    """A date is ordered by its first minute, which is earlier in each zone to the east."""
    minutes = {int(it.data.instant()) // 60 for it in _bounds(tests, [XSD.date])}
    points = sorted(
        {it + shift for it in minutes or [0] for shift in (-_WIDEST_ZONE, 0, _WIDEST_ZONE)}
    )
    spans = [(it, it) for it in points] + [(a + 1, b - 1) for a, b in pairwise(points)]
    spans += [(points[0] - 2 * _DAY, points[0] - 1), (points[-1] + 1, points[-1] + 2 * _DAY)]
    for first, last in spans:
        for zones in ([None], range(-_WIDEST_ZONE, _WIDEST_ZONE + 1)):
            days = [
                (it, range(-(-(first + (it or 0)) // _DAY), (last + (it or 0)) // _DAY + 1))
                for it in zones
            ]
            size = sum(max(it.stop - it.start, 0) for _, it in days)
            if size:
                is_unbounded = last < points[0] or first > points[-1]
                members = partial(_dates, days)
                yield cell_like(next(members()), tests, MANY if is_unbounded else size, members)


def _dates(days_by_zone: Sequence[tuple[int | None, range]]) -> Iterator[Term]:
    for zone, days in days_by_zone:
        for day in days:
            yield term_of(
                Value(XSD.date, Moment(1, offset=zone).plus(Duration(0, 60 * _DAY * day)))
            )


def _date_time(instant: Fraction, offset: int | None) -> Term:
    seconds = instant + 60 * (offset or 0)
    since_year_one = Duration(0, int(seconds) if seconds.denominator == 1 else seconds)
    return term_of(Value(XSD.dateTime, Moment(1, offset=offset).plus(since_year_one)))
