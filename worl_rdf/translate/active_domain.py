"""The active domain: the individuals that the data and the clauses mention.

It is the extension of `owl:Thing`, over which a variable ranges if no other atom binds it. The WORL
paper likewise grounds a program with the individuals that occur in it or in the ABox (section 2.2).
In RDF, classes and ontologies are subjects of triples too, so we must decide which occurrences of a
term make it an individual.
"""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import cached_property

import numpy as np

from worl_rdf.datalog import NAMED_INDIVIDUAL, OWL_THING, Clause
from worl_rdf.mapping import DATA_CLASSES, Schema, TabledFacts
from worl_rdf.syntax import Atom, Call, Condition, Head, Not, Predicate, Rule, Statement, atom_of
from worl_rdf.terms import (
    AUX,
    IRI,
    OWL,
    RDF,
    STRING,
    WORL,
    Change,
    Ids,
    Term,
    TermDictionary,
    Triples,
    Variable,
    distinct_keys,
    group_rows,
    is_literal,
    is_reserved,
)


class Relates(Enum):
    """Whether the triples of a property make individuals of their subjects and objects."""

    ALWAYS = auto()
    NEVER = auto()
    OUTSIDE_THE_SCHEMA = auto()
    """Unless the subject is a class, a property or an ontology.

    The property is undeclared, and on such a subject it is taken to be an annotation.
    """


class ActiveDomain:
    """The criteria for which terms are individuals, given a schema and its clauses.

    It does not look at the data. `Individuals` applies the criteria to triples.
    """

    def __init__(
        self, schema: Schema, clauses: Sequence[Clause], tabled: Sequence[TabledFacts] = ()
    ) -> None:
        self._tabled = tabled
        self._schema = schema
        self._clauses = clauses

    def relates(self, name: Term) -> Relates:
        """Whether the triples of this property are about individuals."""
        schema = self._schema
        if name in (OWL.sameAs, OWL.differentFrom):
            return Relates.ALWAYS
        if is_reserved(name):
            return Relates.NEVER
        if name in self._read_by_rules or schema.has_type(
            name, OWL.ObjectProperty, OWL.DatatypeProperty
        ):
            return Relates.ALWAYS
        return Relates.NEVER if schema.is_annotation_property(name) else Relates.OUTSIDE_THE_SCHEMA

    def has_individuals(self, kind: Term) -> bool:
        """Whether the members of this class are individuals, as those of `owl:Class` are not."""
        return kind in DATA_CLASSES or not is_reserved(kind)

    @cached_property
    def schema_subjects(self) -> list[Term]:
        """The terms that the schema describes, such as classes, properties and ontologies.

        A term is not among them if it only has a class expression as its type, or carries a
        `worl:rule`, since an individual may do both.
        """
        plain = self._schema.plain
        return (plain.dictionary.terms(plain.described) if plain else []) + [
            subject
            for subject, description in self._schema.descriptions.items()
            if description.keys() - {RDF.type, WORL.rule}
            or any(map(is_reserved, description.get(RDF.type, ())))
        ]

    @cached_property
    def constants(self) -> list[Term]:
        """The individuals that occur as constants in clauses, tables or plain axioms."""
        arguments = (
            argument
            for clause in self._clauses
            for literal in (*clause.body, clause.head)
            if _names_individuals(literal)
            for argument in literal.arguments
            if not isinstance(argument, Variable)
        )
        in_tables = (term for run in self._tabled for term in run.constants())
        plain = self._schema.plain
        terms = dict.fromkeys(
            [*arguments, *in_tables, *(plain.dictionary.terms(plain.values) if plain else ())]
        )
        return [term for term in terms if not is_literal(term) and term not in AUX]

    @cached_property
    def _read_by_rules(self) -> set[Term]:
        return {
            atom.name
            for clause in self._clauses
            if isinstance(clause.origin, Statement) and isinstance(clause.origin.axiom, Rule)
            for atom in map(atom_of, clause.body)
            if atom
        }


class Individuals:
    """The facts of `owl:Thing` and `owl:NamedIndividual`, kept up to date as the triples change.

    It counts the mentions of each individual. One whose count reaches zero leaves the domain.
    """

    def __init__(self, domain: ActiveDomain, dictionary: TermDictionary) -> None:
        self._domain = domain
        self._dictionary = dictionary
        self._schema_subjects = np.sort(dictionary.add_all(domain.schema_subjects))
        self._counts = np.zeros(0, np.int64)

    def first(self, triples: Triples) -> Iterator[tuple[Predicate, Change]]:
        """The initial facts, from these triples and the clauses' constants. Call it once."""
        constants = self._dictionary.add_all(self._domain.constants)
        return self._count([constants, *self._mentioned(triples)], [])

    def update(self, added: Triples, removed: Triples) -> Iterator[tuple[Predicate, Change]]:
        """The facts that are gained and lost when these triples are added and removed."""
        return self._count(list(self._mentioned(added)), list(self._mentioned(removed)))

    def _count(self, plus: list[Ids], minus: list[Ids]) -> Iterator[tuple[Predicate, Change]]:
        kinds = self._dictionary.kinds()
        if len(self._counts) < len(kinds):
            self._counts = np.pad(self._counts, (0, len(kinds) * 5 // 4 - len(self._counts) + 1))
        touched = distinct_keys(np.concatenate([np.empty(0, np.uint32), *plus, *minus]))
        touched = touched[kinds[touched] < STRING]
        before = self._counts[touched] > 0
        for step, batches in ((1, plus), (-1, minus)):
            for ids in batches:
                np.add.at(self._counts, ids, step)
        after = self._counts[touched] > 0
        gained, lost = touched[after & ~before], touched[before & ~after]
        yield OWL_THING, Change([gained], [lost])
        yield NAMED_INDIVIDUAL, Change([gained[kinds[gained] == IRI]], [lost[kinds[lost] == IRI]])

    def _mentioned(self, triples: Triples) -> Iterator[Ids]:
        """The ids in the positions that hold individuals, once for each mention; literals too."""
        term, domain = self._dictionary.term, self._domain
        for predicate_id, rows in group_rows(triples.predicates):
            subjects, objects = triples.subjects[rows], triples.objects[rows]
            relates = domain.relates(term(predicate_id))
            if term(predicate_id) == RDF.type:
                kinds = group_rows(objects)
                yield from (
                    subjects[at] for kind, at in kinds if domain.has_individuals(term(kind))
                )
            elif relates is Relates.ALWAYS:
                yield from (subjects, objects)
            elif relates is Relates.OUTSIDE_THE_SCHEMA:
                outside = ~np.isin(subjects, self._schema_subjects)
                yield from (subjects[outside], objects[outside])


def _names_individuals(literal: Condition | Head) -> bool:
    """The constants of `rdf:type` are classes, and those of a built-in may be tags or datatypes."""
    inner = literal.operand if isinstance(literal, Not) else literal
    if isinstance(inner, Call):
        return inner.specialised is None
    return not (isinstance(literal, Atom) and literal.name == RDF.type)
