"""Roles as integers: 2n for the nth property, and 2n + 1 for its inverse."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import TypeAlias

from worl_rdf.dl.normal_form import RoleBox
from worl_rdf.syntax import Role
from worl_rdf.terms import Term

Label: TypeAlias = frozenset[int]
"""All the roles by which one element reaches another. With a role it has those above it."""

NO_ROLES: Label = frozenset()


def inverse(role: int) -> int:
    return role ^ 1


class Roles:
    def __init__(self, box: RoleBox, data_properties: Collection[Term]) -> None:
        self.box = box
        self.data_properties = data_properties
        self.names: list[Term] = []
        self._numbers: dict[Term, int] = {}
        self._above: dict[int, Label] = {}
        self._inverses: dict[Label, Label] = {}
        self._groups: defaultdict[int, list[int]] = defaultdict(list)
        """For each role, the sets of pairwise disjoint roles that it is in, by number."""
        self._group_count = 0
        self._clashes: dict[Label, tuple[int, int] | None] = {}

    def __contains__(self, name: Term) -> bool:
        return name in self._numbers

    def number(self, role: Role) -> int:
        if role.name not in self._numbers:
            self._numbers[role.name] = 2 * len(self.names)
            self.names.append(role.name)
        return self._numbers[role.name] + role.is_inverse

    def role(self, number: int) -> Role:
        return Role(self.names[number // 2], bool(number % 2))

    def is_data(self, number: int) -> bool:
        return self.names[number // 2] in self.data_properties

    def data_roles(self) -> list[int]:
        return list(filter(self.is_data, range(0, 2 * len(self.names), 2)))

    def above(self, number: int) -> Label:
        """The role, and those that include it."""
        if number not in self._above:
            self._above[number] = frozenset(map(self.number, self.box.supers(self.role(number))))
        return self._above[number]

    def label(self, numbers: Iterable[int]) -> Label:
        first, *others = [*map(self.above, numbers)] or [NO_ROLES]
        return first.union(*others) if others else first

    def reversed(self, label: Label) -> Label:
        """The label of the same edge, seen from its other end."""
        if label not in self._inverses:
            self._inverses[label] = frozenset(map(inverse, label))
        return self._inverses[label]

    def set_disjoint(self, numbers: Collection[int]) -> None:
        for group in (numbers, list(map(inverse, numbers))):
            self._group_count += 1
            for number in group:
                self._groups[number].append(self._group_count)

    def can_clash(self, label: Label) -> bool:
        """Whether one of the roles is disjoint from some role."""
        return bool(self._groups) and not self._groups.keys().isdisjoint(label)

    def disjoint_from(self, number: int) -> list[int]:
        own = self._groups.get(number, [])
        others = (it for it, groups in self._groups.items() if not set(own).isdisjoint(groups))
        return [it for it in others if it != number or len(set(own)) < len(own)] if own else []

    def clash(self, label: Label) -> tuple[int, int] | None:
        """Two disjoint roles of the label."""
        if not self._groups:
            return None
        if label not in self._clashes:
            self._clashes[label] = None
            first_of_group: dict[int, int] = {}
            for number in sorted(label):
                for group in self._groups.get(number, ()):
                    if group in first_of_group:
                        self._clashes[label] = first_of_group[group], number
                    first_of_group[group] = number
        return self._clashes[label]
