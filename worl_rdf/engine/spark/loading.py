"""Loads the sources into one table of triples on Spark, and brings their schema to the driver.

`source_routing` decides whether the executors parse a source (`line_parsing`) or the driver does
(`uploading`). The driver then fetches the few triples that it needs to compile and to report.
"""

import os
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from time import perf_counter
from typing import Any
from urllib.parse import unquote

from pyspark.sql import DataFrame

from worl_rdf.engine.spark import line_parsing, sql, uploading
from worl_rdf.engine.spark.error_translation import translating_errors
from worl_rdf.engine.spark.facts import FactTables
from worl_rdf.engine.spark.hadoop_paths import HadoopPath, escape_wildcards
from worl_rdf.engine.spark.line_parsing import LineInput
from worl_rdf.engine.spark.session import session_for
from worl_rdf.engine.spark.source_routing import ParallelSource, route_source
from worl_rdf.engine.spark.uploading import MOST_REPORTED, InputStatistics, is_schema_kind
from worl_rdf.engine.spark.workspace import Workspace
from worl_rdf.errors import Diagnostic, InputError
from worl_rdf.mapping import expression_nodes, is_documentation, is_schema, is_schema_predicate
from worl_rdf.options import Options
from worl_rdf.rdf import (
    OTHER_SOURCES,
    Document,
    GivenTriples,
    Input,
    NodeTable,
    Source,
    follow_imports,
    given_items,
    identity,
    read_source,
    workers_for,
)
from worl_rdf.runtime import report_progress
from worl_rdf.terms import OWL, RDF, WORL, Batch, Term, TermDictionary, Triples, select

COLUMNS = ("subject", "predicate", "object")
"""The columns of a DataFrame or Parquet file of triples, for both input and output."""
TYPED_CLASS = f"IF(p = {sql.constant(RDF.type)}, o, '')"
"""SQL for the second part of a `TripleKind`: the object of an `rdf:type` triple, or else ''."""

_FRAME = "<DataFrame>"
_BYTES_PER_TRIPLE = 100
_LONGEST_SHOWN = 300


@contextmanager
def loaded_on_spark(source: Any, options: Options) -> Iterator["SparkInput"]:
    """Load the sources into a new workspace, for a block that reasons over them.

    If the block fails, all the files of the workspace are deleted. Otherwise only those are deleted
    to which nothing refers any more, such as the files of the models.
    """
    workspace = Workspace(session_for(options.spark))
    try:
        data = SparkInput(source, options, workspace)
        yield data
        data.tables.remove_unused()
    except BaseException:
        workspace.close()
        raise


