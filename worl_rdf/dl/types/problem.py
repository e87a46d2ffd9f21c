"""Reads normalised axioms into a theory, and lists what it could not take in full."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from worl_rdf import syntax
from worl_rdf.dl.normal_form import RoleBox
from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.clausifier import Clausifier
from worl_rdf.dl.types.data_values import DataValues
from worl_rdf.dl.types.property_kinds import data_properties, uses_of_roles
from worl_rdf.dl.types.roles import Roles, inverse
from worl_rdf.dl.types.safe_rules import Related, RuleReader, SafeRule, rule_of
from worl_rdf.dl.types.theory import THING, Theory
from worl_rdf.syntax import (
    Axiom,
    Cardinality,
    Concept,
    DifferentIndividuals,
    DisjointClasses,
    DisjointProperties,
    HasKey,
    HasSelf,
    HasValue,
    Max,
    Named,
    NegativeAssertion,
    NormalisedAxiom,
    OneOf,
    Only,
    Or,
    Predicate,
    Role,
    Rule,
    Some,
    Statement,
    SubClassOf,
    SubPropertyOf,
    concepts_in,
    conjuncts,
    is_condition,
    is_nominal_schema,
    nnf,
    opposite,
    subconcepts,
    union,
)
from worl_rdf.terms import AUX, OWL, Term
from worl_rdf.values import DataOneOf

_TOP = Role(OWL.topObjectProperty)
_MOST_PAIRED = 8
_MOST_NAMED_VALUES = 300

_WRONG_KIND = "a property that is used both for individuals and for data values"
_NOT_SIMPLE = (
    "a cardinality, `Self` or disjointness on a property that is transitive or has a chain"
)


@dataclass(frozen=True)
class Vocabulary:
    """What the declarations and the data say about names. None means that they do not say."""

    is_data_property: Callable[[Term], bool | None] = lambda _: None
    has_literals: Callable[[Term], bool | None] = lambda _: None
    representative: Callable[[Term], Term] = lambda name: name
    externals: Mapping[Term, Callable[[Term], bool]] = field(default_factory=dict)
    in_data: Sequence[Predicate] = ()
    """The classes and properties that have facts."""


class Problem:
    """The axioms must be monotonic. Those that are `asked` only contribute their properties."""

    def __init__(
        self,
        axioms: Sequence[NormalisedAxiom],
        vocabulary: Vocabulary,
        budget: Budget,
        asked: Sequence[NormalisedAxiom] = (),
    ) -> None:
        self.budget = budget
        self.partly_used: dict[Statement, str] = {}
        """The statements outside OWL 2 DL, each with the construct at fault. Only sound
        consequences are drawn from them, if any."""
        self.data_properties = data_properties(
            [*axioms, *asked], vocabulary.is_data_property, vocabulary.has_literals
        )
        self._restricted = {
            role.name
            for it, _ in axioms
            if not isinstance(it, SubPropertyOf)
            for role, _ in uses_of_roles(it)
        }
        self._box = RoleBox(axioms)
        usable = [it for it in axioms if self._is_usable(it)]
        usable += _about_top_property([*usable, *asked])
        self.theory = theory = Theory(Roles(RoleBox(usable), self.data_properties))
        self.clausifier = Clausifier(theory, vocabulary.representative, budget)
        self.values = DataValues(theory, vocabulary.externals, budget)
        self.assertions: defaultdict[int, list[int]] = defaultdict(list)
        """The atoms that axioms give to individuals."""
        self.different: list[list[int]] = []
        self.rules: list[SafeRule] = []
        self._rule_reader = RuleReader(self.clausifier, vocabulary.externals)
        self._add_roles([*usable, *asked], usable)
        for axiom, origin in usable:
            self._add(axiom, origin)
        self.nominals = list(theory.nominals)
        """The individuals that axioms single out. Only through them can data bear on classes."""
        if theory.nominals or theory.at_most or self.rules:
            self._add_names_in_data(vocabulary)
        self._add_domains()
        self.values.take_in_ranges()
        self._name_values_for_rules()
        self.values.take_in_ranges()

    def fault_in(self, axiom: Axiom) -> str | None:
        """What keeps the axiom from being read at all."""
        for role, is_data in uses_of_roles(axiom):
            if role.name == OWL.sameAs:
                return "owl:sameAs as a property"
            if role.name == OWL.topDataProperty:
                return "a restriction on owl:topDataProperty"
            if is_data not in (None, role.name in self.data_properties) or (
                is_data and role.is_inverse
            ):
                return _WRONG_KIND
        if isinstance(axiom, SubPropertyOf | DisjointProperties):
            kinds = {role.name in self.data_properties for role, _ in uses_of_roles(axiom)}
            return _WRONG_KIND if len(kinds) > 1 else None
        parts = (part for it in concepts_in(axiom) for part in subconcepts(it))
        return "a nominal schema" if any(map(is_nominal_schema, parts)) else None

    def counts_paths(self, axiom: Axiom) -> bool:
        """Whether it breaks OWL 2 DL's rule that only simple properties may be counted."""
        roles = list(axiom.operands) if isinstance(axiom, DisjointProperties) else []
        concepts = concepts_in(axiom)
        if isinstance(axiom, SubClassOf):
            concepts = [syntax.Complement(axiom.sub), axiom.sup]
        for part in (part for it in concepts for part in subconcepts(nnf(it))):
            if isinstance(part, syntax.Complement) and isinstance(part.operand, HasSelf):
                roles.append(part.operand.role)
            elif isinstance(part, Max) or (
                isinstance(part, Cardinality | HasSelf) and not isinstance(axiom, SubClassOf)
            ):
                roles.append(part.role)
        return not all(map(self.theory.roles.box.is_simple, roles))

    def _is_usable(self, normalised: NormalisedAxiom) -> bool:
        axiom, origin = normalised
        if isinstance(axiom, SubPropertyOf) and axiom.sup.name in (_TOP.name, OWL.topDataProperty):
            return False
        fault = self.fault_in(axiom)
        above = self._box.supers(axiom.sup) if isinstance(axiom, SubPropertyOf) else ()
        # Datalog copies values of either kind, and nothing more follows if no axiom reads them.
        is_unread = above and self._restricted.isdisjoint(it.name for it in above)
        if fault and not (fault == _WRONG_KIND and is_unread):
            self.partly_used.setdefault(origin, fault)
        return not fault

    def _add_roles(
        self, every: Sequence[NormalisedAxiom], stated: Sequence[NormalisedAxiom]
    ) -> None:
        roles = self.theory.roles
        for axiom, _ in every:
            for role, _ in uses_of_roles(axiom):
                roles.number(role)
        for axiom, _ in stated:
            if isinstance(axiom, DisjointProperties):
                roles.set_disjoint(list(map(roles.number, axiom.operands)))
        for name in (OWL.bottomObjectProperty, OWL.bottomDataProperty):
            if name in roles:
                self.clausifier.add(Only(Role(name), syntax.NOTHING))
        for chain in roles.box.irregular:
            self.partly_used.setdefault(chain.origin, "property chains that are not regular")

    def _add(self, axiom: Axiom, origin: Statement) -> None:
        clausifier = self.clausifier
        if self.theory.roles.box.chains and self.counts_paths(axiom):
            self.partly_used.setdefault(origin, _NOT_SIMPLE)
        match axiom:
            case SubClassOf(OneOf(members), sup):
                for member in members:
                    self.assertions[clausifier.individual(member)].append(
                        clausifier.implying(nnf(sup))
                    )
            case SubClassOf(sub, sup):
                self._include(nnf(sub), nnf(sup))
            case DisjointClasses(operands):
                self._exclude_each_other([clausifier.implied_by(nnf(it)) for it in operands])
            case NegativeAssertion(role, subject, value):
                self.assertions[clausifier.individual(subject)].append(
                    clausifier.lacking(role, value)
                )
            case DifferentIndividuals(individuals):
                self.different.append(list(map(clausifier.individual, individuals)))
            case HasKey():
                self.rules += self._rule_reader.read(rule_of(axiom), origin)
            case Rule():
                self.rules += self._rule_reader.read(axiom, origin)
                if axiom.unnamed:
                    self.partly_used.setdefault(origin, "a variable that may be unnamed")

    def _include(self, sub: Concept, sup: Concept) -> None:
        """What can be tested on the left becomes the body of clauses, and the rest moves right."""
        for case in sub.operands if isinstance(sub, Or) else (sub,):
            if isinstance(case, Some) and isinstance(sup, Named) and is_condition(case):
                self.clausifier.send_back(case.role, case.filler, self.clausifier.implying(sup))
                continue
            parts = [it for it in conjuncts(case) if it != syntax.THING]
            body = [-self.clausifier.implied_by(it) for it in parts if is_condition(it)]
            moved = [opposite(it) for it in parts if not is_condition(it)]
            for part in conjuncts(sup):
                self.clausifier.add(union([*moved, part]), body)

    def _exclude_each_other(self, atoms: list[int]) -> None:
        """Many atoms are grouped into a tree of unions, which takes linearly many clauses."""
        theory = self.theory
        if len(atoms) <= _MOST_PAIRED:
            for first, second in combinations(atoms, 2):
                theory.add([-first, -second])
            return
        size = -(-len(atoms) // _MOST_PAIRED)
        groups = [atoms[at : at + size] for at in range(0, len(atoms), size)]
        unions = [theory.fresh() for _ in groups]
        for group, whole in zip(groups, unions, strict=True):
            self._exclude_each_other(group)
            for atom in group:
                theory.add([-atom, whole])
        self._exclude_each_other(unions)

    def _add_names_in_data(self, vocabulary: Vocabulary) -> None:
        """Where individuals may be equal, facts pass between them that no axiom is about."""
        roles = self.theory.roles
        for name, arity in vocabulary.in_data:
            if arity == 1:
                self.theory.named(name)
            elif name not in roles:
                is_data = vocabulary.is_data_property(name)
                if vocabulary.has_literals(name) if is_data is None else is_data:
                    self.data_properties.add(name)
                roles.number(Role(name))

    def _add_domains(self) -> None:
        """State at once what a filler sends back, so that no search has to learn it."""
        theory = self.theory
        needs = [(it.atom, it.role, it.filler) for it in theory.at_least.values()]
        for atom, (role, target) in theory.edges.items():
            needs.append((atom, role, theory.nominals[target] if isinstance(target, int) else 0))
        for atom, role, filler in needs:
            targets = theory.rules_for(theory.roles.above(inverse(role))).targets
            for trigger in {THING, filler if isinstance(filler, int) else THING}:
                for target in targets.get(trigger, ()):
                    theory.add([-atom, target])

    def _name_values_for_rules(self) -> None:
        """Rules and keys see only literals, so a small cell that they read is split into those."""
        theory, family = self.theory, self.values.family
        read = {it.role for rule in self.rules for it in rule.body if isinstance(it, Related)}
        needed = {
            family(it.role) for it in theory.at_least.values() if theory.roles.is_data(it.role)
        }
        for role in sorted(it for it in read if theory.roles.is_data(it) and family(it) in needed):
            cells = self.values.partition(role).cells
            small = (it for it in cells if 1 < it.size <= _MOST_NAMED_VALUES)
            theory.data_ranges += ((role, DataOneOf(tuple(it.members()))) for it in small)


def _about_top_property(axioms: Sequence[NormalisedAxiom]) -> Iterator[NormalisedAxiom]:
    """Every element is related to one individual, and the property is symmetric and transitive."""
    for axiom, origin in axioms:
        if any(role.name == _TOP.name for role, _ in uses_of_roles(axiom)):
            yield NormalisedAxiom(SubClassOf(syntax.THING, HasValue(_TOP, AUX.everything)), origin)
            yield NormalisedAxiom(SubPropertyOf((_TOP,), _TOP.inverse), origin)
            yield NormalisedAxiom(SubPropertyOf((_TOP, _TOP), _TOP), origin)
            return
