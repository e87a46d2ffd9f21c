"""The class and property hierarchy, with domains and ranges, as columns of ids."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from worl_rdf.terms import (
    OWL,
    RDFS,
    Columns,
    Ids,
    Relation,
    Term,
    TermDictionary,
    Triples,
    concatenate,
    distinct_rows,
    own_names,
    select,
)

_EQUIVALENCES = {RDFS.subClassOf: OWL.equivalentClass, RDFS.subPropertyOf: OWL.equivalentProperty}
_BOTTOMS = (OWL.Nothing, OWL.bottomObjectProperty, OWL.bottomDataProperty)
_TOPS = (OWL.Thing, OWL.topObjectProperty)

SCHEMA_PREDICATES = {*_EQUIVALENCES, *_EQUIVALENCES.values(), RDFS.domain, RDFS.range}


def inclusions_in(triple: tuple[Term, Term, Term]) -> list[tuple[Term, Term, Term]]:
    """The triple, or the two directions of an equivalence, without those that always hold."""
    subject, predicate, value = triple
    found = [triple]
    for inclusion, equivalence in _EQUIVALENCES.items():
        if predicate == equivalence:
            found = [(subject, inclusion, value), (value, inclusion, subject)]
    return [it for it in found if it[0] not in _BOTTOMS and it[2] not in _TOPS]


@dataclass(frozen=True, eq=False)
class Hierarchy:
    dictionary: TermDictionary
    pairs: dict[Term, Columns]
    """The subjects and objects of `rdfs:subClassOf`, `subPropertyOf`, `domain` and `range`."""

    @cached_property
    def triples(self) -> Triples:
        """The pairs, and the equivalences that follow from them. None is there twice."""
        pairs = dict(self.pairs)
        for inclusion, equivalence in _EQUIVALENCES.items():
            pairs[equivalence] = self._equivalents(*self.pairs[inclusion])
        return Triples.concatenate(
            [
                Triples(
                    subjects, np.full(len(subjects), self.dictionary.add(name), np.uint32), objects
                )
                for name, (subjects, objects) in pairs.items()
                if len(subjects)
            ]
        )

    def rows(self) -> list[tuple[Term, Term, Term]]:
        """The triples as text, sorted."""
        return sorted(zip(*map(self.dictionary.terms, self.triples), strict=True))

    def unsatisfiable(self) -> list[Term]:
        classes, supers = self.pairs[RDFS.subClassOf]
        return own_names(
            self.dictionary.terms(classes[self.dictionary.matches(supers, OWL.Nothing)])
        )

    def extended(self, more: dict[Term, Columns]) -> "Hierarchy":
        """With these pairs too, which must keep it transitively closed."""
        pairs = {
            name: distinct_rows(concatenate([rows, more[name]], 2)) if name in more else rows
            for name, rows in self.pairs.items()
        }
        return Hierarchy(self.dictionary, pairs)

    def _equivalents(self, below: Ids, above: Ids) -> Columns:
        is_extreme = np.isin(above, self._ids(_BOTTOMS)) | np.isin(below, self._ids(_TOPS))
        # Names that are equivalent have as many above them, which rules out most pairs at once.
        counts = np.bincount(below, minlength=len(self.dictionary))
        unequal_anyway = np.isin(above, below[is_extreme])
        candidates = select([below, above], (counts[below] <= counts[above]) | unequal_anyway)
        mutual = select(candidates, Relation(2, candidates).contains(candidates[::-1]))
        extremes = select([below, above], is_extreme)
        return distinct_rows(concatenate([mutual, extremes, extremes[::-1]], 2))

    def _ids(self, terms: tuple[Term, ...]) -> list[int]:
        return [it for it in map(self.dictionary.find, terms) if it is not None]
