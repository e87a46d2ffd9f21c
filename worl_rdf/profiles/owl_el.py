"""Checks axioms against the grammar of OWL 2 EL: https://www.w3.org/TR/owl2-profiles/#OWL_2_EL"""

from collections.abc import Iterator

from worl_rdf.profiles import owl_rl
from worl_rdf.profiles.entities import datatype_reasons, term_reasons
from worl_rdf.profiles.messages import construct_name, missing_axiom_kind
from worl_rdf.profiles.properties import PropertyInfo, concepts_of, roles_of
from worl_rdf.syntax import (
    And,
    Axiom,
    Characteristic,
    ClassAssertion,
    Concept,
    DatatypeDefinition,
    DifferentIndividuals,
    DisjointProperties,
    DisjointUnion,
    HasSelf,
    HasValue,
    InverseProperties,
    Named,
    NegativeAssertion,
    OneOf,
    Or,
    Predicate,
    Range,
    Rule,
    Some,
    SubPropertyOf,
    Trait,
)
from worl_rdf.values import DataAnd, DataOneOf, DataRange, Datatype

_NO_INVERSES = "the language has no inverse properties"


def reasons(axiom: Axiom, properties: PropertyInfo) -> Iterator[str]:
    """Why the axiom is outside OWL 2 EL. There is no reason if it is inside."""
    match axiom:
        case Characteristic(Trait.FUNCTIONAL, role):
            if role.name not in properties.data_properties:
                yield "the language has no functional object properties"
        case Characteristic(Trait.REFLEXIVE | Trait.TRANSITIVE):
            pass
        case Characteristic() | DisjointUnion() | DisjointProperties() | Rule():
            yield missing_axiom_kind(axiom)
        case InverseProperties():
            yield _NO_INVERSES
        case Range(_, DataRange() as data_range) | DatatypeDefinition(_, data_range):
            yield from _data_range_reasons(data_range)
        case SubPropertyOf((_, *_, last), sup):
            # Section 2.2.6, the global restriction.
            if not properties.ranges(sup.name) <= properties.ranges(last.name):
                yield "the last property of a chain must have every range of the implied property"
        case ClassAssertion(_, individual):
            yield from term_reasons([individual])
        case NegativeAssertion(_, subject, value):
            yield from term_reasons([subject, value])
        case DifferentIndividuals(individuals):
            yield from term_reasons(individuals)
    for concept in concepts_of(axiom):
        yield from _constructor_reasons(concept)
    if any(role.is_inverse for role in roles_of(axiom)):
        yield _NO_INVERSES
    yield from properties.simplicity_reasons(axiom)


def data_reason(predicate: Predicate, properties: PropertyInfo) -> str | None:
    """Why facts of the predicate are outside OWL 2 EL, or None."""
    return owl_rl.data_reason(predicate, properties)


def _constructor_reasons(concept: Concept) -> Iterator[str]:
    """Why the outermost constructor is not allowed. The grammar is the same in every position."""
    match concept:
        case Some(_, DataRange() as data_range):
            yield from _data_range_reasons(data_range)
        case Named() | And() | Some() | HasSelf():
            pass
        case Or(() | (_,)) | OneOf(()):
            pass  # The mapping from RDF reads these as their operand, or as `owl:Nothing`.
        case HasValue(_, term) | OneOf((term,)):
            yield from term_reasons([term])
        case OneOf():
            yield "owl:oneOf must have exactly one member"
        case _:
            yield f"{construct_name(concept)} is not part of the language"


def _data_range_reasons(data_range: DataRange) -> Iterator[str]:
    match data_range:
        case Datatype(name):
            yield from datatype_reasons(name)
        case DataOneOf((value,)):
            yield from term_reasons([value])
        case DataAnd(operands):
            for operand in operands:
                yield from _data_range_reasons(operand)
        case _:
            yield "a data range must be a datatype, a single literal, or an intersection of those"
