"""Checks axioms against the grammar of OWL 2 RL: https://www.w3.org/TR/owl2-profiles/#OWL_2_RL"""

from collections.abc import Iterator

from worl_rdf.profiles.messages import (
    EQUIVALENCE,
    LEFT,
    NO_TOP_OR_BOTTOM,
    RIGHT,
    misplaced,
    missing_axiom_kind,
)
from worl_rdf.profiles.properties import TOP_AND_BOTTOM, PropertyInfo, roles_of
from worl_rdf.syntax import (
    THING,
    And,
    Axiom,
    Characteristic,
    ClassAssertion,
    Complement,
    DatatypeDefinition,
    DisjointClasses,
    DisjointUnion,
    Domain,
    EquivalentClasses,
    Filler,
    HasKey,
    HasValue,
    Max,
    Named,
    OneOf,
    Only,
    Or,
    Predicate,
    Range,
    Rule,
    Some,
    SubClassOf,
    Trait,
    is_nominal_schema,
)
from worl_rdf.terms import RDF, RDFS, XSD
from worl_rdf.values import DataAnd, DataRange, Datatype

_XSD_NAMES = """
    decimal integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger long int
    short byte unsignedLong unsignedInt unsignedShort unsignedByte float double string
    normalizedString token language Name NCName NMTOKEN boolean hexBinary base64Binary anyURI
    dateTime dateTimeStamp
"""
_DATATYPES = {
    RDF.PlainLiteral,
    RDF.XMLLiteral,
    RDFS.Literal,
    *map(XSD.__getitem__, _XSD_NAMES.split()),
}


def reasons(axiom: Axiom, properties: PropertyInfo) -> Iterator[str]:
    """Why the axiom is outside OWL 2 RL. There is no reason if it is inside."""
    match axiom:
        case SubClassOf(sub, sup):
            yield from _grammar_reasons(sub, LEFT)
            yield from _grammar_reasons(sup, RIGHT)
        case EquivalentClasses(first, second):
            yield from _grammar_reasons(first, EQUIVALENCE)
            yield from _grammar_reasons(second, EQUIVALENCE)
        case DisjointClasses(operands):
            for operand in operands:
                yield from _grammar_reasons(operand, LEFT)
        case HasKey(concept):
            yield from _grammar_reasons(concept, LEFT)
        case ClassAssertion(concept) if concept == THING:
            pass
        case Domain(_, filler) | Range(_, filler) | ClassAssertion(filler):
            yield from _grammar_reasons(filler, RIGHT)
        case DatatypeDefinition(_, data_range):
            yield from _data_range_reasons(data_range)
        case DisjointUnion() | Rule() | Characteristic(Trait.REFLEXIVE):
            yield missing_axiom_kind(axiom)
    if any(role.name in TOP_AND_BOTTOM for role in roles_of(axiom)):
        yield NO_TOP_OR_BOTTOM
    yield from properties.simplicity_reasons(axiom)


def data_reason(predicate: Predicate, properties: PropertyInfo) -> str | None:
    """Why facts of the predicate are outside OWL 2 RL, or None."""
    return None if predicate.arity in (1, 2) else "the language has only classes and properties"


def _grammar_reasons(filler: Filler, where: str) -> Iterator[str]:
    """Why the expression cannot stand at `where`, which is `LEFT`, `RIGHT` or `EQUIVALENCE`."""
    if isinstance(filler, DataRange):
        yield from _data_range_reasons(filler)
        return
    inner: tuple[Filler, ...] = ()
    match filler:
        case Named() | HasValue() if filler != THING and not is_nominal_schema(filler):
            pass
        case OneOf() if where == LEFT and not is_nominal_schema(filler):
            pass
        case And(operands):
            inner = operands
        case Or(operands) if where == LEFT:
            inner = operands
        case Some(_, value) if where == LEFT:
            inner = () if value == THING else (value,)
        case Only(_, value) if where == RIGHT:
            inner = (value,)
        case Complement(operand) if where == RIGHT:
            inner, where = (operand,), LEFT
        case Max(0 | 1, _, value) if where == RIGHT:
            inner, where = () if value == THING else (value,), LEFT
        case _:
            yield misplaced(filler, where)
    for part in inner:
        yield from _grammar_reasons(part, where)


def _data_range_reasons(data_range: DataRange) -> Iterator[str]:
    if isinstance(data_range, DataAnd):
        for operand in data_range.operands:
            yield from _data_range_reasons(operand)
    elif not isinstance(data_range, Datatype):
        yield "a data range must be a datatype or an intersection of datatypes"
    elif data_range.name not in _DATATYPES:
        yield "the datatype is not one of the profile's"
