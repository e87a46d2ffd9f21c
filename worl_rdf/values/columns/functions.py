"""Finds the form on vectors of a comparison, a data range, a built-in or an expression."""

from collections.abc import Callable, Container, Sequence
from functools import lru_cache, partial, reduce
from operator import eq, ne
from typing import Any

import numpy as np

from worl_rdf.terms import OWL, RDFS, SWRLB, XSD, Mask, Term, is_literal
from worl_rdf.values.builtins import Builtin
from worl_rdf.values.columns import arithmetic, dates
from worl_rdf.values.columns.parsing import parse_literals
from worl_rdf.values.columns.vectors import (
    DURATIONS,
    HOUR,
    MOMENTS,
    NO_ZONE,
    NUMBERS,
    ColumnFunction,
    Kind,
    Unsupported,
    Vector,
    require,
    vector_of,
)
from worl_rdf.values.datatypes import INTEGER_BOUNDS, spaces_of
from worl_rdf.values.expressions import Expression, Formula, applications_in
from worl_rdf.values.facets import BOUNDS
from worl_rdf.values.literals import is_builtin_datatype
from worl_rdf.values.ordering import COMPARISONS, OPERATORS
from worl_rdf.values.ranges import DataAnd, DataNot, DataOr, DataRange, Datatype, Restricted

_WIDEST_ZONE = 14 * HOUR
_SPACES = {
    Kind.EXACT: OWL.real,
    Kind.FLOAT: XSD.float,
    Kind.DOUBLE: XSD.double,
    Kind.DATE_TIME: XSD.dateTime,
    Kind.DATE: XSD.date,
    **dict.fromkeys(DURATIONS, XSD.duration),
}


def comparison(operator: str) -> ColumnFunction:
    return lambda left, right: [_compare(OPERATORS[operator], left, right)]


def range_test(data_range: DataRange, externals: Container[Term]) -> ColumnFunction:
    """`externals` are the names that stand for the caller's functions."""
    return lambda values: [_contains(data_range, externals, values)]


def builtin_function(name: Term, builtin: Builtin, bound: Sequence[bool]) -> ColumnFunction | None:
    """For a call in which these arguments are given. None if it has no form on vectors."""
    if name in _SPLITS and bound[0] and not any(bound[1:]):
        return lambda whole: dates.split(_SPLITS[name], whole)[: len(bound) - 1]
    if not all(bound[1:]):
        return None
    if not isinstance(builtin, Formula):
        if name in _TESTS and bound[0]:
            return lambda *operands: [_TESTS[name](*operands)]
        return _with_result(_BUILTINS[name], bound[0]) if name in _BUILTINS else None
    names = {it.function for it in applications_in(builtin.expression)}
    if builtin.externals or not names.issubset(_OPERATIONS):
        return None
    if builtin.has_result:
        return _with_result(lambda *rest: _evaluate(builtin.expression, (None, *rest)), bound[0])
    return lambda *operands: [require(_evaluate(builtin.expression, operands), Kind.BOOLEAN)]


def _with_result(compute: Callable[..., Vector], is_result_given: bool) -> ColumnFunction:
    if is_result_given:
        return lambda result, *operands: [_compare(eq, result, compute(*operands))]
    return lambda *operands: [compute(*operands)]


def _evaluate(expression: Expression, arguments: Sequence[Any]) -> Vector:
    if isinstance(expression, int):
        vector: Vector = arguments[expression]
        return vector
    operands = (_evaluate(it, arguments) for it in expression.operands)
    return _OPERATIONS[expression.function](*operands)


def _compare(test: Callable[[Any, Any], Any], left: Vector, right: Vector) -> Vector:
    if left.kind in NUMBERS:
        left, right = arithmetic.aligned(left, right)
    place = dates.instants if require(left, right.kind).kind in MOMENTS else lambda it: it.data
    return vector_of(Kind.BOOLEAN, test(place(left), place(right)), left, right)


def _logical(combine: Callable[..., Mask], *operands: Vector) -> Vector:
    truths = (require(it, Kind.BOOLEAN).data for it in operands)
    return vector_of(Kind.BOOLEAN, combine(*truths), *operands)


def _contains(data_range: DataRange, externals: Container[Term], values: Vector) -> Vector:
    def part(operand: DataRange) -> Vector:
        return _contains(operand, externals, values)

    match data_range:
        case Datatype(name) if is_builtin_datatype(name) and name not in externals:
            return vector_of(Kind.BOOLEAN, _in_datatype(name, values))
        case Restricted(base, facets):
            in_base = part(base)
            tests = (_meets(values, *pair) for pair in facets) if in_base.data.any() else ()
            return reduce(_OPERATIONS["&&"], tests, in_base)
        case DataAnd(operands) | DataOr(operands) if operands:
            connective = "&&" if isinstance(data_range, DataAnd) else "||"
            return reduce(_OPERATIONS[connective], map(part, operands))
        case DataNot(operand):
            return _OPERATIONS["!"](part(operand))
    raise Unsupported


