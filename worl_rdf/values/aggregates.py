"""The aggregate functions. Each takes one term for each member of a group.

No result depends on the order of the members. Integers and decimals are added exactly, and a sum
with floating-point numbers is rounded only once.
"""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial, reduce

from worl_rdf.terms import OWL, XSD, Term, integer
from worl_rdf.values.builtins import WrongKind, compute, known_value, new_term
from worl_rdf.values.datatypes import NUMBER_SPACES, Value, term_of, value_of
from worl_rdf.values.numbers import exact, to_double, to_single
from worl_rdf.values.ordering import compare_values, have_order
from worl_rdf.values.temporal import Duration

AGGREGATES = ("count", "sum", "avg", "min", "max")


def aggregate(function: str, members: Sequence[Term]) -> Term | None:
    """The value for one group, or None if it has none. It may raise `WrongKind`."""
    if function == "count" or (function == "sum" and not members):
        return integer(len(members))
    return new_term(_FUNCTIONS[function](list(map(known_value, members)))) if members else None


def misfit_among(members: Sequence[Term]) -> Term:
    """One of the members for which `aggregate` has raised `WrongKind`, to show as an example."""
    return min(members, key=_is_number)


def _is_number(term: Term) -> bool:
    value = value_of(term)
    return value is not None and value.space in NUMBER_SPACES


def _sum(values: list[Value]) -> Value:
    spaces, parts = {value.space for value in values}, [value.data for value in values]
    if spaces == {XSD.duration}:
        total = Duration(*map(sum, zip(*parts, strict=True)))
        if total.months * total.seconds < 0:
            raise WrongKind
        return Value(XSD.duration, total)
    if spaces == {OWL.real}:
        return reduce(partial(compute, "add"), values)
    if not spaces.issubset(NUMBER_SPACES):
        raise WrongKind
    space = XSD.double if XSD.double in spaces else XSD.float
    if special := [it for it in parts if isinstance(it, float) and not math.isfinite(it)]:
        return Value(space, sum(special))
    precise = exact(sum(map(Fraction, parts), Fraction()))
    return Value(space, to_double(precise) if space == XSD.double else to_single(precise))


def _divided(total: Value, size: int) -> Value:
    name = "divide"
    if total.space == XSD.duration:
        name = "divideYearMonthDuration" if total.data.months else "divideDayTimeDuration"
    return compute(name, total, Value(OWL.real, Decimal(size)))


def _extreme(operator: str, values: list[Value]) -> Value:
    # Of values that compare as equal, such as 1 and 1e0, always the same one is chosen.
    best, *others = sorted(values, key=term_of)
    for value in (best, *others):
        if not have_order(value, best):
            raise WrongKind
        if value.data != value.data or compare_values(operator, value, best):  # NaN prevails.
            best = value
    return best


_FUNCTIONS: dict[str, Callable[[list[Value]], Value]] = {
    "sum": _sum,
    "avg": lambda values: _divided(_sum(values), len(values)),
    "min": partial(_extreme, "<"),
    "max": partial(_extreme, ">"),
}
