"""`Graph(store="WORL")`: edits, reads, problems, options, copies and threads."""

import copy
import pickle
import pickletools
import re
import subprocess
import sys
import threading
import warnings
from itertools import product

import pytest
from rdflib import OWL, RDF, RDFS, XSD, Graph, Literal, Namespace

from tests import cases
from tests.cases import EX, PREFIXES
from worl_rdf import (
    ExternalError,
    InputError,
    LimitError,
    StrictError,
    WorlError,
    WorlWarning,
    reason,
)
from worl_rdf.store import WORLStore

pytestmark = pytest.mark.filterwarnings("error::worl_rdf.WorlWarning")

BIRDS = """
:Penguin rdfs:subClassOf :Bird .
[ owl:intersectionOf ( :Bird [ worl:negationOf :Penguin ] ) ] rdfs:subClassOf :Flier .
:tweety a :Bird .
"""
FLIES = (EX.tweety, RDF.type, EX.Flier)
PENGUIN = (EX.tweety, RDF.type, EX.Penguin)
SPARQL = f"PREFIX : <{EX}> "


def live(turtle, **options):
    return Graph(WORLStore(**options)).parse(data=PREFIXES + turtle, format="turtle")


def test_it_needs_no_import_of_ours():
    script = """
from rdflib import Graph
graph = Graph(store="WORL").parse(format="turtle", data=input())
print(graph.query("ASK { <urn:x> a <urn:B> }").askAnswer)
"""
    data = f"<urn:x> a <urn:A> . <urn:A> <{RDFS.subClassOf}> <urn:B> ."
    done = subprocess.run(
        [sys.executable, "-c", script], input=data, capture_output=True, text=True
    )
    assert done.stdout == "True\n", done.stderr


@pytest.mark.parametrize(
    "edit",
    [
        lambda graph: graph.add(PENGUIN),
        lambda graph: graph.__iadd__([PENGUIN]),
        lambda graph: graph.addN([(*PENGUIN, graph)]),
        lambda graph: graph.set(PENGUIN),
        lambda graph: graph.parse(data=PREFIXES + ":tweety a :Penguin .", format="turtle"),
        lambda graph: graph.update(SPARQL + "INSERT DATA { :tweety a :Penguin }"),
        lambda graph: graph.update(SPARQL + "INSERT { ?x a :Penguin } WHERE { ?x a :Flier }"),
        lambda graph: graph.remove((EX.tweety, None, None)),
        lambda graph: graph.__isub__([(EX.tweety, RDF.type, EX.Bird)]),
        lambda graph: graph.update(SPARQL + "DELETE DATA { :tweety a :Bird }"),
        lambda graph: graph.update(SPARQL + "DELETE WHERE { :tweety ?p ?o }"),
        lambda graph: graph.store.asserted.add(PENGUIN),
        lambda graph: graph.store.asserted.remove((None, RDF.type, EX.Bird)),
    ],
)
def test_every_way_of_editing_is_followed_in_place(edit, full_runs):
    graph = live(BIRDS)
    assert FLIES in graph
    edit(graph)
    assert not graph.query(SPARQL + "ASK { ?x a :Flier }")
    assert len(full_runs) == 1


@pytest.mark.parametrize("format", ["turtle", "nt", "n3", "xml", "json-ld"])
def test_a_load_waits_for_the_first_read(format, full_runs):
    graph = Graph(store="WORL").parse(
        data=cases.graph(BIRDS).serialize(format=format), format=format
    )
    assert not full_runs
    assert FLIES in graph
    assert FLIES in Graph().parse(data=graph.serialize(format=format), format=format)
    assert len(full_runs) == 1


def test_a_large_load_is_evaluated_once_and_not_repaired(full_runs):
    graph = live(BIRDS)
    size = len(graph)
    graph += ((EX[f"bird{n}"], RDF.type, EX.Bird) for n in range(1500))
    assert len(graph) == size + 3000
    assert len(full_runs) == 2


def test_long_chains_are_repaired_or_else_evaluated_again(full_runs):
    graph = live(":n0 a :A .", rules=":A(?x), :r(?x, ?y) -> :A(?y) .")
    links = [(EX[f"n{n}"], EX.r, EX[f"n{n + 1}"]) for n in range(1200)]
    graph += links
    for cut, runs in ((1100, 1), (5, 2)):
        assert len(graph.store.result.inferred) == 1200
        graph.remove(links[cut])
        assert (len(graph.store.result.inferred), len(full_runs)) == (cut, runs)
        graph.add(links[cut])


