"""The datatypes, literals and individuals that OWL 2 EL and OWL 2 QL allow, which are the same.

Sections 2.2.1 and 3.2.1 of https://www.w3.org/TR/owl2-profiles/ list them.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from worl_rdf.syntax import Predicate
from worl_rdf.terms import (
    BLANK,
    OWL,
    RDF,
    RDFS,
    TYPED,
    XSD,
    Argument,
    Columns,
    Prefixes,
    Term,
    TermDictionary,
    Variable,
    distinct_keys,
    is_blank,
    is_literal,
    literal_parts,
    select,
)
from worl_rdf.translate import ActiveDomain, Relates

_XSD_NAMES = """
    decimal integer nonNegativeInteger string normalizedString token Name NCName NMTOKEN hexBinary
    base64Binary anyURI dateTime dateTimeStamp
"""
_DATATYPES = {
    RDF.PlainLiteral,
    RDF.langString,  # OWL 2 predates it, and reads a tagged string as an `rdf:PlainLiteral`.
    RDF.XMLLiteral,
    RDFS.Literal,
    OWL.real,
    OWL.rational,
    *map(XSD.__getitem__, _XSD_NAMES.split()),
}


def datatype_reasons(name: Term) -> Iterator[str]:
    if name not in _DATATYPES:
        yield f"the datatype {Prefixes().show(name)} is not one of the profile's"


def term_reasons(terms: Iterable[Argument]) -> Iterator[str]:
    """Why these individuals and literals are outside both profiles."""
    for term in terms:
        if isinstance(term, Variable):
            yield "the language has no nominal schemas"
        elif is_blank(term):
            yield "the language has no anonymous individuals"
        elif is_literal(term):
            yield from datatype_reasons(literal_parts(term).datatype)


def doubtful_terms(
    facts: Iterable[tuple[Predicate, Columns]], domain: ActiveDomain, dictionary: TermDictionary
) -> dict[Predicate, list[Term]]:
    """For each predicate, the blank nodes and typed literals in its assertions.

    Annotations and the triples that spell out axioms are no assertions, and may hold any term.
    """
    schema_subjects = dictionary.add_all(domain.schema_subjects)
    kinds = dictionary.kinds()
    found = {}
    for predicate, rows in facts:
        if predicate.arity == 1:
            relates = Relates.ALWAYS if domain.has_individuals(predicate.name) else Relates.NEVER
        else:
            relates = domain.relates(predicate.name)
        if relates is Relates.OUTSIDE_THE_SCHEMA:
            rows = select(rows, ~np.isin(rows[0], schema_subjects))
        if relates is not Relates.NEVER:
            ids = np.concatenate(rows)
            is_doubtful = (kinds[ids] == BLANK) | (kinds[ids] == TYPED)
            found[predicate] = dictionary.terms(distinct_keys(ids[is_doubtful]))
    return found
