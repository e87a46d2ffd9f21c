"""The dictionary encoding of terms: each distinct term has a dense 32-bit id."""

from collections.abc import Sequence
from itertools import filterfalse, islice, repeat
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms.columns import Ids, Mask
from worl_rdf.terms.ntriples import Term
from worl_rdf.terms.vocabulary import is_reserved

# The kinds of term. `STRING` is a literal with no written datatype, tagged or not, and `TYPED` is
# any other literal. Callers rely on the order: `kind < STRING` tests for an IRI or a blank node.
IRI, BLANK, STRING, TYPED = range(4)

_BY_FIRST = bytes.maketrans(b'<_"', bytes([IRI, BLANK, STRING]))
_MANY_TERMS = 1000


class TermDictionary:
    """Maps terms to ids and back. Ids count from 0 in order of appearance, and never change."""

    def __init__(self) -> None:
        self._ids: dict[Term, int] = {}
        self._terms: list[Term] = []
        self._kinds = np.empty(0, np.uint8)
        self._kinds_known = 0
        self._last_blank = 0

    def __len__(self) -> int:
        return len(self._terms)

    def __contains__(self, term: Term) -> bool:
        return term in self._ids

    def add(self, term: Term) -> int:
        """The term's id, which is assigned if the term is new."""
        term_id = self._ids.setdefault(term, len(self._terms))
        if term_id == len(self._terms):
            self._terms.append(term)
        return term_id

    def add_all(self, terms: Sequence[Term], kind: int | None = None) -> Ids:
        """The ids that `add` would give the terms, computed without a Python step for each.

        A caller that knows the `kind` of all the terms saves looking at each.
        """
        if kind is not None:
            self.kinds()
        next_ids = map(len, repeat(self._ids))  # Lazy, so each is the size at that term's turn.
        ids = np.fromiter(map(self._ids.setdefault, terms, next_ids), np.uint32, len(terms))
        newest_first = list(islice(reversed(self._ids), len(self._ids) - len(self._terms)))
        self._terms += reversed(newest_first)
        if kind is not None:
            self._append_kinds(np.full(len(newest_first), kind, np.uint8))
        elif len(newest_first) > _MANY_TERMS:
            self.kinds()  # It takes a third of the time while the terms are in the cache.
        return ids

    def fresh_blank(self) -> Term:
        """A blank node that is not in the dictionary and was never handed out. It is not added."""
        return self.fresh_blanks(1)[0]

    def fresh_blanks(self, number: int) -> list[Term]:
        labels: list[Term] = []
        while missing := number - len(labels):
            first, self._last_blank = self._last_blank + 1, self._last_blank + missing
            candidates = [f"_:b{it}" for it in range(first, first + missing)]
            labels += filterfalse(self._ids.__contains__, candidates)
        return labels

    def find(self, term: Term) -> int | None:
        """The term's id, or None if it has none."""
        return self._ids.get(term)

    def matches(self, ids: Ids, term: Term) -> Mask:
        """Which of the ids are the term's. The term is not added."""
        term_id = self._ids.get(term)
        return np.zeros(len(ids), np.bool_) if term_id is None else np.equal(ids, term_id)

    def term(self, term_id: int) -> Term:
        return self._terms[term_id]

    def terms(self, ids: NDArray[np.integer[Any]]) -> list[Term]:
        return list(map(self._terms.__getitem__, ids.tolist()))

    def are_own_names(self, ids: Ids) -> Mask:
        """For each id, whether it is one of the user's IRIs, and not a reserved one."""
        are_own: Mask = self.kinds()[ids] == IRI
        names = self.terms(ids[are_own])
        are_own[are_own.copy()] = ~np.fromiter(map(is_reserved, names), np.bool_, len(names))
        return are_own

    def kinds(self) -> NDArray[np.uint8]:
        """`IRI`, `BLANK`, `STRING` or `TYPED` for each id. The caller must not change it."""
        if len(self._terms) > self._kinds_known:
            self._append_kinds(kinds_of(self._terms[self._kinds_known :]))
        return self._kinds[: self._kinds_known]

    def _append_kinds(self, kinds: NDArray[np.uint8]) -> None:
        known, size = self._kinds_known, self._kinds_known + len(kinds)
        if size > len(self._kinds):
            self._kinds = np.resize(self._kinds, max(size, 2 * known))
        self._kinds[known:size] = kinds
        self._kinds_known = size


def kinds_of(terms: list[Term]) -> NDArray[np.uint8]:
    """Each term's kind, told by its first character and, for a literal, by its last.

    Text that is no term gets a number above `TYPED`.
    """
    kinds = np.frombuffer(
        "".join(map(itemgetter(0), terms)).encode().translate(_BY_FIRST), np.uint8
    ).copy()
    literals = np.flatnonzero(kinds == STRING)
    lasts = "".join(map(itemgetter(-1), map(terms.__getitem__, literals.tolist())))
    kinds[literals[np.frombuffer(lasts.encode("ascii", "replace"), np.uint8) == ord(">")]] = TYPED
    return kinds
