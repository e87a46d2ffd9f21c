"""Functions on single literals: the canonical form, well-typedness, and conversions."""

import math
import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from itertools import filterfalse
from numbers import Rational, Real

import numpy as np

from worl_rdf.terms import (
    OWL,
    RDF,
    XSD,
    Term,
    integer,
    iri_text,
    is_iri,
    is_literal,
    literal,
    literal_parts,
)
from worl_rdf.values.datatypes import (
    BUILTIN_DATATYPES,
    Value,
    is_readable,
    lexical_form,
    term_of,
    value_of,
)
from worl_rdf.values.numbers import MAX_INT_DIGITS, exact, format_exact, is_integral
from worl_rdf.values.temporal import Duration, Moment

_BUILTIN = frozenset(BUILTIN_DATATYPES)
_TYPED = r'"\^\^' + re.escape("<" + XSD.iri)
_DAY = r"[0-9]{4}-[0-9][0-9]-[0-9][0-9]"
_ZONE = r"(?:Z|[+-](?!00:00)[0-9:]{5})?"
# These patterns spare the common literals a full parse. A literal that matches the first is
# canonical or ill-typed, and stays as it is either way.
_needs_no_change = re.compile(
    rf'"(?:(?:0|-?[1-9][0-9]*+){_TYPED}integer'
    rf"|-?(?:0|[1-9][0-9]*+)\.[0-9]++(?<!0){_TYPED}decimal"
    rf"|{_DAY}T(?!24)[0-9:]{{8}}(?:\.[0-9]++(?<!0))?{_ZONE}{_TYPED}dateTime"
    rf"|{_DAY}{_ZONE}{_TYPED}date"
    rf"|(?:true|false){_TYPED}boolean"
    rf'|[^"]*+{_TYPED}anyURI)>'
).fullmatch
_small_integer = re.compile(
    rf'"(0|[1-9][0-9]{{0,8}}){_TYPED}(?:integer|int|long|nonNegativeInteger|decimal)>'
).fullmatch
_padded_decimal = re.compile(
    rf'"(-?(?:0|[1-9][0-9]{{0,20}})\.[0-9]{{0,20}}[1-9])0++{_TYPED}decimal>'
).fullmatch
_plain_number = re.compile(rf'"-?[0-9]++(?:{_TYPED}integer|\.[0-9]++{_TYPED}decimal)>').fullmatch


def canonical(term: Term) -> Term:
    """The canonical literal that has the same value as the term.

    Two literals get the same term exactly when they have the same OWL 2 data value. A term without
    a known value stays as it is.
    """
    if term[-1] != ">" or term[0] != '"' or _needs_no_change(term):
        return term
    if match := _small_integer(term):
        return f'"{match[1]}"^^{XSD.integer}'
    if match := _padded_decimal(term):
        return f'"{match[1]}"^^{XSD.decimal}'
    value = value_of(term)
    return term if value is None else term_of(value)


def respellings(terms: Iterable[Term]) -> dict[Term, Term]:
    """The canonical form of each of the terms that is not canonical itself."""
    doubtful = filterfalse(_needs_no_change, terms)
    return {term: spelling for term in doubtful if (spelling := canonical(term)) != term}


def has_known_value(term: Term) -> bool:
    """Whether the term is a literal whose value we know.

    Two such literals are provably different if their canonical forms differ.
    """
    if not is_literal(term):
        return False
    return term[-1] != ">" or bool(_plain_number(term) or value_of(term))


def is_ill_typed(term: Term) -> bool:
    """Whether the term is a literal that is provably outside its datatype's lexical space."""
    if not is_literal(term) or has_known_value(term):
        return False
    lexical, datatype, _ = literal_parts(term)
    return is_readable(lexical, datatype)


def is_builtin_datatype(name: Term) -> bool:
    return name in _BUILTIN


def to_python(term: Term) -> object:
    """The term as external predicates receive it. What Python has no type for becomes a string."""
    if not is_literal(term):
        return iri_text(term) if is_iri(term) else term
    value = value_of(term)
    if value is None:
        return literal_parts(term).lexical
    try:
        return _native(value)
    except (OverflowError, ValueError):  # outside the range of `datetime` or `timedelta`
        return lexical_form(value)


def from_python(native: object) -> Term | None:
    """The literal for a Python value, or None if its type has no datatype."""
    match native:
        case bool() | np.bool_():
            return literal(str(native).lower(), XSD.boolean)
        case str():
            return literal(str.__str__(native))
        case int() if native.bit_length() < 64:
            return integer(int(native))
        case np.datetime64() if not np.isnat(native):
            is_day = np.datetime_data(native.dtype)[0] in ("Y", "M", "W", "D")
            text = str(
                native.astype(np.promote_types(native.dtype, "M8[D]" if is_day else "M8[s]"))
            )
            return canonical(literal(text, XSD.date if is_day else XSD.dateTime))
        case np.timedelta64():  # NumPy counts it among the integers.
            is_fixed = np.datetime_data(native.dtype)[0] not in ("Y", "M")
            return from_python(native.astype("m8[us]").item()) if is_fixed else None
        case Decimal() if native.is_finite():
            return term_of(Value(OWL.real, native))
        case Rational():
            ratio = Fraction(int(native.numerator), int(native.denominator))
            return term_of(Value(OWL.real, exact(ratio)))
        case Real() | Decimal():
            return term_of(Value(XSD.double, float(native)))
        case datetime():
            if (native.utcoffset() or timedelta()) % timedelta(minutes=1):
                native = native.astimezone(UTC)  # XSD has no such zones, as those before 1900 were.
            return canonical(literal(native.isoformat(), XSD.dateTime))
        case date() | time():
            datatype = XSD.date if isinstance(native, date) else XSD.time
            return canonical(literal(native.isoformat(), datatype))
        case timedelta():
            seconds = Fraction(native // timedelta(microseconds=1), 1_000_000)
            return term_of(Value(XSD.duration, Duration(0, seconds)))
        case bytes():
            return term_of(Value(XSD.base64Binary, native))
    return None


def _native(value: Value) -> object:
    space, data = value
    if space == OWL.real:
        return int(data) if is_integral(data) and data.adjusted() < MAX_INT_DIGITS else data
    if space == XSD.dateTime:
        return datetime.combine(date(*data[:3]), _native_time(data))
    if space == XSD.date:
        return date(*data[:3])
    if space == XSD.time:
        return _native_time(data)
    if space == XSD.duration and not data.months:
        return timedelta(microseconds=int(data.seconds * 1_000_000))
    if space in (XSD.duration, RDF.langString) or isinstance(data, Moment):
        return lexical_form(value)
    return data


def _native_time(moment: Moment) -> time:
    zone = None if moment.offset is None else timezone(timedelta(minutes=moment.offset))
    second, microsecond = divmod(int(moment.second * 1_000_000), 1_000_000)
    return time(moment.hour, moment.minute, second, microsecond, zone)


def cast_to_string(value: Value) -> str:
    """XPath's cast to a string, which writes a float as a decimal unless it is huge or tiny."""
    text = lexical_form(value)
    if not isinstance(value.data, float) or not math.isfinite(value.data):
        return text
    if not value.data:
        return text.removesuffix(".0")
    number = Decimal(text)
    if -6 <= number.adjusted() < 6:
        return format_exact(number)
    digits = "".join(map(str, number.as_tuple().digits)).rstrip("0")
    return f"{'-' if number < 0 else ''}{digits[0]}.{digits[1:] or 0}E{number.adjusted()}"
