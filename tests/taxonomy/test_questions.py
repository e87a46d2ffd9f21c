"""Subclasses, superclasses, equivalents, instances and types, for names and class expressions."""

import random

import pytest
from rdflib import OWL, RDF, RDFS, BNode, Graph

import worl_rdf
from tests.cases import EX, PREFIXES, graph, reason, triple
from worl_rdf import InputError, LimitError, StrictError, WorlError, WorlWarning
from worl_rdf.store import WORLStore
from worl_rdf.taxonomy import definitions

pytestmark = pytest.mark.filterwarnings("error::worl_rdf.WorlWarning")

PETS = """
:Dog rdfs:subClassOf :Mammal . :Cat rdfs:subClassOf :Mammal . :Mammal rdfs:subClassOf :Animal .
:Hound owl:equivalentClass :Dog . :Cat owl:disjointWith :Dog . :Stone a owl:Class .
:Pet owl:equivalentClass [ owl:intersectionOf ( :Animal
    [ owl:onProperty :owner ; owl:someValuesFrom :Person ] ) ] .
:Poodle rdfs:subClassOf :Dog, [ owl:onProperty :owner ; owl:someValuesFrom :Person ] .
:Chimera rdfs:subClassOf :Cat, :Dog . :BabyChimera rdfs:subClassOf :Chimera .
:rex a :Dog ; :owner :ann . :fifi a :Poodle . :tom a :Cat . :ann a :Person . :moby a :Mammal .
"""
SATISFIABLE = "Animal Cat Dog Hound Mammal Person Pet Poodle Stone"


def names(nodes):
    return " ".join(sorted(str(node).removeprefix(EX) for node in nodes))


def with_prefix(turtle):
    source = graph(turtle)
    source.bind("", EX)
    return source


@pytest.fixture(scope="module")
def pets():
    return reason(with_prefix(PETS))


@pytest.mark.parametrize(
    ("question", "given", "every", "direct"),
    [
        ("subclasses", EX.Mammal, "Cat Dog Hound Poodle", "Cat Dog Hound"),
        ("subclasses", str(EX.Dog), "Hound Poodle", "Poodle"),
        ("subclasses", OWL.Thing, SATISFIABLE, "Animal Person Stone"),
        ("subclasses", ":Chimera", "", ""),
        ("subclasses", "Nothing", "", ""),
        ("subclasses", "owner some Person", "Pet Poodle", "Pet"),
        ("subclasses", "Animal and owner some Person", "Pet Poodle", "Poodle"),
        ("subclasses", "Cat or Dog", "Cat Dog Hound Poodle", "Cat Dog Hound"),
        ("subclasses", "Cat and Dog", "", ""),
        ("superclasses", "Poodle", "Animal Dog Hound Mammal Pet", "Dog Hound Pet"),
        ("superclasses", "Dog", "Animal Hound Mammal", "Mammal"),
        ("superclasses", "Stone", "", ""),
        ("superclasses", "owl:Thing", "", ""),
        ("superclasses", "Cat and owner some Person", "Animal Cat Mammal Pet", "Cat Pet"),
        ("superclasses", "Animal that owner some Person", "Animal Pet", "Animal"),
        ("superclasses", "Cat or Poodle", "Animal Mammal", "Mammal"),
        ("superclasses", "{rex, fifi}", "Animal Dog Hound Mammal Pet", "Dog Hound Pet"),
        ("instances", "Mammal", "fifi moby rex tom", "moby"),
        ("instances", "Dog", "fifi rex", "rex"),
        ("instances", "Thing", "ann fifi moby rex tom", ""),
        ("instances", "owner some Person", "fifi rex", ""),
        ("instances", "Dog and owner some Person", "fifi rex", "rex"),
        ("instances", "inverse owner some Dog", "ann", "ann"),
        ("types", EX.rex, "Animal Dog Hound Mammal Pet", "Dog Hound Pet"),
        ("types", ":fifi", "Animal Dog Hound Mammal Pet Poodle", "Poodle"),
    ],
)
def test_answers(pets, question, given, every, direct):
    ask = getattr(pets, question)
    assert (names(ask(given)), names(ask(given, direct=True))) == (every, direct)


