"""Compiling only what the data reaches gives the same triples as compiling everything."""

import random
from contextlib import contextmanager
from dataclasses import replace

import pytest
from rdflib import RDF, Graph, Literal, URIRef

from tests.cases import EX, graph, reason, triple, triples
from tests.dl.el_generator import el_ontology
from tests.dl.notation import both, on, only, some
from worl_rdf.dl.horn import coverage
from worl_rdf.mapping import plain_axioms

pytestmark = pytest.mark.filterwarnings("ignore::worl_rdf.WorlWarning")

EDITS = 8


@contextmanager
def on_demand():
    """Treats any ontology as one with many plain axioms, whose full rewriting is too large."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain_axioms, "FEWEST_PLAIN_AXIOMS", 0)
        patch.setattr(coverage, "PATIENCE", 0)
        yield


def summary(result):
    return result.complete, set(result.inferred) if result.consistent else "inconsistent"


def live_graph(source):
    live = Graph(store="WORL")
    live += source
    return live


@pytest.mark.parametrize("seed", range(40))
def test_a_random_el_ontology_gives_the_same_triples(seed):
    source = Graph().parse(data=el_ontology(seed).turtle())
    expected = reason(source)
    assert expected.complete
    with on_demand():
        assert summary(reason(source)) == summary(expected)


@pytest.mark.parametrize("seed", range(12))
def test_a_live_graph_gives_what_reasoning_from_scratch_does(seed):
    ontology, pick = el_ontology(seed, without=("bottom",)), random.Random(seed)
    individuals, classes, properties = (
        [URIRef(name[1:-1]) for name in names]
        for names in (ontology.individuals, ontology.classes, ontology.properties)
    )
    source = Graph().parse(data=replace(ontology, data=[]).turtle())
    live, facts = live_graph(source), []
    for _ in range(EDITS):
        if facts and pick.random() < 0.35:
            fact = facts.pop(pick.randrange(len(facts)))
            source.remove(fact)
            live.remove(fact)
        else:
            membership = RDF.type, pick.choice(classes)
            edge = pick.choice(properties), pick.choice(individuals)
            fact = pick.choice(individuals), *pick.choice([membership, edge])
            facts.append(fact)
            source.add(fact)
            live.add(fact)
        expected = reason(source)
        with on_demand():
            if expected.consistent:
                assert set(live) == {*source, *expected.inferred}, fact
            assert summary(live.store.result) == summary(expected), fact


def test_an_edit_brings_a_combination_that_the_rewriting_did_not_cover():
    schema = f"""
        :A rdfs:subClassOf {some(":r", ":B")} .
        :X rdfs:subClassOf {only(":r", ":P")} . :Y rdfs:subClassOf {only(":r", ":Q")} .
        {some(":r", both(":P", ":Q"))} rdfs:subClassOf :Goal .
        :a a :A, :X . :b a :A, :Y ."""
    with on_demand():
        live = live_graph(graph(schema))
        assert members(live, EX.Goal) == set()
        live.add(triple(":a a :Y"))
        assert members(live, EX.Goal) == {EX.a}
        live.add(triple(":b a :X"))
        live.remove(triple(":a a :X"))
        assert members(live, EX.Goal) == {EX.b}


def test_an_edit_reaches_plain_axioms_that_no_data_had_reached():
    depth = plain_axioms.FEWEST_PLAIN_AXIOMS
    ladder = "".join(f":C{n} rdfs:subClassOf :D{n}, {some(':r', f':E{n}')} ." for n in range(depth))
    live = live_graph(graph(f"{ladder} {some(':r', ':E7')} rdfs:subClassOf :Goal . :a a :C0 ."))
    assert set(live.objects(EX.a, RDF.type)) == {EX.C0, EX.D0}
    live += triples(":b a :C7 . :c :r :e . :e a :E7 .")
    assert set(live.objects(EX.b, RDF.type)) == {EX.C7, EX.D7, EX.Goal}
    assert members(live, EX.Goal) == {EX.b, EX.c}
    live -= triples(":b a :C7 .")
    assert members(live, EX.Goal) == {EX.c}


def members(triples, name):
    return {subject for subject, *rest in triples if rest == [RDF.type, name]}


def code_list(size):
    """Classes that are defined by their value of a single-valued property."""
    classes = "".join(
        f":Status{n} owl:equivalentClass {both(':Status', on(':code', f'owl:hasValue {n}'))} ."
        for n in range(size)
    )
    return f"""{classes} :code a owl:DatatypeProperty .
        :Status rdfs:subClassOf {on(":code", "owl:cardinality 1")} .
        :Ticket rdfs:subClassOf {some(":status", ":Status")} ."""


@pytest.mark.parametrize("size", [8, 150])
def test_a_code_decides_the_class_and_the_class_the_code(size):
    result = reason(f"""{code_list(size)}
        :Urgent rdfs:subClassOf {some(":status", ":Status3")} .
        {some(":status", on(":code", "owl:hasValue 3"))} rdfs:subClassOf :Paged .
        :s a :Status7 . :t a :Status ; :code 5 . :u a :Status ; :code {size} .
        :fire a :Urgent . :typo a :Ticket .""")
    assert result.complete
    assert result.consistent
    assert {it for it in result.inferred if it[1] in (RDF.type, EX.code)} == triples(
        ":s a :Status ; :code 7 . :t a :Status5 . :fire a :Paged ."
    )


@pytest.mark.parametrize("size", [8, 150])
def test_two_codes_exclude_each_other(size):
    assert not reason(code_list(size) + ":s a :Status2, :Status7 .").consistent
    result = reason(code_list(size) + ":Both rdfs:subClassOf :Status2, :Status7 .")
    assert result.consistent
    assert result.unsatisfiable == {EX.Both}


def bounded(quantifier, *facets):
    limits = " ".join(f"[ xsd:{facet} ]" for facet in facets)
    return quantifier(":v", f"[ owl:onDatatype xsd:integer ; owl:withRestrictions ( {limits} ) ]")


def defined_bands(size):
    """Band n has the parcels with 10 n < v <= 10 n + 10, by `some` and `only` in turn."""
    one_integer = on(":v", "owl:qualifiedCardinality 1 ; owl:onDataRange xsd:integer")
    text = f""":v a owl:DatatypeProperty . :Parcel rdfs:subClassOf {one_integer} .
        :Van rdfs:subClassOf {some(":carries", ":Parcel")} ."""
    for n in range(size):
        quantifier = only if n % 2 else some
        above = bounded(quantifier, f"minExclusive {10 * n}")
        below = bounded(quantifier, f"maxInclusive {10 * n + 10}")
        text += f":Band{n} owl:equivalentClass {both(':Parcel', above, below)} ."
    return text


@pytest.mark.parametrize("size", [3, 16])
def test_a_parcel_is_in_the_band_of_its_value(size):
    """Beside its one integer a parcel may have a string, so no band with `only` follows there."""
    bands = range(0, size, 2)
    values = [10 * n + offset for n in range(size + 1) for offset in (0, 1, 9)]
    data = "".join(f":p{value} a :Parcel ; :v {value} ." for value in values)
    result = reason(defined_bands(size) + data)
    assert result.consistent
    assert {it for it in result.inferred if it[1] == RDF.type} == {
        (EX[f"p{value}"], RDF.type, EX[f"Band{(value - 1) // 10}"])
        for value in values
        if (value - 1) // 10 in bands
    }


def test_a_parcel_changes_its_band_with_its_value():
    live = live_graph(graph(defined_bands(16) + ":p a :Parcel ."))
    for value, band in [(5, EX.Band0), (150, EX.Band14), (81, EX.Band8), (70, EX.Band6)]:
        live.set((EX.p, EX.v, Literal(value)))
        assert set(live.objects(EX.p, RDF.type)) == {EX.Parcel, band}


@pytest.mark.parametrize("size", [3, 30])
def test_a_value_is_in_every_band_that_contains_it(size):
    bands = {n: range(10 * n, 10 * n + 15) for n in range(size)}
    values = range(-1, 10 * size + 7)
    text = ":v a owl:DatatypeProperty ." + "".join(f":x{value} :v {value} ." for value in values)
    for n, band in bands.items():
        within = bounded(some, f"minInclusive {band.start}", f"maxExclusive {band.stop}")
        text += f"{within} rdfs:subClassOf :B{n} ."
    result = reason(text)
    assert result.complete
    assert set(result.inferred) == {
        (EX[f"x{value}"], RDF.type, EX[f"B{n}"]) for n, band in bands.items() for value in band
    }
