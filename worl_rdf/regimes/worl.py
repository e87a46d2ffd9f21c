"""The default regime: OWL and SWRL are read as axioms, and translated to clauses.

As in section 2 of the WORL paper, each class is a unary predicate (a concept name) and each
property a binary one (a role name). The data triples, encoded as facts of those, are the ABox.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from worl_rdf.datalog import (
    TYPE,
    Clause,
    LanguageAxiom,
    derived_predicates,
    read_predicates,
    why_unsafe,
)
from worl_rdf.errors import Diagnostic
from worl_rdf.mapping import (
    DATA_CLASSES,
    DATA_PREDICATES,
    DECLARATIONS,
    Malformed,
    Ontology,
    is_schema_class,
    is_schema_predicate,
)
from worl_rdf.regimes.interface import Declarations, Encoding, RegimeContext
from worl_rdf.syntax import Atom, Equal, Falsum, Predicate, Rule
from worl_rdf.terms import (
    IRI,
    OWL,
    RDF,
    RDFS,
    STRING,
    WORL,
    Columns,
    Ids,
    Term,
    TermDictionary,
    Triples,
    Variable,
    group_rows,
    is_iri,
    is_own_name,
    is_reserved,
    select,
)
from worl_rdf.translate import domain_clauses, outline_of

_x, _y = Variable("x"), Variable("y")


_MEANING_OF_TYPE = LanguageAxiom("the meaning of rdf:type")


_BUILT_IN_VOCABULARY = (
    Clause((Atom(OWL.sameAs, (_x, _y)),), Equal((_x, _y)), LanguageAxiom("owl:sameAs")),
    Clause(
        (Atom(OWL.differentFrom, (_x, _y)), Equal((_x, _y))),
        Falsum((_x, _y)),
        LanguageAxiom("owl:differentFrom"),
    ),
    Clause((Atom(OWL.Nothing, (_x,)),), Falsum((_x,)), LanguageAxiom("owl:Nothing has no members")),
    *(
        Clause(
            (Atom(OWL[name], (_x, _y)),), Falsum((_x, _y)), LanguageAxiom(f"owl:{name} is empty")
        )
        for name in ("bottomObjectProperty", "bottomDataProperty")
    ),
)
"""The clauses that give OWL's built-in classes and properties their meaning in every program."""


class WorlRegime:
    """The `Regime` that reads the schema as axioms."""

    name = "worl"
    reads_axioms = True

    def read_axioms(self, ontology: Ontology) -> Declarations:
        ontology.read_schema()
        _skip_unsafe_swrl(ontology)
        schema = ontology.schema
        classes = [
            triple
            for triple in schema.by_predicate[RDF.type]
            if triple.object in (OWL.Class, RDFS.Class)
            and is_own_name(triple.subject)
            and WORL.negationOf not in schema.describe(triple.subject)
        ]
        properties = [
            triple
            for triple in schema.by_predicate[RDF.type]
            if triple.object in (OWL.ObjectProperty, OWL.DatatypeProperty)
            and is_own_name(triple.subject)
        ]
        externals = list(ontology.declared_externals())
        return Declarations(
            classes, properties, ontology.negation_classes(), ontology.named_negations, externals
        )

    def ignores_derived(self, predicate: Predicate) -> bool:
        name, arity = predicate
        if arity == 1:
            return name in OWL and is_schema_class(name) and name not in DECLARATIONS
        return arity == 2 and (name in OWL or name in RDFS) and is_schema_predicate(name)

    def encoding(self, context: RegimeContext) -> Encoding:
        return ClassesAndProperties(context.dictionary)


def _skip_unsafe_swrl(ontology: Ontology) -> None:
    """Skip and report unsafe SWRL rules. Unsafe rule text is an error, which translation raises."""
    for statement in list(ontology.statements):
        if isinstance(statement.axiom, Rule) and ontology.triples_of(statement):
            cause = why_unsafe(outline_of(statement.axiom, statement))
            if cause is not None:
                ontology.skip(statement, Malformed(cause))


