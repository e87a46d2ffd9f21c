"""`load`: reads files and rdflib graphs, and what they import, into columns of term ids."""

import io
import os
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from operator import itemgetter
from typing import Any

import numpy as np

from worl_rdf.errors import InputError
from worl_rdf.options import Options
from worl_rdf.rdf.documents import Document, Input
from worl_rdf.rdf.given_sources import OTHER_SOURCES, given_items
from worl_rdf.rdf.node_table import NodeTable
from worl_rdf.rdf.ontology_headers import imports_in
from worl_rdf.rdf.read import (
    Metadata,
    Source,
    Task,
    Workers,
    copied_source,
    folder_iri,
    for_helpers,
    given_source,
    read_graphs,
    read_source,
    read_whole,
    text_size,
    workers_for,
)
from worl_rdf.rdf.triple_type import GivenTriples
from worl_rdf.runtime import collecting_rarely, report_progress
from worl_rdf.terms import Batch, Ids, Term, TermDictionary, Triples, is_portable_node

_READ_WHOLE = 2 << 20
"""A file of fewer bytes than this is parsed as one task, and not cut into chunks."""


@collecting_rarely()
def load(source: Any, options: Options) -> Input:
    """Load the sources, which are as `given_items` takes them, and what they import."""
    items = _distinct_items(given_items(source), options)
    files = [item for item in items if isinstance(item, Source)]
    with workers_for(files) as workers:
        loader = _Loader(options, workers, files)
        for item in items:
            if isinstance(item, Source):
                loader.add_source(item)
            else:
                loader.add_graph(item)
        return loader.finish()


def load_graphs(
    items: Sequence[Any], options: Options, *, keep_names: bool
) -> tuple[Input, list[tuple[Document, Term | None, Triples]]]:
    """Load files and streams without their imports, and give the triples of each graph too.

    None is the name of the default graph, and without `keep_names` of every graph.
    """
    files = _distinct_items(items, options)
    with workers_for(files) as workers:
        loader = _Loader(options, workers, files)
        for file in files:
            loader.add_source(file)
    loaded = loader.loaded
    graphs: list[tuple[Document, Term | None, Triples]] = []
    for file, document in zip(files, loaded.documents, strict=True):
        by_name = read_graphs(file, options) if keep_names else None
        if by_name is None:
            graphs.append((document, None, document.triples))
            continue
        labels: dict[Term, Term] = {}
        for name, batches in by_name.items():
            if name is not None:
                name = loaded.dictionary.term(_ids_of([name], labels, loaded.dictionary)[0])
            graphs.append((document, name, _interned(batches, labels, loaded.dictionary)))
    return loaded, graphs


def load_turtle(text: str, name: str, prefixes: Mapping[str, str], options: Options) -> Input:
    """Load Turtle text, which may use these prefixes. They go on its first line."""
    declared = "".join(f"@prefix {prefix}: <{iri}> . " for prefix, iri in prefixes.items())
    source = copied_source(name, folder_iri(), io.BytesIO((declared + text).encode()))
    options = replace(options, input_format="turtle", encoding=None)
    with workers_for([source]) as workers:
        loader = _Loader(options, workers, [source])
        try:
            loader.add_source(source)
        except InputError as error:
            line, _, column = (error.place or "").rpartition(":")
            if line == f"{name}:1" and column.isdigit():
                error.at(f"{line}:{max(int(column) - len(declared), 1)}")
            raise
        return loader.finish()


def _distinct_items(items: Sequence[Any], options: Options) -> list[Any]:
    distinct: dict[Hashable, Any] = {}
    names = set()
    for item in items:
        if not isinstance(item, str | os.PathLike):
            distinct.setdefault(id(item), item)
        elif (name := os.fsdecode(item)) not in names:
            names.add(name)
            source = given_source(name, options)
            distinct.setdefault(identity(source), source)
    return list(distinct.values())


