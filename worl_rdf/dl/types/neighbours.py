"""The neighbours that an element has in any case, before it gets witnesses.

They are its parent, the element itself, individuals and literals. A `Reason` is a conjunction that
is true now: literals of the element's type, and facts about individuals. A failure is reported as
a reason that no model has, and its negation is the clause to learn.
"""

from collections.abc import Collection, Iterator
from typing import TypeAlias

from worl_rdf.dl.types.assignment import Assignment
from worl_rdf.dl.types.data_values import CellLimit, DataValues
from worl_rdf.dl.types.roles import Label, inverse
from worl_rdf.dl.types.theory import THING, Restriction
from worl_rdf.dl.types.type_solver import Fact, Type, TypeSolver
from worl_rdf.terms import Term
from worl_rdf.values import DataRange

Reason: TypeAlias = tuple[int | Fact, ...]


class Neighbour:
    weight = 1
    """How many elements it stands for."""

    def __init__(self, solver: TypeSolver, atoms: Collection[int]) -> None:
        self._solver = solver
        self._atoms = atoms
        self.roles: dict[int, Reason] = {}
        """The roles that lead to it, and why."""

    def add_roles(self, label: Label, reason: Reason) -> None:
        for role in label:
            self.roles.setdefault(role, reason)

    def serves(self, need: Restriction) -> bool:
        return need.role in self.roles and need.filler in self._atoms

    def is_counted(self, limit: Restriction) -> bool:
        return self.serves(limit)

    def why_counted(self, limit: Restriction) -> Reason:
        assert isinstance(limit.filler, int)
        return (*self.roles[limit.role], *self.why_it_has(limit.filler))

    def why_not_serving(self, need: Restriction) -> Reason:
        if not isinstance(need.filler, int):
            return ()
        if need.role in self.roles:
            return self.why_it_has(-need.filler)
        return self._why_not_reached(need.role)

    def why_it_has(self, literal: int) -> Reason:
        raise NotImplementedError

    def _why_not_reached(self, role: int) -> Reason:
        raise NotImplementedError


class _Parent(Neighbour):
    def why_it_has(self, literal: int) -> Reason:
        atom = self._solver.parent_atom(abs(literal))
        return (atom if literal > 0 else -atom,)

    def _why_not_reached(self, role: int) -> Reason:
        return (-self._solver.parent_role(role),)


class _Itself(Neighbour):
    def why_it_has(self, literal: int) -> Reason:
        return (literal,)

    def _why_not_reached(self, role: int) -> Reason:
        return (-self._solver.theory.loop(role),)


class _Individual(Neighbour):
    def __init__(self, solver: TypeSolver, assignment: Assignment, individual: int) -> None:
        super().__init__(solver, assignment.types[individual].atoms)
        self.individual = individual
        self._is_block = individual in assignment.blocks

    def why_it_has(self, literal: int) -> Reason:
        return (Fact(self.individual, literal),)

    def _why_not_reached(self, role: int) -> Reason:
        return () if self._is_block else (-self._solver.theory.edge(role, self.individual),)


class _Value(Neighbour):
    """If it is not known whether it is in a range, it may serve, and it is not counted."""

    def __init__(self, solver: TypeSolver, values: DataValues, value: Term, family: int) -> None:
        super().__init__(solver, ())
        self._values = values
        self._value = value
        self._family = family

    def serves(self, need: Restriction) -> bool:
        return need.role in self.roles and self._is_in(need) is not False

    def is_counted(self, limit: Restriction) -> bool:
        if isinstance(limit, CellLimit):
            return limit.role == self._family and limit.holds(self._value)
        return limit.role in self.roles and self._is_in(limit) is True

    def why_counted(self, limit: Restriction) -> Reason:
        return self.roles.get(limit.role, next(iter(self.roles.values())))

    def why_not_serving(self, need: Restriction) -> Reason:
        if self._is_in(need) is False:
            return ()
        return (-self._solver.theory.edge(need.role, self._value),)

    def _is_in(self, restriction: Restriction) -> bool | None:
        filler = restriction.filler
        return isinstance(filler, DataRange) and self._values.contains(filler, self._value)


class Neighbourhood:
    """It starts with what the type says. The caller adds an individual's further edges.

    Each neighbour is a different element. An edge to a nominal that is the parent, or the element
    itself, is left out: the check of the type makes sure that it has the same roles as context
    atoms or loops.
    """

    def __init__(
        self, center: Type, solver: TypeSolver, assignment: Assignment, values: DataValues
    ) -> None:
        self.center = center
        self._solver = solver
        self._assignment = assignment
        self._values = values
        theory, roles = solver.theory, solver.theory.roles
        told = [solver.parent_atoms[it] for it in center.context if it in solver.parent_atoms]
        self._told = {THING, *told}
        self._parent = _Parent(solver, self._told)
        for atom in center.context:
            if atom in solver.parent_roles:
                self._parent.roles[solver.parent_roles[atom]] = (atom,)
        self.itself = _Itself(solver, center.atoms)
        for atom in center.loops:
            role = theory.loops[atom]
            self.itself.roles[role] = self.itself.roles[inverse(role)] = (atom,)
        self._others: dict[object, Neighbour] = {}
        for atom in center.edges:
            role, target = theory.edges[atom]
            if isinstance(target, str):
                self.add_value(target, roles.above(role), (atom,))
            elif not self._alias(target):
                self.add_edge(target, roles.above(role), (atom,))

    def __iter__(self) -> Iterator[Neighbour]:
        yield from (it for it in (self._parent, self.itself) if it.roles)
        yield from self._others.values()

    def add_edge(self, individual: int, label: Label, reason: Reason, weight: int = 1) -> None:
        neighbour, identity = self.of(individual)
        neighbour.add_roles(label, (*reason, *identity))
        neighbour.weight = weight
        self._others[self._assignment.element(individual)] = neighbour

    def add_fan(self, block: int, label: Label, number: int) -> None:
        neighbour = self._others[block, label] = _Individual(self._solver, self._assignment, block)
        neighbour.add_roles(label, ())
        neighbour.weight = number

    def add_value(self, value: Term, label: Label, reason: Reason) -> None:
        family = self._values.family(min(label))
        if (family, value) not in self._others:
            self._others[family, value] = _Value(self._solver, self._values, value, family)
        self._others[family, value].add_roles(label, reason)

    def of(self, individual: int) -> tuple[Neighbour, Reason]:
        """The neighbour that is this individual, perhaps with no roles, and why it is that one."""
        if found := self._alias(individual):
            return found
        known = self._others.get(self._assignment.element(individual))
        if not isinstance(known, _Individual):
            return _Individual(self._solver, self._assignment, individual), ()
        if known.individual == individual:
            return known, ()
        return known, (self._assignment.same(known.individual, individual),)

    def why_different(self, first: Neighbour, second: Neighbour) -> Reason:
        """They must be in the order of iteration."""
        if not isinstance(second, _Individual) or second.individual in self._assignment.blocks:
            return ()
        if not isinstance(first, _Individual):
            return first.why_it_has(-self._solver.theory.nominal(second.individual))
        if self._assignment.are_different(first.individual, second.individual):
            return ()
        return (self._assignment.same(first.individual, second.individual).negated,)

    def _alias(self, individual: int) -> tuple[Neighbour, Reason] | None:
        nominal = self._solver.theory.nominals.get(individual)
        if nominal is None or individual in self._assignment.blocks:
            return None
        if nominal in self.center.atoms:
            return self.itself, (nominal,)
        return (self._parent, self._parent.why_it_has(nominal)) if nominal in self._told else None
