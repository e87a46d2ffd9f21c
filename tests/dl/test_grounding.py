"""Nominal schemas in existentials on the right, which stand for an axiom for each individual."""

import random
from itertools import product

import pytest
from rdflib import RDF, Graph

from tests.cases import EX, graph, triple
from tests.dl.notation import both, check, kinds, some, value
from tests.dl.running import inferred
from worl_rdf.dl import grounding

SCHEMAS = ":y worl:variable true . :z worl:variable true ."


TWINS = f"""{SCHEMAS}
    {both(":Twin", value(":mother", ":z"))}
        rdfs:subClassOf {some(":sibling", value(":mother", ":z"))} .
    {some(":sibling", some(":mother", ":Queen"))} rdfs:subClassOf :Royal .
    :ann a :Twin ; :mother :liz . :bob a :Twin ; :mother :sue . :eve :mother :liz . :liz a :Queen .
"""


def test_each_binding_has_its_own_successor(run):
    result = run(TWINS)
    check(result, ":ann a :Royal .", ":bob a :Royal . :eve a :Royal .")
    assert result.complete


def test_negation_sees_the_conclusion(run):
    result = run(TWINS + "[] worl:rule ':Twin(?x), not :Royal(?x) -> :Commoner(?x) .' .")
    check(result, ":bob a :Commoner .", ":ann a :Commoner .")


def test_the_hierarchy_has_what_the_instances_entail(run):
    result = run(f"{TWINS} :Heir rdfs:subClassOf :Twin, {value(':mother', ':liz')} .")
    check(result, ":Heir rdfs:subClassOf :Royal .", ":Twin rdfs:subClassOf :Royal .")


def test_a_schema_does_not_stand_for_a_blank_node(run):
    check(run(TWINS + ":kim a :Twin ; :mother [ a :Queen ] ."), "", ":kim a :Royal .")


def test_too_many_instances_are_reported(run, monkeypatch):
    monkeypatch.setattr(grounding, "MOST_INSTANCES", 4)
    assert "a nominal schema" in run(TWINS).diagnostics[0].message
    result = run(TWINS, dl=False)
    assert kinds(result) == ["skipped-axiom"]
    assert "an axiom for each named individual" in result.diagnostics[0].message


def test_an_edit_brings_a_new_individual():
    source = graph(TWINS)
    live = Graph(store="WORL")
    live += source
    assert set(live.subjects(RDF.type, EX.Royal)) == {EX.ann}
    for text in (":kim a :Twin", ":kim :mother :meg", ":meg a :Queen"):
        live.add(triple(text))
    live.remove(triple(":liz a :Queen"))
    assert set(live.subjects(RDF.type, EX.Royal)) == {EX.kim}


@pytest.mark.parametrize("seed", range(40))
def test_a_schema_means_what_its_instances_do(run, seed):
    choice, individuals = random.Random(seed).choice, (":a", ":b", ":c")

    def role():
        return choice((":r", ":s"))

    def name():
        return choice((":A", ":B", ":C"))

    def expression(values):
        parts = (name(), value(role(), choice(values)))
        return choice((*parts, both(*parts), some(role(), both(*parts))))

    schemas = ("$y", "$z")
    left = both(name(), expression(schemas))
    right = some(role(), both(value(role(), "$z"), expression(schemas)))
    rest = [f"{it} a {name()} ; {role()} {choice(individuals)} ." for it in individuals]
    for _ in range(4):
        rest.append(f"{some(role(), some(role(), name()))} rdfs:subClassOf {name()} .")
        rest.append(f"{some(role(), expression(individuals))} rdfs:subClassOf {name()} .")

    def axiom(y, z):
        return f"{left} rdfs:subClassOf {right} .".replace("$y", y).replace("$z", z)

    instances = [axiom(*pair) for pair in product(individuals, repeat=2)]
    expected = run(" ".join(rest + instances))
    result = run(" ".join([*rest, SCHEMAS, axiom(":y", ":z")]))
    assert inferred(result) == inferred(expected)
    assert result.complete