def test_limits_hold_for_the_present_graph_and_not_for_its_history():
    graph = live(":A rdfs:subClassOf :B .", max_facts=20)
    for number in range(30):
        graph.remove((None, RDF.type, EX.A))
        graph.add((EX[f"n{number}"], RDF.type, EX.A))
        assert len(graph) == 3
    graph += ((EX[f"m{number}"], RDF.type, EX.A) for number in range(30))
    with pytest.raises(LimitError):
        len(graph)


def test_removing_an_inferred_triple_changes_nothing():
    graph = live(BIRDS)
    before = set(graph)
    graph.remove(FLIES)
    assert set(graph) == before


def test_a_triple_that_is_asserted_and_follows_shows_once():
    graph = live(BIRDS)
    size = len(graph)
    graph.add(FLIES)
    assert (len(graph), list(graph.triples(FLIES))) == (size, [FLIES])
    assert FLIES not in graph.store.result.inferred
    graph.remove(FLIES)
    assert FLIES in graph.store.result.inferred


def test_adding_the_graph_to_itself_asserts_nothing():
    graph = live(BIRDS)
    graph += graph
    assert FLIES not in graph.store.asserted


def test_every_pattern_matches_as_in_an_expanded_graph():
    graph = live(":r owl:inverseOf :s . :p rdfs:subPropertyOf :q . :a :r :b, [] ; :p 1, 'x' .")
    expanded = Graph() + graph.store.asserted + reason(graph.store.asserted).inferred
    values = [None, EX.a, Literal(1), Literal("x"), Literal("x", datatype=XSD.string), EX.nobody]
    for pattern in product([None, EX.a, EX.b, Literal(1)], [None, EX.s, EX.q], values):
        assert sorted(graph.triples(pattern)) == sorted(expanded.triples(pattern))
    assert set(graph.objects(EX.b, EX.s / EX.q)) == {Literal(1), Literal("x")}


def test_the_two_spellings_of_a_string():
    plain, typed = Literal("x"), Literal("x", datatype=XSD.string)
    graph = live(":p rdfs:subPropertyOf :q . :a :p 'x', 'x'^^xsd:string .")
    assert list(graph.objects(EX.a, EX.q)) == [plain]
    graph.remove((EX.a, EX.p, typed))
    assert list(graph.objects(EX.a, EX.q)) == [plain]
    graph.set((EX.a, EX.p, typed))
    assert list(graph.objects(EX.a, EX.q)) == [typed]


def test_an_iteration_is_a_snapshot():
    graph = live(":A rdfs:subClassOf :B . :a a :A . :b a :A . :c a :B .")
    seen = []
    for member in graph.subjects(RDF.type, EX.B):
        graph.remove((None, RDF.type, None))
        assert (None, RDF.type, EX.B) not in graph
        seen.append(member)
    assert sorted(seen) == [EX.a, EX.b, EX.c]


def test_delete_where_matches_before_it_removes():
    graph = live(":r a owl:SymmetricProperty . :a :r :b ; :p 1 . :b :p 2 .")
    graph.update(SPARQL + "DELETE WHERE { ?x :p ?v . ?x :r ?y } ; INSERT DATA { :a :p 3 }")
    assert set(graph.subject_objects(EX.p)) == {(EX.a, Literal(3))}
    graph = live(":r rdfs:range :B . :a :r :b ; :p 1 . :b :r :a ; :p 2 .")
    graph.update(SPARQL + "DELETE WHERE { :a ?r :b . ?x ?r ?y . ?x ?t :B }")
    assert (None, EX.r, None) not in graph


def test_a_graph_that_cannot_be_reasoned_over_raises_until_it_is_mended():
    graph = live(BIRDS)
    assert FLIES in graph
    graph.parse(data=PREFIXES + "[ worl:negationOf :Bird ] rdfs:subClassOf :Rock .")
    for read in (len, list, lambda graph: graph.store.result):
        with pytest.raises(InputError, match="unsafe"):
            read(graph)
    assert (EX.tweety, RDF.type, EX.Bird) in graph.store.asserted
    graph.remove((None, RDFS.subClassOf, EX.Rock))
    assert FLIES in graph


def test_an_error_during_a_repair_loses_nothing():
    graph = live(
        ":a :p 1 .",
        rules=":p(?x, ?v), :ok(?v) -> :A(?x) .",
        externals={EX.ok: lambda value: 1 / value},
    )
    assert (EX.a, RDF.type, EX.A) in graph
    graph += [(EX.b, EX.p, Literal(0)), (EX.c, EX.p, Literal(2))]
    with pytest.raises(ExternalError):
        len(graph)
    graph.remove((EX.b, None, None))
    assert set(graph.subjects(RDF.type, EX.A)) == {EX.a, EX.c}


