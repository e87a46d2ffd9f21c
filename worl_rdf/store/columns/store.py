"""`ColumnStore`: rdflib's store interface over a `QuadTable`, with transactions and a file."""

import os
import warnings
from collections.abc import Generator, Iterable, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
from rdflib import Graph, Literal, URIRef
from rdflib.graph import QuotedGraph
from rdflib.store import VALID_STORE, Store
from rdflib.term import Node

from worl_rdf.errors import InputError, WorlError, WorlWarning
from worl_rdf.rdf import Pattern, Triple
from worl_rdf.rdf.rdflib import is_default_binding
from worl_rdf.runtime import caller_level, collecting_rarely
from worl_rdf.store.columns.changes import Change
from worl_rdf.store.columns.contents import DEFAULT_GRAPH, Contents
from worl_rdf.store.columns.database import Database, destroy, is_same_file
from worl_rdf.store.columns.nodes import formula_text, is_formula, text_of
from worl_rdf.store.columns.quads import NO_TRIPLES, Version
from worl_rdf.terms import Row, Term, Triples, as_tuples, renumbered, select


class ColumnStore(Store):
    """It is in memory until `open`. A copy or a pickle of it is in memory too."""

    context_aware = formula_aware = graph_aware = transaction_aware = True
    _database: Database | None = None

    def __init__(self) -> None:
        super().__init__()
        self._contents = Contents(self)
        self._is_closed = False

    def __getstate__(self) -> dict[str, Any]:
        """Users keep pickles, so this has the fields of the file's format and no class of ours."""
        committed, pending = self._usable.committed_change(), self._usable.pending_change()
        return {"committed": committed._asdict(), "pending": pending._asdict()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        ColumnStore.__init__(self)
        self._contents = Contents(self, [Change(**state["committed"])], Change(**state["pending"]))

    def __del__(self) -> None:
        if self._database is not None:
            self.close()

    def add(self, triple: Triple, context: Graph | None, quoted: bool = False) -> None:
        contents, name = self._usable, self._name(context, quoted) or DEFAULT_GRAPH
        is_tagged = any(isinstance(node, Literal) and node.language for node in triple)
        # A triple that differs only in the case of a tag is the same triple to rdflib.
        if not (is_tagged and self._stored(triple, name)):
            contents.quads.set(name, tuple(map(contents.nodes.add, triple)), True)

    def add_columns(self, terms: Sequence[Term], triples: Triples, context: Graph) -> None:
        """Add triples whose ids are indexes into `terms`."""
        nodes, name = self._usable.nodes, self._name(context) or DEFAULT_GRAPH
        ids = nodes.add_all(terms)
        rows = [ids[column] for column in triples]
        is_doubtful = np.isin(rows[2], nodes.have_other_spellings())
        self._contents.quads.edit({name: (Triples(*select(rows, ~is_doubtful)), NO_TRIPLES)})
        for subject, predicate, value in as_tuples(select(rows, is_doubtful)):
            self.add((nodes.node(subject), nodes.node(predicate), nodes.node(value)), context)

    def remove(self, triple: Pattern, context: Graph | None = None) -> None:
        contents, name = self._usable, self._name(context)
        if name is None:
            version = contents.quads.current
            # Formulae lose the triple too, as in rdflib's own store.
            for row in self._matching(version, triple, None):
                for holder in version.graphs_with(row):
                    contents.quads.set(holder, row, False)
        elif any(node is None for node in triple):
            for row in self._matching(contents.quads.current, triple, name):
                contents.quads.set(name, row, False)
        else:
            for row in self._stored(triple, name):
                contents.quads.set(name, row, False)
        self._forget_unused_terms()

    def triples(
        self, triple_pattern: Pattern, context: Graph | None = None
    ) -> Iterator[tuple[Triple, Iterator[Graph | None]]]:
        """The matches as they are now, whatever is edited during the iteration."""
        name, node = self._name(context), self._usable.nodes.node
        if name is None or any(it is None for it in triple_pattern):
            version = self._contents.quads.current
            rows: Iterable[Row] = self._matching(version, triple_pattern, name)
        else:
            version, rows = None, self._stored(triple_pattern, name)
        for row in rows:
            triple = node(row[0]), node(row[1]), node(row[2])
            yield triple, self._asserting(version, row) if version else self.contexts(triple)

    def _columns(self, context: Graph | None) -> tuple[list[Term], Triples]:
        """The terms of a graph as they are spelt, and its triples as indexes into them."""
        relation = self._usable.quads.current.relation(self._name(context))
        used, triples = renumbered(Triples(*relation.rows()))
        return self._contents.nodes.terms.terms(used), triples

    def __len__(self, context: Graph | None = None) -> int:
        return self._usable.quads.current.relation(self._name(context)).size

    def contexts(self, triple: "Triple | None" = None) -> Generator[Graph, None, None]:
        version = self._usable.quads.current
        if triple is None or all(node is None for node in triple):
            yield from map(self._graph, version.graphs)
        else:
            for row in self._probes(triple):
                yield from self._asserting(version, row)

    def add_graph(self, graph: Graph) -> None:
        self._usable.quads.add_graph(self._name(graph) or DEFAULT_GRAPH)

    def remove_graph(self, graph: Graph) -> None:
        self._usable.quads.remove_graph(self._name(graph) or DEFAULT_GRAPH)

    def bind(self, prefix: str, namespace: URIRef, override: bool = True) -> None:
        if self._contents.prefixes.bind(prefix, namespace, override):
            self._contents.has_new_prefixes = True

    def suggest_prefix(self, prefix: str, namespace: URIRef) -> None:
        """Bind a prefix that the user did not ask for. It displaces none, and is not an edit."""
        self._contents.prefixes.bind(prefix, namespace, override=False)

    def prefix(self, namespace: URIRef) -> str | None:
        return self._contents.prefixes.prefixes.get(URIRef(namespace))

    def namespace(self, prefix: str) -> URIRef | None:
        return self._contents.prefixes.namespaces.get(prefix)

    def namespaces(self) -> Iterator[tuple[str, URIRef]]:
        return iter(self._contents.prefixes)

    @collecting_rarely()
    def open(
        self, configuration: Any, create: bool = False, into_default: Node | None = None
    ) -> int:
        """What the store held before is added to the file's triples, and is not yet committed.

        The graph that is named `into_default` is added to the default graph.
        """
        name = _path_text(configuration)
        if self._database is not None:
            raise WorlError(f"this graph has {self._database.name} open; close it first", name)
        database = Database(name, create)
        try:
            contents = Contents(self, database.read())
            contents.take_over(
                self._contents, None if into_default is None else text_of(into_default)
            )
        except BaseException:
            database.close()
            raise
        self._contents, self._database, self._is_closed = contents, database, False
        return VALID_STORE

    def commit(self) -> None:
        contents = self._usable
        if self._database is not None:
            change = contents.pending_change()
            if self._database.should_rewrite(change, contents.size()):
                self._database.write(contents.whole_change(), replace=True)
            elif change.graphs or change.prefixes is not None:
                self._database.write(change)
        contents.commit()

    def rollback(self) -> None:
        self._usable.rollback()
        self._forget_unused_terms()

    def uncommitted(self, most: int) -> list[Triple] | None:
        """The triples that a rollback would add or remove, or None if there are more than this."""
        edits, _ = self._usable.quads.uncommitted()
        triples = Triples.concatenate([side for sides in edits.values() for side in sides])
        if triples.size > most:
            return None
        node = self._contents.nodes.node
        return [(node(row[0]), node(row[1]), node(row[2])) for row in as_tuples(triples)]

    def close(self, commit_pending_transaction: bool = False) -> None:
        """Without a file there is nothing to close, and the triples stay."""
        if commit_pending_transaction and not self._is_closed:
            self.commit()
        if self._database is not None:
            name, discarded = self._database.name, self._contents.describe_pending()
            self._detach()
            if discarded:
                text = (
                    f"{name}: closing discarded what was not committed ({discarded}); to keep such "
                    "edits, call commit() or close(commit_pending_transaction=True)"
                )
                warnings.warn(text, WorlWarning, stacklevel=caller_level())

    def destroy(self, configuration: Any) -> None:
        name = _path_text(configuration)
        if self._database is not None and is_same_file(name, self._database):
            self._detach()
        destroy(name)

    @property
    def _usable(self) -> Contents:
        if self._is_closed:
            raise WorlError("this graph is closed; open its file again")
        return self._contents

    def _detach(self) -> None:
        assert self._database is not None
        self._database.close()
        # rdflib binds its own prefixes only once for each graph.
        kept = [
            (name, iri) for name, iri in self.namespaces() if is_default_binding(name, str(iri))
        ]
        self._contents, self._database, self._is_closed = Contents(self), None, True
        for binding in kept:
            self.suggest_prefix(*binding)

    def _forget_unused_terms(self) -> None:
        old = self._contents
        if old.is_due_for_renumbering():
            self._contents = Contents(self, [old.committed_change()], old.pending_change())
            self._contents.has_new_prefixes = old.has_new_prefixes

    def _name(self, context: Graph | None, is_quoted: bool = False) -> Term | None:
        if context is None:
            return None
        name = text_of(context.identifier)
        formula = formula_text(name)
        is_quoted = is_quoted or isinstance(context, QuotedGraph)
        return formula if is_quoted or self._contents.quads.has_graph(formula) else name

    def _graph(self, name: Term) -> Graph:
        node = self._contents.nodes.node_from(name)
        return node if isinstance(node, Graph) else Graph(self, node)  # type: ignore[arg-type]

    def _asserting(self, version: Version, row: Row) -> Iterator[Graph]:
        yield from (self._graph(it) for it in version.graphs_with(row) if not is_formula(it))

    def _probes(self, pattern: Pattern) -> Iterator[Row]:
        find = self._contents.nodes.find
        return product(*[find(node) for node in pattern if node is not None])

    def _matching(self, version: Version, pattern: Pattern, name: Term | None) -> Iterator[Row]:
        positions = tuple([at for at, node in enumerate(pattern) if node is not None])
        for probe in self._probes(pattern):
            yield from version.matching(name, positions, probe)

    def _stored(self, triple: Pattern, name: Term) -> list[Row]:
        """The rows of one triple. Unlike `_matching`, it does not apply the pending edits."""
        return [row for row in self._probes(triple) if self._contents.quads.has(name, row)]


def _path_text(configuration: object) -> str:
    if not isinstance(configuration, str | os.PathLike):
        raise InputError(f"a live graph is kept in a file, and {configuration!r} is not a path")
    if configuration == ":memory:":
        raise InputError("a live graph is in memory until it opens a file; leave out `open`")
    return os.fsdecode(configuration)
