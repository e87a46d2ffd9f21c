"""The TBox in normal form: Horn rules about one element of a tree-shaped model and its neighbours.

Each class expression is an atom. `test` adds what recognises an expression on the left of an axiom,
and `conclude` what unfolds one on the right. The forms are:

    `Implication`    A₁ ⊓ … ⊓ Aₙ ⊑ B
    `Existential`    E ⊑ ∃r.B, where the atom E is that expression
    `Step`           A ⊑ ∀r.B along one edge; so ∃r.A ⊑ B is the step A ⊑ ∀r⁻.B
    `AtMostOne`      A ⊑ ≤1 r.B
    `EdgeRule`       whatever reaches one neighbour by all of r₁, …, rₙ is a B

A ⊑ ¬B ⊔ C gives A → ¬B ⊔ C and ¬B ⊔ C, B → C. `chains.py` has the rules for longer paths. Where
∃r.Self holds, a step along r stays at the same element.

Every rule is entailed when an atom is read as its expression. Where an expression is not Horn, the
rules are weaker than the axiom. A nominal is an atom like any other, so its copies share no facts.
"""

import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple, TypeAlias

from worl_rdf.dl.normal_form.atoms import BOTTOM, TOP, Atoms
from worl_rdf.dl.normal_form.chains import Paths
from worl_rdf.dl.normal_form.roles import RoleBox
from worl_rdf.syntax import (
    THING,
    And,
    Complement,
    HasSelf,
    HasValue,
    Max,
    Min,
    OneOf,
    Only,
    Or,
    Role,
    Some,
    Statement,
    SubClassOf,
    as_implication,
    intersection,
    is_data_restriction,
)
from worl_rdf.terms import OWL, Prefixes
from worl_rdf.values import DataNot

Reasons: TypeAlias = tuple[Any, ...]
"""Statements, and the saturation's supports. Empty for what an expression means by itself."""


PLAIN = Statement(SubClassOf(THING, THING), "", Prefixes())
"""The origin of whatever comes from a plain axiom, which has no statement to cite."""


class BudgetError(Exception):
    """The budget of steps ran out. All that was derived until then is sound."""


@dataclass(eq=False, slots=True)
class Implication:
    body: tuple[int, ...]
    head: int
    reasons: Reasons


class Existential(NamedTuple):
    role: Role
    filler: int


class Step(NamedTuple):
    """holder ⊑ ∀role.filler"""

    holder: int
    role: Role
    filler: int
    reasons: Reasons


class AtMostOne(NamedTuple):
    """holder ⊑ ≤1 role.filler"""

    holder: int
    role: Role
    filler: int
    origin: Statement


class EdgeRule(NamedTuple):
    roles: tuple[Role, ...]
    head: int
    reasons: Reasons


