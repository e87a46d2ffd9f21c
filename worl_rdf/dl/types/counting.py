"""Gives an element witnesses for its at-least restrictions, within its at-most restrictions.

Each *need*, an at-least restriction that the given neighbours do not satisfy, first gets witnesses
of its own. If they exceed a *limit*, the needs that take part are solved together.

A *pattern* is a set of requirements on one neighbour: needs to serve, and limits not to be counted
by. Each is taken to be possible unless it contains a known nogood. An integer program chooses how
many neighbours follow each maximal pattern, and each chosen one is then requested, which gives
either a witness or a new nogood.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import TypeAlias

from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.integer_programs import Inequality, natural_solution
from worl_rdf.dl.types.neighbours import Neighbour, Neighbourhood, Reason
from worl_rdf.dl.types.nogoods import Nogood
from worl_rdf.dl.types.theory import Restriction, Theory
from worl_rdf.dl.types.type_solver import Fact, Type, Witness

_Pattern: TypeAlias = frozenset[Restriction]
Finder: TypeAlias = Callable[
    [Type, Sequence[Restriction], Sequence[Restriction]], Witness | list[Nogood]
]
"""Takes the parent, the needs to serve and the limits to avoid."""


@dataclass(eq=False)
class _Group:
    needs: list[Restriction]
    limits: list[Restriction]
    witnesses: list[Witness] = field(default_factory=list)


class Counting:
    """One element's problem. Afterwards it has either `failures` or all `witnesses`."""

    def __init__(self, given: Neighbourhood, theory: Theory, find: Finder, budget: Budget) -> None:
        self._given = given
        self._neighbours = list(given)
        self._theory = theory
        self._find = find
        self._budget = budget
        self._counted: dict[Restriction, list[Neighbour]] = {}
        self._missing: dict[Restriction, int] = {}
        self._nogoods: dict[_Pattern, list[Nogood]] = {}
        self._found: dict[_Pattern, Witness] = {}
        self.failures: list[Reason] = list(self._among_given())
        self.witnesses = [] if self.failures else self._all_witnesses()

    def _among_given(self) -> Iterator[Reason]:
        limits: dict[Restriction, None] = {}
        for neighbour in self._neighbours:
            label = frozenset(neighbour.roles)
            if pair := self._theory.roles.clash(label):
                yield *neighbour.roles[pair[0]], *neighbour.roles[pair[1]]
            limits.update(dict.fromkeys(self._given.center.limits(label, self._theory)))
        for limit in limits:
            chosen: list[Neighbour] = []
            for neighbour in self._counted_by(limit) if self._room(limit) < 0 else ():
                chosen.append(neighbour)
                if sum(it.weight for it in chosen) > limit.count:
                    yield limit.atom, *self._why_counted(limit, chosen)
                    chosen = []

    def _all_witnesses(self) -> list[Witness]:
        for need in self._given.center.at_least:
            served = sum(it.weight for it in self._neighbours if it.serves(need))
            if served < need.count:
                self._missing[need] = need.count - served
        groups = [_Group([need], []) for need in self._missing]
        for group in groups:
            # With a clause for each need, further ones are mostly redundant, and cost much.
            if len(self.failures) < len(groups):
                self._solve(group)
        while not self.failures and (exceeded := self._exceeded(groups)):
            for limit in exceeded:
                sharing = [g for g in groups if any(limit in it.limits for it in g.witnesses)]
                if sum(self._use(g, limit) for g in sharing) > self._room(limit):
                    limits = dict.fromkeys([limit, *(it for g in sharing for it in g.limits)])
                    joined = _Group([it for g in sharing for it in g.needs], list(limits))
                    groups = [*(g for g in groups if g not in sharing), joined]
                    self._solve(joined)
        return [it for group in groups for it in group.witnesses]

    def _exceeded(self, groups: list[_Group]) -> list[Restriction]:
        used: dict[Restriction, int] = {}
        for witness in (it for group in groups for it in group.witnesses):
            for limit in witness.limits:
                used[limit] = used.get(limit, 0) + witness.number
        return [limit for limit, number in used.items() if number > self._room(limit)]

    def _use(self, group: _Group, limit: Restriction) -> int:
        return sum(it.number for it in group.witnesses if limit in it.limits)

    def _counted_by(self, limit: Restriction) -> list[Neighbour]:
        if limit not in self._counted:
            self._counted[limit] = [it for it in self._neighbours if it.is_counted(limit)]
        return self._counted[limit]

    def _room(self, limit: Restriction) -> int:
        return limit.count - sum(it.weight for it in self._counted_by(limit))

    def _solve(self, group: _Group) -> None:
        patterns = [frozenset([*group.needs, *group.limits])]
        applied = 0
        while True:
            for nogood in list(self._nogoods)[applied:]:
                patterns = self._without(patterns, nogood)
            applied = len(self._nogoods)
            numbers = self._distribution(group.needs, group.limits, patterns)
            if numbers is None:
                self.failures += self._explained(group, patterns)
                return
            for pattern in [it for it in numbers if it not in self._found]:
                self._request(pattern, group)
            if all(it in self._found for it in numbers):
                group.witnesses = [self._found[it]._replace(number=n) for it, n in numbers.items()]
                return

    def _request(self, pattern: _Pattern, group: _Group) -> None:
        needs = [it for it in group.needs if it in pattern]
        found = self._find(self._given.center, needs, [it for it in group.limits if it in pattern])
        if isinstance(found, Witness):
            self._found[pattern] = found
            return
        for nogood in found:
            self._nogoods.setdefault(nogood.requirements, []).append(nogood)

    def _without(self, patterns: list[_Pattern], nogood: _Pattern) -> list[_Pattern]:
        """The maximal subsets of the patterns that do not contain the nogood, and serve a need."""
        kept = [it for it in patterns if not nogood <= it]
        smaller = dict.fromkeys(it - {one} for it in patterns if nogood <= it for one in nogood)
        self._budget.spend(len(smaller) * (1 + len(kept) // 100))
        useful = (it for it in smaller if not self._missing.keys().isdisjoint(it))
        return kept + [it for it in useful if not any(it <= other for other in kept)]

    def _distribution(
        self, needs: Sequence[Restriction], limits: Sequence[Restriction], patterns: list[_Pattern]
    ) -> dict[_Pattern, int] | None:
        """How many neighbours to have of each pattern, or None if no numbers fit."""
        most = max((self._missing[it] for it in needs), default=0)
        for pattern in patterns:
            fits = (it in pattern or most <= self._room(it) for it in limits)
            if pattern.issuperset(needs) and all(fits):
                return {pattern: most}
        system: list[Inequality] = [
            *(([-(need in it) for it in patterns], -self._missing[need]) for need in needs),
            *(([limit not in it for it in patterns], self._room(limit)) for limit in limits),
        ]
        numbers = natural_solution(system, len(patterns), self._budget)
        if numbers is None:
            return None
        return {pattern: it for pattern, it in zip(patterns, numbers, strict=True) if it}

    def _explained(self, group: _Group, patterns: list[_Pattern]) -> list[Reason]:
        """Reasons for a failure, from needs and limits of which none can be spared."""
        needs, limits = group.needs, group.limits
        for spared in [*limits, *needs] if limits else ():
            fewer = [[it for it in rows if it is not spared] for rows in (needs, limits)]
            if self._distribution(fewer[0], fewer[1], patterns) is None:
                needs, limits = fewer
        rows = {*needs, *limits}
        within = [it for it in self._nogoods if it <= rows]
        used = [self._nogoods[it] for it in within if not any(other < it for other in within)]
        # Where several nogoods have the same requirements, each gives a clause.
        choices = [
            [it[min(at, len(it) - 1)] for it in used]
            for at in range(max(map(len, used), default=1))
        ]
        return [self._reason(needs, limits, nogoods) for nogoods in choices]

    def _reason(
        self, needs: list[Restriction], limits: list[Restriction], nogoods: list[Nogood]
    ) -> Reason:
        """The integer program covers all neighbours but those that the reason says more about.

        Those are the ones that took up room under a limit, and the exceptions to the nogoods.
        """
        reason: list[int | Fact] = [it.atom for it in (*needs, *limits)]
        special: dict[Neighbour, None] = {}
        for limit in limits:
            reason += self._why_counted(limit, self._counted_by(limit))
            special.update(dict.fromkeys(self._counted_by(limit)))
        for nogood in nogoods:
            reason += nogood.reason
            for neighbour, identity in map(self._given.of, nogood.exceptions):
                reason += identity
                special[neighbour] = None
            if nogood.excepts_itself:
                special[self._given.itself] = None
        for neighbour in special:
            for need in needs:
                reason += () if neighbour.serves(need) else neighbour.why_not_serving(need)
        return tuple(reason)

    def _why_counted(self, limit: Restriction, neighbours: list[Neighbour]) -> Iterator[int | Fact]:
        self._budget.spend(len(neighbours) ** 2 // 2)
        for neighbour in neighbours:
            yield from neighbour.why_counted(limit)
        for first, second in combinations(neighbours, 2):
            yield from self._given.why_different(first, second)
