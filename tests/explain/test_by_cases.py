"""What needs cases is explained by a minimal set of the user's axioms and facts."""

from dataclasses import replace

import pytest

from tests.cases import reason, triple
from tests.dl.notation import either
from tests.dl.sroiq_generator import sroiq_ontology
from tests.dl.test_cases import COVERED

NOISE = f":A rdfs:subClassOf {either(':X', ':Y')} . :X rdfs:subClassOf :D . :b a :A . :a :r :b ."
NEEDED = {":A SubClassOf :B or :C", ":B SubClassOf :D", ":C SubClassOf :D"}


@pytest.mark.parametrize(
    ("claim", "facts"), [(":a a :D", [":a a :A"]), (":A rdfs:subClassOf :D", [])]
)
def test_a_conclusion(claim, facts):
    explanation = reason(COVERED + NOISE + ":a a :A .").explain(triple(claim))
    root = explanation.root
    assert (root.text, root.note) == (claim, "by cases")
    assert {it.text for it in root.axioms} == NEEDED
    assert [(it.kind, it.text) for it in root.premises] == [("asserted", it) for it in facts]
    for shown in (str(explanation), explanation.to_dot(), explanation.to_html()):
        assert ":B or :C" in shown


def test_a_premise_that_a_negation_gives_has_its_own_proof():
    result = reason(COVERED + ":a a :P . [] worl:rule ':P(?x), not :Q(?x) -> :A(?x) .' .")
    (premise,) = result.explain(triple(":a a :D")).root.premises
    assert [(it.kind, it.text) for it in premise.premises] == [
        ("asserted", ":a a :P"),
        ("unproved", ":a a :Q"),
    ]


@pytest.mark.parametrize("seed", range(12))
def test_an_inconsistency_needs_each_axiom_and_fact_that_is_cited(seed, tmp_path):
    def run(ontology):
        (tmp_path / "in.ttl").write_text(ontology.turtle())
        return reason(tmp_path / "in.ttl")

    ontologies = map(sroiq_ontology, range(1000 * seed, 1000 * seed + 1000))
    for ontology in ontologies:
        result = run(ontology)
        root = result.violations and result.explain(result.violations[0]).root
        if root and root.note == "by cases":
            break
    cited = {it.text for it in root.axioms}
    texts = {it: text_of(it, ontology, run) for it in ontology.axioms}
    axioms = list({texts[it]: it for it in ontology.axioms if texts[it] in cited}.values())
    facts = [it.triple_terms for it in root.premises]
    assert len(axioms) == len(cited) and set(facts) <= set(ontology.data)
    assert not run(replace(ontology, axioms=axioms, data=facts)).consistent
    for spared in [*axioms, *facts]:
        fewer = [[it for it in items if it is not spared] for items in (axioms, facts)]
        assert run(replace(ontology, axioms=fewer[0], data=fewer[1])).consistent


def text_of(axiom, ontology, run):
    """The axiom as an explanation shows it, which is as the reasoner has read it."""
    outcome = run(replace(ontology, axioms=[axiom], data=[]))._outcome
    return next(map(str, outcome.compilation.knowledge.ontology.statements), None)
