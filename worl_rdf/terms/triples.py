"""Triples as three columns of term ids."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from worl_rdf.terms.columns import Ids, distinct_keys

_DENSE = 16
"""With at least one id used in this many, a table of all ids is faster than searching."""


class Triples(NamedTuple):
    """A table of triples, in which a triple may occur more than once."""

    subjects: Ids
    predicates: Ids
    objects: Ids

    @property
    def size(self) -> int:
        return len(self.subjects)

    @classmethod
    def concatenate(cls, parts: Sequence["Triples"]) -> "Triples":
        if len(parts) == 1:
            return parts[0]
        if not parts:
            return cls(*np.empty((3, 0), np.uint32))
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @classmethod
    def from_rows(cls, tables: Sequence[Ids]) -> "Triples":
        """The triples of several two-dimensional arrays, each with one triple in each row."""
        if not tables:
            return cls.concatenate([])
        return cls(*(np.concatenate([table[:, place] for table in tables]) for place in range(3)))


def renumbered(triples: Triples) -> tuple[Ids, Triples]:
    """The ids that the triples use, in ascending order, and the triples as indexes into those."""
    used = distinct_keys(np.concatenate(triples))
    if not triples.size or used[-1] >= _DENSE * len(used):
        return used, Triples(*(used.searchsorted(ids).astype(np.uint32) for ids in triples))
    indexes = np.zeros(int(used[-1]) + 1, np.uint32)
    indexes[used] = np.arange(len(used))
    return used, Triples(*(indexes[ids] for ids in triples))