class SparkInput:
    """The loaded triples, which stay on Spark.

    `input` has the form that the embedded loader gives, but its documents hold only the triples
    that the driver needs: the schema, and the first faulty triples of the data.
    """

    def __init__(self, source: Any, options: Options, workspace: Workspace) -> None:
        items = given_items(source, open_folders=False)
        started = perf_counter()
        self._options = options
        self.workspace = workspace
        self.tables = FactTables(workspace)
        # A DataFrame keeps its blank node labels, which may come from an earlier run over the same
        # files. A random tag keeps this run's labels apart from those.
        has_frames = any(isinstance(item, DataFrame) for item in items)
        self._tag = f"r{os.urandom(4).hex()}" if has_frames else ""
        dictionary = _TaggedDictionary(self._tag)
        self.input = Input(dictionary, [], {}, [], NodeTable(dictionary))
        self.statistics = InputStatistics()
        self._indexes: dict[Hashable, int] = {}
        self._uploads: list[HadoopPath] = []
        self._line_inputs: list[LineInput] = []
        self._views: list[str] = []

        for item in items:
            self._add_argument(item)
        if self._line_inputs:
            self._parse_lines()
        follow_imports(self.input, self._add_source, options)
        self._finish()
        self._fetch_triples_about_expressions()
        self._fetch_negation_member()
        self.seconds = perf_counter() - started
        """How long loading took, once Spark had started."""

    def triples(self, sources: Iterable[int] | None = None) -> str:
        """A table expression with `source`, `s`, `p` and `o`. It may repeat a triple."""
        if not self._views:
            return self.workspace.table([], uploading.SCHEMA)
        chosen = "true" if sources is None else sql.among("source", sources)
        return self.workspace.subquery(
            sql.union(
                f"SELECT source, s, p, o FROM {view} WHERE p IS NOT NULL AND {chosen}"
                for view in self._views
            )
        )

    def _fetch(self, query: str) -> int:
        """Add a query's rows (`source`, `s`, `p`, `o`) to their documents, and count them."""
        found: dict[int, list[tuple[Term, ...]]] = {}
        for source, *cells in sorted(self.workspace.collect(query)):
            found.setdefault(source, []).append(tuple(map(sql.term_in, cells)))
        for source, triples in found.items():
            self._keep(self.input.documents[source], triples)
        return sum(map(len, found.values()))

    def _add_argument(self, item: Any) -> None:
        if isinstance(item, DataFrame):
            self._add_frame(item)
        elif isinstance(item, Source):
            self._add_source(item)
        elif not isinstance(item, str | os.PathLike):
            self._add_graph(item)
        elif (name := os.fsdecode(item)) not in self._indexes:
            self._indexes[name] = len(self.input.documents)
            for source in list(route_source(name, self._options, self.workspace)):
                if isinstance(source, ParallelSource):
                    self._add_parallel(source)
                else:
                    self._add_source(source)

    def _add_source(self, source: Source) -> int:
        """Parse a source on the driver unless it is loaded, and return its document's number."""
        index = self._indexes.setdefault(("file", identity(source)), len(self.input.documents))
        if index == len(self.input.documents):
            document = self._new_document(source.name, source)
            with workers_for([source]) as workers:
                header, batches = read_source(source, self._options, workers)
                self._upload(
                    document, uploading.relabel_blank_nodes(batches, f"{self._tag}f{index}_")
                )
            document.prefixes, document.base = header.prefixes, header.base
            self.input.diagnostics += header.diagnostics
        return index

    def _add_graph(self, graph: Any) -> None:
        from rdflib import Graph

        if not isinstance(graph, Graph | GivenTriples):
            raise InputError(
                f"a source must be a path, a DataFrame, {OTHER_SOURCES}, not {type(graph).__name__}"
            )
        document = self.input.add_graph(graph)
        triples, document.triples = document.triples, Triples.concatenate([])
        self._upload(document, uploading.batches_in(triples, self.input.dictionary))

    def _upload(self, document: Document, batches: Iterable[Batch]) -> None:
        kept: list[tuple[Term, ...]] = []
        self._uploads.append(self.workspace.new_path())
        try:
            with translating_errors():
                rows = self.statistics.rows_to_upload(len(self.input.documents) - 1, batches, kept)
                self._uploads[-1].write(rows)
        except UnicodeEncodeError:
            raise InputError("a term holds a lone surrogate", document.name) from None
        self._keep(document, kept)

    def _add_frame(self, frame: DataFrame) -> None:
        workspace = self.workspace
        location = workspace.checkpoint(_three_columns(frame, _FRAME))
        with translating_errors():
            workspace.expect_rows(location.size() * 10 // _BYTES_PER_TRIPLE)
            copy = workspace.session.read.parquet(escape_wildcards(str(location)))
        self._add_lines(self._new_document(_FRAME), copy, sql.constant(_FRAME), "''")

    def _add_parallel(self, files: ParallelSource) -> None:
        number = len(self.input.documents)
        key = identity(files.source) if files.source else files.pattern
        if self._indexes.setdefault(("file", key), number) != number:
            return
        is_dense = files.is_parquet or files.pattern.endswith((".gz", ".bz2"))
        self.workspace.expect_rows(files.size * (10 if is_dense else 1) // _BYTES_PER_TRIPLE)
        reader = self.workspace.session.read.option("recursiveFileLookup", "true")
        with translating_errors("cannot read", InputError, files.name):
            frame = (reader.parquet if files.is_parquet else reader.text)(files.pattern)
        if files.is_parquet:
            frame = _three_columns(frame, files.name)
        labels = sql.constant(f"{self._tag}f{number}_")
        if not files.is_one_document:
            labels += " || md5(input_file_name()) || '_'"
        file = sql.constant(files.name) if files.source else "input_file_name()"
        document = self._new_document(files.name, files.source)
        document.base = self._options.base or (files.source.iri if files.source else files.pattern)
        self._add_lines(document, frame, file, labels)

    def _add_lines(self, document: Document, frame: DataFrame, file: str, labels: str) -> None:
        """Queue a frame for `_parse_lines`. `file` and `labels` are SQL for `LineInput.view`."""
        are_rows = "value" not in frame.columns
        text = "value"
        if are_rows:
            words = ", ".join(f"coalesce({name}, 'null')" for name in COLUMNS)
            text = f"translate(concat_ws(' ', {words}, '.'), '\\n', '\\r')"
        view = self.workspace.view(
            frame.selectExpr(f"{text} AS value", f"{file} AS file", f"{labels} AS labels")
        )
        base = document.base or self._options.base or "file:///"
        self._line_inputs.append(LineInput(view, len(self.input.documents) - 1, base, are_rows))

    def _parse_lines(self) -> None:
        """Parse the queued inputs on the executors, and fetch their schema and first faults."""
        workspace = self.workspace
        self._views.append(
            workspace.read_checkpoints(
                [line_parsing.split_lines(workspace, self._line_inputs)], line_parsing.SCHEMA
            )
        )
        if has_remaining := self._count_kinds(self._views[0]):
            rest = line_parsing.parse_remaining_lines(workspace, self._line_inputs, self._views[0])
            self._views.append(workspace.read_checkpoints([rest], line_parsing.SCHEMA))
            if self._count_kinds(self._views[1]):
                raise self._bad_line_error(self._views[1])
        workspace.expect_rows(self.statistics.size)

        kinds = list(filter(is_schema_kind, self.statistics.kinds))
        wanted = workspace.broadcast(kinds, "name STRING, class STRING")
        self._fetch(
            f"SELECT DISTINCT * FROM {self.triples()} "
            f"SEMI JOIN {wanted} ON name = p AND class = {TYPED_CLASS}"
        )
        if has_remaining or (OWL.sameAs, "") in self.statistics.kinds:
            is_fault = f"is_ill_typed OR (p = {sql.constant(OWL.sameAs)} AND {sql.is_literal('o')})"
            faults = (f"SELECT source, s, p, o FROM {it} WHERE {is_fault}" for it in self._views)
            query = f"SELECT * FROM ({sql.union(faults)}) ORDER BY ALL LIMIT {MOST_REPORTED + 1}"
            self.statistics.faults += self._fetch(query)

    def _count_kinds(self, view: str) -> bool:
        """Add the view's triples to the statistics, and say whether any line is unparsed."""
        source = self.workspace.subquery(f"SELECT p, {TYPED_CLASS} AS class FROM {view}")
        rows = self.workspace.collect(f"SELECT p, class, count(*) FROM {source} GROUP BY p, class")
        for predicate, of_class, size in rows:
            if predicate is not None:
                self.statistics.kinds.add((predicate, of_class))
                self.statistics.size += size
                report_progress("loading", size)
        return any(predicate is None for predicate, _, _ in rows)

    def _bad_line_error(self, view: str) -> InputError:
        query = f"SELECT source, file, line, o FROM {view} WHERE p IS NULL ORDER BY ALL LIMIT 1"
        ((source, file, line, cause),) = self.workspace.collect(query)
        text = bytes(line).decode(errors="backslashreplace").replace("\r", "\\n")
        text = text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…"
        if text.lstrip().lower().startswith(("@prefix", "@base", "prefix", "base")):
            cause = "this is Turtle, and only N-Triples and N-Quads are read in parallel"
        is_as_given = file == self.input.documents[source].name
        return InputError(f"{cause}, in the line: {text}", file if is_as_given else unquote(file))

    def _new_document(self, name: str, source: Source | None = None) -> Document:
        document = Document(name, Triples.concatenate([]), source=source, options=self._options)
        document.is_imported = source is not None and source.is_imported
        self.input.documents.append(document)
        return document

    def _keep(self, document: Document, triples: Sequence[tuple[Term, ...]]) -> None:
        """Add the triples to the part of the document that the driver holds."""
        ids = self.input.dictionary.add_all([term for triple in triples for term in triple])
        new = Triples.from_rows([ids.reshape(-1, 3)])
        document.triples = Triples.concatenate([document.triples, new])

    def _finish(self) -> None:
        for document in self.input.documents:
            for name, namespace in document.prefixes.items():
                self.input.prefixes.setdefault(name, namespace)
        self.workspace.expect_rows(self.statistics.size)
        if self._uploads:
            self._views.append(self.workspace.read_uploads(self._uploads, uploading.SCHEMA))
        if self.statistics.faults > MOST_REPORTED:
            message = "more triples have an ill-typed or misplaced literal than are listed"
            self.input.diagnostics.append(Diagnostic("not-listed", message))

    def _fetch_triples_about_expressions(self) -> None:
        """Fetch the non-schema triples about class expressions: they may be misspelt parts."""
        dictionary = self.input.dictionary
        kept = self.input.all_triples()
        schema = Triples(*select(kept, is_schema(kept, dictionary)))
        nodes = dictionary.terms(expression_nodes(schema, dictionary))
        names = sorted(
            name
            for name, of_class in self.statistics.kinds
            if not (of_class or is_schema_predicate(name) or is_documentation(name))
        )
        if nodes and names:
            subjects = self.workspace.broadcast([(node,) for node in nodes], "node STRING")
            self._fetch(
                f"SELECT DISTINCT * FROM {self.triples()} SEMI JOIN {subjects} ON node = s "
                f"WHERE {sql.among('p', names)}"
            )

    def _fetch_negation_member(self) -> None:
        """Fetch one asserted member of a `worl:negationOf` class, for compilation to reject."""
        dictionary, kept = self.input.dictionary, self.input.all_triples()
        classes = dictionary.terms(
            kept.subjects[dictionary.matches(kept.predicates, WORL.negationOf)]
        )
        if asserted := [name for name in classes if (RDF.type, name) in self.statistics.kinds]:
            is_member = sql.among(TYPED_CLASS, asserted)
            self._fetch(f"SELECT * FROM {self.triples()} WHERE {is_member} ORDER BY ALL LIMIT 1")


class _TaggedDictionary(TermDictionary):
    """Puts the run's tag in the label of each fresh blank node."""

    def __init__(self, tag: str) -> None:
        super().__init__()
        self._tag = tag

    def fresh_blanks(self, number: int) -> list[Term]:
        return [f"_:{self._tag}{label[2:]}" for label in super().fresh_blanks(number)]


def _three_columns(frame: DataFrame, name: str) -> DataFrame:
    types = {column.lower(): kind for column, kind in frame.dtypes}
    if any(types.get(column) != "string" for column in COLUMNS):
        found = ", ".join(f"{column} ({kind})" for column, kind in frame.dtypes)
        raise InputError(
            f"triples need the string columns {', '.join(COLUMNS)}, but these are {found}", name
        )
    return frame.select(*COLUMNS)
