"""A rule whose variables are all marked means what the axiom of the same shape does."""

import random

import pytest

from tests.cases import graph, reason
from tests.dl.el_generator import el_ontology
from tests.dl.notation import both, on, some
from tests.dl.test_elp import rule

pytestmark = pytest.mark.filterwarnings("ignore::worl_rdf.WorlWarning")


def rule_and_axiom(ontology, pick):
    """Each concludes `:Goal`, or `:goal`, which is read by an axiom that concludes `:Goal`."""
    a, b, c = (pick.choice(ontology.classes) for _ in range(3))
    r, s = (pick.choice(ontology.properties) for _ in range(2))
    k = pick.choice(ontology.individuals)
    trees = [
        (f"{a}(?x)", "?x", a),
        (f"{r}(?x, ?y), {a}(?y)", "?x, ?y", some(r, a)),
        (f"{a}(?x), {r}(?x, ?y)", "?x, ?y", both(a, some(r, "owl:Thing"))),
        (f"{r}(?x, ?y), {s}(?y, ?z), {b}(?z)", "?x, ?y, ?z", some(r, some(s, b))),
        (f"{r}(?x, ?y), {s}(?y, {k})", "?x, ?y", some(r, on(s, f"owl:hasValue {k}"))),
    ]
    feedback = f"{some(s, ':Goal')} rdfs:subClassOf {c} ."
    if pick.random() < 0.25:
        feedback += f"{some(':goal', b)} rdfs:subClassOf :Goal ."
        marked = rule(f"{r}(?x, ?y), {s}(?y, ?z) -> :goal(?x, ?z)", "?x, ?y, ?z")
        return marked + feedback, f":goal owl:propertyChainAxiom ( {r} {s} ) . {feedback}"
    body, variables, concept = pick.choice(trees)
    marked = rule(f"{body} -> :Goal(?x)", variables)
    return marked + feedback, f"{concept} rdfs:subClassOf :Goal . {feedback}"


@pytest.mark.parametrize("seed", range(30))
def test_a_marked_rule_and_its_axiom_give_the_same_triples(seed):
    ontology = el_ontology(seed)
    sources = [
        graph(f":Goal a owl:Class . :goal a owl:ObjectProperty . {text}").parse(
            data=ontology.turtle()
        )
        for text in rule_and_axiom(ontology, random.Random(seed))
    ]
    found, expected = map(reason, sources)
    assert expected.complete and found.complete
    assert found.consistent == expected.consistent
    if expected.consistent:
        stated = set(sources[1])
        assert set(found.inferred) - stated == set(expected.inferred)
