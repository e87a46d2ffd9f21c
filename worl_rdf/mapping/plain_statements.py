"""Makes a `Statement` of a plain axiom, when something first needs one."""

from collections.abc import Iterable

from worl_rdf.mapping.ontology import Ontology
from worl_rdf.mapping.plain_axioms import Form, PlainAxioms
from worl_rdf.mapping.schema import SchemaTriple
from worl_rdf.syntax import (
    And,
    Axiom,
    Concept,
    DisjointClasses,
    EquivalentClasses,
    HasValue,
    Named,
    Role,
    Some,
    Statement,
    SubClassOf,
)
from worl_rdf.terms import OWL, RDFS


class PlainStatements:
    def __init__(self, plain: PlainAxioms, ontology: Ontology) -> None:
        self._plain = plain
        self._ontology = ontology
        self._term = plain.dictionary.term
        self._concepts: dict[int, Concept] = {}
        self._statements: dict[int, Statement] = {}

    def of(self, rows: Iterable[int]) -> list[Statement]:
        """The statements for these rows of `PlainAxioms.axioms`."""
        return [self._statements.get(row) or self._statement(row) for row in rows]

    def _statement(self, row: int) -> Statement:
        subject, predicate, value = (column.item(row) for column in self._plain.axioms)
        term, sides = self._term, (self._concept(subject), self._concept(value))
        axiom: Axiom
        if term(predicate) == RDFS.subClassOf:
            axiom = SubClassOf(*sides)
        elif term(predicate) == OWL.equivalentClass:
            axiom = EquivalentClasses(*sides)
        else:
            axiom = DisjointClasses(sides)
        source = self._plain.sources.item(row)
        triple = SchemaTriple(term(subject), term(predicate), term(value), source)
        statement = self._statements[row] = self._ontology.statement_at(axiom, triple)
        return statement

    def _concept(self, node: int) -> Concept:
        if node not in self._concepts:
            self._concepts[node] = self._read(node)
        return self._concepts[node]

    def _read(self, node: int) -> Concept:
        if node not in self._plain.expressions:
            return Named(self._term(node))
        form, parts = self._plain.expressions[node]
        if form is Form.INTERSECTION:
            return And(tuple(map(self._concept, parts)))
        role = Role(self._term(parts[0]))
        if form is Form.SOME:
            return Some(role, self._concept(parts[1]))
        return HasValue(role, self._term(parts[1]))
