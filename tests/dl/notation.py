"""Helpers that write class expressions as Turtle, and that check what a result inferred."""

import rdflib

from tests.dl.running import inferred

PREFIXES = """
@prefix : <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix worl: <urn:worl:vocab#> .
"""


def on(role, rest):
    return f"[ a owl:Restriction ; owl:onProperty {role} ; {rest} ]"


def some(role, filler):
    return on(role, f"owl:someValuesFrom {filler}")


def only(role, filler):
    return on(role, f"owl:allValuesFrom {filler}")


def value(role, individual):
    return on(role, f"owl:hasValue {individual}")


def both(*operands):
    return f"[ a owl:Class ; owl:intersectionOf ( {' '.join(operands)} ) ]"


def either(*operands):
    return f"[ a owl:Class ; owl:unionOf ( {' '.join(operands)} ) ]"


def complement(operand):
    return f"[ a owl:Class ; owl:complementOf {operand} ]"


def triples(text):
    graph = rdflib.Graph().parse(data=PREFIXES + text, format="turtle")
    return {tuple(term.n3() for term in triple) for triple in graph}


def check(result, holds, fails=""):
    """Asserts that all triples in the Turtle `holds` are inferred, and none in `fails`."""
    found = inferred(result)
    assert triples(holds) <= found
    assert not triples(fails) & found


def kinds(result):
    return [diagnostic.kind for diagnostic in result.diagnostics]
