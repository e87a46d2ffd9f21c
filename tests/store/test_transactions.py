"""Commit and rollback, in memory, on a file and under rdflib's `AuditableStore`."""

import warnings

import pytest
from rdflib import RDF, Dataset, Graph, Namespace
from rdflib.plugins.stores.auditable import AuditableStore

from tests import cases
from tests.cases import EX
from tests.random_bases import random_base
from tests.store.test_live_graph import BIRDS, FLIES, PENGUIN, live
from tests.store.twin_graphs import Twins, any_triple
from worl_rdf import WorlWarning
from worl_rdf.store import WORLStore

pytestmark = pytest.mark.filterwarnings("error::worl_rdf.WorlWarning")


@pytest.mark.parametrize("has_file", [False, True])
@pytest.mark.parametrize("seed", range(25))
def test_edits_commits_rollbacks_and_reopenings_equal_reasoning_afresh(seed, has_file, tmp_path):
    twins, path = Twins(seed), tmp_path / "graph"
    if has_file:
        twins.live.open(path, create=True)
    twins.start(random_base(seed, constraints=True))
    twins.commit()
    for _ in range(20):
        roll = twins.dice.random()
        if roll < 0.1:
            twins.edit_schema(constraints=True)
        elif roll < 0.55:
            twins.edit_data(any_triple)
        elif roll < 0.7:
            twins.commit()
        elif roll < 0.85 or not has_file:
            twins.live.rollback()
            twins.expect_committed()
        else:
            with warnings.catch_warnings(action="ignore", category=WorlWarning):
                twins.live.close()
            if roll < 0.95:
                twins.live = Graph(WORLStore())
            twins.live.open(path)
            twins.expect_committed()
        if twins.dice.random() < 0.7:
            twins.check()
    twins.check()
    twins.live.close(commit_pending_transaction=True)


def test_a_small_rollback_is_followed_incrementally(full_runs):
    graph = live(BIRDS).commit()
    graph.add(PENGUIN)
    assert FLIES not in graph
    graph.rollback()
    assert (FLIES in graph, PENGUIN in graph, len(full_runs)) == (True, False, 1)


def test_a_result_outlasts_a_rollback():
    graph = live(BIRDS)
    result = graph.store.result
    graph.rollback()
    assert (len(graph), FLIES in result.inferred) == (0, True)


def test_a_rollback_restores_graphs_and_rebound_prefixes():
    dataset = Dataset(store="WORL")
    dataset.graph(EX.kept).add(PENGUIN)
    dataset.bind("ex", EX)
    dataset.commit()
    dataset.remove_graph(EX.kept)
    dataset.graph(EX.new).add(FLIES)
    dataset.bind("ex", Namespace("urn:other:"), replace=True)
    dataset.rollback()
    assert list(dataset.store.asserted) == list(dataset.graph(EX.kept)) == [PENGUIN]
    assert EX.new not in {graph.identifier for graph in dataset.graphs()}
    assert dataset.store.namespace("ex") == EX[""]


def test_closing_a_graph_in_memory_loses_nothing():
    graph = live(BIRDS)
    graph.close()
    assert FLIES in graph


@pytest.mark.parametrize(
    "edit",
    [
        lambda graph: graph.remove(FLIES),
        lambda graph: graph.add(FLIES),
        lambda graph: graph.remove((EX.tweety, None, None)),
        lambda graph: graph.remove((None, None, None)),
        lambda graph: graph.set((EX.tweety, RDF.type, EX.Penguin)),
        lambda graph: graph.update(f"DELETE WHERE {{ <{EX.tweety}> a ?class }}"),
    ],
)
@pytest.mark.parametrize("wrapped", [lambda: None, Graph])
def test_an_audit_asserts_no_inference(edit, wrapped):
    store = WORLStore(wrapped())
    graph = Graph(AuditableStore(store), EX.graph)
    graph += cases.graph(BIRDS)
    graph.commit()
    before = set(store.asserted)
    assert FLIES in graph
    edit(graph)
    graph.rollback()
    assert set(store.asserted) == before
    assert FLIES in graph and FLIES not in before


def test_an_audit_lets_an_inferred_triple_be_asserted():
    store = WORLStore()
    graph = Graph(AuditableStore(store), EX.graph)
    graph += cases.graph(BIRDS)
    graph.add(FLIES).add(PENGUIN)
    assert FLIES in graph
