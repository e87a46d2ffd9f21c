"""A few terms with their spellings, which a pickle keeps in place of the whole input."""

from typing import TYPE_CHECKING, Self

from worl_rdf.terms import Term

if TYPE_CHECKING:
    from rdflib.term import Node


class SpeltTerms:
    """rdflib's own pickles would change the spelling of literals."""

    def __init__(self, terms: list[Term], nodes: list["Node"]) -> None:
        from worl_rdf.rdf.rdflib import spelling_of

        self._spellings = dict(zip(terms, map(spelling_of, nodes), strict=True))

    def decode(self, terms: list[Term]) -> list["Node"]:
        from worl_rdf.rdf.rdflib import node_spelt

        return [node_spelt(self._spellings[term]) for term in terms]

    def decoder_for(self, terms: list[Term]) -> Self:
        return self
