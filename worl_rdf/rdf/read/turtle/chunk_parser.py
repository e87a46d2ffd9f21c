"""Parses one chunk of a document in the Turtle family, independently of the other chunks.

An error is returned and not raised, because it may only mean that the chunk was cut inside a
statement.
"""

import re
from typing import NamedTuple

import pyoxigraph as ox

from worl_rdf import terms
from worl_rdf.errors import InputError
from worl_rdf.rdf.read.lexical import TOO_DEEP, TURTLE, line_and_column
from worl_rdf.rdf.read.oxigraph_quads import batches_of, cause_of
from worl_rdf.rdf.read.turtle.error_causes import (
    NO_RULES,
    RULE_TEXT,
    first_brace,
    first_lexical_error,
    first_n3_rule,
    first_rule_atom,
)
from worl_rdf.rdf.read.turtle.fast_path import parse_statements
from worl_rdf.terms import Batch, Term

SYNTAXES = {
    "turtle": ox.RdfFormat.TURTLE,
    "ntriples": ox.RdfFormat.N_TRIPLES,
    "nquads": ox.RdfFormat.N_QUADS,
    "trig": ox.RdfFormat.TRIG,
    "n3": ox.RdfFormat.N3,
}
_LINE_BASED = ("ntriples", "nquads")
_IF_TRIG = "; if this is TriG, name it .trig, or use input_format= or --input-format"
_FAST_PATH_SIZES = range(1 << 16, 1 << 23)
"""In bytes. The fast path saves no time on smaller chunks, and needs too much memory on larger."""


class ParserState(NamedTuple):
    """All that the parser must know about the text before a chunk."""

    base: str
    prefixes: dict[str, str]
    in_graph: bool = False
    """Whether the chunk starts inside the braces of a TriG graph."""

    def as_line(self) -> bytes:
        """One line of Turtle or TriG that puts a new parser into this state."""
        prefixes = (f"@prefix {name}: {terms.iri(iri)} ." for name, iri in self.prefixes.items())
        words = [f"@base {terms.iri(self.base)} .", *prefixes, "{\n" if self.in_graph else "\n"]
        return " ".join(words).encode()


class Chunk(NamedTuple):
    text: bytes
    is_last: bool


class Parsed(NamedTuple):
    batches: list[Batch]
    state: ParserState
    """The state at the end of the chunk."""


class ParseFailure(NamedTuple):
    """A syntax error. Its line counts from the start of the chunk, and is 0 if it is unknown."""

    line: int
    column: int
    cause: str
    end: tuple[int | None, int | None] | None = None

    @classmethod
    def at(cls, text: bytes, offset: int, cause: str) -> "ParseFailure":
        return cls(*line_and_column(text, offset), cause)


def parse_chunk(
    chunk: Chunk, state: ParserState, formats: tuple[str, ...], max_depth: int
) -> Parsed | ParseFailure:
    """Parse the chunk in the first of `formats` that accepts it."""
    if batch := _by_fast_path(chunk, state, formats, max_depth):
        return Parsed([batch], state)
    outcome = _by_parser(chunk, state, formats, max_depth)
    if isinstance(outcome, ParseFailure) and (atom := first_rule_atom(chunk.text)) is not None:
        return ParseFailure.at(chunk.text, atom, RULE_TEXT)
    return outcome


def _by_parser(
    chunk: Chunk, state: ParserState, formats: tuple[str, ...], max_depth: int
) -> Parsed | ParseFailure:
    text = chunk.text
    too_deep = TURTLE.first_too_deep(text, max_depth)
    if too_deep is not None:
        return _lexical_failure(text[:too_deep]) or ParseFailure.at(text, too_deep, TOO_DEEP)
    # pyoxigraph overflows its stack on deeply nested triple terms, so it must not see any.
    if b"<<" in text and (failure := _lexical_failure(text)):
        return failure
    failures = []
    for name, ends_in_graph in _attempts(chunk, state, formats):
        outcome = _parse(text, state, name, ends_in_graph)
        if isinstance(outcome, Parsed):
            return (_may_hide_an_error(text, outcome) and _lexical_failure(text)) or outcome
        if not ends_in_graph:
            failures.append(outcome)
    return _likeliest_failure(failures, text, formats)


