"""Binds the prefixes of loaded files without changing what any `worl:rule` text means.

A file's rule text is read with that file's prefixes, but a graph has only one set of them.
"""

import re
from collections.abc import Mapping

import numpy as np
from rdflib import Graph, URIRef

from worl_rdf.rdf.rdflib import is_default_binding, node_of
from worl_rdf.terms import (
    WORL,
    TermDictionary,
    Triples,
    iri,
    is_literal,
    literal,
    literal_parts,
)


def bind_prefixes(graph: Graph, asserted: Graph, files: list[Mapping[str, str]]) -> None:
    """They displace only rdflib's own bindings, and not even those if rule text may use them."""
    has_rules = (None, node_of(WORL.rule), None) in asserted
    for prefix, namespace in (binding for prefixes in files for binding in prefixes.items()):
        rivals = [
            (name, str(bound))
            for name, bound in graph.store.namespaces()
            if name == prefix or bound == URIRef(namespace)
        ]
        may_displace = not has_rules and all(is_default_binding(*it) for it in rivals)
        graph.bind(prefix, namespace, override=may_displace, replace=may_displace)


def with_own_prefixes(
    triples: Triples, prefixes: Mapping[str, str], graph: Graph, dictionary: TermDictionary
) -> Triples:
    """The triples, in whose rule texts the prefixes that the graph lacks are declared."""
    objects = triples.objects.copy()
    lacking = {
        name: it for name, it in prefixes.items() if graph.store.namespace(name) != URIRef(it)
    }
    for row in np.flatnonzero(dictionary.matches(triples.predicates, WORL.rule)):
        if is_literal(term := dictionary.term(objects[row])):
            text, datatype, language = literal_parts(term)
            # They go on the first line, so that the lines keep their numbers.
            declarations = "".join(
                f"PREFIX {name}: {iri(namespace)} "
                for name, namespace in lacking.items()
                if re.search(rf"(?<![\w:]){re.escape(name)}:", text)
            )
            objects[row] = dictionary.add(literal(declarations + text, datatype, language))
    return triples._replace(objects=objects)