def test_asserting_a_negation_class_raises():
    graph = live(":N worl:negationOf :A .")
    assert len(graph) == 1
    graph.add((EX.a, RDF.type, EX.N))
    with pytest.raises(InputError, match="negationOf"):
        len(graph)


@pytest.mark.parametrize(
    ("triple", "message"),
    [
        ((EX.a, RDF.type, EX.B), "violated by :a"),
        ((EX.a, EX.p, Literal("300", datatype=XSD.byte)), "not a value"),
        ((Literal(1), EX.p, EX.a), "not RDF"),
        ((EX.a, EX.move, EX.a), "undefined whether"),
    ],
)
def test_a_problem_warns_once_each_time_it_appears(triple, message):
    rules = ":move(?x, ?y), not :Wins(?y) -> :Wins(?x) . :Wins(?x) -> false ."
    graph = live(":A owl:disjointWith :B . :a a :A .", rules=rules)
    for _ in range(2):
        len(graph)
        graph.add(triple)
        with pytest.warns(WorlWarning, match=message) as caught:
            assert triple in graph
        assert [warning.filename for warning in caught] == [__file__]
        graph.add((EX.C, RDFS.subClassOf, EX.D))
        assert triple in graph
        graph.remove(triple)


def test_strict_raises_for_as_long_as_the_problem_stays(full_runs):
    graph = live(":A owl:disjointWith :B . :a a :A .", strict=True)
    size = len(graph)
    graph.add((EX.a, RDF.type, EX.B))
    for _ in range(2):
        with pytest.raises(StrictError, match=":a"):
            len(graph)
    graph.remove((EX.a, RDF.type, EX.B))
    assert (len(graph), len(full_runs)) == (size, 1)


def test_options_are_checked_at_once():
    with pytest.raises(TypeError, match="did you mean 'rules'"):
        WORLStore(rule="")
    with pytest.raises(WorlError, match="embedded"):
        WORLStore(engine="spark")
    with pytest.raises(InputError, match="wrap"):
        WORLStore(3)
    with pytest.raises(InputError, match=r"file\.ttl: there is no live graph here"):
        WORLStore("file.ttl")


def test_configure_keeps_the_other_options():
    graph = live(":a a :A . :a :r :b, :c . :r a owl:FunctionalProperty .")
    graph.store.configure(rules=":A(?x) -> :B(?x) .")
    assert (EX.b, OWL.sameAs, EX.c) in graph
    graph.store.configure(unique_names=True)
    with pytest.warns(WorlWarning):
        assert (EX.b, OWL.sameAs, EX.c) not in graph
    assert (EX.a, RDF.type, EX.B) in graph


def test_refresh_reads_a_rule_file_again(tmp_path):
    (path := tmp_path / "my.rules").write_text(":A(?x) -> :B(?x) .")
    graph = live(":a a :A .", rules=path)
    assert (EX.a, RDF.type, EX.B) in graph
    path.write_text(":A(?x) -> :C(?x) .")
    graph.store.refresh()
    assert set(graph.objects(EX.a, RDF.type)) == {EX.A, EX.C}


def test_the_current_prefixes_apply(full_runs):
    graph = live(":a a :A .", rules=":A(?x) -> :B(?x) .")
    size = len(graph)
    graph.bind("new", Namespace("urn:new:"))
    assert (len(graph), len(full_runs)) == (size, 1)
    assert not graph.store.result.query("new:A(?x)")
    graph.bind("", Namespace("urn:other:"), replace=True)
    assert (EX.a, RDF.type, EX.B) not in graph


def test_a_triple_that_is_also_imported_outlives_its_removal(tmp_path):
    (path := tmp_path / "other.ttl").write_text(PREFIXES + ":A rdfs:subClassOf :B . :a a :A .")
    graph = live(f":here owl:imports <{path.as_uri()}> . :a a :A . :b a :A .")
    assert set(graph.subjects(RDF.type, EX.B)) == {EX.a, EX.b}
    graph.remove((None, RDF.type, EX.A))
    assert set(graph.subjects(RDF.type, EX.B)) == {EX.a}
    graph.add((EX.a, RDF.type, EX.A))
    assert set(graph.store.result.inferred) == set(reason(graph.store.asserted).inferred)


