"""A sorted run of packed rows, and the ways to search it for many probes at once.

A binary search costs several times as much as a lookup in a table. So where there are enough probes
to pay for a table, one column is searched by direct addressing. Several columns first go through a
hash filter, which spares the search for most probes that match nothing.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from worl_rdf.terms.columns import (
    Columns,
    Keys,
    Mask,
    Packing,
    Row,
    Rows,
    is_among,
    sorted_among,
)

MIN_PROBES_FOR_A_TABLE = 4096
_ENTRIES_PER_PROBE = 8
"""A table with more entries than this for each probe costs more than it saves."""
_LARGEST_FILTERED = 1 << 21
SCATTER = np.uint64(0x9E3779B97F4A7C15)


class Ranges(NamedTuple):
    """Where the matches of some probes are in an index. The other probes have none."""

    probes: Rows | slice
    starts: Rows
    counts: Rows


class Run(NamedTuple):
    """Sorted keys that never change, so that copies of a relation share runs and their indexes."""

    keys: Keys
    indexes: dict[tuple[int, ...], Keys]
    """The same rows, sorted by other orders of the columns. Each is built on first use."""
    filters: dict[tuple[int, ...], Mask]
    """For some positions, the hashes of the values that rows have there."""
    removed: Keys | None = None
    """The tombstones: those of `keys` that are not in the relation, sorted."""

    @classmethod
    def of(cls, keys: Keys) -> "Run":
        return cls(keys, {}, {})

    def live_keys(self) -> Keys:
        return self.keys if self.removed is None else self.keys[~is_among(self.keys, self.removed)]

    def has_removed(self, row: Row, packing: Packing) -> bool:
        """Whether the row has a tombstone. The keys must be integers."""
        key = 0
        for value in row:
            key = key << packing.bits | value
        tombstones = () if self.removed is None else self.removed.data
        at = bisect_left(tombstones, key)
        return at < len(tombstones) and tombstones[at] == key

    def holds(self, keys: Keys, *, are_sorted: bool = False) -> Mask:
        found = (sorted_among if are_sorted else is_among)(keys, self.keys)
        return found if self.removed is None else found & ~is_among(keys, self.removed)

    def sorted_by(self, order: tuple[int, ...], packing: Packing) -> Keys:
        """The index for this order of the columns. It includes the removed rows."""
        if order not in self.indexes:
            if order == tuple(sorted(order)):
                self.indexes[order] = self.keys
            else:
                columns = packing.unpack(self.keys)
                self.indexes[order] = np.sort(packing.pack([columns[at] for at in order]))
        return self.indexes[order]

    def ranges(self, order: tuple[int, ...], packing: Packing, probes: Columns) -> Ranges:
        """For probes on the first columns of this order."""
        keys, size = self.sorted_by(order, packing), len(probes[0])
        chosen: Rows | slice = slice(None)
        has_many = size >= MIN_PROBES_FOR_A_TABLE and not packing.wide
        free_bits = packing.bits * (packing.arity - len(probes))
        room = _ENTRIES_PER_PROBE * size
        if has_many and len(probes) == 1 and len(keys) + int(keys[-1] >> free_bits) < room:
            return _addressed((keys >> free_bits).astype(np.intp), probes[0].astype(np.intp))
        least = packing.pack(probes)
        if has_many and len(probes) > 1 and len(keys) < min(room, _LARGEST_FILTERED):
            chosen = np.flatnonzero(self._may_hold(order[: len(probes)], keys, free_bits, least))
            least = least[chosen]
        greatest = packing.bounds(probes)[1] if packing.wide else least | ((1 << free_bits) - 1)
        starts = keys.searchsorted(least)
        return Ranges(chosen, starts, keys.searchsorted(greatest, "right") - starts)

    def _may_hold(
        self, positions: tuple[int, ...], keys: Keys, free_bits: int, least: Keys
    ) -> Mask:
        bits = len(keys).bit_length() + 3
        if positions not in self.filters:
            hashes = np.zeros(1 << bits, np.bool_)
            hashes[_hashes(keys, free_bits, bits)] = True
            self.filters[positions] = hashes
        return self.filters[positions].take(_hashes(least, free_bits, bits))


def _hashes(keys: Keys, free_bits: int, bits: int) -> Rows:
    hashes = (keys >> free_bits if free_bits else keys) * SCATTER
    hashes >>= 64 - bits
    slots: Rows = hashes.view(np.int64)
    return slots


def _addressed(values: Rows, probes: Rows) -> Ranges:
    """`values` are sorted. The last entry of the table is for all that are larger."""
    sizes = np.bincount(values, minlength=int(values[-1]) + 2)
    counts = sizes.take(probes, mode="clip")
    chosen = np.flatnonzero(counts > 0)
    return Ranges(chosen, (sizes.cumsum() - sizes).take(probes[chosen]), counts[chosen])
