"""Holds a live graph's asserted triples in a store that does not reason, and passes on each edit.

That store is a new `ColumnStore`, or the one that the user gave to be wrapped. The edits go to a
`LazyReasoner` for each graph that has been read by itself, and to one for the union of all graphs.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rdflib import BNode, ConjunctiveGraph, Dataset, Graph
from rdflib.events import Event
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID, QuotedGraph
from rdflib.plugins.stores.memory import Memory
from rdflib.store import Store, StoreCreatedEvent, TripleAddedEvent, TripleRemovedEvent
from rdflib.term import Node

from worl_rdf.options import Options
from worl_rdf.rdf import Pattern, Triple
from worl_rdf.store.callers import graph_calling, is_automatic_binding
from worl_rdf.store.columns import ColumnStore
from worl_rdf.store.lazy_reasoner import FEW_EDITS, LazyReasoner
from worl_rdf.terms import Term, Triples


class UnionGraph(ConjunctiveGraph):
    """The union of a store's graphs.

    Unlike a `Dataset`, it needs no graph-aware store. rdflib's deprecation warning for
    `ConjunctiveGraph` does not apply to a subclass.
    """


class _Watcher:
    """Detects edits that are made directly to a wrapped store, and not through the live graph."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._events = 0
        if hasattr(store, "dispatcher"):  # Some of rdflib's own stores have none.
            # Once anything is subscribed, rdflib raises on an event that has no subscriber.
            for kind in (StoreCreatedEvent, TripleAddedEvent, TripleRemovedEvent):
                store.dispatcher.subscribe(kind, self._count)  # type: ignore[no-untyped-call]
        self._seen = self._state()

    def poll(self) -> bool:
        """Whether the store was edited since the last call."""
        before, self._seen = self._seen, self._state()
        return before != self._seen

    def _count(self, _: Event) -> None:
        self._events += 1

    def _state(self) -> tuple[int, int]:
        # `Memory` sends no event for a removal, but its size is cheap to ask for, unlike others'.
        return self._events, len(self._store) if isinstance(self._store, Memory) else 0


