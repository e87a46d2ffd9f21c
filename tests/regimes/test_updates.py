"""Under the W3C's regimes, incremental updates give the same closure as reasoning from scratch."""

import random

import pytest
from rdflib import Graph, URIRef

from benchmarks.university import DATA, university_file
from tests.cases import outcome_of
from tests.regimes.oracle import by_value
from tests.regimes.random_graphs import Generator
from tests.regimes.support import as_terms, graph_of
from worl_rdf import Result
from worl_rdf.pipeline import update
from worl_rdf.terms import Relation, Triples

pytestmark = pytest.mark.slow


def edited(run, inferred, triple, is_added):
    """The inferred triples after the edit, or None if the run gives up."""
    nodes = run.compilation.loaded.nodes
    one, none = Triples(*nodes.add_all(triple)[:, None]), Triples.concatenate([])
    changes = update(run, *((one, none) if is_added else (none, one)))
    if changes is None:
        return None
    gained, lost = (set(zip(*map(nodes.decode, part), strict=True)) for part in changes[:2])
    return (inferred - lost) | gained


@pytest.mark.parametrize("regime", ["owl-rl", "rdfs"])
@pytest.mark.parametrize("seed", range(8))
def test_random_edits(regime, seed):
    generator = Generator(seed, wild=seed % 2 > 0)
    graph = graph_of(generator.graph())
    pool = [triple for _ in range(4) for triple in graph_of(generator.assertion() + " .")]
    outcome = outcome_of(graph, regime=regime)
    run, inferred, maintained = outcome.materialisation, set(Result(outcome).inferred), 0
    for triple in pool + pool:
        is_added = triple not in graph
        (graph.add if is_added else graph.remove)(triple)
        inferred = edited(run, inferred, triple, is_added)
        outcome = outcome_of(graph, regime=regime)
        fresh = Result(outcome)
        if inferred is None:
            run, inferred = outcome.materialisation, set(fresh.inferred)
        else:
            maintained += 1
        closure = by_value(as_terms([*graph, *fresh.inferred]))
        assert by_value(as_terms([*graph, *inferred])) == closure
    assert maintained


@pytest.mark.parametrize("regime", ["owl-rl", "rdfs"])
def test_a_removal_overdeletes_only_near_the_triple(regime, monkeypatch):
    graph = Graph().parse(university_file(5000))
    run = outcome_of(graph, regime=regime)
    inferred, sizes, remove = set(Result(run).inferred), [], Relation.remove
    monkeypatch.setattr(
        Relation, "remove", lambda self, rows: sizes.append(len(rows[0])) or remove(self, rows)
    )
    data = sorted(it for it in graph if it[0].startswith(DATA))
    student = URIRef(DATA + "U0D0_Undergraduate0")
    for triple in sorted(
        {*random.Random(0).sample(data, 25), *graph.triples((student, None, None))}
    ):
        graph.remove(triple)
        inferred = edited(run.materialisation, inferred, triple, is_added=False)
    assert max(sizes) < 50
    assert inferred == set(Result(outcome_of(graph, regime=regime)).inferred)
