"""Tells the direct subclass, subproperty and type triples from those that follow by transitivity.

`a rdfs:subClassOf b` is direct if no named class is strictly between `a` and `b`, and `x a b` if
`x` has no named class strictly below `b`. Subproperties are like subclasses.
"""

import numpy as np

from worl_rdf.hierarchy.adjacency import Adjacency, pairs_of
from worl_rdf.hierarchy.reduction import Hierarchy
from worl_rdf.terms import IRI, OWL, RDF, RDFS, Ids, Mask, Term, TermDictionary, Triples, select

_EQUIVALENCES = {RDFS.subClassOf: OWL.equivalentClass, RDFS.subPropertyOf: OWL.equivalentProperty}
HIERARCHY_PREDICATES = (*_EQUIVALENCES, *_EQUIVALENCES.values())


class DirectFilter:
    """`closure` must have all the true triples of the `HIERARCHY_PREDICATES`."""

    def __init__(self, closure: Triples, dictionary: TermDictionary) -> None:
        self._dictionary = dictionary
        self._thing, self._nothing = dictionary.add(OWL.Thing), dictionary.add(OWL.Nothing)
        self._pairs = {it: pairs_of(closure, it, dictionary) for it in HIERARCHY_PREDICATES}
        self._hierarchies = {it: self._named_hierarchy(*self._pairs[it]) for it in _EQUIVALENCES}
        self.superclasses = self._hierarchies[RDFS.subClassOf].ancestors
        """From each class to those that it makes an indirect type of its members."""

    def direct(self, triples: Triples, closure: Triples) -> Triples:
        """The triples but the indirect ones. `closure` has all the true types of their subjects."""
        return Triples(*select(triples, self.is_direct(triples, closure)))

    def is_direct(self, triples: Triples, closure: Triples) -> Mask:
        """For each triple, whether `direct` keeps it."""
        is_kept = np.ones(triples.size, np.bool_)
        for predicate in (*_EQUIVALENCES, RDF.type):
            rows = np.flatnonzero(triples.predicates == self._dictionary.add(predicate))
            if len(rows):
                lower, _, upper = select(triples, rows)
                if predicate == RDF.type:
                    is_kept[rows] = self._direct_types(closure).has_edges(lower, upper)
                else:
                    is_kept[rows] = self._is_direct_link(predicate, lower, upper)
        return is_kept

    def _named_hierarchy(self, lower: Ids, upper: Ids) -> Hierarchy:
        """Only a name can be between two others, so only names are given anything above them."""
        is_name = self._dictionary.kinds()[lower] == IRI
        is_name &= (lower != self._thing) & (lower != self._nothing) & (upper != self._nothing)
        return Hierarchy(lower[is_name], upper[is_name])

    def _direct_types(self, closure: Triples) -> Adjacency:
        types = pairs_of(closure, RDF.type, self._dictionary)
        return self._hierarchies[RDFS.subClassOf].most_specific_for_each(*types)

    def _is_direct_link(self, predicate: Term, lower: Ids, upper: Ids) -> Mask:
        pairs = Adjacency(*self._pairs[predicate])
        is_strict = ~pairs.inverse.has_edges(pairs.sources, pairs.targets)
        strict = pairs.sources[is_strict], pairs.targets[is_strict]
        parents = self._hierarchies[predicate].most_specific_for_each(*strict)
        is_kept = parents.has_edges(lower, upper)

        # RDFS has no term for equivalence, so there the two links are all that says it.
        equivalences = Adjacency(*self._pairs[_EQUIVALENCES[predicate]])
        is_mutual = pairs.inverse.has_edges(lower, upper) & (lower != upper)
        is_kept |= is_mutual & ~equivalences.has_edges(lower, upper)

        # An unsatisfiable class is below every class, and directly below `owl:Nothing` alone.
        is_unsatisfiable = np.isin(lower, pairs.inverse.successors(self._nothing))
        is_kept[is_unsatisfiable] = upper[is_unsatisfiable] == self._nothing
        is_kept[lower == self._nothing] = False
        return is_kept
