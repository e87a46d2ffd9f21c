"""Decides whether a literal is in a data range, and whether ranges are included or disjoint.

Membership is three-valued, with None for "not known". The tests for inclusion and disjointness are
sound but incomplete.
"""

from collections.abc import Callable, Iterable, Mapping, Set
from functools import lru_cache
from typing import TypeAlias

from worl_rdf.terms import OWL, RDFS, Term, is_literal, literal_parts
from worl_rdf.values.datatypes import (
    ALL_SPACES,
    INTEGER_BOUNDS,
    Value,
    holds,
    spaces_of,
    supertypes,
    value_of,
)
from worl_rdf.values.facets import meets, problem_on
from worl_rdf.values.intervals import enclosing_interval, facet_interval
from worl_rdf.values.literals import canonical, has_known_value, is_builtin_datatype
from worl_rdf.values.ranges import (
    ANY_LITERAL,
    DataAnd,
    DataNot,
    DataOneOf,
    DataOr,
    DataRange,
    Datatype,
    Restricted,
)

Externals: TypeAlias = Mapping[Term, Callable[[Term], bool]]
"""The Python functions that decide membership in user-defined datatypes, by the datatype's name."""


def contains(data_range: DataRange, term: Term, externals: Externals) -> bool | None:
    """Whether the term is in the data range, or None if that is not known.

    A term that is not a literal is in no range, not even in a complement.
    """
    return is_literal(term) and _contains(data_range, term, value_of(term), externals)


def _contains(
    data_range: DataRange, term: Term, value: Value | None, externals: Externals
) -> bool | None:
    match data_range:
        case Datatype(name):
            return _in_datatype(name, term, value, externals)
        case Restricted(base, facets):
            in_base = _contains(base, term, value, externals)
            if in_base is False or not facets:
                return in_base
            return _all([in_base, *(meets(value, *pair) if value else None for pair in facets)])
        case DataOneOf(values):
            members, all_known = _enumeration(values)
            if canonical(term) in members:
                return True
            return False if not members or (value and all_known) else None
        case DataAnd(operands):
            return _all(_contains(operand, term, value, externals) for operand in operands)
        case DataOr(operands):
            return _not(_all(_not(_contains(part, term, value, externals)) for part in operands))
        case DataNot(operand):
            return _not(_contains(operand, term, value, externals))
    raise TypeError(f"not a data range: {data_range!r}")


def _in_datatype(name: Term, term: Term, value: Value | None, externals: Externals) -> bool | None:
    if name in externals:
        return bool(externals[name](term))
    if name == RDFS.Literal:
        return True
    if is_builtin_datatype(name):
        return holds(name, value) if value else None
    return True if literal_parts(term).datatype == name else None


@lru_cache(maxsize=1024)
def _enumeration(values: tuple[Term, ...]) -> tuple[frozenset[Term], bool]:
    """The canonical forms of the literals, and whether all of their values are known."""
    return frozenset(map(canonical, values)), all(map(has_known_value, values))


def _not(truth: bool | None) -> bool | None:
    return None if truth is None else not truth


def _all(truths: Iterable[bool | None]) -> bool | None:
    """Conjunction in Kleene's three-valued logic."""
    result: bool | None = True
    for truth in truths:
        if truth is False:
            return False
        if truth is None:
            result = None
    return result


def facet_problem(base: DataRange, facet: Term, literal: Term) -> str | None:
    """Why the facet with this literal cannot restrict `base`, or None if it can."""
    return problem_on(possible_spaces(base) or ALL_SPACES, facet, literal)


def possible_spaces(data_range: DataRange) -> Set[Term]:
    """The value spaces in which the range may have values."""
    match data_range:
        case Datatype(name):
            return spaces_of(name)
        case Restricted(base, _):
            return possible_spaces(base)
        case DataAnd(operands):
            return ALL_SPACES.intersection(*map(possible_spaces, operands))
        case DataOr(operands):
            return {space for operand in operands for space in possible_spaces(operand)}
        case DataOneOf(values) if all(map(has_known_value, values)):
            return {value.space for value in map(value_of, values) if value}
    return ALL_SPACES


def is_subrange(a: DataRange, b: DataRange) -> bool:
    """Whether `b` provably holds every value of `a`. False may also mean that it is not known."""
    if b in (a, ANY_LITERAL):
        return True
    match a, b:
        case DataOneOf(values), _:
            return all(contains(b, value, {}) for value in values)
        case DataOr(operands), _:
            return all(is_subrange(operand, b) for operand in operands)
        case _, DataAnd(operands):
            return all(is_subrange(a, operand) for operand in operands)
        case _, DataNot(operand):
            return are_disjoint(a, operand)
        case _, DataOr(operands) if any(is_subrange(a, operand) for operand in operands):
            return True
        case _, Restricted(base, facets) if is_subrange(a, base):
            if all(_implies_facet(a, *pair) for pair in facets):
                return True
        case Datatype(name), Datatype(other):
            return other in supertypes(name)
        case _, Datatype(name) if name in INTEGER_BOUNDS and possible_spaces(a) == {OWL.real}:
            if enclosing_interval(a).is_inside(enclosing_interval(b)):
                return True
    return any(is_subrange(part, b) for part in _enclosing_ranges(a))


def _implies_facet(data_range: DataRange, facet: Term, literal: Term) -> bool:
    if isinstance(data_range, Restricted) and (facet, literal) in data_range.facets:
        return True
    allowed = facet_interval(facet, literal)
    if allowed is None or possible_spaces(data_range) != {OWL.real}:
        return False
    return enclosing_interval(data_range).is_inside(allowed)


def _enclosing_ranges(data_range: DataRange) -> tuple[DataRange, ...]:
    """The operands of the range that include it: a restriction's base, or its conjuncts."""
    if isinstance(data_range, Restricted):
        return (data_range.base,)
    return data_range.operands if isinstance(data_range, DataAnd) else ()


def are_disjoint(a: DataRange, b: DataRange) -> bool:
    """Whether the ranges provably share no value. False may also mean that it is not known."""
    shared = possible_spaces(a) & possible_spaces(b)
    if not shared:
        return True
    if shared == {OWL.real} and enclosing_interval(DataAnd((a, b))).is_empty():
        return True
    return _avoids(a, b) or _avoids(b, a)


def _avoids(a: DataRange, b: DataRange) -> bool:
    """Whether the structure of `a` proves that it is disjoint from `b`."""
    match a:
        case DataOneOf(values):
            return all(contains(b, value, {}) is False for value in values)
        case DataOr(operands):
            return all(are_disjoint(operand, b) for operand in operands)
        case DataNot(operand):
            return is_subrange(b, operand)
    return any(_avoids(part, b) for part in _enclosing_ranges(a))
