"""A live graph in a file: opening, closing, and the files that are refused."""

import copy
import gc
import pickle
import random
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from rdflib import RDF, RDFS, XSD, BNode, Dataset, Graph, Literal, URIRef
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.store import VALID_STORE

from tests import cases
from tests.cases import EX, PREFIXES
from tests.store.test_live_graph import BIRDS, FLIES, PENGUIN, live
from worl_rdf import ExternalError, InputError, OutputError, WorlError, WorlWarning
from worl_rdf.store import WORLStore

pytestmark = pytest.mark.filterwarnings("error::worl_rdf.WorlWarning")

FIXTURES = Path(__file__).parent / "fixtures"


def opened(path, kind=Graph, create=False, **options):
    graph = kind(WORLStore(**options))
    assert graph.open(path, create=create) == VALID_STORE
    return closing(graph)


@pytest.fixture
def path(tmp_path):
    """A file that holds `BIRDS`."""
    path = tmp_path / "birds é?#.worl"
    with opened(path, create=True) as graph:
        graph.parse(data=PREFIXES + BIRDS, format="turtle").commit()
    return path


def assert_refused(path, message):
    """Neither opening nor creating touches the folder."""
    before = {it: it.read_bytes() for it in path.parent.iterdir()}
    for create in (False, True):
        with pytest.raises(InputError, match=message) as caught:
            Graph(store="WORL").open(path, create=create)
        assert caught.value.place == str(path)
    assert {it: it.read_bytes() for it in path.parent.iterdir()} == before


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def test_a_reopened_graph_has_its_triples_prefixes_and_inferences(path):
    with opened(str(path)) as graph:
        assert graph.query("ASK { :tweety a :Flier }").askAnswer
        assert len(graph.store.asserted) == len(cases.graph(BIRDS))
    assert list(path.parent.iterdir()) == [path]


def test_the_constructor_opens_a_path(path):
    with closing(Graph(WORLStore(path, rules=":Flier(?x) -> :Migrant(?x) ."))) as graph:
        assert (EX.tweety, RDF.type, EX.Migrant) in graph
        graph.commit()
    with opened(path) as graph:
        assert (EX.tweety, RDF.type, EX.Migrant) not in graph


def test_the_stores_own_views_do_not_take_the_default_graph(path):
    store = WORLStore(path)
    store.asserted.add((EX.a, EX.p, EX.b))
    assert all(len(graph) for graph in store.contexts())
    with closing(Graph(store)) as graph:
        assert FLIES in graph and (EX.a, EX.p, EX.b) in graph
        graph.rollback()


def test_functions_come_from_the_caller(path):
    with opened(path, externals={EX.isSmall: lambda bird: True}) as graph:
        graph += cases.graph(":isSmall worl:external true . ")
        graph += cases.graph("[] worl:rule ':Bird(?x), :isSmall(?x) -> :Small(?x) .' .")
        assert (EX.tweety, RDF.type, EX.Small) in graph
        graph.commit()
    with opened(path) as graph, pytest.raises(ExternalError, match="no function is given"):
        len(graph)


def test_a_dataset_keeps_its_graphs(path):
    with opened(path, Dataset) as dataset:
        assert FLIES in dataset
        dataset.graph(EX.named).add(PENGUIN)
        dataset.graph(BNode("blank")).add((EX.a, EX.p, EX.b))
        dataset.graph(EX.empty)
        dataset.commit()
    with opened(path, Dataset) as dataset:
        sizes = {it.identifier: len(it) for it in dataset.graphs()}
        del sizes[DATASET_DEFAULT_GRAPH_ID]
        assert sizes == {EX.named: 1, BNode("blank"): 1, EX.empty: 0}
        assert FLIES not in dataset


@pytest.mark.parametrize("format", ["nquads", "trig", "nt", "json-ld", "xml"])
def test_parsing_into_a_reopened_graph_keeps_what_it_had(path, format):
    source = Dataset() if format in ("nquads", "trig") else Graph()
    text = source.add((EX.a, EX.p, EX.b)).serialize(format=format)
    with opened(path) as graph:
        graph.parse(data=text, format=format).commit()
    with opened(path) as graph:
        assert FLIES in graph and (EX.a, EX.p, EX.b) in graph


@pytest.mark.parametrize("kind", [Graph, Dataset])
def test_only_the_graph_that_opened_the_file_is_its_default_graph(path, kind):
    with opened(path, kind) as graph:
        scratch = Graph(graph.store)
        assert list(scratch.add(PENGUIN)) == [PENGUIN]
        scratch.remove((None, None, None))
        assert FLIES in graph
        graph.rollback()


