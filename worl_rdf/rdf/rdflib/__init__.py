"""Converts terms and graphs to and from rdflib, with no change to the spelling of literals.

Importing this package imports rdflib, which is slow. Code that also runs on plain files imports it
inside the function that needs it.

- Terms: `term_of`, `terms_of`, `node_of`, `is_term`; `quiet` silences rdflib while terms are built.
- Terms with all that rdflib tells apart: `spelling_of`, `node_spelt`.
- Reading: `read_graph`, `read_triples`, `is_default_binding`; for messages, `GRAPH_NAME` and
  `TRIPLES_NAME`.
- Adding to a graph: `add_triples`, and `add_all`, which adds all triples or none.
"""

from worl_rdf.rdf.rdflib.bulk_insertion import add_all, add_triples
from worl_rdf.rdf.rdflib.conversion import (
    is_term,
    node_of,
    node_spelt,
    quiet,
    spelling_of,
    term_of,
    terms_of,
)
from worl_rdf.rdf.rdflib.graph_reading import (
    GRAPH_NAME,
    TRIPLES_NAME,
    is_default_binding,
    read_graph,
    read_triples,
)

__all__ = [
    "GRAPH_NAME",
    "TRIPLES_NAME",
    "add_all",
    "add_triples",
    "is_default_binding",
    "is_term",
    "node_of",
    "node_spelt",
    "quiet",
    "read_graph",
    "read_triples",
    "spelling_of",
    "term_of",
    "terms_of",
]
