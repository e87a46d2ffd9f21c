"""What follows from existential restrictions on the right of an axiom, on small ontologies.

An unnamed successor is the individual that such a restriction requires. Table 5 is the example in
the Horn-SHIQ paper that `tests.dl.generator` cites.
"""

import re

import pytest

from tests.dl.generator import random_ontology
from tests.dl.grammar_generator import ontology_by_grammar
from tests.dl.non_horn_generator import ontology_beyond_horn
from tests.dl.notation import both, check, complement, either, kinds, on, only, some, triples
from tests.dl.running import inferred, reason
from tests.dl.samples import SEEDS
from tests.exports.other_systems import turtle_file
from tests.shared_data import SHARED, needs_shared
from worl_rdf import WorlWarning, export

TABLE_5 = f"""
:Parent owl:equivalentClass {some(":hasChild", "owl:Thing")} .
:Person rdfs:subClassOf {some(":childOf", ":Person")} .
:ManyChildren rdfs:subClassOf {on(":hasChild", "owl:minCardinality 2")} .
:NoSiblings rdfs:subClassOf :Person , {only(":childOf", on(":hasChild", "owl:maxCardinality 1"))} .
:childOf owl:inverseOf :hasChild .
:Elaine :hasChild :SirLancelot .
:LancelotDuLac a :NoSiblings ; :childOf :Elaine .
"""


def test_table_5_of_the_horn_paper(run):
    result = run(TABLE_5)
    check(result, ":Elaine a :Parent . :SirLancelot owl:sameAs :LancelotDuLac .")
    check(result, ":ManyChildren rdfs:subClassOf :Parent .")
    assert result.consistent
    assert kinds(result) == []
    assert not any(term.startswith(("_:", "<urn:worl")) for t in inferred(result) for term in t)
    assert not run(TABLE_5 + ":Elaine a :ManyChildren .").consistent


@needs_shared
@pytest.mark.parametrize("name", ["horn-existential.ttl", "horn-under-negation.ttl"])
def test_shared_case(name):
    path = SHARED / "cases" / name
    expected, absent = (
        " ".join(re.findall(f"^# {mark}: (.*)", path.read_text(), re.MULTILINE))
        for mark in ("EXPECT", "NOT")
    )
    result = reason(path)
    assert expected
    check(result, expected, absent)
    assert result.consistent


def test_a_functional_property_merges_an_unnamed_successor_with_a_named_one(run):
    result = run(f"""
        :Car rdfs:subClassOf {some(":engine", both(":Engine", some(":burns", ":Fuel")))} .
        :engine rdfs:subPropertyOf :drive . :drive a owl:FunctionalProperty .
        :burns rdfs:domain :Hot .
        :mini a :Car ; :drive :e . :cart :drive :horse .
    """)
    check(result, ":e a :Engine, :Hot . :mini :engine :e .", ":horse a :Engine .")


def test_a_transitive_path_runs_through_named_and_unnamed_individuals(run):
    result = run(f"""
        :part a owl:TransitiveProperty .
        :Engine rdfs:subClassOf {some(":part", ":Piston")} .
        {some(":part", ":Piston")} rdfs:subClassOf :Oily .
        :near a owl:TransitiveProperty, owl:SymmetricProperty .
        :Engine rdfs:subClassOf {some(":near", "owl:Thing")} .
        :fleet :part :car . :car :part :e . :e a :Engine .
    """)
    check(result, ":fleet a :Oily . :e :near :e .", ":car :near :car .")


def test_rules_see_and_conclude_existentials(run):
    result = run(f"""
        :Car rdfs:subClassOf {some(":part", ":Engine")} .
        :Motorised owl:equivalentClass {some(":part", ":Engine")} .
        [] worl:rule ":wheels(?x, 4) -> :Car(?x) ." .
        [] worl:rule ":Listed(?x), not :Motorised(?x) -> :Towed(?x) ." .
        :mini a :Listed ; :wheels 4 . :cart a :Listed .
    """)
    check(result, ":mini a :Motorised . :cart a :Towed .", ":mini a :Towed .")


def test_at_least_counts_individuals_by_their_unnamed_successors(run):
    result = run(f"""
        :Car rdfs:subClassOf {some(":part", ":Engine")} .
        :Fleet worl:atLeast 2 ; worl:onProperty :owns ; worl:onClass {some(":part", ":Engine")} .
        :ann :owns :a, :b . :bob :owns :a, :c . :a a :Car . :b a :Car .
    """)
    check(result, ":ann a :Fleet .", ":bob a :Fleet .")


def test_complements_move_to_the_other_side_of_an_axiom(run):
    result = run(f"""
        :A rdfs:subClassOf {either(complement(":B"), ":C")} .
        {complement(":D")} rdfs:subClassOf {complement(":A")} .
        :x a :A, :B . :y a :A .
    """)
    check(result, ":x a :C, :D . :A rdfs:subClassOf :D .", ":y a :C .")
    assert kinds(result) == []


def test_a_union_in_a_successor_takes_cases(run):
    text = f"""
        :Car rdfs:subClassOf {some(":part", either(":Diesel", ":Petrol"))} .
        :Diesel rdfs:subClassOf :Engine . :Petrol rdfs:subClassOf :Engine .
        {some(":part", ":Engine")} rdfs:subClassOf :Motorised .
        :mini a :Car .
    """
    check(run(text), ":mini a :Motorised . :Car rdfs:subClassOf :Motorised .")
    assert run(text).diagnostics == []
    (diagnostic,) = run(text, dl=False).diagnostics
    assert diagnostic.kind == "skipped-axiom"
    assert ":Diesel or :Petrol" in diagnostic.axiom
    assert "`or`" in diagnostic.message


