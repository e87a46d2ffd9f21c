"""A Spark result: its interface, the files and folders that it writes, and its checkpoints."""

import gc
import gzip
import io
import pickle

import pytest
from rdflib import RDF, Graph

import worl_rdf
from tests.cases import EX, graph, reason, triple, triples
from tests.engine.spark.support import on_spark
from worl_rdf import OutputError, WorlError

DATA = """
    :A rdfs:subClassOf :B . :a a :A ; :size 4.50 .
    [] worl:rule "PREFIX : <http://example.org/> :A(?x), not :P(?x) -> :P(?x) ." .
"""
INFERRED = triples(":a a :B .")


@pytest.fixture(scope="module")
def result(spark):
    return on_spark(spark, DATA)


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def test_the_interface_of_any_result(result):
    assert isinstance(result, worl_rdf.Result)
    assert result.inferred == INFERRED
    assert result.undefined == triples(":a a :P .")
    assert ("not", "a", "triple") not in result.inferred
    claims = [":a a :A", ":a a :B", ":a a owl:Thing", ":a a :P", ":a a :C", ":A a owl:Thing"]
    truths = ["true"] * 3 + ["undefined"] + ["false"] * 2
    assert [result.truth(triple(claim)) for claim in claims] == truths
    assert repr(result) == "<Result: 1 inferred, 1 undefined, 0 violations, 0 diagnostics>"
    assert list(result.timings) == ["loading", "compiling", "reasoning"]


def test_what_does_not_apply_says_so(result):
    with pytest.raises(WorlError, match="gives no explanations"):
        result.explain(triple(":a a :B"))
    with pytest.raises(WorlError, match="answers no queries"):
        result.query(":B(?x)")
    with pytest.raises(WorlError, match="closure, inferred, undefined"):
        result.dataframe("all")
    with pytest.raises(WorlError, match="needs a path"):
        result.serialize(format="parquet")


def test_expand_adds_the_callers_own_blank_nodes(spark):
    data = graph(":A rdfs:subClassOf :B . [] a :A .")
    worl_rdf.expand(data, engine="spark", spark=spark)
    (member,) = data.subjects(RDF.type, EX.A)
    assert (member, RDF.type, EX.B) in data


def test_one_file_in_any_format(result, tmp_path):
    result.serialize(tmp_path / "out.ttl")
    result.serialize((tmp_path / "out.rdf").as_uri(), inferred_only=True)
    assert len(Graph().parse(tmp_path / "out.ttl")) == 5
    assert ":size 4.50" in (tmp_path / "out.ttl").read_text()
    assert set(Graph().parse(tmp_path / "out.rdf")) == INFERRED
    assert names_in(tmp_path) == ["out.rdf", "out.ttl"]


def test_a_large_result_is_streamed_in_order(result, tmp_path, monkeypatch):
    expected = sorted(result.serialize(format="nt").splitlines())
    monkeypatch.setattr("worl_rdf.engine.spark.output._MOST_ON_THE_DRIVER", 2)
    monkeypatch.setattr("worl_rdf.engine.spark.result_table._MOST_REMEMBERED", 2)
    result.serialize(tmp_path / "out.nt.gz")
    assert gzip.decompress((tmp_path / "out.nt.gz").read_bytes()).decode().splitlines() == expected
    with pytest.raises(OutputError, match="rdfxml is written only for up to 2 triples"):
        result.serialize(io.BytesIO(), "rdfxml")
    assert triple(":a a :B") in result.inferred
    assert triple(":a a :A") not in result.inferred


def test_folders_can_be_read_again_and_replaced(spark, result, tmp_path):
    result.serialize(tmp_path / "lines")
    result.serialize(tmp_path / "lines", inferred_only=True)
    result.serialize(tmp_path / "table.parquet")
    assert names_in(tmp_path) == ["lines", "table.parquet"]
    assert set(Graph().parse(tmp_path / "lines/part-00000.nt")) == INFERRED
    again = on_spark(spark, [tmp_path / "lines", tmp_path / "table.parquet"])
    assert (again.dataframe().count(), len(again.inferred), len(again.undefined)) == (5, 0, 1)


