"""What one commit changes, with terms of its own, so that it can be kept in a file or a pickle."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from worl_rdf.store.columns.nodes import NodeDictionary
from worl_rdf.store.columns.quads import NO_TRIPLES, Edits, Version
from worl_rdf.terms import (
    Ids,
    Relation,
    Term,
    Triples,
    concatenate,
    factorise,
    renumbered,
    select,
)


class Change(NamedTuple):
    """A net change: each triple that it adds was absent, and each that it removes was present."""

    terms: list[Term]
    rows: Ids
    """One triple in each row, as three indexes into `terms`."""
    graphs: list[tuple[Term, int, int]]
    """In the order of `rows`: a graph, how many triples it gains, and how many it then loses."""
    dropped: list[Term]
    """Those of the graphs that no longer exist."""
    prefixes: dict[str, str] | None
    """All the prefixes, or None if they stay as they were."""

    @classmethod
    def of(
        cls,
        nodes: NodeDictionary,
        edits: Edits,
        dropped: Sequence[Term],
        prefixes: dict[str, str] | None,
    ) -> "Change":
        used, triples = renumbered(
            Triples.concatenate([it for two in edits.values() for it in two])
        )
        graphs = [(name, added.size, removed.size) for name, (added, removed) in edits.items()]
        return cls(nodes.terms.terms(used), np.stack(triples, 1), graphs, list(dropped), prefixes)

    @classmethod
    def creating(
        cls, nodes: NodeDictionary, version: Version, prefixes: dict[str, str]
    ) -> "Change":
        """The change from an empty store to this version."""
        edits = {name: (Triples(*it.rows()), NO_TRIPLES) for name, it in version.graphs.items()}
        return cls.of(nodes, edits, [], prefixes)

    def edits(self, nodes: NodeDictionary) -> Edits:
        """The edits as ids of this dictionary, which is given the terms that it lacks."""
        rows, start = nodes.add_all(self.terms)[self.rows], 0
        edits = {}
        for name, gained, lost in self.graphs:
            middle, end = start + gained, start + gained + lost
            edits[name] = Triples(*rows[start:middle].T), Triples(*rows[middle:end].T)
            start = end
        return edits


def replayed(changes: Iterable[Change], nodes: NodeDictionary) -> tuple[Version, dict[str, str]]:
    """The graphs and the prefixes that these changes make of an empty store."""
    history: dict[Term, list[tuple[Triples, Triples]]] = {}
    prefixes: dict[str, str] = {}
    for change in changes:
        for name, edit in change.edits(nodes).items():
            history.setdefault(name, []).append(edit)
        for name in change.dropped:
            del history[name]
        prefixes = prefixes if change.prefixes is None else change.prefixes
    return Version({name: _outcome(edits) for name, edits in history.items()}), prefixes


def _outcome(edits: list[tuple[Triples, Triples]]) -> Relation:
    """A triple is added and removed in turn, so it remains if it occurs an odd number of times."""
    added, removed = (Triples.concatenate([edit[side] for edit in edits]) for side in (0, 1))
    relation = Relation(3, added)
    if removed.size:
        once_removed = select(added, Relation(3, removed).contains(added))
        distinct, positions = factorise(concatenate([once_removed, removed], 3))
        relation.remove(select(distinct, np.bincount(positions) % 2 == 0))
    return relation