class Theory:
    """Call `finish` after the last axiom. `max_paths` bounds the restrictions made for chains."""

    def __init__(self, roles: RoleBox, max_paths: int = sys.maxsize) -> None:
        self.roles = roles
        self.atoms = Atoms()
        self.rules: list[Implication] = []
        self.steps: list[Step] = []
        self.edge_rules: list[EdgeRule] = []
        self.left: dict[int, Statement] = {}
        """The atoms that axioms test for, each with the first such axiom."""
        self.right: dict[int, Statement] = {}
        """The atoms that axioms conclude."""
        self.stated_left: dict[int, Statement] = {}
        self.stated_right: dict[int, Statement] = {}
        """Likewise, without the plain axioms, which have none of the rare constructs."""
        self.existentials: dict[int, Existential] = {}
        self.unnamed: dict[int, Statement] = {}
        """The existentials with an unnamed successor. The others are `hasValue` or probes."""
        self.values: set[int] = set()
        """The `hasValue` existentials on data properties."""
        self.several: defaultdict[int, list[int]] = defaultdict(list)
        """For ∃r.A, the atoms ≥n r.A."""
        self.universals: list[Step] = []
        """The steps that come from `only` on the right."""
        self.at_most: dict[int, AtMostOne] = {}
        """The at-most restrictions, each by the atom that marks a successor that it counts."""
        self.loops: dict[int, Role] = {}
        """The ∃r.Self that axioms conclude."""
        self.denied: set[Role] = set()
        """The roles whose values a negative assertion, a key or a disjointness can rule out."""
        self.unions: dict[int, tuple[int, ...]] = {}
        """The disjunctions on the right that are not Horn."""
        self.conditionals: dict[int, tuple[int, int]] = {}
        """For ¬A ⊔ B on the right, A and B."""
        self.paths = Paths(self.atoms, roles, self._add_step_back, max_paths)
        self.probes: dict[Role, int] = {}
        self._unfolded: set[int] = set()
        for name in (OWL.bottomObjectProperty, OWL.bottomDataProperty):
            self._forbid((Role(name),), ())

    @property
    def stated(self) -> dict[int, Statement]:
        """The atoms on either side of the axioms that are not plain."""
        return self.stated_right | self.stated_left

    def add(self, body: Iterable[int], head: int, reasons: Reasons = ()) -> None:
        atoms = dict.fromkeys(body)
        atoms.pop(TOP, None)
        if head != TOP and head not in atoms:
            self.rules.append(Implication(tuple(atoms) or (TOP,), head, reasons))

    def include(self, sub: int, sup: int, origin: Statement) -> None:
        self.test(sub, origin)
        meaning = self.atoms.meanings[sup]
        if sub in self.atoms.schematic:
            self.conclude(sup, origin)
        elif sub == TOP and isinstance(meaning, Only | Max) and sup not in self.atoms.schematic:
            # No atom for a range or a functional property: every element would have to carry it.
            self.stated_right[sup] = self.right.setdefault(sup, origin)
            self._restrict(TOP, sup, origin, (origin,))
        else:
            self.conclude(sup, origin)
            self.add((sub,), sup, (origin,))

    def test(self, atom: int, origin: Statement) -> None:
        """Add the rules that recognise the atom's expression."""
        if atom in self.left:
            return
        self.left[atom] = origin
        if origin is not PLAIN:
            self.stated_left[atom] = origin
        kids = self.atoms.kids[atom]
        for kid in kids:
            self.test(kid, origin)
        if not kids or atom in self.atoms.schematic:
            return
        match self.atoms.meanings[atom]:
            case Some(role) | HasValue(role):
                self.paths.recognise(atom, role, kids[0])
            case And():
                self.add(kids, atom)
            case Or() | OneOf():
                for kid in kids:
                    self.add((kid,), atom)

    def conclude(self, atom: int, origin: Statement) -> None:
        """Add the rules that unfold the atom's expression."""
        if atom in self._unfolded:
            return
        self._unfolded.add(atom)
        self.right.setdefault(atom, origin)
        if origin is not PLAIN:
            self.stated_right.setdefault(atom, origin)
        kids = self.atoms.kids[atom]
        meaning = self.atoms.meanings[atom]
        match meaning:
            case Some(role) | HasValue(role) if atom not in self.atoms.schematic:
                self.conclude(kids[0], origin)
                self.existentials[atom] = Existential(role, kids[0])
                if isinstance(meaning, Some):
                    self.unnamed[atom] = origin
                elif is_data_restriction(meaning):
                    self.values.add(atom)
            case And():
                for kid in kids:
                    self.conclude(kid, origin)
                    self.rules.append(Implication((atom,), kid, ()))
            case Only() | Max():
                self._restrict(atom, atom, origin, ())
            case Complement() | DataNot():
                self._conditional(atom, kids[0], BOTTOM, origin)
            case Or():
                self._disjunction(atom, meaning, origin)
            case _ if atom in self.atoms.schematic:
                pass
            case Min(_, role):
                one = self.atoms.some(role, kids[0])
                self.conclude(one, origin)
                self.several[one].append(atom)
                self.add((atom,), one)
            case OneOf() if kids:
                self.unions[atom] = kids
            case HasSelf(role):
                self.loops[atom] = role

    def finish(self) -> None:
        """Add the rules that depend on all the others: those for chains and for loops."""
        self._propagate_along_chains()
        for body, head, role, reasons, is_step in self.paths.rules:
            if is_step:
                self.steps.append(Step(body, role.inverse, head, reasons))
            else:
                self.rules.append(Implication((body,), head, reasons))
        for chain in self.roles.chains:
            if chain.is_transitivity and not chain.sup.is_inverse:
                loop, there_and_back = self._loop(chain.sup), (chain.sup, chain.sup.inverse)
                self.edge_rules.append(EdgeRule(there_and_back, loop, (chain.origin,)))
        self._step_along_loops()

    def probe(self, role: Role) -> int:
        """An existential ∃r.P for an atom P of which nothing is known. No axiom concludes it."""
        if role not in self.probes:
            atom = self.probes[role] = self.atoms.fresh()
            self.existentials[atom] = Existential(role, self.atoms.marker)
        return self.probes[role]

    def exclude_each_other(self, atoms: Sequence[int], reasons: Reasons, where: int = TOP) -> int:
        """Make the atoms pairwise disjoint within `where`, and return an atom for their union.

        Splitting them in halves takes a linear number of rules, instead of one for each pair.
        """
        if len(atoms) == 1:
            return atoms[0]
        middle = len(atoms) // 2
        halves = [
            self.exclude_each_other(half, reasons, where)
            for half in (atoms[:middle], atoms[middle:])
        ]
        either = self.atoms.fresh()
        self.add([*halves, where], BOTTOM, reasons)
        for half in halves:
            self.add((half,), either)
        return either

    def disjoint_roles(self, roles: Sequence[Role], origin: Statement) -> None:
        self.denied.update(roles)
        for pair in combinations(roles, 2):
            self._forbid(pair, (origin,))

    def looping_roles(self) -> set[Role]:
        """The roles that may relate an element to itself because of ∃r.Self."""
        roles = self.loops.values()
        return self.roles.spanning([*roles, *(role.inverse for role in roles)])

    def _forbid(self, roles: tuple[Role, ...], reasons: Reasons) -> None:
        self.edge_rules.append(EdgeRule(roles, BOTTOM, reasons))
        self.edge_rules.append(EdgeRule(tuple(role.inverse for role in roles), BOTTOM, reasons))

    def _restrict(self, holder: int, atom: int, origin: Statement, reasons: Reasons) -> None:
        meaning, (filler,) = self.atoms.meanings[atom], self.atoms.kids[atom]
        assert isinstance(meaning, Only | Max)
        (self.conclude if isinstance(meaning, Only) else self.test)(filler, origin)
        if atom in self.atoms.schematic:
            return
        if isinstance(meaning, Only):
            self.universals.append(Step(holder, meaning.role, filler, reasons))
            self.steps.append(self.universals[-1])
        elif meaning.count == 1:
            self.at_most[self.atoms.fresh()] = AtMostOne(holder, meaning.role, filler, origin)

    def _disjunction(self, atom: int, meaning: Or, origin: Statement) -> None:
        conditions, conclusion = as_implication(meaning)
        if conditions:
            condition = self.atoms.of(intersection(conditions))
            self._conditional(atom, condition, self.atoms.of(conclusion), origin)
        elif atom not in self.atoms.schematic:
            self.unions[atom] = self.atoms.kids[atom]
            for kid in self.atoms.kids[atom]:
                self.conclude(kid, origin)

    def _conditional(self, atom: int, condition: int, conclusion: int, origin: Statement) -> None:
        self.conditionals[atom] = (condition, conclusion)
        self.test(condition, origin)
        self.conclude(conclusion, origin)
        if atom not in self.atoms.schematic:
            self.add((atom, condition), conclusion)

    def _add_step_back(self, role: Role, filler: int, atom: int) -> None:
        self.steps.append(Step(filler, role.inverse, atom, ()))

    def _propagate_along_chains(self) -> None:
        """A range needs no rules for paths if the last link of each chain has that range too."""
        roles = self.roles
        ranges = {(it.role, it.filler) for it in self.universals if it.holder == TOP}
        for holder, role, filler, reasons in self.universals:
            last_links = (roles.supers(chain.links[-1]) for chain in roles.chains_under(role))
            is_implied = all(
                holder == TOP and any((above, filler) in ranges for above in supers)
                for supers in last_links
            )
            if not is_implied and filler != TOP:
                self.paths.propagate(holder, role, filler, reasons)

    def _loop(self, role: Role) -> int:
        return self.atoms.of(HasSelf(role))

    def _step_along_loops(self) -> None:
        looping: set[Role] = set()
        for atom, role in self.loops.items():
            for above, path in self.roles.supers(role).items():
                self.add((atom,), self._loop(above), path)
                looping.update((above, above.inverse))
        for holder, role, filler, reasons in self.steps if looping else ():
            if role in looping:
                self.add((holder, self._loop(role)), filler, reasons)
        for roles, head, reasons in self.edge_rules:
            if looping.issuperset(roles):
                self.add(map(self._loop, roles), head, reasons)
