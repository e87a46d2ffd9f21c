"""What follows through an unnamed successor comes and goes with the triples that it rests on."""

import pytest
from rdflib import OWL, Graph

from tests.cases import PREFIXES, reason, triple
from tests.dl.el_examples import CHAIN, EXAMPLES, GOAL, VALUE


def live_graph(turtle):
    live = Graph(store="WORL")
    live.parse(data=PREFIXES + turtle, format="turtle")
    return live


def from_scratch(live):
    asserted = live.store.asserted
    return {*asserted, *reason(asserted).inferred}


@pytest.mark.parametrize(
    ("name", "premise"),
    [
        ("chain", ":a :r :b"),
        ("chain", ":b a :B"),
        ("unnamed-chain", ":a :q :b"),
        ("unnamed-chain", ":b a :A"),
        ("value", ":a a :A"),
        ("value", ":k a :K"),
        ("top-property", ":other a :A"),
        ("marked-rule", ":a a :A"),
    ],
)
def test_the_conclusion_comes_and_goes_with_a_fact(name, premise):
    live = live_graph(EXAMPLES[name])
    for is_stated in (False, True, False, True):
        (live.add if is_stated else live.remove)(triple(premise))
        assert (triple(GOAL) in live) == is_stated
        assert set(live) == from_scratch(live)


def test_the_conclusion_comes_and_goes_with_the_chain():
    live = live_graph(CHAIN)
    (axiom,) = live.triples((None, OWL.propertyChainAxiom, None))
    assert triple(GOAL) in live
    live.remove(axiom)
    assert triple(GOAL) not in live
    live.add(axiom)
    assert triple(GOAL) in live


def test_a_subsumption_comes_and_goes_with_a_fact_about_a_nominal():
    live, subsumption = live_graph(VALUE), triple(":A rdfs:subClassOf :D")
    assert subsumption in live
    live.remove(triple(":k a :K"))
    assert subsumption not in live
    live.add(triple(":k a :K"))
    assert subsumption in live
