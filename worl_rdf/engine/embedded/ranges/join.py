"""Joins a table with an atom, keeping only the pairs that may satisfy later comparisons."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np

from worl_rdf.datalog import LanguageAxiom, Origin, Step, steps_in_order
from worl_rdf.engine.embedded.binding_tables import JoinSides, Table, whole
from worl_rdf.engine.embedded.projection_pushdown import MIN_SAVING
from worl_rdf.engine.embedded.ranges.inequalities import Links, Summand, find_links
from worl_rdf.engine.embedded.ranges.search import Coordinates, Numbers, Search
from worl_rdf.engine.embedded.universe import Universe
from worl_rdf.errors import InputError
from worl_rdf.syntax import Condition
from worl_rdf.terms import Argument, Ids, Rows, Variable, distinct_rows, factorise

Run: TypeAlias = Callable[[Sequence[Step], Table, Origin], Iterator[Table]]

_ROW = Variable(" range row")
_ESTIMATING = LanguageAxiom("the search for values in a range")
_SAMPLES = 100


class _Side(NamedTuple):
    """A table, and the values of the summands. A row may have several sets of them, or none."""

    table: Table
    groups: Rows
    """For each row of the table, the number of its values for the variables that both share."""
    rows: Rows
    """For each set of values, its row."""
    values: dict[Argument, Ids]


class _Estimated(NamedTuple):
    reaches: list[Numbers]
    """For each inequality and set of values, the most that this side's summands may add up to."""
    families: Rows
    """For each row, a number that stands for the kinds of its values."""


def range_join(
    steps: Sequence[Step], table: Table, origin: Origin, run: Run, universe: Universe
) -> Iterator[Table] | None:
    """The result of the first step, less rows that later ones reject. None if it saves no work."""
    links = find_links(steps, table.columns, universe.is_external)
    if links is None:
        return None
    sides = JoinSides(steps[0], table.distinct(), lambda step, keys: run([step], keys, origin))
    if sides.keys.size * MIN_SAVING > sides.table.size:
        return None
    lefts = [it for inequality in links.inequalities for it in inequality.left]
    rights = [it for inequality in links.inequalities for it in inequality.right]
    # A value that cannot be computed is an error only if the plan itself comes to it.
    with suppress(InputError), universe.without_counting_values():
        left = _side(sides.table, sides.table_keys, links.left, lefts, run, universe)
        right = _side(sides.facts, sides.fact_keys, links.right, rights, run, universe)
        run_tests = partial(run, steps[1 : links.length])
        return _joined(sides, links, left, right, lambda it: run_tests(it, origin), universe)
    return None


def _side(
    table: Table,
    groups: Rows,
    conditions: list[Condition],
    summands: list[Summand],
    run: Run,
    universe: Universe,
) -> _Side:
    start = Table(table.size, table.columns | {_ROW: np.arange(table.size, dtype=np.uint32)})
    arguments = dict.fromkeys(argument for _, argument in summands)
    names = [_ROW, *(it for it in arguments if isinstance(it, Variable))]
    found = whole(run(steps_in_order(conditions, start.columns), start, _ESTIMATING), names)
    values = {
        it: found.columns[it]
        if isinstance(it, Variable)
        else np.full(found.size, universe.id_of(it), np.uint32)
        for it in arguments
    }
    return _Side(table, groups, found.columns[_ROW].astype(np.intp), values)


def _joined(
    sides: JoinSides,
    links: Links,
    left: _Side,
    right: _Side,
    run_tests: Callable[[Table], Iterator[Table]],
    universe: Universe,
) -> Iterator[Table]:
    def paired(left_rows: Rows, right_rows: Rows) -> Table:
        return sides.paired(left.table.rows(left_rows), right.table.rows(right_rows))

    lefts, rights = _estimated(links, left, right, universe)
    # The tests must see some pairs of each two kinds, to note values that are of the wrong kind.
    from_left = _samples(left.groups, lefts.families, right.groups, rights.families)
    from_right = _samples(right.groups, rights.families, left.groups, lefts.families)[::-1]
    for _ in run_tests(paired(*map(np.append, from_left, from_right))):
        pass
    if not len(left.rows) or not len(right.rows):
        return

    def search(first: int, second: int) -> Search:
        return Search(
            Coordinates(left.groups[left.rows], -lefts.reaches[first], -lefts.reaches[second]),
            Coordinates(right.groups[right.rows], rights.reaches[first], rights.reaches[second]),
        )

    choices = list(combinations(range(len(links.inequalities)), 2)) or [(0, 0)]
    may_repeat = any(np.bincount(side.rows).max() > 1 for side in (left, right))
    for queries, points in min((search(*it) for it in choices), key=lambda it: it.size).pairs():
        rows = [left.rows[queries], right.rows[points]]
        if may_repeat:
            rows = [
                it.astype(np.intp) for it in distinct_rows([it.astype(np.uint32) for it in rows])
            ]
        yield paired(*rows)


def _estimated(links: Links, left: _Side, right: _Side, universe: Universe) -> list[_Estimated]:
    lengths = [len(it.left) + len(it.right) for it in links.inequalities]
    ids = np.concatenate([ids for side in (left, right) for ids in side.values.values()])
    estimates = universe.estimate(ids, for_sums=max(lengths) > 2)
    results, start = [], 0
    for number, side in enumerate((left, right)):
        spans = {}
        for argument in side.values:
            spans[argument] = slice(start, start := start + len(side.rows))
        reaches = [
            np.sum(
                [
                    sign * estimates.centres[spans[it]] + length * estimates.radii[spans[it]]
                    for sign, it in inequality[number]
                ],
                axis=0,
            )
            for inequality, length in zip(links.inequalities, lengths, strict=True)
        ]
        families = np.full(side.table.size, -1)
        kinds = [estimates.families[span].astype(np.uint32) for span in spans.values()]
        families[side.rows] = factorise(kinds)[1]
        results.append(_Estimated(reaches, families))
    return results


def _samples(groups: Rows, families: Rows, other_groups: Rows, other_families: Rows) -> list[Rows]:
    """A few rows of each family, each with a row of each of the other side's in the same group."""
    parts = [np.empty((2, 0), np.intp)]
    members = [np.flatnonzero(families == it) for it in np.unique(families)[:_SAMPLES]]
    for family in np.unique(other_families)[:_SAMPLES]:
        partners = np.full(groups.max(initial=0) + other_groups.max() + 1, -1)
        others = np.flatnonzero(other_families == family)[::-1]
        partners[other_groups[others]] = others
        for rows in members:
            chosen = rows[partners[groups[rows]] >= 0][:_SAMPLES]
            parts.append(np.stack([chosen, partners[groups[chosen]]]))
    return list(np.concatenate(parts, axis=1))
