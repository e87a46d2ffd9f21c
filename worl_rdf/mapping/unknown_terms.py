"""Finds the terms of a schema that are in the namespace of OWL, RDFS or WORL, but mean nothing."""

from collections.abc import Iterator

from worl_rdf.errors import Diagnostic, InputError
from worl_rdf.mapping.schema import Schema
from worl_rdf.mapping.vocabulary import (
    OWL_TERMS,
    RDF_TERMS,
    WORL_TERMS,
    is_draft_term,
    is_worl_term,
    nearest,
)
from worl_rdf.terms import OWL, RDFS


def unknown_terms(schema: Schema) -> Iterator[Diagnostic]:
    """Raise for an unknown `worl:` term, and report unknown terms of OWL and RDFS."""
    first_uses = {term: triple for triple in reversed(schema.triples) for term in triple[:3]}
    for term, triple in reversed(first_uses.items()):
        if is_worl_term(term) and term not in WORL_TERMS:
            similar = nearest(term, WORL_TERMS)
            known = ", ".join(map(schema.show, sorted(WORL_TERMS)))
            hint = f"did you mean {schema.show(similar)}?" if similar else f"there are {known}"
            raise InputError(f"unknown term {schema.show(term)}; {hint}", schema.locate(triple))
        is_owl = term in OWL or term in RDFS or is_draft_term(term)
        if is_owl and term not in OWL_TERMS and term[-2] != "#":
            similar = nearest(term, OWL_TERMS | RDF_TERMS)
            hint = f"; did you mean {schema.show(similar)}?" if similar else ""
            message = f"{schema.show(term)} is not a term of OWL 2 or RDFS{hint}"
            shown, place = schema.show_triple(triple), schema.locate(triple)
            yield Diagnostic("unknown-term", message, shown, place)
