"""Generates schemas with many classes that differ only in the value of one data property.

A classifier that compares such classes pair by pair, or by their combinations, does not finish.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.cache import cached_file
from benchmarks.shapes import some, turtle

BAND_WIDTH = 100


def code_list_file(classes: int) -> Path:
    return cached_file(f"code-list-{classes}.ttl", lambda: turtle(_code_list(classes)))


def bands_file(classes: int) -> Path:
    return cached_file(f"bands-{classes}.ttl", lambda: turtle(_bands(classes)))


def _code_list(classes: int) -> Iterator[str]:
    """Each kind of currency has its own code, and an existential reaches their superclass."""
    yield ":isoCode a owl:DatatypeProperty"
    yield f":Currency rdfs:subClassOf {_restriction(':isoCode', 'owl:cardinality 1')}"
    yield f":Price rdfs:subClassOf {some(':currency', ':Currency')}"
    for i in range(classes):
        has_code = _restriction(":isoCode", f'owl:hasValue "X{i}"')
        yield f":Currency{i} rdfs:subClassOf :Currency, {has_code}"
    yield ":coin a :Currency0"


def _bands(classes: int) -> Iterator[str]:
    """Each band is defined by two bounds on an altitude, with `some` and `only` in turn."""
    exactly_one = "owl:qualifiedCardinality 1 ; owl:onDataRange xsd:integer"
    yield ":altitude a owl:DatatypeProperty"
    yield f":Site rdfs:subClassOf {_restriction(':altitude', exactly_one)}"
    yield f":Route rdfs:subClassOf {some(':passes', ':Site')}"
    for i in range(classes):
        quantifier = ("owl:someValuesFrom", "owl:allValuesFrom")[i % 2]
        above = _bound(quantifier, "xsd:minExclusive", i * BAND_WIDTH)
        below = _bound(quantifier, "xsd:maxInclusive", (i + 1) * BAND_WIDTH)
        yield f":Band{i} owl:equivalentClass [ owl:intersectionOf ( :Site {above} {below} ) ]"
    yield f":camp a :Site ; :altitude {BAND_WIDTH // 2}"


def _bound(quantifier: str, facet: str, value: int) -> str:
    values = f"[ owl:onDatatype xsd:integer ; owl:withRestrictions ( [ {facet} {value} ] ) ]"
    return _restriction(":altitude", f"{quantifier} {values}")


def _restriction(role: str, rest: str) -> str:
    return f"[ a owl:Restriction ; owl:onProperty {role} ; {rest} ]"