class ClassesAndProperties:
    """The `Encoding` with a unary predicate for each class and a binary one for each property.

    A membership is a fact of its class, and also of `rdf:type`, for rules with a variable class.
    Only a program that reads or derives `rdf:type` gets clauses that copy facts between the two.
    """

    def __init__(self, dictionary: TermDictionary) -> None:
        self._dictionary = dictionary

    def program_clauses(self, clauses: Sequence[Clause]) -> list[Clause]:
        clauses = [*clauses, *domain_clauses(clauses), *_BUILT_IN_VOCABULARY]
        read, derived = read_predicates(clauses), derived_predicates(clauses)
        if TYPE in read:
            clauses += _classes_to_type(derived)
        if TYPE in derived:
            clauses += _type_to_classes(read | derived)
        return clauses

    def query_clauses(self, clauses: Sequence[Clause], program: Sequence[Clause]) -> list[Clause]:
        read, derived = read_predicates(clauses), derived_predicates(program)
        bridges = list(_classes_to_type(derived)) if TYPE in read else []
        if TYPE in derived:
            bridges += _type_to_classes(read)
        return [*clauses, *bridges]

    def facts(self, triples: Triples) -> Iterator[tuple[Predicate, Columns]]:
        """The paper's ABox: `p(s, o)` for each triple, and also `C(s)` for `s rdf:type C`."""
        term = self._dictionary.term
        for predicate_id, rows in group_rows(triples.predicates):
            subjects, objects = triples.subjects[rows], triples.objects[rows]
            yield Predicate(term(predicate_id), 2), [subjects, objects]
            if term(predicate_id) == RDF.type:
                for class_id, members in group_rows(objects):
                    yield Predicate(term(class_id), 1), [subjects[members]]

    def as_stored(self, predicate: Predicate, rows: Columns) -> tuple[Predicate, Columns]:
        return predicate, rows

    def is_written(self, predicate: Predicate, *, is_derived: bool) -> bool:
        name, arity = predicate
        if arity > 2 or predicate.is_helper or not is_iri(name) or name in DATA_CLASSES:
            return False
        return is_derived or not is_reserved(name) or name in DATA_PREDICATES or name == RDF.value

    def triples(self, predicate: Predicate, rows: Columns) -> Triples:
        dictionary = self._dictionary
        name = dictionary.add(predicate.name)
        kinds = dictionary.kinds()
        is_legal = kinds[rows[0]] < STRING
        if predicate == TYPE:
            is_legal &= (kinds[rows[1]] == IRI) & (rows[1] != dictionary.add(OWL.Thing))
        if not is_legal.all():
            rows = select(rows, is_legal)
        size = len(rows[0])
        if predicate.arity == 1:
            return Triples(
                rows[0], _repeated(dictionary.add(RDF.type), size), _repeated(name, size)
            )
        return Triples(rows[0], _repeated(name, size), rows[1])

    def diagnostics(self) -> list[Diagnostic]:
        return []


def _repeated(term_id: int, size: int) -> Ids:
    return np.full(size, term_id, np.uint32)


def _classes_to_type(derived: dict[Predicate, None]) -> Iterator[Clause]:
    """`C(x) -> rdf:type(x, C)` for each of these classes."""
    for name in _user_classes(derived):
        yield Clause((Atom(name, (_x,)),), Atom(RDF.type, (_x, name)), _MEANING_OF_TYPE)


def _type_to_classes(read: dict[Predicate, None]) -> Iterator[Clause]:
    """`rdf:type(x, C) -> C(x)` for each of these classes."""
    for name in _user_classes(read):
        yield Clause((Atom(RDF.type, (_x, name)),), Atom(name, (_x,)), _MEANING_OF_TYPE)


def _user_classes(predicates: dict[Predicate, None]) -> list[Term]:
    classes = (item for item in predicates if item.arity == 1 and not item.is_helper)
    return [name for name, _ in classes if is_iri(name) and name != OWL.Thing]
