"""The store of asserted triples, against a dictionary of sets."""

import pickle
import random
from itertools import product

import pytest
from rdflib import XSD, BNode, Graph, Literal, URIRef, Variable

from tests.cases import EX
from worl_rdf import InputError
from worl_rdf.store.columns import ColumnStore, contents, quads

ODD_NODES = [
    URIRef("relative"),
    URIRef("http://example.org/a b<c>\n\\u0041é"),
    BNode("with space\nand \\u0041"),
    BNode("b1"),
    Literal(""),
    Literal("a"),
    Literal("a", datatype=XSD.string),
    Literal("a", lang="en-GB"),
    Literal('"\\\n\r\0\u2028\ud800\U0001f600'),
    Literal("01", datatype=XSD.integer, normalize=False),
    Literal("1", datatype=XSD.integer),
    Literal("1.0E0", datatype=XSD.double, normalize=False),
    Literal("TRUE", datatype=URIRef("urn:a type"), normalize=False),
]
NODES = [*(EX[name] for name in "abc"), *ODD_NODES]
NAMES = [EX.g, EX.h, BNode("i"), EX.j]


def spelt(node):
    return type(node), str(node), getattr(node, "datatype", 0), getattr(node, "language", 0)


def matching(triples, pattern):
    return {it for it in triples if all(p in (None, t) for p, t in zip(pattern, it, strict=True))}


def assert_holds(store, expected, pattern):
    assert {graph.identifier for graph in store.contexts()} == set(expected)
    for name in (*NAMES, None):
        graph = name and Graph(store, name)
        triples = expected.get(name, set()) if name else set().union(*expected.values())
        assert store.__len__(graph) == len(triples)
        found = [
            (it, {g.identifier for g in graphs}) for it, graphs in store.triples(pattern, graph)
        ]
        assert {triple for triple, _ in found} == matching(triples, pattern)
        for triple, holders in found:
            assert holders == {name for name, it in expected.items() if triple in it}
    for triple in matching(set().union(*expected.values()), pattern):
        holders = {graph.identifier for graph in store.contexts(triple)}
        assert holders == {name for name, it in expected.items() if triple in it}


@pytest.mark.parametrize("seed", range(30))
def test_random_edits_and_transactions(seed, tmp_path, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(contents, "_SPARE_TERMS", 2)
        monkeypatch.setattr(quads, "_MOST_PENDING", 3)
    dice, store, now, committed = random.Random(seed), ColumnStore(), {}, {}
    store.open(tmp_path / "graph", create=True)
    for _ in range(150):
        triple = dice.choice(NODES[:7]), dice.choice(NODES[:2]), dice.choice(NODES)
        pattern = tuple(dice.choice([node, node, None]) for node in triple)
        name, roll = dice.choice(NAMES), dice.random()
        graph = Graph(store, name)
        if roll < 0.6:
            graph.add(triple)
            now[name] = now.get(name, set()) | {triple}
        elif roll < 0.72:
            graph.remove(pattern)
            now = {
                key: it - matching(it, pattern) if key == name else it for key, it in now.items()
            }
        elif roll < 0.76:
            store.remove(pattern, None)
            now = {key: it - matching(it, pattern) for key, it in now.items()}
        elif roll < 0.79:
            store.remove_graph(graph)
            now.pop(name, None)
        elif roll < 0.82:
            store.add_graph(graph)
            now.setdefault(name, set())
        elif roll < 0.92:
            store.commit()
            committed = dict(now)
        elif roll < 0.96:
            store.rollback()
            now = dict(committed)
        else:
            assert_holds(pickle.loads(pickle.dumps(store)), now, pattern)
            store.close(commit_pending_transaction=True)
            store.open(tmp_path / "graph")
            committed = dict(now)
        if dice.random() < 0.4:
            assert_holds(store, now, pattern)
    store.close(commit_pending_transaction=True)


def test_every_spelling_survives_the_file(tmp_path):
    store = ColumnStore()
    store.open(tmp_path / "graph", create=True)
    nodes = [*ODD_NODES, Variable("x")]
    for subject, value in product(nodes[:4], nodes):
        Graph(store, EX.g).add((subject, EX.p, value))
    store.close(commit_pending_transaction=True)
    store.open(tmp_path / "graph")
    found = {(spelt(subject), spelt(value)) for subject, _, value in Graph(store, EX.g)}
    assert found == set(product(map(spelt, nodes[:4]), map(spelt, nodes)))
    store.close()


def test_the_case_of_a_language_tag_is_kept_and_ignored_as_in_rdflib():
    graph = Graph(ColumnStore())
    first, second = ((EX.a, EX.p, Literal("a", lang=tag)) for tag in ("en-GB", "en-gb"))
    graph.add(first).add(second)
    assert second in graph and [value.language for value in graph.objects()] == ["en-GB"]
    assert len(graph.remove(second)) == 0


def test_formulae_are_kept_apart_as_in_rdflib():
    text = "@prefix : <http://example.org/> . { ?x :p :b } => { ?x :q :b } . :a :p :b ."
    ours, theirs = (Graph(it).parse(data=text, format="n3") for it in (ColumnStore(), "Memory"))
    assert len(ours) == len(theirs) == len(ours.store) == 2
    ((body, _, head),) = (triple for triple in ours if isinstance(triple[0], Graph))
    assert (list(body), list(head)) == tuple([(Variable("x"), it, EX.b)] for it in (EX.p, EX.q))


def test_what_is_no_term_is_refused():
    with pytest.raises(InputError, match="not an rdflib term"):
        ColumnStore().add((EX.a, EX.p, 3), None)
