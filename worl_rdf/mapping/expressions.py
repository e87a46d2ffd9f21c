"""Reads class and property expressions from RDF (OWL 2 Mapping to RDF Graphs, section 3.2.4).

It also reads the expressions of the `worl:` vocabulary: negations, at-least restrictions and
nominal schemas.
"""

import re
from collections.abc import Iterable

from worl_rdf.errors import NOT_USED
from worl_rdf.mapping.compound_restrictions import CompoundRestriction
from worl_rdf.mapping.data_ranges import DataRangeReader
from worl_rdf.mapping.nesting import Nesting
from worl_rdf.mapping.schema import Malformed, Schema, Unusable, WorlFault, malformed
from worl_rdf.mapping.vocabulary import local_name
from worl_rdf.syntax import (
    THING,
    And,
    AtLeast,
    Cardinality,
    Complement,
    Concept,
    Exactly,
    Filler,
    HasSelf,
    HasValue,
    Max,
    Min,
    Named,
    Negation,
    OneOf,
    Only,
    Or,
    Role,
    Some,
)
from worl_rdf.terms import (
    OWL,
    RDF,
    RDFS,
    WORL,
    Argument,
    Term,
    Variable,
    is_blank,
    is_literal,
    literal_parts,
)
from worl_rdf.values import ANY_LITERAL, canonical, is_builtin_datatype

_CARDINALITIES: dict[Term, type[Cardinality]] = {
    OWL.minCardinality: Min,
    OWL.minQualifiedCardinality: Min,
    OWL.maxCardinality: Max,
    OWL.maxQualifiedCardinality: Max,
    OWL.cardinality: Exactly,
    OWL.qualifiedCardinality: Exactly,
}
QUALIFIED = {OWL.minQualifiedCardinality, OWL.maxQualifiedCardinality, OWL.qualifiedCardinality}
"""The cardinality predicates that need an `owl:onClass` or an `owl:onDataRange`."""
_QUALIFIERS = (OWL.onClass, OWL.onDataRange)
_RESTRICTIONS = (OWL.someValuesFrom, OWL.allValuesFrom, OWL.hasValue, OWL.hasSelf, *_CARDINALITIES)
CONSTRUCTORS = frozenset(
    [OWL.intersectionOf, OWL.unionOf, OWL.complementOf, OWL.oneOf, *_RESTRICTIONS]
)
"""The predicates that make their subject a class expression."""
_OF_RESTRICTIONS = (OWL.onProperty, *_QUALIFIERS)
_OF_OTHER_THINGS = (
    *(RDFS.domain, RDFS.range, OWL.members, OWL.distinctMembers),
    *(OWL.onDatatype, OWL.withRestrictions, OWL.datatypeComplementOf),
)
"""Predicates that have no meaning on a class expression. One that has them is not used."""


