"""Reads an rdflib graph into columns of term ids, in an order that is the same on every run.

For speed, the columns of a live graph and the private index of rdflib's `Memory` store are read
directly. Other stores are read through their public interface, and their triples are sorted.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, compress
from operator import le
from typing import Any, NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray
from rdflib import BNode, ConjunctiveGraph, Dataset, Graph, Literal, URIRef
from rdflib.plugins.stores.memory import Memory
from rdflib.term import Node

from worl_rdf.errors import Diagnostic, InputError
from worl_rdf.rdf.triple_type import GivenTriples
from worl_rdf.runtime import report_progress
from worl_rdf.terms import (
    BLANK,
    IRI,
    TYPED,
    WORL,
    Ids,
    Term,
    TermDictionary,
    Triples,
    distinct_keys,
    is_iri,
    is_literal,
    kinds_of,
    shortened,
)

GRAPH_NAME = "<graph>"
TRIPLES_NAME = "<triples>"

_ALLOWED = ((URIRef, BNode), (URIRef,), (URIRef, BNode, Literal))
_PLAIN_ITERATION = (Graph.triples, ConjunctiveGraph.triples, Dataset.triples)
_SMALLEST_SHARE = 1 / 20
"""A graph that is a smaller share of its store is not worth a walk through the whole index."""


class _Column(NamedTuple):
    """The subjects, the predicates or the objects of all triples, run-length encoded."""

    nodes: list[Node]
    run_lengths: NDArray[np.intp]


@runtime_checkable
class _HasColumns(Protocol):
    """A store that keeps its triples as columns of ids, as that of a live graph does."""

    def _columns(self, context: Graph | None) -> tuple[list[Term], Triples] | None:
        """The terms as `spelling_of` writes them, and the triples as indexes into them."""


class Interner(Protocol):
    """Gives ids to terms, and remembers their rdflib objects."""

    dictionary: TermDictionary

    def add_all(self, nodes: Sequence[Node]) -> Ids: ...

    def add_spellings(self, spellings: list[Term]) -> Ids: ...


def read_triples(rows: GivenTriples, nodes: Interner, diagnostics: list[Diagnostic]) -> Triples:
    """Quads are accepted too. Their graphs are merged, as those of a dataset are."""
    for number, row in enumerate(rows, 1):
        if len(row) not in (3, 4) or not all(isinstance(cell, Node) for cell in row[:3]):
            cause = f"expected three rdflib terms, not {shortened(repr(row))}"
            raise InputError(cause, f"{TRIPLES_NAME}, triple {number:,}")
    triples = [tuple(row[:3]) for row in rows]
    columns = _plain_columns(triples) if rows.is_ordered else _sorted_columns(triples)
    return _legal_triples(columns, nodes, diagnostics, TRIPLES_NAME)


def read_graph(
    graph: Graph, nodes: Interner, diagnostics: list[Diagnostic]
) -> tuple[Triples, dict[str, str]]:
    """The graph's triples and its prefixes."""
    dictionary, triples = nodes.dictionary, _stored_triples(graph, nodes)
    if triples is None:
        triples = _legal_triples(_columns(graph), nodes, diagnostics, GRAPH_NAME)
    report_progress("loading", triples.size)
    prefixes = {name: str(namespace) for name, namespace in _bindings(graph)}
    own = {name: iri for name, iri in prefixes.items() if not is_default_binding(name, iri)}
    restored = dict(_displaced_bindings(prefixes, triples, dictionary, diagnostics))
    return triples, restored | own | prefixes | restored


def _stored_triples(graph: Graph, nodes: Interner) -> Triples | None:
    """The triples straight from the store's columns, if it has any and all are RDF."""
    if not isinstance(graph.store, _HasColumns) or type(graph).triples not in _PLAIN_ITERATION:
        return None
    found = graph.store._columns(None if isinstance(graph, ConjunctiveGraph) else graph)
    if found is None:
        return None
    spellings, triples = found
    kinds = kinds_of(spellings)
    largest = (kinds[ids].max(initial=IRI) for ids in triples)
    if not all(map(le, largest, (BLANK, IRI, TYPED))):
        return None
    ids = nodes.add_spellings(spellings)
    return Triples(*(ids[column] for column in triples))


def _legal_triples(
    columns: list[_Column], nodes: Interner, diagnostics: list[Diagnostic], place: str
) -> Triples:
    if not all(map(_all_allowed, columns, _ALLOWED)):
        columns = _without_illegal(columns, diagnostics, place)
    return _intern(columns, nodes)


def _displaced_bindings(
    prefixes: dict[str, str],
    triples: Triples,
    dictionary: TermDictionary,
    diagnostics: list[Diagnostic],
) -> Iterator[tuple[str, str]]:
    """The prefixes of a parsed document that rdflib renamed, under their original names.

    If a document binds one of rdflib's default prefixes, such as `schema:`, to another namespace,
    rdflib renames it to `schema1:`. Rule text still uses the old name. So the document's binding is
    restored, unless the graph uses rdflib's namespace as well.
    """
    for name, namespace in prefixes.items():
        if f"{name}1" in prefixes and is_default_binding(name, namespace):
            terms = dictionary.terms(distinct_keys(np.concatenate(triples)))
            if not any(term.startswith(namespace, 1) and is_iri(term) for term in terms):
                yield name, prefixes[f"{name}1"]
            elif WORL.rule in terms and any(is_literal(it) and f"{name}:" in it for it in terms):
                message = (
                    f"in rule text `{name}:` is taken as <{namespace}>, but a parsed document may "
                    f"have meant <{prefixes[f'{name}1']}>; give the rule text a PREFIX line"
                )
                diagnostics.append(Diagnostic("ambiguous-prefix", message, place=GRAPH_NAME))


