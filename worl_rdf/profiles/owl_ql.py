"""Checks axioms against the grammar of OWL 2 QL: https://www.w3.org/TR/owl2-profiles/#OWL_2_QL"""

from collections.abc import Iterator

from worl_rdf.profiles import owl_rl
from worl_rdf.profiles.entities import datatype_reasons, term_reasons
from worl_rdf.profiles.messages import EQUIVALENCE, LEFT, RIGHT, misplaced, missing_axiom_kind
from worl_rdf.profiles.properties import PropertyInfo
from worl_rdf.syntax import (
    NOTHING,
    THING,
    And,
    Axiom,
    Characteristic,
    ClassAssertion,
    Complement,
    Concept,
    DatatypeDefinition,
    DifferentIndividuals,
    DisjointClasses,
    DisjointUnion,
    Domain,
    EquivalentClasses,
    Filler,
    HasKey,
    Named,
    NegativeAssertion,
    OneOf,
    Or,
    Predicate,
    Range,
    Rule,
    Some,
    SubClassOf,
    SubPropertyOf,
    Trait,
)
from worl_rdf.terms import OWL
from worl_rdf.values import DataAnd, DataRange, Datatype


def reasons(axiom: Axiom, properties: PropertyInfo) -> Iterator[str]:
    """Why the axiom is outside OWL 2 QL. There is no reason if it is inside."""
    match axiom:
        case SubClassOf(sub, sup):
            yield from _grammar_reasons(sub, LEFT)
            yield from _grammar_reasons(sup, RIGHT)
        case EquivalentClasses(first, second):
            yield from _grammar_reasons(first, EQUIVALENCE)
            yield from _grammar_reasons(second, EQUIVALENCE)
        case DisjointClasses(operands):
            for operand in operands:
                yield from _grammar_reasons(operand, "among disjoint classes")
        case Domain(_, filler) | Range(_, filler) | DatatypeDefinition(_, filler):
            yield from _grammar_reasons(filler, RIGHT)
        case ClassAssertion(concept, individual) if isinstance(_simplified(concept), Named):
            yield from term_reasons([individual])
        case ClassAssertion(concept):
            yield misplaced(concept, "in a class assertion")
        case DifferentIndividuals(individuals):
            yield from term_reasons(individuals)
        # Section 3.1 lists irreflexive properties as supported, though the grammar omits them.
        case Characteristic(Trait.FUNCTIONAL | Trait.INVERSE_FUNCTIONAL | Trait.TRANSITIVE):
            yield missing_axiom_kind(axiom)
        case SubPropertyOf((_, _, *_)) | DisjointUnion() | HasKey() | NegativeAssertion() | Rule():
            yield missing_axiom_kind(axiom)
    yield from properties.simplicity_reasons(axiom)


def data_reason(predicate: Predicate, properties: PropertyInfo) -> str | None:
    """Why facts of the predicate are outside OWL 2 QL, or None."""
    if predicate.name == OWL.sameAs:
        return "the language has no equality"
    return owl_rl.data_reason(predicate, properties)


def _grammar_reasons(filler: Filler, where: str) -> Iterator[str]:
    """Why the expression cannot stand at `where`. Only `RIGHT` takes a superclass expression."""
    match _simplified(filler):
        case Named():
            pass
        case Datatype(name):
            yield from datatype_reasons(name)
        case DataAnd(ranges):
            for data_range in ranges:
                yield from _grammar_reasons(data_range, where)
        case DataRange():
            yield "a data range must be a datatype or an intersection of datatypes"
        case Some(_, DataRange() as data_range):
            yield from _grammar_reasons(data_range, where)
        case Some(_, value) if where == RIGHT:
            if not isinstance(_simplified(value), Named):
                yield f"owl:someValuesFrom must be of a class name {where}"
        case Some(_, value):
            if _simplified(value) != THING:
                yield f"owl:someValuesFrom must be of owl:Thing {where}"
        case And(operands) if where == RIGHT:
            for operand in operands:
                yield from _grammar_reasons(operand, where)
        case Complement(operand) if where == RIGHT:
            yield from _grammar_reasons(operand, "in a complement")
        case Concept() as concept:
            yield misplaced(concept, where)


def _simplified(filler: Filler) -> Filler:
    """What the W3C's mapping from RDF reads for a list of fewer than two operands."""
    match filler:
        case And((operand,)) | Or((operand,)):
            return _simplified(operand)
        case And(()):
            return THING
        case Or(()) | OneOf(()):
            return NOTHING
    return filler
