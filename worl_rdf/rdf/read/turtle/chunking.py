"""Cuts a document in the Turtle family into chunks, so that several cores can parse it.

A cut is made after a line that seems to end a statement, which is a guess: the line may be inside a
long string. But if a chunk starts between statements and parses to its end, the next one starts
between statements too. A chunk that fails is joined to what follows and parsed again. So the result
depends neither on the guesses nor on which process parsed a chunk.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from worl_rdf.errors import InputError, LimitError, WorlError
from worl_rdf.options import Options
from worl_rdf.rdf.read.lexical import (
    COMMENT,
    DOUBLE_QUOTED,
    ESCAPE_IN_NAME,
    IRI_REFERENCE,
    SINGLE_QUOTED,
    TOO_DEEP,
    count_lines,
)
from worl_rdf.rdf.read.metadata import Metadata
from worl_rdf.rdf.read.turtle.chunk_parser import (
    Chunk,
    Parsed,
    ParseFailure,
    ParserState,
    parse_chunk,
)
from worl_rdf.rdf.read.workers import Task, Workers
from worl_rdf.terms import Batch

_TOKEN_IN_LINE = "|".join(
    [
        r"""[^\s#"'<\\.]++""",
        IRI_REFERENCE,
        DOUBLE_QUOTED,
        SINGLE_QUOTED,
        ESCAPE_IN_NAME,
        r"\.(?![ \t]*+[#\n])",
    ]
)
_LINE_ENDING_IN_DOT = (
    rf"(?m)^(?:[ \t]*+(?:{_TOKEN_IN_LINE}))*+[ \t]*+\.[ \t]*+(?:{COMMENT})?\n".encode()
)


def read_turtle(
    blocks: Iterable[bytes],
    formats: tuple[str, ...],
    metadata: Metadata,
    options: Options,
    workers: Workers,
) -> Iterator[Batch]:
    queue = _ChunkQueue(_cut(blocks), formats, options, workers)
    state = ParserState(metadata.base, {})
    lines_before = 0
    while (taken := queue.take(state)) is not None:
        chunk, outcome = taken
        if isinstance(outcome, ParseFailure):
            raise _error(outcome, metadata.name, lines_before, options)
        yield from outcome.batches
        state = outcome.state
        if not chunk.is_last:
            lines_before += count_lines(chunk.text)
    metadata.base, metadata.prefixes = state.base, state.prefixes


def _cut(blocks: Iterable[bytes]) -> Iterator[Chunk]:
    """Make one cut in each block but the first, after its first line that ends in a full stop."""
    held: list[bytes] = []
    for block in blocks:
        line_start = block.find(b"\n") + 1 if held else 0
        end = re.compile(_LINE_ENDING_IN_DOT).search(block, line_start) if line_start else None
        if end:
            yield Chunk(b"".join([*held, block[: end.end()]]), is_last=False)
            held = [block[end.end() :]]
        else:
            held.append(block)
    yield Chunk(b"".join(held), is_last=True)


class _ChunkQueue:
    """Yields the parsed chunks in order.

    Later chunks are parsed speculatively, on the assumption that the prefixes and base stay as they
    are. If the state changes, they are submitted again.
    """

    def __init__(
        self, chunks: Iterator[Chunk], formats: tuple[str, ...], options: Options, workers: Workers
    ) -> None:
        self._chunks = chunks
        self._settings = (formats, options.max_depth)
        self._workers = workers
        self._ahead: deque[tuple[Chunk, ParserState, Task[Parsed | ParseFailure]]] = deque()
        self._error_ahead: WorlError | None = None

    def take(self, state: ParserState) -> tuple[Chunk, Parsed | ParseFailure] | None:
        """The next chunk and its outcome, or None at the end of the document.

        A chunk that fails is extended until it parses, or until more text no longer changes the
        error.
        """
        entry = self._next(state)
        if entry is None:
            return None
        chunk, task = entry
        outcome = self._workers.result(task)
        more = 1
        while isinstance(outcome, ParseFailure) and not chunk.is_last:
            chunk = self._extended(chunk, more, state)
            earlier, outcome = outcome, parse_chunk(chunk, state, *self._settings)
            if outcome == earlier:
                break
            more *= 2
        return chunk, outcome

    def _extended(self, chunk: Chunk, more: int, state: ParserState) -> Chunk:
        """The chunk joined with the next `more` chunks."""
        texts = [chunk.text]
        for chunk, task in islice(iter(lambda: self._next(state), None), more):
            self._workers.cancel(task)
            texts.append(chunk.text)
        return Chunk(b"".join(texts), chunk.is_last)

    def _next(self, state: ParserState) -> tuple[Chunk, Task[Parsed | ParseFailure]] | None:
        for index, (chunk, supposed, task) in enumerate(list(self._ahead)):
            if supposed != state:
                self._workers.cancel(task)
                self._ahead[index] = self._submit(chunk, state)
        try:
            for chunk in islice(self._chunks, self._workers.look_ahead - len(self._ahead)):
                self._ahead.append(self._submit(chunk, state))
        except WorlError as error:
            self._error_ahead = error  # An error in an earlier chunk comes first.
        if self._ahead:
            chunk, _, task = self._ahead.popleft()
            return chunk, task
        if self._error_ahead:
            raise self._error_ahead
        return None

    def _submit(
        self, chunk: Chunk, state: ParserState
    ) -> tuple[Chunk, ParserState, Task[Parsed | ParseFailure]]:
        return chunk, state, self._workers.submit(parse_chunk, chunk, state, *self._settings)


def _error(failure: ParseFailure, name: str, lines_before: int, options: Options) -> WorlError:
    place = f"{name}:{lines_before + failure.line}:{failure.column}" if failure.line else name
    if failure.cause == TOO_DEEP:
        return LimitError(TOO_DEEP, "max_depth", options.max_depth, place)
    return InputError(failure.cause, place)
