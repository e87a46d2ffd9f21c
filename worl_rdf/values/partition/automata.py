"""One deterministic automaton for several regular expressions, by the subset construction.

The expressions are in Python's syntax, and Python's own parser reads them.
"""

import re
import sys
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from worl_rdf.values.patterns import complement

Span: TypeAlias = tuple[int, int]
"""The first and the last of some consecutive characters."""

_MOST_STATES = 20_000
_CHARACTERS = ((0x9, 0xA), (0xD, 0xD), (0x20, 0xD7FF), (0xE000, 0xFFFD), (0x10000, sys.maxunicode))
"""Those that XML allows."""


class TooComplex(Exception):
    """The automaton would be too large, or an expression has a construct that is not regular."""


class Automaton(NamedTuple):
    """It starts in state 0, and each state has a move for every character."""

    moves: list[dict[int, list[Span]]]
    """For each state, the characters that lead to each other state."""
    accepted: list[frozenset[int]]
    """For each state, the numbers of the expressions that match."""


def automaton_for(expressions: Sequence[str]) -> Automaton:
    machine = _Nondeterministic()
    parsed = list(map(_parsed, expressions))
    finals = {machine.add(items, 0): number for number, items in enumerate(parsed)}
    letters = machine.letters()
    states = [machine.closure({0})]
    numbers = {states[0]: 0}
    automaton = Automaton([], [])
    for state in states:
        moves: dict[int, list[Span]] = {}
        steps = [step for it in state for step in machine.steps[it]]
        for classes, spans in letters.items():
            target = machine.closure({end for label, end in steps if label in classes})
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            moves.setdefault(numbers[target], []).extend(spans)
        if len(states) > _MOST_STATES:
            raise TooComplex
        automaton.moves.append(moves)
        automaton.accepted.append(frozenset(finals[it] for it in state if it in finals))
    return automaton


def _parsed(expression: str) -> Any:
    try:
        return re._parser.parse(expression)
    except (re.error, OverflowError, RecursionError):
        raise TooComplex from None


def _characters(items: Sequence[Any]) -> Sequence[Span]:
    """What some items match, of which the last reads one character and the others look ahead."""
    *lookaheads, (operator, argument) = items
    spans: Sequence[Span]
    match str(operator):
        case "LITERAL":
            spans = [(argument, argument)]
        case "NOT_LITERAL":
            spans = complement([(argument, argument)])
        case "ANY":
            spans = _CHARACTERS
        case "FAILURE" | "ASSERT_NOT":  # `(?!)`, which matches nothing
            spans = []
        case "SUBPATTERN":
            spans = _characters(argument[-1])
        case "IN" if all(str(it) in ("NEGATE", "LITERAL", "RANGE") for it, _ in argument):
            spans = [
                it if isinstance(it, tuple) else (it, it) for _, it in argument if it is not None
            ]
            spans = complement(spans) if len(spans) < len(argument) else spans
        case _:
            raise TooComplex
    excluded = [span for _, (_, inner) in lookaheads for span in _characters(inner)]
    return complement([*complement(spans), *excluded])


class _Nondeterministic:
    """Thompson's construction. A step is labelled with the number of a character class."""

    def __init__(self) -> None:
        self.steps: list[list[tuple[int, int]]] = [[]]
        self._empty_steps: list[list[int]] = [[]]
        self._places: dict[int, list[tuple[int, int]]] = {}
        """For a state in an optional repeat: the repetition, and its position in the repeat."""
        self._labels: dict[int, int] = {}
        """By the identity of a parsed item, since a repetition adds the same one many times."""
        self._classes: dict[tuple[Span, ...], int] = {}

    def add(self, items: Any, start: int) -> int:
        """Add states that match the parsed items from `start` on, and return the last one."""
        end = self._after(start)
        lookaheads = []
        for item in items:
            operator, argument = item
            if str(operator) == "ASSERT_NOT" and argument[1]:
                lookaheads.append(item)
            elif lookaheads or str(operator) not in ("SUBPATTERN", "BRANCH", "MAX_REPEAT"):
                end = self._step(end, [*lookaheads, item])
                lookaheads = []
            else:
                end = self._add_group(str(operator), argument, end)
        return end

    def closure(self, states: set[int]) -> frozenset[int]:
        pending = list(states)
        for state in pending:
            pending += (it for it in self._empty_steps[state] if it not in states)
            states.update(self._empty_steps[state])
        # Within a bounded repetition, a state with more repeats left can do all that another can.
        earliest: dict[tuple[int, int], int] = {}
        for state in sorted(states.intersection(self._places)):
            if any(earliest.setdefault(it, state) != state for it in self._places[state]):
                states.remove(state)
        return frozenset(states)

    def letters(self) -> dict[frozenset[int], list[Span]]:
        """The characters, grouped by the classes that they are in."""
        every = [_CHARACTERS, *self._classes]
        cuts = sorted({it for spans in every for low, high in spans for it in (low, high + 1)})

        def pieces(spans: Sequence[Span]) -> Iterator[int]:
            for low, high in spans:
                yield from range(bisect_left(cuts, low), bisect_left(cuts, high + 1))

        inside = [set(pieces(spans)) for spans in self._classes]
        spans_of = [(low, high - 1) for low, high in pairwise(cuts)]
        letters: dict[frozenset[int], list[Span]] = {}
        for piece in pieces(_CHARACTERS):
            classes = (number for number, it in enumerate(inside) if piece in it)
            letters.setdefault(frozenset(classes), []).append(spans_of[piece])
        return letters

    def _add_group(self, operator: str, argument: Any, start: int) -> int:
        if operator == "SUBPATTERN":
            return self.add(argument[-1], start)
        if operator == "BRANCH":
            return self._after(*(self.add(it, start) for it in argument[1]))
        fewest, most, items = argument
        return self._repeat(fewest, most, items, start)

    def _repeat(self, fewest: int, most: int, items: Any, start: int) -> int:
        for _ in range(fewest):
            start = self.add(items, start)
        if str(most) == "MAXREPEAT":
            loop = self._after(start)
            self._empty_steps[self.add(items, loop)].append(loop)
            return self._after(loop)
        ends, repetition = [start], len(self.steps)
        for _ in range(most - fewest):
            first = len(self.steps)
            ends.append(self.add(items, ends[-1]))
            for state in range(first, len(self.steps)):
                self._places.setdefault(state, []).append((repetition, state - first))
        return self._after(*ends)

    def _step(self, start: int, items: Sequence[Any]) -> int:
        if id(items[-1]) not in self._labels:
            spans = tuple(_characters(items))
            self._labels[id(items[-1])] = self._classes.setdefault(spans, len(self._classes))
        self.steps[start].append((self._labels[id(items[-1])], end := self._after()))
        return end

    def _after(self, *states: int) -> int:
        """A new state, to which these lead without reading a character."""
        if len(self.steps) > _MOST_STATES:
            raise TooComplex
        for state in states:
            self._empty_steps[state].append(len(self.steps))
        self.steps.append([])
        self._empty_steps.append([])
        return len(self.steps) - 1
