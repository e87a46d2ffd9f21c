"""What an edge from an element to its successor passes up and down, for each set of roles."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypeAlias

from worl_rdf.dl.normal_form import BOTTOM, TOP, AtMostOne, Theory
from worl_rdf.syntax import Role

_Table: TypeAlias = dict[int, list[int]]
"""For the steps A ⊑ ∀r.B of one role, the B of each A."""


class Edge:
    """`roles` are closed upwards. There is one edge for each set, so edges compare by identity."""

    __slots__ = ("_down", "_up", "always_gives", "counted", "counting", "ranges", "roles")

    def __init__(self, roles: frozenset[Role], edges: "Edges") -> None:
        self.roles = roles
        ordered = sorted(roles, key=lambda role: (role.name, role.is_inverse))
        self._up = [edges.up[role] for role in ordered if role in edges.up]
        self._down = [edges.down[role] for role in ordered if role in edges.down]
        self.ranges = frozenset(it for role in roles for it in edges.ranges.get(role, ()))
        """What the successor gets from any parent."""
        rules = (rule for role in roles for rule in edges.edge_rules.get(role, ()))
        self.always_gives = {head for needed, head in rules if roles.issuperset(needed)}
        """What the parent gets from any successor."""
        self.counted = [it for role in ordered for it in edges.at_most.get(role, ())]
        """The at-most restrictions with which the parent may count the successor."""
        self.counting = [it for role in ordered for it in edges.at_most.get(role.inverse, ())]
        """Those with which the successor may count the parent."""

    @property
    def depends_on_parent(self) -> bool:
        return bool(self._down or self.counted or self.counting)

    def gives_parent(self, facts: set[int]) -> set[int]:
        given = _fillers(self._up, facts)
        if BOTTOM in facts:
            given.add(BOTTOM)
        return given

    def gives_child(self, facts: set[int]) -> set[int]:
        """Beyond the ranges, given the parent's facts."""
        return _fillers(self._down, facts)


def _fillers(tables: list[_Table], holders: set[int]) -> set[int]:
    found: set[int] = set()
    for table in tables:
        for holder in table.keys() & holders:
            found.update(table[holder])
    return found


class Edges:
    """The theory's steps and at-most restrictions, by the role of the edge that they apply to."""

    def __init__(self, theory: Theory) -> None:
        self._theory = theory
        self._known: dict[frozenset[Role] | Role, Edge] = {}
        self.inclusions: list[tuple[int, int]] = []
        """Further rules A → B for the saturation; see `carrier`."""
        self.up: dict[Role, _Table] = {}
        self.down: dict[Role, _Table] = {}
        self.ranges: dict[Role, list[int]] = {}
        self.at_most: defaultdict[Role, list[AtMostOne]] = defaultdict(list)
        self.edge_rules: defaultdict[Role, list[tuple[tuple[Role, ...], int]]] = defaultdict(list)
        self._carriers: dict[int, int] = {}
        tables: defaultdict[Role, _Table] = defaultdict(dict)
        universals = set(map(id, theory.universals))
        for step in theory.steps:
            filler = self.carrier(step.filler) if id(step) in universals else step.filler
            tables[step.role].setdefault(step.holder, []).append(filler)
        for role, table in tables.items():
            self.up[role.inverse] = dict(table)
            if TOP in table:
                self.ranges[role] = table.pop(TOP)
            if table:
                self.down[role] = table
        for _, filler in theory.existentials.values() if theory.at_most else ():
            self.carrier(filler)
        for at_most in theory.at_most.values():
            self.at_most[at_most.role].append(at_most)
        for roles, head, _ in theory.edge_rules:
            self.edge_rules[roles[0]].append((roles, head))

    def of_role(self, role: Role) -> Edge:
        edge = self._known.get(role)
        if edge is None:
            edge = self._known[role] = self.of_roles(self._theory.roles.supers(role))
        return edge

    def of_roles(self, roles: Iterable[Role]) -> Edge:
        key = frozenset(roles)
        if key not in self._known:
            self._known[key] = Edge(key, self)
        return self._known[key]

    def carrier(self, atom: int) -> int:
        """The atom to send along an edge, so that this one holds at the other end.

        An existential that arrives by an edge counts as proved by it, and gets no successor. One
        that needs a successor is therefore sent as a new atom that implies it.
        """
        if atom not in self._theory.existentials:
            return atom
        if atom not in self._carriers:
            self._carriers[atom] = self._theory.atoms.fresh()
            self.inclusions.append((self._carriers[atom], atom))
        return self._carriers[atom]
