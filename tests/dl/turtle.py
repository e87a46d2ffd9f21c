"""Writes the axioms of the random ontologies as Turtle, without the project's own exporter."""

from worl_rdf.syntax import (
    And,
    Axiom,
    Cardinality,
    Characteristic,
    ClassAssertion,
    Complement,
    DisjointProperties,
    Domain,
    EquivalentClasses,
    HasKey,
    HasSelf,
    HasValue,
    Min,
    Named,
    NegativeAssertion,
    OneOf,
    Only,
    Or,
    Range,
    Role,
    Rule,
    Some,
    SubClassOf,
    SubPropertyOf,
)
from worl_rdf.values import DataAnd, DataNot, DataOneOf, DataOr, DataRange, Datatype, Restricted

HEADER = """\
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix swrl: <http://www.w3.org/2003/11/swrl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""


def axiom_text(axiom: Axiom) -> str:
    match axiom:
        case SubClassOf(sub, sup):
            return f"{concept_text(sub)} rdfs:subClassOf {concept_text(sup)}"
        case EquivalentClasses(first, second):
            return f"{concept_text(first)} owl:equivalentClass {concept_text(second)}"
        case ClassAssertion(concept, individual):
            return f"{individual} a {concept_text(concept)}"
        case Domain(role, concept):
            return f"{role.name} rdfs:domain {concept_text(concept)}"
        case Range(role, filler):
            return f"{_role(role)} rdfs:range {concept_text(filler)}"
        case Characteristic(trait, role):
            return f"{role.name} a owl:{trait.value}Property"
        case NegativeAssertion(role, subject, value):
            return (
                f"[] a owl:NegativePropertyAssertion ; owl:sourceIndividual {subject} ; "
                f"owl:assertionProperty {role.name} ; owl:targetIndividual {value}"
            )
        case HasKey(concept, roles):
            return f"{concept_text(concept)} owl:hasKey ( {' '.join(map(_role, roles))} )"
        case SubPropertyOf((sub,), sup):
            above = sup.inverse if sub.is_inverse else sup
            return f"{sub.name} rdfs:subPropertyOf {_role(above)}"
        case SubPropertyOf(chain, sup) if chain == (sup, sup):
            return f"{sup.name} a owl:TransitiveProperty"
        case SubPropertyOf(chain, sup):
            return f"{sup.name} owl:propertyChainAxiom ( {' '.join(map(_role, chain))} )"
        case DisjointProperties((first, second)):
            return f"{first.name} owl:propertyDisjointWith {second.name}"
        case Rule(body, heads):
            variables = "".join(f" . <urn:variable#{it}> a swrl:Variable" for it in "xy")
            return (
                f"[] a swrl:Imp ; swrl:body {_atoms(body)} ; swrl:head {_atoms(heads)}{variables}"
            )
    raise TypeError(axiom)


def _atoms(atoms) -> str:
    def text(atom):
        arguments = (
            f"swrl:argument{n} <urn:variable#{it.name}>" for n, it in enumerate(atom.arguments, 1)
        )
        kind = (
            "ClassAtom ; swrl:class"
            if len(atom.arguments) == 1
            else "IndividualPropertyAtom ; swrl:property"
        )
        return f"[ a swrl:{kind}Predicate {atom.name} ; {' ; '.join(arguments)} ]"

    return f"( {' '.join(map(text, atoms))} )"


def _role(role: Role) -> str:
    return f"[ owl:inverseOf {role.name} ]" if role.is_inverse else role.name


def concept_text(concept: object) -> str:
    match concept:
        case Named(name) | Datatype(name):
            return name
        case And(operands) | Or(operands):
            kind = "intersectionOf" if isinstance(concept, And) else "unionOf"
            return f"[ a owl:Class ; owl:{kind} ( {' '.join(map(concept_text, operands))} ) ]"
        case Complement(operand):
            return f"[ a owl:Class ; owl:complementOf {concept_text(operand)} ]"
        case OneOf(members):
            return f"[ a owl:Class ; owl:oneOf ( {' '.join(map(str, members))} ) ]"
        case DataOneOf(values):
            return f"[ a rdfs:Datatype ; owl:oneOf ( {' '.join(values)} ) ]"
        case DataAnd(operands) | DataOr(operands):
            kind = "intersectionOf" if isinstance(concept, DataAnd) else "unionOf"
            listed = " ".join(map(concept_text, operands))
            return f"[ a rdfs:Datatype ; owl:{kind} ( {listed} ) ]"
        case DataNot(operand):
            return f"[ a rdfs:Datatype ; owl:datatypeComplementOf {concept_text(operand)} ]"
        case Restricted(Datatype(base), ((facet, bound),)):
            facets = f"owl:withRestrictions ( [ {facet} {bound} ] )"
            return f"[ a rdfs:Datatype ; owl:onDatatype {base} ; {facets} ]"
        case HasValue(role, value):
            rest = f"owl:hasValue {value}"
        case HasSelf(role):
            rest = "owl:hasSelf true"
        case Some(role, filler):
            rest = f"owl:someValuesFrom {concept_text(filler)}"
        case Only(role, filler):
            rest = f"owl:allValuesFrom {concept_text(filler)}"
        case Cardinality(count, role, filler):
            kind = "min" if isinstance(concept, Min) else "max"
            number = f'"{count}"^^xsd:nonNegativeInteger'
            on = "onDataRange" if isinstance(filler, DataRange) else "onClass"
            rest = f"owl:{kind}QualifiedCardinality {number} ; owl:{on} {concept_text(filler)}"
        case _:
            raise TypeError(concept)
    return f"[ a owl:Restriction ; owl:onProperty {_role(role)} ; {rest} ]"