def identity(source: Source) -> Hashable:
    """A key that is equal for two sources if they are the same file or the same download."""
    if source.path is not None:
        return os.path.normcase(os.path.realpath(source.path))
    return source.iri if source.is_remote else source


def follow_imports(loaded: Input, add: Callable[[Source], int], options: Options) -> None:
    """Load what the documents import. `add` reads a source, and returns its document's index."""
    if any(imports_in(document.triples, loaded.dictionary) for document in loaded.documents):
        from worl_rdf.rdf.imports import Importer  # Most runs have no imports.

        Importer(loaded, add, options).follow_all()


class _Loader:
    """Builds an `Input`. Small files are parsed ahead of their turn by the helper processes."""

    def __init__(self, options: Options, workers: Workers, files: list[Source]) -> None:
        dictionary = TermDictionary()
        self.loaded = Input(dictionary, [], {}, [], NodeTable(dictionary))
        self._options = options
        self._workers = workers
        self._indexes: dict[Hashable, int] = {}
        self._small = iter([file for file in files if file.path and text_size(file) < _READ_WHOLE])
        self._ahead: deque[tuple[Source, Task[tuple[Metadata, list[Batch]]]]] = deque()

    def add_source(self, source: Source) -> int:
        """Read the source unless it has been read before, and return the index of its document."""
        documents = self.loaded.documents
        index = self._indexes.setdefault(identity(source), len(documents))
        if index == len(documents):
            metadata, batches = self._read(source)
            triples = _interned(batches, {}, self.loaded.dictionary)
            self.loaded.diagnostics += metadata.diagnostics
            document = Document(source.name, triples, metadata.prefixes, metadata.base)
            document.is_imported = source.is_imported
            document.source, document.options = source, self._options
            documents.append(document)
        return index

    def add_graph(self, graph: Any) -> None:
        from rdflib import Graph

        if not isinstance(graph, Graph | GivenTriples):
            raise InputError(
                f"a source must be a path, {OTHER_SOURCES}, not {type(graph).__name__}"
            )
        self.loaded.add_graph(graph)

    def finish(self) -> Input:
        loaded = self.loaded
        follow_imports(loaded, self.add_source, self._options)
        for document in loaded.documents:
            for name, namespace in document.prefixes.items():
                loaded.prefixes.setdefault(name, namespace)
        return loaded

    def _read(self, source: Source) -> tuple[Metadata, Iterable[Batch]]:
        for file in islice(self._small, self._workers.look_ahead - len(self._ahead)):
            task = self._workers.submit(read_whole, file, for_helpers(self._options))
            self._ahead.append((file, task))
        if self._ahead and self._ahead[0][0] is source:
            return self._workers.result(self._ahead.popleft()[1])
        return read_source(source, self._options, self._workers)


def _interned(
    batches: Iterable[Batch], labels: dict[Term, Term], dictionary: TermDictionary
) -> Triples:
    """One document's batches as term ids.

    Blank nodes get fresh labels in order of first appearance, which keeps documents apart. Those
    that our rules made keep theirs.
    """
    rows = []
    for batch in batches:
        rows.append(_ids_of(batch.terms, labels, dictionary)[batch.cells].reshape(-1, 3))
        report_progress("loading", len(rows[-1]))
    return Triples.from_rows(rows)


def _ids_of(terms: list[Term], labels: dict[Term, Term], dictionary: TermDictionary) -> Ids:
    """The ids of the terms. Blank nodes that are new are entered in `labels`."""
    initials = np.frombuffer("".join(map(itemgetter(0), terms)).encode(), np.uint8)
    blanks = np.flatnonzero(initials == ord("_")).tolist()
    positions = [at for at in blanks if not is_portable_node(terms[at])]
    new = dict.fromkeys(terms[at] for at in positions if terms[at] not in labels)
    labels.update(zip(new, dictionary.fresh_blanks(len(new)), strict=True))
    relabelled = list(terms) if positions else terms
    for at in positions:
        relabelled[at] = labels[terms[at]]
    return dictionary.add_all(relabelled)
