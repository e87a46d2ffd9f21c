"""Parses, converts and formats numbers: exact ones (`owl:real`), and IEEE singles and doubles.

Each `parse_` function returns None for text outside its lexical space.
"""

import decimal
import math
import re
import struct
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

Exact: TypeAlias = Decimal | Fraction
"""An exact number. It is a `Fraction` only if it has no finite decimal expansion.

`Decimal` is used for integers too, because it reads and writes digits in linear time.
"""

UNROUNDED = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
"""A context that adds and multiplies exactly, whatever the caller's is. Never divide in it."""

MAX_INT_DIGITS = 4000
"""The most digits that we convert between `int` and text.

Python takes quadratic time for that, and refuses more than 4,300 digits.
"""

_SIGNIFICANT_DIGITS = 34
_INTEGER = re.compile(r"[+-]?[0-9]+")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)")
_RATIONAL = re.compile(r"([+-]?[0-9]+)/(0*[1-9][0-9]*)")
_FLOATING = re.compile(_DECIMAL.pattern + r"(?:[Ee][+-]?[0-9]+)?|[+-]?INF|NaN")
_SINGLE = struct.Struct("<f")
_PAST_LAST_SINGLE = 2.0**128


def parse_integer(lexical: str) -> Decimal | None:
    return Decimal(lexical) if _INTEGER.fullmatch(lexical) else None


def parse_decimal(lexical: str) -> Decimal | None:
    return Decimal(lexical) if _DECIMAL.fullmatch(lexical) else None


def parse_rational(lexical: str) -> Exact | None:
    match = _RATIONAL.fullmatch(lexical)
    return exact(Fraction(int(match[1]), int(match[2]))) if match else None


def parse_double(lexical: str) -> float | None:
    return float(lexical) if _FLOATING.fullmatch(lexical) else None


def parse_single(lexical: str) -> float | None:
    return to_single(lexical) if _FLOATING.fullmatch(lexical) else None


def exact(number: Fraction | int) -> Exact:
    """The number as a `Decimal` if it has a finite decimal expansion, and else as a `Fraction`."""
    numerator, denominator = number.numerator, number.denominator
    if denominator == 1:
        return Decimal(numerator)
    places = denominator.bit_length()
    factor, rest = divmod(10**places, denominator)
    if rest:
        return Fraction(number)
    return UNROUNDED.normalize(UNROUNDED.scaleb(Decimal(numerator * factor), -places))


def rounding_context(magnitude: int) -> decimal.Context:
    """The context for a result near 10**magnitude. It rounds away only digits after the point."""
    context = UNROUNDED.copy()
    context.prec = _SIGNIFICANT_DIGITS + max(0, magnitude)
    context.rounding = decimal.ROUND_HALF_EVEN
    return context


def is_integral(number: Exact) -> bool:
    return isinstance(number, Decimal) and number == number.to_integral_value()


def to_double(number: Exact | float) -> float:
    """The nearest double, which is an infinity if the number is too large."""
    if not number and isinstance(number, Decimal):
        return 0.0  # `Decimal` has a negative zero, which owl:real has not
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def to_single(number: Exact | float | str) -> float:
    """The nearest single-precision number. Just narrowing the nearest double would round twice."""
    double = float(number) if isinstance(number, str) else to_double(number)
    if isinstance(number, float) or not math.isfinite(double):
        return _narrow(double)
    below = _narrow(math.nextafter(double, -math.inf))
    above = _narrow(math.nextafter(double, math.inf))
    if below == above:
        return _narrow(double)
    tie = (max(below, -_PAST_LAST_SINGLE) + min(above, _PAST_LAST_SINGLE)) / 2
    precise = Decimal(number) if isinstance(number, str) else number
    if precise == Fraction(tie):
        return _narrow(tie)
    return above if precise > Fraction(tie) else below


def _narrow(double: float) -> float:
    """The double, rounded to single precision."""
    try:
        single: float = _SINGLE.unpack(_SINGLE.pack(double))[0]
    except OverflowError:
        return math.copysign(math.inf, double)
    return single


def format_exact(number: Exact) -> str:
    if not isinstance(number, Decimal):
        return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}"
    if not number:
        return "0"
    text = format(number, "f")
    return text.rstrip("0").rstrip(".") if "." in text else text


def format_double(number: float) -> str:
    text = repr(number)
    return {"inf": "INF", "-inf": "-INF", "nan": "NaN"}.get(text, text)


def format_single(number: float) -> str:
    """A short spelling that reads back as the same single. Nine digits are always enough."""
    for digits in (6, 7, 8):
        text = f"{number:.{digits}g}"
        if to_single(text) == number:
            return format_double(float(text))
    return format_double(float(f"{number:.9g}"))