def test_unsatisfiable_classes_stand_with_nothing(pets):
    assert pets.equivalents(OWL.Nothing) == pets.unsatisfiable == {EX.Chimera, EX.BabyChimera}
    assert pets.equivalents("Cat and Dog") == pets.unsatisfiable
    assert pets.equivalents(EX.Chimera) == {EX.BabyChimera}
    everything = pets.subclasses(OWL.Thing) | pets.unsatisfiable
    assert pets.superclasses("Cat and Dog") == pets.superclasses(OWL.Nothing) == everything
    assert pets.superclasses(EX.Chimera) == everything - {EX.Chimera}
    assert names(pets.superclasses(EX.Chimera, direct=True)) == "Cat Person Poodle Stone"


def test_equivalents(pets):
    assert names(pets.equivalents("Dog")) == "Hound"
    assert names(pets.equivalents("Dog and Mammal")) == "Dog Hound"
    assert names(pets.equivalents("Animal and owner some Person")) == "Pet"
    assert not pets.equivalents("owner some Person") | pets.equivalents("Cat or Stone")


def test_a_class_that_is_equivalent_to_thing():
    result = reason("owl:Thing rdfs:subClassOf :All . :B rdfs:subClassOf :A . :x a :OnlyInData .")
    assert result.equivalents(OWL.Thing) == result.superclasses(OWL.Thing) == {EX.All}
    assert names(result.subclasses(EX.All)) == "A B OnlyInData"
    assert names(result.subclasses("All or B")) == "A All B OnlyInData"
    assert names(result.subclasses(OWL.Thing, direct=True)) == "A OnlyInData"
    assert names(result.superclasses(EX.OnlyInData, direct=True)) == "All"
    assert names(result.superclasses(EX.B, direct=True)) == "A"


def test_a_named_class_needs_no_reasoning_and_an_expression_is_cached(monkeypatch):
    runs, evaluate = [], definitions.materialise_with
    monkeypatch.setattr(
        definitions, "materialise_with", lambda *it: runs.append(1) or evaluate(*it)
    )
    result = reason(PETS)
    assert result.subclasses("Dog", direct=True) and result.instances("Dog", direct=True)
    assert not runs
    assert result.subclasses("owner some Person") and result.instances("(owner some Person)")
    assert len(runs) == 1


def test_an_answer_that_may_be_incomplete_warns_each_time():
    pets = reason(PETS, dl=False)
    for _ in range(2):
        with pytest.warns(WorlWarning, match="may be incomplete.*`only` on the left") as caught:
            pets.instances("owner only Person")
        assert ":owner only :Person" in str(caught[0].message)
        assert "urn:" not in str(caught[0].message)
        assert caught[0].filename == __file__
    assert pets.complete
    with pytest.raises(StrictError, match="may be incomplete"):
        reason(PETS, strict=True, dl=False).instances("owner only Person")


def test_a_limit_does_not_show_the_fresh_class():
    result = reason(" ".join(f":x{it} :p :y ." for it in range(20)), max_facts=5)
    with pytest.raises(LimitError, match="max_facts") as caught:
        result.instances("p value y")
    assert ":p value :y" in str(caught.value) and "urn:" not in str(caught.value)


def test_the_closed_world_and_negation_classes():
    closed = reason(":a :p :b . :b a :B . :c :p :a .", closed_world=True)
    assert names(closed.instances("p only B")) == "a b"
    result = reason(PETS + ":Wild worl:negationOf :Pet .")
    assert names(result.instances("Animal and Wild")) == "moby tom"
    assert names(result.instances(EX.Wild)) == "ann moby tom"
    with pytest.raises(InputError, match="no place in the class hierarchy"):
        result.subclasses("Animal and Wild")


def test_classes_of_rules_and_blank_individuals():
    source = graph("[] a :A . :C a owl:Class .")
    (blank,) = source.subjects(RDF.type, EX.A)
    result = reason(source, rules=f"<{EX.A}>(?x), not <{EX.Unused}>(?x) -> <{EX.B}>(?x) .")
    assert result.instances("B") == {blank}
    assert names(result.types(blank)) == "A B"
    assert not result.instances("Unused")
    with pytest.raises(InputError, match="no individual"):
        result.types(BNode())


def test_datatypes_are_no_classes():
    result = reason(
        """:age a owl:DatatypeProperty ; rdfs:domain :Person ; rdfs:range :Years .
        :Small owl:equivalentClass [ a rdfs:Datatype ; owl:oneOf (1 2) ] .
        [] a owl:AllDisjointClasses ; owl:members ( :A :B ) ."""
    )
    assert names(result.subclasses(OWL.Thing)) == "A B Person"


