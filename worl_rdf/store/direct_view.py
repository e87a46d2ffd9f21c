"""Maintains the direct ones among a live graph's inferred triples, for the option `direct`."""

from collections.abc import Sequence

import numpy as np

from worl_rdf.hierarchy import HIERARCHY_PREDICATES, DirectFilter
from worl_rdf.pipeline import TRUE, EmbeddedOutcome
from worl_rdf.terms import RDF, Ids, Relation, Triples, concatenate, distinct_keys, select


class DirectView:
    """`inferred` and the `given` relations hold the true triples. The caller updates them."""

    def __init__(
        self, outcome: EmbeddedOutcome, inferred: Relation, given: Sequence[Relation]
    ) -> None:
        dictionary, closure = outcome.compilation.dictionary, outcome.closure.triples(TRUE)
        self._inferred = inferred
        self._true = [inferred, *given]
        self._type = dictionary.add(RDF.type)
        self._hierarchy_predicates = dictionary.add_all(HIERARCHY_PREDICATES)
        self._filter = DirectFilter(closure, dictionary)
        self.triples = Relation(3, self._filter.direct(Triples(*inferred.rows()), closure))

    def update(self, changed: Triples) -> bool:
        """Follow a change of these triples. It returns False if the hierarchy itself changed."""
        if np.isin(changed.predicates, self._hierarchy_predicates).any():
            return False
        self.triples.remove(changed)
        self.triples.add(select(changed, self._inferred.contains(changed)))

        # A type that comes or goes decides whether the individual's other types are direct.
        individuals = distinct_keys(changed.subjects[changed.predicates == self._type])
        if len(individuals):
            candidates = self._types(individuals, [self._inferred])
            self.triples.remove(candidates)
            self.triples.add(self._filter.direct(candidates, self._types(individuals, self._true)))
        return True

    def _types(self, individuals: Ids, relations: Sequence[Relation]) -> Triples:
        probes = [individuals, np.full_like(individuals, self._type)]
        matches = (it.matches((0, 1), probes, len(individuals)) for it in relations)
        return Triples(*concatenate([rows for chunks in matches for _, rows in chunks], 3))
