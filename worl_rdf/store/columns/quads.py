"""The triples of each graph of a store, as rows of ids.

A `Version` never changes, and shares nearly all of its memory with the one before. So an iteration
is not disturbed by edits, and a rollback only goes back to an earlier version.
"""

import threading
from collections.abc import Iterator, Mapping
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from worl_rdf.store.columns.nodes import is_formula
from worl_rdf.terms import (
    Columns,
    Ids,
    Lookup,
    Relation,
    Row,
    Term,
    Triples,
    as_tuples,
    concatenate,
    from_tuples,
    select,
)

Edits: TypeAlias = Mapping[Term, tuple[Triples, Triples]]
"""For some graphs, the triples to add and those to remove. No triple is in both."""

Number = TypeVar("Number", int, NDArray[np.uint64])

NO_TRIPLES = Triples.concatenate([])

_MOST_PENDING = 1 << 16
_FEW_REMOVALS = 1000


class Version:
    """The graphs at one moment, by name. The name None stands for the union of all but formulae."""

    def __init__(self, graphs: dict[Term, Relation]) -> None:
        self.graphs = graphs
        self._union: Relation | None = None
        self._holders: Relation | None = None
        """For the hash of a triple, the numbers of the graphs that may hold it."""
        self._names: list[Term] = []
        self._numbers: dict[Term, int] = {}
        """Only ever extended, so that later versions can share this and `_names`."""
        self._lookups: dict[tuple[Term | None, tuple[int, ...]], Lookup] = {}

    def relation(self, name: Term | None) -> Relation:
        if name is not None:
            return self.graphs.get(name) or Relation(3)
        if self._union is None:
            parts = [it for name, it in self.graphs.items() if it.size and not is_formula(name)]
            if len(parts) == 1:
                return parts[0]
            self._union = Relation(3, concatenate([it.rows() for it in parts], 3))
        return self._union

    def matching(self, name: Term | None, positions: tuple[int, ...], probe: Row) -> Iterator[Row]:
        if (name, positions) not in self._lookups:
            self._lookups[name, positions] = _lookup(self.relation(name), positions)
        return self._lookups[name, positions](probe)

    def has(self, name: Term | None, row: Row) -> bool:
        return any(self.matching(name, (0, 1, 2), row))

    def graphs_with(self, row: Row) -> list[Term]:
        if len(self.graphs) <= 2:
            return [name for name in self.graphs if self.has(name, row)]
        if self._holders is None:
            rows = [self._holder_rows(name, it.rows()) for name, it in self.graphs.items()]
            self._holders = Relation(2, concatenate(rows, 2))
        found = _lookup(self._holders, (0,))((_hash(*row),))
        return [name for _, number in found if self.has(name := self._names[number], row)]

    def edited(self, edits: Edits) -> "Version":
        """The next version. It has each graph that the edits name, even if that is empty."""
        new = Version(dict(self.graphs))
        for name, (added, removed) in edits.items():
            new.graphs[name] = _edited(self.relation(name), added, removed)
        if self._holders is not None:
            new._names, new._numbers, new._holders = (
                self._names,
                self._numbers,
                self._holders.copy(),
            )
            for name, (added, _) in edits.items():
                new._holders.add(new._holder_rows(name, added))
        asserted = [it for name, it in edits.items() if not is_formula(name)]
        added, removed = (Triples.concatenate([it[side] for it in asserted]) for side in (0, 1))
        if self._union is not None and self._union.size and removed.size <= _FEW_REMOVALS:
            is_gone = [all(map(is_formula, new.graphs_with(row))) for row in as_tuples(removed)]
            gone = Triples(*select(removed, np.array(is_gone, np.bool_)))
            new._union = _edited(self._union, added, gone)
        return new

    def without(self, name: Term) -> "Version":
        new = self.edited({name: (NO_TRIPLES, Triples(*self.relation(name).rows()))})
        del new.graphs[name]
        return new

    def _holder_rows(self, name: Term, rows: Columns) -> list[Ids]:
        if name not in self._numbers:
            self._numbers[name] = len(self._names)
            self._names.append(name)
        hashes = _hash(*(column.astype(np.uint64) for column in rows))
        return [
            np.asarray(hashes, np.uint32),
            np.full(len(rows[0]), self._numbers[name], np.uint32),
        ]


