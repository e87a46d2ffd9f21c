"""The facts of one predicate, as a set of rows that can be searched by any of its columns.

Rows are packed into keys and kept in a few sorted runs, as in a log-structured merge tree. New rows
form a new run, runs of similar size are merged, and removed rows leave tombstones.

A search names the `positions` of some columns. Its `probes` are a table of values for those
columns, and a row matches a probe if it has the probe's values.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache
from math import isqrt
from typing import Self, TypeAlias

import numpy as np

from worl_rdf.terms.columns import (
    Columns,
    Ids,
    Keys,
    Mask,
    Packing,
    Row,
    Rows,
    concatenate,
    distinct_keys,
    expand_ranges,
    factorise,
    is_among,
    select,
)
from worl_rdf.terms.sorted_runs import MIN_PROBES_FOR_A_TABLE, SCATTER, Ranges, Run

Lookup: TypeAlias = Callable[[Row], Iterator[Row]]
"""Gives the rows that match one probe."""

_SMALL_RUN = 2048
"""Up to this many rows, rewriting a run costs less than having one more run to search."""
_SAMPLE = 512

_narrow_packing = cache(Packing)


class Relation:
    """A mutable set of rows of ids. No row is live in two runs."""

    def __init__(self, arity: int, rows: Columns | None = None) -> None:
        self.arity = arity
        self.size = 0
        self._packing = _narrow_packing(arity)
        self._runs: tuple[Run, ...] = ()
        self._fan_outs: dict[tuple[int, ...], tuple[int, float]] = {}
        if rows is not None and len(rows[0]):
            self._append(distinct_keys(self._pack(rows)))

    def copy(self) -> Self:
        """An independent copy, made in constant time."""
        clone = object.__new__(type(self))  # `copy.copy` takes four times as long.
        clone.__dict__.update(self.__dict__)
        return clone

    @property
    def version(self) -> object:
        """An object that stays the same only as long as the rows do."""
        return self._runs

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
        for packing, run, (chosen, starts, counts) in self._ranges(positions, probes, size):
            keys = run.sorted_by(order, packing)
            for probe, found in expand_ranges(starts, counts) if len(counts) else ():
                columns = packing.unpack(keys.take(found))
                rows = [columns[place] for place in places]
                if run.removed is not None:
                    live = ~is_among(packing.pack(rows), run.removed)
                    probe, rows = probe[live], select(rows, live)
                yield probe if isinstance(chosen, slice) else chosen.take(probe), rows

    def has_match(self, positions: tuple[int, ...], probes: Columns, size: int) -> Mask:
        """For each of the `size` probes, whether some row matches it."""
        if len(positions) == self.arity and (size < MIN_PROBES_FOR_A_TABLE or self.arity == 1):
            return self.contains(probes)
        found = np.full(size, not positions and self.size > 0)
        if not positions:
            return found
        order = self._order(positions)
        for packing, run, (chosen, _, counts) in self._ranges(positions, probes, size):
            if run.removed is not None:
                removed = Run.of(run.removed).sorted_by(order, packing)
                least, greatest = packing.bounds([ids[chosen] for ids in probes])
                counts -= removed.searchsorted(greatest, "right") - removed.searchsorted(least)
            found[chosen] |= counts > 0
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
        runs = [(run.sorted_by(order, packing).data, run) for run in self._runs]

        def rows(probe: Row) -> Iterator[Row]:
            least = 0
            for value in probe:
                if value > top:
                    return
                least = least << packing.bits | value
            least *= span
            for keys, run in runs:
                at = bisect_left(keys, least)
                while at < len(keys) and keys[at] < least + span:
                    row = tuple([keys[at] >> shift & top for shift in shifts])
                    if run.removed is None or not run.has_removed(row, packing):
                        yield row
                    at += 1

        return rows

    def match_counts(self, positions: tuple[int, ...], probes: Columns, size: int) -> Rows:
        """For each probe, an upper bound on its number of matches: removed rows may be counted."""
        counts = np.zeros(size, np.intp)
        for *_, ranges in self._ranges(positions, probes, size):
            counts[ranges.probes] += ranges.counts
        return counts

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
            picks = _sample_of(len(keys))
            sample = self._packing.unpack(keys[picks])
            groups = np.bincount(factorise([sample[position] for position in positions])[1])
            pairs = max(1, len(picks) * (len(picks) - 1))
            estimate = 1 + (self.size - 1) * int((groups * (groups - 1)).sum()) / pairs
            self._fan_outs[positions] = self.size, estimate
        return estimate

    def _ranges(
        self, positions: tuple[int, ...], probes: Columns, size: int
    ) -> Iterator[tuple[Packing, Run, Ranges]]:
        """Each run, with the probes' ranges in its index for `positions`."""
        if size == 0:
            return
        self._widen_for(probes)
        if len(self._runs) > 1 and 4 * size > self.size:
            self._runs = (_merged(self._runs),)
        packing, order = self._packing, self._order(positions)
        for run in self._runs:
            if positions:
                yield packing, run, run.ranges(order, packing, probes)
            else:
                everything = np.zeros(size, np.intp), np.full(size, len(run.keys))
                yield packing, run, Ranges(slice(None), *everything)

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
            self._runs = (Run.of(np.sort(self._packing.pack(old_rows))),) if self.size else ()

    def _unknown(self, keys: Keys) -> Keys:
        for run in self._runs:
            keys = keys[~run.holds(keys, are_sorted=True)]
        return keys

    def _append(self, keys: Keys) -> None:
        """Add sorted keys that are all new, and merge them with the last runs that are small."""
        self.size += len(keys)
        kept, length = len(self._runs), len(keys)
        while kept and len(self._runs[kept - 1].keys) <= max(4 * length, _SMALL_RUN):
            kept -= 1
            length += len(self._runs[kept].keys)
        self._runs = (*self._runs[:kept], _merged((*self._runs[kept:], Run.of(keys))))


def _sample_of(size: int) -> Rows:
    """Scattered positions, enough that a few pairs of them fall into one group of any size.

    Evenly spaced ones would never do so. NumPy's generator would slow the start of every run.
    """
    if size <= _SAMPLE:
        return np.arange(size)
    hashes = np.arange(max(_SAMPLE, 4 * isqrt(size)), dtype=np.uint64) * SCATTER
    hashes = (hashes ^ hashes >> 32) * SCATTER
    return distinct_keys(((hashes >> 32) * size >> 32).astype(np.intp))


def _merged(runs: tuple[Run, ...]) -> Run:
    if len(runs) == 1:
        return runs[0]
    keys = np.concatenate([run.live_keys() for run in runs])
    keys.sort(kind="stable")  # It finds the sorted runs and merges them in linear time.
    return Run.of(keys)


def _without(run: Run, gone: Keys) -> Run:
    """The run with tombstones for `gone`. It is rewritten if it is small or has too many."""
    removed = gone if run.removed is None else np.sort(np.concatenate([run.removed, gone]))
    run = run._replace(removed=removed)
    if len(run.keys) <= _SMALL_RUN or len(removed) > max(_SMALL_RUN, len(run.keys) // 64):
        return Run.of(run.live_keys())
    return run
