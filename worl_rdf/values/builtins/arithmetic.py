"""The numeric built-ins. A result is exact unless an operand is a float or a double.

The exceptions are decimal quotients and powers with too many places, which are rounded, and
fractional powers and trigonometric functions, which give doubles.
"""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import partial, reduce
from typing import Any, TypeAlias

import numpy as np

from worl_rdf.terms import OWL, XSD, Term
from worl_rdf.values.builtins.base import (
    UNBOUNDED,
    Builtin,
    Function,
    NoResult,
    WrongKind,
    number_too_large,
)
from worl_rdf.values.datatypes import Value
from worl_rdf.values.numbers import (
    MAX_INT_DIGITS,
    UNROUNDED,
    Exact,
    exact,
    format_exact,
    is_integral,
    rounding_context,
    to_double,
    to_single,
)

_EXACT_POWER_PLACES = 1000

_Binary: TypeAlias = Callable[[Any, Any], Any]
_PROMOTION_ORDER = (OWL.real, XSD.float, XSD.double)


def number_of(value: Value) -> Exact | float:
    """The value as a Python number. It may raise `WrongKind` or `ValueTooLarge`."""
    if value.space not in _PROMOTION_ORDER:
        raise WrongKind
    number: Exact | float = value.data
    if isinstance(number, Decimal) and _is_too_long(number):
        raise number_too_large()
    return number


def _is_too_long(number: Decimal) -> bool:
    if not number:
        return False
    return abs(number.adjusted()) > MAX_INT_DIGITS or len(str(number)) > 2 * MAX_INT_DIGITS


def integer_of(value: Value) -> int:
    """The value as an `int`. Any whole number will do, also a float or a double."""
    number = number_of(value)
    if not _is_finite(number) or number != int(number):
        raise NoResult
    return int(number)


def exact_value(number: Fraction | int) -> Value:
    return Value(OWL.real, exact(number))


def _is_finite(number: Exact | float) -> bool:
    return not isinstance(number, float) or math.isfinite(number)


def _promoted(number: Exact | float, space: Term) -> float:
    return to_single(number) if space == XSD.float else to_double(number)


def ieee(function: Callable[..., Any], *numbers: float) -> float:
    """Apply a NumPy function, which gives IEEE 754's infinities and NaNs where `math` raises."""
    with np.errstate(all="ignore"):
        return float(function(*numbers))


def _binary(
    on_decimals: _Binary, on_fractions: _Binary, on_doubles: _Binary
) -> Callable[[Value, Value], Value]:
    """An operation on two values, which promotes them to a common type and calls its function."""

    def apply(left: Value, right: Value) -> Value:
        a, b = number_of(left), number_of(right)
        if isinstance(a, float) or isinstance(b, float):
            space = max(left.space, right.space, key=_PROMOTION_ORDER.index)
            result = on_doubles(_promoted(a, space), _promoted(b, space))
            return Value(space, _promoted(result, space))
        if isinstance(a, Decimal) and isinstance(b, Decimal):
            return Value(OWL.real, on_decimals(a, b))
        return exact_value(on_fractions(Fraction(a), Fraction(b)))

    return apply


def _quotient(dividend: Exact, divisor: Exact) -> Fraction:
    if not divisor:
        raise NoResult
    return Fraction(dividend) / Fraction(divisor)


def _decimal_quotient(dividend: Decimal, divisor: Decimal) -> Exact:
    quotient = exact(_quotient(dividend, divisor))
    if isinstance(quotient, Decimal):
        return quotient
    return rounding_context(dividend.adjusted() - divisor.adjusted()).divide(dividend, divisor)


def _remainder(dividend: Exact, divisor: Exact) -> Fraction:
    return Fraction(dividend) - Fraction(divisor) * int(_quotient(dividend, divisor))


_add = _binary(UNROUNDED.add, operator.add, operator.add)
_subtract = _binary(UNROUNDED.subtract, operator.sub, operator.sub)
_multiply = _binary(UNROUNDED.multiply, operator.mul, operator.mul)
_divide = _binary(_decimal_quotient, _quotient, partial(ieee, np.divide))
_mod = _binary(lambda a, b: exact(_remainder(a, b)), _remainder, partial(ieee, np.fmod))
_divide_unrounded = _binary(_quotient, _quotient, partial(ieee, np.divide))


def _integer_divide(dividend: Value, divisor: Value) -> Value:
    quotient = _divide_unrounded(dividend, divisor).data
    if not _is_finite(quotient):
        raise NoResult
    return exact_value(int(quotient))


