"""Stops a run before saturation if the stated hierarchy alone would exceed `max_facts`.

The transitively closed hierarchy can be quadratic in the number of axioms that state it.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from worl_rdf.datalog import strong_components
from worl_rdf.errors import LimitError
from worl_rdf.mapping import PlainAxioms
from worl_rdf.syntax import (
    Axiom,
    Named,
    NormalisedAxiom,
    Role,
    SubClassOf,
    SubPropertyOf,
)
from worl_rdf.terms import IRI, OWL, RDFS, Columns, Ids, Term, concatenate, is_own_name, select

_Node: TypeAlias = Term | Role
"""A class, or a property in one direction."""
_MOST_PEELED = 32


def too_many_triples(limit: int, place: str | None = None) -> LimitError:
    return LimitError("the hierarchy has too many triples", "max_facts", limit, place)


def check_stated_hierarchy(
    axioms: Sequence[NormalisedAxiom],
    plain: PlainAxioms | None,
    limit: int,
    locate: Callable[[Term, Term], str],
) -> None:
    """Raise `LimitError` if the longest chains above the names alone give over `limit` triples.

    `locate` gives the place of an axiom that puts the one name below the other.
    """
    below, above = _plain_links(plain)
    if (2 * len(axioms) + _longest_possible_chain(below, above)) * (
        2 * len(axioms) + len(below)
    ) <= limit:
        return
    links = [link for axiom, _ in axioms for link in _links(axiom)]
    if plain:
        links += zip(*map(plain.dictionary.terms, (below, above)), strict=True)
    parents: dict[_Node, list[_Node]] = defaultdict(list)
    for lower, upper in links:
        parents[lower].append(upper)
    heights: dict[_Node, int] = {}
    triples = 0
    for nodes in strong_components(list(parents), lambda node: parents.get(node, ())):
        names = sum(not (isinstance(node, Role) and node.is_inverse) for node in nodes)
        supers = (heights.get(parent, 0) for node in nodes for parent in parents.get(node, ()))
        height = names + max(supers, default=0)
        heights.update(dict.fromkeys(nodes, height))
        triples += names * (height - 1)
        if triples > limit:
            pair = (
                it.name if isinstance(it, Role) else it for it in (nodes[0], parents[nodes[0]][0])
            )
            raise too_many_triples(limit, locate(*pair))


def _plain_links(plain: PlainAxioms | None) -> Columns:
    if plain is None:
        return concatenate([], 2)
    subjects, predicates, objects = plain.axioms
    kinds, matches = plain.dictionary.kinds(), plain.dictionary.matches
    are_named = (kinds[subjects] == IRI) & (kinds[objects] == IRI)
    inclusions, equivalences = (
        select([subjects, objects], are_named & matches(predicates, name))
        for name in (RDFS.subClassOf, OWL.equivalentClass)
    )
    return concatenate([inclusions, equivalences, equivalences[::-1]], 2)


def _longest_possible_chain(below: Ids, above: Ids) -> int:
    """A bound on the links in a row. It peels off the lowest links, which soon ends in a tree."""
    for rounds in range(_MOST_PEELED):
        continues = np.isin(below, above, kind="table")
        if continues.all():
            return rounds + len(below)
        below, above = below[continues], above[continues]
    return _MOST_PEELED + len(below)


def _links(axiom: Axiom) -> list[tuple[_Node, _Node]]:
    match axiom:
        case SubClassOf(Named(sub), Named(sup)) if is_own_name(sub) and is_own_name(sup):
            return [(sub, sup)]
        case SubPropertyOf((lower,), upper):
            return [(lower, upper), (lower.inverse, upper.inverse)]
    return []
