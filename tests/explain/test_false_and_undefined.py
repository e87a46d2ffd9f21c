"""Explanations of false triples (failing conditions) and undefined ones (negative cycles)."""

from textwrap import dedent

import pytest
from rdflib import RDF

from tests.cases import EX, reason, triple
from tests.explain.support import FLATS, rule, tree
from tests.shared_data import ROOT


def failing_leaves(explanation):
    return [step.text for step in explanation.steps if step.kind == "false" and not step.premises]


@pytest.fixture(scope="module")
def flats():
    return reason(ROOT / "ontologies/apartments.ttl")


def test_a3_loses_to_an_apartment_with_a_garden(flats):
    explanation = flats.explain((FLATS.a3, RDF.type, FLATS.MayRent))
    said = {(step.kind, step.text) for step in explanation.steps}
    assert explanation.verdict == "false"
    assert said >= {
        ("false", "not (:a3 a :BeatenOnGarden)"),
        ("unproved", ":a3 a :WithGarden"),
        ("asserted", ":a5 :garden 15"),
    }


def test_other_apartments_fail_at_their_own_condition(flats):
    def why_not(flat):
        return flats.explain((FLATS[flat], RDF.type, FLATS.MayRent))

    assert failing_leaves(why_not("a1")) == ["1 in xsd:integer[>= 2]"]
    assert ":a4 a :AllowsPets" in failing_leaves(why_not("a4"))
    assert "300 < 335  [computed]" in str(why_not("a2"))
    assert "350 < 375  [computed]" in str(why_not("a7"))


def test_each_axiom_is_tried_and_the_nearest_miss_comes_first():
    turtle = """:A rdfs:subClassOf :C . :x :r :y . :z a :B .
        [ owl:onProperty :r ; owl:someValuesFrom :B ] rdfs:subClassOf :C ."""
    assert tree(turtle, ":x a :C") == dedent("""\
        :x a :C  [false]
        ├─ tried: :r some :B SubClassOf :C
        │  ├─ :x :r :y  [asserted]
        │  └─ :y a :B  [false: it is not in the input, and no axiom derives it]
        └─ tried: :A SubClassOf :C
           └─ :x a :A  [false: it is not in the input, and no axiom derives it]
        """)


def test_a_goal_that_depends_on_itself_is_reported_as_circular():
    text = tree(":A owl:equivalentClass :B . :x a :C .", ":x a :A")
    assert text.endswith(":x a :A  [false: this goes in a circle]\n")


def test_a_count_with_too_few_members_shows_their_equalities():
    turtle = ":M worl:atLeast 3 ; worl:onProperty :r . :x :r :a, :b, :c . :a owl:sameAs :b ."
    text = tree(turtle, ":x a :M")
    assert "at least 3 ?y with :x :r ?y  [false: there are only 2]" in text
    assert ":a owl:sameAs :b" in text or ":b owl:sameAs :a" in text


def test_a_negated_count_shows_the_members():
    turtle = rule(":A(?x), not atLeast(2, ?y, :r(?x, ?y)) -> :B(?x)") + ":x a :A ; :r :a, :b ."
    (count,) = (
        it for it in reason(turtle).explain(triple(":x a :B")).steps if it.kind == "counted"
    )
    assert {step.triple[2] for step in count.premises} == {EX.a, EX.b}


def test_a_built_in_that_gives_another_result():
    turtle = rule(":p(?x, ?v), swrlb:add(?w, ?v, 1) -> :q(?x, ?w)") + ":a :p 3 ."
    assert failing_leaves(reason(turtle).explain(triple(":a :q 7"))) == ["swrlb:add(7, 3, 1)"]


def test_an_external_is_not_called_if_another_condition_fails():
    seen = []
    turtle = rule(":p(?x, ?v), :test(?v), :A(?x) -> :B(?x)") + ":a :p 0 ."
    result = reason(turtle, externals={EX.test: seen.append})
    assert failing_leaves(result.explain(triple(":a a :B"))) == [":a a :A"]
    assert not seen


