"""`InverseObjectProperties` over an `ObjectInverseOf`, which horned-owl cannot read."""

import re

from worl_rdf.rdf.scanning import FUNCTIONAL_OPAQUE, blanked

_TOKEN = (
    FUNCTIONAL_OPAQUE.decode()
    + r"|(?<![\w:.-])(?P<keyword>InverseObjectProperties|ObjectInverseOf)\s*\(|[()]"
)


def without_inverse_operands(text: str) -> str:
    """Two inversions cancel, and a single one makes the axiom an equivalence. Lines are kept."""
    if "InverseObjectProperties" not in text or "ObjectInverseOf" not in text:
        return text
    edits: list[tuple[int, int, str]] = []
    brackets: list[re.Match[str]] = []
    inversions = 0
    for token in re.finditer(_TOKEN, text):
        if token["keyword"] or token[0] == "(":
            brackets.append(token)
        elif token[0] == ")" and brackets:
            opening = brackets.pop()
            outer = brackets[-1]["keyword"] if brackets else None
            if opening["keyword"] == "ObjectInverseOf" and outer == "InverseObjectProperties":
                inversions += 1
                edits += ((*it.span(), blanked(it[0])) for it in (opening, token))
            elif opening["keyword"] == "InverseObjectProperties":
                if inversions == 1:
                    edits.append((*opening.span("keyword"), "EquivalentObjectProperties"))
                inversions = 0
    pieces, done = [], 0
    for start, end, new in sorted(edits):
        pieces += [text[done:start], new]
        done = end
    return "".join([*pieces, text[done:]])
