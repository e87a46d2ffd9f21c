"""The transitive reduction of a preorder that is given as its transitive closure."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from worl_rdf.hierarchy.adjacency import PAIR, Adjacency
from worl_rdf.terms import Ids, Mask, distinct_keys, group_starts


class Hierarchy:
    """A hierarchy of classes or of properties, from all its pairs of a name and one above it.

    If the pairs are not transitively closed, some indirect links may be kept, but none is lost.
    """

    def __init__(self, lower: Ids, upper: Ids) -> None:
        differ = lower != upper
        pairs = Adjacency(lower[differ], upper[differ])
        is_mutual = pairs.inverse.has_edges(pairs.sources, pairs.targets)
        self.equivalents = Adjacency(pairs.sources[is_mutual], pairs.targets[is_mutual])
        """From each name to the other names that are both above it and below it."""
        self.ancestors = pairs
        """From each name to those that are strictly above it."""
        if is_mutual.any():
            self.ancestors = Adjacency(pairs.sources[~is_mutual], pairs.targets[~is_mutual])

    @cached_property
    def parents(self) -> Adjacency:
        """From each name to those directly above it. Equivalent parents are all listed."""
        return self.most_specific_for_each(self.ancestors.sources, self.ancestors.targets)

    def most_specific(self, names: Ids) -> Ids:
        """The names that have none of the others strictly below them."""
        return np.setdiff1d(names, self.ancestors.image(names))

    def most_general(self, names: Ids) -> Ids:
        """The names that have none of the others strictly above them."""
        is_covered = np.zeros(len(names), np.bool_)
        for rows, ancestors in self.ancestors.join(names):
            is_covered[rows[np.isin(ancestors, names)]] = True
        return names[~is_covered]

    def most_specific_for_each(self, owners: Ids, names: Ids) -> Adjacency:
        """From each owner to the `most_specific` of the names that it is paired with.

        A name has more ancestors than any name strictly above it. So each round keeps, for every
        owner, the remaining names with the most ancestors, and discards their ancestors. Only the
        names that are kept are ever joined, which makes a deep hierarchy no dearer than its size.
        """
        remaining = distinct_keys(PAIR.pack([owners, names]))
        kept = [remaining[:0]]
        while len(remaining):
            owners, names = PAIR.unpack(remaining)
            is_settled = _is_greatest(owners, self.ancestors.degrees(names))
            kept.append(remaining[is_settled])
            owners, names = owners[is_settled], names[is_settled]
            for rows, ancestors in self.ancestors.join(names):
                covered = PAIR.pack([owners[rows], ancestors])
                positions = remaining.searchsorted(covered).clip(max=len(remaining) - 1)
                is_settled[positions[remaining[positions] == covered]] = True
            remaining = remaining[~is_settled]
        return Adjacency(*PAIR.unpack(np.concatenate(kept)))


def _is_greatest(groups: Ids, values: NDArray[np.intp]) -> Mask:
    """For each value, whether none in its group is greater. `groups` is sorted and not empty."""
    starts = np.flatnonzero(group_starts(groups))
    greatest = np.maximum.reduceat(values, starts)
    found: Mask = values == greatest.repeat(np.diff(starts, append=len(groups)))
    return found
