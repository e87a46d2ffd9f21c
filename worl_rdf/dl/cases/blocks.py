"""Groups individuals into blocks that the axioms cannot tell apart, by colour refinement.

A colour is a 64-bit hash of all that is known of an individual, summed so that order plays no part.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from worl_rdf.dl.cases.data import Data
from worl_rdf.dl.types import THING, inverse
from worl_rdf.terms import AUX, IRI, Columns, Ids, Mask, distinct_rows, group_starts, select
from worl_rdf.values import ANY_LITERAL, DataNot, DataOneOf, DataRange, canonical, has_known_value

Colours = NDArray[np.uint64]

_MOST_ROUNDS = 16


def _mixed(*parts: "NDArray[np.integer] | int") -> Colours:
    """A hash of the parts, by the finaliser of SplitMix64."""
    state = np.zeros(1, np.uint64)
    for part in parts:
        state = (state + np.uint64(0x9E3779B97F4A7C15)) ^ np.asarray(part).astype(np.uint64)
        state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        state ^= state >> np.uint64(31)
    return state


class Colouring:
    """Its arrays are indexed by term id."""

    def __init__(self, data: Data, set_apart: Ids) -> None:
        self._data = data
        self._theory = theory = data.problem.theory
        different = [it for group in data.problem.different for it in group]
        special = [theory.individuals[it] for it in (*data.problem.nominals, *different)]
        pinned = data.dictionary.add_all([it for it in special if it not in AUX])
        self.is_pinned: Mask = np.zeros(len(data.dictionary), np.bool_)
        """The individuals that must stay on their own: nominals, those stated different, and those
        that the caller has set apart."""
        for ids in (pinned, set_apart, data.unnamed, *data.different):
            self.is_pinned[ids] = True
        self._named = set(theory.classes.values())
        counts = (it.count for limits in theory.at_most.values() for it in limits)
        self._most_counted = max(counts, default=0) + 1

    @cached_property
    def local(self) -> Colours:
        """From an individual's classes, values, loops and edges to pinned individuals."""
        data, pinned = self._data, self.is_pinned
        colours = np.zeros(len(pinned), np.uint64)
        colours[pinned] = _mixed(0, np.flatnonzero(pinned))
        if data.unique_names:
            colours += data.dictionary.kinds()[: len(pinned)] == IRI
        for atom, members in data.classes.items():
            colours[members] += _mixed(1, atom)
        for individual, atoms in data.problem.assertions.items():
            at = data.dictionary.add(self._theory.individuals[individual])
            colours[at : at + 1] += _mixed(2, np.unique(atoms)).sum()
        for role, (starts, ends) in self.directed_edges():
            is_fixed = pinned[ends] | (starts == ends)
            targets = np.where(starts == ends, 0, ends + 1)[is_fixed]
            np.add.at(colours, starts[is_fixed], _mixed(3, role, targets))
        self._add_values(colours)
        return colours

    def directed_edges(self) -> Iterator[tuple[int, Columns]]:
        for role, table in self._data.edges.items():
            yield from ((role, table), (inverse(role), table[::-1]))

    def telling_edges(self) -> Iterator[tuple[int, Columns]]:
        """The edges along which an individual may learn something that Datalog has not told it."""
        return ((role, table) for role, table in self.directed_edges() if self.tells(role))

    def tells(self, role: int) -> bool:
        """Whether the role's edges can bring their start a literal, be counted there, or clash."""
        theory = self._theory
        label = theory.roles.above(role)
        back = theory.rules_for(theory.roles.reversed(label))
        if (back.triggers | theory.rules_for(label).triggers) - {THING}:
            return True
        is_named_domain = self._named.issuperset(back.targets.get(THING, ()))
        return (
            not is_named_domain or bool(theory.limits_for(label)) or theory.roles.can_clash(label)
        )

    def refined(self, colours: Colours) -> Colours:
        """Also by the colours that each telling role leads to."""
        blocks, new = self.blocks(colours), _mixed(4, colours)
        for role, (starts, ends) in self.telling_edges():
            owners, others = distinct_rows([starts, blocks[ends]])
            np.add.at(new, owners, _mixed(5, role, others))
        return new

    def equitable(self, colours: Colours) -> Colours | None:
        """Refined until alike individuals have as many counted neighbours in each block."""
        starts, ends, labels = self.counted_pairs
        count = len(np.unique(colours[self._data.individuals]))
        for _ in range(_MOST_ROUNDS):
            new = _mixed(6, colours)
            self._add_multisets(new, starts, _mixed(labels, colours[ends]))
            before, count = count, len(np.unique(new[self._data.individuals]))
            if count == before:
                return colours
            colours = new
        return None

    def blocks(self, colours: Colours) -> Ids:
        """For each individual, the first one of its colour."""
        individuals = self._data.individuals
        _, first, number = np.unique(colours[individuals], return_index=True, return_inverse=True)
        blocks = np.zeros(len(colours), np.uint32)
        blocks[individuals] = individuals[first][number]
        return blocks

    def counted_edges(self) -> Iterator[tuple[int, Columns]]:
        """Those between different unpinned individuals that an at-most restriction may count."""
        for role, (starts, ends) in self.directed_edges():
            if self._theory.limits_for(self._theory.roles.above(role)):
                is_free = ~self.is_pinned[starts] & ~self.is_pinned[ends] & (starts != ends)
                yield role, select([starts, ends], is_free)

    @cached_property
    def counted_pairs(self) -> tuple[Ids, Ids, Colours]:
        """The ends of the counted edges, and a hash of all the roles between them."""
        return _by_pair(list(self.counted_edges()))

    def _add_multisets(self, colours: Colours, owners: Ids, keys: Colours) -> None:
        """Add each owner's keys with how often it has them, as far as any restriction counts."""
        _, first, counts = np.unique(_mixed(owners, keys), return_index=True, return_counts=True)
        np.add.at(
            colours, owners[first], _mixed(keys[first], np.minimum(counts, self._most_counted))
        )

    def _add_values(self, colours: Colours) -> None:
        """A value counts by its properties, and by which of the axioms' ranges it is in."""
        data, values = self._data, self._data.problem.values
        families: dict[int, list[tuple[int, Columns]]] = {}
        for role, table in data.values.items():
            families.setdefault(values.family(role), []).append((role, table))
        for family, tables in families.items():
            ranges = self._telling_ranges(family)
            is_counted = any(
                self._theory.limits_for(self._theory.roles.above(it)) for it, _ in tables
            )
            if not ranges and not is_counted and not self._has_needs(family):
                for role, (subjects, _) in tables:
                    colours[subjects] += _mixed(7, role)
                continue
            literals = np.unique(np.concatenate([objects for _, (_, objects) in tables]))
            terms = list(map(canonical, data.dictionary.terms(literals)))
            numbers: dict[object, int] = {}
            identities = np.array([numbers.setdefault(it, len(numbers)) for it in terms], np.uint32)
            kinds = np.zeros(len(numbers), np.uint32)
            verdicts = (
                (has_known_value(t), *(values.contains(it, t) for it in ranges)) for t in terms
            )
            numbers.clear()
            kinds[identities] = [numbers.setdefault(it, len(numbers)) for it in verdicts]
            by_value = [(r, [s, identities[np.searchsorted(literals, o)]]) for r, (s, o) in tables]
            owners, ends, labels = _by_pair(by_value)
            self._add_multisets(colours, owners, _mixed(labels, kinds[ends]))

    def _has_needs(self, family: int) -> bool:
        theory, family_of = self._theory, self._data.problem.values.family
        roles = [it.role for it in theory.at_least.values()] + [
            it for it, _ in theory.edges.values()
        ]
        return any(theory.roles.is_data(it) and family_of(it) == family for it in roles)

    def _telling_ranges(self, family: int) -> list[DataRange]:
        """The ranges of the family, unless only Datalog's checks of all values use them."""
        theory, values = self._theory, self._data.problem.values
        own = [it for it in theory.roles.data_roles() if values.family(it) == family]
        used = [it.filler for role in own for it in theory.at_most.get(role, ())]
        for rule in (it for role in own for it in theory.value_rules.get(role, ())):
            if rule.literal != THING or not self._data.is_closed:
                used.append(rule.data_range)
        if self._has_needs(family):
            literals = (it.target for it in theory.edges.values() if it.role in own)
            used = [*values.ranges(family), *(DataOneOf((str(it),)) for it in literals)]
        return [
            it
            for it in used
            if isinstance(it, DataRange) and it not in (ANY_LITERAL, DataNot(ANY_LITERAL))
        ]


def _by_pair(tables: Sequence[tuple[int, Columns]]) -> tuple[Ids, Ids, Colours]:
    """The distinct pairs in the tables, each with a hash of the roles whose table has it."""
    keys = [np.unique(a.astype(np.uint64) << np.uint64(32) | b) for _, (a, b) in tables]
    if not sum(map(len, keys)):
        return np.empty(0, np.uint32), np.empty(0, np.uint32), np.empty(0, np.uint64)
    hashes = np.concatenate(
        [_mixed(8, role).repeat(len(it)) for (role, _), it in zip(tables, keys, strict=True)]
    )
    pairs = np.concatenate(keys)
    order = np.argsort(pairs, kind="stable")
    first = np.flatnonzero(group_starts(pairs[order]))
    pairs = pairs[order][first]
    labels = np.add.reduceat(hashes[order], first)
    return (pairs >> np.uint64(32)).astype(np.uint32), pairs.astype(np.uint32), labels
