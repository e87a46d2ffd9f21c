"""Reads JSON-LD with pyoxigraph, which holds all that it is given in memory, many times over.

So `outline` cuts a large document into small ones. `contexts` inlines the contexts that are given
by an IRI, and `reader` has the result parsed.

- `read_jsonld`: the reader for a whole document.
"""

from worl_rdf.rdf.read.jsonld.reader import read_jsonld

__all__ = ["read_jsonld"]
