"""The direct class hierarchy as triples."""

import numpy as np

from worl_rdf.taxonomy.classes import Taxonomy
from worl_rdf.terms import OWL, RDFS, Ids, Term, Triples


def direct_hierarchy(taxonomy: Taxonomy) -> Triples:
    """Each class's direct superclasses and its equivalents, whether stated or inferred."""
    hierarchy, universal = taxonomy.hierarchy, taxonomy.universal
    parents, equivalents = hierarchy.parents, hierarchy.equivalents
    tops = taxonomy.satisfiable[parents.degrees(taxonomy.satisfiable) == 0]

    def triples(subjects: Ids, predicate: Term, objects: Ids | int) -> Triples:
        predicates = np.full_like(subjects, taxonomy.dictionary.add(predicate))
        return Triples(subjects, predicates, np.full_like(subjects, objects))

    return Triples.concatenate(
        [
            triples(parents.sources, RDFS.subClassOf, parents.targets),
            triples(tops[~np.isin(tops, universal)], RDFS.subClassOf, taxonomy.thing),
            triples(equivalents.sources, OWL.equivalentClass, equivalents.targets),
            triples(universal, OWL.equivalentClass, taxonomy.thing),
            triples(taxonomy.unsatisfiable, OWL.equivalentClass, taxonomy.nothing),
        ]
    )
