"""The inferred triples of one graph, indexed for pattern matching and maintained incrementally.

`pipeline.update` maintains the model. This module gives it the net change of the graph, and
applies the resulting change of the inferences to the index.
"""

from collections.abc import Collection, Iterable
from functools import cached_property
from time import perf_counter

import numpy as np
from rdflib import RDFS, XSD, BNode, Graph, Literal, URIRef
from rdflib.term import Node

from worl_rdf.engine import EmbeddedEngine, Status
from worl_rdf.options import Options
from worl_rdf.pipeline import (
    Compilation,
    EmbeddedOutcome,
    data_diagnostics,
    materialise,
    snapshot,
    update,
)
from worl_rdf.rdf import Pattern, Triple, TripleSet, load
from worl_rdf.result import Result
from worl_rdf.store.direct_view import DirectView
from worl_rdf.terms import RDF, Relation, Triples, concatenate, select

_LEGAL_NODE_TYPES = ((URIRef, BNode), (URIRef,), (URIRef, BNode, Literal))
"""For the subject, the predicate and the object."""
_SPARE_TERMS = 100_000


class MaterialisedView:
    """The result of reasoning over a graph once, and of applying its later edits."""

    def __init__(self, graph: Graph, options: Options) -> None:
        started = perf_counter()
        loaded = load(graph, options)
        loading_seconds = perf_counter() - started
        self._graph = graph
        self._nodes = loaded.nodes
        self._materialisation = materialise(loaded, options, EmbeddedEngine)
        outcome = EmbeddedOutcome(snapshot(self._materialisation), loading_seconds)
        self._result: Result | None = Result(outcome)
        self._inferred = Relation(3, outcome.closure.triples([Status.INFERRED]))
        self.asserted = Relation(3, loaded.documents[0].triples)
        imported = [document.triples for document in loaded.documents[1:]]
        self._imported = Relation(3, Triples.concatenate(imported))
        given = [self.asserted, self._imported]
        self._direct = DirectView(outcome, self._inferred, given) if options.direct else None
        # The dictionary keeps the terms of removed triples. Past this size, the view is rebuilt.
        self._most_terms = 2 * len(loaded.dictionary) + _SPARE_TERMS
        self.problems_may_have_changed = True
        """Set when the violations or diagnostics may have changed; the caller clears it."""

    @property
    def inferred(self) -> Relation:
        """The inferred triples that the graph shows."""
        return self._inferred if self._direct is None else self._direct.triples

    @property
    def _compilation(self) -> Compilation:
        return self._materialisation.compilation

    @property
    def result(self) -> Result:
        if self._result is None:
            self._result = Result(EmbeddedOutcome(snapshot(self._materialisation)))
        return self._result

    @cached_property
    def may_infer_lists(self) -> bool:
        """Whether an `rdf:first` or `rdf:rest` triple can be inferred, whatever the lists hold."""
        knowledge = self._compilation.knowledge
        if not knowledge.regime.reads_axioms or knowledge.ontology.diagnostics:
            return True  # An edit of a list may mend an axiom that was skipped.
        return any(
            predicate.name in (RDF.first, RDF.rest) for predicate in self._compilation.derived
        )

    def apply_edits(self, edited: Collection[Triple]) -> bool:
        """Update the view, given the triples that may have been added to the graph or removed.

        Returns False if that takes reasoning from scratch. After False or an exception, the view
        must not be used again.
        """
        if len(self._compilation.dictionary) > self._most_terms:
            return False
        if not all(all(map(isinstance, triple, _LEGAL_NODE_TYPES)) for triple in edited):
            return False
        first_new_id = len(self._compilation.dictionary)
        added, removed = self._net_change(edited)
        if any(map(self._has_new_spelling, edited)):
            return False
        if not added.size and not removed.size:
            return True
        self._result = None
        revision = update(self._materialisation, added, removed, first_new_id)
        if revision is None:
            return False
        lost = Triples(*self._inferred.remove(revision.not_inferred))
        gained = Triples(*self._inferred.add(revision.inferred))
        if self._direct is not None:
            changed = Triples.concatenate([added, removed, lost, gained])
            if not self._direct.update(changed):
                return False
        if any(predicate == RDFS.label for _, predicate, _ in edited):
            self._reread_labels()
        has_literals = any(isinstance(value, Literal) for _, _, value in edited)
        if revision.touches_violations or (
            has_literals and self._has_data_diagnostics(added, removed)
        ):
            self.problems_may_have_changed = True
        return True

    def matching(self, pattern: Pattern) -> Iterable[Triple]:
        """The inferred triples that match now. Later edits do not affect the iteration."""
        positions, ids = [], []
        for position, node in enumerate(pattern):
            if node is not None:
                term_id = self._nodes.find(node)
                if term_id is None or not self._has_spelling(term_id, node):
                    return ()
                positions.append(position)
                ids.append(term_id)
        probes = list(np.array(ids, np.uint32).reshape(-1, 1))
        if len(ids) == 3:
            rows = select(probes, self.inferred.contains(probes))
        else:
            found = self.inferred.matches(tuple(positions), probes, 1)
            rows = concatenate([part for _, part in found], 3)
        return TripleSet(Triples(*rows), self._nodes) if len(rows[0]) else ()

    def _net_change(self, edited: Iterable[Triple]) -> tuple[Triples, Triples]:
        """Update `asserted`, and return the triples that the input really gained and lost.

        A triple that an import also states is in the input either way.
        """
        present: list[list[int]] = []
        absent: list[list[int]] = []
        for triple in edited:
            is_present = any(spelling in self._graph for spelling in _spellings(triple))
            (present if is_present else absent).append(list(map(self._nodes.add, triple)))
        added, removed = (
            edit(list(np.array(rows, np.uint32).T)) if rows else concatenate([], 3)
            for edit, rows in ((self.asserted.add, present), (self.asserted.remove, absent))
        )
        if self._imported.size:
            added, removed = self._imported.missing(added), self._imported.missing(removed)
        return Triples(*added), Triples(*removed)

    def _reread_labels(self) -> None:
        """Let messages and explanations show the labels as they are now."""
        parts = [self.asserted.copy(), self._imported]
        if labels := self._compilation.prefixes.labels:
            labels.read_from(lambda: Triples(*concatenate([it.rows() for it in parts], 3)))

    def _has_new_spelling(self, triple: Triple) -> bool:
        """Whether the object is a known literal in another spelling.

        Inferred triples would then carry a spelling that the graph may no longer have.
        """
        return not self._has_spelling(self._nodes.add(triple[2]), triple[2])

    def _has_spelling(self, term_id: int, node: Node) -> bool:
        """Whether the id decodes to exactly this rdflib node."""
        return not isinstance(node, Literal) or self._nodes.decode([term_id])[0] == node

    def _has_data_diagnostics(self, added: Triples, removed: Triples) -> bool:
        edited = Triples.concatenate([added, removed])
        return any(data_diagnostics(edited, self._compilation.knowledge, self._compilation.loaded))


def _spellings(triple: Triple) -> list[Triple]:
    """The triple in each of its rdflib forms: `"a"` and `"a"^^xsd:string` are one RDF term."""
    subject, predicate, value = triple
    if isinstance(value, Literal) and not value.language and value.datatype in (None, XSD.string):
        other = Literal(str(value), datatype=None if value.datatype else XSD.string)
        return [triple, (subject, predicate, other)]
    return [triple]
