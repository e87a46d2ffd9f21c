"""All that a store holds, as it is now and as it was committed: terms, graphs and prefixes."""

from collections.abc import Iterable

from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.store import Store

from worl_rdf.rdf.rdflib import is_default_binding
from worl_rdf.store.columns.changes import Change, replayed
from worl_rdf.store.columns.nodes import NodeDictionary, text_of
from worl_rdf.store.columns.prefixes import PrefixTable
from worl_rdf.store.columns.quads import QuadTable
from worl_rdf.terms import Term, counted

DEFAULT_GRAPH = text_of(DATASET_DEFAULT_GRAPH_ID)

_SPARE_TERMS = 100_000


class Contents:
    """It starts as the `committed` changes leave an empty store, with `pending` on top."""

    def __init__(
        self, store: Store, committed: Iterable[Change] = (), pending: Change | None = None
    ) -> None:
        self.nodes = NodeDictionary(store)
        version, self._committed_prefixes = replayed(committed, self.nodes)
        self.quads = QuadTable(version)
        self.prefixes = PrefixTable(self._committed_prefixes)
        self.has_new_prefixes = False
        """Whether the user has bound one since the last commit. rdflib binds some unasked."""
        if pending is not None:
            self.quads.edit(pending.edits(self.nodes))
            for name in pending.dropped:
                self.quads.remove_graph(name)
            if pending.prefixes is not None:
                self.prefixes = PrefixTable(pending.prefixes)
        self._most_terms = 2 * len(self.nodes.terms) + _SPARE_TERMS

    def size(self) -> int:
        return sum(relation.size for relation in self.quads.current.graphs.values())

    def is_due_for_renumbering(self) -> bool:
        """Whether the dictionary, which keeps the terms of removed triples, has doubled."""
        return len(self.nodes.terms) > self._most_terms

    def committed_change(self) -> Change:
        return Change.creating(self.nodes, self.quads.committed, self._committed_prefixes)

    def whole_change(self) -> Change:
        return Change.creating(self.nodes, self.quads.current, self.prefixes.as_text())

    def pending_change(self) -> Change:
        prefixes = self.prefixes.as_text()
        are_new = prefixes != self._committed_prefixes
        return Change.of(self.nodes, *self.quads.uncommitted(), prefixes if are_new else None)

    def describe_pending(self) -> str:
        """The uncommitted edits for a message, or "" if there are none."""
        edits, _ = self.quads.uncommitted()
        added, removed = (sum(edit[side].size for edit in edits.values()) for side in (0, 1))
        parts = [f"{counted(added, 'added triple')}"] if added else []
        parts += [f"{counted(removed, 'removed triple')}"] if removed else []
        # Merely listing a dataset's graphs makes its default graph.
        if not parts and edits.keys() - {DEFAULT_GRAPH}:
            parts.append("a change of the graphs")
        if self.has_new_prefixes:
            parts.append("a change of the prefixes")
        return ", ".join(parts)

    def commit(self) -> None:
        self.quads.commit()
        self._committed_prefixes, self.has_new_prefixes = self.prefixes.as_text(), False

    def rollback(self) -> None:
        """New prefixes stay, since queries and rule text that are written with them need them."""
        self.quads = QuadTable(self.quads.committed)
        bound, self.prefixes = self.prefixes, PrefixTable(self._committed_prefixes)
        for prefix, namespace in bound:
            self.prefixes.bind(prefix, namespace, override=False)
        self.has_new_prefixes = False

    def take_over(self, other: "Contents", into_default: Term | None) -> None:
        """Add all that the other holds. The graph `into_default` goes to the default graph."""
        for name, edit in other.whole_change().edits(self.nodes).items():
            self.quads.edit({DEFAULT_GRAPH if name == into_default else name: edit})
        for prefix, namespace in other.prefixes:
            if self.prefixes.bind(prefix, namespace, override=False):
                self.has_new_prefixes |= not is_default_binding(prefix, str(namespace))
