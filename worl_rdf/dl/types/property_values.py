"""Reads the property values of individuals off a world.

It may give more than the world's model has, since it does not tell the copies of a type apart. So
it serves to rule values out, and to choose those that need a test.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple, TypeAlias

from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.roles import Label, inverse
from worl_rdf.dl.types.type_solver import Type
from worl_rdf.dl.types.universals import Universals
from worl_rdf.dl.types.world import World
from worl_rdf.terms import Term
from worl_rdf.values.partition import Cell

Target: TypeAlias = int | Term


class _Step(NamedTuple):
    """An edge from an element to a literal or to an element, each under its first name."""

    label: Label
    target: Target
    is_given: bool


class _Unnamed(NamedTuple):
    kind: Type
    is_anywhere: bool
    """Whether the path came here from a nominal, so that any user of the type may be the parent."""


_Node: TypeAlias = int | _Unnamed


class _Move(NamedTuple):
    target: _Node
    is_given: bool = False
    label_up: Label | None = None
    """For an edge down to a child, the label of the way back."""


class PropertyValues:
    """It is valid until the world changes."""

    def __init__(self, world: World, universals: Universals, budget: Budget) -> None:
        self._world = world
        self._theory = world.theory
        self._roles = world.theory.roles
        self._names = world.assignment.names
        self._element = world.assignment.element
        self._universals = universals
        self._budget = budget
        self._steps: dict[int, list[_Step]] = {}
        self._moves: dict[_Node, dict[int, list[_Move]]] = {}
        self._targets: dict[tuple[int, int], dict[Target, bool]] = {}

    def targets(self, subject: int, role: int) -> dict[Target, bool]:
        """The literals and elements, each with whether something but given edges leads there."""
        key = self._element(subject), role
        if key not in self._targets:
            is_simple = self._roles.box.is_simple(self._roles.role(role))
            self._targets[key] = (self._along_edges if is_simple else self._along_paths)(*key)
        return self._targets[key]

    def has(self, subject: int, role: int, value: Target) -> bool:
        return (self._element(value) if isinstance(value, int) else value) in self.targets(
            subject, role
        )

    def has_edge(self, subject: int, role: int, value: Target) -> bool:
        """Unlike a value at the end of a path, this one is sure to be in the model."""
        target = self._element(value) if isinstance(value, int) else value
        return any(it.target == target and role in it.label for it in self._steps_from(subject))

    def _along_edges(self, subject: int, role: int) -> dict[Target, bool]:
        found: dict[Target, bool] = {}
        for label, target, is_given in self._steps_from(subject):
            if role in label:
                found[target] = found.get(target, False) or not is_given
        return found

    @cached_property
    def changed_roles(self) -> set[int]:
        """The roles that may have a value which the given edges do not give."""
        labels = {
            step.label
            for it in self._world.types
            for step in self._steps_from(it)
            if not step.is_given
        }
        direct = {role for label in labels for role in label}
        for kind in self._parents if self._roles.box.chains else ():
            labels.update(label for _, label in self._parents[kind])
        edges = {self._roles.role(it) for label in labels for it in label}
        spanning = self._roles.box.spanning([*edges, *(it.inverse for it in edges)])
        return direct | {
            self._roles.number(it) for it in spanning if not self._roles.box.is_simple(it)
        }

    def _steps_from(self, individual: int) -> list[_Step]:
        subject = self._element(individual)
        if subject not in self._steps:
            links, merged = self._world.links, self._world.assignment.merged
            # In a summary, this is the edge between two members of the block.
            within = links.neighbours[subject].get(subject)
            found = [_Step(within, subject, True)] if within else []
            for label, end in self._edges(subject):
                is_given = (
                    subject not in merged
                    and end not in merged
                    and label <= links.label(subject, end)
                )
                found.append(
                    _Step(label, self._element(end) if isinstance(end, int) else end, is_given)
                )
            self._budget.spend(1 + len(found) // 10)
            self._steps[subject] = list(dict.fromkeys(found))
        return self._steps[subject]

    def _edges(self, subject: int) -> Iterator[tuple[Label, Target]]:
        world, own = self._world, self._world.types[subject]
        for name in self._names(subject):
            neighbours = world.links.neighbours[name].items()
            yield from ((label, it) for it, label in neighbours if it != name)
            yield from ((label, it) for it, label in world.links.values[name].items())
            for source, atom in world.incoming[name]:
                yield self._roles.above(inverse(self._theory.edges[atom].role)), source
        yield from self._stated_edges(own)
        if own.loops:
            yield self._theory.loop_label(own.loops), subject
        yield from self._forced_values(subject)

    def _stated_edges(self, kind: Type) -> Iterator[tuple[Label, Target]]:
        edges = map(self._theory.edges.__getitem__, kind.edges)
        return ((self._roles.above(role), target) for role, target in edges)

    def _forced_values(self, subject: int) -> Iterator[tuple[Label, Term]]:
        """The members of the cells that the individual may use up."""
        world = self._world
        witnesses = world.witnesses[world.assignment.element(subject)]
        cells = [(it.label, it.kind, it.number) for it in witnesses if isinstance(it.kind, Cell)]
        used: Counter[Cell] = Counter()
        for _, cell, number in cells:
            used[cell] += number
        named = len(world.types[subject].edges) + sum(
            len(world.links.values[it]) for it in self._names(subject)
        )
        for label, cell, _ in cells:
            if used[cell] + named >= cell.size:
                yield from ((label, it) for it in cell.members())

    def _children(self, node: int | Type) -> Iterator[tuple[Label, Type]]:
        world = self._world
        witnesses = (
            node.witnesses
            if isinstance(node, Type)
            else world.witnesses[world.assignment.element(node)]
        )
        return ((it.label, it.kind) for it in witnesses if isinstance(it.kind, Type))

    @cached_property
    def _parents(self) -> dict[Type, list[tuple[int | Type, Label]]]:
        """For each unnamed element of the model, its possible parents with the label from there."""
        parents: dict[Type, list[tuple[int | Type, Label]]] = {}
        pending: list[int | Type] = list(dict.fromkeys(map(self._element, self._world.types)))
        for node in pending:
            for label, child in self._children(node):
                if child not in parents:
                    pending.append(child)
                parents.setdefault(child, []).append((node, label))
        self._budget.spend(len(pending) // 4)
        return parents

    @cached_property
    def _unnamed_sources(self) -> dict[Target, list[tuple[Label, Type]]]:
        """For each individual, the unnamed elements with an edge to it, and the label back."""
        sources = defaultdict(list)
        for kind in self._parents:
            for label, target in self._stated_edges(kind):
                sources[target].append((self._roles.reversed(label), kind))
        return dict(sources)

    def _along_paths(self, subject: int, role: int) -> dict[Target, bool]:
        """Run the role's automaton. A path goes up only to a parent that it has come down from."""
        start, final = self._universals.automaton(role)
        moves, empty_moves = self._universals.moves, self._universals.empty_moves
        ways_up: defaultdict[_Node, dict[tuple[Label, _Node], None]] = defaultdict(dict)
        visits: defaultdict[_Node, dict[tuple[int, bool], None]] = defaultdict(dict)
        """For each node, the states, each with whether the path has an edge that is not given."""
        pending: list[tuple[_Node, int, bool]] = []

        def reach(node: _Node, state: int, is_new: bool) -> None:
            if (state, is_new) not in visits[node]:
                visits[node][state, is_new] = None
                pending.append((node, state, is_new))

        reach(subject, start, False)
        steps = 0
        while pending:
            node, state, is_new = pending.pop()
            for following in empty_moves.get(state, ()):
                reach(node, following, is_new)
            for by, following in moves.get(state, ()):
                for label, parent in ways_up.get(node, ()):
                    if by in label:
                        reach(parent, following, True)
                edges = self._edges_by_role(node).get(by, ())
                steps += 1 + len(edges)
                for target, is_given, label_up in edges:
                    if label_up and (label_up, node) not in ways_up[target]:
                        ways_up[target][label_up, node] = None
                        pending += ((target, *it) for it in visits[target])
                    reach(target, following, is_new or not is_given)
        self._budget.spend(1 + steps // 10)
        ends = ((node, seen) for node, seen in visits.items() if isinstance(node, int))
        return {
            node: (final, True) in it
            for node, it in ends
            if (final, True) in it or (final, False) in it
        }

    def _edges_by_role(self, node: _Node) -> dict[int, list[_Move]]:
        if node not in self._moves:
            by_role = self._moves[node] = {}
            for label, move in self._moves_from(node):
                for role in label:
                    by_role.setdefault(role, []).append(move)
        return self._moves[node]

    def _moves_from(self, node: _Node) -> Iterator[tuple[Label, _Move]]:
        if isinstance(node, int):
            for label, target, is_given in self._steps_from(node):
                if isinstance(target, int):
                    yield label, _Move(target, is_given)
            for name in self._names(node):
                for label, kind in self._unnamed_sources.get(name, ()):
                    yield label, _Move(_Unnamed(kind, True))
        else:
            for label, target in self._stated_edges(node.kind):
                if isinstance(target, int):
                    yield label, _Move(self._element(target))
            yield self._theory.loop_label(node.kind.loops), _Move(node)
            for parent, label in self._parents[node.kind] if node.is_anywhere else ():
                above = _Unnamed(parent, True) if isinstance(parent, Type) else parent
                yield self._roles.reversed(label), _Move(above)
        for label, child in self._children(node if isinstance(node, int) else node.kind):
            yield label, _Move(_Unnamed(child, False), label_up=self._roles.reversed(label))
