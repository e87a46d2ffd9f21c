"""`TypedColumns`: the value of each literal in a dictionary, parsed once and kept in arrays."""

import weakref
from collections.abc import Iterator, Sequence
from decimal import localcontext
from typing import Any

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms import STRING, TYPED, Ids, Mask, Rows, TermDictionary, group_rows
from worl_rdf.values.columns.arithmetic import normalised
from worl_rdf.values.columns.formatting import format_literals
from worl_rdf.values.columns.parsing import parse_literals
from worl_rdf.values.columns.vectors import FLOATING, ColumnFunction, Kind, Unsupported, Vector
from worl_rdf.values.numbers import UNROUNDED

_AT_ONCE = 1 << 14
"""This many literals stay in the processor's cache."""
_TABLES: "weakref.WeakKeyDictionary[TermDictionary, TypedColumns]" = weakref.WeakKeyDictionary()


def typed_columns(dictionary: TermDictionary) -> "TypedColumns":
    """The one table of this dictionary, which must be kept alive while the table is used."""
    if dictionary not in _TABLES:
        _TABLES[dictionary] = TypedColumns(dictionary)
    return _TABLES[dictionary]


class TypedColumns:
    def __init__(self, dictionary: TermDictionary) -> None:
        self.dictionary: TermDictionary = weakref.proxy(dictionary)
        self._size = 0
        self._kinds = np.zeros(0, np.uint8)
        self._data = np.zeros(0, np.int64)
        self._extra = np.zeros(0, np.int16)
        self._is_canonical = np.zeros(0, np.bool_)

    def has_value(self, ids: Ids | Rows) -> Mask:
        """Which terms have a value here. Those are all well typed."""
        self._parse_new_terms()
        return self._kinds.take(ids).astype(np.bool_)

    def is_canonical(self, ids: Ids | Rows) -> Mask:
        """Which terms are known to be the canonical spellings of their values."""
        self._parse_new_terms()
        return self._is_canonical.take(ids)

    def vectors(self, columns: Sequence[Ids]) -> Iterator[tuple[Rows, list[Vector]]]:
        """The rows in which all terms have values, in groups that agree in each column's kind."""
        self._parse_new_terms()
        groups = [np.arange(len(columns[0]))]
        for kinds in (self._kinds.take(ids) for ids in columns):
            groups = [part for rows in groups for part in _by_kind(rows, kinds)]
        for rows in groups:
            yield rows, [self._vector(ids[rows]) for ids in columns]

    def apply(
        self, function: ColumnFunction, columns: Sequence[Ids]
    ) -> Iterator[tuple[Rows, list[Vector]]]:
        """The function's results, for those rows for which it can give them."""
        for rows, operands in self.vectors(columns):
            try:
                with np.errstate(all="ignore"), localcontext(UNROUNDED):
                    results = list(map(normalised, function(*operands)))
            except Unsupported:
                continue
            valid = np.logical_and.reduce([result.valid for result in results])
            yield (
                (rows, results) if valid.all() else (rows[valid], [r.rows(valid) for r in results])
            )

    def ids_of(self, vector: Vector) -> Ids:
        """The canonical literals of valid, normalised values, which are added to the dictionary."""
        ids = np.empty(len(vector.data), np.uint32)
        for _, rows in group_rows(vector.extra.view(np.uint16).astype(np.uint32)):
            values, numbers = vector.data[rows], np.arange(len(rows))
            if vector.kind != Kind.LONG_DECIMAL:
                # As bits, zero and negative zero differ.
                bits = values.view(np.int64) if vector.kind in FLOATING else values
                distinct, numbers = np.unique(bits, return_inverse=True)
                values = distinct.view(values.dtype)
            extra = int(vector.extra[rows[0]])
            blocks = (values[at : at + _AT_ONCE] for at in range(0, len(values), _AT_ONCE))
            ids[rows] = np.concatenate([self._add(vector.kind, it, extra) for it in blocks])[
                numbers
            ]
        return ids

    def _add(self, kind: Kind, data: Rows, extra: int) -> Ids:
        """Add the literals together with their values, which then need not be parsed."""
        self._parse_new_terms()
        literals = format_literals(kind, data, extra)
        ids = self.dictionary.add_all(literals, STRING if kind == Kind.ZONE else TYPED)
        if kind < Kind.MONTHS:  # No months at all are written as seconds.
            is_new = ids >= self._size
            self._grow()
            self._store(ids[is_new], kind, data[is_new], extra, True)
        return ids

    def _vector(self, ids: Ids) -> Vector:
        kind, data = Kind(self._kinds[ids[0]]), self._data.take(ids)
        values = data.view(float) if kind in FLOATING else data
        return Vector(kind, values, self._extra.take(ids), np.ones(len(ids), np.bool_))

    def _parse_new_terms(self) -> None:
        known = self._size
        if known == len(self.dictionary):
            return
        new = np.flatnonzero(self.dictionary.kinds()[known:] == TYPED) + known
        self._grow()
        for start in range(0, len(new), _AT_ONCE):
            ids = new[start : start + _AT_ONCE]
            with np.errstate(all="ignore"):
                parts = list(parse_literals(self.dictionary.terms(ids)))
            for rows, ((kind, data, extra, valid), is_canonical) in parts:
                self._store(ids[rows[valid]], kind, data[valid], extra[valid], is_canonical[valid])

    def _store(
        self, ids: Ids | Rows, kind: Kind, data: Rows, extra: Any, is_canonical: Any
    ) -> None:
        self._kinds[ids], self._data[ids] = kind, data.view(np.int64)
        self._extra[ids], self._is_canonical[ids] = extra, is_canonical

    def _grow(self) -> None:
        self._size = len(self.dictionary)
        if (missing := self._size - len(self._kinds)) > 0:
            room = (0, missing + self._size // 4)
            self._kinds, self._data = np.pad(self._kinds, room), np.pad(self._data, room)
            self._extra = np.pad(self._extra, room)
            self._is_canonical = np.pad(self._is_canonical, room)


def _by_kind(rows: Rows, kinds: NDArray[np.uint8]) -> Iterator[Rows]:
    own = kinds if len(rows) == len(kinds) else kinds[rows]
    if len(own) and own.min() == own.max() != Kind.OTHER:
        yield rows
    else:
        yield from (rows[own == kind] for kind in np.unique(own) if kind != Kind.OTHER)
