"""Reads a document again, graph by graph, for the one caller that keeps the names of graphs.

The document must have passed `read_source`, which enforces the limits and explains errors.
"""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress

import pyoxigraph as ox

from worl_rdf.errors import InputError
from worl_rdf.options import Options
from worl_rdf.rdf.read.oxigraph_quads import batches_of, term_of
from worl_rdf.rdf.read.reader import formats_of
from worl_rdf.rdf.read.sources import Source, text_blocks
from worl_rdf.rdf.read.turtle import SYNTAXES
from worl_rdf.terms import Batch, Term


def read_graphs(source: Source, options: Options) -> dict[Term | None, list[Batch]] | None:
    """The triples of each graph, the default one under None. None if the syntax has no graphs."""
    base = options.base or source.iri
    formats = formats_of(source, next(text_blocks(source, options), b""), options)
    if "jsonld" in formats:
        from worl_rdf.rdf.read.jsonld import jsonld_quads

        return _by_graph(jsonld_quads(source, base, options), base)
    if "trig" not in formats and "nquads" not in formats:
        return None
    text = b"".join(text_blocks(source, options))
    for name in formats:
        with suppress(SyntaxError):
            return _by_graph(ox.parse(text, SYNTAXES[name], base_iri=base, lenient=True), base)
    raise InputError("it mixes syntaxes, so its graphs cannot be told apart", source.name)


def _by_graph(quads: Iterable[ox.Quad], base: str) -> dict[Term | None, list[Batch]]:
    graphs: defaultdict[object, list[ox.Quad]] = defaultdict(list)
    for quad in quads:
        graphs[quad.graph_name].append(quad)
    return {
        None if isinstance(name, ox.DefaultGraph) else term_of(name, base): batches_of(
            members.copy, base, list, has_graphs=True
        )
        for name, members in graphs.items()
    }
