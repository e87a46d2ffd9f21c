"""Operations on many spans of one text, which make no Python object for each span."""

from functools import cache
from random import Random

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms.columns import Ids, Rows

_WORD = 8
"""Spans are compared in words of this many bytes."""
_MAX_WIDTH = 256
_HASHING_ROUNDS = 3


def span_rows(text: bytes, starts: Rows, lengths: Rows, width: int) -> NDArray[np.uint64]:
    """A row of `width` bytes for each span, cut short or padded with zeros.

    The width must be a multiple of 8.
    """
    windows = np.ndarray(len(text) + 1, f"V{width}", text + bytes(width), strides=(1,))
    rows: NDArray[np.uint64] = windows[starts].view(np.uint64).reshape(-1, width // _WORD)
    rows &= _masks(width).take(lengths, axis=0, mode="clip")
    return rows


def distinct_spans(text: bytes, starts: Rows, ends: Rows) -> tuple[list[bytes], Ids]:
    """The texts of the spans in order of first appearance, and each span's index among them.

    A text may be listed again if it is unusually long, or if its hash collides in every round.
    No span may end in a zero byte.
    """
    if not len(starts):
        return [], np.empty(0, np.uint32)
    lengths = ends - starts
    width = _width_for(lengths)
    rows = span_rows(text, starts, lengths, width)
    firsts = first_equal_rows(rows, np.flatnonzero(lengths > width))
    is_first = firsts == np.arange(len(firsts))
    listed = np.flatnonzero(is_first)
    texts: list[bytes] = rows.take(listed, axis=0).view(f"S{width}").ravel().tolist()
    for at in np.flatnonzero(lengths[listed] > width).tolist():
        texts[at] = text[starts[listed[at]] : ends[listed[at]]]
    indexes = np.empty(len(firsts), np.uint32)
    indexes[listed] = np.arange(len(listed))
    return texts, indexes[firsts]


def first_equal_rows(rows: NDArray[np.uint64], left_out: Rows) -> Rows:
    """For each row, the number of the first that equals it. A row `left_out` gets its own.

    In each round, the first row of each slot of a hash table takes those that equal it.
    """
    firsts = np.arange(len(rows))
    waiting = np.delete(firsts, left_out)
    for round_number in range(_HASHING_ROUNDS):
        if not len(waiting):
            break
        own = rows if len(waiting) == len(rows) else rows.take(waiting, axis=0)
        bits = len(own).bit_length()
        slots = (own @ _multipliers(round_number, rows.shape[1]) >> (64 - bits)).view(np.int64)
        table = np.full(1 << bits, len(rows))
        np.minimum.at(table, slots, waiting)
        firsts[waiting] = found = table[slots]
        differing = np.flatnonzero(rows.take(found, axis=0) != own) // rows.shape[1]
        waiting = waiting[differing[np.diff(differing, prepend=-1) > 0]]
        firsts[waiting] = waiting
    return firsts


def _width_for(lengths: Rows) -> int:
    """The least width that holds all but a few of the spans that are not longer than the limit."""
    words = np.minimum((lengths + _WORD - 1) // _WORD, _MAX_WIDTH // _WORD + 1)
    fitting = np.bincount(words, minlength=_MAX_WIDTH // _WORD + 2)[:-1].cumsum()
    return _WORD * max(int(fitting.searchsorted(fitting[-1] * 0.98)), 1)


@cache
def _masks(width: int) -> NDArray[np.uint64]:
    """Row n keeps the first n bytes."""
    return (np.tri(width + 1, width, -1, np.uint8) * np.uint8(255)).view(np.uint64)


@cache
def _multipliers(seed: int, number: int) -> NDArray[np.uint64]:
    return np.frombuffer(Random(seed).randbytes(_WORD * number), np.uint64) | np.uint64(1)
