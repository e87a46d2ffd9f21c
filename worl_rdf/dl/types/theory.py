"""The normal form: propositional clauses about one element, and rules about its neighbours.

An *atom* is a positive integer that stands for a set of elements, and a *literal* is an atom or its
negative. Every clause has a negative literal, so an atom is false unless something requires it.

Any model of the axioms becomes a model of the theory if each atom is read as the class expression
that it was made for. So whatever holds in all models of the theory is entailed.

The theory may grow during a search, but only by atoms that no existing atom implies. The types that
were found before then stay valid.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from worl_rdf.dl.types.roles import Label, Roles, inverse
from worl_rdf.terms import Term
from worl_rdf.values import DataRange

THING = 1
"""The atom that every element has."""


@dataclass(frozen=True, eq=False, slots=True)
class Restriction:
    """Whatever has the atom has at least, or at most, `count` neighbours in the filler."""

    number: int
    atom: int
    count: int
    role: int
    filler: int | DataRange

    def __hash__(self) -> int:
        """Not the address, so that sets of restrictions have the same order in every run."""
        return self.number


class Edge(NamedTuple):
    """What the atom for ∃role.{target} stands for. The target is an individual or a literal."""

    role: int
    target: int | Term


class EdgeRules(NamedTuple):
    """The edge rules for one label: a neighbour of an element with a trigger has its targets."""

    triggers: set[int]
    targets: defaultdict[int, list[int]]

    def add(self, trigger: int, target: int) -> None:
        self.triggers.add(trigger)
        self.targets[trigger].append(target)


class ValueRule(NamedTuple):
    """If the literal holds of an element, all its values for some role are in the range."""

    literal: int
    data_range: DataRange


class Theory:
    def __init__(self, roles: Roles) -> None:
        self.roles = roles
        self.size = THING
        self.clauses: list[tuple[int, ...]] = []
        self.classes: dict[Term, int] = {}
        self.individuals: list[Term] = []
        """Their names, by number."""
        self.nominals: dict[int, int] = {}
        """For some individuals, the atom that holds of that individual alone."""
        self.individual_of: dict[int, int] = {}
        """The reverse of `nominals`."""
        self.at_least: dict[int, Restriction] = {}
        self.at_most: defaultdict[int, list[Restriction]] = defaultdict(list)
        """By role."""
        self.edges: dict[int, Edge] = {}
        self.loops: dict[int, int] = {}
        """The role of each atom for ∃role.Self."""
        self.structural: set[int] = set()
        """The atoms for nominals, at-least restrictions, edges and loops, and those of a search."""
        self.edge_rules: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        """For each role, the triggers and targets."""
        self.value_rules: defaultdict[int, list[ValueRule]] = defaultdict(list)
        self.data_ranges: list[tuple[int, DataRange]] = []
        """Each range that a rule or a restriction has, with the role."""
        self._individual_numbers: dict[Term, int] = {}
        self._restrictions = 0
        self._atoms: dict[object, int] = {}
        self._rules_by_label: dict[Label, EdgeRules] = {}
        self._limits_by_label: dict[Label, list[Restriction]] = {}

    def fresh(self, *, is_structural: bool = False) -> int:
        self.size += 1
        if is_structural:
            self.structural.add(self.size)
        return self.size

    def add(self, literals: Iterable[int]) -> None:
        self.clauses.append(guarded(literals))

    def named(self, name: Term) -> int:
        if name not in self.classes:
            self.classes[name] = self.fresh()
        return self.classes[name]

    def individual(self, name: Term) -> int:
        if name not in self._individual_numbers:
            self._individual_numbers[name] = len(self.individuals)
            self.individuals.append(name)
        return self._individual_numbers[name]

    def nominal(self, individual: int) -> int:
        if individual not in self.nominals:
            atom = self.nominals[individual] = self.fresh(is_structural=True)
            self.individual_of[atom] = individual
        return self.nominals[individual]

    def edge(self, role: int, target: int | Term) -> int:
        edge = Edge(role, target)
        if edge not in self._atoms:
            atom = self._atoms[edge] = self.fresh(is_structural=True)
            self.edges[atom] = edge
            if isinstance(target, int):
                self.nominal(target)
        return self._atoms[edge]

    def loop(self, role: int) -> int:
        """The atom for ∃role.Self, which is that for the inverse as well."""
        role = min(role, inverse(role))
        if ("loop", role) not in self._atoms:
            atom = self._atoms["loop", role] = self.fresh(is_structural=True)
            self.loops[atom] = role
            for above in sorted(self.roles.above(role)):
                self.add([-atom, self.loop(above)])
            for other in self.roles.disjoint_from(role):
                self.add([-atom, -self.loop(other)])
        return self._atoms["loop", role]

    def loop_label(self, loops: Iterable[int]) -> Label:
        """The roles, in both directions, of these atoms for loops."""
        return frozenset(
            it for atom in loops for it in (self.loops[atom], inverse(self.loops[atom]))
        )

    def some(self, count: int, role: int, filler: int | DataRange) -> int:
        """The atom for an at-least restriction."""
        if (count, role, filler) not in self._atoms:
            atom = self._atoms[count, role, filler] = self.fresh(is_structural=True)
            self.at_least[atom] = self._stated(atom, count, role, filler)
        return self._atoms[count, role, filler]

    def add_at_most(self, atom: int, count: int, role: int, filler: int | DataRange) -> None:
        self.at_most[role].append(self._stated(atom, count, role, filler))
        self._limits_by_label.clear()

    def restriction(self, atom: int, count: int, role: int, filler: int | DataRange) -> Restriction:
        self._restrictions += 1
        return Restriction(self._restrictions, atom, count, role, filler)

    def add_edge_rule(self, trigger: int, role: int, target: int) -> None:
        if target != THING:
            self.edge_rules[role].append((trigger, target))
            for label, rules in self._rules_by_label.items():
                if role in label:
                    rules.add(trigger, target)

    def add_value_rule(self, literal: int, role: int, data_range: DataRange) -> None:
        self.value_rules[role].append(ValueRule(literal, data_range))
        self.data_ranges.append((role, data_range))

    def rules_for(self, label: Label) -> EdgeRules:
        if label not in self._rules_by_label:
            rules = self._rules_by_label[label] = EdgeRules(set(), defaultdict(list))
            for role in sorted(label):
                for trigger, target in self.edge_rules.get(role, ()):
                    rules.add(trigger, target)
        return self._rules_by_label[label]

    def limits_for(self, label: Label) -> list[Restriction]:
        """The at-most restrictions that can count an edge with this label."""
        if label not in self._limits_by_label:
            limits = [it for role in sorted(label) for it in self.at_most.get(role, ())]
            self._limits_by_label[label] = limits
        return self._limits_by_label[label]

    def _stated(self, atom: int, count: int, role: int, filler: int | DataRange) -> Restriction:
        if isinstance(filler, DataRange):
            self.data_ranges.append((role, filler))
        return self.restriction(atom, count, role, filler)


def guarded(literals: Iterable[int]) -> tuple[int, ...]:
    """The clause, with ¬⊤ added if it has no other negative literal."""
    clause = tuple(dict.fromkeys(it for it in literals if it != -THING))
    return clause if clause and min(clause) < 0 else (-THING, *clause)
