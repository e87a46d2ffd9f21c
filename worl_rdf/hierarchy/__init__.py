"""Reduces transitively closed hierarchies of classes or properties to their direct links.

It works on columns of term ids, and does no reasoning: the closure is given.

- `Hierarchy` is the transitive reduction of one hierarchy, with its groups of equivalent names.
- `DirectFilter` applies it to subclass, subproperty and type triples, for the option `direct`. It
  reads the triples of the `HIERARCHY_PREDICATES`.
- `Adjacency` indexes pairs of ids, which `pairs_of` takes from triples.
"""

from worl_rdf.hierarchy.adjacency import Adjacency, pairs_of
from worl_rdf.hierarchy.direct_triples import HIERARCHY_PREDICATES, DirectFilter
from worl_rdf.hierarchy.reduction import Hierarchy

__all__ = ["HIERARCHY_PREDICATES", "Adjacency", "DirectFilter", "Hierarchy", "pairs_of"]
