"""The cells for a set of data ranges, and each range as a bit mask of cells."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce
from operator import and_, or_

from worl_rdf.terms import OWL, RDF, XSD, Term, literal
from worl_rdf.values.datatypes import ALL_SPACES, spaces_of, value_of
from worl_rdf.values.facets import BOUNDS
from worl_rdf.values.literals import canonical, has_known_value, is_builtin_datatype
from worl_rdf.values.partition.automata import TooComplex
from worl_rdf.values.partition.cells import (
    MANY,
    Cell,
    cell_like,
    facet_test,
    merged,
    passed_by,
    tests_in,
)
from worl_rdf.values.partition.ordered_spaces import date_time_cells, floating_cells, real_cells
from worl_rdf.values.partition.sequence_spaces import SEQUENCE_SPACES, sequence_cells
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

_EXAMPLES = {
    XSD.date: ["2000-01-01"],
    XSD.time: ["00:00:00"],
    XSD.gYear: ["2000"],
    XSD.gYearMonth: ["2000-01"],
    XSD.gMonth: ["--01"],
    XSD.gMonthDay: ["--01-01"],
    XSD.gDay: ["---01"],
    XSD.duration: ["P1M", "P1D", "P1M1D"],
    RDF.XMLLiteral: ["<a></a>"],
}
"""For the spaces whose bounds are not analysed, a value from each part that a datatype sets off."""


class Partition:
    """Nonempty, disjoint cells that cover all values. The largest come first.

    Some tests do not divide cells: an unknown datatype or literal, and the facets in
    `unanalysed`. Any cell may have values that pass such a test, and values that fail it.
    """

    def __init__(self, ranges: Iterable[DataRange]) -> None:
        tests = list(dict.fromkeys(test for it in ranges for test in tests_in(it)))
        listed = [it.values[0] for it in tests if isinstance(it, DataOneOf)]
        self._tests = [it for it in tests if _is_analysed(it)]
        try:
            cells = merged(_cells(self._tests))
        except TooComplex:
            self._tests = [it for it in self._tests if not _is_pattern(it)]
            cells = merged(_cells(self._tests))
        self.unanalysed = [
            it.facets[0][0] for it in tests if isinstance(it, Restricted) and it not in self._tests
        ]
        literals = dict.fromkeys(map(canonical, filter(has_known_value, listed)))
        points = [cell_like(it, self._tests) for it in literals]
        for point in points:
            cells[point.passed] = cells[point.passed]._replace(size=cells[point.passed].size - 1)
        rest = [_without(it, literals) for it in cells.values() if it.size]
        self.cells = [*sorted(rest, key=lambda it: -it.size), *points]
        self._number_of_rest = {it.passed: at for at, it in enumerate(self.cells[: len(rest)])}
        self._number_of_literal = {it: at for at, it in enumerate(literals, len(rest))}
        self._all = (1 << len(self.cells)) - 1
        self._masks: dict[DataRange, tuple[int, int]] = {ANY_LITERAL: (self._all, 0)}
        passing = dict.fromkeys(self._tests, 0)
        for number, cell in enumerate(self.cells):
            for test in cell.passed:
                passing[test] |= 1 << number
        self._masks.update((test, (it, self._all & ~it)) for test, it in passing.items())

    def cells_in(self, data_range: DataRange) -> int:
        """The cells that may have a value in the range. It must be built of the same tests."""
        return self._inside_and_outside(data_range)[0]

    def number_of(self, term: Term) -> int:
        """The number of the cell that holds a canonical literal with a known value."""
        if term in self._number_of_literal:
            return self._number_of_literal[term]
        return self._number_of_rest[passed_by(term, self._tests)]

    def _inside_and_outside(self, data_range: DataRange) -> tuple[int, int]:
        if data_range not in self._masks:
            self._masks[data_range] = self._evaluated(data_range)
        return self._masks[data_range]

    def _evaluated(self, data_range: DataRange) -> tuple[int, int]:
        match data_range:
            case DataNot(operand):
                inside, outside = self._inside_and_outside(operand)
                return outside, inside
            case DataAnd(operands):
                parts = list(map(self._inside_and_outside, operands))
                inside = reduce(and_, (it for it, _ in parts), self._all)
                return inside, reduce(or_, (it for _, it in parts), 0)
            case DataOr(operands):
                return self._evaluated(DataNot(DataAnd(tuple(map(DataNot, operands)))))
            case DataOneOf(values) if all(map(has_known_value, values)):
                inside = reduce(or_, (1 << self.number_of(canonical(it)) for it in values), 0)
                return inside, self._all & ~inside
            case Restricted(base, facets) if base != ANY_LITERAL or len(facets) != 1:
                return self._evaluated(DataAnd((base, *(facet_test(*it) for it in facets))))
        return self._all, self._all


def _is_analysed(test: DataRange) -> bool:
    match test:
        case Datatype(name):
            return is_builtin_datatype(name)
        case Restricted(_, [(facet, argument)]) if facet in BOUNDS:
            bound = value_of(argument)
            return bound is not None and bound.space not in _EXAMPLES
        case Restricted(_, [(facet, _)]):
            return facet not in (XSD.totalDigits, XSD.fractionDigits)
    return False


def _is_pattern(test: DataRange) -> bool:
    return isinstance(test, Restricted) and test.facets[0][0] == XSD.pattern


def _cells(tests: Sequence[DataRange]) -> Iterator[Cell]:
    """The cells of the spaces that the tests are about, and one for the values of no known type."""
    spaces = {space for it in tests if isinstance(it, Datatype) for space in spaces_of(it.name)}
    has_facets = any(isinstance(it, Restricted) for it in tests)
    yield Cell(frozenset(), MANY, list)
    # One more space gives the values that pass no test a member.
    spare = next((it for it in _EXAMPLES if it not in spaces), RDF.XMLLiteral)
    for space in sorted(ALL_SPACES if has_facets else {*spaces, spare}):
        if space == OWL.real:
            yield from real_cells(tests)
        elif space in (XSD.float, XSD.double):
            yield from floating_cells(space, tests)
        elif space == XSD.dateTime:
            yield from date_time_cells(tests)
        elif space == XSD.boolean:
            yield from (cell_like(literal(it, space), tests) for it in ("false", "true"))
        elif space in SEQUENCE_SPACES:
            yield from sequence_cells(space, tests)
        else:
            yield from (cell_like(literal(it, space), tests, MANY) for it in _EXAMPLES[space])
            if space == XSD.duration:
                yield cell_like(canonical(literal("P0D", space)), tests)


def _without(cell: Cell, literals: dict[Term, None]) -> Cell:
    return cell._replace(members=partial(_members_outside, cell, literals))


def _members_outside(cell: Cell, literals: dict[Term, None]) -> Iterator[Term]:
    return (it for it in cell.members() if it not in literals)
