"""RDF terms as their canonical N-Triples text: `<iri>`, `_:b1`, `"a"`, `"a"@en`, `"1"^^<iri>`.

Two terms are the same RDF 1.1 term exactly when the strings are equal: `xsd:string` is left
out, language tags are in lower case, and escapes are those that pyoxigraph writes. So a term
never holds a raw tab or line break.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

Term: TypeAlias = str

XSD_STRING = "<http://www.w3.org/2001/XMLSchema#string>"
LANG_STRING = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>"

_WRITTEN_STRING = f"^^{XSD_STRING}"
_SHORT_ESCAPES = {"\b": "b", "\t": "t", "\n": "n", "\f": "f", "\r": "r", '"': '"', "\\": "\\"}
_UNESCAPED = {letter: character for character, letter in _SHORT_ESCAPES.items()}
_NEEDS_ESCAPE = re.compile('[\x00-\x1f"\\\\\x7f\ufffe\uffff]')
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_ESCAPE = re.compile(r"\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.)", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Variable:
    """A variable of a rule, a query or a nominal schema. `name` has no question mark."""

    name: str

    def __str__(self) -> str:
        return f"?{self.name}"


@dataclass(frozen=True, slots=True)
class HiddenVariable(Variable):
    """A variable that the user did not name. Answers and violations leave it out."""


@dataclass(frozen=True, slots=True)
class Wildcard(HiddenVariable):
    """One occurrence of `_` in rule text."""


Argument: TypeAlias = Term | Variable


class LiteralParts(NamedTuple):
    """A literal taken apart, with its lexical form unescaped."""

    lexical: str
    datatype: Term
    language: str | None


def iri(text: str) -> Term:
    """The term for an IRI. Characters that no IRI may hold are kept, as `\\u` escapes."""
    return "<" + _NOT_IN_IRI.sub(lambda match: f"\\u{ord(match[0]):04X}", text) + ">"


def iri_text(term: Term) -> str:
    """The IRI of a term, without brackets or escapes."""
    return unescape(term[1:-1])


def literal(lexical: str, datatype: Term = XSD_STRING, language: str | None = None) -> Term:
    """The term for a literal. If a language is given, the datatype is ignored."""
    quoted = '"' + _NEEDS_ESCAPE.sub(_escape, lexical) + '"'
    if language:
        return f"{quoted}@{language.lower()}"
    return quoted if datatype == XSD_STRING else f"{quoted}^^{datatype}"


def integer(number: int) -> Term:
    return f'"{number}"^^<http://www.w3.org/2001/XMLSchema#integer>'


def canonical_spelling(text: str) -> Term:
    """The term for a literal that may have `xsd:string` written out, or capitals in its tag."""
    if text[-1] in '">':
        return text.removesuffix(_WRITTEN_STRING)
    start = text.rindex("@")
    return text[:start] + text[start:].lower()


def literal_parts(term: Term) -> LiteralParts:
    end = term.rindex('"')
    lexical, suffix = unescape(term[1:end]), term[end + 1 :]
    if suffix.startswith("@"):
        return LiteralParts(lexical, LANG_STRING, suffix[1:])
    return LiteralParts(lexical, suffix[2:] or XSD_STRING, None)


def is_iri(term: Term) -> bool:
    return term[0] == "<"


def is_blank(term: Term) -> bool:
    return term[0] == "_"


def is_literal(term: Term) -> bool:
    return term[0] == '"'


def unescape(text: str) -> str:
    """Undo Turtle's string and numeric escapes."""
    return _ESCAPE.sub(_unescape, text) if "\\" in text else text


def _escape(match: re.Match[str]) -> str:
    character = match[0]
    return "\\" + _SHORT_ESCAPES.get(character, f"u{ord(character):04X}")


def _unescape(match: re.Match[str]) -> str:
    code = match[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else _UNESCAPED.get(code, code)