def test_a_key_that_does_not_match():
    turtle = ":A owl:hasKey ( :id ) . :a a :A ; :id 1 . :b a :A ; :id 2 ."
    assert failing_leaves(reason(turtle).explain(triple(":a owl:sameAs :b"))) in (
        [":a :id 2"],
        [":b :id 1"],
    )


def test_a_skipped_axiom_is_named_with_its_remedy():
    turtle = "[ owl:intersectionOf ( :A [ owl:complementOf :B ] ) ] rdfs:subClassOf :C . :x a :A ."
    attempts = reason(turtle, dl=False).explain(triple(":x a :C")).root.premises
    assert any("worl:closedWorld" in (step.note or "") for step in attempts)
    assert "closedWorld" not in tree(turtle, ":C a :A")


@pytest.mark.parametrize(
    ("claim", "note"),
    [
        (":x a :Tpyo", ":Tpyo occurs nowhere in the input"),
        (":x :p 1.0", "spelled differently"),
        (":x a :NotB", "worl:negationOf class has no members written"),
        (":B rdfs:subClassOf :A", "the axioms do not entail it"),
        (":A rdfs:subClassOf :A", "never written"),
    ],
)
def test_the_root_of_a_false_triple_notes_a_likely_reason(claim, note):
    result = reason(":A rdfs:subClassOf :C . :NotB worl:negationOf :B . :x :p 1 .")
    for _ in range(2):
        explanation = result.explain(triple(claim))
        assert explanation.verdict == "false"
        assert note in explanation.root.note


@pytest.mark.parametrize("regime", ["owl-rl", "rdfs"])
def test_a_regime_lists_only_the_rules_that_partly_match(regime):
    result = reason(":A rdfs:subClassOf :B . :x a :C .", regime=regime)
    (attempt,) = result.explain(triple(":x a :B")).root.premises
    assert [step.text for step in attempt.premises] == [":A rdfs:subClassOf :B", ":x a :A"]


def test_an_undefined_triple_shows_the_path_to_a_negative_cycle_and_round_it():
    turtle = rule(":r(?x, ?y), not :W(?y) -> :W(?x) . :W(?x) -> :V(?x)") + ":a :r :b . :b :r :a ."
    assert tree(turtle, ":a a :V") == dedent("""\
        :a a :V  [undefined]
        │  by :W(?x) -> :V(?x)
        └─ :a a :W  [undefined]
           │  by :r(?x, ?y), not :W(?y) -> :W(?x)
           ├─ :a :r :b  [asserted]
           └─ not (:b a :W)  [undefined]
              └─ :b a :W  [undefined]
                 │  by :r(?x, ?y), not :W(?y) -> :W(?x)
                 ├─ :b :r :a  [asserted]
                 └─ not (:a a :W)  [undefined]
                    └─ :a a :W  [undefined: the cycle closes here]
        """)


def test_a_cycle_without_negation_is_not_chosen():
    turtle = rule(":P(?x) -> :Q(?x) . :Q(?x) -> :P(?x) . :W(?x) -> :Q(?x)")
    turtle += rule(":A(?x), not :W(?x) -> :W(?x)") + ":a a :A ."
    assert reason(turtle).explain(triple(":a a :P")).steps[-1].text == ":a a :W"


def test_a_cycle_through_a_count_and_an_equality():
    turtle = """:Shared worl:atLeast 2 ; worl:onProperty :key . :x a :Room ; :key :a, :b .
        [ owl:intersectionOf ( :Room [ worl:negationOf :Shared ] ) ]
            rdfs:subClassOf [ owl:onProperty :key ; owl:maxCardinality 1 ] ."""
    steps = reason(turtle).explain(triple(":x a :Shared")).steps
    assert any("owl:sameAs" in step.text and step.premises for step in steps)
    assert [step.text for step in steps if step.kind == "cycle"] == [":x a :Shared"]