def _by_fast_path(
    chunk: Chunk, state: ParserState, formats: tuple[str, ...], max_depth: int
) -> Batch | None:
    def parse_terms(words: list[str]) -> list[Term] | None:
        text = "".join(f"<e:> <e:> {word} .\n" for word in words).encode()
        parsed = _parse(text, state._replace(in_graph=False), "turtle", ends_in_graph=False)
        if isinstance(parsed, ParseFailure):
            return None
        found = [
            batch.terms[cell] for batch in parsed.batches for cell in batch.cells[2::3].tolist()
        ]
        return found if len(found) == len(words) else None

    may_be_turtle = formats[0] != "nquads" and ("turtle" in formats or "trig" in formats)
    lacks_brace = state.in_graph and chunk.is_last
    if not may_be_turtle or lacks_brace or len(chunk.text) not in _FAST_PATH_SIZES:
        return None
    return parse_statements(chunk.text, state.prefixes, parse_terms, max_depth)


def _attempts(chunk: Chunk, state: ParserState, formats: tuple[str, ...]) -> list[tuple[str, bool]]:
    """The formats to try, each with whether to assume that the chunk ends inside a TriG graph."""
    unfinished = [("trig", True)] if "trig" in formats and not chunk.is_last else []
    if state.in_graph:
        return [*unfinished, ("trig", False)]
    return [*((name, False) for name in formats), *unfinished]


def _parse(
    text: bytes, state: ParserState, name: str, ends_in_graph: bool
) -> Parsed | ParseFailure:
    if name == "n3" and (formula := first_brace(text)) is not None:
        return ParseFailure.at(text, formula, NO_RULES)
    opening = b"\n" if name in _LINE_BASED else state.as_line()
    whole = b"".join([opening, text, b"}" if ends_in_graph else b""])
    parsers = []

    def parse() -> ox.QuadParser:
        parsers.append(ox.parse(whole, SYNTAXES[name], lenient=True))
        return parsers[-1]

    try:
        batches = batches_of(parse, state.base, list, has_graphs=name in ("trig", "nquads"))
    except SyntaxError as error:
        line, end = (error.lineno or 1) - 1, (error.end_lineno, error.end_offset)
        return ParseFailure(line, error.offset or 0, cause_of(error), end)
    except InputError as error:
        direction = re.search(rb"@[A-Za-z0-9-]+--(?:ltr|rtl)", text)
        return _lexical_failure(text) or ParseFailure.at(
            text, direction.start() if direction else 0, error.cause
        )
    except MemoryError as error:
        if "buffer" not in str(error):
            raise
        return ParseFailure(
            0, 0, "a single term or comment is longer than the 16 MiB that can be read"
        )
    if name in _LINE_BASED:
        return Parsed(batches, state)
    prefixes = dict(sorted(parsers[-1].prefixes.items()))
    return Parsed(batches, ParserState(parsers[-1].base_iri or state.base, prefixes, ends_in_graph))


def _may_hide_an_error(text: bytes, parsed: Parsed) -> bool:
    """Whether the text must be scanned for errors although it was parsed.

    The lenient parser reads on past a missing `"` or `>`. The term then holds a line break, which
    shows as an escape.
    """
    return (
        b"\\" in text
        or any("\\" in "".join(batch.terms) for batch in parsed.batches)
        or any(
            "<" in iri or "\n" in iri
            for iri in (parsed.state.base, *parsed.state.prefixes.values())
        )
    )


def _lexical_failure(text: bytes) -> ParseFailure | None:
    fault = first_lexical_error(text)
    return fault and ParseFailure.at(text, *fault)


def _likeliest_failure(
    failures: list[ParseFailure], text: bytes, formats: tuple[str, ...]
) -> ParseFailure:
    """The failure of the format that got furthest, unless an earlier mistake is the real cause."""
    failure = max(failures, key=lambda failure: (*failure[:2], failure.cause == NO_RULES))
    rule = first_n3_rule(text)
    if rule is not None:
        refusal = ParseFailure.at(text, rule, NO_RULES)
        if refusal.line <= failure.line or ("n3" in formats and not failure.line):
            return refusal
    brace = first_brace(text) if formats == ("turtle",) else None
    if brace is not None and line_and_column(text, brace)[0] <= failure.line + 1:
        failure = failure._replace(cause=failure.cause + _IF_TRIG)
    lexical = _lexical_failure(text)
    return lexical if lexical and (lexical[:2] <= failure[:2] or not failure.line) else failure