@pytest.mark.parametrize("regime", ["owl-rl", "rdfs"])
def test_the_regimes_of_the_w3c(regime):
    result = reason(PETS + ":Dog a rdfs:Class .", regime=regime)
    assert result.subclasses("Animal", direct=True) >= {EX.Mammal}
    assert result.superclasses("Cat") == {EX.Mammal, EX.Animal}
    assert names(result.types("tom", direct=True)) == "Cat"
    assert names(result.instances("Mammal and owner some Person")) == "rex"
    assert EX.Dog in result.instances(RDFS.Class)
    with pytest.raises(WorlError, match="cannot classify a class expression"):
        result.subclasses("owner some Person")


def test_layers_are_not_classified_together(tmp_path):
    (tmp_path / "low.ttl").write_text(PREFIXES + PETS)
    (tmp_path / "top.ttl").write_text(PREFIXES + "<> owl:imports <low.ttl> .")
    result = reason(tmp_path / "top.ttl", semantics="standard")
    assert names(result.subclasses("Dog")) == "Hound Poodle"
    assert names(result.instances("Dog and Pet")) == "fifi rex"
    with pytest.warns(WorlWarning, match="top layer"):
        result.subclasses("Dog and Pet")


def test_an_inconsistent_input_gives_what_was_derived():
    result = reason(PETS + ":odd a :Chimera .")
    assert not result.consistent
    assert names(result.types("odd", direct=True)) == "Chimera"
    assert names(result.instances("Cat and Mammal")) == "odd tom"


def test_every_class_is_unsatisfiable_if_thing_is():
    result = reason("owl:Thing rdfs:subClassOf owl:Nothing . :A a owl:Class .")
    assert result.superclasses(OWL.Thing) == result.equivalents(OWL.Thing) == {EX.A}
    assert not result.subclasses(OWL.Thing)


def test_a_live_graph_answers_for_the_state_of_each_result():
    live = Graph(WORLStore())
    live += graph(PETS)
    before = live.store.result
    live.add(triple(":tom :owner :ann"))
    live.remove(triple(":moby a :Mammal"))
    assert names(live.store.result.instances("Mammal and owner value ann")) == "rex tom"
    assert names(before.instances("Mammal and owner value ann")) == "rex"
    with pytest.raises(InputError, match="unknown individual"):
        live.store.result.types(EX.moby)
    live.add(triple(":moby a :Cat"))
    assert triple(":moby a :Animal") in live


def random_expression(dice, depth):
    """The same class expression in Manchester syntax and in Turtle."""
    shape = dice.choice(["name", "and", "some"]) if depth else "name"
    if shape == "name":
        return (f":C{dice.randrange(6)}",) * 2
    (first, first_node), (second, second_node) = (random_expression(dice, depth - 1) for _ in "12")
    if shape == "and":
        return f"({first} and {second})", f"[ owl:intersectionOf ( {first_node} {second_node} ) ]"
    role = f":r{dice.randrange(2)}"
    return f"({role} some {first})", f"[ owl:onProperty {role} ; owl:someValuesFrom {first_node} ]"


@pytest.mark.parametrize("seed", range(30))
def test_an_expression_answers_as_a_class_that_is_defined_by_it(seed):
    dice = random.Random(seed)
    lines = [f":C{it} a owl:Class . :x{it} a :C{dice.randrange(6)} ." for it in range(6)]
    lines += [f":x{dice.randrange(6)} :r{it % 2} :x{dice.randrange(6)} ." for it in range(4)]
    lines += [":C0 rdfs:subClassOf [ owl:onProperty :r0 ; owl:someValuesFrom :C1 ] ."]
    for _ in range(5):
        link = dice.choice(["rdfs:subClassOf", "rdfs:subClassOf", "owl:equivalentClass"])
        lines.append(f":C{dice.randrange(6)} {link} {random_expression(dice, 1)[1]} .")
    lines.append(":U a owl:Class ; rdfs:subClassOf owl:Nothing .")
    result = worl_rdf.reason(with_prefix("\n".join(lines)))
    for _ in range(3):
        text, node = random_expression(dice, 2)
        defined = worl_rdf.reason(graph("\n".join([*lines, f":Q owl:equivalentClass {node} ."])))
        itself = {EX[text[1:]]} if text.startswith(":") else set()
        assert result.equivalents(text) == defined.equivalents(EX.Q) - itself
        for question in ("subclasses", "superclasses", "instances"):
            for direct in (False, True):
                expected = getattr(defined, question)(EX.Q, direct) - itself
                assert getattr(result, question)(text, direct) == expected, (question, text)
