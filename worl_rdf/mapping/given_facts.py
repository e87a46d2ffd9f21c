"""Reads the option `facts`: tables of Python values, which become facts as those of rule text do.

pandas and Polars are optional, so their frames are recognised without importing them.
"""

import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from worl_rdf.errors import InputError
from worl_rdf.rdf import NodeTable
from worl_rdf.syntax import FactRun, FactTable, Predicate
from worl_rdf.terms import Batch, Ids, Prefixes, Rows, Term, counted, iri, shortened
from worl_rdf.values import from_python

_KINDS = "a number, a date or the like, a boolean, a string or an rdflib term"
_STRING_LIKE_AN_IRI = re.compile(r'"(?:https?://|urn:)\S*"')
_CACHED_TYPES = (int, float, date)
_ARE_NOT_ROWS = (str, bytes, bytearray, Mapping)


class GivenTable(NamedTuple):
    """The rows of one predicate, which no longer depend on the caller's objects.

    A pickled live graph holds these, so the class must keep its name and its fields.
    """

    name: Term
    spellings: list[Term]
    cells: Ids
    """One row for each fact, as indexes into `spellings`."""
    numbers: Rows
    """The number of each row as it was given, from 1."""
    left_out: list[int]
    """The numbers of the rows that have a missing cell."""

    @property
    def predicate(self) -> Predicate:
        return Predicate(self.name, self.cells.shape[1])

    def notes(self) -> Iterator[str]:
        if self.left_out:
            rows = counted(len(self.left_out), "row")
            first = f"{'the first is ' if len(self.left_out) > 1 else ''}row {self.left_out[0]:,}"
            yield f"{_place(self.name)}: left out {rows} with a missing cell ({first})"
        if len(self.numbers) and _STRING_LIKE_AN_IRI.fullmatch(first := self.spellings[0]):
            yield (
                f"{_place(self.name, int(self.numbers[0]))}: {shortened(first)} is a string, and "
                "not an IRI; give a URIRef, or convert it with iri(...) in a rule"
            )


class GivenRun(FactRun):
    """A table in the terms of one input, whose graphs may share blank nodes with it."""

    def __init__(self, table: GivenTable, nodes: NodeTable, prefixes: Prefixes) -> None:
        prefix, _, rest = table.name[1:-1].partition(":")
        if prefix in prefixes.namespaces and prefix != "urn" and not rest.startswith("/"):
            whole = prefixes.namespaces[prefix] + rest
            raise InputError(
                f"facts needs whole IRIs as its keys: {whole!r}, not '{prefix}:{rest}'"
            )
        self._name, self.name = table.name, _place(table.name)
        self.terms = nodes.dictionary.terms(nodes.add_spellings(table.spellings))
        self.tables = [FactTable(table.predicate, list(table.cells.T), table.numbers)]

    def locate(self, number: int) -> tuple[str, None]:
        return _place(self._name, number), None


def given_tables(facts: Mapping[Any, Any] | None) -> dict[Any, GivenTable]:
    """Given its own result, it changes nothing."""
    return {
        name: rows if isinstance(rows, GivenTable) else _table(_predicate_name(name), rows)
        for name, rows in (facts or {}).items()
    }


def _predicate_name(name: object) -> Term:
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][\w+.-]*:[^\s<>]*", name):
        raise InputError(f"facts needs whole IRIs as its keys, with no brackets, not {name!r}")
    return iri(str(name))


def _table(name: Term, given: object) -> GivenTable:
    spellings: list[Term] = []
    numbers: list[int] = []
    left_out: list[int] = []
    width = 0
    for number, row in enumerate(_rows(name, given), 1):
        cells = row if type(row) is tuple else _cells(row)
        width = width or len(cells)
        if len(cells) != width or not width:
            expected = f"row 1 has {width}" if width else "a fact needs at least one"
            cause = f"it has {counted(len(cells), 'cell')}, but {expected}"
            raise InputError(cause, _place(name, number))
        spelt = [_spelling(cell, name, number) for cell in cells]
        if "" in spelt:
            left_out.append(number)
        else:
            spellings += spelt
            numbers.append(number)
    batch = Batch.of(spellings)
    rows = batch.cells.reshape(len(numbers), width)
    return GivenTable(name, batch.terms, rows, np.array(numbers, np.intp), left_out)


def _rows(name: Term, given: Any) -> Iterable[Any]:
    if _is_frame(given, "pandas"):
        return given.itertuples(index=False, name=None)  # type: ignore[no-any-return]
    if _is_frame(given, "polars"):
        return given.iter_rows()  # type: ignore[no-any-return]
    if isinstance(given, _ARE_NOT_ROWS) or not isinstance(given, Iterable):
        kind = type(given).__name__
        cause = f"expected an iterable of tuples, or a pandas or Polars DataFrame, not a {kind}"
        raise InputError(cause, _place(name))
    return given


def _is_frame(given: object, library: str) -> bool:
    return isinstance(given, getattr(sys.modules.get(library), "DataFrame", ()))


def _cells(row: Any) -> Sequence[Any]:
    """A value by itself is a row of one cell."""
    is_row = isinstance(row, Sequence | np.ndarray) and not isinstance(row, _ARE_NOT_ROWS)
    return row if is_row else (row,)


def _spelling(cell: Any, name: Term, number: int) -> Term:
    """For a missing value, the empty string."""
    # Equal values of these types are spelt alike, but for -0.0 and for times in different zones.
    is_cacheable = (
        isinstance(cell, _CACHED_TYPES) and cell != 0 and not getattr(cell, "tzinfo", None)
    )
    if is_cacheable:
        term = _cached_literal(cell)
    elif hasattr(cell, "n3"):  # rdflib is not loaded for tables that do not use it.
        term = _spelling_of_node(cell)
    else:
        term = _literal(cell)
    if term is None:
        cause = f"{shortened(repr(cell))} is a {type(cell).__name__}, but a cell must be {_KINDS}"
        raise InputError(cause, _place(name, number))
    return term


def _spelling_of_node(node: Any) -> Term | None:
    import worl_rdf.rdf.rdflib as conversion

    return conversion.spelling_of(node) if conversion.is_term(node) else None


def _literal(value: object) -> Term | None:
    return "" if _is_missing(value) else from_python(value)


_cached_literal = lru_cache(maxsize=1 << 14, typed=True)(_literal)


def _is_missing(cell: object) -> bool:
    if isinstance(cell, str | int):
        return False
    if isinstance(cell, Decimal):
        return cell.is_nan()
    if isinstance(cell, float | np.generic):
        return bool(cell != cell)  # NaN, or NumPy's NaT.
    pandas = sys.modules.get("pandas")
    return cell is None or (pandas is not None and (cell is pandas.NA or cell is pandas.NaT))


def _place(name: Term, number: int | None = None) -> str:
    return f"facts of {name}" if number is None else f"facts of {name}, row {number:,}"
