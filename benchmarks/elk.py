"""The completion rules of the ELK reasoner as a recursive program, for us and for Nemo.

They are those of Kazakov, Krötzsch and Simančík, "The Incredible ELK" (2014), less the ones for
chains and `owl:Nothing`, which the input lacks. That is GALEN-EL in normal form, as tables.
"""

import csv
import gzip
import re
from collections.abc import Iterator
from pathlib import Path

from benchmarks.cache import cached_file
from benchmarks.published import shared
from benchmarks.shapes import NAMESPACE

TABLES = ("conj", "exists", "isMainClass", "isSubClass", "subClassOf", "subProp")
ANSWER = "subsumedBy"
RULES = {
    "isMainClass(?c)": "context(?c)",
    "link(?c, ?r, ?d)": "context(?d)",
    "context(?c)": "below(?c, ?c)",
    "below(?c, ?d), subClassOf(?d, ?e)": "below(?c, ?e)",
    "below(?c, ?both), conj(?both, ?d, ?e)": "below(?c, ?d), below(?c, ?e)",
    "below(?c, ?d), below(?c, ?e), conj(?both, ?d, ?e), isSubClass(?both)": "below(?c, ?both)",
    "below(?c, ?some), exists(?some, ?r, ?d)": "link(?c, ?r, ?d)",
    "link(?c, ?r, ?d), below(?d, ?e), subProp(?r, ?s), exists(?some, ?s, ?e), isSubClass(?some)": (
        "below(?c, ?some)"
    ),
    "below(?c, ?d), isMainClass(?c), isMainClass(?d)": f"{ANSWER}(?c, ?d)",
}
"""The head of each body."""


def elk_rule_file() -> Path:
    """The rules, and the tables as facts."""

    def lines() -> Iterator[str]:
        yield f"PREFIX : <{NAMESPACE}>\n"
        for body, head in RULES.items():
            yield re.sub(r"(\w+\()", r":\1", f"{body} -> {head} .\n")
        for name in TABLES:
            with gzip.open(_table(name), "rt", encoding="utf-8") as stream:
                for row in csv.reader(stream):
                    arguments = (it if it.startswith("<") else f":class{it}" for it in row)
                    yield f":{name}({', '.join(arguments)}) .\n"

    return cached_file("elk.rules", lines)


def elk_nemo_program() -> Path:
    lines = [f'@import {name} :- csv {{ resource = "{_table(name)}" }} .\n' for name in TABLES]
    lines += [f"{head} :- {body} .\n" for body, head in RULES.items()]
    return cached_file("elk.rls", lambda: lines)


def _table(name: str) -> Path:
    return shared(f"large/galen-tables/{name}.csv.gz")
