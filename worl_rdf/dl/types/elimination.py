"""Checks that types can have the neighbours they need, and learns a clause from each failure.

A type is marked good as soon as its witnesses are found, and they are checked later. If one of them
dies, its users are checked again. So when no work is left, the good types support each other, and
unravelling them from any one gives a model, given types for the individuals.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from worl_rdf.dl.types.assignment import Assignment
from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.counting import Counting
from worl_rdf.dl.types.data_values import DataValues
from worl_rdf.dl.types.neighbours import Neighbourhood, Reason
from worl_rdf.dl.types.nogoods import Nogood
from worl_rdf.dl.types.roles import inverse
from worl_rdf.dl.types.theory import Restriction
from worl_rdf.dl.types.type_solver import Fact, Type, TypeSolver, Witness
from worl_rdf.dl.types.witnesses import NewIndividuals, Witnesses


class Elimination:
    def __init__(
        self, solver: TypeSolver, assignment: Assignment, values: DataValues, budget: Budget
    ) -> None:
        self._solver = solver
        self._theory = solver.theory
        self._assignment = assignment
        self._values = values
        self._budget = budget
        self.witnesses = Witnesses(solver, assignment, budget)
        self._readers: defaultdict[int, set[Type]] = defaultdict(set)
        """For each individual, the types whose check has read its type."""
        self._work: list[Type] = []
        self.disturbed: set[int] = set()
        """The hosts of types that are no longer good. The caller empties it."""

    def settle(self, roots: Collection[Type]) -> None:
        """Check until each root is dead, or it and all that it needs are good.

        After `NewIndividuals`, the work that is left is taken up by the next call.
        """
        work = self._work
        work += (it for it in roots if not it.is_good)
        while work or self.witnesses.refused:
            if self.witnesses.refused:
                self._reopen(self.witnesses.refused.pop())
                continue
            current = work.pop()
            is_wanted = current in roots or any(it.is_good for it in current.users)
            if is_wanted and not current.is_good and not current.is_dead:
                try:
                    self._check(current)
                except NewIndividuals:
                    work.append(current)
                    raise

    def forget(self, individual: int) -> None:
        """The individual has another type now, so what rests on its old one is no longer good."""
        self._unmark(self._readers.pop(individual, ()))

    def neighbourhood(self, center: Type) -> Neighbourhood:
        return Neighbourhood(center, self._solver, self._assignment, self._values)

    def count(self, neighbourhood: Neighbourhood) -> Counting:
        return Counting(neighbourhood, self._theory, self._find, self._budget)

    def _find(
        self, parent: Type, needs: Sequence[Restriction], avoided: Sequence[Restriction]
    ) -> Witness | list[Nogood]:
        finder = self.witnesses if isinstance(needs[0].filler, int) else self._values
        return finder.witness(parent, needs, avoided)

    def _check(self, current: Type) -> None:
        self._budget.spend(1 + len(current.edges))
        failures = [*self._along_loops(current), *self._along_edges(current)]
        witnesses: list[Witness] = []
        if not failures and (current.at_least or current.edges or current.context or current.loops):
            counting = self.count(self.neighbourhood(current))
            failures, witnesses = counting.failures, counting.witnesses
        for reason in failures:
            self._solver.learn(self._clause(reason))
        if failures or current.is_dead:
            current.is_dead = True
            self._reopen(current)
            return
        children = [it.kind for it in witnesses if isinstance(it.kind, Type)]
        if any(it.is_dead for it in children):
            self._work.append(current)
            return
        current.is_good, current.witnesses = True, witnesses
        for atom in current.demands:
            self._readers[self._solver.demanded[atom].individual].add(current)
        for child in children:
            child.users.add(current)
            if not child.is_good:
                self._work.append(child)

    def _clause(self, reason: Reason) -> Iterator[int]:
        for item in reason:
            if isinstance(item, int):
                yield -item
            elif not self._assignment.constant(item):
                yield self._solver.demand(item.negated)

    def _along_loops(self, current: Type) -> Iterator[Reason]:
        for atom in current.loops:
            role = self._theory.loops[atom]
            label = frozenset([role, inverse(role)])
            for target, trigger in self._solver.sent(current, label).items():
                if target not in current.atoms:
                    yield atom, trigger, -target

    def _along_edges(self, current: Type) -> Iterator[Reason]:
        solver, theory, roles = self._solver, self._theory, self._theory.roles
        told = {solver.parent_atoms.get(it): it for it in current.context}
        for atom in current.edges:
            role, other = theory.edges[atom]
            label = roles.above(role)
            if isinstance(other, str):
                yield from ((atom, it) for it in self._values.refusing(current, label, other))
                continue
            self._readers[other].add(current)
            nominal, theirs = theory.nominals[other], self._assignment.types[other]
            if nominal in current.atoms and theory.loop(role) not in current.atoms:
                yield atom, nominal, -theory.loop(role)
            if nominal in told and solver.parent_role(role) not in current.atoms:
                yield atom, told[nominal], -solver.parent_role(role)
            for target, trigger in solver.sent(current, label).items():
                if target not in theirs.atoms:
                    yield atom, trigger, Fact(other, -target)
            for target, trigger in solver.sent(theirs, roles.reversed(label)).items():
                if target not in current.atoms:
                    yield atom, Fact(other, trigger), -target

    def _reopen(self, dead: Type) -> None:
        """Have the users of a dead type checked again."""
        self._withdraw(dead)
        for user in dead.users:
            if user.is_good:
                self._withdraw(user)
                self._work.append(user)
        dead.users.clear()

    def _unmark(self, types: Iterable[Type]) -> None:
        """They, and all that rest on them, will be checked again when something needs them."""
        pending = list(types)
        while pending:
            current = pending.pop()
            if current.is_good:
                self._withdraw(current)
                pending += current.users

    def _withdraw(self, current: Type) -> None:
        current.is_good = False
        self.disturbed |= current.hosts
        current.hosts.clear()
