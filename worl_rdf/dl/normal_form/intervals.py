"""Relates intervals of exact numbers, and numbers, by sorting their bounds.

An interval is the intersection of a datatype and its bounds, and each bound is an atom. A bound
implies the next weaker one, and contradicts the weakest opposite one that leaves no number. So the
number of rules is linear, and they also decide what several intervals imply together.
"""

from bisect import bisect_right
from collections.abc import Mapping

from worl_rdf.dl.normal_form.atoms import BOTTOM
from worl_rdf.dl.normal_form.theory import Theory
from worl_rdf.values import DataRange, Endpoint, Interval, Restricted, exact_interval

_UNBOUNDED = Interval().low


def relate_intervals(
    theory: Theory, intervals: Mapping[int, Restricted], literals: Mapping[int, DataRange]
) -> None:
    """The keys are atoms. Literals that are no numbers are passed over."""
    ends = {atom: _bounds(data_range) for atom, data_range in intervals.items()}
    sides = [_Side(theory, {pair[side] for pair in ends.values()}) for side in (0, 1)]
    for atom, pair in ends.items():
        parts = [theory.atoms.of(intervals[atom].base)]
        parts += (
            side.atoms[end] for side, end in zip(sides, pair, strict=True) if end in side.atoms
        )
        theory.add(parts, atom)
        for part in parts:
            theory.add((atom,), part)
    lower, upper = sides
    for end, atom in lower.atoms.items():
        upper.exclude(atom, end)
    for atom, literal in literals.items() if intervals else ():
        if exact_interval(literal):
            low, high = _bounds(literal)
            lower.imply(atom, low)
            upper.imply(atom, high)
            upper.exclude(atom, low)
            lower.exclude(atom, high)


def _bounds(data_range: DataRange) -> tuple[Endpoint, Endpoint]:
    """The lower bound, and the upper one as a lower bound on the negated number."""
    interval = exact_interval(data_range)
    assert interval is not None
    return interval.low, _negated(interval.high)


def _negated(end: Endpoint) -> Endpoint:
    return -end[0], -end[1]


class _Side:
    """An atom for each lower bound on a number, or on its negation."""

    def __init__(self, theory: Theory, ends: set[Endpoint]) -> None:
        self._theory = theory
        self._weakest_first = sorted(ends - {_UNBOUNDED})
        self.atoms = {end: theory.atoms.fresh() for end in self._weakest_first}
        for weaker, stronger in zip(self._weakest_first, self._weakest_first[1:], strict=False):
            theory.add((self.atoms[stronger],), self.atoms[weaker])

    def imply(self, atom: int, end: Endpoint) -> None:
        """The atom implies this bound, and so the strongest of ours that is no stronger."""
        if position := bisect_right(self._weakest_first, end):
            self._theory.add((atom,), self.atoms[self._weakest_first[position - 1]])

    def exclude(self, atom: int, opposite: Endpoint) -> None:
        """The atom implies this bound of the other side."""
        position = bisect_right(self._weakest_first, _negated(opposite))
        if position < len(self._weakest_first):
            self._theory.add((atom, self.atoms[self._weakest_first[position]]), BOTTOM)
