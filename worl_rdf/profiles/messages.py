"""Words the reasons in a profile report, naming constructs as ontology authors know them."""

from worl_rdf.syntax import (
    NOTHING,
    THING,
    And,
    AtLeast,
    Axiom,
    Cardinality,
    Characteristic,
    Complement,
    Concept,
    DatatypeDefinition,
    DifferentIndividuals,
    DisjointClasses,
    DisjointProperties,
    DisjointUnion,
    Exactly,
    HasKey,
    HasSelf,
    HasValue,
    Max,
    Min,
    Named,
    Negation,
    NegativeAssertion,
    OneOf,
    Only,
    Or,
    Rule,
    Some,
    SubPropertyOf,
    is_data_restriction,
    is_nominal_schema,
)

_CONCEPTS: dict[type[Concept], str] = {
    Named: "a class name",
    OneOf: "owl:oneOf",
    And: "owl:intersectionOf",
    Or: "owl:unionOf",
    Complement: "owl:complementOf",
    Negation: "WORL's negation",
    Some: "owl:someValuesFrom",
    Only: "owl:allValuesFrom",
    HasValue: "owl:hasValue",
    HasSelf: "owl:hasSelf",
    Min: "owl:minCardinality",
    Max: "owl:maxCardinality",
    Exactly: "owl:cardinality",
    AtLeast: "worl:atLeast",
}

_AXIOMS: dict[type[Axiom], str] = {
    DisjointClasses: "disjoint classes",
    DisjointUnion: "disjoint unions",
    HasKey: "keys",
    DatatypeDefinition: "datatype definitions",
    SubPropertyOf: "property chains",
    DisjointProperties: "disjoint properties",
    NegativeAssertion: "negative assertions",
    DifferentIndividuals: "different individuals",
    Rule: "rules",
}


def construct_name(concept: Concept) -> str:
    """The name of the concept's outermost constructor, such as `owl:maxCardinality 2`."""
    if concept in (THING, NOTHING):
        return "owl:Thing" if concept == THING else "owl:Nothing"
    if is_nominal_schema(concept):
        return "a nominal schema"
    name = next(name for form, name in _CONCEPTS.items() if isinstance(concept, form))
    if isinstance(concept, Cardinality):
        name += f" {concept.count}"
    return f"{name} on a data property" if is_data_restriction(concept) else name


def misplaced(concept: Concept, where: str) -> str:
    """The reason for a concept that the language does not allow in this position."""
    return f"{construct_name(concept)} is not allowed {where}"


def missing_axiom_kind(axiom: Axiom) -> str:
    """The reason for a kind of axiom that the language does not have at all."""
    if isinstance(axiom, Characteristic):
        return f"the language has no {axiom.trait.name.lower().replace('_', ' ')} properties"
    return f"the language has no {_AXIOMS[type(axiom)]}"


LEFT = "on the left of a subclass axiom"
RIGHT = "on the right of a subclass axiom"
EQUIVALENCE = "in an equivalence"
NO_DATA_PROPERTIES = "the language has no data properties"
NO_TOP_OR_BOTTOM = "the language has no top or bottom property"
