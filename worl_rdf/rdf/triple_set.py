"""A set of triples that is stored as term ids, and converted to rdflib terms only when read."""

from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cached_property
from typing import Any

import numpy as np

from worl_rdf.rdf.node_table import NodeTable
from worl_rdf.rdf.triple_type import Triple
from worl_rdf.terms import Relation, Triples

_DECODED_AT_ONCE = 1 << 14


class TripleIndex:
    """Looks up single triples by their ids. The rows are sorted at the first look-up."""

    def __init__(self, triples: Triples) -> None:
        self._triples = triples

    def __reduce__(self) -> tuple[Any, ...]:
        return TripleIndex, (self._triples,)

    def has(self, ids: Sequence[int | None]) -> bool:
        """None stands for a term that has no id, and so is in no triple."""
        return None not in ids and bool(self._rows.contains(list(np.array([ids], np.uint32).T))[0])

    @cached_property
    def _rows(self) -> Relation:
        return Relation(3, self._triples)


class TripleSet(Set[Triple]):
    """A read-only set of rdflib triples. Set operations on it give ordinary sets."""

    def __init__(
        self, triples: Triples, nodes: NodeTable, index: TripleIndex | None = None
    ) -> None:
        self._triples = triples
        self._nodes = nodes
        self._index = index or TripleIndex(triples)

    def __len__(self) -> int:
        return self._triples.size

    def __iter__(self) -> Iterator[Triple]:
        for start in range(0, len(self), _DECODED_AT_ONCE):
            subjects, predicates, objects = (
                self._nodes.decode(column[start : start + _DECODED_AT_ONCE])
                for column in self._triples
            )
            yield from zip(subjects, predicates, objects, strict=True)

    def __contains__(self, triple: object) -> bool:
        if not isinstance(triple, tuple) or len(triple) != 3:
            return False
        return self._index.has([self._nodes.find(node) for node in triple])

    def __repr__(self) -> str:
        return f"<{len(self):,} triples>"

    def namespaces(self) -> Iterator[tuple[str, str]]:
        """No prefixes. rdflib calls this method in `graph + result.inferred`."""
        return iter(())

    @classmethod
    def _from_iterable(cls, triples: Iterable[Any]) -> set[Any]:
        return set(triples)
