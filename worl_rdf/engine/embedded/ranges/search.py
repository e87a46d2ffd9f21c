"""Finds the pairs of a query and a point in which the point reaches both of the query's bounds.

The points are sorted by group and first coordinate, so that a query's first bound gives a range of
them. A running maximum of the second coordinate shortens that range, which is all that bands and
windows need. Within it, a tree of maxima skips the points that fall short, as among long intervals.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms import CHUNK, Rows

Numbers: TypeAlias = NDArray[np.float64]


class Coordinates(NamedTuple):
    groups: Rows
    first: Numbers
    second: Numbers


class Search:
    """There must be at least one point."""

    def __init__(self, queries: Coordinates, points: Coordinates) -> None:
        size = len(points.groups) + 1
        first, least_first = _ranks(points.first, queries.first)
        second, self._least = _ranks(points.second, queries.second)
        keys = points.groups * size + first
        self._order = keys.argsort()
        self._second = second[self._order]
        self._starts = keys[self._order].searchsorted(queries.groups * size + least_first)
        # Negated maxima of what follows, in which a later group never prevails.
        shortfalls = points.groups[self._order] * size - self._second
        shortfalls = np.minimum.accumulate(shortfalls[::-1])[::-1]
        self._ends = shortfalls.searchsorted(queries.groups * size - self._least, "right")

    @property
    def size(self) -> int:
        """An upper bound on the number of pairs."""
        return int(np.maximum(self._ends - self._starts, 0).sum())

    def pairs(self) -> Iterator[tuple[Rows, Rows]]:
        """The numbers of the queries and of their points, a chunk at a time."""
        queries = np.flatnonzero(self._ends > self._starts)
        height = int((self._ends - self._starts).max(initial=1) - 1).bit_length()
        maxima = [self._second]
        for _ in range(height):
            maxima.append(np.maximum.reduceat(maxima[-1], np.arange(0, len(maxima[-1]), 2)))
        # At that height, a range lies under two neighbouring nodes.
        stack = [(height, queries, self._starts[queries] >> height)]
        while stack:
            level, queries, nodes = stack.pop()
            if (half := len(queries) // 2) > CHUNK // 4:
                stack += [
                    (level, queries[half:], nodes[half:]),
                    (level, queries[:half], nodes[:half]),
                ]
                continue
            queries, nodes = queries.repeat(2), np.column_stack([nodes, nodes + 1]).ravel()
            is_useful = (nodes >= self._starts[queries] >> level) & (
                nodes << level < self._ends[queries]
            )
            is_useful &= maxima[level].take(nodes, mode="clip") >= self._least[queries]
            queries, nodes = queries[is_useful], nodes[is_useful]
            if level:
                stack.append((level - 1, queries, 2 * nodes))
            else:
                yield queries, self._order[nodes]


def _ranks(values: Numbers, bounds: Numbers) -> tuple[Rows, Rows]:
    """Integers for both, such that a value's reaches a bound's just if the value reaches it."""
    order = values.argsort()
    ranks = np.empty(len(values), np.intp)
    ranks[order] = np.arange(len(values))
    return ranks, values[order].searchsorted(bounds)
