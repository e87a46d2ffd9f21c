"""A directed graph over term ids, in compressed sparse rows."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from worl_rdf.terms import (
    Ids,
    Mask,
    Packing,
    Rows,
    Term,
    TermDictionary,
    Triples,
    distinct_keys,
    expand_ranges,
)

PAIR = Packing(2)


def pairs_of(triples: Triples, predicate: Term, dictionary: TermDictionary) -> tuple[Ids, Ids]:
    """The subjects and the objects of the predicate's triples."""
    predicate_id = dictionary.find(predicate)
    if predicate_id is None:
        return triples.subjects[:0], triples.objects[:0]
    rows = np.flatnonzero(triples.predicates == predicate_id)
    return triples.subjects[rows], triples.objects[rows]


class Adjacency:
    """The distinct edges, sorted by source and then by target."""

    def __init__(self, sources: Ids, targets: Ids) -> None:
        self._keys = distinct_keys(PAIR.pack([sources, targets]))
        self.sources, self.targets = PAIR.unpack(self._keys)

    @cached_property
    def inverse(self) -> "Adjacency":
        return Adjacency(self.targets, self.sources)

    def successors(self, node: int) -> Ids:
        if node >= len(self._degrees):
            return self.targets[:0]
        start = self._starts[node]
        return self.targets[start : start + self._degrees[node]]

    def degrees(self, nodes: Ids) -> Rows:
        """The number of successors of each node."""
        return self._degrees.take(nodes, mode="clip")

    def join(self, nodes: Ids) -> Iterator[tuple[Rows, Ids]]:
        """Chunks of the nodes' successors, each beside the position of its node in `nodes`."""
        if len(nodes):
            starts = self._starts.take(nodes, mode="clip")
            for rows, positions in expand_ranges(starts, self.degrees(nodes)):
                yield rows, self.targets[positions]

    def image(self, nodes: Ids) -> Ids:
        """The distinct successors of all the nodes."""
        chunks = [targets for _, targets in self.join(nodes)]
        return distinct_keys(np.concatenate([self.targets[:0], *chunks]))

    def has_edges(self, sources: Ids, targets: Ids) -> Mask:
        """For each pair, whether it is an edge. It is quickest if the pairs are sorted."""
        if not len(self._keys):
            return np.zeros(len(sources), np.bool_)
        keys = PAIR.pack([sources, targets])
        found: Mask = self._keys.take(self._keys.searchsorted(keys), mode="clip") == keys
        return found

    def as_lists(self) -> dict[int, list[int]]:
        """The successors of each node that has any."""
        nodes, targets = np.flatnonzero(self._degrees), self.targets.tolist()
        starts = self._starts[nodes]
        ranges = map(slice, starts.tolist(), (starts + self._degrees[nodes]).tolist())
        return dict(zip(nodes.tolist(), map(targets.__getitem__, ranges), strict=True))

    @cached_property
    def _degrees(self) -> Rows:
        """By id. The last one is 0, and stands for all greater ids too."""
        return np.append(np.bincount(self.sources), 0)

    @cached_property
    def _starts(self) -> Rows:
        starts: Rows = self._degrees.cumsum() - self._degrees
        return starts
