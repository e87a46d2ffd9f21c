"""Sorted indexes on the values in a column, for clauses that keep only a band of them."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from worl_rdf.engine.embedded.ranges.inequalities import COMPARING_BUILTINS, facet_bounds
from worl_rdf.engine.embedded.ranges.join import spread
from worl_rdf.engine.embedded.universe import Universe
from worl_rdf.syntax import Atom, Call, Compare, Condition, InRange
from worl_rdf.terms import (
    Argument,
    Columns,
    Relation,
    Rows,
    Term,
    Variable,
    distinct_keys,
    select,
)
from worl_rdf.values.columns import estimate_bound

_SCANS_BEFORE_INDEXING = 3
_MOST_INDEXES = 16
_SAMPLES, _ODD_SAMPLES = 8, 200


class _Index(NamedTuple):
    rows: Columns
    """In the order of their values."""
    centres: NDArray[np.float64]
    samples: Rows
    """A few rows for each kind of value, so that a test can note those of the wrong kind."""


def narrowed(
    body: Sequence[Condition], atom: Atom, facts: Relation | Columns, universe: Universe
) -> Columns | None:
    """A small part of the atom's facts, with all whose values may pass the body's tests."""
    for position, argument in enumerate(atom.arguments):
        bounds = list(_bounds(body, argument, universe))
        low = max((estimate_bound(it)[0] for is_low, it in bounds if is_low), default=-math.inf)
        high = min((estimate_bound(it)[1] for is_low, it in bounds if not is_low), default=math.inf)
        if (low, high) != (-math.inf, math.inf) and (index := _index(facts, position, universe)):
            start, end = index.centres.searchsorted(low), index.centres.searchsorted(high, "right")
            if 2 * (end - start) < len(index.centres):
                rows = np.arange(start, end)
                if any(isinstance(it, Compare | Call) for it in body):
                    rows = distinct_keys(np.append(rows, index.samples))
                return select(index.rows, rows)
    return None


def _index(facts: Relation | Columns, position: int, universe: Universe) -> _Index | None:
    """An index is built once the same rows have been scanned a few times."""
    version = facts.version if isinstance(facts, Relation) else facts
    entries, key = universe.value_indexes, (id(version), position)
    _, state = entries.pop(key, (version, 0))
    if state == _SCANS_BEFORE_INDEXING:
        rows = facts.rows() if isinstance(facts, Relation) else facts
        centres, _, families = universe.estimate(rows[position], for_sums=False)
        order = centres.argsort(kind="stable")
        members = (np.flatnonzero(families[order] == it) for it in np.unique(families))
        *others, commonest = sorted(members, key=len)
        samples = [spread(commonest, _SAMPLES), *(spread(it, _ODD_SAMPLES) for it in others)]
        state = _Index(select(rows, order), centres[order], np.concatenate(samples))
    entries[key] = version, state + 1 if isinstance(state, int) else state
    if len(entries) > _MOST_INDEXES:
        del entries[next(iter(entries))]
    return state if isinstance(state, _Index) else None


def _bounds(
    body: Sequence[Condition], argument: Argument, universe: Universe
) -> Iterator[tuple[bool, Term]]:
    """The constants that the body compares the argument with, and whether each is a lower bound."""
    for test in body if isinstance(argument, Variable) else ():
        operator = test.operator if isinstance(test, Compare) else ""
        if isinstance(test, Call) and not universe.is_external(test.name):
            operator = COMPARING_BUILTINS.get(test.name, "")
        if isinstance(test, InRange) and test.arguments == (argument,):
            yield from facet_bounds(test.data_range)
        elif operator and argument in test.arguments:
            is_first = test.arguments[0] == argument
            if not isinstance(other := test.arguments[is_first], Variable):
                yield operator.startswith(">") == is_first, other