def is_default_binding(name: str, namespace: str) -> bool:
    return (name, namespace) in _default_bindings()


@cache
def _default_bindings() -> frozenset[tuple[str, str]]:
    return frozenset((name, str(namespace)) for name, namespace in Graph().namespaces())


def _bindings(graph: Graph) -> Iterable[tuple[str, URIRef]]:
    # `graph.namespaces()` would bind rdflib's defaults in a store that has none yet.
    return graph.store.namespaces() if graph.store is not None else ()


def _columns(graph: Graph) -> list[_Column]:
    everything = (None, None, None)
    if type(graph).triples not in _PLAIN_ITERATION:
        return _sorted_columns(graph.triples(everything))
    context = None if isinstance(graph, ConjunctiveGraph) else graph
    store = graph.store
    index = getattr(store, "_Memory__spo", None) if type(store) is Memory else None
    if isinstance(index, dict) and store.__len__(context) >= len(store) * _SMALLEST_SHARE:
        columns = _index_columns(index)
        if len(columns[2].nodes) == store.__len__(context):
            return columns
        members = {triple for triple, _ in store.triples(everything, context)}
        return _plain_columns([triple for triple in _rows(columns) if triple in members])
    return _sorted_columns(triple for triple, _ in store.triples(everything, context))


def _index_columns(index: dict[Node, dict[Node, dict[Node, Any]]]) -> list[_Column]:
    """The triples of a `Memory` store's subject-predicate-object index.

    The index is in order of insertion, so it is the same on every run. The store's sets are not.
    """
    object_sets = list(chain.from_iterable(map(dict.values, index.values())))
    per_predicate = np.fromiter(map(len, object_sets), np.intp, len(object_sets))
    predicates_before = np.cumsum([0, *map(len, index.values())])
    triples_before = np.concatenate([[0], np.cumsum(per_predicate)])[predicates_before]
    objects = list(chain.from_iterable(object_sets))
    return [
        _without_empty_runs(index, np.diff(triples_before)),
        _without_empty_runs(chain.from_iterable(index.values()), per_predicate),
        _Column(objects, np.ones(len(objects), np.intp)),
    ]


def _without_empty_runs(nodes: Iterable[Node], lengths: NDArray[np.intp]) -> _Column:
    """Drop the keys that removed triples have left in the index."""
    return _Column(list(compress(nodes, lengths.tolist())), lengths[lengths > 0])


def _sorted_columns(triples: Iterable[tuple[Node, ...]]) -> list[_Column]:
    """The triples sorted, since a store's own order may depend on hashes and vary between runs."""
    return _plain_columns(sorted(triples, key=_sort_key))


def _sort_key(triple: tuple[Node, ...]) -> tuple[str, ...]:
    # Blank node identifiers are mostly random, so they only break ties.
    texts = tuple(map(str, triple))
    named = ("" if type(node) is BNode else text for node, text in zip(triple, texts, strict=True))
    return (*named, *texts, repr(triple[2]))


def _plain_columns(triples: list[tuple[Node, ...]]) -> list[_Column]:
    ones = np.ones(len(triples), np.intp)
    return [_Column([triple[place] for triple in triples], ones) for place in range(3)]


def _rows(columns: list[_Column]) -> Iterable[tuple[Node, ...]]:
    expanded = (
        map(nodes.__getitem__, np.repeat(np.arange(len(nodes)), lengths).tolist())
        for nodes, lengths in columns
    )
    return zip(*expanded, strict=True)


def _all_allowed(column: _Column, allowed: tuple[type, ...]) -> bool:
    return all(issubclass(kind, allowed) for kind in set(map(type, column.nodes)))


def _without_illegal(
    columns: list[_Column], diagnostics: list[Diagnostic], place: str
) -> list[_Column]:
    legal: list[tuple[Node, ...]] = []
    illegal: list[tuple[Node, ...]] = []
    for triple in _rows(columns):
        (legal if all(map(isinstance, triple, _ALLOWED)) else illegal).append(triple)
    example = " ".join(map(repr, illegal[0]))
    message = (
        f"left out {len(illegal):,} triple(s) that are not RDF (a literal subject, a predicate "
        f"that is not an IRI, a variable or a quoted graph), such as {example}"
    )
    diagnostics.append(Diagnostic("skipped-triples", message, place=place))
    return _plain_columns(legal)


def _intern(columns: list[_Column], interner: Interner) -> Triples:
    """Number the nodes in the order in which they occur triple by triple."""
    nodes = list(chain.from_iterable(column.nodes for column in columns))
    cells = np.concatenate(
        [3 * (np.cumsum(lengths) - lengths) + place for place, (_, lengths) in enumerate(columns)]
    )
    order = np.argsort(cells, kind="stable")
    # Comparing rdflib terms runs Python code, so repeats are first found by identity.
    addresses = np.fromiter(map(id, nodes), np.uint64, len(nodes))[order]
    _, firsts, repeats = np.unique(addresses, return_index=True, return_inverse=True)
    by_appearance = np.argsort(firsts)
    distinct_ids = np.empty(len(firsts), np.uint32)
    distinct_ids[by_appearance] = interner.add_all(
        list(map(nodes.__getitem__, order[firsts[by_appearance]].tolist()))
    )
    ids = np.empty(len(nodes), np.uint32)
    ids[order] = distinct_ids[repeats]
    parts = np.split(ids, np.cumsum([len(column.nodes) for column in columns[:2]]))
    return Triples(*map(np.repeat, parts, (column.run_lengths for column in columns)))
