"""`load`, which adds files to a live graph through our own reader."""

import gzip
import io

import pytest
from rdflib import RDF, XSD, Dataset, Graph, Literal
from rdflib.compare import isomorphic

from tests import cases
from tests.cases import EX, PREFIXES
from tests.store.test_live_graph import BIRDS, FLIES, PENGUIN
from worl_rdf import InputError, reason
from worl_rdf.store import WORLStore, load

pytestmark = pytest.mark.filterwarnings("error::worl_rdf.WorlWarning")

MANY = "".join(f":bird{number} a :Bird ; :weighs {number} .\n" for number in range(600))


@pytest.mark.parametrize("turtle", [BIRDS, BIRDS + MANY], ids=["few", "many"])
def test_it_adds_what_parse_adds_and_is_one_more_edit(tmp_path, turtle):
    path = tmp_path / "birds.ttl.gz"
    path.write_bytes(gzip.compress((PREFIXES + turtle).encode()))
    graph = Graph(store="WORL")
    assert len(graph) == 0
    assert load(graph, path) is graph
    assert isomorphic(graph.store.asserted, cases.graph(turtle))
    assert set(graph.store.result.inferred) == set(reason(path).inferred)
    assert graph.query("ASK { :tweety a :Flier }").askAnswer
    assert FLIES not in graph.add(PENGUIN)
    assert len(graph.rollback()) == 0


def test_a_small_file_is_followed_incrementally(full_runs):
    graph = load(Graph(store="WORL"), io.StringIO(PREFIXES + BIRDS))
    assert FLIES in graph
    load(graph, io.StringIO(PREFIXES + ":tweety a :Penguin ."))
    assert (FLIES in graph, len(full_runs)) == (False, 1)


def test_each_load_has_its_own_blank_nodes_and_keeps_spellings():
    graph = Graph(store="WORL")
    for _ in range(2):
        load(graph, io.StringIO(PREFIXES + "_:x :p 01 ."))
    assert list(graph.objects()) == [Literal("01", datatype=XSD.integer, normalize=False)] * 2


@pytest.mark.parametrize("format", ["trig", "nquads", "json-ld"])
def test_a_dataset_gets_the_named_graphs(format):
    source = Dataset().add(PENGUIN)
    source.graph(EX.g).add(FLIES)
    text = source.serialize(format=format)
    dataset = load(Dataset(store="WORL"), io.StringIO(text))
    assert (list(dataset.default_graph), list(dataset.graph(EX.g))) == ([PENGUIN], [FLIES])
    assert set(load(Graph(store="WORL"), io.StringIO(text))) == {PENGUIN, FLIES}


def test_a_wrapped_graph_gets_the_triples():
    plain = Graph()
    assert FLIES in load(Graph(WORLStore(plain)), io.StringIO(PREFIXES + BIRDS + MANY))
    assert len(plain) == len(cases.graph(BIRDS + MANY))


def test_a_faulty_file_adds_nothing(tmp_path):
    (tmp_path / "a.ttl").write_text(PREFIXES + BIRDS)
    (tmp_path / "b.ttl").write_text("<urn:a> <urn:b> .")
    graph = Graph(store="WORL")
    with pytest.raises(InputError, match=r"b\.ttl:1"):
        load(graph, tmp_path)
    assert len(graph) == 0


def test_rule_files_belong_to_the_store(tmp_path):
    (tmp_path / "a.ttl").write_text(PREFIXES + BIRDS)
    (tmp_path / "a.rules").write_text(":Flier(?x) -> :Migrant(?x) .")
    with pytest.raises(InputError, match=r"a\.rules: .* `rules`"):
        load(Graph(store="WORL"), tmp_path)
    graph = load(Graph(WORLStore(rules=tmp_path / "a.rules")), tmp_path)
    assert (EX.tweety, RDF.type, EX.Migrant) in graph


@pytest.mark.parametrize("at_once", [True, False])
def test_rule_text_keeps_the_prefixes_of_its_file(at_once):
    def file(prefix, namespace):
        rule = f"[] <urn:worl:vocab#rule> '{prefix}:Cat(?x) -> {prefix}:Pet(?x) .' ."
        return io.StringIO(f"@prefix {prefix}: <{namespace}> . {rule} <urn:x> a {prefix}:Cat .")

    def files():
        bindings = [("", "urn:a:"), ("", "urn:b:"), ("a", "urn:a:"), ("schema", "urn:c:")]
        return [file(*binding) for binding in bindings]

    graph = Graph(store="WORL")
    for source in [files()] if at_once else files():
        load(graph, source)
    assert set(graph.store.result.inferred) == set(reason(files()).inferred)
    assert len(graph.store.result.inferred) == 3
    assert (None, None, Literal(":Cat(?x) -> :Pet(?x) .")) in graph


def test_other_arguments_are_refused():
    with pytest.raises(InputError, match='store="WORL"'):
        load(Graph(), "a.ttl")
    with pytest.raises(InputError, match=r"\+="):
        load(Graph(store="WORL"), Graph())
