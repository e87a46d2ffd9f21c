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
from worl_rdf.syntax import Atom, Condition
from worl_rdf.terms import Argument, Ids, Rows, Variable, distinct_rows, factorise

Run: TypeAlias = Callable[[Sequence[Step], Table, Origin], Iterator[Table]]

_ROW = Variable(" range row")
_ESTIMATING = LanguageAxiom("the search for values in a range")
_SAMPLES, _MOST_FAMILIES = 200, 30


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
    families: list[Rows]
    """The rows, by the kinds of their values. The likelier to pass the first test come first."""


def range_join(
    steps: Sequence[Step], table: Table, origin: Origin, run: Run, universe: Universe
) -> Iterator[Table] | None:
    """The result of the first step, less rows that later ones reject. None if it saves no work."""
    sides = None
    for with_later_atoms in (True, False):
        links = find_links(
            steps, table.columns, universe.is_external, with_later_atoms=with_later_atoms
        )
        if links is None:
            break
        sides = sides or JoinSides(
            steps[0], table.distinct(), lambda step, keys: run([step], keys, origin)
        )
        if sides.keys.size * MIN_SAVING > sides.table.size:
            break
        lefts = [it for inequality in links.inequalities for it in inequality.left]
        rights = [it for inequality in links.inequalities for it in inequality.right]
        room = MIN_SAVING * (sides.table.size + sides.facts.size)
        # A value that cannot be computed is an error only if the plan itself comes to it.
        with suppress(InputError, _TooManyRows), universe.without_counting_values():
            right = _side(sides.facts, sides.fact_keys, links.right, rights, run, universe, room)
            left = _side(sides.table, sides.table_keys, links.left, lefts, run, universe, room)
            run_tests = partial(run, steps[1 : links.length])
            return _joined(sides, links, left, right, run_tests, origin, universe)
    return None


def spread(rows: Rows, number: int) -> Rows:
    """At most this many of the rows, evenly spaced from the first to the last."""
    return (
        rows if len(rows) <= number else rows[np.linspace(0, len(rows) - 1, number).astype(np.intp)]
    )


class _TooManyRows(Exception):
    """A later atom multiplies the rows, which the plan may do only after it has rejected most."""


def _side(
    table: Table,
    groups: Rows,
    conditions: list[Condition],
    summands: list[Summand],
    run: Run,
    universe: Universe,
    room: float,
) -> _Side:
    found = Table(table.size, table.columns | {_ROW: np.arange(table.size, dtype=np.uint32)})
    for step in steps_in_order(conditions, found.columns):
        parts: list[Table] = []
        for part in run([step], found, _ESTIMATING):
            parts.append(part)
            if isinstance(step.condition, Atom) and sum(it.size for it in parts) > room:
                raise _TooManyRows
        found = whole(parts, step.keep)
    arguments = dict.fromkeys(summand.argument for summand in summands)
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
    run_tests: Callable[[Table, Origin], Iterator[Table]],
    origin: Origin,
    universe: Universe,
) -> Iterator[Table]:
    def paired(left_rows: Rows, right_rows: Rows) -> Table:
        return sides.paired(left.table.rows(left_rows), right.table.rows(right_rows))

    lefts, rights = _estimated(links, left, right, universe)
    # The tests must see some pairs of each two kinds, to note values that are of the wrong kind.
    from_left = _samples(left.groups, lefts.families, right.groups, rights.families)
    from_right = _samples(right.groups, rights.families, left.groups, lefts.families)[::-1]
    for _ in run_tests(paired(*map(np.append, from_left, from_right)), origin):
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
    sums = [[*it.left, *it.right] for it in links.inequalities]
    ids = np.concatenate([ids for side in (left, right) for ids in side.values.values()])
    has_arithmetic = any(len(summands) > 2 or it.gain > 1 for summands in sums for it in summands)
    centres, radii, kinds = universe.estimate(ids, for_sums=has_arithmetic)
    results, start = [], 0
    for number, side in enumerate((left, right)):
        spans = {}
        for argument in side.values:
            spans[argument] = slice(start, start := start + len(side.rows))
        reaches = [np.zeros(len(side.rows)) for _ in sums]
        for reach, inequality, summands in zip(reaches, links.inequalities, sums, strict=True):
            for factor, argument, gain in inequality[number]:
                span = spans[argument]
                reach += factor * centres[span] + gain * len(summands) * radii[span]
        families, first_reach = np.full(side.table.size, -1), np.zeros(side.table.size)
        families[side.rows] = factorise([kinds[it].astype(np.uint32) for it in spans.values()])[1]
        first_reach[side.rows] = reaches[0]
        order = np.argsort(-first_reach)
        members = [order[families[order] == it] for it in np.unique(families)[:_MOST_FAMILIES]]
        results.append(_Estimated(reaches, members))
    return results


def _samples(
    groups: Rows, families: list[Rows], other_groups: Rows, other_families: list[Rows]
) -> list[Rows]:
    """A few rows of each family, each with a row of each of the other side's in the same group."""
    parts = [np.empty((2, 0), np.intp)]
    for others in other_families:
        partners = np.full(groups.max(initial=0) + other_groups.max() + 1, -1)
        partners[other_groups[others[::-1]]] = others[::-1]
        for rows in families:
            chosen = spread(rows[partners[groups[rows]] >= 0], _SAMPLES)
            parts.append(np.stack([chosen, partners[groups[chosen]]]))
    return list(np.concatenate(parts, axis=1))
