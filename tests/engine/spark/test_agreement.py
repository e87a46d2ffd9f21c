"""The two engines agree on the shared cases, random knowledge bases, LUBM and the regimes."""

import pytest

from tests.cases import assert_case, graph, triple
from tests.dl.el_examples import EXAMPLES, GOAL, NON_GOAL
from tests.engine.spark.support import IS_COMPLETE, assert_agrees, on_spark, only_in_complete_run
from tests.random_bases import random_base
from tests.shared_data import DATA, SHARED, for_each_file, needs_shared

SEEDS = range(60 if IS_COMPLETE else 4)


@needs_shared
@for_each_file(sorted(SHARED.glob("cases/*.ttl")))
def test_shared_case(spark, path):
    assert_case(path.read_text(), assert_agrees(spark, path))


@pytest.mark.parametrize("seed", SEEDS)
def test_random_knowledge_base(spark, seed):
    assert_agrees(spark, random_base(seed, constraints=seed % 3 == 0).turtle)


def test_a_chain_through_unnamed_successors(spark):
    assert triple(GOAL) in assert_agrees(spark, EXAMPLES["unnamed-chain"]).inferred


def test_a_nominal_on_an_unnamed_successor(spark):
    result = on_spark(spark, graph(EXAMPLES["value"]))
    assert triple(GOAL) in result.inferred
    assert triple(NON_GOAL) not in result.inferred
    assert {it.kind for it in result.diagnostics} == {"unchecked"}


@needs_shared
def test_lubm(spark):
    files = [DATA / "lubm/univ-bench.owl", *sorted(DATA.glob("lubm/data/*.owl"))]
    assert len(assert_agrees(spark, files).inferred) > 30_000


@pytest.mark.parametrize("regime", ["rdfs", pytest.param("owl-rl", marks=only_in_complete_run)])
def test_regime(spark, regime):
    text = """
        :p rdfs:subPropertyOf :q . :q rdfs:domain :A ; rdfs:range :B . :A rdfs:subClassOf :C .
        :p a owl:FunctionalProperty . :a :p :b, :c ; :label "a", 01 .
    """
    assert assert_agrees(spark, text, regime=regime).inferred
