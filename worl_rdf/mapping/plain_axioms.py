"""Finds the plain axioms of a large schema, which stay columns of ids until something needs them.

A plain axiom is an inclusion, equivalence or disjointness between plain expressions: named classes,
intersections, `some` on an object property, and `value` with an IRI, spelt with no triple to spare.
They are most of a large ontology. Whatever is in doubt is left to the readers of this package.
"""

from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from worl_rdf.terms import (
    BLANK,
    IRI,
    OWL,
    RDF,
    RDFS,
    Ids,
    Mask,
    Term,
    TermDictionary,
    Triples,
    as_tuples,
    distinct_keys,
    distinct_rows,
    is_reserved,
    select,
)

FEWEST_PLAIN_AXIOMS = 200
"""For fewer, setting them aside costs more than it saves."""

_AXIOMS = (RDFS.subClassOf, OWL.equivalentClass, OWL.disjointWith)
_OF_ANNOTATIONS = (OWL.annotatedSource, OWL.annotatedProperty, OWL.annotatedTarget)
_MOST_ROUNDS = 64
"""Each level of nesting, and each cell of a list, takes a round."""
_MOST_PARTS = 1000


class Form(Enum):
    SOME = auto()
    VALUE = auto()
    INTERSECTION = auto()


class Expression(NamedTuple):
    form: Form
    parts: tuple[int, ...]
    """The property and the filler or the value; or the operands."""


@dataclass(frozen=True, eq=False)
class PlainAxioms:
    dictionary: TermDictionary
    axioms: Triples
    """The main triple of each axiom."""
    sources: Ids
    """The document of each axiom."""
    expressions: dict[int, Expression]
    """The blank nodes in the axioms, each after its parts."""
    classes: Ids
    """The named classes that they mention, and those that are only declared."""
    values: Ids
    """The individuals in their `value` restrictions."""
    properties: Ids
    described: Ids
    """The subjects of all the triples that were set aside."""

    def describes_blank(self, nodes: Ids) -> bool:
        """Whether one of the nodes may be a part of an expression."""
        return bool(np.isin(nodes[self.dictionary.kinds()[nodes] == BLANK], self.described).any())

    def mentions(self, terms: Collection[Term]) -> list[Term]:
        """Those of the terms that the axioms use as a class, a property or a value."""
        candidates = list(terms)
        names = np.concatenate([self.classes, self.values, self.properties])
        is_used = np.isin(self.dictionary.add_all(candidates), names)
        return [term for term, used in zip(candidates, is_used.tolist(), strict=True) if used]


def find_plain_axioms(
    triples: Triples,
    sources: Ids,
    is_schema: Mask,
    dictionary: TermDictionary,
    excluded: Collection[Term],
    max_depth: int,
) -> tuple[PlainAxioms, Mask] | None:
    """The plain axioms that mention no `excluded` name, and which of the triples to set aside."""
    is_axiom = _has(triples.predicates, _AXIOMS, dictionary)
    if np.count_nonzero(is_axiom) < FEWEST_PLAIN_AXIOMS:
        return None
    nodes = _Nodes(triples, is_schema, is_axiom, dictionary, excluded)
    expressions = nodes.expressions(min(max_depth, _MOST_ROUNDS))
    subjects, predicates, objects = triples
    is_plain = is_axiom & nodes.is_class[subjects] & nodes.is_class[objects] & (subjects != objects)
    is_type = _has(predicates, [RDF.type], dictionary)
    declares = (
        is_type & _has(objects, [OWL.Class, RDFS.Class], dictionary) & nodes.is_name[subjects]
    )
    annotates = _of_annotations(triples, is_schema, is_type, dictionary)
    spells = (nodes.is_class | nodes.is_list)[subjects] & nodes.is_blank[subjects] & ~is_axiom

    # The readers must still see the expressions and declarations that the other axioms use.
    stays = is_schema & ~(is_plain | declares | annotates | spells)
    is_needed = np.zeros(len(nodes.is_name), np.bool_)
    found = stays
    while found.any():
        is_needed[subjects[found]] = is_needed[objects[found]] = True
        found = (spells | declares) & is_needed[subjects] & ~stays
        stays = stays | found
    set_aside = is_schema & ~stays

    *columns, documents = distinct_rows([*select(triples, is_plain), sources[is_plain]])
    axioms = Triples(*columns)
    used = nodes.within(np.concatenate([axioms.subjects, axioms.objects]), expressions)
    forms: dict[Form, list[int]] = {form: [] for form in Form}
    for expression in used.values():
        forms[expression.form] += expression.parts
    some, values, operands = (np.array(forms[form], np.uint32) for form in Form)
    classes = np.concatenate([*axioms[::2], some[1::2], operands, subjects[declares]])
    plain = PlainAxioms(
        dictionary,
        axioms,
        documents,
        used,
        distinct_keys(classes[nodes.is_name[classes]]),
        distinct_keys(values[1::2]),
        distinct_keys(np.concatenate([some[::2], values[::2]])),
        distinct_keys(subjects[set_aside]),
    )
    return plain, set_aside


