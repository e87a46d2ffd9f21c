"""A dictionary-encoded sequence of terms, which is how parsers hand over their triples."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms.columns import Ids


class Batch(NamedTuple):
    """A sequence of terms, as its distinct terms and an index for each occurrence.

    The numbering is local to the batch. It lets later steps handle each distinct term only once.
    """

    terms: list[str]
    """The distinct terms, in order of first appearance. Blank nodes have their source's labels.

    A reader may list a term twice.
    """
    cells: Ids
    """For each occurrence, its index in `terms`. A triple takes three consecutive cells."""

    @classmethod
    def of(cls, terms: Sequence[str]) -> "Batch":
        numbers: defaultdict[str, int] = defaultdict(count().__next__)
        cells = np.fromiter(map(numbers.__getitem__, terms), np.uint32, len(terms))
        return cls(list(numbers), cells)

    def first_cells(self) -> NDArray[np.intp]:
        """For each distinct term, the position in `cells` of its first occurrence."""
        return np.searchsorted(np.maximum.accumulate(self.cells), np.arange(len(self.terms)))

    def __reduce__(self) -> tuple[object, ...]:
        """One string passes between processes several times as fast as a list of them."""
        return _from_lines, ("\n".join(self.terms), self.cells)


def _from_lines(lines: str, cells: Ids) -> Batch:
    return Batch(lines.split("\n") if lines else [], cells)
