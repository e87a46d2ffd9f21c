"""Checks that a sequence of tokens is Turtle statements, and finds their triples, with NumPy.

Each token has a *kind* of one byte: a punctuation mark itself, `<` for an IRI, `_` for a blank
node, `"` for a literal, and `a`. Brackets are unnested by sorting the tokens by their depth. An
opening bracket then occurs twice: as a term where it stood, and before what it encloses.

The triples come in the order in which pyoxigraph gives them, so that the numbers of blank nodes do
not depend on which of the two has read a chunk.
"""

import os
import re
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from worl_rdf.terms import RDF, Batch, Ids, Rows, Term

Kinds: TypeAlias = NDArray[np.uint8]

_PAIRS = rb'[<a][<_b"](?:;[<a][<_b"]|,[<_b"])*+;?'
# The kind `b` is a `[ ... ]` that is not empty, which can be a statement by itself.
_UNNESTED = rb'(?:[<_b]%b\.|b\.)++(?:\[(?:%b)?\]|\([<_b"]*+\))*+' % (_PAIRS, _PAIRS)
# For each mark, how many terms come between it and the next if they make a triple.
_TERMS_AFTER = np.zeros(256, np.uint8)
_TERMS_AFTER[list(b".];,")] = 3, 3, 2, 1

# pyoxigraph gives a triple at its object's last token, but a link to a list's cell at the next one.
# Those that it gives at one token come in reverse order. These delays reproduce that.
_TICKS = 4
_AT_SUFFIX, _AT_NEXT_TOKEN, _AFTER_NEXT_TOKEN = 3, _TICKS + 1, _TICKS + 2


def flat_triples(kinds: Kinds, terms: list[Term], indexes: Ids) -> Batch | None:
    """For tokens without brackets. `indexes` gives the term of each token."""
    if not re.fullmatch(_UNNESTED, kinds.tobytes()):
        return None
    return Batch(terms, indexes[np.column_stack(_triple_positions(kinds)).ravel()])


def nested_triples(
    kinds: Kinds, terms: list[Term], indexes: Ids, words: str, max_depth: int
) -> Batch | None:
    """For tokens with brackets, whose terms are written as these `words`.

    None also if they nest more than `max_depth` deep.
    """
    opens = (kinds == ord("[")) | (kinds == ord("("))
    closes = (kinds == ord("]")) | (kinds == ord(")"))
    depths = (opens.view(np.int8) - closes.view(np.int8)).cumsum()
    if depths[-1] or depths.min() < 0 or depths.max() > max_depth:
        return None
    openers = np.flatnonzero(opens)
    is_list, is_empty = kinds[openers] == ord("("), closes[openers + 1]
    as_terms = np.where(is_list | is_empty, ord("_"), ord("b")).astype(np.uint8)
    places = np.concatenate([np.arange(len(kinds)), openers])
    levels = np.concatenate([depths + closes, depths[openers] - 1])
    order = np.argsort(levels * len(kinds) + places, kind="stable")
    unnested, places = np.concatenate([kinds, as_terms])[order], places[order]
    if not re.fullmatch(_UNNESTED, unnested.tobytes()):
        return None

    first, rest, nil, blanks = range(len(terms), len(terms) + 4)
    nodes = indexes.astype(np.intp)
    nodes[openers] = np.where(is_list & is_empty, nil, blanks + openers)
    heads = np.flatnonzero((unnested == ord("[")) | (unnested == ord("(")))
    tails = np.flatnonzero((unnested == ord("]")) | (unnested == ord(")")))
    ends = np.arange(len(kinds))
    ends[places[heads]] = places[tails]
    times = _TICKS * ends + _delays(words)[indexes] * (kinds == ord('"'))
    lists = openers[is_list & ~is_empty]
    times[lists] = _TICKS * lists + _AT_NEXT_TOKEN

    in_list = ((unnested == ord("(")).view(np.int8) - (unnested == ord(")")).view(np.int8)).cumsum()
    outside = np.flatnonzero((in_list == 0) & (unnested != ord(")")))
    subjects, predicates, objects = (
        places[outside[it]] for it in _triple_positions(unnested[outside])
    )
    at = np.flatnonzero((in_list > 0) & (unnested != ord("(")))
    items = places[at]
    cells = np.where(unnested[at - 1] == ord("("), nodes[places[at - 1]], blanks + len(kinds) + at)
    following = np.where(unnested[at + 1] == ord(")"), nil, np.roll(cells, -1))
    triples = np.concatenate(
        [
            np.column_stack([nodes[subjects], nodes[predicates], nodes[objects]]),
            np.column_stack([cells, np.full(len(cells), first), nodes[items]]),
            np.column_stack([cells, np.full(len(cells), rest), following]),
        ]
    )
    times = np.concatenate([times[objects], times[items], _TICKS * ends[items] + _AT_NEXT_TOKEN])
    order = times.argsort(kind="stable")
    return _renumbered([*terms, RDF.first, RDF.rest, RDF.nil], triples.take(order, axis=0).ravel())


def _delays(words: str) -> Rows:
    """For each word. A quoted string is not known to have ended until the next token is read."""
    characters = np.frombuffer(words.encode(), np.uint8)
    ends = np.flatnonzero(characters == 0)
    first, last = characters[np.append(0, ends[:-1] + 1)], characters[ends - 1]
    is_quoted = (first == ord('"')) | (first == ord("'"))
    return np.where(is_quoted, np.where(first == last, _AFTER_NEXT_TOKEN, _AT_SUFFIX), 0)


def _triple_positions(kinds: Kinds) -> tuple[Rows, Rows, Rows]:
    """Where each triple's subject, predicate and object are, in valid statements with no lists.

    Each object is followed by a mark. The mark before it tells what else is new: after `.` or `]`
    the subject and the predicate, after `;` the predicate, and after `,` nothing.
    """
    terms_after = _TERMS_AFTER.take(kinds)
    marks = np.flatnonzero(terms_after > 0)
    before = np.concatenate([[-1], marks[:-1]])  # The last token ends a statement, too.
    new_terms = terms_after[before]
    has_object = marks - before > new_terms
    objects, new_terms = marks[has_object] - 1, new_terms[has_object]
    subjects = np.maximum.accumulate((objects - 2) * (new_terms > 2))
    predicates = np.maximum.accumulate((objects - 1) * (new_terms > 1))
    return subjects, predicates, objects


def _renumbered(terms: list[Term], cells: Rows) -> Batch:
    """The batch with its terms in order of appearance. A cell beyond `terms` is a blank node."""
    firsts = np.full(cells.max(initial=0) + 1, len(cells))
    np.minimum.at(firsts, cells, np.arange(len(cells)))
    used = cells[np.sort(firsts[firsts < len(cells)])]
    numbers = np.empty(len(firsts), np.uint32)
    numbers[used] = np.arange(len(used))
    size, label = len(terms), f"_:{os.urandom(12).hex()}"
    return Batch(
        [terms[it] if it < size else f"{label}{it}" for it in used.tolist()], numbers[cells]
    )
