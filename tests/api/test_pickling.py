"""Pickles and copies of results, violations and explanations."""

import copy
import pickle
import subprocess
import sys

import pytest
from rdflib import OWL, RDF, XSD, BNode, Graph, Literal

from tests import cases
from tests.cases import EX, PREFIXES
from tests.random_bases import random_base
from tests.store.twin_graphs import NAMES, summary
from worl_rdf import StrictError, WorlError
from worl_rdf.store import WORLStore

TURTLE = """
:p a owl:FunctionalProperty ; rdfs:subPropertyOf :q .
_:x :p 01, 2 ; a :A .
:GO_0000001 rdfs:label "first" ; a :A, :B .
:A owl:disjointWith :B ; rdfs:subClassOf :C .
:Empty rdfs:subClassOf :A, :B .
:C rdfs:subClasOf :D .
[] worl:rule ":A(?x), :test(?x), not :W(?x) -> :W(?x) ." .
"""


def unpickled(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.fixture
def result(tmp_path):
    path = tmp_path / "input.ttl"
    path.write_text(PREFIXES + TURTLE)
    return cases.reason(path, externals={EX.test: lambda _: True}, facts={EX.t: [(None,)]})


def test_a_result_keeps_its_triples_and_its_problems(result):
    def kept(it):
        problems = list(map(str, it.violations)), it.diagnostics, it.notes, it.unsatisfiable
        texts = it.serialize(), it.serialize(inferred_only=True), repr(it), it._repr_html_()
        return summary(it), problems, texts, it.timings, it.consistent, it.complete

    again = unpickled(unpickled(result))
    assert kept(again) == kept(result)
    assert all(kept(result)[1]) and result.undefined
    assert Literal("01", datatype=XSD.integer, normalize=False) in {it[2] for it in again.inferred}
    assert all(it in again.inferred for it in result.inferred)
    assert set(unpickled(result.inferred)) == set(result.inferred)
    claims = ["'first' a :C", ":W('first')", "'first' a owl:Thing", ":A a owl:Thing"]
    assert list(map(again.truth, claims)) == ["true", "undefined", "true", "false"]


@pytest.mark.parametrize(
    "question",
    [
        lambda it: it.query(":A(?x)"),
        lambda it: it.explain(":a a :A"),
        lambda it: it.explain(it.violations[0]),
        lambda it: it.truth(":t(1, 2, 3)"),
        lambda it: it.subclasses(EX.A),
        lambda it: it.entails(":A rdfs:subClassOf :C ."),
        lambda it: it.class_tree(),
    ],
)
def test_what_needs_the_model_works_on_a_copy_and_is_refused_by_a_pickle(result, question):
    for clone in (copy.copy, copy.deepcopy):
        assert repr(question(clone(result))).count("<") == repr(question(result)).count("<")
    with pytest.raises(WorlError, match=r"an unpickled result .* reason again"):
        question(unpickled(result))


@pytest.mark.parametrize("seed", range(10))
def test_random_results_keep_every_truth_value(seed):
    base = random_base(seed, constraints=True)
    result = cases.reason("\n".join([*base.schema, *base.data]), direct=seed % 2 == 1)
    again = unpickled(result)
    assert summary(again) == summary(result)
    kinds = [OWL.Thing, *(EX[name] for name in "ABCD")]
    claims = [(name, RDF.type, kind) for name in NAMES for kind in kinds]
    assert list(map(again.truth, claims)) == list(map(result.truth, claims))


def test_the_result_of_a_live_graph_keeps_the_graphs_blank_nodes():
    node, graph = BNode(), Graph(WORLStore(rules=f"<{EX.A}>(?x) -> <{EX.B}>(?x) ."))
    assert len(graph) == 0
    graph.add((node, RDF.type, EX.A))
    assert unpickled(graph.store.result).truth((node, RDF.type, EX.B))


def test_another_process_needs_neither_the_files_nor_the_functions(result, tmp_path):
    explanation = result.explain(result.violations[0])
    data = pickle.dumps((result, explanation, result.class_tree(), result.query(":C(?x)")))
    expected = f"{result!r} {explanation.to_dict()} {result.class_tree()} 2\n"
    (tmp_path / "input.ttl").unlink()
    script = """import pickle, sys
result, explanation, tree, rows = pickle.load(sys.stdin.buffer)
print(repr(result), explanation.to_dict(), tree, len(list(rows)))"""
    done = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True)
    assert done.stdout.decode() == expected, done.stderr


def test_a_violation_is_small_and_whole(result):
    for violation in result.violations:
        again = unpickled(unpickled(violation))
        assert (str(again), again.place) == (str(violation), violation.place)
        assert again.individuals == violation.individuals
        assert len(pickle.dumps(violation)) < 2000
    assert "'first'" in str(unpickled(result.violations))


def test_a_strict_error_keeps_its_violations():
    with pytest.raises(StrictError) as caught:
        cases.reason(":a a owl:Nothing .", strict=True)
    again = unpickled(caught.value)
    assert (str(again), again.violations[0].individuals) == (str(caught.value), (EX.a,))


def test_an_explanation_keeps_all_that_it_has(result):
    for claim in (*result.violations, "'first' a :W", "'first' a :D", *result.inferred):
        explanation = result.explain(claim)
        again = unpickled(unpickled(explanation))
        assert (again.to_dict(), str(again)) == (explanation.to_dict(), str(explanation))
        assert [it.triple for it in again.steps] == [it.triple for it in explanation.steps]


def test_a_deep_proof_is_pickled():
    links = "".join(f":n{it} :next :n{it + 1} ." for it in range(1500))
    result = cases.reason(links + ":n0 a :A .", rules=":A(?x), :next(?x, ?y) -> :A(?y) .")
    assert len(unpickled(result.explain(":n1500 a :A")).steps) == 3001
