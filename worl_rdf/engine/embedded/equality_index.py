"""Finds the known literals that a built-in may take as equal to a value that it has computed."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

import numpy as np

from worl_rdf.terms import STRING, XSD, Ids, Term, TermDictionary
from worl_rdf.values import equality_hash


class EqualityIndex:
    def __init__(self, dictionary: TermDictionary) -> None:
        self._dictionary = dictionary
        self._ids: dict[Hashable, list[int]] = defaultdict(list)
        self._size = 0
        self._has_floats = False

    def near(self, ids: Ids) -> Iterator[list[int]]:
        self._add_new_literals()
        for term_id, term in zip(ids.tolist(), self._dictionary.terms(ids), strict=True):
            yield self._ids.get(self._key(term), [term_id])

    def _key(self, term: Term) -> Hashable:
        return equality_hash(term, among_floats=self._has_floats)

    def _add_new_literals(self) -> None:
        ids = np.flatnonzero(self._dictionary.kinds()[self._size :] >= STRING) + self._size
        terms = self._dictionary.terms(ids)
        if not self._has_floats and any(term.endswith(XSD.float) for term in terms):
            self._has_floats, self._size = True, 0
            self._ids.clear()
            self._add_new_literals()
            return
        for term_id, term in zip(ids.tolist(), terms, strict=True):
            self._ids[self._key(term)].append(term_id)
        self._size = len(self._dictionary)
