"""The terms of RDF, RDFS, OWL, SWRL and `worl:`, and the test that tells schema from data.

A triple is schema if it helps to spell an axiom, a rule or a declaration. That depends only on its
predicate or, for `rdf:type`, its class. The module also finds the term that a misspelling may mean.
"""

import difflib
from collections.abc import Iterable
from functools import lru_cache

from worl_rdf.terms import (
    AUX,
    OWL,
    OWL_DRAFTS,
    RDF,
    RDFS,
    RULEML,
    SWRL,
    SWRLA,
    WORL,
    XSD,
    Namespace,
    Term,
    is_blank,
)


def _terms(namespace: Namespace, names: str) -> frozenset[Term]:
    return frozenset(namespace[name] for name in names.split())


WORL_TERMS = _terms(
    WORL, "negationOf atLeast onProperty onClass closedWorld external rule variable mayBeUnnamed"
)

ANNOTATION_PROPERTIES = _terms(RDFS, "label comment seeAlso isDefinedBy") | _terms(
    OWL, "versionInfo deprecated priorVersion backwardCompatibleWith incompatibleWith"
)

_DOCUMENTATION = (
    "<http://purl.org/dc/",
    "<http://purl.org/vocab/vann/",
    "<http://purl.obolibrary.org/obo/IAO_",
    "<http://www.geneontology.org/formats/oboInOwl#",
    "<http://www.w3.org/2003/06/sw-vocab-status/ns#",
    "<http://www.w3.org/2004/02/skos/core#",
    "<http://www.w3.org/ns/prov#",
    "<http://schema.org/",
    "<https://schema.org/",
)
"""The namespaces of vocabularies that people annotate with, and seldom declare."""

DATA_PREDICATES = (
    ANNOTATION_PROPERTIES
    | _terms(OWL, "sameAs differentFrom")
    | _terms(OWL, "topObjectProperty topDataProperty bottomObjectProperty bottomDataProperty")
    | {RDFS.member}
)
"""The terms of OWL and RDFS that relate individuals as the user's own properties do."""

DATA_CLASSES = _terms(OWL, "Thing Nothing NamedIndividual") | {RDFS.Resource}
"""The classes of OWL and RDFS whose membership triples are data."""

DECLARATIONS = (
    _terms(OWL, "Class ObjectProperty DatatypeProperty AnnotationProperty Ontology Restriction")
    | _terms(OWL, "OntologyProperty DeprecatedClass DeprecatedProperty Axiom Annotation DataRange")
    | _terms(RDFS, "Class Datatype Literal Container ContainerMembershipProperty")
    | {RDF.Property}
)
"""The classes whose membership triples are schema, but state no axiom."""

OWL_TERMS = (
    DATA_PREDICATES
    | DATA_CLASSES
    | DECLARATIONS
    | _terms(RDFS, "subClassOf subPropertyOf domain range")
    | _terms(
        OWL,
        """AllDifferent AllDisjointClasses AllDisjointProperties AsymmetricProperty
        FunctionalProperty InverseFunctionalProperty IrreflexiveProperty NegativePropertyAssertion
        ReflexiveProperty SymmetricProperty TransitiveProperty allValuesFrom annotatedProperty
        annotatedSource annotatedTarget assertionProperty cardinality complementOf
        datatypeComplementOf disjointUnionOf disjointWith distinctMembers equivalentClass
        equivalentProperty hasKey hasSelf hasValue imports intersectionOf inverseOf maxCardinality
        maxQualifiedCardinality members minCardinality minQualifiedCardinality onClass onDataRange
        onDatatype onProperties onProperty oneOf propertyChainAxiom propertyDisjointWith
        qualifiedCardinality rational real someValuesFrom sourceIndividual targetIndividual
        targetValue unionOf versionIRI withRestrictions""",
    )
)

RDF_TERMS = _terms(
    RDF,
    """Alt Bag CompoundLiteral HTML JSON List PlainLiteral Property Seq Statement XMLLiteral
    direction first langRange langString language nil object predicate rest subject type value""",
)

SWRL_TERMS = _terms(
    SWRL,
    """Atom AtomList Builtin BuiltinAtom ClassAtom DataRangeAtom DatavaluedPropertyAtom
    DifferentIndividualsAtom Imp IndividualPropertyAtom SameIndividualAtom Variable argument1
    argument2 arguments body builtin classPredicate dataRange head propertyPredicate""",
)

_DRAFTS = tuple(f"<{namespace.iri}" for namespace in (RULEML, *OWL_DRAFTS))
_NEAR, _VERY_NEAR = 0.8, 0.92


def is_documentation(predicate: Term) -> bool:
    """Whether the predicate is an annotation property of RDFS, OWL or a well-known vocabulary."""
    return predicate in ANNOTATION_PROPERTIES or predicate.startswith(_DOCUMENTATION)


def is_draft_term(term: Term) -> bool:
    """Whether the term is in the namespace of an OWL 1.1 draft, or of RuleML."""
    return term.startswith(_DRAFTS)


def is_worl_term(term: Term) -> bool:
    """Whether the term is in the `worl:` namespace, or in a misspelling of it, to be reported."""
    return term.startswith("<urn:worl:") and term not in AUX and term != "<urn:worl:vocab>"


@lru_cache(maxsize=4096)
def is_schema_predicate(predicate: Term) -> bool:
    """Whether all triples with this predicate are schema. For `rdf:type`, see `is_schema_class`."""
    if predicate in OWL or predicate in RDFS:
        return predicate not in DATA_PREDICATES
    if predicate in (RDF.first, RDF.rest, RDF.langRange, SWRLA.isRuleEnabled):
        return True
    return (
        predicate in XSD or predicate in SWRL or is_draft_term(predicate) or is_worl_term(predicate)
    )


def is_schema_class(kind: Term) -> bool:
    """Whether an `rdf:type` triple with this object is schema."""
    if kind in OWL or kind in RDFS:
        return kind not in DATA_CLASSES
    if is_blank(kind) or kind == RDF.Property:
        return True
    return kind in SWRL or is_draft_term(kind) or is_worl_term(kind)


def is_schema_triple(predicate: Term, value: Term) -> bool:
    """Whether a triple with this predicate and object is schema, and not data."""
    return is_schema_class(value) if predicate == RDF.type else is_schema_predicate(predicate)


def local_name(term: Term) -> str:
    """The part of an IRI after its last `#`, `/` or `:`."""
    return term.strip("<>").replace("#", "/").replace(":", "/").rpartition("/")[2]


def nearest(term: Term, known: Iterable[Term]) -> Term | None:
    """The known term that `term` is most likely a misspelling of, or None if none is close.

    Local names are compared. One that starts with a different letter must be closer.
    """
    written = local_name(term)

    def likeness(candidate: Term) -> tuple[float, bool]:
        name = local_name(candidate)
        ratio = difflib.SequenceMatcher(None, written.lower(), name.lower()).ratio()
        least = _NEAR if name[:1].lower() == written[:1].lower() else _VERY_NEAR
        return (ratio if ratio >= least else 0), name[:1] == written[:1]

    best = max(sorted(known), key=likeness)
    return best if likeness(best)[0] else None
