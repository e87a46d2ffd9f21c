"""The store that holds a live graph's asserted triples, in columns of ids and perhaps in a file.

The package offers `ColumnStore`, an rdflib store that has transactions and does not reason.

- `store`: rdflib's store interface.
- `contents`: all that a store holds, committed or not.
- `nodes`: the ids of rdflib's terms, with their spellings.
- `quads`: the triples of each graph, as immutable versions.
- `prefixes`: the bound prefixes.
- `changes`: what a commit changes, in a form that needs no ids of the store.
- `database`: the file, which is a log of such changes.
- `writer_lock`: keeps a second writer away from the file.
"""

from worl_rdf.store.columns.store import ColumnStore

__all__ = ["ColumnStore"]
