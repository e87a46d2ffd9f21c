"""The checks for OWL 2 EL and OWL 2 QL: single axioms, data, and the W3C's own verdicts."""

import json

import pytest
from click.testing import CliRunner

from tests.dl.notation import PREFIXES, some
from tests.profiles.test_report import EX, A, B, C, holding, r, report, s
from tests.shared_data import needs_shared
from tests.suites.test_w3c_owl2 import RL, RL_CASES, readable
from worl_rdf.cli.check import check
from worl_rdf.syntax import (
    THING,
    And,
    Characteristic,
    ClassAssertion,
    Complement,
    DifferentIndividuals,
    DisjointClasses,
    DisjointProperties,
    Domain,
    EquivalentClasses,
    HasSelf,
    HasValue,
    NegativeAssertion,
    OneOf,
    Or,
    Range,
    Role,
    Some,
    SubClassOf,
    SubPropertyOf,
    Trait,
)
from worl_rdf.terms import OWL, XSD, Variable, integer, literal
from worl_rdf.values import DataAnd, DataOneOf, Datatype, Restricted

t, top = Role(EX.t), Role(OWL.topObjectProperty)
INTEGER = Datatype(XSD.integer)


def of_the_two(*axioms):
    return holding(report(*axioms)) & {"el", "ql"}


@pytest.mark.parametrize(
    ("axiom", "names"),
    [
        (SubClassOf(Some(r, THING), And((A, Some(s, B)))), "el ql"),
        (SubClassOf(A, Some(r, Some(s, B))), "el"),
        (SubClassOf(And((A, B)), C), "el"),
        (SubClassOf(And((A,)), Or((B,))), "el ql"),
        (SubClassOf(A, Some(r.inverse, B)), "ql"),
        (SubClassOf(A, Complement(Some(r, THING))), "ql"),
        (SubClassOf(A, Complement(Some(r, B))), ""),
        (SubClassOf(A, Some(top, B)), "el ql"),
        (SubClassOf(A, HasSelf(r)), "el"),
        (SubClassOf(A, HasSelf(top)), ""),
        (SubClassOf(A, OneOf((EX.a,))), "el"),
        (SubClassOf(A, OneOf((EX.a, EX.b))), ""),
        (SubClassOf(A, HasValue(r, "_:b")), ""),
        (SubClassOf(HasValue(r, Variable("v")), A), ""),
        (SubClassOf(A, HasValue(r, integer(1))), "el"),
        (SubClassOf(A, HasValue(r, literal("true", XSD.boolean))), ""),
        (SubClassOf(Some(r, INTEGER), A), "el ql"),
        (SubClassOf(A, Some(r, Datatype(XSD.double))), ""),
        (EquivalentClasses(A, Some(r, THING)), "el ql"),
        (DisjointClasses((A, Some(r, B))), "el"),
        (Domain(r, Complement(A)), "ql"),
        (Range(r, DataAnd((INTEGER, Datatype(OWL.real)))), "el ql"),
        (Range(r, Datatype(XSD.int)), ""),
        (Range(r, DataOneOf((integer(1),))), "el"),
        (Range(r, DataOneOf((integer(1), integer(2)))), ""),
        (Range(r, Restricted(INTEGER, ((XSD.minInclusive, integer(1)),))), ""),
        (SubPropertyOf((r.inverse,), s), "ql"),
        (DisjointProperties((r, s)), "ql"),
        (Characteristic(Trait.SYMMETRIC, r), "ql"),
        (Characteristic(Trait.IRREFLEXIVE, r), "ql"),
        (ClassAssertion(Some(r, A), EX.a), "el"),
        (ClassAssertion(Some(r, A), "_:b"), ""),
        (NegativeAssertion(r, EX.a, EX.b), "el"),
        (DifferentIndividuals((EX.a, EX.b)), "el ql"),
    ],
)
def test_one_axiom(axiom, names):
    assert of_the_two(axiom) == set(names.split())