class QuadTable:
    """The committed version and the current one. Single edits wait until someone reads."""

    def __init__(self, committed: Version) -> None:
        self.committed = self._current = committed
        self._pending: dict[Term, dict[Row, bool]] = {}
        self._pending_size = 0
        self._touched: dict[Term, Relation] = {}
        """The triples that may differ between the two versions."""
        # Reading applies the pending edits, and several threads may read at once.
        self._lock = threading.Lock()

    @property
    def current(self) -> Version:
        with self._lock:
            if self._pending:
                self._apply({name: _split(rows) for name, rows in self._pending.items()})
                self._pending, self._pending_size = {}, 0
            return self._current

    def has_graph(self, name: Term) -> bool:
        return name in self._pending or name in self._current.graphs

    def has(self, name: Term, row: Row) -> bool:
        is_present = self._pending.get(name, {}).get(row)
        return self._current.has(name, row) if is_present is None else is_present

    def set(self, name: Term, row: Row, is_present: bool) -> None:
        self._pending.setdefault(name, {})[row] = is_present
        self._pending_size += 1
        if self._pending_size >= _MOST_PENDING:
            self.edit({})

    def edit(self, edits: Edits) -> None:
        self._current = self.current
        self._apply(edits)

    def add_graph(self, name: Term) -> None:
        self._pending.setdefault(name, {})

    def remove_graph(self, name: Term) -> None:
        if name in self.current.graphs:
            self._touch(name, self._current.graphs[name].rows())
            self._current = self._current.without(name)

    def uncommitted(self) -> tuple[Edits, list[Term]]:
        """The net edits since the last commit, and the graphs that have been removed."""
        before, now = self.committed, self.current
        edits, dropped = {}, []
        for name, touched in self._touched.items():
            rows = touched.rows()
            was_held, is_held = (it.relation(name).contains(rows) for it in (before, now))
            added = Triples(*select(rows, is_held & ~was_held))
            removed = Triples(*select(rows, was_held & ~is_held))
            if added.size or removed.size or (name in now.graphs) != (name in before.graphs):
                edits[name] = added, removed
                if name not in now.graphs:
                    dropped.append(name)
        return edits, dropped

    def commit(self) -> None:
        self.committed, self._touched = self.current, {}

    def _apply(self, edits: Edits) -> None:
        for name, sides in edits.items():
            self._touch(name, Triples.concatenate(sides))
        if edits:
            self._current = self._current.edited(edits)

    def _touch(self, name: Term, rows: Columns) -> None:
        self._touched.setdefault(name, Relation(3)).add(rows)


def _split(pending: dict[Row, bool]) -> tuple[Triples, Triples]:
    added = [row for row, is_present in pending.items() if is_present]
    removed = [row for row, is_present in pending.items() if not is_present]
    return _triples(added), _triples(removed)


def _triples(rows: list[Row]) -> Triples:
    return Triples(*from_tuples(rows)) if rows else NO_TRIPLES


def _edited(relation: Relation, added: Triples, removed: Triples) -> Relation:
    relation = relation.copy()
    if removed.size:
        relation.remove(removed)
    if added.size:
        relation.add(added)
    return relation


def _lookup(relation: Relation, positions: tuple[int, ...]) -> Lookup:
    def by_join(probe: Row) -> Iterator[Row]:
        probes = list(np.array(probe, np.uint32).reshape(-1, 1))
        for _, rows in relation.copy().matches(positions, probes, 1):
            yield from as_tuples(rows)

    return (positions and relation.lookup(positions)) or by_join


def _hash(subject: Number, predicate: Number, value: Number) -> Number:
    """31 bits, which are the same for integers and for columns of 64 bits."""
    mixed = subject * 0x9E3779B1 + predicate * 0x85EBCA77 + value * 0xC2B2AE3D
    return mixed & 0x7FFFFFFF  # type: ignore[return-value]
