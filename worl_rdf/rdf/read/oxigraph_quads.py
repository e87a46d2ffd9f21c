"""Converts the quads that pyoxigraph parses into batches of our terms. Graph names are dropped.

It also has the helpers that the readers share for IRIs, language tags and pyoxigraph's errors.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from operator import attrgetter
from typing import TypeVar

import pyoxigraph as ox

from worl_rdf import terms
from worl_rdf.errors import InputError
from worl_rdf.rdf.read.lexical import CANONICAL_IRI, LANGUAGE_TAG, SCHEME, count_lines
from worl_rdf.rdf.read.tokens import SEPARATOR, split_tokens
from worl_rdf.terms import Batch, Term

Kept = TypeVar("Kept")

NOT_RDF_11 = "RDF 1.2 triple terms, reifiers and annotations are not supported; use rdf:Statement"

_BATCH_SIZE = 1 << 13
_LITERAL = rf'"[^"\\\n\0]*+(?:\\.[^"\\\n\0]*+)*+"(?:@{LANGUAGE_TAG}|\^\^{CANONICAL_IRI})?'
_CANONICAL_WORDS = rf"(?:(?:{CANONICAL_IRI}|{_LITERAL}|_:[^\s\0]++)\0)*+"
_MARKS_OF_A_LINE = b"\0\0\0."


class _IrregularError(Exception):
    """The N-Triples that pyoxigraph wrote holds something other than canonical terms."""


def batches_of(
    parse: Callable[[], Iterable[ox.Quad]],
    base: str,
    keep: Callable[[Iterator[Batch]], Kept],
    has_graphs: bool = False,
) -> Kept:
    """Call `parse`, and return what `keep` makes of the batches of its triples.

    Reading each term from Python is slow, so pyoxigraph writes the quads as N-Triples, and that
    text is split. A lenient parser lets through terms that this would garble. Then `parse` and
    `keep` are called a second time, and the terms are converted one by one.

    `keep` must consume its whole argument. An `InputError` from here has no place; the caller adds
    one.
    """
    try:
        quads = parse()
        return keep(_through_text(map(attrgetter("triple"), quads) if has_graphs else iter(quads)))
    except _IrregularError:
        return keep(_term_by_term(iter(parse()), base))


def is_absolute(iri: str) -> bool:
    return re.match(SCHEME, iri) is not None


def resolve(iri: str, base: str) -> str:
    """Resolve a relative IRI. Unlike `urljoin`, this knows every scheme and keeps an empty `#`."""
    if is_absolute(iri):
        return iri
    statement = f"@base {terms.iri(base)} . {terms.iri(iri)} a 0 ."
    return str(next(ox.parse(statement, ox.RdfFormat.TURTLE, lenient=True)).subject)[1:-1]


def _through_text(quads: Iterator[ox.Quad]) -> Iterator[Batch]:
    while lines := ox.serialize(islice(quads, _BATCH_SIZE), format=ox.RdfFormat.N_TRIPLES):
        tokens = split_tokens(lines)
        if (
            tokens is None
            or tokens.marks.tobytes() != _MARKS_OF_A_LINE * count_lines(lines)
            or not re.fullmatch(_CANONICAL_WORDS, tokens.words)
        ):
            raise _IrregularError
        yield Batch(tokens.words.split(SEPARATOR)[:-1], tokens.indexes)


def _term_by_term(quads: Iterator[ox.Quad], base: str) -> Iterator[Batch]:
    while batch := [
        term_of(node, base) for quad in islice(quads, _BATCH_SIZE) for node in quad.triple
    ]:
        yield Batch.of(batch)


def term_of(node: object, base: str) -> Term:
    if isinstance(node, ox.NamedNode):
        return terms.iri(resolve(node.value, base))
    if isinstance(node, ox.BlankNode):
        return "_:" + node.value
    if not isinstance(node, ox.Literal):
        raise InputError(NOT_RDF_11)
    if node.direction is not None:
        raise InputError(f"RDF 1.2 text directions are not supported: {node}")
    if node.language:
        return terms.literal(node.value, language=language_tag(node.language))
    if node.language is not None:
        return terms.literal(node.value)
    return terms.literal(node.value, term_of(node.datatype, base))


def language_tag(written: str) -> str:
    """The tag in lower case. A locale name such as `en_US` is accepted as `en-us`."""
    tag = written.strip().lower().replace("_", "-")
    if not re.fullmatch(LANGUAGE_TAG, tag):
        raise InputError(f"{written!r} is not a language tag")
    return tag


def cause_of(error: SyntaxError) -> str:
    """pyoxigraph's message without its position."""
    cause = re.sub(r"^Parser error (?:at|between) [^:]*: ", "", error.msg)
    return re.sub(r"[\x00-\x1f]", lambda match: repr(match[0])[1:-1], cause)
