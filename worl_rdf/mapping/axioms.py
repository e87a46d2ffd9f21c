"""Reads the axiom that a schema triple states (OWL 2 Mapping to RDF Graphs, section 3.2.5)."""

from collections.abc import Callable

from worl_rdf.mapping.expressions import CONSTRUCTORS, ExpressionReader
from worl_rdf.mapping.schema import Malformed, SchemaTriple, Unusable
from worl_rdf.syntax import (
    Axiom,
    Characteristic,
    ClassAssertion,
    Concept,
    DatatypeDefinition,
    DifferentIndividuals,
    DisjointClasses,
    DisjointProperties,
    DisjointUnion,
    Domain,
    EquivalentClasses,
    EquivalentProperties,
    HasKey,
    InverseProperties,
    NegativeAssertion,
    Range,
    Role,
    SubClassOf,
    SubPropertyOf,
    Trait,
)
from worl_rdf.terms import OWL, RDF, RDFS, WORL, Term, is_blank, is_literal

_TRAITS = {OWL[f"{trait.value}Property"]: trait for trait in Trait}
_GROUPS = (OWL.AllDisjointClasses, OWL.AllDisjointProperties, OWL.AllDifferent)
_MEMBERS = (OWL.members, OWL.distinctMembers)


class AxiomReader:
    """Reads OWL axioms, each at its main triple, such as the one with `rdfs:subClassOf`."""

    def __init__(self, expressions: ExpressionReader) -> None:
        self._schema = expressions.schema
        self._expressions = expressions
        self._concept = expressions.concept
        self._role = expressions.role
        self._readers: dict[Term, Callable[[Term, Term], Axiom | None]] = {
            RDF.type: self._typed,
            RDFS.subClassOf: self._subclass,
            RDFS.subPropertyOf: self._subproperty,
            RDFS.domain: self._domain,
            RDFS.range: self._range,
            OWL.equivalentClass: self._equivalent_classes,
            OWL.disjointWith: lambda s, o: DisjointClasses((self._concept(s), self._concept(o))),
            OWL.disjointUnionOf: lambda s, o: DisjointUnion(self._concept(s), self._concepts(o)),
            OWL.hasKey: self._key,
            OWL.propertyChainAxiom: self._chain,
            OWL.inverseOf: self._inverse,
            OWL.equivalentProperty: (
                lambda s, o: EquivalentProperties(self._role(s), self._role(o))
            ),
            OWL.propertyDisjointWith: (
                lambda s, o: DisjointProperties((self._role(s), self._role(o)))
            ),
            OWL.members: self._members,
            OWL.distinctMembers: lambda _, members: self._different(members),
            OWL.sourceIndividual: self._negative_assertion,
            WORL.atLeast: self._at_least,
        }

    def read(self, triple: SchemaTriple) -> Axiom | None:
        """The triple's axiom, or None if the triple is part of an expression or states no axiom.

        A faulty axiom raises `Malformed` or `Unusable`.
        """
        subject, predicate, value, _ = triple
        if predicate in self._readers:
            is_annotation = self._schema.is_annotation_property(subject)
            if is_literal(value) and predicate != WORL.atLeast and not is_annotation:
                raise Unusable("a literal cannot stand here")
            return self._readers[predicate](subject, value)
        if is_blank(subject):
            return None
        ranges = self._expressions.ranges
        if predicate in (OWL.onDatatype, OWL.datatypeComplementOf) or (
            predicate in CONSTRUCTORS and ranges.is_datatype(subject)
        ):
            return DatatypeDefinition(subject, ranges.read(subject))
        if predicate in CONSTRUCTORS:
            definition = self._expressions.constructed(subject, predicate, value)
            return EquivalentClasses(self._concept(subject), definition)
        # These triples state no axiom. They are read only so that a fault in them is reported.
        if predicate == OWL.onProperty and CONSTRUCTORS.isdisjoint(self._schema.describe(subject)):
            self._expressions.restriction(subject)
        elif predicate == WORL.negationOf:
            self._concept(subject)
        elif predicate in (WORL.onProperty, WORL.onClass):
            self._schema.required(subject, WORL.atLeast)
        return None

    def _concepts(self, head: Term) -> tuple[Concept, ...]:
        return tuple(map(self._concept, self._schema.items(head)))

    def _roles(self, head: Term) -> tuple[Role, ...]:
        return tuple(map(self._role, self._schema.items(head)))

    def _typed(self, subject: Term, kind: Term) -> Axiom | None:
        """The axiom of an `rdf:type` triple: a property characteristic or a class assertion."""
        if kind in _TRAITS:
            return Characteristic(_TRAITS[kind], self._role(subject))
        if is_blank(kind):
            return ClassAssertion(self._concept(kind), subject)
        if kind == OWL.NegativePropertyAssertion:
            self._schema.required(subject, OWL.sourceIndividual)
        elif kind in _GROUPS and self._schema.describe(subject).keys().isdisjoint(_MEMBERS):
            raise Unusable("it has no owl:members")
        return None

    def _subclass(self, sub: Term, sup: Term) -> Axiom | None:
        if sup == RDFS.Literal and self._expressions.ranges.is_datatype(sub):
            return None
        return SubClassOf(self._concept(sub), self._concept(sup))

    def _equivalent_classes(self, first: Term, second: Term) -> Axiom | None:
        ranges = self._expressions.ranges
        for name, definition in ((first, second), (second, first)):
            if ranges.definitions.get(name) == definition:
                return DatatypeDefinition(name, ranges.read(name))
        if first == second:
            return None
        if ranges.is_datatype(first) or ranges.is_datatype(second):
            raise Unusable("a datatype can have one definition, and a built-in one none")
        return EquivalentClasses(self._concept(first), self._concept(second))

    def _subproperty(self, sub: Term, sup: Term) -> Axiom | None:
        if sup in (OWL.topObjectProperty, OWL.topDataProperty):
            return None
        if is_blank(sub) and RDF.first in self._schema.describe(sub):  # OWL 1.1's chain
            return self._chain(sup, sub)
        return SubPropertyOf((self._role(sub),), self._role(sup))

    def _domain(self, name: Term, domain: Term) -> Axiom | None:
        if self._schema.is_annotation_property(name):
            return None
        return Domain(self._role(name), self._concept(domain))

    def _range(self, name: Term, node: Term) -> Axiom | None:
        if self._schema.is_annotation_property(name):
            return None
        role = self._role(name)
        return Range(role, self._expressions.filler(role, node))

    def _inverse(self, first: Term, second: Term) -> Axiom | None:
        if is_blank(first) and second == self._expressions.inverted(first):
            return None
        return InverseProperties(self._role(first), self._role(second))

    def _chain(self, name: Term, head: Term) -> Axiom:
        if not self._schema.items(head):
            raise Malformed("a property chain is empty")
        return SubPropertyOf(self._roles(head), self._role(name))

    def _key(self, owner: Term, head: Term) -> Axiom:
        if not (roles := self._roles(head)):
            raise Malformed("a key has no properties")
        return HasKey(self._concept(owner), roles)

    def _members(self, node: Term, head: Term) -> Axiom:
        if self._schema.has_type(node, OWL.AllDisjointClasses):
            return DisjointClasses(self._concepts(head))
        if self._schema.has_type(node, OWL.AllDisjointProperties):
            return DisjointProperties(self._roles(head))
        if self._schema.has_type(node, OWL.AllDifferent):
            return self._different(head)
        raise Unusable(
            "owl:members needs the type owl:AllDifferent, owl:AllDisjointClasses "
            "or owl:AllDisjointProperties"
        )

    def _different(self, head: Term) -> Axiom:
        return DifferentIndividuals(tuple(self._schema.items(head)))

    def _negative_assertion(self, node: Term, subject: Term) -> Axiom:
        schema = self._schema
        role = self._role(schema.required(node, OWL.assertionProperty))
        value = schema.optional(node, OWL.targetValue)
        return NegativeAssertion(
            role, subject, value or schema.required(node, OWL.targetIndividual)
        )

    def _at_least(self, name: Term, _: Term) -> Axiom | None:
        """For a named class with `worl:atLeast`, the inclusion that gives it its members."""
        if is_blank(name):
            return None
        return SubClassOf(self._expressions.at_least(name), self._concept(name))
