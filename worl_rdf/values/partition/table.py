"""The cells for a set of data ranges, and each range as a bit mask of cells."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial, reduce
from operator import and_, or_

from worl_rdf.terms import OWL, RDF, XSD, Term, literal
from worl_rdf.values.datatypes import spaces_of, value_of
from worl_rdf.values.facets import BOUNDS
from worl_rdf.values.literals import canonical, has_known_value, is_builtin_datatype
from worl_rdf.values.membership import possible_spaces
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
from worl_rdf.values.partition.ordered_spaces import (
    date_cells,
    date_time_cells,
    floating_cells,
    real_cells,
)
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

_MOST_OPEN = 8
"""Each of so many open tests doubles the length of the masks. Further ones are not told apart."""
_EXAMPLES = {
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

    Some tests are `open`: unknown datatypes and literals, and facets that are not analysed. Any
    value is taken to be free to pass or fail those. So a bit mask has a bit for each cell and each
    outcome of the open tests, and bit n belongs to cell n modulo the number of cells.
    """

    def __init__(self, ranges: Iterable[DataRange]) -> None:
        ranges = list(ranges)
        tests = list(dict.fromkeys(test for it in ranges for test in tests_in(it)))
        listed = (it.values[0] for it in tests if isinstance(it, DataOneOf))
        literals = dict.fromkeys(map(canonical, filter(has_known_value, listed)))
        self._tests = [it for it in tests if _is_analysed(it)]
        spaces = {space for it in ranges for space in _divided_spaces(it)}
        spaces.update(value.space for value in map(value_of, literals) if value)
        try:
            cells = dict(_merged_cells(tuple(self._tests), frozenset(spaces)))
        except TooComplex:
            self._tests = [it for it in self._tests if not _is_pattern(it)]
            cells = dict(_merged_cells(tuple(self._tests), frozenset(spaces)))
        points = [cell_like(it, self._tests) for it in literals]
        for point in points:
            cells[point.passed] = cells[point.passed]._replace(size=cells[point.passed].size - 1)
        rest = [_without(it, literals) for it in cells.values() if it.size]
        self.cells = [*sorted(rest, key=lambda it: -it.size), *points]
        self._number_of_rest = {it.passed: at for at, it in enumerate(self.cells[: len(rest)])}
        self._number_of_literal = {it: at for at, it in enumerate(literals, len(rest))}

        analysed = set(self._tests)
        self.open = [it for it in tests if it not in analysed and not _is_known_literal(it)]
        self._unreliable = {
            *self.open[_MOST_OPEN:],
            *(it for it in self.open if isinstance(it, Restricted)),
        }
        width, outcomes = len(self.cells), range(1 << len(self.open[:_MOST_OPEN]))
        self._first_cell = sum(1 << outcome * width for outcome in outcomes)
        self._all = self._first_cell * ((1 << width) - 1)
        passing = dict.fromkeys(self._tests, 0)
        for number, cell in enumerate(self.cells):
            for test in cell.passed:
                passing[test] |= self.mask_of_cell(number)
        for at, test in enumerate(self.open[:_MOST_OPEN]):
            passing[test] = sum(((1 << width) - 1) << it * width for it in outcomes if it >> at & 1)
        self._masks = {test: (it, self._all & ~it) for test, it in passing.items()}
        self._masks[ANY_LITERAL] = self._all, 0

    def mask_of(self, data_range: DataRange) -> int:
        """Where the range has values. It must be built of the partition's own tests."""
        return self._inside_and_outside(data_range)[0]

    def mask_of_cell(self, number: int) -> int:
        return self._first_cell << number

    def number_of(self, term: Term) -> int:
        """The number of the cell that holds a canonical literal with a known value."""
        if term in self._number_of_literal:
            return self._number_of_literal[term]
        # A value from a space that no range divides may still pass a facet, which does not count.
        return self._number_of_rest.get(
            passed_by(term, self._tests), self._number_of_rest[frozenset()]
        )

    def unreliable_tests(self, data_range: DataRange) -> list[DataRange]:
        """The range's tests for which a mask may show values that do not exist."""
        return (
            [it for it in tests_in(data_range) if it in self._unreliable]
            if self._unreliable
            else []
        )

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
            case DataOneOf((value,)) if has_known_value(value):
                inside = self.mask_of_cell(self.number_of(canonical(value)))
                return inside, self._all & ~inside
            case DataOneOf(values) if len(values) != 1:
                return self._evaluated(DataOr(tuple(DataOneOf((it,)) for it in values)))
            case Restricted(base, facets) if base != ANY_LITERAL or len(facets) != 1:
                return self._evaluated(DataAnd((base, *(facet_test(*it) for it in facets))))
        return self._all, self._all


def _is_known_literal(test: DataRange) -> bool:
    return isinstance(test, DataOneOf) and has_known_value(test.values[0])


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


def _divided_spaces(data_range: DataRange) -> Iterator[Term]:
    """The value spaces in which the range may hold some values and not others."""
    match data_range:
        case Datatype(name) if is_builtin_datatype(name) and data_range != ANY_LITERAL:
            yield from spaces_of(name)
        case Restricted(base):
            yield from _divided_spaces(base)
            yield from possible_spaces(base)
        case DataNot(operand):
            yield from _divided_spaces(operand)
        case DataAnd(operands) | DataOr(operands):
            yield from (space for it in operands for space in _divided_spaces(it))


@lru_cache(maxsize=256)
def _merged_cells(
    tests: tuple[DataRange, ...], spaces: frozenset[Term]
) -> dict[frozenset[DataRange], Cell]:
    return merged(_cells(tests, spaces))


def _cells(tests: Sequence[DataRange], spaces: frozenset[Term]) -> Iterator[Cell]:
    """The cells of these spaces, and one for all other values."""
    yield Cell(frozenset(), MANY, list)
    # One more space gives the other values a member.
    spare = next((it for it in _EXAMPLES if it not in spaces), RDF.XMLLiteral)
    for space in sorted({*spaces, spare}):
        if space == OWL.real:
            yield from real_cells(tests)
        elif space in (XSD.float, XSD.double):
            yield from floating_cells(space, tests)
        elif space == XSD.dateTime:
            yield from date_time_cells(tests)
        elif space == XSD.date:
            yield from date_cells(tests)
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
