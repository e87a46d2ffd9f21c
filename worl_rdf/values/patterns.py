"""Translates XSD and XPath regular expressions to Python's, whose escapes differ, and runs them.

They run on the `regex` package. Unlike `re`, it remembers where a repetition has failed, which
keeps most nested repetitions from taking exponential time, and it can be stopped.
"""

import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from itertools import groupby
from typing import TYPE_CHECKING, TypeAlias

from worl_rdf.errors import InputError
from worl_rdf.terms import literal, with_short_literals
from worl_rdf.values.lexical_spaces import NAME_RANGES, NAME_START_RANGES

if TYPE_CHECKING:
    import regex

_Ranges: TypeAlias = Sequence[tuple[int, int]]
Match: TypeAlias = "regex.Match[str]"

_MOST_SECONDS = 2
_MOST_REPEATS = 100_000
"""The limit on required repetitions, each of which `regex` unrolls as it compiles."""

_CONTROL_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
_SELF_ESCAPES = "\\|.?*+(){}-[]^$"
_QUANTIFIER = re.compile(r"[?*+]|\{([0-9]+)(?:,[0-9]*)?\}")
_BLOCKS = {
    "BasicLatin": (0x0000, 0x007F),
    "Latin-1Supplement": (0x0080, 0x00FF),
    "LatinExtended-A": (0x0100, 0x017F),
    "LatinExtended-B": (0x0180, 0x024F),
    "IPAExtensions": (0x0250, 0x02AF),
    "CombiningDiacriticalMarks": (0x0300, 0x036F),
    "Greek": (0x0370, 0x03FF),
    "GreekandCoptic": (0x0370, 0x03FF),
    "Cyrillic": (0x0400, 0x04FF),
    "Armenian": (0x0530, 0x058F),
    "Hebrew": (0x0590, 0x05FF),
    "Arabic": (0x0600, 0x06FF),
    "Devanagari": (0x0900, 0x097F),
    "Bengali": (0x0980, 0x09FF),
    "Tamil": (0x0B80, 0x0BFF),
    "Thai": (0x0E00, 0x0E7F),
    "Georgian": (0x10A0, 0x10FF),
    "LatinExtendedAdditional": (0x1E00, 0x1EFF),
    "GreekExtended": (0x1F00, 0x1FFF),
    "GeneralPunctuation": (0x2000, 0x206F),
    "CurrencySymbols": (0x20A0, 0x20CF),
    "MathematicalOperators": (0x2200, 0x22FF),
    "Hiragana": (0x3040, 0x309F),
    "Katakana": (0x30A0, 0x30FF),
    "CJKUnifiedIdeographs": (0x4E00, 0x9FFF),
    "HangulSyllables": (0xAC00, 0xD7AF),
}


class PatternError(ValueError):
    """A regular expression is malformed or unsupported. The message gives the reason."""


class PatternTooSlow(InputError):
    """A match ran out of time. The caller that knows the axiom or the rule adds it to the error."""


class Pattern:
    """A compiled regular expression, whose methods raise `PatternTooSlow` after a time limit."""

    def __init__(self, source: str, translated: str, ignores_case: bool) -> None:
        import regex

        self._source = source
        try:
            self._compiled = regex.compile(translated, regex.V0 | (regex.I if ignores_case else 0))
        except regex.error as error:
            raise PatternError(str(error).partition(" at position ")[0]) from None
        except (OverflowError, RecursionError, ValueError):
            raise PatternError("it repeats or nests too much") from None
        self.groups = self._compiled.groups

    def fullmatch(self, text: str) -> bool:
        with self._bounded(text):
            return self._compiled.fullmatch(text, timeout=_MOST_SECONDS) is not None

    def search(self, text: str) -> bool:
        with self._bounded(text):
            return self._compiled.search(text, timeout=_MOST_SECONDS) is not None

    def matches(self, text: str) -> list[Match]:
        with self._bounded(text):
            return list(self._compiled.finditer(text, timeout=_MOST_SECONDS))

    @contextmanager
    def _bounded(self, text: str) -> Iterator[None]:
        try:
            yield
        except TimeoutError:
            cause = (
                f"the regular expression {literal(self._source)} was stopped after "
                f"{_MOST_SECONDS} seconds on {literal(text)}; a repeated part of it can match the "
                "same text in too many ways"
            )
            raise PatternTooSlow(with_short_literals(cause)) from None


