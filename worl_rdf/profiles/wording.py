"""Constructs by the names that an ontology's author knows them by."""

from worl_rdf.horn.forms import is_data_restriction
from worl_rdf.syntax import axioms, concepts
from worl_rdf.syntax.axioms import Axiom, Characteristic
from worl_rdf.syntax.concepts import NOTHING, THING, Cardinality, Concept, HasValue, OneOf
from worl_rdf.terms import Variable

_CONCEPTS: dict[type[Concept], str] = {
    concepts.Named: "a class name",
    concepts.OneOf: "owl:oneOf",
    concepts.And: "owl:intersectionOf",
    concepts.Or: "owl:unionOf",
    concepts.Complement: "owl:complementOf",
    concepts.Negation: "WORL's negation",
    concepts.Some: "owl:someValuesFrom",
    concepts.Only: "owl:allValuesFrom",
    concepts.HasValue: "owl:hasValue",
    concepts.HasSelf: "owl:hasSelf",
    concepts.Min: "owl:minCardinality",
    concepts.Max: "owl:maxCardinality",
    concepts.Exactly: "owl:cardinality",
    concepts.AtLeast: "worl:atLeast",
}

_AXIOMS: dict[type[Axiom], str] = {
    axioms.DisjointClasses: "disjoint classes",
    axioms.DisjointUnion: "disjoint unions",
    axioms.HasKey: "keys",
    axioms.DatatypeDefinition: "datatype definitions",
    axioms.SubPropertyOf: "property chains",
    axioms.DisjointProperties: "disjoint properties",
    axioms.NegativeAssertion: "negative assertions",
    axioms.DifferentIndividuals: "different individuals",
    axioms.Rule: "rules",
}


def construct(concept: Concept) -> str:
    if concept in (THING, NOTHING):
        return "owl:Thing" if concept == THING else "owl:Nothing"
    if is_nominal_schema(concept):
        return "a nominal schema"
    name = next(name for form, name in _CONCEPTS.items() if isinstance(concept, form))
    if isinstance(concept, Cardinality):
        name += f" {concept.count}"
    return f"{name} on a data property" if is_data_restriction(concept) else name


def misplaced(concept: Concept, where: str) -> str:
    return f"{construct(concept)} is not allowed {where}"


def lacking(axiom: Axiom) -> str:
    """For a kind of axiom that the language does not have at all."""
    if isinstance(axiom, Characteristic):
        return f"the language has no {axiom.trait.name.lower().replace('_', ' ')} properties"
    return f"the language has no {_AXIOMS[type(axiom)]}"


def is_nominal_schema(concept: Concept) -> bool:
    if isinstance(concept, OneOf):
        return any(isinstance(member, Variable) for member in concept.members)
    return isinstance(concept, HasValue) and isinstance(concept.value, Variable)


LEFT = "on the left of a subclass axiom"
RIGHT = "on the right of a subclass axiom"
EQUIVALENCE = "in an equivalence"
NO_DATA_PROPERTIES = "the language has no data properties"
NO_EXTREME_PROPERTIES = "the language has no top or bottom property"
