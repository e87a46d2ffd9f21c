"""Splits Turtle or N-Triples into tokens with NumPy, so that no Python runs for each token.

The split is a guess. It is right if each token that is not a punctuation mark turns out to be one
whole term, which the caller must check. That takes one test for each distinct word.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms import Ids, Mask, Rows, distinct_keys, distinct_spans

SEPARATOR = "\0"
_MOST_MARKS_IN_A_ROW = 8

# Freeing one large block makes glibc keep the memory of the arrays below from chunk to chunk, where
# it would return it to the system each time. That saves a tenth of the time.
np.empty(1 << 22, np.uint8)


def _table(characters: bytes) -> Mask:
    table = np.zeros(256, np.bool_)
    table[list(characters)] = True
    return table


_IS_SPACE = _table(b" \t\n\r")
_IS_OPENING, _IS_CLOSING = _table(b"[("), _table(b".;,])")
_IS_MARK = _IS_OPENING | _IS_CLOSING
_STARTS_OPAQUE = _table(b"\"'#")


class Tokens(NamedTuple):
    marks: NDArray[np.uint8]
    """For each token, its character if it is a punctuation mark, and else 0."""
    words: str
    """The distinct other tokens, each followed by `SEPARATOR`. A few may be listed twice."""
    size: int
    """The number of those."""
    indexes: Ids
    """For each token that is no mark, its index among the words."""


def split_tokens(text: bytes) -> Tokens | None:
    """The tokens without the comments, or None if the text has a control character."""
    text += b"\n"
    characters = np.frombuffer(text, np.uint8)
    controls = np.flatnonzero(characters < ord(" "))
    if not _IS_SPACE.take(characters[controls]).all():
        return None
    is_space = np.concatenate([[True], characters <= ord(" ")])
    edges = np.flatnonzero(is_space[1:] != is_space[:-1])
    starts, ends = _split_off_marks(characters, edges[::2].copy(), edges[1::2].copy())
    line_ends = controls[characters[controls] != ord("\t")]
    starts, ends = _join_opaque(text, starts, ends, line_ends)
    firsts = characters[starts]
    is_mark = _IS_MARK.take(firsts) & (ends - starts == 1)
    others = np.flatnonzero(~is_mark)
    words, indexes = distinct_spans(text, starts[others], ends[others])
    joined = SEPARATOR.encode().join([*words, b""]).decode()
    return Tokens(firsts * is_mark, joined, len(words), indexes)


def _split_off_marks(characters: NDArray[np.uint8], starts: Rows, ends: Rows) -> tuple[Rows, Rows]:
    """Make tokens of the brackets that start a word, and of the marks that end one."""
    cuts = []
    for is_opening in (True, False):
        first, end = starts, ends
        for _ in range(_MOST_MARKS_IN_A_ROW):
            table, edge = (_IS_OPENING, first) if is_opening else (_IS_CLOSING, end - 1)
            marked = np.flatnonzero(table.take(characters[edge]) & (end - first > 1))
            if not len(marked):
                break
            first, end = first[marked] + is_opening, end[marked] - (not is_opening)
            cuts.append(first if is_opening else end)
    if not cuts:
        return starts, ends
    inside = distinct_keys(np.concatenate(cuts))
    starts, ends = (np.sort(np.concatenate([it, inside]), kind="stable") for it in (starts, ends))
    return starts, ends


def _join_opaque(text: bytes, starts: Rows, ends: Rows, line_ends: Rows) -> tuple[Rows, Rows]:
    """Join the words of each string into one token, and drop those of the comments."""
    characters = np.frombuffer(text, np.uint8)
    firsts = np.flatnonzero(_STARTS_OPAQUE.take(characters[starts]))
    if not len(firsts):
        return starts, ends
    openers = characters[starts[firsts]]
    is_comment = openers == ord("#")
    stops = np.empty(len(firsts), np.intp)
    stops[is_comment] = line_ends[line_ends.searchsorted(starts[firsts[is_comment]])]
    for quote in b"\"'":
        if len(quoted := np.flatnonzero(openers == quote)):
            stops[quoted] = _string_ends(text, starts[firsts[quoted]], quote)
    lasts = starts.searchsorted(stops) - 1
    # A word that seems to start a string or a comment may itself be inside one.
    real = _on_path(firsts.searchsorted(lasts, "right"))
    firsts, lasts, is_comment = firsts[real], lasts[real], is_comment[real]
    if (firsts == lasts).all() and not is_comment.any():
        return starts, ends
    ends[firsts] = ends[lasts]
    dropping = np.zeros(len(starts) + 1, np.int8)
    dropping[firsts[is_comment]] += 1
    dropping[firsts[~is_comment] + 1] += 1
    dropping[lasts + 1] -= 1
    kept = np.flatnonzero(dropping[:-1].cumsum(dtype=np.int8) == 0)
    return starts[kept], ends[kept]


def _string_ends(text: bytes, starts: Rows, quote: int) -> Rows:
    """The offset after each string that has these quotes. One that is not closed runs on."""
    if b"\\" in text:
        text = text.replace(b"\\\\", b"__").replace(b"\\%c" % quote, b"__")
    quotes = np.flatnonzero(np.frombuffer(text, np.uint8) == quote)
    triples = quotes[:-2][quotes[2:] - quotes[:-2] == 2]
    quotes, triples = np.append(quotes, len(text)), np.append(triples, [len(text), len(text) + 3])
    is_long = triples[triples.searchsorted(starts)] == starts
    long_ends = triples[triples.searchsorted(starts + 3)] + 3
    return np.where(is_long, long_ends, quotes[quotes.searchsorted(starts + 1)] + 1)


def _on_path(successors: Rows) -> Rows:
    """The nodes that node 0 leads to, itself included. Each successor is a later node."""
    size = len(successors)
    if (successors == np.arange(1, size + 1)).all():
        return np.arange(size)
    path, jumps = np.zeros(1, np.intp), np.append(successors, size)
    while path[-1] < size:
        path, jumps = np.concatenate([path, jumps[path]]), jumps[jumps]
    return path[path < size]
