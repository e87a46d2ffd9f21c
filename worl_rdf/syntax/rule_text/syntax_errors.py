"""Words the syntax errors in rule text, with hints for text in other languages."""

import re
from typing import Any

from lark import Lark, UnexpectedInput, UnexpectedToken

from worl_rdf.errors import InputError
from worl_rdf.syntax.rule_source import excerpt, line_and_column

_DESCRIPTIONS = {
    "$END": "the end",
    "_ARROW": "`->`",
    "AMONG": "a comparison",
    "AND": "an operator",
    "BANG": "an operator",
    "BLANK": "a name",
    "BOOLEAN": "a literal",
    "COMPARISON": "a comparison",
    "IRI": "a name",
    "LANGUAGE": "a language tag",
    "NAME": "a name",
    "NUMBER": "a literal",
    "OR": "an operator",
    "SIGN": "an operator",
    "STRING": "a literal",
    "TIMES": "an operator",
    "VARIABLE": "a ?variable",
    "WILDCARD": "a ?variable",
    "WORD": "a name",
}
"""What a syntax error calls each kind of token."""
_OTHER_LANGUAGES = {
    r"\)\s*[\^∧]\s*[\w:<]|(?m:^)\s*\w+\(\?\w+[^\n]*->": (
        "in Protégé's syntax too, atoms are joined by `^`, and a full stop must end each rule that "
        "another follows"
    ),
    r"\[\s*[\w-]+:\s*\(\?": "Jena's rule syntax is not read",
    r"\}\s*=>\s*\{": "N3 rules are not read",
    r"\A\s*<\?xml|<rdf:RDF|\A[^(]*\sa\s+[\w<:]": "give RDF as a source, and not as rules",
}
"""Patterns that recognise text in another language, each with advice for its author."""
_SPELLINGS = {
    r"=\0=": "write `=`",
    r"<\0>": "write `!=`",
    r"\0%": "write swrlb:mod(a, b)",
    r"\*\0\*": "write swrlb:pow(a, b)",
    r"(?i)\0and\b": "join conditions with `,` or `&&`",
    r"(?i)\0or\b": "join tests with `||`, or write a rule for each case",
    r"\(\s*\0\*": "name what is counted, as in count(?x | :C(?x))",
    r"(?i)distinct\s*\0": "leave out `distinct`, as count counts different values",
}
"""Patterns for the text around a syntax error, which has a NUL at the error, with their hints."""


def error_at(cause: str, text: str, name: str, offset: int) -> InputError:
    line, column = line_and_column(text, offset)
    return InputError(cause + excerpt(text, offset), f"{name}:{line}:{column}")


def syntax_error(error: UnexpectedInput, grammar: Lark, text: str, name: str) -> InputError:
    parser: Any = error.interactive_parser
    expected = parser.accepts() if parser else set()
    choices = {
        _DESCRIPTIONS.get(kind) or f"`{grammar.get_terminal(kind).pattern.value}`"
        for kind in expected
        if kind != "_CONJUNCTION"
    }
    offset = error.pos_in_stream or 0
    if isinstance(error, UnexpectedToken) and error.token.type == "$END":
        found, offset = "the end", error.token.end_pos or 0
    else:
        found = "`" + re.split(r"(?<=.)[\s(),]", text[offset : offset + 40])[0] + "`"
    # An operator can come almost anywhere, and is seldom what is missing.
    choices -= {"an operator", "a comparison", "`in`"}
    cause = f"syntax error: expected {' or '.join(sorted(choices))}, but found {found}"
    return error_at(cause + (_respelling(text, offset) or _advice(text)), text, name, offset)


def _respelling(text: str, offset: int) -> str:
    """A hint to end a syntax error with if it is at a word or a sign of another language."""
    around = f"{text[max(offset - 20, 0) : offset]}\0{text[offset : offset + 20]}"
    return next((f"; {hint}" for mark, hint in _SPELLINGS.items() if re.search(mark, around)), "")


def _advice(text: str) -> str:
    """A hint to end a syntax error with if the text seems to be in another language, else ""."""
    return next(
        (f"; {advice}" for mark, advice in _OTHER_LANGUAGES.items() if re.search(mark, text)), ""
    )
