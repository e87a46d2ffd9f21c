"""Generates worst-case inputs, called shapes, on which a naive reasoner scales badly.

Each shape is run at two sizes a factor of ten apart, to check how time and memory grow.
"""

import random
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.cache import cached_file

NAMESPACE = "http://example.org/shape#"
PREFIXES = f"""\
@prefix : <{NAMESPACE}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix worl: <urn:worl:vocab#> .
"""
INDIVIDUALS = 200
"""For the shapes whose axioms grow. Every second individual lacks one fact that it would need."""
GROUPS = 10


class Shape(NamedTuple):
    name: str
    template: str
    size: int
    """The larger of the two sizes at which it is run."""
    statements: Callable[[int], Iterator[str]]
    inferred: Callable[[int], int]
    """How many triples a correct run infers."""
    regime: str = "worl"

    @property
    def title(self) -> str:
        return self.template.format(n=f"{self.size:,}")

    def file(self, n: int) -> Path:
        return cached_file(f"{self.name}-{n}.ttl", lambda: turtle(self.statements(n)))


def turtle(statements: Iterator[str]) -> Iterator[str]:
    yield PREFIXES
    yield from (f"{statement} .\n" for statement in statements)


def some(role: str, filler: str) -> str:
    return f"[ a owl:Restriction ; owl:onProperty {role} ; owl:someValuesFrom {filler} ]"


def _path(role: str, edges: int) -> Iterator[str]:
    return (f":x{i} {role} :x{i + 1}" for i in range(edges))


def rule(text: str) -> str:
    return f":rules worl:rule '''{text} .'''"


def facet(*bounds: str) -> str:
    """The class of what has an integer within these bounds as its `:v`."""
    limits = " ".join(f"[ xsd:{bound} ]" for bound in bounds)
    return some(":v", f"[ owl:onDatatype xsd:integer ; owl:withRestrictions ( {limits} ) ]")


def unions(n: int) -> Iterator[str]:
    operands = " ".join(f"[ owl:unionOf ( :A{i} :B{i} ) ]" for i in range(n))
    yield f"[ owl:intersectionOf ( {operands} ) ] rdfs:subClassOf :All"
    for x in range(INDIVIDUALS):
        yield from (f":x{x} a :{'AB'[(x + i) % 3 == 0]}{i}" for i in range(x % 2, n))


def at_least(n: int) -> Iterator[str]:
    yield f":Busy worl:atLeast {n} ; worl:onProperty :knows"
    for x in range(INDIVIDUALS):
        yield from (f":x{x} :knows :y{x + i}" for i in range(x % 2, n))


def same_as(n: int) -> Iterator[str]:
    yield ":x0 a :Known"
    yield from _path("owl:sameAs", n - 1)


def functional(n: int) -> Iterator[str]:
    yield ":mother a owl:ObjectProperty, owl:FunctionalProperty"
    yield from (f":child :mother :x{i}" for i in range(n))


def keys(n: int) -> Iterator[str]:
    yield ":Person owl:hasKey ( :passport )"
    yield from (f':x{i} a :Person ; :passport "P1"' for i in range(n))


def chain(n: int) -> Iterator[str]:
    yield ":before a owl:ObjectProperty, owl:TransitiveProperty"
    yield from _path(":before", n - 1)


def rounds(n: int) -> Iterator[str]:
    yield f"{some(':next', ':Reached')} rdfs:subClassOf :Reached"
    yield f":x{n} a :Reached"
    yield from _path(":next", n)


def idle_rules(n: int) -> Iterator[str]:
    """Rules that never fire, in a cycle with one that does, so that all are in one component."""
    yield from (f"{some(f':p{i}', f':C{i}')} rdfs:subClassOf :C{(i + 1) % n}" for i in range(n))
    yield f"{some(':next', ':C0')} rdfs:subClassOf :C0"
    yield f":x{n} a :C0"
    yield from _path(":next", n)


def win_move(n: int) -> Iterator[str]:
    yield rule(":move(?x, ?y), not :Win(?y) -> :Win(?x)")
    yield from _path(":move", n)


def win_move_program(n: int) -> Path:
    """The same game for clingo."""
    lines = ["win(X) :- move(X, Y), not win(Y).\n", *(f"move({i}, {i + 1}).\n" for i in range(n))]
    return cached_file(f"win-move-{n}.lp", lambda: lines)


def wide_join(n: int) -> Iterator[str]:
    """As written, each rule first pairs all members of a group."""
    yield rule(":in(?x, ?g), :in(?y, ?g), :knows(?x, ?y) -> :colleague(?x, ?y)")
    yield rule(":in(?x, ?g), :in(?y, ?g), :Active(?y) -> :InActiveGroup(?x)")
    for i in range(n):
        yield f":x{i} a :Active ; :in :g{i % GROUPS} ; :knows :x{i + 1}, :x{i + GROUPS}"


