"""Chooses which literals the individuals have, with a second SAT solver.

A fact gets a variable only when a conflict mentions it. All else about an individual is left to its
type, which must agree with the variables. That a has the nominal {b} means that a = b.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from worl_rdf.dl.types.abox import ABox
from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.sat import Solver
from worl_rdf.dl.types.type_solver import Fact, Type, TypeSolver

TRUE = 1
"""The variable of all facts that are certain."""


class Assignment:
    """Its literals are over its own variables, and `literal` gives that of a fact."""

    def __init__(self, types: TypeSolver, abox: ABox, budget: Budget) -> None:
        self._type_solver = types
        self._theory = types.theory
        self._solver = Solver(budget, prefers_false=False)
        self._solver.add([TRUE])
        self.blocks = abox.blocks
        self.certain: dict[int, frozenset[int]] = {}
        """For each individual, some literals that it has in every model."""
        self.types: dict[int, Type] = {}
        self.variables: defaultdict[int, dict[int, int]] = defaultdict(dict)
        """By individual and atom."""
        self._facts: list[Fact | None] = [None, None]
        self._true = {TRUE}
        self.is_stale = False
        """Whether `solve` must be called before the values are read."""
        self._wishes: dict[int, None] = {}
        self.impossible: set[int] = set()
        """The wishes that no model grants."""
        self._groups: defaultdict[int, set[int]] = defaultdict(set)
        for number, group in enumerate(abox.different):
            for individual in group:
                if number in self._groups[individual]:
                    self.add([])
                self._groups[individual].add(number)
        self._equalities: list[tuple[int, int, int]] = []
        self._merged: dict[int, list[int]] = {}
        self.paths: dict[int, tuple[int, ...]] = {}
        """For a merged individual, the true equalities that lead to the first of its names."""

    def names(self, individual: int) -> Sequence[int]:
        """The individuals that are now the same element as this one, which is among them."""
        return self._merged.get(individual) or (individual,)

    def element(self, individual: int) -> int:
        return self._merged[individual][0] if individual in self._merged else individual

    @property
    def merged(self) -> Collection[int]:
        return self._merged

    def are_different(self, first: int, second: int) -> bool:
        """Whether it is given that they are."""
        if first in self.blocks or second in self.blocks:
            return first != second
        groups = self._groups
        is_listed = first != second and first in groups and second in groups
        return is_listed and not groups[first].isdisjoint(groups[second])

    def same(self, first: int, second: int) -> Fact:
        """The fact that they are equal, with a nominal that exists already if there is one."""
        has_nominal = self._theory.nominals.__contains__
        other, named = sorted((first, second), key=lambda it: (has_nominal(it), -it))
        return Fact(other, self._theory.nominal(named))

    def constant(self, fact: Fact) -> bool | None:
        """Whether the fact holds, if that is given."""
        individual, literal = fact
        other = self._theory.individual_of.get(abs(literal))
        if other is None:
            certain = self.certain.get(individual, ())
            return True if literal in certain else False if -literal in certain else None
        if other == individual:
            return literal > 0
        return literal < 0 if self.are_different(individual, other) else None

    def literal(self, fact: Fact) -> int:
        """A new variable starts with the value that the individual's type gives it."""
        if (truth := self.constant(fact)) is not None:
            return TRUE if truth else -TRUE
        individual, atom = fact.individual, abs(fact.literal)
        variable = self.variables[individual].get(atom)
        if variable is None:
            variable = self.variables[individual][atom] = self.fresh(Fact(individual, atom))
            other = self._theory.individual_of.get(atom)
            if other is not None:
                self._equalities.append((variable, individual, other))
                holds = self.element(individual) == self.element(other)
            else:
                holds = individual in self.types and atom in self.types[individual].atoms
            if holds:
                self._true.add(variable)
                self._solver.prefer([variable])
        return variable if fact.literal > 0 else -variable

    def fresh(self, fact: Fact | None = None) -> int:
        self._facts.append(fact)
        self._solver.prefer([1 - len(self._facts)])
        return len(self._facts) - 1

    def is_true(self, literal: int) -> bool:
        return (abs(literal) in self._true) == (literal > 0)

    def holds(self, fact: Fact) -> bool:
        return self.is_true(self.literal(fact))

    def forbid(self, facts: Iterable[Fact]) -> None:
        """Take note that no model has all of these facts."""
        self.add([-self.literal(it) for it in facts])

    def add(self, clause: Iterable[int]) -> None:
        literals = [it for it in dict.fromkeys(clause) if it != -TRUE]
        self._solver.add(literals)
        self.is_stale = True
        if len(literals) == 1:
            self._share(-literals[0])

    def wish(self, literals: Iterable[int]) -> None:
        """Replace the wishes. Of those that are not `impossible`, at least one will be granted."""
        self._wishes = dict.fromkeys(literals)
        self.is_stale |= not all(map(self.is_true, self._wishes))

    def prefer(self, literals: Sequence[int]) -> None:
        self._solver.prefer(literals)

    def solve(self) -> set[int] | None:
        """Find new values, and give the individuals that they concern. None if there are none."""
        while not self._solver.solve(list(self._wishes)):
            core = self._solver.core()
            if not core:
                return None
            if len(core) == 1:
                self.impossible.add(core[0])
                self._share(core[0])
            for literal in core[1:] or core:
                del self._wishes[literal]
            # The solver would go on repeating what was wished for.
            self._solver.prefer([-it for it in core[1:]])
        self.is_stale = False
        before, self._true = self._true, set(self._solver.true_variables())
        facts = list(filter(None, map(self._facts.__getitem__, before ^ self._true)))
        changed = {it.individual for it in facts}
        if any(it.literal in self._theory.individual_of for it in facts):
            changed.update(self._merge())
        return changed

    def _share(self, refuted: int) -> None:
        if fact := self._facts[abs(refuted)]:
            self._type_solver.refute(fact if refuted > 0 else fact.negated)

    def _merge(self) -> Iterable[int]:
        """Group the individuals by the true equalities, and give those whose group has changed."""
        links: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for variable, first, second in self._equalities:
            if variable in self._true:
                links[first].append((second, variable))
                links[second].append((first, variable))
        before, self._merged, self.paths = self._merged, {}, {}
        changed = set(before) - set(links)
        for first in sorted(links):
            if first in self.paths:
                continue
            names, self.paths[first] = [first], ()
            for name in names:
                self._merged[name] = names
                for other, variable in links[name]:
                    if other not in self.paths:
                        self.paths[other] = (*self.paths[name], variable)
                        names.append(other)
            if before.get(first) != names:
                changed.update(names)
            self._keep_apart(names)
        return changed

    def _keep_apart(self, names: list[int]) -> None:
        first_of_group: dict[int, int] = {}
        for name in names:
            for group in self._groups.get(name, ()):
                other = first_of_group.setdefault(group, name)
                if other != name:
                    self.add(-it for it in sorted(set(self.paths[name]) ^ set(self.paths[other])))
