"""A conclusion that rests on an unnamed successor is explained by the user's axioms and facts."""

import re

import pytest
from rdflib import RDFS, Graph

from tests.cases import reason
from tests.dl.el_examples import CHAIN, EXAMPLES, GOAL, MARKED_RULE, VALUE
from tests.dl.el_generator import el_ontology
from tests.explain.support import tree

EXISTENTIAL = ":A SubClassOf :r some :B"
VALUE_AXIOMS = {EXISTENTIAL, ":B SubClassOf :s value :k", ":r some (:s some :K) SubClassOf :D"}


def cited(text):
    return set(re.findall(r"\bby (.*)", text))


def asserted(text):
    return set(re.findall(r"─ (.*)  \[asserted]", text))


def test_a_chain():
    assert (
        tree(CHAIN, GOAL)
        == """\
:a a :D  [true]
│  by :t some :C SubClassOf :D
└─ :a a (:t some :C)
   │  by :r o :s SubPropertyOf :t
   │  hence :r some (:s some :C) SubClassOf :t some :C
   ├─ :a :r :b  [asserted]
   └─ :b a (:s some :C)
      │  by :B SubClassOf :s some :C
      └─ :b a :B  [asserted]
"""
    )


def test_a_nominal():
    text = tree(VALUE, GOAL)
    assert cited(text) == VALUE_AXIOMS
    assert asserted(text) == {":a a :A", ":k a :K"}
    assert "[some :B] :s :k" in text


def test_a_subsumption_that_rests_on_a_fact_about_a_nominal():
    text = tree(VALUE.replace(":a a :A .", ""), ":A rdfs:subClassOf :D")
    assert text.startswith(":A rdfs:subClassOf :D  [true")
    assert cited(text) == VALUE_AXIOMS
    assert asserted(text) == {":k a :K"}


def test_a_marked_rule():
    text = tree(MARKED_RULE, GOAL)
    assert cited(text) == {EXISTENTIAL, ":r(?x, ?y), :B(?y), worl:mayBeUnnamed(?y) -> :D(?x)"}
    assert asserted(text) == {":a a :A"}
    assert ":a :r [some :B]" in text


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_helper_shows(name):
    text = tree(EXAMPLES[name], GOAL)
    assert text.startswith(f"{GOAL}  [true]")
    assert not re.search("aux|shadow|owl:Thing SubClassOf owl:Thing", text)


def test_a_subsumption_beside_a_key():
    turtle = """:K owl:hasKey ( :p ) . :a a :K ; :p 1 . :b a :K .
        :A rdfs:subClassOf [ owl:oneOf ( :b ) ], [ owl:onProperty :p ; owl:hasValue 1 ] ."""
    text = tree(turtle, ":A rdfs:subClassOf :K")
    assert ":A SubClassOf {:b}" in cited(text)
    assert asserted(text) == {":b a :K"}


@pytest.mark.parametrize("seed", range(60))
def test_each_triple_of_a_random_el_hierarchy_has_reasons(seed):
    result = reason(Graph().parse(data=el_ontology(seed).turtle()))
    hierarchy = (RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range)
    for claim in sorted(it for it in result.inferred if it[1] in hierarchy and result.consistent):
        root = result.explain(claim).root
        assert root.axioms or root.premises, claim
