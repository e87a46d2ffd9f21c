"""The result of loading: an `Input`, which holds one `Document` for each file or graph."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from worl_rdf.errors import Diagnostic
from worl_rdf.options import Options
from worl_rdf.rdf.node_table import NodeTable
from worl_rdf.rdf.read import LineFinder, Source
from worl_rdf.rdf.spelt_terms import SpeltTerms
from worl_rdf.rdf.triple_type import GivenTriples
from worl_rdf.terms import Labels, Prefixes, Relation, Term, TermDictionary, Triples

if TYPE_CHECKING:
    from rdflib import Graph
    from rdflib.term import Node


@dataclass(eq=False)
class Document:
    """The triples of one file or rdflib graph, with its prefixes, base IRI and imports."""

    name: str
    """For messages: the path as given, or such a name as `<graph>` or `<stdin>`."""
    triples: Triples
    prefixes: dict[str, str] = field(default_factory=dict)
    base: str | None = None
    imports: list[int] = field(default_factory=list)
    """The documents that this one imports, as indexes into `Input.documents`.

    Imports may form cycles, but a document never lists itself.
    """
    is_imported: bool = False
    """Whether it was found through `owl:imports` and not given by the caller."""
    source: Source | None = None
    """Where its text is. None for an rdflib graph."""
    options: Options = field(default_factory=Options)

    def locate(self, terms: Sequence[Term], occurrence: tuple[int, int] | None = None) -> str:
        """A place for a message: `file:line` of the first of `terms` that is found in the text.

        The line is a guess: where the IRI is first a subject, or else where it is first mentioned.
        If no term is found, the result is just the document's name. With `occurrence=(n, total)`,
        `terms[0]` is a predicate that is used `total` times, and the line of its nth use, counting
        from 0, is preferred.
        """
        finder, base, line = self._line_finder, self.base or "", None
        if finder and occurrence:
            lines = finder.mentions(terms[0], self.prefixes, base)
            line = lines[occurrence[0]] if len(lines) == occurrence[1] > 0 else None
        if finder and not line:
            line = finder.line(terms, self.prefixes, base)
        return f"{self.name}:{line}" if line else self.name

    @cached_property
    def _line_finder(self) -> LineFinder | None:
        return LineFinder(self.source, self.options) if self.source else None


@dataclass(eq=False)
class Input:
    """All loaded documents, whose triples share one term dictionary."""

    dictionary: TermDictionary
    documents: list[Document]
    """Those that the caller gave come first, then the imported ones."""
    prefixes: dict[str, str]
    """The prefixes of all documents. The first document to bind a prefix wins."""
    diagnostics: list[Diagnostic]
    nodes: NodeTable

    def add_graph(self, graph: "Graph | GivenTriples") -> Document:
        from worl_rdf.rdf.rdflib import GRAPH_NAME, TRIPLES_NAME, read_graph, read_triples

        if isinstance(graph, GivenTriples):
            document = Document(TRIPLES_NAME, read_triples(graph, self.nodes, self.diagnostics))
        else:
            triples, prefixes = read_graph(graph, self.nodes, self.diagnostics)
            document = Document(GRAPH_NAME, triples, prefixes, str(graph.base or "") or None)
        self.documents.append(document)
        return document

    def decode(self, terms: list[Term]) -> list["Node"]:
        """The terms as rdflib's. Those that came from a graph are the objects that it holds."""
        return self.nodes.nodes_of(terms)

    def decoder_for(self, terms: list[Term]) -> SpeltTerms:
        return SpeltTerms(terms, self.decode(terms))

    def all_triples(self) -> Triples:
        return Triples.concatenate([document.triples for document in self.documents])

    def display_prefixes(self, options: Options) -> Prefixes:
        """The prefixes for messages, with the labels that the options ask for."""
        return Prefixes(self.prefixes, Labels(self.all_triples, self.dictionary, options.labels))

    def with_triples(self, triples: Triples) -> "Input":
        """The input after edits of its first document, given all the triples that it then has."""
        if all(map(np.array_equal, triples, self.all_triples())):
            return self
        first, *others = self.documents
        imported = Relation(3, Triples.concatenate([document.triples for document in others]))
        edited = replace(first, triples=Triples(*imported.missing(triples)))
        return replace(self, documents=[edited, *others])
