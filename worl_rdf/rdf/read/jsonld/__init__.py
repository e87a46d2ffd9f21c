"""Reads JSON-LD with pyoxigraph, which holds all that it is given in memory, many times over.

So `outline` cuts a large document into small ones. `contexts` inlines the contexts that are given
by an IRI, and `reader` has the result parsed.

- `read_jsonld`: the reader for a whole document. `jsonld_quads` keeps the names of its graphs.
"""

from worl_rdf.rdf.read.jsonld.reader import jsonld_quads, read_jsonld

__all__ = ["jsonld_quads", "read_jsonld"]
