"""A negation is tested only after all that is below it, cases included, is finished."""

import pytest

from tests.cases import reason, triple, triples
from tests.dl.notation import both, either, only, some
from tests.dl.test_cases import COVERED


def rules(text):
    return f"[] worl:rule '''{text}''' ."


@pytest.mark.parametrize(
    ("text", "holds", "fails"),
    [
        (
            COVERED + ":a a :P, :A . :b a :P ." + rules(":P(?x), not :D(?x) -> :N(?x) ."),
            ":b a :N .",
            ":a a :N .",
        ),
        (
            COVERED + ":a a :P . :b a :P, :Q ." + rules(":P(?x), not :Q(?x) -> :A(?x) ."),
            ":a a :D .",
            ":b a :D .",
        ),
        (
            COVERED
            + ":a a :P . :b a :P, :Q ."
            + rules(":P(?x), not :Q(?x) -> :A(?x) . :P(?x), not :D(?x) -> :N(?x) ."),
            ":a a :D . :b a :N .",
            ":a a :N .",
        ),
        (
            # Only disjointness leads from the first negation to the second.
            f""":P rdfs:subClassOf {either(":B", ":C")} . :X owl:disjointWith :B . :a a :P .
            :b a :P, :Q ."""
            + rules(":P(?x), not :Q(?x) -> :X(?x) . :P(?x), not :C(?x) -> :N(?x) ."),
            ":a a :C . :b a :N .",
            ":a a :N .",
        ),
        (
            f""":Open worl:negationOf {only(":r", ":B")} .
            {both(":P", ":Open")} rdfs:subClassOf :N .
            :r a owl:FunctionalProperty . :a a :P ; :r :k . :k a :B . :b a :P .""",
            ":b a :N .",
            ":a a :N .",
        ),
        (
            f""":NotQ worl:negationOf :Q . {some(":r", ":D")} rdfs:subClassOf :F . {COVERED}
            {both(":P", ":NotQ")} rdfs:subClassOf {some(":r", ":A")} . :a a :P . :b a :P, :Q .""",
            ":a a :F .",
            ":b a :F .",
        ),
        (
            f""":Person owl:equivalentClass {either(":Minor", ":Adult")} .
            :a a :Person . :b a :Minor .
            {rules(":Person(?x), not :Minor(?x) -> :Adult(?x) .")}""",
            ":a a :Adult .",
            ":b a :Adult .",
        ),
        (
            COVERED
            + ":E owl:disjointWith :D . :a a :A ; :r :b, :c . :b a :E ."
            + rules(":r(?x, ?y), not owl:differentFrom(?x, ?y) -> :maybe(?x, ?y) ."),
            ":a :maybe :c .",
            ":a :maybe :b .",
        ),
    ],
    ids=["above", "below", "between", "backwards", "tested", "concluded", "default", "difference"],
)
def test_stratified(text, holds, fails):
    result = reason(text)
    assert result.consistent and result.complete
    assert all(map(result.truth, triples(holds)))
    assert not any(map(result.truth, triples(fails)))


@pytest.mark.parametrize(
    "cycle",
    [
        ":P(?x), not :D(?x) -> :A(?x) .",
        ":P(?x), not :Y(?x) -> :A(?x) . :P(?x), not :D(?x) -> :Y(?x) .",
    ],
    ids=["odd", "even"],
)
def test_a_cycle_through_cases_keeps_the_horn_answer(cycle):
    text = COVERED + ":a a :P ." + rules(cycle)
    result, horn = reason(text), reason(text, dl=False)
    assert set(result.inferred) == set(horn.inferred)
    assert set(result.undefined) == set(horn.undefined)
    (diagnostic,) = result.diagnostics
    assert diagnostic.kind == "incomplete" and "cycle through negation" in diagnostic.message


def test_a_cycle_above_the_cases_is_well_founded():
    result = reason(COVERED + ":a a :A ." + rules(":D(?x), not :W(?x) -> :W(?x) ."))
    assert result.complete
    assert set(result.undefined) == triples(":a a :W .")


def test_undefined_facts_below_the_cases_are_reported():
    result = reason(
        COVERED + ":a a :P ." + rules(":P(?x), not :W(?x) -> :W(?x) . :W(?x) -> :A(?x) .")
    )
    assert result.truth(triple(":a a :A")) == "undefined"
    assert "undefined" in result.diagnostics[0].message and not result.complete