def _in_datatype(name: Term, values: Vector) -> Mask:
    inside = np.full(
        len(values.data), name == RDFS.Literal or _SPACES[values.kind] in spaces_of(name)
    )
    if name in INTEGER_BOUNDS:
        inside &= (values.extra == 0) & arithmetic.within_bounds(name, values.data)
    elif name == XSD.dateTimeStamp:
        inside &= values.extra != NO_ZONE
    elif name == (XSD.dayTimeDuration if values.kind == Kind.MONTHS else XSD.yearMonthDuration):
        inside &= values.data == 0
    return inside


def _meets(values: Vector, facet: Term, literal: Term) -> Vector:
    if facet not in BOUNDS or (constant := _constant(literal)) is None:
        raise Unsupported
    bound = constant.rows(np.zeros(len(values.data), np.intp))
    within = _compare(OPERATORS[BOUNDS[facet]], values, bound)
    if values.kind in MOMENTS:
        # A moment with no time zone has no order with those that have one and are near it.
        is_near = np.abs(dates.instants(values) - dates.instants(bound)) <= _WIDEST_ZONE
        within.data[is_near & ((values.extra == NO_ZONE) != (bound.extra == NO_ZONE))] = False
    return within


@lru_cache(maxsize=1024)
def _constant(literal: Term) -> Vector | None:
    is_typed = is_literal(literal) and literal.endswith(">")
    return (
        next((parsed.vector for _, parsed in parse_literals([literal])), None) if is_typed else None
    )


def _fold(combine: Callable[[Vector, Vector], Vector], first: Vector, *others: Vector) -> Vector:
    return reduce(combine, others, require(first, *NUMBERS))


def _plus(left: Vector, right: Vector | None = None) -> Vector:
    if right is None or left.kind in NUMBERS:
        return _fold(arithmetic.add, *filter(None, (left, right)))
    return dates.shift(left, right) if left.kind in MOMENTS else dates.shift(right, left)


def _minus(left: Vector, right: Vector | None = None) -> Vector:
    if right is None:
        return arithmetic.negate(left)
    if left.kind in NUMBERS:
        return arithmetic.subtract(left, right)
    if right.kind in MOMENTS:
        return dates.between(left, right)
    return dates.shift(left, dates.backwards(right))


def _only(first: Kind, second: Kind, operation: Callable[..., Vector]) -> Callable[..., Vector]:
    return lambda left, right: operation(require(left, first), require(right, second))


def _shifts() -> dict[Term, Callable[..., Vector]]:
    return {
        SWRLB[f"{verb}{duration}Duration{preposition}{moment}"]: _only(kind, unit, operation)
        for verb, preposition, operation in (("add", "To", _plus), ("subtract", "From", _minus))
        for duration, unit in (("YearMonth", Kind.MONTHS), ("DayTime", Kind.SECONDS))
        for moment, kind in (("DateTime", Kind.DATE_TIME), ("Date", Kind.DATE))
    }


_SPLITS = {SWRLB.date: Kind.DATE, SWRLB.dateTime: Kind.DATE_TIME}
_TESTS: dict[Term, Callable[..., Vector]] = {
    SWRLB.equal: partial(_compare, eq),
    SWRLB.notEqual: partial(_compare, ne),
    **{SWRLB[name]: partial(_compare, OPERATORS[it]) for it, name in COMPARISONS.items()},
}
_BUILTINS: dict[Term, Callable[..., Vector]] = {
    SWRLB.add: partial(_fold, arithmetic.add),
    SWRLB.subtract: arithmetic.subtract,
    SWRLB.multiply: partial(_fold, arithmetic.multiply),
    SWRLB.divide: arithmetic.divide,
    SWRLB.integerDivide: arithmetic.integer_divide,
    SWRLB.mod: arithmetic.mod,
    SWRLB.unaryMinus: arithmetic.negate,
    SWRLB.abs: arithmetic.absolute,
    SWRLB.floor: arithmetic.floor,
    SWRLB.ceiling: arithmetic.ceiling,
    SWRLB.round: arithmetic.round_half_up,
    SWRLB.subtractDates: _only(Kind.DATE, Kind.DATE, _minus),
    SWRLB.subtractDateTimesYieldingDayTimeDuration: _only(Kind.DATE_TIME, Kind.DATE_TIME, _minus),
    **_shifts(),
}
_OPERATIONS: dict[str, Callable[..., Vector]] = {
    **_BUILTINS,
    **{it: partial(_compare, test) for it, test in (OPERATORS | {"=": eq, "!=": ne}).items()},
    "&&": partial(_logical, np.logical_and),
    "||": partial(_logical, np.logical_or),
    "!": partial(_logical, np.logical_not),
    "+": _plus,
    "-": _minus,
    "*": arithmetic.multiply,
    "/": arithmetic.divide,
    "abs": arithmetic.absolute,
    "floor": arithmetic.floor,
    "ceil": arithmetic.ceiling,
    "round": arithmetic.round_half_up,
    **{name: partial(dates.field, name) for name in dates.FIELDS},
    XSD.date: dates.as_date,
}
"""What expressions can use, by the names that `Application.function` has."""
