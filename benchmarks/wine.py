"""The wine ontology with several copies of its individuals."""

from collections.abc import Iterator
from pathlib import Path

import pyoxigraph as ox

from benchmarks.cache import cached_file
from benchmarks.published import unzipped
from worl_rdf.terms import OWL, RDF


def wine_file(copies: int) -> Path:
    """The individuals that axioms name, such as the colours, are shared by all copies."""
    return cached_file(f"wine-{copies}.nt", lambda: _lines(copies))


def _lines(copies: int) -> Iterator[str]:
    quads = ox.parse(path=unzipped("classified/wine-food.owl.gz"), format=ox.RdfFormat.RDF_XML)
    triples = [(str(it.subject), str(it.predicate), str(it.object)) for it in quads]
    members = {s for s, p, o in triples if p == RDF.type and o[0] == "<" and o not in OWL}
    in_axioms = {o for s, _, o in triples if s[0] == "_"}
    copied = members - in_axioms
    for triple in triples:
        is_data = not copied.isdisjoint((triple[0], triple[2]))
        for number in range(copies if is_data else 1):
            terms = (f"{it[:-1]}_{number}>" if it in copied else it for it in triple)
            yield " ".join(terms) + " .\n"
