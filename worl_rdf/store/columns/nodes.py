"""Numbers rdflib's nodes by their exact spelling, and builds them again from the numbers.

A node is kept as text, since an rdflib object takes several times the memory. The text is that of
`spelling_of`, or for the nodes of N3 `?name` and `{name of the formula}`.
"""

from collections.abc import Sequence

import numpy as np
from rdflib import BNode, Graph, Literal, URIRef, Variable
from rdflib.graph import QuotedGraph
from rdflib.store import Store
from rdflib.term import Node

from worl_rdf.errors import InputError
from worl_rdf.rdf.rdflib import is_term, node_spelt, spelling_of
from worl_rdf.terms import STRING, Ids, Term, TermDictionary, canonical_spelling

_MOST_CACHED = 1 << 16


class NodeDictionary:
    """`store` is where the formulae that it builds look for their triples."""

    def __init__(self, store: Store) -> None:
        self.terms = TermDictionary()
        self._store = store
        self._tagged: dict[Term, list[int]] = {}
        """The literals with capitals in their language tags, by their spelling without any."""
        self._cache: dict[int, Node] = {}

    def add(self, node: Node) -> int:
        known, term = len(self.terms), text_of(node)
        term_id = self.terms.add(term)
        if term_id == known and isinstance(node, Literal):
            self._note_tag(term_id, term)
        return term_id

    def add_all(self, terms: Sequence[Term]) -> Ids:
        known = len(self.terms)
        ids = self.terms.add_all(terms)
        new = ids[ids >= known]
        strings = new[self.terms.kinds()[new] == STRING]
        for term_id, term in zip(strings.tolist(), self.terms.terms(strings), strict=True):
            if term[-1] != '"':
                self._note_tag(term_id, term)
        return ids

    def find(self, node: object) -> list[int]:
        """The ids of the nodes that equal this one. rdflib ignores the case of a language tag."""
        if not isinstance(node, URIRef | BNode | Literal | Variable | Graph):
            return []
        term, others = text_of(node), []
        if isinstance(node, Literal) and node.language:
            term = canonical_spelling(term)
            others = self._tagged.get(term, [])
        term_id = self.terms.find(term)
        return others if term_id is None else [term_id, *others]

    def have_other_spellings(self) -> Ids:
        """The literals with a tag in lower case that also occur with capitals in it."""
        ids = [it for it in map(self.terms.find, self._tagged) if it is not None]
        return np.array(ids, np.uint32)

    def node(self, term_id: int) -> Node:
        node = self._cache.get(term_id)
        if node is None:
            if len(self._cache) >= _MOST_CACHED:
                self._cache.clear()
            node = self._cache[term_id] = self.node_from(self.terms.term(term_id))
        return node

    def node_from(self, text: Term) -> Node:
        if text[0] == "?":
            return Variable(text)
        if text[0] == "{":
            return QuotedGraph(self._store, node_spelt(text[1:-1]))  # type: ignore[arg-type]
        return node_spelt(text)

    def _note_tag(self, term_id: int, term: Term) -> None:
        if term[-1] not in '">' and (lower := canonical_spelling(term)) != term:
            self._tagged.setdefault(lower, []).append(term_id)


def text_of(node: Node) -> Term:
    if is_term(node):
        return spelling_of(node)
    if isinstance(node, Variable):
        return f"?{node}"
    if isinstance(node, Graph):
        return formula_text(spelling_of(node.identifier))
    raise InputError(f"a graph cannot hold {node!r}, which is not an rdflib term")


def formula_text(name: Term) -> Term:
    return "{" + name + "}"


def is_formula(text: Term) -> bool:
    return text[0] == "{"
