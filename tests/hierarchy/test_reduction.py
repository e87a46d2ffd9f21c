"""The transitive reduction and the option `direct`, against their definitions."""

import random
from itertools import product

import numpy as np
import pytest
from rdflib import OWL, RDF, RDFS, Graph, URIRef

import worl_rdf
from tests.cases import EX, PREFIXES, graph, reason, triple, triples
from tests.command import worl
from worl_rdf.hierarchy import Hierarchy
from worl_rdf.store import WORLStore

ZOO = """
:Dog rdfs:subClassOf :Mammal . :Mammal rdfs:subClassOf :Animal .
:Hound owl:equivalentClass :Dog .
:Pet owl:equivalentClass [ owl:onProperty :owner ; owl:someValuesFrom owl:Thing ] .
:Poodle rdfs:subClassOf :Dog, [ owl:onProperty :owner ; owl:someValuesFrom :Person ] .
:mother rdfs:subPropertyOf :parent . :parent rdfs:subPropertyOf :ancestor .
:rex a :Dog ; :owner :ann ; :mother :fifi .
:fifi a :Poodle .
"""


def closed(pairs):
    pairs = set(pairs)
    while new := {(a, d) for (a, b), (c, d) in product(pairs, pairs) if b == c} - pairs:
        pairs |= new
    return pairs


def strict(pairs):
    return {(a, b) for a, b in pairs if (b, a) not in pairs}


def slow_reduction(pairs):
    above = strict(pairs)
    return above - {(a, d) for (a, b), (c, d) in product(above, above) if b == c}


def random_links(dice, size):
    """Mostly upwards, with a few links back that make equivalents."""
    links = {tuple(sorted(dice.choices(range(size), k=2))) for _ in range(dice.randrange(2 * size))}
    return links | {(b, a) for a, b in sorted(links) if dice.random() < 0.1}


def hierarchy_of(pairs):
    return Hierarchy(*np.array(sorted(pairs), np.uint32).reshape(-1, 2).T)


def edges(adjacency):
    return {(source, it) for source, targets in adjacency.as_lists().items() for it in targets}


def test_the_reduction_equals_the_slow_one():
    for seed in range(150):
        dice = random.Random(seed)
        pairs = closed(random_links(dice, 14))
        hierarchy, above = hierarchy_of(pairs), strict(pairs)
        assert edges(hierarchy.parents) == slow_reduction(pairs)
        assert edges(hierarchy.equivalents) == {(a, b) for a, b in pairs - above if a != b}
        names = sorted(dice.sample(range(16), 6))
        ids = np.array(names, np.uint32)
        specific = [b for b in names if not any((a, b) in above for a in names)]
        general = [a for a in names if not any((a, b) in above for b in names)]
        assert hierarchy.most_specific(ids).tolist() == specific
        assert hierarchy.most_general(ids).tolist() == general


def test_no_link_is_lost_if_the_pairs_are_not_closed():
    for seed in range(100):
        pairs = {(a, b) for a, b in random_links(random.Random(seed), 10) if a < b}
        assert closed(edges(hierarchy_of(pairs).parents)) == closed(pairs)


def test_a_long_chain():
    lower, upper = (it.astype(np.uint32) for it in np.triu_indices(1500, 1))
    assert edges(Hierarchy(lower, upper).parents) == {(it, it + 1) for it in range(1499)}


def test_only_direct_triples_are_inferred():
    result = reason(ZOO, direct=True)
    assert result.inferred == triples(
        """
        :Dog owl:equivalentClass :Hound .
        :Hound rdfs:subClassOf :Mammal . :Poodle rdfs:subClassOf :Hound, :Pet .
        :owner rdfs:domain :Pet .
        :rex a :Hound, :Pet ; :parent :fifi ; :ancestor :fifi .
        """
    )
    assert set(Graph().parse(data=result.serialize(inferred_only=True))) == result.inferred


def test_an_indirect_triple_is_still_true():
    result, indirect = reason(ZOO, direct=True), triple(":rex a :Animal")
    assert result.truth(indirect)
    assert result.explain(indirect).verdict == "true"
    assert len(result.query(":Animal(?x)")) == len(result.query("SELECT * { ?x a :Animal }")) == 2


def test_an_unsatisfiable_class_is_directly_below_nothing_alone():
    source = ":A rdfs:subClassOf :B, :C . :B rdfs:subClassOf :D . :C owl:disjointWith :D ."
    inferred = reason(source, direct=True).inferred
    assert {it[2] for it in inferred if it[:2] == (EX.A, RDFS.subClassOf)} == {OWL.Nothing}


@pytest.mark.parametrize("regime", ["worl", "owl-rl", "rdfs"])
def test_the_direct_triples_entail_the_others_and_none_is_indirect(regime):
    for seed in range(6):
        dice = random.Random(seed)
        text = "".join(f":C{a} rdfs:subClassOf :C{b} . " for a, b in sorted(random_links(dice, 8)))
        text += "".join(f":x{it % 3} a :C{dice.randrange(8)} . " for it in range(5))
        source = graph(text)
        everything = set(source) | set(reason(source, regime=regime).inferred)
        direct = reason(source, regime=regime, direct=True).inferred
        above = strict({(s, o) for s, p, o in everything if p == RDFS.subClassOf})
        for subject, predicate, value in direct:
            if (
                predicate in (RDF.type, RDFS.subClassOf)
                and (value, predicate, subject) not in direct
            ):
                known = {o for s, p, o in everything if (s, p) == (subject, predicate)}
                if predicate == RDFS.subClassOf:
                    known = {it for it in known if (subject, it) in above}
                assert not any((it, value) in above for it in known - {OWL.Thing})
        kept = set(source) | set(direct)
        links = closed((s, o) for s, p, o in kept if p in (RDFS.subClassOf, OWL.equivalentClass))
        own = {it for it in above if all(URIRef(name).startswith(EX) for name in it)}
        assert own <= links
        for subject, predicate, value in everything:
            if predicate == RDF.type and value.startswith(EX):
                types = [o for s, p, o in kept if (s, p) == (subject, predicate)]
                assert any(it == value or (it, value) in links for it in types)


def test_expand_and_the_command(tmp_path):
    source, expected = graph(ZOO), reason(ZOO, direct=True).inferred
    size = len(source)
    worl_rdf.expand(source, direct=True)
    assert len(source) == size + len(expected)
    (tmp_path / "zoo.ttl").write_text(PREFIXES + ZOO)
    done = worl("reason", tmp_path / "zoo.ttl", "--direct", "--inferred-only")
    assert set(Graph().parse(data=done.out)) == expected
    assert f"{len(expected)} inferred" in done.err


@pytest.mark.parametrize("regime", ["worl", "owl-rl"])
def test_a_live_graph_follows_edits(regime):
    dice = random.Random(0)
    plain = graph(ZOO)
    live = Graph(WORLStore(direct=True, regime=regime))
    live += plain
    facts = [(EX[x], RDF.type, EX[c]) for x in "ab" for c in ("Poodle", "Dog", "Mammal", "Animal")]
    facts += triples(":a :owner :ann ; :mother :b ; owl:sameAs :b . :Pet rdfs:subClassOf :Animal .")
    facts.sort()
    for _ in range(30):
        fact = dice.choice(facts)
        edit = Graph.remove if fact in plain else Graph.add
        edit(plain, fact), edit(live, fact)
        expected = reason(plain, direct=True, regime=regime).inferred
        assert set(live) == set(plain) | set(expected)
        assert live.store.result.inferred == expected
