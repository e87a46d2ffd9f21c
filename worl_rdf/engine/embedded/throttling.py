"""Holds back the values that an OWL `min n` would compare, until it turns out to need them.

Comparing all values of an individual takes n-tuples of them. So n are let through first, and half
as many again each time that those have not been enough. See `datalog.throttles`.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from worl_rdf.datalog import Throttle
from worl_rdf.engine.embedded.joins import Joiner
from worl_rdf.syntax import Predicate
from worl_rdf.terms import Columns, Ids, Mask, concatenate, factorise, select

_SCATTER = 2_654_435_761
"""Values that are alike tend to be listed together, so they are taken in a scattered order."""


class HeldRows:
    def __init__(self, throttles: Mapping[Predicate, Throttle], joiner: Joiner) -> None:
        self._throttles = throttles
        self._joiner = joiner
        self._rows: dict[Predicate, list[Columns]] = defaultdict(list)

    def hold(self, predicate: Predicate, rows: Columns) -> None:
        self._rows[predicate].append(rows)

    def release(self) -> Iterator[tuple[Throttle, Columns]]:
        """The next rows. Those of individuals that have enough values are dropped."""
        facts, find = self._joiner.positive, self._joiner.partition.find
        held, self._rows = self._rows, defaultdict(list)
        for predicate, parts in held.items():
            throttle = self._throttles[predicate]
            rows = facts[predicate].missing(list(map(find, concatenate(parts, predicate.arity))))
            rows = select(rows, ~facts[throttle.enough].contains(_keys(rows)))
            if len(rows[0]):
                is_next = self._are_next(throttle, rows)
                self.hold(predicate, select(rows, ~is_next))
                yield throttle, select(rows, is_next)

    def _are_next(self, throttle: Throttle, rows: Columns) -> Mask:
        facts, values = self._joiner.positive, rows[1]
        keys, groups = factorise(_keys(rows))
        positions = (0, *range(2, len(rows)))
        tried = facts[throttle.values].match_counts(positions, keys, len(keys[0]))
        quotas = np.maximum(throttle.minimum - tried, 1 + tried // 2)
        if (np.bincount(groups) <= quotas).all():
            return np.ones(len(values), np.bool_)
        is_promising = np.zeros(len(values), np.bool_)
        for predicate in throttle.evidence:
            for position in range(min(predicate.arity, 2)):
                is_promising |= facts[predicate].has_match((position,), [values], len(values))
        order = np.lexsort([values * np.uint32(_SCATTER), ~is_promising, groups])
        groups = groups[order]
        is_next = np.empty(len(values), np.bool_)
        is_next[order] = np.arange(len(values)) - groups.searchsorted(groups) < quotas[groups]
        return is_next


def _keys(rows: Columns) -> list[Ids]:
    return [rows[0], *rows[2:]]