def test_nothing_of_the_users_is_overwritten_by_a_folder(result, tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(OutputError, match="holds more than an earlier output"):
        result.serialize(tmp_path)
    with pytest.raises(OutputError, match="it is a file"):
        result.serialize(tmp_path / "notes")
    with pytest.raises(OutputError, match="no such folder"):
        result.serialize(tmp_path / "lost/out")
    assert names_in(tmp_path) == ["notes"]
    (tmp_path / "notes").rename(tmp_path / "part-list.csv")
    with pytest.raises(OutputError, match="holds more than an earlier output"):
        result.serialize(tmp_path)


def test_a_failed_write_leaves_the_earlier_output(result, tmp_path, monkeypatch):
    result.serialize(tmp_path / "out")
    earlier = (tmp_path / "out/part-00000.nt").read_text()
    monkeypatch.setattr(
        "worl_rdf.engine.spark.output._LINE", "CAST(raise_error('disk full') AS STRING)"
    )
    with pytest.raises(OutputError, match=r"cannot write: .*disk full"):
        result.serialize(tmp_path / "out", inferred_only=True)
    assert names_in(tmp_path) == ["out"]
    assert (tmp_path / "out/part-00000.nt").read_text() == earlier


def test_the_callers_session_is_left_as_it_was_and_the_files_go(spark):
    settings = spark.conf.getAll
    closed, dropped = on_spark(spark, ":a :p :b ."), on_spark(spark, ":a :p :b .")
    folders = [item._closure.workspace.folder for item in (closed, dropped)]
    assert all(folder.exists() for folder in folders)
    closed.close()
    del dropped
    gc.collect()
    assert not any(folder.exists() for folder in folders)
    with pytest.raises(WorlError, match="closed"):
        closed.serialize()
    assert spark.conf.getAll == settings


def test_sessions_that_cannot_be_used(spark):
    with pytest.raises(WorlError, match="master URL or a SparkSession"):
        on_spark(7, ":a :p :b .")
    with pytest.raises(WorlError, match=r"session on local\[2\] is running"):
        on_spark("local[1]", ":a :p :b .")


def test_a_file_system_that_is_not_the_drivers(spark, tmp_path, monkeypatch):
    """Hadoop's `viewfs` shows a local folder under another scheme."""
    hadoop = spark.sparkContext._jsc.hadoopConfiguration()
    hadoop.set("fs.viewfs.mounttable.far.link./data", tmp_path.as_uri())
    far = "viewfs://far/data"
    monkeypatch.setattr(spark.sparkContext, "getCheckpointDir", lambda: f"{far}/checkpoints")
    graph(":A rdfs:subClassOf :B .").serialize(tmp_path / "schema.ttl")
    graph(":a a :A .").serialize(tmp_path / "data.nt", "nt", encoding="utf-8")
    result = on_spark(spark, [f"{far}/schema.ttl", f"{far}/data.nt"])
    monkeypatch.setattr("worl_rdf.engine.spark.output._MOST_ON_THE_DRIVER", 0)
    for name in ("out", "out.nt", "out.nt"):
        result.serialize(f"{far}/{name}", inferred_only=True)
    for name in ("out/part-00000.nt", "out.nt"):
        assert set(Graph().parse(tmp_path / name)) == INFERRED
    assert names_in(tmp_path / "checkpoints")
    result.close()
    assert not names_in(tmp_path / "checkpoints")


def test_diagnostics_and_notes_are_those_of_the_embedded_engine(spark):
    turtle = """
        :A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality 1 ; :onKlass :B ] .
        :B rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ] .
        :a a :A ; :r :b, :c ; <https://www.w3.org/2000/01/rdf-schema#label> "a" .
        :E rdfs:subClassOf owl:Nothing . :A owl:sameAs :F .
    """
    ours, expected = on_spark(spark, turtle), reason(turtle)
    assert [it.message for it in ours.diagnostics] == [it.message for it in expected.diagnostics]
    assert len(ours.diagnostics) == 2 and len(ours.notes) == 3
    assert all(map(str.endswith, expected.notes, ours.notes))
    assert set(ours.unsatisfiable) == {EX.E}
    assert ours.truth(triple(":b owl:sameAs :c")) == "false"


def test_a_result_displays_and_takes_text_but_is_not_pickled(spark):
    result = on_spark(spark, graph(":A rdfs:subClassOf :B . :a a :A ."))
    assert result.truth(":a a :B") and "1 inferred triple" in result._repr_html_()
    assert str(result.class_tree()) == "owl:Thing\n  :B\n    :A"
    with pytest.raises(WorlError, match="cannot be pickled"):
        pickle.dumps(result)
