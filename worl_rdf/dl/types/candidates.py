"""Collects the claims about individuals that hold in each of some worlds.

A world that merges n individuals has n² equalities, and passes each edge on to all of them. So no
claim is listed until further worlds have split the merged groups, in halves where they can.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.property_values import PropertyValues, Target
from worl_rdf.dl.types.world import World
from worl_rdf.terms import OWL, RDF, Term, is_reserved

_Group: TypeAlias = frozenset[Target]
"""A literal, or the names of one element."""


class Claim(NamedTuple):
    """A triple about individuals. For `rdf:type`, the value is the name of the class."""

    subject: int
    predicate: Term
    value: Target


class Candidates:
    def __init__(self, world: World, budget: Budget) -> None:
        self._world = world
        self._budget = budget
        self._named = sorted(world.abox.atoms.keys() - world.abox.unnamed)
        self._atoms: dict[int, frozenset[int]] = {}
        self._equal = [self._named]
        """The sets of two or more individuals that no world has told apart."""
        self._values: dict[tuple[int, int], list[list[_Group]]] | None = None
        """For a subject and a role, the values in each world. The first has only the new ones."""

    def narrow(self, values: PropertyValues) -> bool:
        """Keep what the present world has too. True if it told any individuals apart."""
        world, element = self._world, self._world.assignment.element
        for it in self._named:
            atoms = world.types[it].atoms
            self._atoms[it] = (
                atoms & self._atoms[it] if it in self._atoms else atoms - world.abox.atoms[it]
            )
        self._narrow_values(values)
        parts: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for number, group in enumerate(self._equal):
            for it in group:
                parts[number, element(it)].append(it)
        is_split, self._equal = (
            len(parts) > len(self._equal),
            [it for it in parts.values() if len(it) > 1],
        )
        return is_split

    def separating_wishes(self) -> list[int]:
        """That half of each set leaves the element that it is now."""
        assignment, nominals = self._world.assignment, self._world.theory.nominals
        wishes: list[int] = []
        anchors: dict[int, int] = {}
        for group in self._equal:
            names = assignment.names(group[0])
            if names[0] not in anchors:
                anchors[names[0]] = min(names, key=lambda it: nominals.get(it, float("inf")))
            anchor = anchors[names[0]]
            movable = [it for it in group if it != anchor]
            wishes += (
                -assignment.literal(assignment.same(it, anchor))
                for it in movable[len(group) // 2 - (anchor in group) :]
            )
        return wishes

    def claims(self) -> Iterator[Claim]:
        world, theory, named = self._world, self._world.theory, set(self._named)
        classes = {atom: name for name, atom in theory.classes.items()}
        for group in self._equal:
            self._budget.spend(len(group) ** 2 // 2)
            yield from (
                Claim(a, OWL.sameAs, b) for at, a in enumerate(group) for b in group[at + 1 :]
            )
        for subject, atoms in self._atoms.items():
            yield from (
                Claim(subject, RDF.type, classes[it]) for it in sorted(atoms) if it in classes
            )
        blocks = world.abox.blocks
        for (subject, role), worlds in (self._values or {}).items():
            unions = (it[0] if len(it) == 1 else frozenset().union(*it) for it in worlds)
            targets = frozenset.intersection(*unions)
            self._budget.spend(len(targets))
            for target in sorted(targets, key=str):
                # An edge between blocks is given only for some of their members.
                is_given = role in world.links.label(subject, target) and not (
                    subject in blocks and target in blocks
                )
                if not is_given and (isinstance(target, str) or target in named):
                    yield Claim(subject, theory.roles.role(role).name, target)

    def _narrow_values(self, values: PropertyValues) -> None:
        assignment, roles = self._world.assignment, self._world.theory.roles
        groups: dict[Target, _Group] = {}
        lists: dict[tuple[int, int], list[_Group]] = {}

        def of(subject: int, role: int, *, only_new: bool) -> list[_Group]:
            key = assignment.element(subject), role
            if key not in lists:
                targets = [
                    it for it, is_new in values.targets(*key).items() if is_new or not only_new
                ]
                for it in (it for it in targets if it not in groups):
                    groups[it] = frozenset(assignment.names(it) if isinstance(it, int) else [it])
                lists[key] = [groups[it] for it in targets]
            return lists[key]

        if self._values is not None:
            for key, worlds in self._values.items():
                worlds.append(of(*key, only_new=False))
            self._budget.spend(len(self._values) // 4)
            return
        changed = [it for it in sorted(values.changed_roles) if it % 2 == 0]
        wanted = [it for it in changed if not is_reserved(roles.role(it).name)]
        self._budget.spend(len(self._named) * (1 + len(wanted) // 4))
        found = (((it, role), of(it, role, only_new=True)) for it in self._named for role in wanted)
        self._values = {key: [targets] for key, targets in found if targets}
