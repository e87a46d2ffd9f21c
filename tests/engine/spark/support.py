"""Starting Spark, and comparing its results with the embedded engine's."""

import os
import shutil
import sys
from importlib.util import find_spec

import pytest
from rdflib import BNode, Graph
from rdflib.compare import isomorphic

from tests.cases import graph, reason
from worl_rdf.dl import Obstacle

IS_COMPLETE = bool(os.environ.get("WORL_ALL_SPARK_TESTS"))
only_in_complete_run = pytest.mark.skipif(not IS_COMPLETE, reason="set WORL_ALL_SPARK_TESTS=1")


def why_not_runnable():
    if find_spec("pyspark") is None:
        return "PySpark is absent"
    return None if shutil.which("java") or "JAVA_HOME" in os.environ else "Java is absent"


def start_session(master, **more):
    from pyspark.sql import SparkSession

    from worl_rdf.engine.spark.session import local_settings

    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    os.environ["PYSPARK_PYTHON"] = sys.executable
    settings = local_settings() | {
        "spark.driver.memory": "2g",
        # Java's second compiler costs more than it saves in runs this short.
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m",
    }
    return SparkSession.Builder().master(master).config(map=settings | more).getOrCreate()


def on_spark(spark, source, **options):
    return reason(source, engine="spark", spark=spark, **options)


def assert_agrees(spark, source, **options):
    """Check that both engines give the same answer, and return Spark's. A str is Turtle."""
    source = graph(source) if isinstance(source, str) else source
    expected, found = reason(source, **options), on_spark(spark, source, **options)
    assert_same_triples(found.inferred, expected.inferred)
    assert_same_triples(found.undefined, expected.undefined)
    assert _violations(found) == _violations(expected)
    assert _diagnostics(found) == _diagnostics(expected)
    if left_open := {it.axiom for it in found.diagnostics if it.message == Obstacle.SPARK.value}:
        assert left_open <= {it.axiom for it in reason(source, dl=False, **options).diagnostics}
    assert expected.complete or not found.complete
    return found


def assert_same_triples(found, expected):
    assert len(found) == len(expected) or set(found) == set(expected)
    found, expected = set(found), set(expected)
    blank = {it for it in found | expected if any(isinstance(node, BNode) for node in it)}
    assert found - blank == expected - blank
    assert isomorphic(_graph_of(found & blank), _graph_of(expected & blank))


def _graph_of(triples):
    result = Graph()
    result += triples
    return result


def _violations(result):
    return sorted(
        (
            sorted(violation.axiom.split("; ")),
            sorted("_" if isinstance(node, BNode) else node.n3() for node in violation.individuals),
        )
        for violation in result.violations
    )


def _diagnostics(result):
    """The diagnostics in a form that both engines must agree on.

    Messages are left out, as their witnesses may come in any order. So are the diagnostics about
    canonical instances and cases on the data, which only the embedded engine has.
    """
    only_on_spark = ("hierarchy may lack", "may be different", Obstacle.SPARK.value)
    return sorted(
        (item.kind, item.axiom or "")
        for item in result.diagnostics
        if not any(words in item.message for words in only_on_spark)
    )