def _power(base: Value, exponent: Value) -> Value:
    number, times = number_of(base), number_of(exponent)
    if isinstance(number, float) or isinstance(times, float) or not is_integral(times):
        return Value(XSD.double, _double_power(to_double(number), to_double(times)))
    ratio, count = Fraction(number), abs(int(times))
    if isinstance(number, Decimal) and _places(number) * count > _EXACT_POWER_PLACES:
        return Value(OWL.real, _rounded_power(number, int(times)))
    growth = math.log10(max(abs(ratio.numerator), ratio.denominator))
    if growth and count > MAX_INT_DIGITS / growth:
        raise number_too_large()
    power = exact_value(ratio**count)
    return power if times >= 0 else _divide(exact_value(1), power)


def _places(number: Decimal) -> int:
    return len(format_exact(number).partition(".")[2])


def _rounded_power(base: Decimal, exponent: int) -> Decimal:
    """A power that is rounded because it has thousands of places, as compound interest can."""
    magnitude = int(Fraction(rounding_context(0).log10(base.copy_abs())) * exponent)
    if abs(magnitude) > MAX_INT_DIGITS:
        raise number_too_large()
    return rounding_context(magnitude).power(base, exponent)


def _double_power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        return ieee(np.power, base, exponent)


def _unary(
    on_exact: Callable[[Fraction], Fraction], on_double: Callable[[float], float]
) -> Callable[[Value], Value]:
    def apply(value: Value) -> Value:
        number = number_of(value)
        if isinstance(number, float):
            return Value(value.space, on_double(number))
        return exact_value(on_exact(Fraction(number)))

    return apply


_plus = _unary(operator.pos, operator.pos)
_minus = _unary(operator.neg, operator.neg)


def round_half_up(number: Fraction) -> int:
    return math.floor(number + Fraction(1, 2))


def _round(
    to_integer: Callable[[Fraction], int], value: Value, places: Value | None = None
) -> Value:
    number = number_of(value)
    # No number that we work on has a digit this far from the point.
    reach = 3 * MAX_INT_DIGITS
    scale = Fraction(10) ** max(-reach, min(reach, integer_of(places) if places else 0))
    if not _is_finite(number):
        return value
    rounded = to_integer(Fraction(number) * scale) / scale
    if isinstance(number, float):
        return Value(value.space, math.copysign(_promoted(rounded, value.space), number))
    return exact_value(rounded)


def _trigonometric(function: Callable[[float], float], angle: Value) -> Value:
    radians = to_double(number_of(angle))
    return Value(XSD.double, function(radians) if math.isfinite(radians) else math.nan)


def _fold(combine: Callable[[Value, Value], Value], first: Value, *others: Value) -> Value:
    number_of(first)
    return reduce(combine, others, first)


def sum_inverses(subtract: Callable[[Value, Value], Value]) -> dict[tuple[bool, ...], Any]:
    """The `Function.inverses` of `r = a + b`."""
    return {(True, False, True): subtract, (True, True, False): subtract}


def difference_inverses(
    add: Callable[[Value, Value], Value], subtract: Callable[[Value, Value], Value]
) -> dict[tuple[bool, ...], Any]:
    """The `Function.inverses` of `r = a - b`."""
    return {
        (True, False, True): add,
        (True, True, False): lambda difference, minuend: subtract(minuend, difference),
    }


BUILTINS: dict[str, Builtin] = {
    "add": Function((2, UNBOUNDED), partial(_fold, _add), sum_inverses(_subtract)),
    "subtract": Function((3, 3), _subtract, difference_inverses(_add, _subtract)),
    "multiply": Function((2, UNBOUNDED), partial(_fold, _multiply)),
    "divide": Function((3, 3), _divide),
    "integerDivide": Function((3, 3), _integer_divide),
    "mod": Function((3, 3), _mod),
    "pow": Function((3, 3), _power),
    "unaryPlus": Function((2, 2), _plus, {(True, False): _plus}),
    "unaryMinus": Function((2, 2), _minus, {(True, False): _minus}),
    "abs": Function((2, 2), _unary(abs, abs)),
    "ceiling": Function((2, 2), partial(_round, math.ceil)),
    "floor": Function((2, 2), partial(_round, math.floor)),
    "round": Function((2, 3), partial(_round, round_half_up)),
    "roundHalfToEven": Function((2, 3), partial(_round, round)),
    "sin": Function((2, 2), partial(_trigonometric, math.sin)),
    "cos": Function((2, 2), partial(_trigonometric, math.cos)),
    "tan": Function((2, 2), partial(_trigonometric, math.tan)),
}
