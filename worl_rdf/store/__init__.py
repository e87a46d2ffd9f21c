"""The rdflib store behind `Graph(store="WORL")`, a graph whose inferences follow every edit.

The package offers `WORLStore` and `load`; docs/live-graph.md describes their use. An edit goes to a
store that holds only the asserted triples, and is noted. The next read updates the inferences:
incrementally if possible, and otherwise by reasoning from scratch. Each module uses the next:

- `loading`: adds files through our own reader.
- `live`: rdflib's store interface over the asserted and the inferred triples.
- `asserted`: the same interface over the asserted triples alone.
- `backing`: the store of those, ours from `columns` or a wrapped one, with a reasoner for each
  graph that is read.
- `lazy_reasoner`: decides when to reason, and warns of new problems.
- `materialised_view`: the inferred triples of one graph, and their incremental update.
"""

from worl_rdf.store.live import WORLStore
from worl_rdf.store.loading import load

__all__ = ["WORLStore", "load"]
