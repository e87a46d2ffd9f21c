"""The asserted, inferred and undefined triples of a run, which stay on Spark."""

import os
from collections.abc import Collection, Iterator, Sequence
from typing import BinaryIO

from pyspark.sql import DataFrame

from worl_rdf.engine.interface import Row, Status
from worl_rdf.engine.spark import initial_facts, sql
from worl_rdf.engine.spark.direct_query import direct_query
from worl_rdf.engine.spark.loading import SparkInput
from worl_rdf.engine.spark.output import ResultWriter
from worl_rdf.engine.spark.result_table import ResultTable, SparkTripleSet
from worl_rdf.engine.spark.workspace import Workspace
from worl_rdf.mapping import Schema, Usage, classes_and_properties
from worl_rdf.rdf import TripleSet
from worl_rdf.terms import OWL, Prefixes, Term
from worl_rdf.translate import ActiveDomain

_workspaces_of_dataframes: set[Workspace] = set()
"""Keeps the files that a caller's DataFrame reads, since it can outlive its result."""


class SparkClosure:
    """Implements `Closure` over checkpoint files, which last until it is closed or freed."""

    def __init__(
        self, data: SparkInput, query: str, prefixes: Prefixes, domain: ActiveDomain
    ) -> None:
        self._data = data
        self._prefixes = prefixes
        self._domain = domain
        self.workspace = data.workspace
        self._table = ResultTable(data.workspace, query, data.input)

    def size(self, statuses: Collection[Status]) -> int:
        return self._table.size(statuses)

    def triple_set(self, status: Status) -> TripleSet:
        return SparkTripleSet(self._table, status)

    def status(self, triple: Row) -> Status | None:
        return self._table.status(triple)

    def scan(
        self,
        statuses: Collection[Status],
        predicate: Term,
        objects: Collection[Term],
        limit: int | None = None,
    ) -> list[Row]:
        query = (
            f"SELECT * FROM ({self._table.query(statuses)}) "
            f"WHERE predicate = {sql.constant(predicate)} AND {sql.among('object', objects)} "
            f"ORDER BY ALL LIMIT {'ALL' if limit is None else limit}"
        )
        return list(map(tuple, self.workspace.collect(query)))

    def distinct(self, columns: Sequence[str], **allowed: Collection[Term]) -> list[Row]:
        """These columns of the true triples whose `subject`, `predicate` or `object` is allowed."""
        return self._table.distinct(columns, allowed)

    def direct(self) -> "SparkClosure":
        return SparkClosure(self._data, direct_query(self._table), self._prefixes, self._domain)

    def is_individual(self, term: Term) -> bool:
        data = self._data
        names = initial_facts.individual_names(
            data.tables, data.triples(), data.statistics.kinds, self._domain
        )
        return bool(
            self.workspace.collect(f"SELECT 1 FROM {names} WHERE term = {sql.constant(term)}")
        )

    def usage(self, schema: Schema) -> Usage:
        """Datatypes and SWRL arguments are left out, as they would take a pass over the data."""
        kinds = self._data.statistics.kinds
        names = sorted({term for kind in kinds for term in kind if term.startswith("<")})
        has_links = (OWL.sameAs, "") in kinds
        return Usage(names, same=self._same_as_links(schema, names) if has_links else ())

    def write(
        self,
        statuses: Collection[Status],
        destination: str | os.PathLike[str] | BinaryIO,
        format: str | None,
        needed_prefixes: Collection[str],
    ) -> None:
        """A path without an RDF extension gets a folder of N-Triples parts, or of `parquet`."""
        writer = ResultWriter(self._table, statuses, self._prefixes.namespaces, needed_prefixes)
        if isinstance(destination, str | os.PathLike):
            writer.to_path(os.fspath(destination), format)
        else:
            writer.to_stream(destination, format)

    def dataframe(self, statuses: Collection[Status]) -> DataFrame:
        """The triples as a DataFrame, which is valid until `close` is called or Python exits."""
        _workspaces_of_dataframes.add(self.workspace)
        return self._table.frame(statuses)

    def close(self) -> None:
        """Delete the files now."""
        _workspaces_of_dataframes.discard(self.workspace)
        self.workspace.close()

    def _same_as_links(self, schema: Schema, names: list[Term]) -> Iterator[tuple[Term, Term]]:
        """A generator, so that the query runs only if somebody reads the links."""
        known = [(name,) for name in classes_and_properties(schema, names)]
        wanted, is_same = self.workspace.broadcast(known, "name STRING"), sql.constant(OWL.sameAs)
        queries = (
            f"SELECT DISTINCT s, o FROM {self._data.triples()} "
            f"SEMI JOIN {wanted} ON name = {side} WHERE p = {is_same}"
            for side in "so"
        )
        for left, right in self.workspace.collect(sql.union(queries)):
            yield left, sql.term_in(right)
