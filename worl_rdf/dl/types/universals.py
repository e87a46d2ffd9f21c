"""Turns "all neighbours by a role have an atom" into edge rules.

If chains imply the role, its paths form a regular language (Horrocks, Kutz and Sattler, "The Even
More Irresistible SROIQ", KR 2006). The states of an automaton for it become atoms, its moves edge
rules, and its empty moves clauses.
"""

from collections import defaultdict
from collections.abc import Sequence

from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.theory import THING, Theory
from worl_rdf.syntax import Role


class Universals:
    def __init__(self, theory: Theory, budget: Budget) -> None:
        self._theory = theory
        self._roles = theory.roles
        self._budget = budget
        self._starts: dict[tuple[int, int], int] = {}
        self._final = 0
        self.moves: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        """For each state, the roles that it reads, each with the next state."""
        self.empty_moves: defaultdict[int, list[int]] = defaultdict(list)

    def atom(self, role: int, target: int) -> int:
        """An atom that implies ∀role.target."""
        if (role, target) not in self._starts:
            start = self._starts[role, target] = self._theory.fresh()
            self._unfold(start, self._roles.role(role), target)
        return self._starts[role, target]

    def automaton(self, role: int) -> tuple[int, int]:
        """The first and the final state of an automaton that no axiom uses."""
        if not self._final:
            self._final = self._theory.fresh()
        return self.atom(role, self._final), self._final

    def add(self, trigger: int, role: int, target: int) -> None:
        """State trigger ⊑ ∀role.target."""
        if trigger == THING or self._roles.box.is_simple(self._roles.role(role)):
            self._unfold(trigger, self._roles.role(role), target)
        else:
            self._add_empty_move(trigger, self.atom(role, target))

    def _unfold(self, start: int, role: Role, target: int) -> None:
        """Paths may return to `start`, so it must mean no more than the universal does."""
        box, number = self._roles.box, self._roles.number
        self._budget.spend()
        chains = [it.links for it in box.definitions(role)]
        end = target
        if any(box.are_equivalent(links[0], role) for links in chains):
            end = self._theory.fresh()
            self._add_empty_move(end, target)
        self._theory.add_edge_rule(start, number(role), end)
        self.moves[start].append((number(role), end))
        for links in chains:
            is_first, is_last = (box.are_equivalent(links[at], role) for at in (0, -1))
            if is_first and is_last and len(links) == 2:
                self._add_empty_move(end, start)
            elif is_first:
                self._add_path(end, links[1:], end)
            elif is_last:
                self._add_path(start, links[:-1], start)
            else:
                self._add_path(start, links, end)
        for below in box.composites_below(role):
            self.add(start, number(below), end)

    def _add_path(self, start: int, links: Sequence[Role], end: int) -> None:
        if end != THING:
            for link in reversed(links[1:]):
                end = self.atom(self._roles.number(link), end)
            self.add(start, self._roles.number(links[0]), end)

    def _add_empty_move(self, state: int, following: int) -> None:
        if following != THING:
            self._theory.add([-state, following])
            self.empty_moves[state].append(following)