@pytest.mark.parametrize("name", [None, EX.named])
def test_an_edit_of_the_asserted_triples_goes_to_the_graph_that_opened_the_file(path, name):
    graph = Graph(store="WORL", identifier=name)
    graph.open(path)
    graph.store.asserted.add(PENGUIN)
    assert PENGUIN in graph
    graph.rollback().close()


@pytest.mark.skipif(sys.platform == "win32", reason="needs fork")
def test_a_forked_process_cannot_commit(path):
    script = """import os, sys, rdflib, worl_rdf
graph = rdflib.Graph(store="WORL")
graph.open(sys.argv[1])
if not os.fork():
    graph.remove((None, None, None)).commit()
os.wait()"""
    before = path.read_bytes()
    done = subprocess.run([sys.executable, "-c", script, path], capture_output=True)
    assert b"only the process that opened it" in done.stderr and path.read_bytes() == before


def test_what_a_graph_held_before_is_added_to_the_file(tmp_path):
    graph = live(BIRDS)
    assert FLIES in graph
    graph.open(tmp_path / "new", create=True)
    assert FLIES in graph
    graph.close(commit_pending_transaction=True)
    with opened(tmp_path / "new") as graph:
        assert FLIES in graph


def test_close_discards_what_is_not_committed_and_warns(path):
    graph = Graph(WORLStore(path)).add(PENGUIN)
    with pytest.warns(WorlWarning, match=r"discarded what was not committed \(1 added triple\)"):
        graph.close()
    for use in (len, list, lambda graph: graph.add(PENGUIN), Graph.commit):
        with pytest.raises(WorlError, match="closed"):
            use(graph)
    graph.close()
    graph.open(path)
    assert FLIES in graph
    graph.add(PENGUIN).close(commit_pending_transaction=True)
    with opened(path) as graph:
        assert FLIES not in graph


def test_a_graph_that_is_dropped_warns_too(path):
    with pytest.warns(WorlWarning, match="discarded"):
        Graph(WORLStore(path)).add(PENGUIN)
        gc.collect()


def test_reading_and_edits_that_cancel_out_change_nothing(path):
    before = path.read_bytes()
    with opened(path, Dataset) as dataset:
        dataset.serialize(format="trig")
        dataset.add(PENGUIN).remove(PENGUIN)
    with opened(path) as graph:
        graph.serialize(format="xml")
    assert path.read_bytes() == before


def test_a_users_prefix_is_not_displaced_by_one_of_rdflibs(path):
    with opened(path) as graph:
        graph.bind("schema", EX["own/"], replace=True)
        graph.commit()
    with opened(path) as graph:
        assert dict(graph.namespaces())["schema"] == EX["own/"]


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda graph: pickle.loads(pickle.dumps(graph))])
def test_a_copy_is_in_memory(path, clone):
    with opened(path) as graph:
        twin = clone(graph)
        assert FLIES in twin
        twin.add(PENGUIN).commit()
    with opened(path) as graph:
        assert FLIES in graph and FLIES not in twin


def test_a_file_does_not_grow_with_its_history(path):
    with opened(path) as graph:
        for number in range(40):
            graph.remove((EX.a, None, None))
            graph += [(EX.a, EX.p, Literal(f"{number} {at}" * 9)) for at in range(200)]
            graph.commit()
    assert path.stat().st_size < 200_000
    with opened(path) as graph:
        assert {value[:3] for value in graph.objects(EX.a)} == {"39 "}


def test_destroy_deletes_the_file(path):
    graph = Graph(WORLStore(path))
    with pytest.raises(InputError, match="only one writer"):
        Graph(store="WORL").destroy(path)
    graph.destroy(path)
    graph.destroy(path)
    assert list(path.parent.iterdir()) == []


def test_a_second_writer_is_refused(path):
    script = "import rdflib, sys; rdflib.Graph(store='WORL').open(sys.argv[1])"
    with opened(path) as graph:
        graph.add(PENGUIN).commit()
        link = path.with_name("link")
        link.symlink_to(path)
        before = path.read_bytes()
        for name in (path, link):
            with pytest.raises(InputError, match="only one writer"):
                WORLStore(name)
            done = subprocess.run([sys.executable, "-c", script, name], capture_output=True)
            assert b"only one writer" in done.stderr
        with pytest.raises(WorlError, match="close it first"):
            graph.open(path)
        assert path.read_bytes() == before


