"""Follows `owl:imports` transitively, and reports each import that cannot be found."""

import os
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from worl_rdf.errors import Diagnostic, InputError
from worl_rdf.options import Options
from worl_rdf.rdf.documents import Document, Input
from worl_rdf.rdf.imports.catalog import CATALOG_NAME, Catalog
from worl_rdf.rdf.imports.folder_search import FolderSearch
from worl_rdf.rdf.ontology_headers import comparable, imports_in, ontologies_in
from worl_rdf.rdf.read import (
    HOW_TO_ALLOW,
    Source,
    WebPage,
    Workers,
    download,
    file_source,
    is_url,
    local_file,
    possible_formats,
    read_source,
    text_blocks,
)
from worl_rdf.terms import (
    OWL,
    RDF,
    RDFS,
    SWRL,
    SWRLA,
    SWRLB,
    SWRLM,
    SWRLX,
    TEMPORAL,
    WORL_ONTOLOGY,
    XSD,
    iri_text,
)
from worl_rdf.terms import iri as iri_term

_BUILT_IN = {
    comparable(iri_text(WORL_ONTOLOGY)),
    *(comparable(namespace.iri) for namespace in (RDF, RDFS, OWL, XSD, SWRL, SWRLA, SWRLB)),
    *(comparable(namespace.iri) for namespace in (SWRLM, SWRLX)),
}
_TEMPORAL_MODEL = "hasValidTime hasTime hasStartTime hasFinishTime hasGranularity"
"""The properties that the axioms of Protégé's temporal ontology are about."""
_PAGE_TYPES = ("text/html", "application/xhtml+xml")
_REMEDY = f"give its file too, put that beside this one, or list it in {CATALOG_NAME}"
_REMEDY_FOR_A_GRAPH = "give its file too, or add its triples to the graph"


class _UnresolvedError(Exception):
    """An import was not found. The message tells the user what to do about it."""


