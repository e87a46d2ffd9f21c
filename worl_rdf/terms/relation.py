"""The facts of one predicate, as a set of rows that can be searched by any of its columns.

Rows are packed into keys and kept in a few sorted runs, as in a log-structured merge tree. New rows
form a new run, runs of similar size are merged, and removed rows leave tombstones.

A search names the `positions` of some columns. Its `probes` are a table of values for those
columns, and a row matches a probe if it has the probe's values.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple, Self, TypeAlias

import numpy as np

from worl_rdf.terms.columns import (
    Columns,
    Ids,
    Keys,
    Mask,
    Packing,
    Row,
    Rows,
    as_tuples,
    concatenate,
    distinct_keys,
    expand_ranges,
    factorise,
    is_among,
    select,
)

Lookup: TypeAlias = Callable[[Row], Iterator[Row]]
"""Gives the rows that match one probe."""

_SMALL_RUN = 2048
"""Up to this many rows, rewriting a run costs less than having one more run to search."""
_SAMPLE = 512

_narrow_packing = cache(Packing)


class _Run(NamedTuple):
    """Sorted keys that never change, so that copies of a relation share runs and their indexes."""

    keys: Keys
    indexes: dict[tuple[int, ...], Keys]
    """The same rows, sorted by other orders of the columns. Each is built on first use."""
    removed: Keys | None = None
    """The tombstones: those of `keys` that are not in the relation, sorted."""

    def live_keys(self) -> Keys:
        return self.keys if self.removed is None else self.keys[~is_among(self.keys, self.removed)]

    def removed_rows(self, packing: Packing) -> set[Row]:
        return set() if self.removed is None else set(as_tuples(packing.unpack(self.removed)))

    def holds(self, keys: Keys) -> Mask:
        found = is_among(keys, self.keys)
        return found if self.removed is None else found & ~is_among(keys, self.removed)


class Relation:
    """A mutable set of rows of ids. No row is live in two runs."""

    def __init__(self, arity: int, rows: Columns | None = None) -> None:
        self.arity = arity
        self.size = 0
        self._packing = _narrow_packing(arity)
        self._runs: tuple[_Run, ...] = ()
        self._fan_outs: dict[tuple[int, ...], tuple[int, float]] = {}
        if rows is not None and len(rows[0]):
            self._append(distinct_keys(self._pack(rows)))

    def copy(self) -> Self:
        """An independent copy, made in constant time."""
        clone = object.__new__(type(self))  # `copy.copy` takes four times as long.
        clone.__dict__.update(self.__dict__)
        return clone

    def rows(self) -> list[Ids]:
        return concatenate([self._packing.unpack(r.live_keys()) for r in self._runs], self.arity)

    def add(self, rows: Columns) -> list[Ids]:
        """Add the rows, and return those that are new."""
        keys = self._unknown(distinct_keys(self._pack(rows)))
        if len(keys):
            self._append(keys)
        return self._packing.unpack(keys)

    def remove(self, rows: Columns) -> list[Ids]:
        """Remove the rows, and return those that were present."""
        keys = distinct_keys(self._pack(rows))
        runs, removed = [], []
        for run in self._runs:
            gone = keys[run.holds(keys)]
            if len(gone):
                removed.append(self._packing.unpack(gone))
                self.size -= len(gone)
                run = _without(run, gone)
            if len(run.keys):
                runs.append(run)
        self._runs = tuple(runs)
        return concatenate(removed, self.arity)

    def rename(self, stale: Columns, renamed: Columns) -> list[Ids]:
        """Replace the rows `stale` by the rows `renamed`, and return those that are new."""
        self.remove(stale)
        return self.add(renamed)

    def contains(self, rows: Columns) -> Mask:
        keys = self._pack(rows)
        found = np.zeros(len(keys), np.bool_)
        for run in self._runs:
            found |= run.holds(keys)
        return found

    def missing(self, rows: Columns) -> list[Ids]:
        """Those of `rows` that are not in the relation, without repeats."""
        keys = self._unknown(distinct_keys(self._pack(rows)))
        return self._packing.unpack(keys)

    def matches(
        self, positions: tuple[int, ...], probes: Columns, size: int
    ) -> Iterator[tuple[Rows, list[Ids]]]:
        """Join the probes with the relation, a chunk at a time.

        A chunk has the matching rows, and before them the number of the probe that each one
        matches. `size` is the number of probes, which `probes` cannot tell if `positions` is empty.
        """
        order = self._order(positions)
        places = [order.index(position) for position in range(self.arity)]
        for packing, run, keys, starts, counts in self._ranges(positions, probes, size):
            for probe, found in expand_ranges(starts, counts):
                columns = packing.unpack(keys[found])
                rows = [columns[place] for place in places]
                if run.removed is not None:
                    live = ~is_among(packing.pack(rows), run.removed)
                    probe, rows = probe[live], select(rows, live)
                yield probe, rows

    def has_match(self, positions: tuple[int, ...], probes: Columns, size: int) -> Mask:
        """For each of the `size` probes, whether some row matches it."""
        if len(positions) == self.arity:
            return self.contains(probes)
        found = np.full(size, not positions and self.size > 0)
        if not positions:
            return found
        order = self._order(positions)
        for packing, run, _, _, counts in self._ranges(positions, probes, size):
            if run.removed is not None:
                removed = _sorted_by(_Run(run.removed, {}), order, packing)
                least, greatest = packing.bounds(probes)
                counts -= removed.searchsorted(greatest, "right") - removed.searchsorted(least)
            found |= counts > 0
        return found

    def lookup(self, positions: tuple[int, ...]) -> Lookup | None:
        """A function that finds the rows matching one probe, without the cost of a NumPy call.

        It does not see later changes to the relation. None if the keys are too wide to be integers.
        """
        packing, order = self._packing, self._order(positions)
        if packing.wide:
            return None
        top = (1 << packing.bits) - 1
        shifts = [packing.bits * (self.arity - 1 - order.index(at)) for at in range(self.arity)]
        span = 1 << packing.bits * (self.arity - len(positions))
        runs = [
            (_sorted_by(run, order, packing).data, run.removed_rows(packing)) for run in self._runs
        ]

        def rows(probe: Row) -> Iterator[Row]:
            least = 0
            for value in probe:
                if value > top:
                    return
                least = least << packing.bits | value
            least *= span
            for keys, removed in runs:
                at = bisect_left(keys, least)
                while at < len(keys) and keys[at] < least + span:
                    row = tuple([keys[at] >> shift & top for shift in shifts])
                    if row not in removed:
                        yield row
                    at += 1

        return rows

    def count_matches(self, positions: tuple[int, ...], probes: Columns) -> int:
        """An upper bound on the number of matches of all probes: removed rows may be counted."""
        ranges = self._ranges(positions, probes, len(probes[0]))
        return sum(int(counts.sum()) for *_, counts in ranges)

    def fan_out(self, positions: tuple[int, ...]) -> float:
        """How many rows share a typical row's values at `positions`, estimated from a sample.

        Rows are sampled, not values, so a hub weighs as much as it does in a join. The estimate is
        kept until the relation shrinks or doubles.
        """
        if not positions or self.size < 2:
            return self.size
        size_then, estimate = self._fan_outs.get(positions, (0, 0.0))
        if not size_then <= self.size < 2 * size_then:
            keys = max((run.keys for run in self._runs), key=len)
            # A multiplier that is prime to the length scatters the sample and repeats no row.
            picks = np.arange(min(len(keys), _SAMPLE)) * 2_147_483_647 % len(keys)
            sample = self._packing.unpack(keys[picks])
            groups = np.bincount(factorise([sample[position] for position in positions])[1])
            pairs = max(1, len(picks) * (len(picks) - 1))
            estimate = 1 + (self.size - 1) * int((groups * (groups - 1)).sum()) / pairs
            self._fan_outs[positions] = self.size, estimate
        return estimate

    def _ranges(
        self, positions: tuple[int, ...], probes: Columns, size: int
    ) -> Iterator[tuple[Packing, _Run, Keys, Rows, Rows]]:
        """Each run's index for `positions`, with the start and length of each probe's range."""
        if size == 0:
            return
        self._widen_for(probes)
        if len(self._runs) > 1 and 4 * size > self.size:
            self._runs = (_merged(self._runs),)
        packing, order = self._packing, self._order(positions)
        bounds = packing.bounds(probes) if positions else None
        for run in self._runs:
            keys = _sorted_by(run, order, packing)
            if bounds is None:
                yield packing, run, keys, np.zeros(size, np.intp), np.full(size, len(keys))
            else:
                starts = keys.searchsorted(bounds[0])
                yield packing, run, keys, starts, keys.searchsorted(bounds[1], "right") - starts

    def _order(self, positions: tuple[int, ...]) -> tuple[int, ...]:
        """The order of the columns in the index that serves searches on `positions`."""
        return (*positions, *(other for other in range(self.arity) if other not in positions))

    def _pack(self, rows: Columns) -> Keys:
        self._widen_for(rows)
        return self._packing.pack(rows)

    def _widen_for(self, rows: Columns) -> None:
        """Repack the relation with wide keys if these ids do not fit its packing."""
        if not self._packing.fits(rows):
            old_rows = self.rows()
            self._packing = Packing(self.arity, wide=True)
            self._runs = (_Run(np.sort(self._packing.pack(old_rows)), {}),) if self.size else ()

    def _unknown(self, keys: Keys) -> Keys:
        for run in self._runs:
            keys = keys[~run.holds(keys)]
        return keys

    def _append(self, keys: Keys) -> None:
        """Add sorted keys that are all new, and merge them with the last runs that are small."""
        self.size += len(keys)
        kept, length = len(self._runs), len(keys)
        while kept and len(self._runs[kept - 1].keys) <= max(4 * length, _SMALL_RUN):
            kept -= 1
            length += len(self._runs[kept].keys)
        self._runs = (*self._runs[:kept], _merged((*self._runs[kept:], _Run(keys, {}))))


def _merged(runs: tuple[_Run, ...]) -> _Run:
    if len(runs) == 1:
        return runs[0]
    keys = np.concatenate([run.live_keys() for run in runs])
    keys.sort(kind="stable")  # It finds the sorted runs and merges them in linear time.
    return _Run(keys, {})


def _without(run: _Run, gone: Keys) -> _Run:
    """The run with tombstones for `gone`. It is rewritten if it is small or has too many."""
    removed = gone if run.removed is None else np.sort(np.concatenate([run.removed, gone]))
    run = run._replace(removed=removed)
    if len(run.keys) <= _SMALL_RUN or len(removed) > max(_SMALL_RUN, len(run.keys) // 64):
        return _Run(run.live_keys(), {})
    return run


def _sorted_by(run: _Run, order: tuple[int, ...], packing: Packing) -> Keys:
    """The run's index for this order of the columns. It includes the removed rows."""
    if order not in run.indexes:
        if order == tuple(sorted(order)):
            run.indexes[order] = run.keys
        else:
            columns = packing.unpack(run.keys)
            run.indexes[order] = np.sort(packing.pack([columns[position] for position in order]))
    return run.indexes[order]
