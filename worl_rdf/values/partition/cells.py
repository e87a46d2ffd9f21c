"""Cells, and the elementary tests that tell them apart."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from worl_rdf.terms import Term
from worl_rdf.values.membership import contains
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

MANY = math.inf


class Cell(NamedTuple):
    """A set of values that all pass the same tests."""

    passed: frozenset[DataRange]
    size: float
    """The number of values, or `MANY`."""
    members: Callable[[], Iterable[Term]]
    """Canonical literals: all of a finite cell, and at least one of any other that has one."""


def facet_test(facet: Term, literal: Term) -> Restricted:
    return Restricted(ANY_LITERAL, ((facet, literal),))


def tests_in(data_range: DataRange) -> Iterator[DataRange]:
    """The datatypes, single facets and single literals of which the range is built."""
    match data_range:
        case Datatype() if data_range != ANY_LITERAL:
            yield data_range
        case Restricted(base, facets):
            yield from tests_in(base)
            yield from (facet_test(*pair) for pair in facets)
        case DataOneOf(values):
            yield from (DataOneOf((value,)) for value in values)
        case DataNot(operand):
            yield from tests_in(operand)
        case DataAnd(operands) | DataOr(operands):
            for operand in operands:
                yield from tests_in(operand)


def facets_among(tests: Iterable[DataRange], wanted: Collection[Term]) -> list[tuple[Term, Term]]:
    return [
        it.facets[0] for it in tests if isinstance(it, Restricted) and it.facets[0][0] in wanted
    ]


def passed_by(term: Term, tests: Iterable[DataRange]) -> frozenset[DataRange]:
    return frozenset(test for test in tests if contains(test, term, {}))


def cell_like(
    term: Term,
    tests: Iterable[DataRange],
    size: float = 1,
    members: Callable[[], Iterable[Term]] | None = None,
) -> Cell:
    """A cell whose values all pass the tests that this one does."""
    return Cell(passed_by(term, tests), size, members or (lambda: [term]))


def merged(cells: Iterable[Cell]) -> dict[frozenset[DataRange], Cell]:
    """One cell for all those that pass the same tests."""
    groups: dict[frozenset[DataRange], list[Cell]] = {}
    for cell in cells:
        groups.setdefault(cell.passed, []).append(cell)
    return {passed: _union(parts) for passed, parts in groups.items()}


def _union(parts: list[Cell]) -> Cell:
    def members() -> Iterator[Term]:
        return chain.from_iterable(
            islice(it.members(), None if it.size == MANY else int(it.size)) for it in parts
        )

    return Cell(parts[0].passed, sum(it.size for it in parts), members)
