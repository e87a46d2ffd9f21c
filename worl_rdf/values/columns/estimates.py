"""Places terms on one line, approximately, so that a join can search for those in a range.

Each term gets a centre and a radius. If a comparison or an equality of two terms holds, or of sums
and differences of terms, then it also holds for some points within those radii. The converse is
false, so what a search finds must still be tested.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms import RDF, STRING, XSD, Ids, Rows, Term, factorise, unescape
from worl_rdf.values.columns.dates import instants
from worl_rdf.values.columns.table import TypedColumns
from worl_rdf.values.columns.vectors import FLOATING, MOMENTS, SECOND, Kind, Vector
from worl_rdf.values.datatypes import NUMBER_SPACES, term_of, value_of
from worl_rdf.values.numbers import to_double
from worl_rdf.values.temporal import DAY, LAYOUTS, Moment

_EPOCH = Moment(1970).instant()
_MEAN_MONTH = 2_629_746
_DOUBLE_ERROR, _SINGLE_ERROR = 2.0**-50, 2.0**-22
_SMALLEST, _LARGEST = 1e-37, 1e24
"""Beyond these, a single loses its precision, or may overflow in a sum of multiples."""
_NODE, _NUMBER, _TEXT, _MONTHS = "node", "number", "text", "months"
_FAMILIES = {
    Kind.EXACT: _NUMBER,
    Kind.DOUBLE: _NUMBER,
    Kind.FLOAT: XSD.float,
    Kind.DATE_TIME: XSD.dateTime,
    Kind.DATE: XSD.date,
    Kind.SECONDS: XSD.duration,
    Kind.MONTHS: _MONTHS,
}
_LOST_IN_A_SUM = {XSD.date: DAY, XSD.time: math.inf, _MONTHS: 20 * DAY, XSD.duration: 1e-9}
"""A sum drops the hours of a date and takes a time round the clock. Durations are rounded."""


class Estimates(NamedTuple):
    centres: NDArray[np.float64]
    radii: NDArray[np.float64]
    """They allow for one rounding. A sum of n terms needs n times as much."""
    families: Rows
    """A number for each term. Two terms that have no order differ in it, or are not values."""


def estimate(table: TypedColumns, ids: Ids, *, for_sums: bool) -> Estimates:
    """Texts are placed by their rank among these terms, so only one call's results compare."""
    centres, families = ids.astype(float), np.zeros(len(ids), np.intp)
    numbers = {_NODE: 0}
    for rows, (vector,) in table.vectors([ids]):
        centres[rows] = _centres(vector)
        families[rows] = numbers.setdefault(_FAMILIES[vector.kind], len(numbers))
    others = np.flatnonzero((families == 0) & (table.dictionary.kinds()[ids] >= STRING))
    if len(others):
        (distinct,), places = factorise([ids[others]])
        placed = list(map(_placed, table.dictionary.terms(distinct)))
        texts = sorted({place for _, place in placed if isinstance(place, str)})
        ranks: dict[float | str, float] = {text: rank for rank, text in enumerate(texts)}
        centres[others] = np.array([ranks.get(place, place) for _, place in placed])[places]
        own = [numbers.setdefault(family, len(numbers)) for family, _ in placed]
        families[others] = np.array(own)[places]
    errors = np.full(len(numbers), _DOUBLE_ERROR)
    if XSD.float in numbers:
        errors[[numbers[it] for it in (XSD.float, _NUMBER) if it in numbers]] = _SINGLE_ERROR
    is_huge, centres = np.abs(centres) > _LARGEST, centres.clip(-_LARGEST, _LARGEST)
    radii = np.abs(centres) * errors[families] + _SMALLEST
    if for_sums:
        radii += np.array([_LOST_IN_A_SUM.get(family, 0) for family in numbers])[families]
        radii[is_huge] = math.inf
    return Estimates(centres, radii, families)


def estimate_bound(term: Term) -> tuple[float, float]:
    """The least centre of a value that is at least this one, and the greatest of one at most it."""
    family, centre = _placed(term)
    if isinstance(centre, str) or family in (_MONTHS, XSD.duration) or abs(centre) > _LARGEST / 2:
        return -math.inf, math.inf
    error = _SINGLE_ERROR if family in (_NUMBER, XSD.float) else _DOUBLE_ERROR
    radius = 2 * (abs(centre) * error + _SMALLEST)
    return centre - radius, centre + radius


def _centres(vector: Vector) -> Any:
    data = instants(vector) if vector.kind in MOMENTS else vector.data
    if vector.kind in FLOATING:
        return data
    if vector.kind == Kind.EXACT:
        return data / 10.0 ** vector.extra.astype(float)
    return data * float(_MEAN_MONTH) if vector.kind == Kind.MONTHS else data / SECOND


def _placed(term: Term) -> tuple[str, float | str]:
    """The literal's family, and its centre or else the text by which it is ranked."""
    if term[-1] == '"':
        return _TEXT, unescape(term[1:-1])
    value = value_of(term)
    if value is None:
        return _NODE, term
    space, data = value
    if space in NUMBER_SPACES:
        centre = term_of(value) if data != data else to_double(data)  # NaN is only itself.
        return XSD.float if space == XSD.float else _NUMBER, centre
    if space in LAYOUTS:
        return space, to_double(data.instant() - _EPOCH)
    if space == XSD.duration:
        return _MONTHS if data.months else space, to_double(
            data.months * _MEAN_MONTH + data.seconds
        )
    if space in (XSD.string, XSD.anyURI):
        return _TEXT, data
    return (data[1], data[0]) if space == RDF.langString else (space, term_of(value))