class Backing:
    """The store of asserted triples, and the reasoners over its graphs."""

    def __init__(self, wrapped: Graph | Store | None, options: Options) -> None:
        self.options = options
        store = wrapped.store if isinstance(wrapped, Graph) else wrapped
        self.store: Store = ColumnStore() if store is None else store
        self.only_graph: Graph | None = None
        """Set if a plain graph, or a store without contexts, is wrapped. Every context means it."""
        if isinstance(wrapped, Graph) and not isinstance(wrapped, ConjunctiveGraph):
            self.only_graph = wrapped
        elif not self.store.context_aware:
            self.only_graph = Graph(self.store)
        self._watcher = None if wrapped is None else _Watcher(self.store)
        self._graphs: dict[Node, Graph] = {}
        self._closures: dict[Node | None, LazyReasoner] = {}
        """Keyed by the name of a graph, or by None for the union."""
        self._names: set[Node] | None = None
        self.owner: Node | None = None
        """The name of the graph that opened the file, or else of the first that used the store.

        If rdflib made it up, it is another in each run, so it stands for the file's default graph.
        """
        self.was_opened = False
        """Whether the triples came from a file of ours. It also holds for a copy in memory."""

    def __getstate__(self) -> dict[str, Any]:
        """Inferences are not pickled. The attributes' names are, so they must stay as they are."""
        return vars(self) | {"_closures": {}, "_graphs": {}, "_names": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Earlier releases lack these two. Their `Memory` store is used as a wrapped one is."""
        vars(self).update({"owner": None, "was_opened": False} | state)

    @property
    def names(self) -> set[Node]:
        """The names of the graphs that hold triples, or once did."""
        if self._names is None:
            graphs = self.store.contexts() if self.only_graph is None else [self.only_graph]
            self._names = {getattr(graph, "identifier", graph) for graph in graphs}
        return self._names

    def stored_context(self, context: Graph | None) -> Graph | None:
        """The graph of the backing store that corresponds to a context of the live store."""
        if isinstance(context, QuotedGraph):
            return QuotedGraph(self.store, context.identifier)
        if self.only_graph is not None or context is None:
            return self.only_graph
        return self._graph(self.stored_name(context))

    def stored_name(self, context: Graph) -> Node:
        name = context.identifier
        if self.owner is None and not isinstance(context.namespace_manager.graph, UnionGraph):
            # Parsers make graph objects of their own.
            parsed = graph_calling(Graph.parse)
            self.owner = _own_name(context if parsed is None else parsed)
        is_made_up = name == self.owner and isinstance(name, BNode) and name not in self.names
        return DATASET_DEFAULT_GRAPH_ID if is_made_up and self.was_opened else name

    def reasoner(self, name: Node | None) -> LazyReasoner:
        """The reasoner for one graph, or for the union. A store's only graph shares the union's."""
        self._notice_direct_edits()
        if self.only_graph is not None or self.names <= {name}:
            name = None
        if name not in self._closures:
            graph = self.only_graph if name is None else self._graph(name)
            graph = UnionGraph(self.store) if graph is None else graph
            self._closures.setdefault(name, LazyReasoner(graph, self.options))
        return self._closures[name]

    def add(self, triple: Triple, context: Graph, quoted: bool) -> None:
        graph = self.stored_context(context)
        with self._editing(graph, [triple]):
            self.store.add(triple, graph, quoted)  # type: ignore[arg-type]
            if graph is None:
                self._names = None
            elif not quoted:
                self.names.add(graph.identifier)

    def add_columns(self, terms: list[Term], triples: Triples, context: Graph) -> None:
        """Add many triples at once. Their ids are indexes into `terms`."""
        assert isinstance(self.store, ColumnStore)
        self.store.add_columns(terms, triples, self._graph(self.stored_name(context)))
        self.invalidate()

    def remove(self, pattern: Pattern, context: Graph | None) -> None:
        graph = self.stored_context(context)
        with self._editing(graph, self._triples_to_note(pattern, graph)):
            self.store.remove(pattern, graph)

    def remove_graph(self, context: Graph) -> None:
        if graph_calling(Graph.parse) is not None:
            return  # rdflib's parsers of quads remove a default graph that they take to be unused.
        if self.only_graph is None or context.identifier == self.only_graph.identifier:
            self.remove((None, None, None), context)
        if self.only_graph is None:
            self.store.remove_graph(self._graph(self.stored_name(context)))

    def bind(self, prefix: str, namespace: Any, override: bool) -> None:
        if isinstance(self.store, ColumnStore) and is_automatic_binding():
            self.store.suggest_prefix(prefix, namespace)
        else:
            self.store.bind(prefix, namespace, override=override)
        for reasoner in self._closures.values():
            reasoner.note_prefix_change()

    def open(self, configuration: Any, create: bool) -> int | None:
        self.invalidate()
        if not isinstance(self.store, ColumnStore):
            return self.store.open(configuration, create)
        opener = graph_calling(Graph.open)
        owner = self.owner if opener is None else _own_name(opener)
        status = self.store.open(configuration, create, owner if isinstance(owner, BNode) else None)
        self.owner, self.was_opened = owner, True
        return status

    def rollback(self) -> None:
        """The inferences follow a small rollback as they follow any other edit."""
        undone = self.store.uncommitted(FEW_EDITS) if isinstance(self.store, ColumnStore) else None
        if undone is None:
            self.invalidate()
        with self._editing(None, undone or []):
            self.store.rollback()
        self._names = None
        for reasoner in self._closures.values():
            reasoner.note_prefix_change()

    def configure(self, options: Options) -> None:
        self.options, self._closures = options, {}

    def invalidate(self) -> None:
        """Make the next read reason from scratch."""
        self._names = None
        for reasoner in self._closures.values():
            reasoner.invalidate()

    def _graph(self, name: Node) -> Graph:
        if name not in self._graphs:
            self._graphs[name] = Graph(self.store, name)  # type: ignore[arg-type]
        return self._graphs[name]

    def _triples_to_note(self, pattern: Pattern, graph: Graph | None) -> list[Triple]:
        """The triples that a removal will take, or none if no reasoner has anything to update."""
        if not any(reasoner.is_materialised for reasoner in self._closures.values()):
            return []
        return [triple for triple, _ in self.store.triples(pattern, graph)]

    @contextmanager
    def _editing(self, graph: Graph | None, triples: list[Triple]) -> Iterator[None]:
        """After the block has edited `triples` in `graph`, tell the reasoners that read it."""
        self._notice_direct_edits()
        try:
            yield
        finally:
            if self._watcher:
                self._watcher.poll()  # Our own edit must not count as a direct one.
            for name, reasoner in list(self._closures.items()):
                if name is None or graph is None or name == graph.identifier:
                    reasoner.note_edits(triples)

    def _notice_direct_edits(self) -> None:
        if self._watcher and self._watcher.poll():
            self.invalidate()


def is_of_dataset(graph: Graph) -> bool:
    """Only the shared namespace manager tells a dataset's named graph from a plain `Graph`."""
    owner = graph.namespace_manager.graph
    return isinstance(owner, ConjunctiveGraph) and owner.store is graph.store


def _own_name(graph: Graph) -> Node:
    """The name of the graph that gets what is added to this object, or to its dataset."""
    whole = graph.namespace_manager.graph if is_of_dataset(graph) else graph
    if isinstance(whole, Dataset):
        return DATASET_DEFAULT_GRAPH_ID
    name: Node = (
        whole.default_context if isinstance(whole, ConjunctiveGraph) else whole
    ).identifier
    return name
