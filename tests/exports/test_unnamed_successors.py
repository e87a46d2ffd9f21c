"""Other systems find in an export what follows in OWL 2 EL and ELP through unnamed successors."""

import warnings

import pytest
from rdflib import Graph

from tests.cases import EX, graph, reason, triple
from tests.dl.el_examples import EXAMPLES, GOAL, NON_GOAL
from tests.exports.other_systems import (
    LOGIC_TARGETS,
    model_in,
    needs_e,
    our_model,
    turtle_file,
    verdict_of_e,
)
from tests.exports.round_trip import closure, export_file
from worl_rdf import export

pytestmark = pytest.mark.filterwarnings("error::worl_rdf.WorlWarning")

each_example = pytest.mark.parametrize("name", EXAMPLES)


def terms(claim):
    return tuple(term.n3() for term in triple(claim))


def exported(source, target):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return export(source, target), [str(it.message) for it in caught]


def about_individuals(triples):
    individuals = {EX[name].n3() for name in ("a", "b", "k", "other")}
    return {it for it in triples if it[0] in individuals}


def data_of(turtle):
    individuals = {EX.a, EX.b, EX.k, EX.other}
    data = Graph()
    data += (it for it in graph(turtle) if it[0] in individuals)
    return data


@each_example
@pytest.mark.parametrize("target", LOGIC_TARGETS)
def test_a_logic_program_has_our_facts(target, name, tmp_path):
    source = turtle_file(tmp_path, EXAMPLES[name])
    program, messages = exported(source, target)
    model = model_in(target, program)
    assert model.consistent
    assert terms(GOAL) in model.true
    assert terms(NON_GOAL) not in model.true
    ours = our_model(source).true
    assert about_individuals(model.true) == about_individuals(ours)
    assert model.true <= ours
    assert model.true == ours or any("hierarchy lacks" in it for it in messages)


@each_example
def test_rule_text_works_on_data_that_the_export_did_not_see(name, tmp_path):
    rules = export(turtle_file(tmp_path, EXAMPLES[name]), "rules", tbox_only=True)
    result = reason(data_of(EXAMPLES[name]), rules=rules)
    assert result.truth(triple(GOAL)) == "true"
    assert result.truth(triple(NON_GOAL)) == "false"


@needs_e
@each_example
def test_e_proves_it(name, tmp_path):
    source = turtle_file(tmp_path, EXAMPLES[name])
    assert verdict_of_e(export(source, "tptp", conjecture=GOAL)) == "Theorem"


@pytest.mark.filterwarnings("ignore::worl_rdf.WorlWarning")
@pytest.mark.parametrize(
    ("target", "name"),
    [(target, name) for target in ("swrl", "owl") for name in EXAMPLES if name != "marked-rule"]
    + [("owl", "marked-rule")],
)
def test_an_ontology_has_our_facts(target, name, tmp_path):
    source = turtle_file(tmp_path, EXAMPLES[name])
    is_consistent, facts = closure(export_file(source, target), schema=False)
    assert terms(GOAL) in facts
    assert (is_consistent, facts) == closure(source, schema=False)


def test_swrl_says_that_a_marked_rule_loses_its_unnamed_individuals(tmp_path):
    text, messages = exported(turtle_file(tmp_path, EXAMPLES["marked-rule"]), "swrl")
    assert "Imp" in text
    assert any("a rule with unnamed variables is not used in full" in it for it in messages)


@each_example
def test_no_comment_in_rule_text_is_a_tautology(name, tmp_path):
    text, _ = exported(turtle_file(tmp_path, EXAMPLES[name]), "rules")
    comments = [line.removeprefix("# ") for line in text.splitlines() if line.startswith("# ")]
    sides = [comment.partition(" SubClassOf ") for comment in comments]
    assert sides and all(sub != sup for sub, _, sup in sides)
