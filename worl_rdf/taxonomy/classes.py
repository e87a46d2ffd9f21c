"""The named classes of a result, and the subsumptions between them that its closure has."""

from functools import cached_property

import numpy as np

from worl_rdf.hierarchy import Adjacency, Hierarchy, pairs_of
from worl_rdf.pipeline import Outcome
from worl_rdf.taxonomy.closure_readers import reader_for
from worl_rdf.taxonomy.signature import Signature
from worl_rdf.terms import OWL, RDFS, Ids, Mask, distinct_keys


class Taxonomy:
    """Its sets of classes are sorted term ids, and never hold `owl:Thing` or `owl:Nothing`.

    The closure leaves out what holds of every class: that it is above the unsatisfiable ones, and
    below those that are equivalent to `owl:Thing`. `below` and `above` make up for that.
    """

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.dictionary = dictionary = outcome.compilation.dictionary
        self.reader = reader_for(outcome)
        self.signature = Signature(self.reader, outcome.compilation)
        self.thing, self.nothing = dictionary.add(OWL.Thing), dictionary.add(OWL.Nothing)
        self.classes = self.signature.classes

        lower, upper = self._pairs = pairs_of(self.reader.triples, RDFS.subClassOf, dictionary)
        below_nothing = lower[upper == self.nothing]
        self._is_everything_empty = self.thing in below_nothing
        is_empty = np.isin(self.classes, below_nothing) | self._is_everything_empty
        self.unsatisfiable: Ids = self.classes[is_empty]
        self.satisfiable: Ids = self.classes[~is_empty]
        self.universal = self.satisfiable_among(upper[lower == self.thing])
        """The classes that are equivalent to `owl:Thing`."""

    @cached_property
    def hierarchy(self) -> Hierarchy:
        """Of the satisfiable classes."""
        lower, upper = self._pairs
        is_kept = self._is_satisfiable(lower) & self._is_satisfiable(upper)
        everything = self.satisfiable.repeat(len(self.universal))
        tops = np.tile(self.universal, len(self.satisfiable))
        return Hierarchy(np.append(lower[is_kept], everything), np.append(upper[is_kept], tops))

    def is_unsatisfiable(self, name: int) -> bool:
        return self._is_everything_empty or name == self.nothing or name in self.unsatisfiable

    def below(self, name: int) -> Ids:
        """The satisfiable classes that the class subsumes, which include itself."""
        if name == self.thing or name in self.universal:
            return self.satisfiable
        lower = self._subsumptions.inverse.successors(name)
        return self.satisfiable_among(np.append(lower, np.uint32(name)))

    def above(self, name: int) -> Ids:
        """The classes that subsume the class, which include itself."""
        if self.is_unsatisfiable(name):
            return self.classes
        upper = np.append(self._subsumptions.successors(name), np.uint32(name))
        return self.satisfiable_among(np.append(upper, self.universal))

    def classes_among(self, ids: Ids) -> Ids:
        return distinct_keys(ids[self._is_satisfiable(ids) | np.isin(ids, self.unsatisfiable)])

    def satisfiable_among(self, ids: Ids) -> Ids:
        return distinct_keys(ids[self._is_satisfiable(ids)])

    def _is_satisfiable(self, ids: Ids) -> Mask:
        return self._satisfiable_by_id.take(ids, mode="clip")

    @cached_property
    def _satisfiable_by_id(self) -> Mask:
        """The last entry is false, and stands for the terms that are added later."""
        mask = np.zeros(len(self.dictionary) + 1, np.bool_)
        mask[self.satisfiable] = True
        return mask

    @cached_property
    def _subsumptions(self) -> Adjacency:
        return Adjacency(*self._pairs)
