"""The W3C's OWL 2 conformance cases: consistency, entailment and non-entailment.

Those of the RL profile run in each syntax that they are published in. The default regime follows
the Direct Semantics, and a case that holds only under the RDF-Based Semantics gets `owl-rl`.
"""

import json
from collections import Counter

import pytest
from rdflib import Graph

from tests.cases import reason
from tests.shared_data import DATA, needs_shared

pytestmark = needs_shared

RL, DL = DATA / "w3c-owl2-rl", DATA / "w3c-owl2-dl"
RL_CASES, DL_CASES = (
    json.loads((it / "index.json").read_text(encoding="utf-8")) if it.is_dir() else []
    for it in (RL, DL)
)

WITHOUT_AXIOMS = {
    "WebOnt-I4.6-005-Direct": "an annotation, which the Direct Semantics ignores",
    "WebOnt-equivalentClass-008-Direct": "an annotation, which the Direct Semantics ignores",
    "WebOnt-sameAs-001": "an annotation, which the Direct Semantics ignores",
    "WebOnt-I5.26-010": "a restriction that no axiom uses",
    "WebOnt-I5.5-005": "a union that no axiom uses",
    "WebOnt-I5.8-011": "declarations of datatypes",
}
"""The conclusions that follow from any premise, each with what it consists of."""


def documents(*roles):
    """One test for each file of the RL suite in these roles."""
    tests = [
        pytest.param(case, name, id=f"{case['id']}/{name}")
        for case in RL_CASES
        for name in case["files"]
        if name.startswith(roles)
    ]
    return pytest.mark.parametrize(("case", "name"), tests)


def readable(path):
    if path.suffix in (".ofn", ".owx"):
        pytest.importorskip("pyhornedowl")
    return path


def with_imports(case, name):
    return [readable(RL / case["files"][name]), *(RL / path for path in case["imports"].values())]


def verdict(case, name, premise=None):
    """On the file, from the given sources or else from the premise in the same syntax."""
    premise = premise or with_imports(case, "premise." + name.rpartition(".")[2])
    regime = "worl" if "DIRECT" in case["semantics"] else "owl-rl"
    return reason(premise, regime=regime).entails(readable(RL / case["files"][name]))


def test_every_case_is_found():
    assert (len(RL_CASES), len(DL_CASES)) == (94, 175)
    assert Counter(name for case in RL_CASES for name in case["files"]) == {
        "premise.rdf": 86,
        "premise.ofn": 47,
        "input.rdf": 1,
        "conclusion.rdf": 29,
        "conclusion.ofn": 12,
        "nonconclusion.rdf": 6,
        "nonconclusion.ofn": 2,
    }
    assert sum(key.endswith("entailed") for case in DL_CASES for key in case) == 52


@documents("premise", "input")
def test_verdict(case, name):
    assert reason(with_imports(case, name)).consistent == ("InconsistencyTest" not in case["types"])


@documents("conclusion", "nonconclusion")
def test_conclusions_are_consistent_too(case, name):
    assert reason(with_imports(case, name)).consistent


@documents("conclusion")
def test_entailment(case, name):
    assert verdict(case, name) is True
    assert bool(verdict(case, name, [Graph()])) == (case["id"] in WITHOUT_AXIOMS)


@documents("nonconclusion")
def test_non_entailment(case, name):
    assert verdict(case, name) is False
    assert verdict(case, name, with_imports(case, name)) is True


@pytest.mark.slow
@pytest.mark.parametrize("case", DL_CASES, ids=[case["id"] for case in DL_CASES])
def test_owl_2_dl(case):
    result = reason(readable(DL / case["premise"]))
    assert result.complete
    assert result.consistent == case["consistent"]
    for key, expected in (("entailed", True), ("not-entailed", False)):
        if key in case:
            assert result.entails(readable(DL / case[key])) is expected
