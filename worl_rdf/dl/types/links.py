"""The given edges of each individual, and what unit propagation derives along them."""

from collections import defaultdict

from worl_rdf.dl.types.abox import ABox
from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.data_values import DataValues
from worl_rdf.dl.types.roles import NO_ROLES, Label, Roles, inverse
from worl_rdf.dl.types.theory import THING
from worl_rdf.dl.types.type_solver import TypeSolver
from worl_rdf.terms import Term


class Links:
    """Each edge is listed at both ends. One from a block to itself is between different members."""

    def __init__(self, abox: ABox, roles: Roles) -> None:
        self._roles = roles
        self._unions: dict[tuple[Label, int], Label] = {}
        self.neighbours: defaultdict[int, dict[int, Label]] = defaultdict(dict)
        self.loops: dict[int, Label] = {}
        self.values: defaultdict[int, dict[Term, Label]] = defaultdict(dict)
        for subject, role, target in abox.edges:
            for start, by, end in ((subject, role, target), (target, inverse(role), subject)):
                is_loop = start == end and start not in abox.blocks
                labels = self.loops if is_loop else self.neighbours[start]
                labels[end] = self._with(labels.get(end, NO_ROLES), by)
        for subject, role in abox.loops:
            label = self._with(self.loops.get(subject, NO_ROLES), role)
            self.loops[subject] = self._with(label, inverse(role))
        for subject, role, value in abox.values:
            values = self.values[subject]
            values[value] = self._with(values.get(value, NO_ROLES), role)

    def label(self, subject: int, target: int | Term) -> Label:
        if isinstance(target, str):
            return self.values[subject].get(target, NO_ROLES)
        if subject == target:
            return self.loops.get(subject, NO_ROLES)
        return self.neighbours[subject].get(target, NO_ROLES)

    def _with(self, label: Label, role: int) -> Label:
        if (label, role) not in self._unions:
            self._unions[label, role] = label | self._roles.above(role)
        return self._unions[label, role]


def horn_closure(
    given: dict[int, set[int]], links: Links, solver: TypeSolver, values: DataValues, budget: Budget
) -> dict[int, frozenset[int]]:
    """Each individual's literals, with the atoms that follow with no case and no unnamed element.

    Otherwise each of them would have to cross each edge by a conflict of its own.
    """
    theory = solver.theory
    _add_from_values(given, links, values)
    closures: dict[frozenset[int], frozenset[int]] = {}
    sent: dict[tuple[frozenset[int], Label], set[int]] = {}
    found: dict[int, frozenset[int]] = {}
    edges: defaultdict[int, dict[tuple[int, Label], None]] = defaultdict(dict)
    """Those that `value` restrictions add."""
    pending = dict.fromkeys(given)

    def send(atoms: frozenset[int], label: Label, target: int) -> None:
        if (atoms, label) not in sent:
            triggers, targets = theory.rules_for(label)
            sent[atoms, label] = {it for trigger in atoms & triggers for it in targets[trigger]}
        if not sent[atoms, label] <= given[target]:
            given[target] |= sent[atoms, label]
            pending[target] = None

    while pending:
        batch = list(pending)
        pending.clear()
        for individual in batch:
            key = frozenset(given[individual])
            if key not in closures:
                implied = solver.implied([THING, *key]) or ()
                closures[key] = key.union([THING], (it for it in implied if it > 0))
            atoms = closures[key]
            if found.get(individual) == atoms:
                continue
            found[individual] = atoms
            budget.spend(1 + len(links.neighbours[individual]) // 20)
            for atom in atoms & theory.structural:
                role, target = theory.edges.get(atom, (0, ""))
                if isinstance(target, int):
                    label = theory.roles.above(role)
                    edges[individual][target, label] = None
                    edges[target][individual, theory.roles.reversed(label)] = None
                    send(found.get(target, frozenset()), theory.roles.reversed(label), individual)
            for target, label in (*links.neighbours[individual].items(), *edges[individual]):
                send(atoms, label, target)
    return found


def _add_from_values(given: dict[int, set[int]], links: Links, values: DataValues) -> None:
    refuted: dict[tuple[Term, Label], list[int]] = {}
    for individual, own in links.values.items():
        for value, label in own.items():
            if (value, label) not in refuted:
                rules = (rule for _, rule in values.rules(label))
                broken = (it for it in rules if values.contains(it.data_range, value) is False)
                refuted[value, label] = [-it.literal for it in broken]
            given[individual].update(refuted[value, label])
