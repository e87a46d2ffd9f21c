"""Parses many literals into vectors.

Literals are grouped by datatype and by *shape*, which is the lexical form with 0 for each digit.
There are few shapes. A pattern is matched once for each, and says in which columns the fields are.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms import (
    XSD,
    Mask,
    Rows,
    Term,
    distinct_spans,
    group_rows,
    span_rows,
)
from worl_rdf.values.columns.arithmetic import as_singles, normalised, within_bounds
from worl_rdf.values.columns.dates import first_days
from worl_rdf.values.columns.vectors import (
    DAY,
    HOUR,
    MAX_DIGITS,
    MINUTE,
    NO_ZONE,
    POWERS_OF_TEN,
    SECOND,
    Kind,
    Vector,
    vector_of,
)
from worl_rdf.values.datatypes import INTEGER_BOUNDS

_LONGEST = 32
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_SIGN = r"(?P<sign>[+-]?)"
_FRACTION = r"(?:\.(?P<fraction>0{1,6}))?"
_DATE = r"(?P<year>0000)-(?P<month>00)-(?P<day>00)"
_TIME = rf"T(?P<hour>00):(?P<minute>00):(?P<second>00){_FRACTION}"
_ZONE = rf"(?P<zone>Z|(?=[+-]){_SIGN}(?P<zone_hour>00):(?P<zone_minute>00))"
_MONTHS = r"(?P<sign>-?)P(?=0)(?:(?P<year>0{1,6})Y)?(?:(?P<month>0{1,6})M)?"
_SECONDS = (
    r"(?P<sign>-?)P(?=.)(?:(?P<day>0{1,6})D)?(?:T(?=0)(?:(?P<hour>0{1,7})H)?"
    rf"(?:(?P<minute>0{{1,9}})M)?(?:(?P<second>0{{1,10}}){_FRACTION}S)?)?"
)


class Parsed(NamedTuple):
    vector: Vector
    """Its valid rows are well typed."""
    is_canonical: Mask
    """False may also mean that it is not known."""


class _Fields:
    """The lexical forms of one datatype and shape, as a row of characters each."""

    def __init__(self, datatype: Term, shape: re.Match[str], characters: NDArray[np.uint8]) -> None:
        self.datatype = datatype
        self.shape = shape.groupdict("")
        self.characters = characters
        self.sign = -1 if self.shape.get("sign") == "-" else 1
        self._match = shape

    def number(self, name: str) -> NDArray[np.int64]:
        """The value of a field, which is 0 if the shape lacks it."""
        start, end = self._match.span(name) if self.shape.get(name) else (0, 0)
        powers = POWERS_OF_TEN[: end - start][::-1]
        numbers: NDArray[np.int64] = (self.characters[:, start:end] - ord("0")) @ powers
        return numbers

    def microseconds(self) -> NDArray[np.int64]:
        whole = self.number("hour") * HOUR + self.number("minute") * MINUTE
        unit = SECOND // 10 ** len(self.shape.get("fraction", ""))
        total: Rows = whole + self.number("second") * SECOND + self.number("fraction") * unit
        return total

    def has_trimmed_fraction(self) -> Mask:
        trimmed: Mask = (self.number("fraction") % 10 != 0) | (not self.shape.get("fraction"))
        return trimmed


def parse_literals(terms: Sequence[Term]) -> Iterator[tuple[Rows, Parsed]]:
    """Some of the literals, which must all have a datatype, with their positions in `terms`."""
    text = "\n".join([*terms, ""]).encode(errors="replace")
    characters = np.frombuffer(text, np.uint8)
    ends = np.flatnonzero(characters == ord("\n"))
    starts = np.append(0, ends[:-1] + 1) + len('"')
    quotes = np.flatnonzero(characters == ord('"'))
    stops = quotes[quotes.searchsorted(ends) - 1]
    datatypes, datatype_of = distinct_spans(text, stops + len('"^^'), ends)
    for number, own in group_rows(datatype_of):
        datatype = datatypes[number].decode()
        own = own[(stops[own] > starts[own]) & (stops[own] - starts[own] <= _LONGEST)]
        if datatype in _READERS and len(own):
            lengths = stops[own] - starts[own]
            forms = span_rows(text, starts[own], lengths, -(-int(lengths.max()) // 8) * 8)
            for rows, parsed in _parse_forms(datatype, forms.view(np.uint8), lengths):
                yield own[rows], parsed


def _parse_forms(
    datatype: Term, forms: NDArray[np.uint8], lengths: Rows
) -> Iterator[tuple[Rows, Parsed]]:
    starts = np.arange(len(forms)) * forms.shape[1]
    text = forms.tobytes().translate(_DIGITS_AS_ZEROS)
    shapes, shape_of = distinct_spans(text, starts, starts + lengths)
    for number, rows in group_rows(shape_of):
        for pattern, read in _READERS[datatype]:
            if shape := re.fullmatch(pattern, shapes[number].decode("latin-1")):
                yield rows, read(_Fields(datatype, shape, forms.take(rows, axis=0)))


def _exact(fields: _Fields) -> Parsed:
    sign, whole, fraction = (fields.shape.get(it, "") for it in ("sign", "whole", "fraction"))
    digits = fields.sign * (
        fields.number("whole") * 10 ** len(fraction) + fields.number("fraction")
    )
    number = vector_of(Kind.EXACT, digits).valid_if(within_bounds(fields.datatype, digits))
    is_usual = fields.datatype == (XSD.decimal if fraction else XSD.integer) and sign != "+"
    is_canonical = fields.has_trimmed_fraction() & (is_usual and bool(whole))
    if len(whole) > 1 or (sign and not fraction):
        is_canonical &= fields.characters[:, len(sign)] != ord("0")
    return Parsed(normalised(number._replace(extra=number.extra + len(fraction))), is_canonical)


def _floating(fields: _Fields) -> Parsed:
    forms = fields.characters.view(f"S{fields.characters.shape[1]}").ravel().tolist()
    doubles = vector_of(Kind.DOUBLE, np.fromiter(map(float, forms), float, len(forms)))
    doubles = doubles.valid_if(np.isfinite(doubles.data))
    number = as_singles(doubles) if fields.datatype == XSD.float else doubles
    return Parsed(number, np.zeros(len(forms), np.bool_))


def _moment(kind: Kind, fields: _Fields) -> Parsed:
    month, day, zone = fields.number("month"), fields.number("day"), fields.shape["zone"]
    months = (fields.number("year") - 1970) * 12 + month - 1
    days = first_days(months) + day - 1
    offsets = fields.number("zone_hour") * 60 + fields.number("zone_minute")
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (days < first_days(months + 1))
    valid &= (fields.number("hour") < 24) & (offsets <= 14 * 60)
    for name in ("minute", "second", "zone_minute"):
        valid &= fields.number(name) < 60
    zones = (fields.sign * offsets + (0 if zone else NO_ZONE)).astype(np.int16)
    is_canonical = fields.has_trimmed_fraction() & ((offsets > 0) | (zone in ("", "Z")))
    return Parsed(
        Vector(kind, days * DAY + fields.microseconds(), zones, valid),
        is_canonical & (fields.datatype != XSD.dateTimeStamp),
    )


def _duration(kind: Kind, fields: _Fields) -> Parsed:
    size = 12 * fields.number("year") + fields.number("month")
    size += fields.number("day") * DAY + fields.microseconds()
    return Parsed(vector_of(kind, fields.sign * size), np.zeros(len(size), np.bool_))


_INTEGER = rf"{_SIGN}(?P<whole>0{{1,{MAX_DIGITS}}})"
_DECIMAL = rf"{_SIGN}(?=\.?0)(?=.{{1,{MAX_DIGITS}}}\Z)(?P<whole>0*)(?:\.(?P<fraction>0*))?"
_FLOATING = rf"{_SIGN}(?=\.?0)0*(?:\.0*)?(?:[Ee][+-]?0+)?"
_OF_MONTHS = (_MONTHS, partial(_duration, Kind.MONTHS))
_OF_SECONDS = (_SECONDS, partial(_duration, Kind.SECONDS))
_READERS: dict[Term, list[tuple[str, Callable[[_Fields], Parsed]]]] = {
    **{name: [(_INTEGER, _exact)] for name in INTEGER_BOUNDS},
    XSD.decimal: [(_DECIMAL, _exact)],
    XSD.double: [(_FLOATING, _floating)],
    XSD.float: [(_FLOATING, _floating)],
    XSD.date: [(f"{_DATE}{_ZONE}?", partial(_moment, Kind.DATE))],
    XSD.dateTime: [(f"{_DATE}{_TIME}{_ZONE}?", partial(_moment, Kind.DATE_TIME))],
    XSD.dateTimeStamp: [(f"{_DATE}{_TIME}{_ZONE}", partial(_moment, Kind.DATE_TIME))],
    XSD.duration: [_OF_MONTHS, _OF_SECONDS],
    XSD.yearMonthDuration: [_OF_MONTHS],
    XSD.dayTimeDuration: [_OF_SECONDS],
}
"""For each datatype, the patterns of the shapes that are read, each with its reader."""
