"""Compares another system's closure with ours, on the class and property assertions of named terms.

Other kinds of triple, such as those with blank nodes, differ between correct systems. They are only
counted. Class hierarchies are compared by the subsumptions that they imply.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, permutations
from pathlib import Path
from xml.etree import ElementTree

from worl_rdf.datalog import reachable
from worl_rdf.terms import OWL, RDF, RDFS, XSD

_BUILT_IN = tuple(f"<{base}" for base in (RDF.iri, RDFS.iri, OWL.iri, XSD.iri, "urn:worl:"))
_ESCAPE = re.compile(r"\\\\|\\u(?!00[0-7])([0-9A-F]{4})")
_TRIPLE = re.compile(r'("(?:[^"\\]|\\.)*"\S*|<[^>]*>|\S+) (<[^>]*>|\S+) (.*) \.\n')


class Closure:
    def __init__(self, path: Path, with_hierarchy: bool = False) -> None:
        """`path` is an N-Triples file, or a folder of parts."""
        self.facts: set[str] = set()
        others: dict[str, str] = {}
        for line in _lines(path):
            kind = _kind(line, with_hierarchy)
            if kind is None:
                self.facts.add(line)
            else:
                others[line] = kind
        self.other_kinds = Counter(others.values())

    def differences(self, ours: "Closure") -> str | None:
        parts = [
            f"{len(lines):,} {side}, such as `{min(lines).strip()[:300]}`"
            for side, lines in (
                ("only ours", ours.facts - self.facts),
                ("only theirs", self.facts - ours.facts),
            )
            if lines
        ]
        return "; ".join(parts) or None

    def surplus(self, ours: "Closure") -> dict[str, int]:
        """How many more triples of each other kind this closure has."""
        return dict((self.other_kinds - ours.other_kinds).most_common())


class Hierarchy(Closure):
    """The subsumptions between named classes that a direct hierarchy implies.

    Correct systems choose different members to stand for a set of equivalent classes, so the direct
    links themselves differ. An unsatisfiable class counts as a subclass of `owl:Nothing` alone.
    """

    def __init__(self, path: Path) -> None:
        """`path` is an N-Triples or an OWL/XML file, or HermiT's output."""
        with path.open("rb") as stream:
            start = stream.read(5)
        links = _ntriples_links if start.startswith(b"<") else _hermit_links
        if start == b"<?xml":
            links = _owl_xml_links
        parents: dict[str, list[str]] = defaultdict(list)
        for sub, sup in links(path):
            parents[sub].append(sup)
        self.facts, self.other_kinds = set(), Counter()
        for sub in {*parents, *chain.from_iterable(parents.values())} - {OWL.Thing, OWL.Nothing}:
            above = reachable([sub, OWL.Thing], parents.__getitem__) - {sub, OWL.Thing}
            shown = [OWL.Nothing] if OWL.Nothing in above else above
            self.facts.update(f"{sub} {RDFS.subClassOf} {sup} ." for sup in shown)


def _ntriples_links(path: Path) -> Iterator[tuple[str, str]]:
    for subject, predicate, value in map(_terms, _lines(path)):
        if subject[0] == value[0] == "<" and predicate in (RDFS.subClassOf, OWL.equivalentClass):
            yield subject, value
            if predicate == OWL.equivalentClass:
                yield value, subject


def _owl_xml_links(path: Path) -> Iterator[tuple[str, str]]:
    for axiom in ElementTree.parse(path).getroot():
        names = [f"<{operand.get('IRI')}>" for operand in axiom]
        if axiom.tag.endswith("}SubClassOf"):
            yield names[0], names[1]
        elif axiom.tag.endswith("}EquivalentClasses"):
            yield from permutations(names, 2)


def _hermit_links(path: Path) -> Iterator[tuple[str, str]]:
    for line in _lines(path):
        names = re.findall("<[^>]*>", line)
        if line.startswith("SubClassOf"):
            yield names[0], names[1]
        elif line.startswith("EquivalentClasses"):
            yield from permutations(names, 2)


def _lines(path: Path) -> Iterator[str]:
    for part in sorted(path.glob("[!._]*")) if path.is_dir() else [path]:
        with part.open(encoding="utf-8", newline="\n") as stream:
            yield from (_ESCAPE.sub(_unescaped, line) if "\\u" in line else line for line in stream)


def _unescaped(match: re.Match[str]) -> str:
    """Decode an escaped character outside ASCII, since only some writers escape those."""
    return chr(int(match[1], 16)) if match[1] else match[0]


def _terms(line: str) -> tuple[str, ...]:
    match = _TRIPLE.fullmatch(line)
    if not match:
        raise ValueError(f"not a triple: {line!r}")
    return match.groups()


def _kind(line: str, with_hierarchy: bool) -> str | None:
    """The kind under which the triple is counted, or None if it is compared."""
    subject, predicate, value = _terms(line)
    if subject[0] == '"':
        return "with a literal subject"
    if "_" in (subject[0], predicate[0], value[0]):
        return "with a blank node"
    if predicate == RDF.type:
        return "memberships of built-in classes" if value.startswith(_BUILT_IN) else None
    if predicate == OWL.sameAs:
        return "`x sameAs x`" if subject == value else None
    if with_hierarchy and predicate == RDFS.subClassOf and value not in (subject, OWL.Thing):
        return None
    return "schema triples" if predicate.startswith(_BUILT_IN) else None
