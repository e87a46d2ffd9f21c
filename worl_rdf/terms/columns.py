"""Operations on rows of term ids that are stored as parallel NumPy columns.

To sort, search or deduplicate rows, a `Packing` first turns each row into a single key.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ids: TypeAlias = NDArray[np.uint32]
Columns: TypeAlias = Sequence[Ids]
"""A table: one array of ids for each argument position, all of the same length."""
Row: TypeAlias = tuple[int, ...]
Keys: TypeAlias = NDArray[Any]
"""Rows that a `Packing` has turned into one sortable value each."""
Rows: TypeAlias = NDArray[np.intp]
"""Row numbers, or other positions in an array."""
Mask: TypeAlias = NDArray[np.bool_]

CHUNK = 1 << 18
"""The most rows that a join makes at once, so that memory follows the result, not the join."""
_BLOCK = 1024


class Packing:
    """Converts between rows of one arity and keys, which sort as their rows do.

    A key is an integer whose bits are divided among the columns. If the ids need more bits than
    that, the packing must be `wide`, and its keys are byte strings.
    """

    def __init__(self, arity: int, *, wide: bool = False) -> None:
        self.arity = arity
        self.wide = wide
        self.bits = 32 if wide or arity <= 2 else 64 // arity
        self._top = (1 << self.bits) - 1

    @classmethod
    def fitting(cls, columns: Columns) -> "Packing":
        """A packing that can hold these rows, with integer keys if possible."""
        narrow = cls(len(columns))
        return narrow if narrow.fits(columns) else cls(len(columns), wide=True)

    def fits(self, columns: Columns) -> bool:
        return self.bits == 32 or all(column.max(initial=0) < self._top for column in columns)

    def pack(self, columns: Columns) -> Keys:
        """The key of each row. Missing columns at the end count as zero."""
        if self.wide:
            return self._pack_bytes(columns, 0)
        if self.arity == 1:
            return columns[0]
        keys = columns[0].astype(np.uint64)
        for column in columns[1:]:
            keys <<= self.bits
            keys |= column
        if len(columns) < self.arity:
            keys <<= self.bits * (self.arity - len(columns))
        return keys

    def bounds(self, prefix: Columns) -> tuple[Keys, Keys]:
        """The least and the greatest key that start with each row of `prefix`."""
        least = self.pack(prefix)
        if self.wide:
            return least, self._pack_bytes(prefix, self._top)
        return least, least | ((1 << self.bits * (self.arity - len(prefix))) - 1)

    def unpack(self, keys: Keys) -> list[Ids]:
        if self.wide:
            cells = np.ascontiguousarray(keys).view(">u4").reshape(-1, self.arity)
            return [cells[:, position].astype(np.uint32) for position in range(self.arity)]
        if self.arity == 1:
            return [keys]
        if self.arity == 2:
            return [(keys >> 32).astype(np.uint32), keys.astype(np.uint32)]
        shifts = range(self.bits * (self.arity - 1), -1, -self.bits)
        columns = [np.empty(len(keys), np.uint32) for _ in shifts]
        for column, shift in zip(columns, shifts, strict=True):
            np.right_shift(keys, shift, out=column, casting="unsafe")
            column &= self._top
        return columns

    def _pack_bytes(self, columns: Columns, fill: int) -> Keys:
        cells = np.full((len(columns[0]), self.arity), fill, ">u4")
        for position, column in enumerate(columns):
            cells[:, position] = column
        return cells.view(f"S{4 * self.arity}").ravel()


def distinct_keys(keys: Keys) -> Keys:
    """The keys in ascending order, without repeats."""
    if len(keys) < 2:
        return keys
    if keys.dtype == np.uint32 and len(keys) > 4096 and keys.max() < 4 * len(keys):
        seen = np.zeros(int(keys.max()) + 1, np.bool_)
        seen[keys] = True
        return np.flatnonzero(seen).astype(np.uint32)
    if len(keys) > 4096 and (keys[1:] > keys[:-1]).all():
        return keys
    keys = np.sort(keys)
    starts = group_starts(keys)
    return keys if starts.all() else keys[starts]


def distinct_rows(columns: Columns) -> list[Ids]:
    """The rows in ascending order, without repeats."""
    packing = Packing.fitting(columns)
    return packing.unpack(distinct_keys(packing.pack(columns)))


def factorise(columns: Columns) -> tuple[list[Ids], Rows]:
    """The distinct rows, and for each given row its position among them."""
    if len(columns[0]) < 2:
        return list(columns), np.zeros(len(columns[0]), np.intp)
    packing = Packing.fitting(columns)
    keys = packing.pack(columns)
    order = keys.argsort()
    keys = keys[order]
    starts = group_starts(keys)
    positions = np.empty(len(keys), np.intp)
    positions[order] = starts.cumsum() - 1
    return packing.unpack(keys[starts]), positions


def is_among(keys: Keys, ordered: Keys) -> Mask:
    """For each key, whether it is in `ordered`, which must be sorted and not empty."""
    if keys.dtype == np.uint32 and len(keys) > 4096 and 8 * len(keys) > len(ordered):
        present = np.zeros(int(ordered[-1]) + 2, np.bool_)
        present[ordered] = True
        return present.take(keys, mode="clip")
    found: Mask = ordered.take(ordered.searchsorted(keys), mode="clip") == keys
    return found


def sorted_among(keys: Keys, ordered: Keys) -> Mask:
    """Like `is_among`, for sorted keys. Each block of them is sought in its own short stretch."""
    if len(keys) <= _BLOCK or keys.dtype == np.uint32:
        return is_among(keys, ordered)
    starts = ordered.searchsorted(keys[::_BLOCK]).clip(max=len(ordered) - 1).tolist()
    blocks = zip(range(0, len(keys), _BLOCK), starts, [*starts[1:], len(ordered)], strict=True)
    return np.concatenate(
        [is_among(keys[at : at + _BLOCK], ordered[start : end + 1]) for at, start, end in blocks]
    )


def expand_ranges(starts: Rows, counts: Rows) -> Iterator[tuple[Rows, Rows]]:
    """Expand ranges, given by their starts and lengths, into the positions that they cover.

    Yields two parallel arrays, at most `CHUNK` long: the number of a range, and a position in it.
    There must be at least one range.
    """
    ends = counts.cumsum()
    total = int(ends[-1])
    shifts = starts + counts - ends
    if 0 < total <= CHUNK:
        rows = np.arange(len(counts)).repeat(counts)
        yield rows, shifts.take(rows) + np.arange(total)
        return
    for low in range(0, total, CHUNK):
        high = min(low + CHUNK, total)
        first, last = ends.searchsorted([low, high - 1], side="right")
        inside = np.diff(np.minimum(ends[first : last + 1], high), prepend=low)
        rows = np.arange(first, last + 1).repeat(inside)
        yield rows, shifts.take(rows) + np.arange(low, high)


def select(columns: Columns, rows: Rows | Mask | slice) -> list[Ids]:
    return [column[rows] for column in columns]


def as_tuples(columns: Columns) -> Iterator[Row]:
    return zip(*(column.tolist() for column in columns), strict=True)


def from_tuples(rows: Sequence[Sequence[int]]) -> list[Ids]:
    """The rows as columns. There must be at least one row."""
    return list(np.array(rows, np.uint32).T)


def concatenate(parts: Sequence[Columns], arity: int) -> list[Ids]:
    """The rows of several tables as one table. `arity` is needed in case there are none."""
    if len(parts) == 1:
        return list(parts[0])
    if not parts:
        return [np.empty(0, np.uint32)] * arity
    return [np.concatenate(pieces) for pieces in zip(*parts, strict=True)]


def group_starts(ordered: Keys) -> Mask:
    """For each key, whether it differs from the one before. The keys are sorted and not empty."""
    starts = np.empty(len(ordered), np.bool_)
    starts[0] = True
    starts[1:] = ordered[1:] != ordered[:-1]
    return starts


def group_rows(ids: Ids) -> Iterator[tuple[int, Rows]]:
    """Each distinct id in ascending order, with the numbers of the rows that have it."""
    if len(ids) < 4096:
        order = ids.argsort(kind="stable")
        distinct, starts = np.unique(ids[order], return_index=True)
        yield from zip(distinct.tolist(), np.split(order, starts[1:]), strict=False)
        return
    counts = np.bincount(ids)
    present = np.flatnonzero(counts)
    # NumPy sorts 8 and 16 bits by radix, in linear time.
    codes = np.zeros(len(counts), np.min_scalar_type(len(present)))
    codes[present] = np.arange(len(present))
    order = codes[ids].argsort(kind="stable")
    yield from zip(present.tolist(), np.split(order, counts[present].cumsum()[:-1]), strict=True)


class Change(NamedTuple):
    """The rows that one predicate gained and lost."""

    gained: Columns
    lost: Columns