def test_an_earlier_result_still_explains_its_triples():
    graph = live(BIRDS)
    earlier = graph.store.result
    assert graph.store.result is earlier
    graph.add(PENGUIN)
    assert not graph.store.result.truth(FLIES)
    assert str(earlier.explain(FLIES)) == str(reason(cases.graph(BIRDS)).explain(FLIES))
    fresh = reason(cases.graph(BIRDS + ":tweety a :Penguin ."))
    assert str(graph.store.result.explain(FLIES)) == str(fresh.explain(FLIES))


def test_an_external_that_reads_the_live_graph_raises():
    graph = live(":a a :A .", rules=":A(?x), :ok(?x) -> :B(?x) .")
    graph.store.configure(externals={EX.ok: lambda _: len(graph)})
    with pytest.raises(ExternalError, match="asserted"):
        len(graph)
    graph.store.configure(externals={EX.ok: lambda _: len(graph.store.asserted)})
    assert (EX.a, RDF.type, EX.B) in graph


def test_edits_beside_an_equality_that_rests_on_negation_are_repaired(full_runs):
    rules = ":twin(?x, ?y), not :Apart(?x) -> ?x = ?y ."
    graph = live(":a :twin :b . :c a :A . :A rdfs:subClassOf :B .", rules=rules)
    len(graph)
    graph.add((EX.a, RDF.type, EX.A))
    assert ((EX.b, RDF.type, EX.B) in graph, len(full_runs)) == (True, 1)
    graph.add((EX.a, RDF.type, EX.Apart))
    with warnings.catch_warnings(action="ignore"):
        assert (EX.b, RDF.type, EX.B) not in graph


def test_an_equality_is_retracted_even_if_the_other_name_still_has_its_premise():
    graph = live(":r a owl:FunctionalProperty . :s rdfs:subPropertyOf :r . :x :s :a, :b .")
    assert (EX.a, OWL.sameAs, EX.b) in graph
    graph.remove((EX.x, EX.s, EX.b))
    assert (EX.a, OWL.sameAs, EX.b) not in graph


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda graph: pickle.loads(pickle.dumps(graph))])
def test_a_copy_is_independent(clone):
    graph = live(BIRDS)
    assert FLIES in graph
    twin = clone(graph)
    assert FLIES in twin
    twin.add(PENGUIN)
    assert (FLIES in graph, FLIES in twin) == (True, False)


def test_a_pickle_holds_the_private_names_that_stored_pickles_have():
    """Users keep pickled graphs. To rename one of these, migrate it in `__setstate__`."""
    graph = Graph(WORLStore(Graph()))
    strings = {text for _, text, _ in pickletools.genops(pickle.dumps(graph))}
    ours = {it for it in strings if isinstance(it, str) and re.match(r"_[a-z]|_W|worl_rdf", it)}
    assert ours == {
        *("worl_rdf.store.live", "_backing", "_keywords", "_callers", "_last_listed"),
        *("_held_removals", "worl_rdf.store.backing", "_closures", "_graphs", "_names"),
        *("_watcher", "_Watcher", "_store", "_events", "_seen", "_count", "_dispatch_map"),
        "worl_rdf.options",
    }


def test_threads_that_read_at_once_share_one_run(full_runs):
    graph = live(BIRDS)
    answers = []
    threads = [threading.Thread(target=lambda: answers.append(FLIES in graph)) for _ in range(6)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (answers, len(full_runs)) == ([True] * 6, 1)


def test_parsing_quads_keeps_a_wrapped_graph():
    plain = Graph().add((EX.a, EX.p, EX.b))
    Graph(WORLStore(plain)).parse(data=f"<{EX.a}> <{EX.p}> <{EX.c}> .", format="nquads")
    assert set(plain.objects()) == {EX.b, EX.c}


def test_a_collection_is_extended_in_place():
    graph = live("[ owl:unionOf ( :A :B ) ] rdfs:subClassOf :U . :c a :C . :d a :D .")
    members = graph.collection(next(graph.objects(None, OWL.unionOf)))
    members += [EX.C, EX.D]
    assert list(members) == [EX.A, EX.B, EX.C, EX.D]
    assert set(graph.subjects(RDF.type, EX.U)) == {EX.c, EX.d}


def test_open_and_rollback_say_if_a_wrapped_store_ignores_them(tmp_path):
    graph = Graph(WORLStore(cases.graph(BIRDS)))
    with pytest.warns(WorlWarning, match="does nothing"):
        graph.open(str(tmp_path / "store"), create=True)
    with pytest.warns(WorlWarning, match="undoes nothing"):
        graph.rollback()
    assert FLIES in graph