def test_an_unsatisfiable_owl_thing_is_inconsistent_without_individuals(run):
    text = f"owl:Thing rdfs:subClassOf {some(':r', ':A')} . :A rdfs:subClassOf owl:Nothing ."
    assert not run(text).consistent


def test_a_class_is_unsatisfiable_if_its_successors_clash_with_their_own(run):
    text = f"""
        :A rdfs:subClassOf {some(":r", ":B")} .
        :B rdfs:subClassOf :A, {only(":r", complement(":B"))} .
    """
    check(run(text), ":A rdfs:subClassOf owl:Nothing .")
    assert not run(text + ":x a :A .").consistent


def test_an_unnamed_data_value(run):
    schema = f"""
        :Person rdfs:subClassOf {some(":age", "xsd:nonNegativeInteger")} .
        {some(":age", "xsd:integer")} rdfs:subClassOf :Aged .
        :age a owl:DatatypeProperty, owl:FunctionalProperty .
        :ann a :Person .
    """
    result = run(schema)
    check(result, ":ann a :Aged .")
    assert kinds(result) == []
    assert run(schema + ":ann :age 3 .").consistent
    assert not run(schema + ":ann :age -3 .").consistent
    assert not run(schema + ":age rdfs:range xsd:string .").consistent


def test_an_entailed_range_satisfies_a_universal_on_the_left(run):
    text = f"{only(':r', ':A')} rdfs:subClassOf :B . :x a :C . :s owl:inverseOf :r ."
    check(run(text + ":s rdfs:domain :A ."), "owl:Thing rdfs:subClassOf :B . :x a :B .")
    check(run(text + ":s rdfs:range :A ."), "", "owl:Thing rdfs:subClassOf :B . :x a :B .")


def test_a_superclass_of_owl_thing_is_above_a_class_that_is_only_declared(run):
    result = run("owl:Thing rdfs:subClassOf :Entity . :Car a owl:Class .")
    check(result, ":Car rdfs:subClassOf :Entity .")


@pytest.mark.parametrize(
    "clash",
    [
        f":B rdfs:subClassOf {only(':r', only(':p', 'xsd:string'))} .",
        f":B rdfs:subClassOf {only(':r', on(':p', 'owl:hasValue 2'))} ."
        " :p a owl:FunctionalProperty .",
    ],
)
def test_the_value_of_an_unnamed_successor(run, clash):
    text = f":A rdfs:subClassOf {some(':r', on(':p', 'owl:hasValue 1'))} . {clash}"
    apart = run(text + ":x a :A . :y a :B .")
    assert (apart.consistent, apart.complete) == (True, True)
    assert not run(text + ":x a :A, :B .").consistent


@pytest.mark.slow
@pytest.mark.parametrize("generate", [random_ontology, ontology_by_grammar, ontology_beyond_horn])
def test_reasoning_over_the_output_infers_nothing_new(generate, tmp_path):
    file = tmp_path / "closure.ttl"
    for seed in sorted({*SEEDS, 116, 125, 321}):  # These have empty classes and properties.
        file.write_text(generate(seed).turtle())
        result = reason(file)
        if result.consistent:
            result.serialize(file)
            assert inferred(reason(file)) == set(), seed


def test_every_budget_is_sound_and_says_when_it_falls_short(run):
    full = inferred(run(TABLE_5))
    outcomes = set()
    for budget in (1, 10, 30, 100, 300, 1000, 3000, 100_000):
        result = run(TABLE_5, max_saturation=budget)
        assert triples(":Elaine a :Parent . :LancelotDuLac a :Person .") <= inferred(result) <= full
        assert all("max_saturation" in diagnostic.message for diagnostic in result.diagnostics)
        assert result.diagnostics or inferred(result) == full
        outcomes.add(bool(result.diagnostics))
    assert outcomes == {True, False}


def exponential_schema():
    """Each of the 2^16 choices of an X or a Y for every number needs a clause of its own."""
    choices = "".join(
        f":{kind}{n} rdfs:subClassOf {only(':r', f':{kind}Part{n}')} . "
        f":{kind}Part{n} rdfs:subClassOf :Z{n} . :All{kind} rdfs:subClassOf :{kind}{n} . "
        for n in range(16)
        for kind in "XY"
    )
    goal = some(":r", both(*(f":Z{n}" for n in range(16))))
    return f"""{choices} {goal} rdfs:subClassOf :Goal .
        :AllX rdfs:subClassOf {some(":r", ":B")} . :x a :AllX ."""


def test_an_exponential_schema_is_complete_for_the_combinations_in_the_data(run):
    mixed = [f":{'XY'[n % 2]}{n}" for n in range(16)]
    data = f"""
        :all a {some(":r", ":B")}, {", ".join(mixed)} .
        :most a {some(":r", ":B")}, {", ".join(mixed[1:])} ."""
    result = run(exponential_schema() + data, max_saturation=50_000)
    assert result.complete
    assert kinds(result) == []
    check(result, ":AllX rdfs:subClassOf :Goal . :x a :Goal . :all a :Goal .", ":most a :Goal .")


# With the larger budget it only ends if comparing labels counts against the budget.
@pytest.mark.parametrize("budget", [50_000, pytest.param(3_000_000, marks=pytest.mark.slow)])
def test_the_export_of_an_exponential_schema_stops_at_the_budget(tmp_path, budget):
    source = turtle_file(tmp_path, exponential_schema())
    with pytest.warns(WorlWarning, match=f"stopped after {budget:,} steps"):
        export(source, "prolog", max_saturation=budget)