class ExpressionReader:
    """Reads the expression that a node describes. A fault raises `Malformed` or `Unusable`."""

    def __init__(self, schema: Schema, max_depth: int) -> None:
        self.schema = schema
        self._nesting = Nesting(schema, max_depth)
        self.ranges = DataRangeReader(schema, self._nesting)
        self._variables: dict[Term, Variable] = {}
        self._marks: dict[Term, set[Term]] = {}
        """For each blank expression, the nodes in it that have `worl:closedWorld`."""
        self._reading: list[set[Term]] = []
        """For each concept that is being read, outermost first, the marks found in it so far."""
        self.has_compound_restrictions = False
        """Whether any node has been read as a `CompoundRestriction`."""

    def concept(self, node: Term) -> Concept:
        """The concept for the node. An IRI is a concept name, unless it has `worl:negationOf`."""
        self._refuse_literal(node, "class")
        concept = self._nesting.read("class expression", node, self._concept)
        if self._reading and is_blank(node):
            self._reading[-1] |= self.marks_in(node)
        return concept

    def marks_in(self, node: Term) -> set[Term]:
        """The nodes with `worl:closedWorld` in an expression that `concept` has already read."""
        own = {node} if self.schema.is_set(node, WORL.closedWorld) else set()
        return own | self._marks.get(node, set())

    def role(self, node: Term) -> Role:
        """The role for the node, which is a property's IRI or a blank node with `owl:inverseOf`."""
        self._refuse_literal(node, "property")
        if node == OWL.topDataProperty:
            raise Unusable("OWL 2 allows the top data property only as a superproperty")
        return self._nesting.read("property expression", node, self._role)

    def refuse_top(self, role: Role) -> Role:
        """The role as it is, where OWL 2 needs a simple one."""
        if role.name == OWL.topObjectProperty:
            raise Unusable("the top property relates everything, so its values cannot be counted")
        return role

    def filler(self, role: Role, node: Term | None) -> Filler:
        """The concept or data range for a filler of the role. None stands for any value."""
        is_data = self.is_data_property(role.name) and not role.is_inverse
        if node is None or node in (OWL.Thing, RDFS.Resource):
            return ANY_LITERAL if is_data else THING
        is_class = self.schema.has_type(node, OWL.Class, OWL.Restriction) and not is_blank(node)
        if is_literal(node) or not (self.ranges.is_datatype(node) or (is_data and not is_class)):
            return self.concept(node)
        return self.ranges.read(node)

    def is_data_property(self, name: Term) -> bool:
        """Whether it is a data property, by its declaration or else by a datatype as its range."""
        if self.schema.has_type(name, OWL.ObjectProperty):
            return False
        return self.schema.has_type(name, OWL.DatatypeProperty) or any(
            map(self.ranges.is_datatype, self.schema.objects(name, RDFS.range))
        )

    def variable(self, node: Term) -> Variable:
        """The variable for a SWRL variable or a nominal schema, named after the node but unique."""
        if node not in self._variables:
            name = re.sub(r"\W", "_", local_name(node)) or "v"
            while Variable(name) in self._variables.values():
                name += "_"
            self._variables[node] = Variable(name)
        return self._variables[node]

    def constructed(self, node: Term, constructor: Term, value: Term) -> Concept:
        """The concept that the triple `node constructor value` builds, for one of `CONSTRUCTORS`.

        For a restriction, the node's other triples, such as `owl:onProperty`, are read too.
        """
        schema = self.schema
        if constructor == OWL.intersectionOf:
            return And(tuple(map(self.concept, schema.items(value))))
        if constructor == OWL.unionOf:
            return Or(tuple(map(self.concept, schema.items(value))))
        if constructor == OWL.complementOf:
            return Complement(self.concept(value))
        if constructor == OWL.oneOf:
            if any(map(is_literal, members := schema.items(value))):
                raise Unusable("an enumeration of literals stands where a class must")
            return OneOf(tuple(map(self._individual, members)))
        return self.restriction(node)

    def restriction(self, node: Term) -> Concept:
        """The OWL restriction on the node, or a `CompoundRestriction` if it states several."""
        schema = self.schema
        description = schema.describe(node)
        if OWL.onProperties in description:
            raise Unusable("owl:onProperties needs n-ary datatypes, which OWL 2 does not define")
        parts = [self._single_restriction(node, key) for key in _RESTRICTIONS if key in description]
        if not parts:
            cause = (
                f"{schema.name_of(node)} has no owl:someValuesFrom, "
                f"owl:allValuesFrom, owl:hasValue, owl:hasSelf or cardinality"
                f"{schema.likely_typo(node)}"
            )
            raise Malformed(cause) if is_blank(node) else Unusable(cause)
        schema.require_understood(node, may_be_individual=not is_blank(node))
        self._refuse_misplaced(node, _OF_OTHER_THINGS)
        if description.keys().isdisjoint(_CARDINALITIES):
            # Some tools leave a qualifier behind that only repeats the filler.
            filler = description.get(OWL.someValuesFrom) or description.get(OWL.allValuesFrom)
            self._refuse_misplaced(
                node, [it for it in _QUALIFIERS if description.get(it) != filler]
            )
        if len(parts) == 1:
            return parts[0]
        self.has_compound_restrictions = True
        return CompoundRestriction(tuple(parts))

    def at_least(self, node: Term) -> AtLeast:
        """The restriction from the node's `worl:atLeast`, `worl:onProperty` and `worl:onClass`."""
        schema = self.schema
        count = self._count(WORL.atLeast, schema.required(node, WORL.atLeast))
        name, kind = schema.required(node, WORL.onProperty), schema.optional(node, WORL.onClass)
        self._refuse_literal(name, "property", WORL.onProperty)
        self._refuse_literal(kind, "class", WORL.onClass)
        role = self.refuse_top(self.role(name))
        return AtLeast(count, role, self.filler(role, kind))

    def inverted(self, node: Term) -> Term:
        """The property that a blank node inverts. Any further `owl:inverseOf` is an axiom."""
        inverses = self.schema.objects(node, OWL.inverseOf)
        if not inverses:
            raise Unusable("a blank node can be a property only as the owl:inverseOf another")
        return min(inverses, key=is_blank)

    def _refuse_literal(self, node: Term | None, kind: str, *links: Term) -> None:
        """Raise if the node is a literal. `links` are the predicates that led to the node."""
        if node is not None and is_literal(node):
            cause = f"the literal {self.schema.show(node)} stands where a {kind} must"
            raise malformed(cause, *links)

    def _refuse_misplaced(self, node: Term, predicates: Iterable[Term]) -> None:
        description = self.schema.describe(node)
        for predicate in predicates:
            if predicate in description:
                shown = self.schema.show(predicate)
                raise Unusable(f"{NOT_USED}an expression has {shown}, which its kind does not take")

    def _concept(self, node: Term) -> Concept:
        self._reading.append(set())
        try:
            return self._described(node)
        finally:
            if marks := self._reading.pop():
                self._marks[node] = marks

    def _described(self, node: Term) -> Concept:
        schema = self.schema
        description = schema.describe(node)
        counts = any(key in description for key in (WORL.atLeast, WORL.onProperty, WORL.onClass))
        if operand := schema.optional(node, WORL.negationOf):
            if counts:
                raise WorlFault(f"{schema.show(node)} has both worl:negationOf and worl:atLeast")
            self._refuse_literal(operand, "class", WORL.negationOf)
            if is_blank(node):
                schema.require_understood(node)
            return Negation(self.concept(operand))
        if is_builtin_datatype(node) or node in self.ranges.definitions:
            raise Unusable("a datatype stands where a class must")
        if not is_blank(node):
            return THING if node == RDFS.Resource else Named(node)
        if counts:
            at_least = self.at_least(node)
            schema.require_understood(node)
            return at_least
        if self.ranges.is_datatype(node):
            raise Unusable("a data range stands where a class must")
        constructors = [key for key in description if key in CONSTRUCTORS]
        if len(constructors) > 1 and not set(constructors).issubset(_RESTRICTIONS):
            raise Unusable("one blank node is several class expressions; give each its own")
        if constructors:
            key = constructors[0]
            concept = self.constructed(node, key, schema.required(node, key))
            schema.require_understood(node)
            if key not in _RESTRICTIONS:
                self._refuse_misplaced(node, (*_OF_RESTRICTIONS, *_OF_OTHER_THINGS))
            return concept
        if OWL.onProperty in description or schema.has_type(node, OWL.Restriction):
            return self.restriction(node)
        if RDF.first in description:
            raise Unusable("a list stands where a class must; is an owl:unionOf or such missing?")
        schema.require_understood(node, may_be_individual=True)
        return Named(node)

    def _single_restriction(self, node: Term, constructor: Term) -> Concept:
        """The one restriction that this predicate states on the node."""
        schema = self.schema
        value = schema.required(node, constructor)
        role = self.role(schema.required(node, OWL.onProperty))
        if constructor == OWL.someValuesFrom:
            return Some(role, self.filler(role, value))
        if constructor == OWL.allValuesFrom:
            return Only(role, self.filler(role, value))
        if constructor == OWL.hasValue:
            return HasValue(role, self._individual(value))
        if constructor == OWL.hasSelf:
            if not schema.is_set(node, OWL.hasSelf):
                raise Unusable("owl:hasSelf has a meaning only when it is true")
            return HasSelf(role)
        self.refuse_top(role)
        count, filler = self._count(constructor, value), self._qualifier(node, constructor)
        # `min 0` holds of everything, whatever it counts.
        if (
            filler is None
            and constructor in QUALIFIED
            and (count or _CARDINALITIES[constructor] is not Min)
        ):
            cause = f"{schema.name_of(node)} has no owl:onClass or owl:onDataRange"
            raise Malformed(cause + schema.likely_typo(node))
        return _CARDINALITIES[constructor](count, role, self.filler(role, filler))

    def _qualifier(self, node: Term, cardinality: Term) -> Term | None:
        """The node's `owl:onClass` or `owl:onDataRange`, if it applies to this cardinality.

        As in OWL 1.1, it also applies to an unqualified cardinality, unless the node has a
        qualified one as well.
        """
        schema = self.schema
        if cardinality not in QUALIFIED and not QUALIFIED.isdisjoint(schema.describe(node)):
            return None
        fillers = {schema.optional(node, key) for key in _QUALIFIERS} - {None}
        if len(fillers) > 1:
            raise Unusable("a restriction has both owl:onClass and owl:onDataRange")
        return next(iter(fillers), None)

    def _role(self, node: Term) -> Role:
        if not is_blank(node):
            return Role(node)
        role = self.role(self.inverted(node)).inverse
        self.schema.require_understood(node)
        return role

    def _individual(self, node: Term) -> Argument:
        return self.variable(node) if self.schema.is_set(node, WORL.variable) else node

    def _count(self, predicate: Term, value: Term) -> int:
        digits = literal_parts(canonical(value)).lexical.strip() if is_literal(value) else ""
        if not re.fullmatch("[0-9]{1,18}", digits):
            shown = self.schema.show
            cause = f"{shown(predicate)} must be a non-negative integer, not {shown(value)}"
            raise malformed(cause, predicate)
        return int(digits)
