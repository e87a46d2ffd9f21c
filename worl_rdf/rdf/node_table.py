"""Converts between term ids and rdflib's term objects. rdflib is imported on first use."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms import (
    BLANK,
    IRI,
    Batch,
    Ids,
    Term,
    TermDictionary,
    canonical_spelling,
    is_blank,
    is_literal,
    is_local_blank,
    kinds_of,
    unescape,
)

if TYPE_CHECKING:
    from types import ModuleType

    from rdflib.term import Node


class NodeTable:
    """Remembers the rdflib object of each id, so that callers get their own blank nodes back."""

    def __init__(self, dictionary: TermDictionary) -> None:
        self.dictionary = dictionary
        self._nodes: dict[int, Node] = {}
        """For each id, the first object that the caller gave, or else the one that we built."""
        self._blanks: dict[str, Term] = {}
        """Our label for each BNode identifier."""
        self._spellings: dict[int, Term] = {}
        """For the objects that are still to be built, the spelling where it is not our term's."""

    def __getstate__(self) -> dict[str, Any]:
        """rdflib's pickles change the spelling of literals, so the objects are built again.

        All blank nodes get their identifiers now, so that the copy gives the same BNodes.
        """
        kinds = self.dictionary.kinds()
        self.decode(np.flatnonzero(kinds == BLANK))
        built = (it for it in self._nodes.items() if kinds[it[0]] != IRI)
        spellings = {term_id: self._convert.spelling_of(node) for term_id, node in built}
        return {
            "dictionary": self.dictionary,
            "_nodes": {},
            "_blanks": self._blanks,
            "_spellings": self._spellings | spellings,
        }

    @cached_property
    def _convert(self) -> "ModuleType":
        from worl_rdf.rdf import rdflib

        return rdflib

    def decode(self, ids: NDArray[np.integer[Any]] | Sequence[int]) -> list["Node"]:
        wanted = ids.tolist() if isinstance(ids, np.ndarray) else ids
        missing = set(wanted).difference(self._nodes)
        if missing:
            with self._convert.quiet():
                for term_id in missing:
                    self._build(term_id)
        return list(map(self._nodes.__getitem__, wanted))

    def find(self, node: "Node") -> int | None:
        """The id of the node. None if it has none, or is not an RDF term, such as a variable."""
        if not self._convert.is_term(node):
            return None
        return self.dictionary.find(self.term_of(node))

    def add(self, node: "Node") -> int:
        term = self._own_label(self._convert.term_of(node))
        keeps_spelling = is_literal(term) and term in self.dictionary
        term_id = self.dictionary.add(term)
        if not keeps_spelling:
            self._nodes.setdefault(term_id, node)
        return term_id

    def add_all(self, nodes: Sequence["Node"]) -> Ids:
        """The same as calling `add` on each node, but faster."""
        batch = Batch.of(self._convert.terms_of(nodes))
        distinct_ids = self.dictionary.add_all(
            [self._own_label(term) if term[0] == "_" else term for term in batch.terms]
        )
        firsts = map(nodes.__getitem__, batch.first_cells().tolist())
        for term_id, node in zip(distinct_ids.tolist(), firsts, strict=True):
            self._nodes.setdefault(term_id, node)
        return distinct_ids[batch.cells]

    def add_spellings(self, spellings: list[Term]) -> Ids:
        """Like `add_all` for the nodes that have these spellings, but it builds none of them."""
        terms, changed = list(spellings), []
        for at in np.flatnonzero(kinds_of(spellings) != IRI).tolist():
            spelling = spellings[at]
            if spelling[0] == "_":
                terms[at] = self._own_label(unescape(spelling))
            else:
                terms[at] = canonical_spelling(spelling)
            if terms[at] != spelling:
                changed.append(at)
        ids = self.dictionary.add_all(terms)
        if changed:
            # Of two spellings of one term, the first is kept.
            firsts = np.unique(ids, return_index=True)[1]
            for at in np.intersect1d(firsts, changed).tolist():
                self._spellings.setdefault(int(ids[at]), spellings[at])
        return ids

    def nodes_of(self, terms: list[Term]) -> list["Node"]:
        """Like `decode`, for terms in place of their ids."""
        return self.decode(self.dictionary.add_all(terms))

    def term_of(self, node: "Node") -> Term:
        """The node's term, without adding it to the dictionary.

        An unknown BNode gets a label that the dictionary does not hold.
        """
        term: Term = self._convert.term_of(node)
        if is_local_blank(term):
            return self._blanks.get(term[2:]) or "_:x" + term[2:].encode().hex()
        return term

    def _own_label(self, term: Term) -> Term:
        if not is_local_blank(term):
            return term
        if term[2:] not in self._blanks:
            self._blanks[term[2:]] = self.dictionary.fresh_blank()
        return self._blanks[term[2:]]

    def _build(self, term_id: int) -> None:
        if term_id in self._spellings:
            self._nodes[term_id] = self._convert.node_spelt(self._spellings[term_id])
            return
        term = self.dictionary.term(term_id)
        node = self._nodes[term_id] = self._convert.node_of(term)
        if is_blank(term):
            self._blanks[str(node)] = term
