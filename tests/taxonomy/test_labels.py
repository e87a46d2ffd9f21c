"""Labels in place of names that are codes: where they are shown, and where never."""

import json

import pytest
from rdflib import RDFS, Graph, Literal

import worl_rdf
from tests.cases import EX, PREFIXES, graph, reason, triple
from tests.command import worl_in_process as worl
from worl_rdf.store import WORLStore
from worl_rdf.terms import Labels, Prefixes, TermDictionary, Triples, iri

CELLS = """
:CL_0000540 rdfs:label "Nervenzelle"@de, "neuron"@en ; rdfs:subClassOf :CL_0000000 .
:CL_0000000 rdfs:label "cell" ; rdfs:subClassOf :Entity ; owl:disjointWith :GO_0008150 .
:Entity rdfs:label "an entity" . :GO_0008150 rdfs:label "Mendel's process" .
:BFO_0000050 rdfs:label "part of" .
:n1 a :CL_0000540 ; :BFO_0000050 :brain ; :nick "cell" ; rdfs:label "first" .
:brain rdfs:label "the brain" .
"""


@pytest.fixture
def cells(tmp_path):
    (tmp_path / "cells.ttl").write_text(PREFIXES + CELLS)
    return tmp_path / "cells.ttl"


def prefixes_with_label(name, shown=None):
    dictionary = TermDictionary()
    ids = dictionary.add_all([name, iri(RDFS.label), '"a\\nlabel"'])
    return Prefixes({}, Labels(lambda: Triples(*ids.reshape(3, 1)), dictionary, shown))


@pytest.mark.parametrize(
    ("name", "is_code"),
    [
        ("http://purl.obolibrary.org/obo/GO_0008150", True),
        ("http://purl.obolibrary.org/obo/NCBITaxon_2", True),
        ("http://snomed.info/id/80146002", True),
        ("https://www.commoncoreontologies.org/ont00000123", True),
        ("http://www.wikidata.org/entity/Q5", True),
        ("urn:uuid:f81d4fae-7dec-11d0-a765-00a0c91e6bf6", True),
        ("http://example.org/Pizza", False),
        ("http://example.org/a5", False),
        ("http://example.org/Room_101", False),
        ("http://example.org/2024/Q5", False),
    ],
)
def test_which_names_are_codes(name, is_code):
    assert prefixes_with_label(iri(name)).show(iri(name)) == (
        "'a\\nlabel'" if is_code else iri(name)
    )


def test_labels_are_not_read_until_one_is_shown():
    prefixes = Prefixes({"": str(EX)}, Labels(lambda: pytest.fail("read"), TermDictionary()))
    assert prefixes.show(iri(EX.Pizza)) == ":Pizza"


def test_the_tree(cells):
    assert worl("classify", cells).out.split("\n")[1:5] == [
        "  'Mendel\\'s process'",
        "  :Entity",
        "    'cell'",
        "      'neuron'",
    ]
    assert "  'an entity'\n" in worl("classify", cells, "--labels").out
    assert "'" not in worl("classify", cells, "--no-labels").out


def test_messages_and_explanations_in_python():
    rule = f"<{EX.CL_0000540}>(?x) -> <{EX.GO_0008150}>(?x) ."
    result = reason(CELLS, rules=rule)
    (violation,) = result.violations
    assert violation.axiom == "'cell' DisjointWith 'Mendel\\'s process'"
    assert "'neuron'(?x) -> " in str(result.explain(violation))
    explanation = result.explain(triple(":n1 a :CL_0000000"))
    assert explanation.root.text.endswith(" a 'cell'")
    assert explanation.root.triple == triple(":n1 a :CL_0000000")
    with pytest.raises(TypeError, match="unknown option 'labels'"):
        reason(CELLS, labels=True)


def test_names_that_share_a_label_are_told_apart(cells):
    cells.write_text(cells.read_text() + ':GO_0005623 a owl:Class ; rdfs:label "cell" .')
    tree = worl("classify", cells).out
    assert "'cell' (:GO_0005623)" in tree and "'cell' (:CL_0000000)" in tree
    assert "ambiguous" in worl("explain", cells, ":n1 a 'cell'").err


def test_data_never_has_labels(cells):
    query = ["query", cells, "--labels", "--superclasses", "'neuron'", "--direct", "-f"]
    assert "'cell'" in worl(*query, "table").out
    assert worl(*query, "csv").out.split() == ["class", str(EX.CL_0000000)]
    (row,) = json.loads(worl(*query, "json").out)["results"]["bindings"]
    assert row["class"]["value"] == str(EX.CL_0000000)
    for command in (["reason", "--inferred-only"], ["classify", "-f", "ttl"], ["translate"]):
        output = worl(*command, cells, "--labels").out
        assert ":CL_0000540" in output and "neuron" not in output
    for target in ("prolog", "asp", "tptp"):
        assert "'neuron'" not in worl_rdf.export(cells, target, tbox_only=True)


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ("'neuron' rdfs:subClassOf 'an entity' .", ":CL_0000540 rdfs:subClassOf :Entity"),
        ("'first' 'part of' 'the brain'", ":n1 :BFO_0000050 :brain"),
        ("'part of'('first', 'the brain')", ":n1 :BFO_0000050 :brain"),
        ("'Nervenzelle'(:n1)", ":n1 a :CL_0000540"),
        ("'first' :nick 'cell'", ':n1 :nick "cell"'),
        ("'Mendel\\'s process' rdfs:label \"Mendel's process\"", ":GO_0008150 rdfs:label"),
    ],
)
def test_labels_in_a_claim(cells, claim, expected):
    done = worl("explain", cells, claim, "--no-labels", "-f", "json")
    explanation = json.loads(done.out)
    assert explanation["verdict"] == "true"
    assert explanation["steps"][0]["text"].startswith(expected)


def test_an_unknown_label_in_a_claim(cells):
    done = worl("explain", cells, ":n1 a 'nueron'")
    assert done.status == 2 and "did you mean 'neuron'?" in done.err


def test_a_live_graph_follows_edits_of_labels():
    live = Graph(WORLStore())
    live += graph(CELLS)
    claim = triple(":n1 a :CL_0000000")
    assert live.store.result.explain(claim).root.text.endswith("'cell'")
    live.set((EX.CL_0000000, RDFS.label, Literal("unit")))
    assert live.store.result.explain(claim).root.text.endswith("'unit'")
    assert live.store.result.instances("'unit'") == {EX.n1}
