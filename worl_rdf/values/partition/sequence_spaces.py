"""The cells of strings, IRIs and binary data, found by counting the paths of an automaton."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import count, pairwise

from worl_rdf.terms import RDF, XSD, Term
from worl_rdf.values import lexical_spaces
from worl_rdf.values.datatypes import Value, spaces_of, term_of, value_of
from worl_rdf.values.partition.automata import Automaton, TooComplex, automaton_for
from worl_rdf.values.partition.cells import MANY, Cell, facet_test, facets_among, passed_by
from worl_rdf.values.patterns import schema_expression
from worl_rdf.values.ranges import DataRange, Datatype

SEQUENCE_SPACES = (XSD.string, RDF.langString, XSD.anyURI, XSD.hexBinary, XSD.base64Binary)

_STRING_TYPES = {
    XSD.normalizedString: lexical_spaces.NORMALIZED_STRING,
    XSD.token: lexical_spaces.TOKEN,
    XSD.NMTOKEN: lexical_spaces.NMTOKEN,
    XSD.Name: lexical_spaces.NAME,
    XSD.NCName: lexical_spaces.NCNAME,
    XSD.language: lexical_spaces.LANGUAGE,
}
_LENGTHS = (XSD.length, XSD.minLength, XSD.maxLength)
_OCTETS = Automaton([{0: [(0, 255)]}], [frozenset()])
_TOO_MANY_TO_MATTER = 10**15
_MOST_STEPS = 2_000_000
_LONGEST_MEMBER = 10_000


def sequence_cells(space: Term, tests: Sequence[DataRange]) -> Iterator[Cell]:
    """Raises `TooComplex` for patterns whose automaton is too large."""
    is_binary = space in (XSD.hexBinary, XSD.base64Binary)
    expressions = {} if is_binary else dict(_expressions(space, tests))
    automaton = _OCTETS if is_binary else automaton_for(list(expressions.values()))
    matched = list(expressions)
    datatypes = [it for it in tests if isinstance(it, Datatype) and it.name not in _STRING_TYPES]
    always = {it for it in datatypes if space in spaces_of(it.name)}
    lengths = {facet_test(*it): (it[0], _argument(it[1])) for it in facets_among(tests, _LENGTHS)}
    cuts = sorted({0, *(int(bound) + step for _, bound in lengths.values() for step in (0, 1))})
    counter = _PathCounter(automaton)
    for low, high in pairwise([*cuts, None]):
        assert low is not None
        fitting = {test for test, facet in lengths.items() if _has_length(*facet, low)}
        for state, size in counter.up_to(high).items():
            passed = {*always, *fitting, *(matched[it] for it in automaton.accepted[state])}
            texts = partial(_texts, automaton, state, low, high)
            for tag, in_ranges in _tags(tests) if space == RDF.langString else [("", frozenset())]:
                members = partial(_literals, space, tag, texts)
                yield Cell(frozenset(passed | in_ranges), MANY if tag else size, members)


def _expressions(space: Term, tests: Sequence[DataRange]) -> Iterator[tuple[DataRange, str]]:
    for facet, literal in facets_among(tests, [XSD.pattern]):
        yield facet_test(facet, literal), schema_expression(str(_argument(literal)))
    for test in tests if space == XSD.string else ():
        if isinstance(test, Datatype) and test.name in _STRING_TYPES:
            yield test, _STRING_TYPES[test.name]


def _argument(literal: Term) -> int:
    value = value_of(literal)
    assert value is not None, "the mapping checks the values of facets"
    return value.data  # type: ignore[no-any-return]


def _has_length(facet: Term, bound: int, length: int) -> bool:
    return length == bound or facet == (XSD.minLength if length > bound else XSD.maxLength)


def _tags(tests: Sequence[DataRange]) -> list[tuple[str, frozenset[DataRange]]]:
    """A language tag from each range that is in none of its subranges, and one outside them all."""
    ranges = facets_among(tests, [RDF.langRange])
    stems = [str(_argument(literal)).lower().replace("*", "x") for _, literal in ranges]
    range_tests = [facet_test(*it) for it in ranges]
    tags = [f"{stem}-zzzzzzzz" for stem in ["x", *stems]]
    return [(it, passed_by(term_of(Value(RDF.langString, ("", it))), range_tests)) for it in tags]


class _PathCounter:
    """Counts the texts that lead to each state, for one length after another."""

    def __init__(self, automaton: Automaton) -> None:
        self._widths = [
            {end: sum(high - low + 1 for low, high in spans) for end, spans in moves.items()}
            for moves in automaton.moves
        ]
        self._length = self._steps = 0
        self._counts: dict[int, float] = {0: 1}

    def up_to(self, end: int | None) -> dict[int, float]:
        """The totals from the current length until just before `end`, which may be unbounded."""
        totals: defaultdict[int, float] = defaultdict(int)
        states = len(self._widths)
        for step in range(2 * states + 1) if end is None else range(end - self._length):
            before, self._counts = self._counts, self._next()
            is_steady = before == self._counts
            for state, number in before.items():
                if end is None:
                    # A path with more steps than there are states has a loop, which can repeat.
                    totals[state] += MANY if is_steady or step >= states else number
                else:
                    totals[state] += number * (end - self._length - step if is_steady else 1)
            if is_steady:
                break
        self._length = end or 0
        return totals

    def _next(self) -> dict[int, float]:
        counts: defaultdict[int, float] = defaultdict(int)
        for state, number in self._counts.items():
            self._steps += len(self._widths[state])
            for end, width in self._widths[state].items():
                counts[end] += number * width
        if self._steps > _MOST_STEPS:
            raise TooComplex
        return {state: MANY if it > _TOO_MANY_TO_MATTER else it for state, it in counts.items()}


def _texts(automaton: Automaton, final: int, low: int, high: int | None) -> Iterator[str]:
    """The texts that lead to the state and whose length is in the interval, the shortest first."""
    leading = [{final}]  # For each number of steps, the states that it takes to the final one.
    for length in count():
        if length == high or length > _LONGEST_MEMBER or not leading[-1]:
            return
        if length >= low and 0 in leading[-1]:
            yield from _texts_of_length(automaton, leading)
        moves = enumerate(automaton.moves)
        leading.append({state for state, ends in moves if not leading[-1].isdisjoint(ends)})


def _texts_of_length(automaton: Automaton, leading: list[set[int]]) -> Iterator[str]:
    def longer(text: str, state: int) -> Iterator[tuple[str, int]]:
        for end, spans in automaton.moves[state].items():
            if end in leading[-2 - len(text)]:
                yield from ((text + chr(it), end) for a, b in spans for it in range(a, b + 1))

    stack = [iter([("", 0)])]
    while stack:
        found = next(stack[-1], None)
        if found is None:
            stack.pop()
        elif len(found[0]) == len(leading) - 1:
            yield found[0]
        else:
            stack.append(longer(*found))


def _literals(space: Term, tag: str, texts: partial[Iterator[str]]) -> Iterable[Term]:
    for text in texts():
        if space in (XSD.hexBinary, XSD.base64Binary):
            yield term_of(Value(space, text.encode("latin-1")))
        else:
            yield term_of(Value(space, (text, tag) if tag else text))
