"""Finds how a JSON text nests, and cuts JSON-LD into documents that together have its triples.

The cuts are between the members of an array of node objects: the whole document, or a `@graph`.
Each chunk repeats the text around that array, with its `@context`.
"""

import json
import re
import weakref
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from worl_rdf.options import Options
from worl_rdf.rdf.read.lexical import MAX_NATIVE_DEPTH, depth_error
from worl_rdf.rdf.read.sources import Source, scratch_file, text_blocks
from worl_rdf.rdf.read.workers import CannotCut
from worl_rdf.terms import Rows

_CHUNK_SIZE = 1 << 19
_LEVELS_KEPT = 4
"""Enough for the nodes of a named graph, in an array of graphs."""
_AROUND_A_GRAPH = {"@context", "@id", "@graph"}


class Outline:
    """A copy of the text in a scratch file, and the offsets of its outermost brackets."""

    def __init__(self, blocks: Iterable[bytes], max_depth: int) -> None:
        self.too_deep: int | None = None
        """The offset of the first bracket that opens inside `max_depth` others."""
        self._file = scratch_file()
        weakref.finalize(self, self._file.close)
        self._size = 0
        levels: list[list[Rows]] = [[np.empty(0, np.intp)] for _ in range(_LEVELS_KEPT)]
        depth = quotes_before = 0
        unpaired = b""
        for block in blocks:
            # An escape may be split between two blocks.
            masked = (unpaired + block).replace(b"\\\\", b"__").replace(b'\\"', b"__")
            characters = np.frombuffer(masked, np.uint8)[len(unpaired) :]
            unpaired = b"\\" if masked.endswith(b"\\") else b""
            quotes = np.flatnonzero(characters == ord('"'))
            as_braces = characters | 0x20
            brackets = np.flatnonzero((as_braces == ord("{")) | (as_braces == ord("}")))
            brackets = brackets[(quotes.searchsorted(brackets) + quotes_before) % 2 == 0]
            opens = as_braces[brackets] == ord("{")
            depths = depth + np.where(opens, 1, -1).cumsum()
            if self.too_deep is None and depths.max(initial=0) > max_depth:
                self.too_deep = self._size + int(brackets[np.argmax(depths > max_depth)])
            for level, found in enumerate(levels):
                found.append(self._size + brackets[depths - opens == level])
            depth, quotes_before = depths[-1] if len(depths) else depth, quotes_before + len(quotes)
            self._size += self._file.write(block)
        self._levels = [np.concatenate(found) for found in levels]
        """For each depth, the offsets of its brackets, which open and close in turn."""

    @classmethod
    def checked(cls, source: Source, options: Options) -> "Outline":
        """The source's outline. It raises an error if the nesting is too deep."""
        outline = cls(text_blocks(source, options), min(options.max_depth, MAX_NATIVE_DEPTH))
        if outline.too_deep is not None:
            raise depth_error(outline.text(0, outline.too_deep), source.name, options.max_depth)
        return outline

    @property
    def is_large(self) -> bool:
        return self._size > _CHUNK_SIZE

    def text(self, start: int = 0, end: int | None = None) -> bytes:
        self._file.seek(start)
        return self._file.read(-1 if end is None else end - start)

    def chunks(self) -> Iterator[bytes]:
        """If each of these is JSON, then so is the whole text. It may raise `CannotCut`."""
        roots = self._values(0, 0, self._size)
        if len(roots) != 1:
            raise CannotCut
        start, end = roots[0]
        return self._chunks_of(0, start, end, self.text(0, start), self.text(end))

    def _chunks_of(
        self, level: int, start: int, end: int, before: bytes, after: bytes
    ) -> Iterator[bytes]:
        can_cut = end - start > _CHUNK_SIZE and level + 1 < _LEVELS_KEPT
        members = self._values(level + 1, start, end) if can_cut else []
        if members and self.text(start, start + 1) == b"[":
            before += self.text(start, members[0][0])
            after = self.text(members[-1][1], end) + after
            for group in self._groups(members):
                first, last = group[0][0], group[-1][1]
                if len(group) == 1 and self.text(first, first + 1) == b"{":
                    yield from self._chunks_of(level + 1, first, last, before, after)
                else:
                    yield before + self.text(first, last) + after
            return
        if members:
            first, last = max(members, key=lambda span: span[1] - span[0])
            opening, closing = self.text(start, first), self.text(last, end)
            if self.text(first, first + 1) == b"[" and _is_around_a_graph(opening, closing):
                yield from self._chunks_of(
                    level + 1, first, last, before + opening, closing + after
                )
                return
        yield before + self.text(start, end) + after

    def _values(self, level: int, start: int, end: int) -> list[tuple[int, int]]:
        """The spans of the arrays and objects at this depth."""
        brackets = self._levels[level]
        inside = brackets[brackets.searchsorted(start) : brackets.searchsorted(end)]
        if len(inside) % 2:
            raise CannotCut
        return list(zip(inside[::2].tolist(), (inside[1::2] + 1).tolist(), strict=True))

    def _groups(self, members: list[tuple[int, int]]) -> list[list[tuple[int, int]]]:
        """Runs of members that fill a chunk. A large member is a run by itself."""
        groups = [members[:1]]
        for previous, member in pairwise(members):
            if member[1] - groups[-1][0][0] <= _CHUNK_SIZE:
                groups[-1].append(member)
            elif self.text(previous[1], member[0]).strip(b" \t\n\r") == b",":
                groups.append([member])
            else:
                raise CannotCut
        return groups


def _is_around_a_graph(opening: bytes, closing: bytes) -> bool:
    """Whether this is the text of an object around its `@graph`, and states no triple itself."""
    try:
        keys = [key for key, _ in json.loads(opening + b"[]" + closing, object_pairs_hook=list)]
    except (ValueError, RecursionError):
        return False
    is_graph = re.search(rb'"@graph"\s*:\s*\Z', opening) is not None
    return is_graph and keys.count("@graph") == 1 and _AROUND_A_GRAPH.issuperset(keys)