@lru_cache(maxsize=1024)
def schema_pattern(source: str) -> Pattern:
    """Compile an XSD pattern, for use with `fullmatch`. `^` and `$` are ordinary characters."""
    return Pattern(source, schema_expression(source), False)


def schema_expression(source: str) -> str:
    """An XSD pattern in Python's syntax."""
    return _Translator(source, is_xpath=False, flags="").translate()


@lru_cache(maxsize=1024)
def xpath_pattern(source: str, flags: str) -> Pattern:
    """Compile an XPath regular expression.

    To XSD's syntax it adds anchors, reluctant quantifiers, back-references and the flags `smixq`.
    """
    if set(flags) - set("smixq"):
        raise PatternError(f"unknown flag in {flags!r}")
    if "q" in flags:
        return Pattern(source, re.escape(source), "i" in flags)
    return Pattern(
        source, _Translator(source, is_xpath=True, flags=flags).translate(), "i" in flags
    )


class _Translator:
    """Reads an XSD or XPath regular expression left to right, and writes it in `regex` syntax."""

    def __init__(self, source: str, is_xpath: bool, flags: str) -> None:
        self._source = _without_spaces(source) if "x" in flags else source
        self._at = 0
        self._is_xpath = is_xpath
        self._groups = 0
        self.ignores_case = "i" in flags
        self._specials = {".": "(?s:.)" if "s" in flags else r"[^\n\r]", "|": "|", ")": ")"}
        if is_xpath and "m" in flags:
            self._specials |= {"^": r"(?:\A|(?<=\n)(?!\Z))", "$": r"(?:(?=\n)|(?<!\n)\Z)"}
        elif is_xpath:
            self._specials |= {"^": r"(?:\A)", "$": r"(?:\Z)"}

    def translate(self) -> str:
        try:
            return self._pieces()
        except RecursionError:
            raise PatternError("it repeats or nests too much") from None

    def _pieces(self) -> str:
        pieces = []
        sizes = [0]  # The unrolled size of the pattern, and then of each open group.
        while self._at < len(self._source):
            pieces.append(piece := self._atom())
            if piece in ("(", "(?:"):
                sizes.append(0)
            elif piece != "|":
                quantifier, least = self._quantifier()
                pieces.append(quantifier)
                size = sizes.pop() if piece == ")" and len(sizes) > 1 else 1
                sizes[-1] += max(size, 1) * max(least, 1)
        if sum(sizes) > _MOST_REPEATS + len(self._source):
            raise PatternError("it repeats or nests too much")
        return "".join(pieces)

    def _take(self) -> str:
        if self._at == len(self._source):
            raise PatternError("it ends too early")
        self._at += 1
        return self._source[self._at - 1]

    def _sees(self, text: str | tuple[str, ...]) -> bool:
        return self._source.startswith(text, self._at)

    def _skip(self, text: str) -> bool:
        found = self._sees(text)
        self._at += len(text) if found else 0
        return found

    def _quantifier(self) -> tuple[str, int]:
        """Consume any quantifier. Returns its text, and the `n` of `{n}` or `{n,m}`, else 0."""
        match = _QUANTIFIER.match(self._source, self._at)
        if not match:
            return "", 0
        self._at = match.end()
        reluctance = "?" if self._is_xpath and self._skip("?") else ""
        return match[0] + reluctance, int((match[1] or "").lstrip("0")[:18] or 0)

    def _atom(self) -> str:
        character = self._take()
        if character in self._specials:
            return self._specials[character]
        if character == "(":
            if self._is_xpath and self._skip("?:"):
                return "(?:"
            self._groups += 1
            return "("
        if character == "[":
            return self._character_class()
        if character in "?*+{}]":
            raise PatternError(f"unexpected {character!r}")
        if character != "\\":
            return re.escape(character)
        if self._is_xpath and self._sees(tuple("123456789")):
            return self._back_reference()
        escaped = self._escape()
        return re.escape(escaped) if isinstance(escaped, str) else _exact_case(escaped)

    def _back_reference(self) -> str:
        number = int(self._take())
        while self._sees(tuple("0123456789")):
            if number * 10 + int(self._source[self._at]) > self._groups:
                break
            number = number * 10 + int(self._take())
        # A group that took no part counts as having matched the empty string.
        return f"(?({number})\\{number})"

    def _character_class(self) -> str:
        is_negated = self._skip("^")
        listed: list[tuple[int, int]] = []
        named: list[tuple[int, int]] = []
        while not self._sees(("]", "-[")):
            first = self._class_member()
            if isinstance(first, str):
                listed.append((ord(first), ord(self._range_end(first))))
            else:
                named += first
        if not listed and not named:
            raise PatternError("empty character class")
        found = _class_of(listed + named)
        if named and self.ignores_case:
            found = f"(?>{_class_of(listed)}|{_exact_case(named)})"
        if is_negated:
            found = f"(?:(?!{found})(?s:.))"
        if self._skip("-["):
            found = f"(?:(?!{self._character_class()}){found})"
        if self._take() != "]":
            raise PatternError("a subtraction must end its character class")
        return found

    def _class_member(self) -> str | _Ranges:
        character = self._take()
        if character == "[":
            raise PatternError("unescaped '[' in a character class")
        return self._escape() if character == "\\" else character

    def _range_end(self, first: str) -> str:
        if self._sees(("-]", "-[", "--[")) or not self._skip("-"):
            return first
        last = self._class_member()
        if not isinstance(last, str) or last < first:
            raise PatternError(f"bad character range from {first!r}")
        return last

    def _escape(self) -> str | _Ranges:
        """Consume what follows a backslash. Returns a character, or a class's code points."""
        letter = self._take()
        if letter in _CONTROL_ESCAPES or letter in _SELF_ESCAPES:
            return _CONTROL_ESCAPES.get(letter, letter)
        if letter in "pP" and self._skip("{"):
            ranges = _property("".join(iter(self._take, "}")))
        elif letter in "sSiIcCdDwW":
            ranges = _shorthand(letter.lower())
        else:
            raise PatternError(f"unknown escape \\{letter}")
        return complement(ranges) if letter.isupper() else ranges


