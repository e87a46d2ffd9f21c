"""Generates individuals that each have a value of their own, and an axiom or a rule about those."""

import random
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from benchmarks.cache import cached_file
from benchmarks.shapes import facet, rule, turtle

_START = datetime(2000, 1, 1)


class Values(NamedTuple):
    name: str
    title: str
    literal: Callable[[int], str]
    statement: Callable[[int], str]
    """Given the number of individuals. It concludes one triple for each in the upper half."""

    def file(self, n: int) -> Path:
        return cached_file(f"values-{self.name}-{n}.ttl", lambda: turtle(self._statements(n)))

    def _statements(self, n: int) -> Iterator[str]:
        yield self.statement(n)
        yield from (f":x{i} :v {self.literal(i)}" for i in random.Random(0).sample(range(n), n))


def _moment(number: int) -> str:
    return f'"{(_START + timedelta(seconds=61 * number)).isoformat()}Z"^^xsd:dateTime'


VALUES = (
    Values(
        "facets",
        "a facet on 1M integers",
        str,
        lambda n: f"{facet(f'minInclusive {n // 2}')} rdfs:subClassOf :High",
    ),
    Values(
        "dates",
        "a comparison of 1M dates",
        _moment,
        lambda n: rule(f":v(?x, ?t), ?t >= {_moment(n // 2)}, year(?t) > 1999 -> :Late(?x)"),
    ),
    Values(
        "arithmetic",
        "arithmetic on 1M decimals",
        lambda i: f"{i}.25",
        lambda n: rule(f":v(?x, ?a), ?b = ?a * 1.2 + 3, ?b > {n // 2} * 1.2 + 3 -> :gross(?x, ?b)"),
    ),
)