def test_the_last_property_of_a_chain_needs_the_ranges_of_the_implied_one():
    chain, above = SubPropertyOf((r, s), t), Role(EX.above)
    (obstacle,) = report(Range(t, A), chain, Range(r, A))["el"].obstacles
    assert obstacle.place == "f.ttl:2"
    assert "must have every range" in obstacle.reason
    assert of_the_two(chain, Range(t, A), Range(s, A), Range(s, B)) == {"el"}
    inherited = [chain, SubPropertyOf((t,), above), Range(above, A)]
    assert of_the_two(*inherited) == set()
    assert of_the_two(*inherited, SubPropertyOf((s,), above)) == {"el"}
    assert of_the_two(Characteristic(Trait.TRANSITIVE, t), Range(t, A)) == {"el"}


def test_self_needs_a_simple_property():
    assert of_the_two(Characteristic(Trait.TRANSITIVE, r), SubClassOf(A, HasSelf(r))) == set()


def checked(path):
    """The obstacles that `worl check` finds to EL and to QL."""
    done = CliRunner().invoke(check, [str(path), "--json"], catch_exceptions=False)
    profiles = {it["name"]: it["obstacles"] for it in json.loads(done.stdout)["profiles"]}
    return {name: profiles[f"OWL 2 {name}"] for name in ("EL", "QL")}


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (':a :p 1, 2.5, "x", "y"@en ; a :A .', None),
        (":a :p true .", "the datatype xsd:boolean is not one of the profile's"),
        (":a :p [] .", "the language has no anonymous individuals"),
        ("[] a :A .", "the language has no anonymous individuals"),
        (":p a owl:AnnotationProperty . :a :p true, [] .", None),
        (":A a owl:Class ; owl:deprecated true ; :undeclared true .", None),
        (f":A rdfs:subClassOf {some(':p', ':B')} .", None),
    ],
)
def test_the_terms_of_the_data(text, reason, tmp_path):
    (tmp_path / "a.ttl").write_text(PREFIXES + text)
    for obstacles in checked(tmp_path / "a.ttl").values():
        assert [it["reason"] for it in obstacles] == ([reason] if reason else [])


MISLISTED = {
    "Disjoint_Props_via_Disjoint_Domains": ("QL", "only QL has disjoint properties"),
    "Disjoint_Props_via_Disjoint_Ranges": ("QL", "only QL has disjoint properties"),
    "FS2RDF-propertychain-2-annotated-ar": ("EL", "QL has no chains"),
    "FS2RDF-propertychain-2-ar": ("EL", "QL has no chains"),
    "FS2RDF-same-individual-2-annotation-ar": ("EL", "only EL has SameIndividual"),
    "FS2RDF-same-individual-3-annotation-ar": ("EL", "only EL has SameIndividual"),
    "functionality-clash": ("EL", "EL has functional data properties"),
    "New-Feature-IrreflexiveProperty-001": ("QL", "section 3.1 has irreflexive properties"),
    "Plus and Minus Zero are Distinct": ("", "neither has xsd:float"),
    "WebOnt-I4.6-003": ("EL", "EL has SameIndividual, and a class may be an individual too"),
    "WebOnt-I4.6-004": ("EL", "EL has SameIndividual, and a class may be an individual too"),
    "WebOnt-I5.26-001": ("", "neither has anonymous individuals"),
    "WebOnt-I5.26-002": ("", "neither has anonymous individuals"),
    "WebOnt-Nothing-001": ("", "neither has anonymous individuals"),
    "WebOnt-description-logic-104": ("", "neither has anonymous individuals"),
}
"""The cases whose listed profiles differ from the Recommendation: its verdict, and the reason."""


@needs_shared
@pytest.mark.parametrize("case", RL_CASES, ids=[case["id"] for case in RL_CASES])
def test_the_profiles_of_the_w3c_cases(case):
    """A case is in a profile if all its documents are."""
    found = [checked(readable(RL / path)) for path in case["files"].values()]
    names = {name for name in ("EL", "QL") if not any(it[name] for it in found)}
    listed = set(case["profiles"]) - {"RL"}
    if case["id"] in MISLISTED:
        assert names == set(MISLISTED[case["id"]][0].split()) != listed, found
    else:
        assert names == listed, found
