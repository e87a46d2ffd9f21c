"""The cells of data ranges, against testing one literal at a time."""

import random
from itertools import islice

import pytest

from worl_rdf.terms import OWL, RDF, XSD, integer, literal
from worl_rdf.values import (
    DataAnd,
    DataNot,
    DataOneOf,
    DataOr,
    Datatype,
    Restricted,
    canonical,
    contains,
)
from worl_rdf.values.partition import Partition

BOUNDS = (XSD.minInclusive, XSD.maxInclusive, XSD.minExclusive, XSD.maxExclusive)
ORDERED = {
    XSD.integer: ["-1", "0", "3", "127", "128"],
    XSD.decimal: ["-0.5", "0.001", "2.5", "3.0"],
    XSD.float: ["-0.0", "0.0", "1.4e-45", "2.5", "INF"],
    XSD.double: ["-INF", "0.1", "3"],
    XSD.dateTime: ["2020-01-01T00:00:00", "2020-01-01T00:00:00Z", "2020-01-01T14:00:00+01:00"],
    XSD.date: ["2020-01-01", "2020-01-02", "2020-01-01Z", "2020-01-02+13:00"],
}
TEXTS = ["", "a", "ab", "abb", "a b", " a", "a:b", "1", "en-GB"]
PATTERNS = ["a*", "ab{1,2}", "[^b]+", "[a-z-[b]].?", r"\d|en.*"]
TYPES = [*ORDERED, OWL.real, XSD.byte, XSD.boolean, XSD.string, XSD.token, XSD.NCName, XSD.language]
LITERALS = [
    *(literal(it, datatype) for datatype, forms in ORDERED.items() for it in forms),
    *(literal(it, datatype) for it in TEXTS for datatype in (XSD.string, XSD.anyURI)),
    *(literal("ab", language=it) for it in ("en", "en-gb", "de")),
    *(literal("NaN", XSD.float), literal("1/3", OWL.rational), literal("true", XSD.boolean)),
    literal("0A0B", XSD.hexBinary),
]


def restricted(datatype, *facets):
    return Restricted(Datatype(datatype), facets)


def random_range(pick, depth):
    match pick.randrange(9 if depth else 6):
        case 0:
            return Datatype(pick.choice(TYPES))
        case 1:
            return DataOneOf(tuple(pick.sample(LITERALS, 2)))
        case 2 | 3:
            datatype = pick.choice(list(ORDERED))
            bound = literal(pick.choice(ORDERED[datatype]), datatype)
            return restricted(datatype, (pick.choice(BOUNDS), bound))
        case 4:
            datatype = pick.choice((XSD.string, XSD.anyURI, XSD.hexBinary, RDF.PlainLiteral))
            facet = pick.choice((XSD.length, XSD.minLength, XSD.maxLength))
            return restricted(datatype, (facet, integer(pick.randrange(4))))
        case 5:
            by_language = restricted(RDF.PlainLiteral, (RDF.langRange, literal("en")))
            by_pattern = restricted(XSD.string, (XSD.pattern, literal(pick.choice(PATTERNS))))
            return pick.choice((by_language, by_pattern, by_pattern))
        case 6:
            return DataNot(random_range(pick, depth - 1))
    return pick.choice((DataAnd, DataOr))(tuple(random_range(pick, depth - 1) for _ in range(2)))


@pytest.mark.parametrize("seed", range(40))
def test_a_cell_is_in_a_range_exactly_if_its_values_are(seed):
    pick = random.Random(seed)
    ranges = [random_range(pick, 2) for _ in range(4)]
    partition = Partition(ranges)
    members = [
        (at, it) for at, cell in enumerate(partition.cells) for it in islice(cell.members(), 3)
    ]
    assert all(partition.number_of(it) == at for at, it in members)
    for number, term in [*members, *((partition.number_of(canonical(it)), it) for it in LITERALS)]:
        for data_range in ranges:
            is_inside = bool(partition.mask_of(data_range) >> number & 1)
            assert is_inside == bool(contains(data_range, term, {})), (term, data_range)


def between(datatype, low, high, facets=BOUNDS[:2]):
    return restricted(
        datatype, *zip(facets, (literal(it, datatype) for it in (low, high)), strict=True)
    )


@pytest.mark.parametrize(
    ("data_range", "size"),
    [
        (DataAnd((Datatype(XSD.byte), Datatype(XSD.unsignedInt))), 128),
        (between(XSD.decimal, "2", "2.0"), 1),
        (between(XSD.integer, "1", "2", BOUNDS[2:]), 0),
        (between(XSD.float, "0", "0"), 2),
        (between(XSD.float, "0", "1.4e-45", BOUNDS[2:]), 0),
        (between(XSD.dateTime, "2020-01-01T00:00:00Z", "2020-01-01T00:00:00Z"), 28 * 60 + 1),
        (between(XSD.date, "2020-01-01", "2020-01-02"), 2),
        (between(XSD.date, "2021-01-01", "2020-01-01"), 0),
        (restricted(XSD.string, (XSD.pattern, literal("[a-c]{1,2}|ab"))), 12),
        (restricted(XSD.string, (XSD.pattern, literal("(ab)*")), (XSD.maxLength, integer(5))), 3),
        (restricted(XSD.hexBinary, (XSD.maxLength, integer(1))), 257),
    ],
)
def test_the_values_of_a_finite_range_are_counted_and_listed(data_range, size):
    partition = Partition([data_range])
    cells = [it for at, it in enumerate(partition.cells) if partition.mask_of(data_range) >> at & 1]
    values = {it for cell in cells for it in cell.members()}
    assert sum(it.size for it in cells) == len(values) == size
    assert all(contains(data_range, it, {}) for it in values)
