"""With `unique_names`, an equality between two names is a violation and not a merge."""

from itertools import combinations

import pytest

from tests.dl.generator import random_ontology
from tests.dl.notation import check, kinds, on, some
from tests.dl.running import inferred
from tests.dl.samples import SEEDS
from worl_rdf.terms import OWL

MAX_1 = on(":r", "owl:maxCardinality 1")
AT_MOST_TWO = f":x a :A . :A rdfs:subClassOf {on(':r', 'owl:maxCardinality 2')} ."


@pytest.mark.parametrize(
    "text",
    [
        ":a owl:sameAs :b .",
        ":r a owl:FunctionalProperty . :x :r :a, :b .",
        ":r a owl:InverseFunctionalProperty . :a :r :x . :b :r :x .",
        f":A rdfs:subClassOf {MAX_1} . :x a :A ; :r :a, :b .",
        ":A owl:hasKey ( :p ) . :a a :A ; :p 1 . :b a :A ; :p 1 .",
        ":A rdfs:subClassOf [ owl:oneOf ( :a ) ] . :b a :A .",
        '[] worl:rule ":r(?x, ?y) -> ?x = ?y ." . :a :r :b .',
        # The cardinality restriction applies to :x only because of its unnamed successor.
        f":A rdfs:subClassOf {some(':s', ':B')} . {some(':s', ':B')} rdfs:subClassOf {MAX_1} ."
        ":x a :A ; :r :a, :b .",
        # :a and :b are equal only because each must be the unnamed successor.
        f":A rdfs:subClassOf {some(':q', 'owl:Thing')} . :q rdfs:subPropertyOf :r, :s ."
        ":r a owl:FunctionalProperty . :s a owl:FunctionalProperty . :x a :A ; :r :a ; :s :b .",
    ],
)
def test_what_would_merge_two_names_is_a_violation(run, text):
    text += ":a a :Marked ."
    merged = run(text)
    assert merged.consistent
    check(merged, ":b owl:sameAs :a ; a :Marked .")
    checked = run(text, unique_names=True)
    assert checked.violations
    for violation in checked.violations:
        assert ":a" in str(violation) and ":b" in str(violation)
    check(checked, "", ":b a :Marked .")


def test_an_unnamed_successor_can_still_be_a_named_one(run):
    text = f"""
        :Car rdfs:subClassOf {some(":engine", ":Engine")} . :engine a owl:FunctionalProperty .
        :mini a :Car ; :engine :e .
    """
    result = run(text, unique_names=True)
    assert result.consistent
    check(result, ":e a :Engine .")


def test_a_blank_node_can_be_one_name_but_not_two(run):
    text = ":r a owl:FunctionalProperty . :x :r :a, _:n . _:n a :Marked ."
    result = run(text, unique_names=True)
    assert result.consistent
    check(result, ":a a :Marked .")
    assert not run(text + ":y :r :b, _:n .", unique_names=True).consistent


def test_names_are_counted_as_different(run):
    text = f"""
        :A rdfs:subClassOf {on(":r", "owl:maxCardinality 2")} .
        {on(":r", "owl:minCardinality 2")} rdfs:subClassOf :Many . :x a :A ; :r :a, :b .
    """
    check(run(text), "", ":x a :Many .")
    result = run(text, unique_names=True)
    check(result, ":x a :Many .")
    assert (result.consistent, kinds(result)) == (True, [])
    assert not run(text + ":x :r :c .", unique_names=True).consistent


@pytest.mark.parametrize(
    ("data", "is_consistent", "reported"),
    [
        (":x :r :a, _:n .", True, []),
        (":x :r :a, :b, _:n .", True, ["incomplete"]),
        (":x :r _:l, _:m, _:n .", True, ["incomplete"]),
        (":x :r :a, :b, _:n . _:n owl:sameAs :a .", True, []),
        (":y :r :a, :b, _:n .", True, []),
        (":x :r :a, :b, :c, _:n .", False, []),
        (":x :r 1, 2, 2.0 .", True, []),
        (":x :r 1, 2, 3 .", False, []),
    ],
)
def test_a_maximum_over_values_that_are_not_names(run, data, is_consistent, reported):
    result = run(AT_MOST_TWO + data, unique_names=True, dl=False)
    assert (result.consistent, kinds(result)) == (is_consistent, reported)
    result = run(AT_MOST_TWO + data, unique_names=True)
    assert (result.consistent, kinds(result)) == (is_consistent, [])


@pytest.mark.parametrize(
    ("data", "has_many"),
    [
        (":x :r :a, :b . :a :s :b .", True),
        (":x :r :a, _:n .", False),
        (":x :r :a, _:n . :a :s _:n .", True),
        (":x :r :a, _:n . :a :f :b . _:n :f :c .", True),
    ],
)
def test_a_blank_node_may_be_proved_different_from_a_name(run, data, has_many):
    text = f"""
        {on(":r", "owl:minCardinality 2")} rdfs:subClassOf :Many .
        :s a owl:IrreflexiveProperty . :f a owl:FunctionalProperty .
    """
    result = run(text + data, unique_names=True)
    check(result, *[":x a :Many .", ""][:: 1 if has_many else -1])
    assert result.complete
    assert run(text + data, unique_names=True, dl=False).complete == ("_:" not in data)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_option_is_like_stating_that_all_names_differ(run, seed):
    ontology = random_ontology(seed)
    pairs = combinations(ontology.individuals, 2)
    stated = run(ontology.turtle() + "".join(f"{a} owl:differentFrom {b} ." for a, b in pairs))
    assumed = run(ontology.turtle(), unique_names=True)
    assert assumed.consistent == stated.consistent
    if stated.consistent:
        assert all(t[1] == OWL.differentFrom for t in inferred(assumed) ^ inferred(stated))
