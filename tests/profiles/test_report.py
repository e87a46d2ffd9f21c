"""Which languages `profile_report` finds an axiom or a fact to be in, and the reasons it gives."""

import json
from dataclasses import asdict

import pytest

from tests.dl.generator import random_ontology
from worl_rdf.profiles import Subject, profile_report
from worl_rdf.syntax import (
    NOTHING,
    THING,
    And,
    AtLeast,
    Atom,
    Call,
    Characteristic,
    ClassAssertion,
    Complement,
    DisjointClasses,
    DisjointProperties,
    DisjointUnion,
    Domain,
    EquivalentClasses,
    Exactly,
    Falsum,
    HasKey,
    HasValue,
    InverseProperties,
    Max,
    Member,
    Min,
    Named,
    Negation,
    Not,
    Only,
    Or,
    Predicate,
    Range,
    Role,
    Rule,
    Some,
    Statement,
    SubClassOf,
    SubPropertyOf,
    Trait,
)
from worl_rdf.terms import OWL, SWRLB, XSD, Namespace, Prefixes, Variable
from worl_rdf.values import Datatype

EX = Namespace("http://example.org/")
A, B, C = (Named(EX[name]) for name in "ABC")
r, s = Role(EX.r), Role(EX.s)
x, y = Variable("x"), Variable("y")
SHORT = {
    "OWL Lite⁻": "lite",
    "OWL 2 RL": "rl",
    "SWORL": "sworl",
    "WORL": "worl",
    "Horn-SHIQ": "horn",
    "OWL 2 EL": "el",
    "OWL 2 QL": "ql",
}
CONSTRAINTS, EQUALITY = "Datalog with constraints", "Datalog with equality"


def report(*axioms, data=(), cyclic=False):
    prefixes = Prefixes({"": EX.iri})
    statements = [Statement(axiom, f"f.ttl:{n}", prefixes) for n, axiom in enumerate(axioms, 1)]
    unstratified = statements if cyclic else []
    profiles = profile_report(Subject(statements, data, unstratified=unstratified))
    return {SHORT[profile.name]: profile for profile in profiles}


def holding(profiles):
    return {name for name, profile in profiles.items() if profile.holds}


ALL = "lite rl sworl worl horn"


@pytest.mark.parametrize(
    ("axiom", "names", "level"),
    [
        (SubClassOf(A, And((B, Only(r, C)))), ALL, "Datalog"),
        (EquivalentClasses(A, And((B, C))), ALL + " el", "Datalog"),
        (Domain(r, A), ALL + " el ql", "Datalog"),
        (Range(r, A), ALL + " el ql", "Datalog"),
        (InverseProperties(r, s), ALL + " ql", "Datalog"),
        (Characteristic(Trait.TRANSITIVE, r), ALL + " el", "Datalog"),
        (ClassAssertion(Only(r, A), EX.a), ALL, "Datalog"),
        (SubClassOf(A, THING), "lite horn el ql", "Datalog"),
        (SubClassOf(A, Min(0, r, THING)), "lite horn", "Datalog"),
        (SubClassOf(Some(r, A), B), "rl sworl worl horn el", "Datalog"),
        (SubClassOf(A, HasValue(r, EX.a)), "rl sworl worl el", "Datalog"),
        (SubPropertyOf((r, s), r), "rl sworl worl el", "Datalog"),
        (SubClassOf(A, Or((Complement(B), C))), "horn", "Datalog"),
        (SubClassOf(A, Only(r, NOTHING)), "rl horn", CONSTRAINTS),
        (SubClassOf(A, Max(0, r, THING)), "rl horn", CONSTRAINTS),
        (DisjointClasses((A, B, C)), "rl horn el ql", CONSTRAINTS),
        (Characteristic(Trait.ASYMMETRIC, r), "rl ql", CONSTRAINTS),
        (Range(r, Datatype(XSD.integer)), "rl sworl worl el ql", CONSTRAINTS),
        (Range(r, Datatype(XSD.date)), "sworl worl", CONSTRAINTS),
        (Characteristic(Trait.FUNCTIONAL, r), "rl sworl worl horn", EQUALITY),
        (SubClassOf(A, Max(1, r, B)), "rl sworl worl horn", EQUALITY),
        (SubClassOf(Min(2, r, A), NOTHING), "horn", EQUALITY),
        (SubClassOf(THING, A), "horn el ql", EQUALITY),
        (HasKey(A, (r,)), "rl sworl worl el", EQUALITY),
        (Characteristic(Trait.REFLEXIVE, r), "el ql", EQUALITY),
        (SubClassOf(A, Some(r, B)), "horn el ql", "beyond"),
        (EquivalentClasses(A, Some(r, B)), "horn el", "beyond"),
        (SubClassOf(A, Exactly(1, r, B)), "horn", "beyond"),
        (SubClassOf(Only(r, A), Complement(B)), "horn", "beyond"),
        (SubClassOf(A, Or((B, C))), "", "beyond"),
        (SubClassOf(A, Max(2, r, B)), "", "beyond"),
        (SubClassOf(Min(2, r, A), B), "", "beyond"),
        (EquivalentClasses(A, Only(r, B)), "", "beyond"),
        (DisjointUnion(A, (B, C)), "", "beyond"),
        (SubClassOf(And((A, Negation(B))), C), "sworl worl", "beyond"),
        (SubClassOf(AtLeast(2, r, A), B), "sworl worl", "beyond"),
        (Rule((Atom(EX.r, (x, y)),), (Atom(EX.s, (y, x)),)), "sworl worl", "Datalog"),
        (Rule((Atom(EX.r, (x, x)),), (Falsum(),)), "", CONSTRAINTS),
        (
            Rule((Atom(EX.A, (x,)), Not(Atom(EX.B, (x,)))), (Member(C, x),)),
            "sworl worl",
            "beyond",
        ),
        (Rule((Atom(EX.A, (x,)), Call(SWRLB.abs, (y, x))), (Atom(EX.B, (y,)),)), "", "beyond"),
    ],
)
def test_one_axiom(axiom, names, level):
    profiles = report(axiom)
    assert holding(profiles) == set(names.split())
    assert profiles["lite"].level == level