def _has(ids: Ids, terms: Collection[Term], dictionary: TermDictionary) -> Mask:
    found = np.zeros(len(ids), np.bool_)
    for term in terms:
        found |= dictionary.matches(ids, term)
    return found


def _of_annotations(
    triples: Triples, is_schema: Mask, is_type: Mask, dictionary: TermDictionary
) -> Mask:
    """The triples that attach annotations to an axiom, unless one of those is schema."""
    attaches = _has(triples.predicates, _OF_ANNOTATIONS, dictionary)
    attaches |= is_type & _has(triples.objects, [OWL.Axiom, OWL.Annotation], dictionary)
    matters = np.zeros(len(dictionary), np.bool_)
    matters[triples.subjects[is_schema & ~attaches]] = True
    return attaches & ~matters[triples.subjects]


class _Nodes:
    """What each term is, as masks and columns that are indexed by term id."""

    def __init__(
        self,
        triples: Triples,
        is_schema: Mask,
        is_axiom: Mask,
        dictionary: TermDictionary,
        excluded: Collection[Term],
    ) -> None:
        self._dictionary = dictionary
        kinds = dictionary.kinds()
        self.is_blank: Mask = kinds == BLANK
        names = distinct_keys(np.concatenate(select(triples[::2], is_schema)))
        names = names[kinds[names] == IRI]
        self.is_name = np.zeros(len(kinds), np.bool_)
        self.is_name[names] = [
            not (is_reserved(name) or name in excluded) for name in dictionary.terms(names)
        ]
        self.is_class = self.is_name.copy()
        self.is_list = np.zeros(len(kinds), np.bool_)
        is_part = np.zeros(len(kinds), np.bool_)
        is_part[triples.subjects[is_schema]] = True
        is_about_part = (is_part & self.is_blank)[triples.subjects] & ~is_axiom
        self._about = Triples(*distinct_rows(select(triples, is_about_part)))

    def expressions(self, rounds: int) -> dict[int, Expression]:
        """Find the plain expressions from the inside out, and mark them in `is_class`."""
        some, some_properties, fillers = self._spelt(
            OWL.Restriction, OWL.onProperty, OWL.someValuesFrom
        )
        value, properties, values = self._spelt(OWL.Restriction, OWL.onProperty, OWL.hasValue)
        both, lists = self._spelt(OWL.Class, OWL.intersectionOf)
        cells, firsts, rests = self._spelt(RDF.List, RDF.first, RDF.rest)
        is_class, is_list, is_name = self.is_class, self.is_list, self.is_name
        is_last = self._dictionary.matches(rests, RDF.nil)
        # Shared blank nodes can spell an expression of exponential size.
        sizes = np.ones(len(is_name))
        items: dict[int, tuple[int, ...]] = {}
        found: dict[int, Expression] = {}

        def add(form: Form, ready: Mask, nodes: Ids, *columns: Ids) -> None:
            nodes, *parts = select([nodes, *columns], ready & ~is_class[nodes])
            is_class[nodes] = True
            sizes[nodes] += sizes[parts[-1]]
            rows = as_tuples(parts)
            if form is Form.INTERSECTION:
                rows = (items[head] for (head,) in rows)
            found.update(zip(nodes.tolist(), (Expression(form, it) for it in rows), strict=True))

        add(Form.VALUE, is_name[properties] & is_name[values], value, properties, values)
        for _ in range(rounds // 2 - 1):
            before = len(found) + len(items)
            add(
                Form.SOME,
                is_name[some_properties] & is_class[fillers],
                some,
                some_properties,
                fillers,
            )
            total = sizes[firsts] + sizes[rests]
            ready = is_class[firsts] & (is_last | is_list[rests]) & (total <= _MOST_PARTS)
            ready &= ~is_list[cells]
            is_list[cells[ready]], sizes[cells[ready]] = True, total[ready]
            for cell, first, rest in as_tuples(select([cells, firsts, rests], ready)):
                items[cell] = (first, *items.get(rest, ()))
            add(Form.INTERSECTION, is_list[lists], both, lists)
            if before == len(found) + len(items):
                break
        return found

    def within(self, roots: Ids, expressions: dict[int, Expression]) -> dict[int, Expression]:
        """The expressions that are among the roots or inside them, in their given order."""
        used = set(roots[self.is_blank[roots]].tolist())
        for node, expression in reversed(expressions.items()):
            if node in used:
                used.update(expression.parts)
        return {node: expression for node, expression in expressions.items() if node in used}

    def _spelt(self, kind: Term, *keys: Term) -> list[Ids]:
        """The nodes that have each key once, and at most this type besides; and their values."""
        subjects, predicates, objects = self._about
        matches, size = self._dictionary.matches, len(self.is_name)
        is_typed = matches(predicates, RDF.type) & matches(objects, kind)
        fits = np.bincount(subjects[~is_typed], minlength=size) == len(keys)
        columns = []
        for key in keys:
            rows = matches(predicates, key)
            fits &= np.bincount(subjects[rows], minlength=size) == 1
            columns.append(np.zeros(size, np.uint32))
            columns[-1][subjects[rows]] = objects[rows]
        return [np.flatnonzero(fits).astype(np.uint32), *select(columns, fits)]