def test_a_file_that_was_replaced_or_deleted_meanwhile_is_not_written(path):
    with opened(path) as graph:
        path.unlink()
        with pytest.raises(OutputError, match="nothing was committed"):
            graph.add(PENGUIN).commit()
        graph.rollback()


def test_a_newer_format_is_refused(path):
    run_sql(path, "PRAGMA user_version = 2")
    assert_refused(path, "format version 2, .* upgrade")


@pytest.mark.parametrize("mode", ["DELETE", "WAL"])
def test_another_programs_database_is_refused(tmp_path, mode):
    run_sql(tmp_path / "other", f"PRAGMA journal_mode = {mode}; CREATE TABLE log (line)")
    assert_refused(tmp_path / "other", "another program's")
    with pytest.raises(InputError, match="another program's"):
        Graph(store="WORL").destroy(tmp_path / "other")
    assert (tmp_path / "other").exists()


def test_what_is_no_database_is_refused(tmp_path):
    (tmp_path / "birds.ttl").write_text(PREFIXES + BIRDS)
    assert_refused(tmp_path / "birds.ttl", "not the file of a live graph")
    for name, create, message in [
        (tmp_path / "missing", False, "create=True"),
        (tmp_path / "no" / "folder", True, "folder does not exist"),
        (tmp_path, True, "this is not one"),
        (None, True, "not a path"),
        (":memory:", True, "leave out `open`"),
    ]:
        with pytest.raises(InputError, match=message):
            Graph(store="WORL").open(name, create=create)


@pytest.mark.parametrize(
    "script",
    [
        "DELETE FROM log WHERE position = 2",
        "DELETE FROM log",
        "UPDATE log SET data = replace(data, 'tweety', 'tweetz') WHERE kind = 'terms'",
        "DROP TABLE checksum",
    ],
)
def test_a_tampered_log_is_refused(path, script):
    run_sql(path, script)
    assert_refused(path, "damaged")


@pytest.mark.parametrize("seed", range(10))
def test_damage_is_refused_unless_it_changes_nothing(path, seed):
    dice, whole = random.Random(seed), path.read_bytes()
    with opened(path) as graph:
        triples = set(graph)
    used = [at for at, byte in enumerate(whole) if byte]
    for at in dice.sample(used, 25):
        flipped = whole[:at] + bytes([whole[at] ^ 1 << dice.randrange(8)]) + whole[at + 1 :]
        for damaged in (flipped, whole[: at + 1]):
            path.write_bytes(damaged)
            try:
                with opened(path) as graph:
                    assert set(graph) == triples
            except InputError as error:
                assert error.place == str(path)
            assert path.read_bytes() == damaged


def test_a_file_of_format_version_1_opens_whole(tmp_path):
    """Never make this fixture again. It has three commits, with removals and a dropped graph."""
    path = shutil.copy(FIXTURES / "format-1.worl", tmp_path)
    values = {
        Literal("01", datatype=XSD.integer, normalize=False),
        Literal("Tom", datatype=XSD.string),
        Literal('Töm "the cat"\n', lang="de-CH"),
    }
    for _ in range(2):
        with opened(path, Dataset) as dataset:
            graphs = {it.identifier: set(it) for it in dataset.graphs()}
            assert graphs == {
                DATASET_DEFAULT_GRAPH_ID: {
                    (EX.Cat, RDFS.subClassOf, EX.Animal),
                    (EX.tom, RDF.type, EX.Animal),
                },
                EX.pets: {(EX.tom, RDF.type, EX.Cat), *((EX.tom, EX.tag, it) for it in values)},
                BNode("notes"): {(BNode("someone"), EX.feeds, EX.tom)},
                EX.empty: set(),
            }
            assert "de-CH" in {it.language for _, _, it in graphs[EX.pets] if it in values}
            assert dict(dataset.namespaces())["zoo"] == URIRef(EX)
            dataset.add(PENGUIN).commit()
            dataset.remove(PENGUIN).commit()


@pytest.mark.parametrize("name", ["graph-on-memory-store", "graph-in-columns"])
def test_a_graph_that_an_earlier_release_pickled_opens_whole(name):
    graph = pickle.loads((FIXTURES / f"{name}.pickle").read_bytes())
    assert set(graph.objects(EX.tom, RDF.type)) == {EX.Cat, EX.Animal, EX.Pet}
    graph.remove((EX.tom, RDF.type, EX.Cat))
    assert set(graph) == {(EX.Cat, RDFS.subClassOf, EX.Animal)}