def bands(n: int) -> Iterator[str]:
    """A class for each band of ten values."""
    yield ":v a owl:DatatypeProperty"
    for low in range(0, n, 10):
        yield f"{facet(f'minInclusive {low}', f'maxExclusive {low + 10}')} rdfs:subClassOf :B{low}"
    yield from (f":x{i} :v {i}" for i in range(n))


def interval(n: int) -> Iterator[str]:
    yield rule(":at(?e, ?t), :from(?p, ?a), :to(?p, ?b), ?a <= ?t, ?t < ?b -> :during(?e, ?p)")
    yield from (f":event{i} :at {i}" for i in range(n))
    yield from (f":period{start} :from {start} ; :to {start + 10}" for start in range(0, n, 10))


def computed_key(n: int) -> Iterator[str]:
    key = "swrlb:lowerCase(?k, ?a), swrlb:lowerCase(?k, ?b)"
    yield rule(f":mail(?x, ?a), :login(?y, ?b), {key} -> :matches(?x, ?y)")
    yield from (f':x{i} :mail "NAME{i}" . :y{i} :login "Name{i}"' for i in range(n))


def window(n: int) -> Iterator[str]:
    gap = "swrlb:subtract(?d, ?b, ?a), ?d > 0, ?d <= 2"
    yield rule(f":at(?x, ?a), :at(?y, ?b), {gap} -> :soonAfter(?y, ?x)")
    yield from (f":event{i} :at {i}" for i in range(n))


def min_five(n: int) -> Iterator[str]:
    members = [f":x{i}" for i in range(n)]
    yield "[ owl:onProperty :member ; owl:minCardinality 5 ] rdfs:subClassOf :Large"
    yield f"[] a owl:AllDifferent ; owl:members ( {' '.join(members)} )"
    yield from (f":team :member {it}" for it in members)


def triangle(n: int) -> Iterator[str]:
    """Everyone knows the hub and is known by it, and knows one other."""
    yield rule(":knows(?a, ?b), :knows(?b, ?c), :knows(?c, ?a) -> :InTriangle(?a)")
    other = random.Random(0).randrange
    for i in range(1, n):
        yield f":x{i} :knows :hub, :x{other(1, n)} . :hub :knows :x{i}"


def deep_classes(n: int) -> Iterator[str]:
    yield from (f":C{i} rdfs:subClassOf :C{i + 1} . :x{i} a :C0" for i in range(n))


def self_chain(n: int) -> Iterator[str]:
    yield ":before owl:propertyChainAxiom ( :before :before )"
    yield from _path(":before", n)


def _pairs(n: int) -> int:
    return n * (n - 1)


SHAPES = (
    Shape("unions", "{n} unions in one intersection", 1000, unions, lambda n: INDIVIDUALS // 2),
    Shape("at-least", "at least {n} values", 2000, at_least, lambda n: INDIVIDUALS // 2),
    # The n - 1 given links are not inferred, but n - 1 memberships of :Known are.
    Shape("same-as", "a `sameAs` clique of {n}", 2000, same_as, _pairs),
    Shape("functional", "a functional property with {n} values", 2000, functional, _pairs),
    Shape("keys", "{n} individuals with one key", 2000, keys, _pairs),
    Shape("chain", "a transitive chain of {n}", 2000, chain, lambda n: _pairs(n - 1) // 2),
    Shape("rounds", "{n} rounds of one new fact", 100_000, rounds, lambda n: n),
    Shape("idle-rules", "{n} idle rules beside a live one", 5000, idle_rules, lambda n: n),
    Shape("win-move", "win-move on a chain of {n}", 100_000, win_move, lambda n: -(-n // 2)),
    Shape(
        "wide-join", "pairs among {n} in ten groups", 100_000, wide_join, lambda n: 2 * n - GROUPS
    ),
    Shape("bands", "{n} values in bands of ten", 100_000, bands, lambda n: n),
    Shape("interval", "{n} events in periods of ten", 100_000, interval, lambda n: n),
    Shape("computed-key", "{n} pairs with one computed key", 100_000, computed_key, lambda n: n),
    Shape("window", "{n} events in a time window", 100_000, window, lambda n: 2 * n - 3),
    Shape("min-five", "`min 5` among {n} different values", 100_000, min_five, lambda n: 1),
    Shape("triangle", "triangles around a hub of {n}", 100_000, triangle, lambda n: n),
    # The W3C's rules also give `x sameAs x` for each term, and some axiomatic triples.
    Shape(
        "deep-classes",
        "`owl-rl`: a chain of {n} classes, with as many members",
        2000,
        deep_classes,
        lambda n: n * n + _pairs(n) // 2 + 2 * n + 99,
        "owl-rl",
    ),
    Shape(
        "self-chain",
        "`owl-rl`: a property chain on a path of {n}",
        2000,
        self_chain,
        lambda n: _pairs(n) // 2 + n + 106,
        "owl-rl",
    ),
)
