"""Edits of RDF lists: those of the data are followed incrementally, and those of axioms are not."""

import pytest
from rdflib import OWL, RDF, BNode, Literal
from rdflib.collection import Collection

from tests import cases
from tests.cases import EX
from tests.store.test_live_graph import BIRDS, live
from tests.store.twin_graphs import NAMES, Twins, ordinary_triple

MEMBERS = ":items(?x, ?list), swrlb:member(?item, ?list) -> :has(?x, ?item) ."
RULES = [
    ":items(?x, ?list), rdf:first(?list, ?item) -> :head(?x, ?item) .",
    ":Y(?x), owl:Thing(?y), not :A(?y) -> :Other(?y) . :Y(:a) .",
    MEMBERS,
    ":items(?x, ?list), not swrlb:member(:a, ?list) -> :A(?x) .",
    ":items(?x, ?list), ?n = count(?m | swrlb:member(?m, ?list)) -> :size(?x, ?n) .",
    ":items(?x, ?list), swrlb:listConcat(?both, ?list, ?list) -> :twice(?x, ?both) .",
]


@pytest.mark.filterwarnings("error::worl_rdf.WorlWarning")
@pytest.mark.parametrize("rules", [None, MEMBERS])
def test_adding_a_data_list_is_an_ordinary_edit(rules, full_runs):
    graph = live(BIRDS, rules=rules)
    len(graph)
    graph += cases.graph(":a :items ( :b ( 1 2 ) ) .")
    assert len(set(graph.objects(EX.a, EX.has))) == (2 if rules else 0)
    head = BNode()
    graph.add((EX.c, EX["items"], head))
    Collection(graph, head, [EX.d, EX.e])
    assert set(graph.objects(EX.c, EX.has)) == ({EX.d, EX.e} if rules else set())
    assert len(full_runs) == 1


def test_a_query_sees_the_lists_of_its_own_result(full_runs):
    query = ":items(:a, ?list), swrlb:member(?item, ?list)"
    graph = live(":a :items ( :b ) .")
    before = graph.store.result
    assert len(before.query(query)) == 1
    graph.collection(graph.value(EX.a, EX["items"])).append(EX.c)
    assert {row.item for row in graph.store.result.query(query)} == {EX.b, EX.c}
    assert {row.item for row in before.query(query)} == {EX.b}
    assert len(full_runs) == 1


@pytest.mark.filterwarnings("ignore::worl_rdf.WorlWarning")
def test_a_list_that_an_axiom_waits_for_is_no_data():
    graph = live("[ owl:unionOf :cell ] rdfs:subClassOf :U . :a a :A .")
    assert (EX.a, RDF.type, EX.U) not in graph
    Collection(graph, EX.cell, [EX.A, EX.B])
    assert (EX.a, RDF.type, EX.U) in graph


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("seed", range(8))
def test_random_edits_of_lists(seed, rules):
    twins, cells = Twins(seed, rules=rules), [BNode()]
    dice = twins.dice
    for _ in range(15):
        roll = dice.random()
        if roll < 0.45:
            new = [BNode() for _ in range(dice.randint(1, 3))]
            rests = [*new[1:], dice.choice([RDF.nil, RDF.nil, *cells])]
            twins.add([(it, RDF.first, dice.choice([*NAMES, Literal(1)])) for it in new])
            twins.add([(it, RDF.rest, rest) for it, rest in zip(new, rests, strict=True)])
            twins.add([(dice.choice(NAMES), EX["items"], new[0])])
            cells += new
        elif roll < 0.55:
            twins.remove(list(twins.plain.triples((dice.choice(cells), None, None))))
        elif roll < 0.65:
            twins.add([(dice.choice(cells), EX.unknown, EX.z)])
        elif roll < 0.8 and seed % 2:
            twins.add([(EX.U, OWL.unionOf, dice.choice(cells))])
        elif roll < 0.8:
            twins.add(
                [(dice.choice(cells), *dice.choice([(RDF.first, EX.a), (RDF.rest, RDF.nil)]))]
            )
        else:
            twins.edit_data(ordinary_triple)
        twins.check()


@pytest.mark.parametrize("axioms", [0, 300])
def test_the_built_ins_see_every_list_however_large_the_schema_is(axioms):
    schema = "".join(f":C{it} rdfs:subClassOf :D{it} ." for it in range(axioms))
    turtle = ":a :items ( :x :y ) . :E owl:equivalentClass [ owl:intersectionOf ( :F :G ) ] ."
    of_axioms = """owl:equivalentClass(?c, ?e), owl:intersectionOf(?e, ?list),
        swrlb:member(?part, ?list) -> :has(?c, ?part) ."""
    result = cases.reason(schema + turtle, rules=MEMBERS + of_axioms)
    found = {triple for triple in result.inferred if triple[1] == EX.has}
    assert found == cases.triples(":a :has :x, :y . :E :has :F, :G .")