class Importer:
    """Adds imported documents to an `Input`, and records which document imports which.

    The callback `add` reads a source unless it has been read, and returns the index of its
    document.
    """

    def __init__(self, loaded: Input, add: Callable[[Source], int], options: Options) -> None:
        self._loaded = loaded
        self._add = add
        self._options = options
        self._given_folders = [folder for d in loaded.documents for folder in _folder_of(d)]
        self._by_name: dict[str, int] = {}
        self._documents_named = 0
        self._catalog = cache(self._read_catalog)
        self._folder_search = cache(lambda folder: FolderSearch(folder, options))
        self._download = cache(self._fetch)

    def follow_all(self) -> None:
        unresolved = []
        for index, document in enumerate(self._loaded.documents):  # The list grows.
            for iri in imports_in(document.triples, self._loaded.dictionary):
                if comparable(iri) not in _BUILT_IN:
                    try:
                        self._link(index, self._resolve(iri, document))
                    except _UnresolvedError as error:
                        unresolved.append((index, iri, str(error)))
        reported = set()
        for index, iri, remedy in unresolved:
            target = self._already_read(iri)  # A later import may have brought it.
            if target is not None:
                self._link(index, target)
            elif comparable(iri) not in reported and not self._only_declares_builtins(iri):
                reported.add(comparable(iri))
                self._report(self._loaded.documents[index], iri, remedy)

    def _only_declares_builtins(self, iri: str) -> bool:
        """Whether it is the temporal ontology, and the input has no use for its axioms."""
        names = (TEMPORAL[name] for name in _TEMPORAL_MODEL.split())
        is_temporal = comparable(iri) == comparable(TEMPORAL.iri)
        return is_temporal and not any(name in self._loaded.dictionary for name in names)

    def _link(self, index: int, target: int) -> None:
        imports = self._loaded.documents[index].imports
        if target != index and target not in imports:
            imports.append(target)

    def _report(self, document: Document, iri: str, remedy: str) -> None:
        term = iri_term(iri)
        message = f"the import was not found, so its axioms are missing; {remedy}"
        diagnostic = Diagnostic("unresolved-import", message, term, document.locate([term]))
        self._loaded.diagnostics.append(diagnostic)

    def _already_read(self, iri: str) -> int | None:
        documents = self._loaded.documents
        for index in range(self._documents_named, len(documents)):
            for name in ontologies_in(documents[index].triples, self._loaded.dictionary).names:
                self._by_name.setdefault(name, index)
            if source := documents[index].source:
                self._by_name.setdefault(comparable(source.iri), index)
        self._documents_named = len(documents)
        return self._by_name.get(comparable(iri))

    def _resolve(self, iri: str, importer: Document) -> int:
        index = self._already_read(iri)
        if index is None:
            index = self._by_name[comparable(iri)] = self._add(self._find(iri, importer))
        return index

    def _find(self, iri: str, importer: Document) -> Source:
        """The source of an import that has not been read yet: a local file, or else a download."""
        folders = list(dict.fromkeys([*_folder_of(importer), *self._given_folders]))
        catalogs = list(filter(None, map(self._catalog, folders)))
        listed = [place for catalog in catalogs for place in catalog.locations(iri)]
        is_remote = importer.source is not None and importer.source.is_remote
        places = listed if is_remote else [*listed, iri]
        for path in self._local_files(iri, places, catalogs, folders):
            source = file_source(_display_name(path, importer), is_imported=True)
            # An empty file that the import names by its path is probably empty on purpose.
            may_be_empty = local_file(iri) == path
            if defect := _why_no_ontology(source, self._options, may_be_empty):
                raise _UnresolvedError(f"{source.name} {defect}")
            return source
        url = next(filter(is_url, [*listed, iri]), None)
        remedy = _REMEDY if importer.source else _REMEDY_FOR_A_GRAPH
        if url is None:
            raise _UnresolvedError(remedy)
        if not self._options.allow_network:
            raise _UnresolvedError(f"{remedy}; or download it, with {HOW_TO_ALLOW}")
        answer = self._download(url.partition("#")[0])
        if isinstance(answer, str):
            raise _UnresolvedError(f"{answer}; {remedy}")
        return answer

    def _fetch(self, url: str) -> Source | str:
        """The downloaded ontology, or the reason why there is none."""
        try:
            source = download(url)
        except InputError as error:
            return error.cause
        defect = _why_no_ontology(source, self._options, may_be_empty=False)
        return f"the server's answer {defect}" if defect else source

    def _local_files(
        self, iri: str, places: list[str], catalogs: list[Catalog], folders: list[Path]
    ) -> Iterator[Path]:
        """The local files that may be the import, best first."""
        yield from filter(None, map(local_file, places))
        for catalog in catalogs:
            _refuse_several(list(filter(None, map(local_file, catalog.duplicates(iri)))))
        for folder in folders:
            matches = self._folder_search(folder).matches(iri)
            _refuse_several(matches)
            yield from matches

    def _read_catalog(self, folder: Path) -> Catalog | None:
        path = folder / CATALOG_NAME
        return Catalog(path, self._options) if os.path.isfile(path) else None


def _refuse_several(paths: list[Path]) -> None:
    if len(set(paths)) > 1:
        folder = os.path.commonpath(paths)
        names = ", ".join(str(path.relative_to(folder)) for path in paths)
        raise _UnresolvedError(f"several files declare it ({names}): give the right one")


def _why_no_ontology(source: Source, options: Options, may_be_empty: bool) -> str | None:
    """Why the source is not an ontology: it is empty or a web page. None if it may be one.

    Servers send such answers for a missing document, and people save them as files.
    """
    try:
        head = next(text_blocks(source, options), b"")
        if not may_be_empty and not any(map(bytes.strip, text_blocks(source, options))):
            return "is empty"
        possible_formats(source.name, head)
        if source.media_type in _PAGE_TYPES:  # Some servers label RDF as HTML, so try to parse it.
            next(read_source(source, options, Workers())[1], None)
    except InputError as error:
        if isinstance(error, WebPage) or source.media_type in _PAGE_TYPES:
            return "is a web page"
        raise
    return None


def _folder_of(document: Document) -> list[Path]:
    """A stream has no path, but has the IRI of its file if it was opened from one."""
    source = document.source
    path = source and (source.path or local_file(source.iri))
    return [path.parent] if path else []


def _display_name(path: Path, importer: Document) -> str:
    """The name of an imported file for messages. It is relative if the importer's name is."""
    if os.path.isabs(importer.name) or not path.is_relative_to(Path.cwd()):
        return str(path)
    return str(path.relative_to(Path.cwd()))
