"""Finds an ontology's non-simple properties, data properties and ranges, for the profile checks."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from worl_rdf.datalog import reachable
from worl_rdf.syntax import (
    Axiom,
    Cardinality,
    Characteristic,
    Concept,
    DisjointProperties,
    Domain,
    EquivalentProperties,
    HasKey,
    HasSelf,
    HasValue,
    InverseProperties,
    NegativeAssertion,
    Only,
    Range,
    Role,
    Rule,
    Some,
    Statement,
    SubPropertyOf,
    Trait,
    concepts_in,
    is_data_restriction,
    subconcepts,
)
from worl_rdf.terms import OWL, Term, is_literal
from worl_rdf.values import DataRange

TOP_AND_BOTTOM = (
    OWL.topObjectProperty,
    OWL.bottomObjectProperty,
    OWL.topDataProperty,
    OWL.bottomDataProperty,
)
_NEED_SIMPLE = (Trait.FUNCTIONAL, Trait.INVERSE_FUNCTIONAL, Trait.IRREFLEXIVE, Trait.ASYMMETRIC)


class PropertyInfo:
    """What the axioms, taken together, say about each property."""

    def __init__(self, statements: Sequence[Statement], data_properties: Iterable[Term]) -> None:
        above: defaultdict[Term, list[Term]] = defaultdict(list)
        beside: defaultdict[Term, list[Term]] = defaultdict(list)
        non_simple = [OWL.topObjectProperty, OWL.bottomObjectProperty]
        data = list(data_properties)
        self._stated_above: defaultdict[Term, list[Term]] = defaultdict(list)
        self._stated_ranges: defaultdict[Term, list[Concept]] = defaultdict(list)
        for statement in statements:
            axiom = statement.axiom
            for sub, sup in _subproperties(axiom):
                above[sub.name].append(sup.name)
                beside[sub.name].append(sup.name)
                beside[sup.name].append(sub.name)
            data += _data_properties(axiom)
            match axiom:
                case Characteristic(Trait.TRANSITIVE, role) | SubPropertyOf((_, _, *_), role):
                    non_simple.append(role.name)
                case SubPropertyOf((sub,), sup):
                    self._stated_above[sub.name].append(sup.name)
                case Range(role, Concept() as concept):
                    self._stated_ranges[role.name].append(concept)
        self.non_simple = reachable(non_simple, above.__getitem__)
        """The properties that are transitive or implied by a chain, and their super-properties."""
        self.data_properties = reachable(data, beside.__getitem__)
        """Those declared or used as data properties, and all that the hierarchy links to them."""

    def ranges(self, name: Term) -> set[Concept]:
        """The ranges of the object property and of those that it is stated to be below."""
        names = reachable([name], self._stated_above.__getitem__)
        return {concept for it in names for concept in self._stated_ranges[it]}

    def simplicity_reasons(self, axiom: Axiom) -> Iterator[str]:
        """A reason, if the axiom has a non-simple property where OWL 2 DL needs a simple one."""
        needing = [
            part.role for part in concepts_of(axiom) if isinstance(part, Cardinality | HasSelf)
        ]
        if isinstance(axiom, DisjointProperties) or (
            isinstance(axiom, Characteristic) and axiom.trait in _NEED_SIMPLE
        ):
            needing += roles_of(axiom)
        if any(role.name in self.non_simple for role in needing):
            yield "the property must be simple: not transitive, and with no chain below it"


def concepts_of(axiom: Axiom) -> Iterator[Concept]:
    """Every class expression in the axiom, nested ones too. For a rule, there are none."""
    concepts = [] if isinstance(axiom, Rule) else concepts_in(axiom)
    return (part for concept in concepts for part in subconcepts(concept))


def roles_of(axiom: Axiom) -> list[Role]:
    """Every role in the axiom. For a rule, there are none."""
    restrictions = (Some, Only, HasValue, HasSelf, Cardinality)
    roles = [part.role for part in concepts_of(axiom) if isinstance(part, restrictions)]
    match axiom:
        case SubPropertyOf(chain, sup):
            roles += [*chain, sup]
        case EquivalentProperties(first, second) | InverseProperties(first, second):
            roles += [first, second]
        case DisjointProperties(listed) | HasKey(_, listed):
            roles += listed
        case Domain(role) | Range(role) | Characteristic(_, role) | NegativeAssertion(role):
            roles.append(role)
    return roles


def _subproperties(axiom: Axiom) -> list[tuple[Role, Role]]:
    match axiom:
        case SubPropertyOf((sub,), sup):
            return [(sub, sup)]
        case EquivalentProperties(first, second) | InverseProperties(first, second):
            return [(first, second), (second, first)]
    return []


def _data_properties(axiom: Axiom) -> list[Term]:
    """The properties that the axiom uses with a data range or a literal."""
    match axiom:
        case Range(role, DataRange()):
            return [role.name]
        case NegativeAssertion(role, _, value) if is_literal(value):
            return [role.name]
    return [part.role.name for part in concepts_of(axiom) if is_data_restriction(part)]
