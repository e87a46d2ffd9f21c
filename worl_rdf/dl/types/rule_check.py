"""Applies DL-safe rules and keys, whose variables range over the individuals and literals.

They are not grounded in advance. Each world is searched for instances that it breaks, and only
those become clauses.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.clausifier import Clausifier
from worl_rdf.dl.types.property_values import PropertyValues, Target
from worl_rdf.dl.types.roles import inverse
from worl_rdf.dl.types.safe_rules import (
    HasAtom,
    Identity,
    Related,
    RuleAtom,
    SafeRule,
    Slot,
    ValueTest,
)
from worl_rdf.dl.types.theory import THING
from worl_rdf.dl.types.type_solver import Fact
from worl_rdf.dl.types.world import World
from worl_rdf.terms import Term, Variable
from worl_rdf.values.partition import Cell

_Binding: TypeAlias = dict[Variable, Target]
_Row: TypeAlias = tuple[Target | None, ...]


class RuleCheck:
    """One search of one world."""

    def __init__(self, world: World, clausifier: Clausifier, budget: Budget) -> None:
        self._world = world
        self._assignment = world.assignment
        self._clausifier = clausifier
        self._budget = budget
        self._values = PropertyValues(world, clausifier.universals, budget)
        self._named = world.abox.atoms.keys() - world.abox.unnamed
        self._members: dict[int, list[int]] = {}
        self._subjects: dict[int, dict[Term, list[int]]] = {}

    def is_at_rest(self, rule: SafeRule) -> bool:
        """Whether Datalog has seen every match of the body that this world has."""
        world = self._world
        classes = [it.atom for it in rule.body if isinstance(it, HasAtom)]
        if not all(map(self._having, classes)):
            return True
        if not (rule.is_in_datalog and world.abox.is_closed) or self._assignment.merged:
            return False
        roles = [it.role for it in rule.body if isinstance(it, Related)]
        if rule.reads_types:
            classes += world.theory.classes.values()
        is_given = (
            atom in world.abox.atoms[it] or atom == THING
            for atom in classes
            for it in self._having(atom)
        )
        return all(is_given) and (not roles or self._values.changed_roles.isdisjoint(roles))

    def may_share_unnamed_values(self, rule: SafeRule) -> bool:
        """Whether it reads values from a cell that is too small to give each individual its own."""
        roles = {it.role for it in rule.body if isinstance(it, Related)}
        witnesses = (it for own in self._world.witnesses.values() for it in own)
        read = [
            it for it in witnesses if isinstance(it.kind, Cell) and not roles.isdisjoint(it.label)
        ]
        wanted = sum(it.number for it in read) + len(self._world.abox.values)
        return any(isinstance(it.kind, Cell) and 1 < it.kind.size < wanted for it in read)

    def apply(self, rule: SafeRule) -> bool:
        """Add a clause for each broken instance. False if a head's terms are of the wrong kind."""
        assignment, fits = self._assignment, True
        for binding in list(self._matches(rule.body, {})):
            head = _row(rule.head.slots, binding) if rule.head else ()
            if rule.head and self._is_met(rule.head, head):
                continue
            conclusion = self._conclusion(rule.head, head) if rule.head else []
            fits &= conclusion is not None
            if conclusion is not None:
                premises = [it for atom in rule.body for it in self._premise(atom, binding)]
                facts = [*premises, *(it.negated for it in conclusion)]
                if all(map(assignment.holds, facts)):
                    assignment.forbid(facts)
        return fits

    def _matches(self, body: list[RuleAtom], binding: _Binding) -> Iterator[_Binding]:
        if not body:
            yield binding
            return
        atom = min(body, key=lambda it: _cost(it, _row(it.slots, binding)))
        rest = [it for it in body if it is not atom]
        for row in self._rows(atom, _row(atom.slots, binding)):
            self._budget.spend()
            new = dict(binding)
            pairs = zip(atom.slots, row, strict=True)
            if all(new.setdefault(it, at) == at for it, at in pairs if isinstance(it, Variable)):
                yield from self._matches(rest, new)

    def _rows(self, atom: RuleAtom, row: _Row) -> Iterator[tuple[Target, ...]]:
        """The true instances of the atom that agree with the row."""
        match atom, row:
            case HasAtom(), [None]:
                yield from ((it,) for it in self._having(atom.atom))
            case HasAtom(), [int(name)] if atom.atom in self._world.types[name].atoms:
                yield (name,)
            case ValueTest(), _:
                names = self._world.theory.individuals
                terms = tuple(names[it] if isinstance(it, int) else it for it in row)
                for solution in atom.solve(terms):
                    yield tuple(b if a is None else a for a, b in zip(row, solution, strict=True))
            case Related(), [None, int(end)]:
                yield from ((it, end) for it in self._related(end, inverse(atom.role)))
            case Related(), [None, str(end)]:
                yield from ((it, end) for it in self._with_value(atom.role).get(end, ()))
            case Identity(), [None, int(end) | str(end)]:
                yield from ((it, end) for it in self._compared(end, atom.is_same))
            case Related() | Identity(), [start, end]:
                for first in sorted(self._named) if start is None else [start]:
                    if isinstance(atom, Related):
                        found = self._related(first, atom.role)
                    else:
                        found = self._compared(first, atom.is_same, end)
                    yield from ((first, it) for it in found if end is None or it == end)

    def _having(self, atom: int) -> list[int]:
        if atom not in self._members:
            types = self._world.types
            self._members[atom] = [it for it in sorted(self._named) if atom in types[it].atoms]
            self._budget.spend(len(self._named) // 50)
        return self._members[atom]

    def _related(self, subject: Target, role: int) -> list[Target]:
        targets = self._values.targets(subject, role) if isinstance(subject, int) else ()
        return [name for it in targets for name in self._compared(it, is_same=True)]

    def _with_value(self, role: int) -> dict[Term, list[int]]:
        if role not in self._subjects:
            subjects = self._subjects[role] = defaultdict(list)
            for subject in sorted(self._named):
                for value in self._related(subject, role):
                    subjects[str(value)].append(subject)
        return self._subjects[role]

    def _compared(self, first: Target, is_same: bool, second: Target | None = None) -> list[Target]:
        """The terms that are the same as the first, or different. `second` may be the only one."""
        same: Sequence[Target] = (
            self._assignment.names(first) if isinstance(first, int) else [first]
        )
        if is_same:
            return [it for it in same if isinstance(it, str) or it in self._named]
        others = sorted(self._named) if second is None else [second]
        return [it for it in others if it not in same]

    def _premise(self, atom: RuleAtom, binding: _Binding) -> Iterator[Fact]:
        """The fact for a matched atom, unless it is given."""
        theory = self._world.theory
        match atom, _row(atom.slots, binding):
            case HasAtom(), [int(name)]:
                yield Fact(name, atom.atom)
            case Related(), [int(start), int(end) | str(end)]:
                if atom.role not in self._world.links.label(start, end):
                    value = theory.individuals[end] if isinstance(end, int) else end
                    yield Fact(
                        start, -self._clausifier.lacking(theory.roles.role(atom.role), value)
                    )
            case Identity(), [int(first), int(second)] if first != second:
                if atom.is_same or not self._assignment.are_different(first, second):
                    same = self._assignment.same(first, second)
                    yield same if atom.is_same else same.negated

    def _is_met(self, head: HasAtom | Related | Identity, row: _Row) -> bool:
        """Whether the head is true for sure. A value by a path may only seem to be there."""
        if isinstance(head, Related):
            start, end = row
            return (
                isinstance(start, int)
                and end is not None
                and self._values.has_edge(start, head.role, end)
            )
        return any(self._rows(head, row))

    def _conclusion(self, head: HasAtom | Related | Identity, row: _Row) -> list[Fact] | None:
        theory = self._world.theory
        match head, row:
            case HasAtom(), [int(name)]:
                return [Fact(name, head.atom)]
            case Related(), [int(start), int(end) | str(end)]:
                is_fitting = theory.roles.is_data(head.role) == isinstance(end, str)
                return [Fact(start, theory.edge(head.role, end))] if is_fitting else None
            case Identity(), [int(first), int(second)] if first != second:
                same = self._assignment.same(first, second)
                return [same if head.is_same else same.negated]
            case Identity(), _:
                return []
        return None


def _row(slots: Sequence[Slot], binding: _Binding) -> _Row:
    return tuple(binding.get(it) if isinstance(it, Variable) else it for it in slots)


def _cost(atom: RuleAtom, row: _Row) -> int:
    """Tests come first, then atoms that extend a binding, and then those that start one."""
    bound = tuple(it is not None for it in row)
    if isinstance(atom, ValueTest):
        return 0 if atom.can_solve(bound) else 5
    if all(bound):
        return 0
    if isinstance(atom, Identity) and not (atom.is_same and any(bound)):
        return 4
    return 1 if any(bound) else 2 if isinstance(atom, HasAtom) else 3
