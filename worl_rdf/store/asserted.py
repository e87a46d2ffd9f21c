"""rdflib's store interface over the asserted triples alone.

It passes each call on to the `Backing`, and never reasons. It is the base class of `WORLStore`, and
also the store of the graph `WORLStore.asserted`.
"""

import warnings
from collections.abc import Generator, Iterator
from functools import cached_property
from typing import Any

from rdflib import Graph, URIRef
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.store import Store

from worl_rdf.errors import WorlError, WorlWarning
from worl_rdf.rdf import Pattern, Triple
from worl_rdf.runtime import caller_level
from worl_rdf.store.backing import Backing, UnionGraph
from worl_rdf.store.columns import ColumnStore
from worl_rdf.terms import Term, Triples

ALL_GRAPHS = URIRef("urn:worl:asserted")
"""The name of a context that stands for the union of all others."""


class AssertedStore(Store):
    context_aware = True

    def __init__(self, backing: Backing) -> None:
        super().__init__()
        self._backing = backing
        self.graph_aware = backing.store.graph_aware or backing.only_graph is not None
        self.formula_aware = backing.store.formula_aware
        self.transaction_aware = backing.store.transaction_aware

    def add(self, triple: Triple, context: Graph, quoted: bool = False) -> None:
        if context is not None and context.identifier == ALL_GRAPHS:
            context = self._sole_graph()
        super().add(triple, context, quoted)
        self._backing.add(triple, context, quoted)

    def remove(self, triple: Pattern, context: Graph | None = None) -> None:
        self._backing.remove(triple, _none_for_union(context))

    def triples(
        self, triple_pattern: Pattern, context: Graph | None = None
    ) -> Iterator[tuple[Triple, Iterator[Graph | None]]]:
        store = self._backing.store
        found = store.triples(
            triple_pattern, self._backing.stored_context(_none_for_union(context))
        )
        # SPARQL Update removes while it iterates, which not every store survives.
        for triple, graphs in found if isinstance(store, ColumnStore) else list(found):
            yield triple, self._exposed_contexts(graphs)

    def _columns(self, context: Graph | None) -> tuple[list[Term], Triples] | None:
        """The short cut by which `reason` reads a graph. None if the triples are not in columns."""
        store = self._backing.store
        if not isinstance(store, ColumnStore):
            return None
        return store._columns(self._backing.stored_context(_none_for_union(context)))

    def __len__(self, context: Graph | None = None) -> int:
        return self._backing.store.__len__(self._backing.stored_context(_none_for_union(context)))

    def contexts(self, triple: "Triple | None" = None) -> Generator[Graph, None, None]:
        backing = self._backing
        if backing.only_graph is None:
            yield from self._exposed_contexts(backing.store.contexts(triple))
        elif triple is None or triple in backing.only_graph:
            yield self._context_named(DATASET_DEFAULT_GRAPH_ID)

    def add_graph(self, graph: Graph) -> None:
        if self._backing.only_graph is None:
            self._backing.store.add_graph(self._backing.stored_context(graph))  # type: ignore[arg-type]

    def remove_graph(self, graph: Graph) -> None:
        self._backing.remove_graph(graph)

    def bind(self, prefix: str, namespace: URIRef, override: bool = True) -> None:
        self._backing.bind(prefix, namespace, override)

    def prefix(self, namespace: URIRef) -> str | None:
        return self._backing.store.prefix(namespace)

    def namespace(self, prefix: str) -> URIRef | None:
        return self._backing.store.namespace(prefix)

    def namespaces(self) -> Iterator[tuple[str, URIRef]]:
        return self._backing.store.namespaces()

    def open(self, configuration: Any, create: bool = False) -> int | None:
        if type(self._backing.store).open is Store.open:
            text = (
                f"open({configuration!r}) does nothing: the wrapped store keeps no files; a live "
                "graph that wraps nothing does"
            )
            warnings.warn(text, WorlWarning, stacklevel=caller_level())
        return self._backing.open(configuration, create)

    def close(self, commit_pending_transaction: bool = False) -> None:
        self._backing.invalidate()
        self._backing.store.close(commit_pending_transaction)

    def destroy(self, configuration: str) -> None:
        self._backing.invalidate()
        self._backing.store.destroy(configuration)

    def commit(self) -> None:
        self._backing.store.commit()

    def rollback(self) -> None:
        if type(self._backing.store).rollback is Store.rollback:
            text = "rollback() undoes nothing: the wrapped store has no transactions"
            warnings.warn(text, WorlWarning, stacklevel=caller_level())
        self._backing.rollback()

    @cached_property
    def _dataset(self) -> UnionGraph:
        return UnionGraph(self)

    def _sole_graph(self) -> Graph:
        names = self._backing.names
        if self._backing.was_opened and (not names or self._backing.owner is not None):
            return self._context_named(self._backing.owner or DATASET_DEFAULT_GRAPH_ID)
        if len(names) != 1:
            raise WorlError(
                "cannot tell which graph the triple belongs to; add it to that graph directly"
            )
        return self._context_named(*names)

    def _context_named(self, name: Any) -> Graph:
        """The graph of this name on this store, as a dataset would hand it out."""
        return self._dataset.get_context(name)

    def _exposed_contexts(self, graphs: Iterator[Graph | None]) -> Iterator[Graph]:
        """The backing store's graphs as graphs on this store, so that their edits are noticed."""
        if self._backing.only_graph is not None:
            yield self._context_named(DATASET_DEFAULT_GRAPH_ID)
        else:
            yield from (
                self._context_named(getattr(graph, "identifier", graph)) for graph in graphs
            )


def _none_for_union(context: Graph | None) -> Graph | None:
    return None if context is None or context.identifier == ALL_GRAPHS else context