def _without_spaces(source: str) -> str:
    """The pattern without the white space outside character classes, as the flag `x` asks."""
    kept: list[str] = []
    depth, is_escaped = 0, False
    for character in source:
        if depth == 0 and character in " \t\n\r":
            continue
        if not is_escaped:
            depth += (character == "[") - (character == "]")
        is_escaped = character == "\\" and not is_escaped
        kept.append(character)
    return "".join(kept)


def _class_of(ranges: _Ranges) -> str:
    if not ranges:
        return "(?!)"
    return "[" + "".join(f"\\U{low:08x}-\\U{high:08x}" for low, high in ranges) + "]"


def _exact_case(ranges: _Ranges) -> str:
    """A class that ignores the flag `i`, as escapes must: `\\p{Lu}` stays upper case."""
    return f"(?-i:{_class_of(ranges)})"


def complement(ranges: Iterable[tuple[int, int]]) -> _Ranges:
    gaps, start = [], 0
    for low, high in [*sorted(ranges), (sys.maxunicode + 1, sys.maxunicode + 1)]:
        if low > start:
            gaps.append((start, low - 1))
        start = max(start, high + 1)
    return gaps


@cache
def _shorthand(letter: str) -> _Ranges:
    if letter == "d":
        return _property("Nd")
    if letter == "w":
        return complement([*_property("P"), *_property("Z"), *_property("C")])
    spaces = ((0x9, 0xA), (0xD, 0xD), (0x20, 0x20))
    return {"s": spaces, "i": NAME_START_RANGES, "c": NAME_RANGES}[letter]


def _property(name: str) -> _Ranges:
    if name.startswith("Is"):
        if name[2:] not in _BLOCKS:
            raise PatternError(f"the Unicode block {name} is not supported; give its range")
        return [_BLOCKS[name[2:]]]
    ranges = [span for category, span in _category_runs() if name in (category, category[0])]
    if not ranges:
        raise PatternError(f"unknown Unicode category {name!r}")
    return ranges


@cache
def _category_runs() -> list[tuple[str, tuple[int, int]]]:
    """The ranges of consecutive code points that have the same Unicode category."""
    runs, start = [], 0
    for category, run in groupby(map(unicodedata.category, map(chr, range(sys.maxunicode + 1)))):
        end = start + len(list(run))
        runs.append((category, (start, end - 1)))
        start = end
    return runs
