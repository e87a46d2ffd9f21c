"""Splits Manchester syntax into tokens, and makes the errors that point at one."""

import re
from typing import NamedTuple

from worl_rdf.errors import InputError
from worl_rdf.terms import QUOTED_LABEL

_TOKEN = re.compile(
    rf"""(?P<iri> < (?![=\d+-]) [^\s<>"]* > )
       | (?P<label> {QUOTED_LABEL} )
       | (?P<string> " (?:[^"\\]|\\.)* " (?: @ [A-Za-z]+ (?:-[A-Za-z0-9]+)* )? )
       | (?P<symbol> [<>]=? | \^\^ | [(){{}}\[\],] )
       | (?P<word> (?:[^\s(){{}}\[\],<>^"'\\]|\\.) (?:[^\s(){{}}\[\],<>^"\\]|\\.)* )
       | (?P<stray> \S )""",
    re.VERBOSE,
)
_CONTEXT = 60
"""The most characters that an error shows on each side of a token."""


class Token(NamedTuple):
    kind: str
    """`iri`, `label`, `string`, `symbol`, `word` or `end`. Names and numbers are words."""
    text: str
    start: int

    @property
    def is_name(self) -> bool:
        return self.kind in ("iri", "label", "word")


class Tokens:
    """A cursor over the tokens of a text."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = [Token(str(it.lastgroup), it[0], it.start()) for it in _TOKEN.finditer(text)]
        self._tokens.append(Token("end", "", len(text.rstrip())))
        self._position = 0
        for token in self._tokens:
            if token.kind == "stray":
                is_quote = token.text in "'\""
                cause = "this quote is never closed" if is_quote else f"unexpected `{token.text}`"
                raise self.error(cause, token)

    def peek(self, ahead: int = 0) -> Token:
        return self._tokens[min(self._position + ahead, len(self._tokens) - 1)]

    def take(self) -> Token:
        token = self.peek()
        self._position += 1
        return token

    def accept(self, *texts: str) -> bool:
        """Take the next token if it is one of these keywords or symbols, also in capitals."""
        is_found = any(self.peek().text in (text, text.upper()) for text in texts)
        self._position += is_found
        return is_found

    def expect(self, symbol: str, alternatives: str = "") -> None:
        if not self.accept(symbol):
            raise self.expected(f"{alternatives}`{symbol}`")

    def expected(self, what: str, hint: str = "") -> InputError:
        """The error for a next token that is not what the grammar needs."""
        token = self.peek()
        found = "the text ends" if token.kind == "end" else f"found `{token.text}`"
        return self.error(f"expected {what}, but {found}{hint}", token)

    def error(self, cause: str, token: Token) -> InputError:
        """An error that shows the token's line, with carets below the token."""
        before = self._text[: token.start].rpartition("\n")[2].replace("\t", " ")
        after = self._text[token.start :].partition("\n")[0].replace("\t", " ")
        width = max(1, min(len(token.text), len(after)))
        if len(before) > _CONTEXT:
            before = "…" + before[-_CONTEXT:]
        if len(after) > width + _CONTEXT:
            after = after[: width + _CONTEXT] + "…"
        return InputError(f"{cause}\n  {before}{after}\n  {' ' * len(before)}{'^' * width}")
