"""Writes the values of a vector as canonical literals, as `term_of` would."""

from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms import XSD, Term
from worl_rdf.values.columns.vectors import DAY, MINUTE, NO_ZONE, SECOND, Kind
from worl_rdf.values.datatypes import Value, term_of
from worl_rdf.values.numbers import format_exact, format_single
from worl_rdf.values.temporal import Duration, format_zone


def format_literals(kind: Kind, data: NDArray[Any], extra: int) -> list[Term]:
    """For valid, normalised values that share their `extra`."""
    zone = "" if extra == NO_ZONE else format_zone(extra)
    match kind:
        case Kind.EXACT:
            return _exact_numbers(data, extra)
        case Kind.LONG_DECIMAL:
            ends = f'"^^{XSD.integer}', f'"^^{XSD.decimal}'
            return [f'"{text}{ends["." in text]}' for text in map(format_exact, data.tolist())]
        case Kind.DOUBLE:
            return _typed(data.tolist(), XSD.double)
        case Kind.FLOAT:
            return _typed(list(map(format_single, data.tolist())), XSD.float)
        case Kind.DATE:
            return _typed(_days(data // DAY), XSD.date, zone)
        case Kind.DATE_TIME:
            return _typed(_date_times(data), XSD.dateTime, zone)
        case Kind.SECONDS:
            return _typed(_durations(data), XSD.dayTimeDuration)
        case Kind.MONTHS:
            return [term_of(Value(XSD.duration, Duration(it, 0))) for it in data.tolist()]
        case Kind.BOOLEAN:
            return _typed(["true" if it else "false" for it in data.tolist()], XSD.boolean)
    return [f'"{zone}"'] * len(data)


def _typed(forms: list[Any], datatype: Term, suffix: str = "") -> list[Term]:
    end = f'{suffix}"^^{datatype}'
    return [f'"{form}{end}' for form in forms]


def _exact_numbers(numbers: NDArray[np.int64], places: int) -> list[Term]:
    """Each is written in a row of characters, in which zero bytes stand for nothing."""
    rest = np.abs(numbers)
    size = max(len(str(rest.max())), places + 1)
    end = f'"^^{XSD.decimal if places else XSD.integer}\n'
    template = '"\0' + "0" * (size - places) + "." * bool(places) + "0" * places + end
    rows = np.tile(np.frombuffer(template.encode(), np.uint8), (len(numbers), 1))
    rows[numbers < 0, 1] = ord("-")
    for power in range(size):
        is_shown = (rest > 0) | (power <= places)
        rest, digits = np.divmod(rest, 10)
        rows[:, size + 1 - power + (power < places)] = (digits + ord("0")) * is_shown
    return rows.tobytes().replace(b"\0", b"").decode().split("\n")[:-1]


def _days(days: NDArray[np.int64]) -> list[str]:
    distinct, numbers = np.unique(days, return_inverse=True)
    forms = np.datetime_as_string(distinct.view("M8[D]")).astype(object)
    return list(forms[numbers])


def _date_times(times: NDArray[np.int64]) -> list[str]:
    minutes, rest = np.divmod(times % DAY, MINUTE)
    clock = cache(lambda minute: f"T{minute // 60:02}:{minute % 60:02}:")
    seconds = cache(lambda it: "0" * (it < 10 * SECOND) + _seconds(it))
    parts = zip(_days(times // DAY), minutes.tolist(), map(seconds, rest.tolist()), strict=True)
    return [f"{day}{clock(minute)}{second}" for day, minute, second in parts]


def _durations(lengths: NDArray[np.int64]) -> list[str]:
    days, rest = np.divmod(np.abs(lengths), DAY)
    start = cache(lambda is_negative, day: "-" * is_negative + (f"P{day}D" if day else "P"))
    starts = map(start, (lengths < 0).tolist(), days.tolist())
    forms = map(str.__add__, starts, map(_clock_of_duration, rest.tolist()))
    return [form if form != "P" else "PT0S" for form in forms]


@lru_cache(maxsize=DAY // SECOND)
def _clock_of_duration(length: int) -> str:
    minutes, rest = divmod(length, MINUTE)
    parts = zip((str(minutes // 60), str(minutes % 60), _seconds(rest)), "HMS", strict=True)
    return "T" * bool(length) + "".join(size + unit for size, unit in parts if size != "0")


def _seconds(microseconds: int) -> str:
    return f"{microseconds // SECOND}.{microseconds % SECOND:06}".rstrip("0").removesuffix(".")
