"""The SWRL export, read back by our own reader, by owlready2 and by HermiT."""

import os

import pytest
from rdflib import OWL, RDF, RDFS, Graph, Namespace

from tests.cases import EX
from tests.dl.hermit import needs_hermit
from tests.exports.other_systems import exported, needs_owlready, turtle_file
from tests.exports.round_trip import closure, export_file, hermit_agrees, random_source
from tests.shared_data import ROOT

SWRL = Namespace("http://www.w3.org/2003/11/swrl#")
SEEDS = range(int(os.environ.get("WORL_SEEDS", "80")))

CASES = {
    "unnamed successors": """
        :A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ] .
        :A rdfs:subClassOf [ owl:onProperty :r ; owl:allValuesFrom :C ] .
        [ owl:onProperty :r ; owl:someValuesFrom [ owl:intersectionOf ( :B :C ) ] ]
            rdfs:subClassOf :D .
        :a a :A .""",
    "provable difference": """
        [] a owl:AllDifferent ; owl:members ( :a :b ) . :A owl:disjointWith :B .
        [] a owl:AllDisjointClasses ; owl:members ( :C :D :E ) .
        [] worl:rule ":r(?x, ?y), owl:differentFrom(?x, ?y) -> :other(?x, ?y) ." .
        [ owl:onProperty :r ; owl:minCardinality 2 ] rdfs:subClassOf :Many .
        :a :r :a, :b, :c . :c a :A, :C ; :r :d, :e . :d a :B . :e a :E . :f :r 1, 2 .""",
    "values": """
        [] worl:rule ''':age(?x, ?n), ?n >= 18, swrlb:add(?m, ?n, 1) -> :next(?x, ?m) .
            :age(?x, ?n), :age(?y, ?m), ?n = ?m, ?n in (xsd:int[< 20] or {30}) -> :peer(?x, ?y) .
            :age(?x, ?n), ?n = 30, ?n = 30.0 -> :Thirty(?x) .
            :age(?x, ?n), ?n = 9, ?n = 30 -> :No(?x) .
            :age(:c, 9) .''' . :a :age 30 . :b :age 30.0 .""",
    "facts": "[] worl:rule ':A(:a) . :r(:a, :b) . :b = :c .' .",
    "annotations": """
        :name a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:label .
        owl:Thing rdfs:subClassOf :Any . :A a owl:Class ; :name "A" . :a a :A .""",
    "a clash of values": ":p a owl:FunctionalProperty, owl:DatatypeProperty . :a :p 1, 2 .",
    "a value out of range": ":p rdfs:range xsd:byte . :a :p 128 .",
    "a disjunction": ":A owl:equivalentClass [ owl:unionOf ( :B :C ) ] . :a a :B .",
    "a nominal schema": """
        :z worl:variable true . [ owl:onProperty :r ; owl:hasValue :z ] rdfs:subClassOf
        [ owl:onProperty :s ; owl:hasValue :z ] . :a :r :b . :c :r [] .""",
    "helper classes": """
        :E owl:equivalentClass [ owl:onProperty :r ; owl:someValuesFrom :D ] .
        :c a [ owl:onProperty :r ;
            owl:someValuesFrom [ owl:onProperty :t ; owl:someValuesFrom :C ] ] .""",
}


@pytest.mark.parametrize("seed", SEEDS)
def test_reasoning_over_it_gives_the_same_triples(seed, tmp_path):
    source = random_source(tmp_path, seed)
    assert closure(export_file(source, "swrl")) == closure(source)


@pytest.mark.parametrize("name", CASES)
def test_a_written_case_keeps_its_consequences(name, tmp_path):
    source = turtle_file(tmp_path, CASES[name])
    assert closure(export_file(source, "swrl")) == closure(source)


@pytest.mark.parametrize("seed", SEEDS[::8])
def test_the_rules_alone_give_the_facts(seed, tmp_path):
    source = random_source(tmp_path, seed, constraints=False)
    result = Graph().parse(export_file(source, "swrl"))
    assert (None, RDF.type, OWL.Restriction) not in result
    for name in (RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range):
        result.remove((None, name, None))
    assert closure(result, schema=False) == closure(source, schema=False)


def test_what_rules_cannot_replace_stays_as_owl(tmp_path):
    turtle = (
        CASES["a disjunction"] + ":A rdfs:subClassOf [ owl:onProperty :r ; owl:minCardinality 2 ] ."
    )
    result = Graph().parse(export_file(turtle_file(tmp_path, turtle), "swrl"))
    assert (None, OWL.unionOf, None) in result
    assert (None, OWL.minCardinality, None) in result


def test_a_swrl_rule_stays_as_it_is():
    result = Graph().parse(data=exported(ROOT / "ontologies/uncle.ttl", "swrl"), format="xml")
    assert len(list(result.subjects(RDF.type, SWRL.Imp))) == 1


def test_a_replaced_axiom_takes_its_annotations_along(tmp_path):
    turtle = """:r owl:inverseOf :s ; rdfs:label "r" .
        [] a owl:Axiom ; owl:annotatedSource :r ; owl:annotatedProperty owl:inverseOf ;
            owl:annotatedTarget :s ; rdfs:comment "why" ."""
    result = Graph().parse(export_file(turtle_file(tmp_path, turtle), "swrl"))
    assert (None, RDF.type, OWL.Axiom) not in result
    assert (EX.r, RDFS.label, None) in result


@needs_owlready
def test_owlready2_opens_it(tmp_path):
    import owlready2

    turtle = """:hasUncle owl:propertyChainAxiom ( :hasParent :hasBrother ) .
        :A owl:disjointWith :B .
        :r a owl:FunctionalProperty .
        [] worl:rule ':age(?x, ?n), ?n >= 18, ?n in xsd:integer -> :knows(?x, :bob) .' ."""
    path = export_file(turtle_file(tmp_path, turtle), "swrl")
    ontology = owlready2.World().get_ontology(path.as_uri()).load()
    assert sorted(map(str, ontology.rules())) == [
        "A(?x), B(?x) -> Nothing(?x)",
        "age(?x, ?n), greaterThanOrEqual(?n, 18), int(?n) -> knows(?x, example.org.bob)",
        "hasParent(?x, ?y), hasBrother(?y, ?y1) -> hasUncle(?x, ?y1)",
        "r(?x, ?y), r(?x, ?y1) -> SameAs(?y, ?y1)",
    ]


@pytest.mark.slow
@needs_hermit
def test_hermit_draws_our_conclusions_from_it(tmp_path):
    sources = [random_source(tmp_path, seed, values=False) for seed in SEEDS[::16]]
    assert hermit_agrees(sources, "swrl")
