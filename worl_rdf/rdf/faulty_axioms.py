"""The axioms of a document in functional syntax that do not follow its grammar.

horned-owl refuses the whole document for one of them, so each axiom is tried alone.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from worl_rdf.rdf.scanning import FUNCTIONAL_OPAQUE, blanked

_TOKEN = FUNCTIONAL_OPAQUE.decode() + r"""|(?P<keyword>\w*+)\s*+\(|\)|[^\s()<"#]++"""
_BOOLEAN = ("ObjectIntersectionOf", "ObjectUnionOf", "DataIntersectionOf", "DataUnionOf")


@dataclass
class _Expression:
    opening: re.Match[str]
    depth: int
    operands: int = 0
    end: int = 0


@dataclass(frozen=True)
class FaultyAxiom:
    text: str
    line: int
    cause: str


def without_faulty_axioms(
    text: str, fault_in: Callable[[str], str | None]
) -> tuple[str, list[FaultyAxiom]]:
    """`fault_in` says what is wrong with one axiom, if anything. Lines and columns are kept."""
    pieces, faulty = [], []
    done, line = 0, 1
    for expression in _expressions(text):
        if expression.depth != 1:
            continue
        start, end = expression.opening.start(), expression.end
        line += text.count("\n", done, start)
        stated = axiom = text[start:end]
        if fault_in(axiom):
            axiom = _without_single_operands(axiom)
            if cause := fault_in(axiom):
                faulty.append(FaultyAxiom(" ".join(stated.split()), line, cause))
                axiom = blanked(axiom)
        pieces += [text[done:start], axiom]
        line += stated.count("\n")
        done = end
    return "".join([*pieces, text[done:]]), faulty


def _without_single_operands(axiom: str) -> str:
    """The OWL API writes an intersection or a union of one operand, which means that operand."""
    characters = list(axiom)
    for expression in _expressions(axiom):
        opening = expression.opening
        if expression.operands == 1 and opening["keyword"] in _BOOLEAN:
            characters[opening.start() : opening.end()] = blanked(opening[0])
            characters[expression.end - 1] = " "
    return "".join(characters)


def _expressions(text: str) -> Iterator[_Expression]:
    """Each as it closes. The ontology has depth 0, and its axioms depth 1."""
    unclosed: list[_Expression] = []
    for token in re.finditer(_TOKEN, text):
        if token[0] == ")" and unclosed:
            unclosed[-1].end = token.end()
            yield unclosed.pop()
        elif not token[0].startswith("#"):
            if unclosed:
                unclosed[-1].operands += 1
            if token["keyword"] is not None:
                unclosed.append(_Expression(token, len(unclosed)))
