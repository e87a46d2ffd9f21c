"""Summarises the names that the input uses, for the checks that look for likely mistakes."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from worl_rdf.mapping.schema import Schema
from worl_rdf.terms import (
    OWL,
    RDF,
    RDFS,
    SWRL,
    TYPED,
    Ids,
    Term,
    TermDictionary,
    Triples,
    distinct_keys,
    is_iri,
    select,
)

_DECLARED_KINDS = (OWL.Class, RDFS.Class, OWL.ObjectProperty, OWL.DatatypeProperty, RDF.Property)


class Usage(NamedTuple):
    names: Sequence[Term]
    """The predicates, and the classes that have members."""
    datatypes: Sequence[Term] = ()
    """The datatypes of the literals."""
    same: Iterable[tuple[Term, Term]] = ()
    """The subjects and objects of the `owl:sameAs` triples that link a class or a property."""
    only_in_swrl: Collection[Term] = ()
    """The terms that occur as arguments of SWRL atoms, and nowhere else."""


def usage_in(triples: Triples, schema: Schema, dictionary: TermDictionary) -> Usage:
    def distinct(ids: Ids) -> list[Term]:
        return dictionary.terms(distinct_keys(ids))

    _, predicates, objects = triples
    names = distinct(predicates) + distinct(objects[dictionary.matches(predicates, RDF.type)])
    literals = distinct(objects[dictionary.kinds()[objects] == TYPED])
    datatypes = list(dict.fromkeys(term[term.rindex('"') + 3 :] for term in literals))
    only_in_swrl = _only_in_swrl(triples, dictionary) if SWRL.head in names else set()
    left, _, right = select(triples, dictionary.matches(predicates, OWL.sameAs))
    if not len(left):
        return Usage(names, datatypes, (), only_in_swrl)
    known = map(dictionary.find, classes_and_properties(schema, names))
    ids = [term_id for term_id in known if term_id is not None]
    pairs = select([left, right], np.isin(left, ids) | np.isin(right, ids))
    same = list(zip(*map(dictionary.terms, pairs), strict=True))
    return Usage(names, datatypes, same, only_in_swrl)


def classes_and_properties(schema: Schema, used: Iterable[Term]) -> set[Term]:
    """The IRIs that are `used` as classes or properties, or that the schema treats as such."""
    by_predicate = schema.by_predicate
    declared = (it.subject for it in by_predicate[RDF.type] if it.object in _DECLARED_KINDS)
    names = {*used, *declared}
    for predicate in (RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range):
        names.update(term for it in by_predicate[predicate] for term in (it.subject, it.object))
    if plain := schema.plain:
        names.update(plain.dictionary.terms(np.concatenate([plain.classes, plain.properties])))
    return set(filter(is_iri, names))


def _only_in_swrl(triples: Triples, dictionary: TermDictionary) -> set[Term]:
    subjects, predicates, objects = triples
    is_argument = np.zeros(triples.size, np.bool_)
    for link in (SWRL.argument1, SWRL.argument2, RDF.first):
        is_argument |= dictionary.matches(predicates, link)
    occurs_elsewhere = np.zeros(len(dictionary), np.bool_)
    occurs_elsewhere[subjects] = occurs_elsewhere[objects[~is_argument]] = True
    return set(dictionary.terms(objects[~occurs_elsewhere[objects]]))
