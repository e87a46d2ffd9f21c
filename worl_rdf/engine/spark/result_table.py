"""Stores a result's triples as one checkpoint, and offers them as sets that are read on demand."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice

from pyspark.sql import DataFrame

from worl_rdf.engine.interface import Status
from worl_rdf.engine.spark import sql
from worl_rdf.engine.spark.error_translation import translating_errors
from worl_rdf.engine.spark.hadoop_paths import escape_wildcards
from worl_rdf.engine.spark.loading import COLUMNS
from worl_rdf.engine.spark.workspace import Workspace
from worl_rdf.errors import WorlError
from worl_rdf.rdf import Input, Triple, TripleSet
from worl_rdf.terms import Term

_SCHEMA = ", ".join([*(f"{name} STRING" for name in COLUMNS), "status INT"])
_MOST_REMEMBERED = 100_000
"""A result of up to this many triples is cached at its first look-up. Else each is a Spark job."""
_DECODED_AT_ONCE = 1 << 14


class ResultTable:
    """Every asserted, inferred and undefined triple."""

    def __init__(self, workspace: Workspace, query: str, loaded: Input) -> None:
        self.workspace = workspace
        self.loaded = loaded
        self._location = workspace.checkpoint(query)
        self._view = workspace.read_checkpoints([self._location], _SCHEMA)
        statuses = workspace.subquery(f"SELECT status FROM {self._view}")
        counts = workspace.collect(f"SELECT status, count(*) FROM {statuses} GROUP BY status")
        self._sizes: dict[int, int] = dict(map(tuple, counts))
        workspace.expect_rows(self.size(list(Status)))

    def size(self, statuses: Collection[Status]) -> int:
        return sum(self._sizes.get(status, 0) for status in statuses)

    def query(self, statuses: Collection[Status]) -> str:
        self._require_open()
        return f"SELECT {', '.join(COLUMNS)} FROM {self._view} WHERE {_has(statuses)}"

    def distinct(
        self, columns: Sequence[str], allowed: Mapping[str, Collection[Term]]
    ) -> list[tuple[Term, ...]]:
        """These columns of the true triples that have one of the `allowed` terms in each column."""
        true = self.query([Status.ASSERTED, Status.INFERRED])
        tests = (
            " AND ".join(sql.among(column, terms) for column, terms in allowed.items()) or "true"
        )
        query = f"SELECT DISTINCT {', '.join(columns)} FROM ({true}) WHERE {tests} ORDER BY ALL"
        return list(map(tuple, self.workspace.collect(query)))

    def frame(self, statuses: Collection[Status]) -> DataFrame:
        """The triples as a DataFrame of the caller's session."""
        self._require_open()
        with translating_errors():
            reader = self.workspace.caller_session.read.schema(_SCHEMA)
            triples = reader.parquet(escape_wildcards(str(self._location)))
            return triples.where(_has(statuses)).select(*COLUMNS)

    def rows(self, statuses: Collection[Status]) -> Iterator[tuple[Term, ...]]:
        """Iterate over the triples, with one partition at a time on the driver."""
        if self.size(statuses):
            with translating_errors():
                yield from self.workspace.session.sql(self.query(statuses)).toLocalIterator()

    def status(self, triple: tuple[Term, ...]) -> Status | None:
        self._require_open()
        if self.size(list(Status)) <= _MOST_REMEMBERED:
            return self._statuses.get(triple)
        tests = (f"{name} = {sql.constant(it)}" for name, it in zip(COLUMNS, triple, strict=True))
        rows = self.workspace.collect(
            f"SELECT status FROM {self._view} WHERE {' AND '.join(tests)}"
        )
        return Status(rows[0][0]) if rows else None

    @cached_property
    def _statuses(self) -> dict[tuple[Term, ...], Status]:
        rows = self.workspace.collect(f"SELECT * FROM {self._view}")
        return {row[:3]: Status(row[3]) for row in rows}

    def _require_open(self) -> None:
        if not self.workspace.close.alive:
            raise WorlError("this result is closed, and its triples are gone")


class SparkTripleSet(TripleSet):
    def __init__(self, table: ResultTable, status: Status) -> None:
        self._table = table
        self._status = status

    def __len__(self) -> int:
        return self._table.size([self._status])

    def __iter__(self) -> Iterator[Triple]:
        rows = self._table.rows([self._status])
        while terms := [term for row in islice(rows, _DECODED_AT_ONCE) for term in row]:
            nodes = self._table.loaded.decode(terms)
            yield from zip(nodes[::3], nodes[1::3], nodes[2::3], strict=True)

    def __contains__(self, triple: object) -> bool:
        from worl_rdf.rdf.rdflib import is_term

        if not isinstance(triple, tuple) or len(triple) != 3 or not all(map(is_term, triple)):
            return False
        terms = tuple(map(self._table.loaded.nodes.term_of, triple))
        return self._table.status(terms) == self._status


def _has(statuses: Collection[Status]) -> str:
    return sql.among("status", map(int, statuses))
