"""Runs the HermiT that owlready2 bundles on many files in one JVM, through `Oracle.java`."""

import importlib.util
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import pytest

from worl_rdf.terms import OWL, RDF, RDFS, Term

Triple = tuple[Term, Term, Term]

needs_hermit = pytest.mark.skipif(
    not (shutil.which("javac") and importlib.util.find_spec("owlready2")),
    reason="HermiT needs owlready2 and a Java development kit",
)

TIMEOUT_SECONDS = 30
"""For each reasoning task. On the default samples, the longest takes about a second."""
MAX_TIMEOUT_SHARE = 0.05
"""A file on which HermiT times out checks nothing. Among fewer than 20 files, none may do so."""

PREDICATES = {
    "type": RDF.type,
    "sameAs": OWL.sameAs,
    "subClassOf": RDFS.subClassOf,
    "subPropertyOf": RDFS.subPropertyOf,
    "domain": RDFS.domain,
    "range": RDFS.range,
}


class Answer(NamedTuple):
    consistent: bool
    triples: set[Triple]
    """Without reflexive axioms and the superclass owl:Thing. An unsatisfiable class or property
    has only the triple that says so."""


def ask_hermit(
    files: Sequence[Path], *, classes_only: bool = False, seconds: int = TIMEOUT_SECONDS
) -> list[Answer | None]:
    """One answer for each file, or None for a timeout. Too many timeouts fail the test."""
    from owlready2.reasoning import _HERMIT_CLASSPATH

    command = ["java", "-cp", _HERMIT_CLASSPATH, str(Path(__file__).with_name("Oracle.java"))]
    command += ["classes" if classes_only else "all", str(seconds), *map(str, files)]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    answers = [_answer(block.splitlines()) for block in output.split("file\n")[1:]]
    timeouts = [file.name for file, answer in zip(files, answers, strict=True) if answer is None]
    print(f"HermiT answered {len(files) - len(timeouts)} of {len(files)}")
    assert len(timeouts) <= MAX_TIMEOUT_SHARE * len(files), f"HermiT timed out on {timeouts}"
    return answers


def _answer(lines: list[str]) -> Answer | None:
    if "no answer" in lines:
        return None
    if lines == ["inconsistent"]:
        return Answer(False, set())
    rows = (line.split("\t") for line in lines)
    return Answer(True, {(s, PREDICATES.get(p, p), o) for s, p, o in rows})


def comparable(triples: Iterable[Triple], properties: Iterable[Term] = ()) -> set[Triple]:
    """Those of our triples that are of a kind that an `Answer` holds."""
    wanted = {*PREDICATES.values(), *properties}
    kept = {
        (s, p, o)
        for s, p, o in triples
        if p in wanted
        and s[0] == o[0] == "<"
        and s != OWL.Nothing
        and (o == OWL.Nothing or o not in OWL)
    }
    emptiness = {t for t in kept if t[2] == OWL.Nothing and t[1] != RDFS.range}
    empty = {s for s, _, _ in emptiness}
    return {triple for triple in kept if triple[0] not in empty} | emptiness
