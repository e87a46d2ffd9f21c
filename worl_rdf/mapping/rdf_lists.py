"""RDF lists in id columns: which of them belong to the schema, and their cells for the built-ins.

A list that no axiom, rule or declaration leads to is data, although `rdf:first` and `rdf:rest` are
predicates of the schema.
"""

from collections import defaultdict

import numpy as np

from worl_rdf.terms import RDF, Ids, Mask, TermDictionary, Triples, as_tuples, distinct_rows, select
from worl_rdf.values import Cells


def is_list_link(triples: Triples, dictionary: TermDictionary) -> Mask:
    predicates = triples.predicates
    return dictionary.matches(predicates, RDF.first) | dictionary.matches(predicates, RDF.rest)


def reached_through_lists(starts: Ids, links: Triples, dictionary: TermDictionary) -> Mask:
    """For each id, whether it is among `starts`, or is a cell or a member of a list that is."""
    is_reached = np.zeros(len(dictionary), np.bool_)
    is_reached[starts] = True
    following: defaultdict[int, list[int]] = defaultdict(list)
    for cell, target in as_tuples([links.subjects, links.objects]):
        following[cell].append(target)
    reached = links.subjects[is_reached[links.subjects]].tolist()
    for cell in reached:
        reached += following.pop(cell, ())
    is_reached[reached] = True
    return is_reached


def list_cells(triples: Triples, dictionary: TermDictionary) -> Cells:
    """The `rdf:first` and `rdf:rest` of each node that has just one of each."""
    links = []
    for predicate in (RDF.first, RDF.rest):
        rows = dictionary.matches(triples.predicates, predicate)
        nodes, targets = distinct_rows(select([triples.subjects, triples.objects], rows))
        is_single = np.bincount(nodes)[nodes] == 1
        links.append(
            dict(zip(*map(dictionary.terms, select([nodes, targets], is_single)), strict=True))
        )
    firsts, rests = links
    return {node: (first, rests[node]) for node, first in firsts.items() if node in rests}
