"""Arithmetic on vectors of dates and durations, with the results that `temporal` gives."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from worl_rdf.values.columns.vectors import (
    DAY,
    DURATIONS,
    HOUR,
    MINUTE,
    MOMENTS,
    NO_ZONE,
    Kind,
    Unsupported,
    Vector,
    require,
    vector_of,
)

_FIRST, _END = (np.datetime64(it, "us").astype(np.int64) for it in ("0000-01-01", "10000-01-01"))
_PLACES_OF_SECONDS = 6
FIELDS = ("year", "month", "day", "hours", "minutes", "seconds")


def first_days(months: NDArray[np.int64]) -> NDArray[np.int64]:
    """The number of the first day of each month. Both count from the start of 1970."""
    return months.view("M8[M]").astype("M8[D]").view(np.int64)


def instants(moment: Vector) -> NDArray[np.int64]:
    """The positions on the time line. A missing time zone is taken as UTC."""
    offsets = np.where(moment.extra == NO_ZONE, 0, moment.extra).astype(np.int64)
    positions: NDArray[np.int64] = moment.data - offsets * MINUTE
    return positions


def shift(moment: Vector, duration: Vector) -> Vector:
    require(moment, *MOMENTS)
    times: Any = moment.data
    if require(duration, *DURATIONS).kind == Kind.SECONDS:
        times = times + duration.data
    else:
        months, days = _months_and_days(moment)
        is_near = np.abs(duration.data) < 12 * 10_000
        months, duration = months + duration.data * is_near, duration.valid_if(is_near)
        times = (
            np.minimum(first_days(months) + days, first_days(months + 1) - 1) * DAY + times % DAY
        )
    is_in_range = (times >= _FIRST) & (times < _END)
    shifted = moment._replace(data=times).valid_if(duration.valid & is_in_range)
    return as_date(shifted) if moment.kind == Kind.DATE else shifted


def as_date(moment: Vector) -> Vector:
    return require(moment, *MOMENTS)._replace(kind=Kind.DATE, data=moment.data // DAY * DAY)


def backwards(duration: Vector) -> Vector:
    return require(duration, *DURATIONS)._replace(data=-duration.data)


def between(end: Vector, start: Vector) -> Vector:
    if require(end, *MOMENTS).kind != start.kind:
        raise Unsupported
    return vector_of(Kind.SECONDS, instants(end) - instants(start), end, start)


def field(name: str, moment: Vector) -> Vector:
    """One of the `FIELDS`."""
    if name in FIELDS[:3]:
        months, days = _months_and_days(require(moment, *MOMENTS))
        values = {"year": months // 12 + 1970, "month": months % 12 + 1, "day": days + 1}
        return vector_of(Kind.EXACT, values[name], moment)
    clock = require(moment, Kind.DATE_TIME).data % DAY
    if name == "seconds":
        seconds = vector_of(Kind.EXACT, clock % MINUTE, moment)
        return seconds._replace(extra=seconds.extra + _PLACES_OF_SECONDS)
    return vector_of(Kind.EXACT, clock // HOUR if name == "hours" else clock // MINUTE % 60, moment)


def split(kind: Kind, moment: Vector) -> list[Vector]:
    """The fields that this kind of moment has, and then the time zone."""
    names = FIELDS[:3] if require(moment, kind).kind == Kind.DATE else FIELDS
    zone = Vector(Kind.ZONE, np.zeros_like(moment.data), moment.extra, moment.valid)
    return [*(field(name, moment) for name in names), zone]


def _months_and_days(moment: Vector) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The whole months since the start of 1970, and the whole days after those."""
    days = moment.data // DAY
    months = days.view("M8[D]").astype("M8[M]").view(np.int64)
    return months, days - first_days(months)