def test_the_horn_papers_two_examples():
    many = Min(2, r, And((A, Some(r, B))))
    none = Only(r, Complement(C))
    assert report(SubClassOf(many, none))["horn"].holds
    assert not report(SubClassOf(none, many))["horn"].holds


def test_generated_ontologies_are_horn():
    for seed in range(30):
        axioms = [x for x in random_ontology(seed).axioms if not isinstance(x, DisjointProperties)]
        assert report(*axioms)["horn"].obstacles == []


def test_counting_needs_a_simple_property():
    profiles = report(
        Characteristic(Trait.TRANSITIVE, r),
        SubPropertyOf((r,), s),
        Characteristic(Trait.FUNCTIONAL, s),
    )
    assert holding(profiles) == {"sworl", "worl"}
    assert [obstacle.place for obstacle in profiles["rl"].obstacles] == ["f.ttl:3"]


def test_a_data_property_is_known_by_its_range():
    profiles = report(Range(r, Datatype(XSD.integer)), Characteristic(Trait.FUNCTIONAL, r))
    assert holding(profiles) == {"rl", "el"}


def test_a_cycle_through_negation_keeps_out_of_sworl_alone():
    profiles = report(SubClassOf(Some(r, Negation(A)), A), cyclic=True)
    assert holding(profiles) == {"worl"}
    assert profiles["sworl"].obstacles[0].reason == "it lies on a cycle through negation"


@pytest.mark.parametrize(
    ("predicate", "names", "level"),
    [
        (Predicate(EX.r, 2), ALL + " el ql", "Datalog"),
        (Predicate(OWL.sameAs, 2), "rl sworl worl horn el", EQUALITY),
        (Predicate(OWL.differentFrom, 2), "rl horn el ql", EQUALITY),
        (Predicate(EX.rate, 3), "sworl worl", "Datalog"),
    ],
)
def test_data(predicate, names, level):
    profiles = report(data=[predicate])
    assert holding(profiles) == set(names.split())
    assert profiles["lite"].level == level


def test_an_obstacle_names_the_axiom_and_the_construct_as_json():
    profiles = report(SubClassOf(A, B), SubClassOf(A, Only(r, Or((B, C)))))
    shown = json.loads(json.dumps({name: asdict(profile) for name, profile in profiles.items()}))
    for name in ("rl", "worl", "horn", "lite"):
        (obstacle,) = shown[name]["obstacles"]
        assert obstacle["place"] == "f.ttl:2"
        assert ":B or :C" in obstacle["axiom"]
        assert obstacle["reason"].startswith("owl:unionOf ")
    assert shown["rl"]["level"] is None
