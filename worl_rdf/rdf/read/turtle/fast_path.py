"""A fast reader for the statements of Turtle and N-Triples, as tools write them.

Each distinct word is examined once, where a full parser does that work for each occurrence. Only
text in which every word is one whole term, and the tokens form statements, is accepted. All other
text, and so every directive and every error, is left to the full parser.
"""

import re
from collections.abc import Callable, Mapping
from operator import itemgetter

import numpy as np

from worl_rdf import terms
from worl_rdf.rdf.read.lexical import (
    CANONICAL_IRI,
    DOUBLE_QUOTED,
    LANGUAGE_TAG,
    LONG_STRING,
    SINGLE_QUOTED,
)
from worl_rdf.rdf.read.tokens import SEPARATOR, Tokens, split_tokens
from worl_rdf.rdf.read.turtle.statements import flat_triples, nested_triples
from worl_rdf.terms import RDF, XSD, Batch, Term

# Two dots in a row are left to the full parser, whose versions differ on them.
_LOCAL = r"[A-Za-z0-9_][A-Za-z0-9_\-]*+(?:\.[A-Za-z0-9_\-]++)*+"
_NAME = r"[\w.\-]*+:[\w.:%\-]*+(?<!\.)"
_REFERENCE = r'<[^\x00-\x20<>"]*+>'
_UNESCAPED = r'[^\x00-\x1f"\\\x7f\ufffe\uffff]*+'
_PLAIN_STRING = rf'"{_UNESCAPED}(?:\\[btnfr"\\]{_UNESCAPED})*+"'
_XSD_DATATYPE = rf"\^\^<{re.escape(XSD.iri)}(?!string>)[A-Za-z]++>"
_CANONICAL = rf"{CANONICAL_IRI}|{_PLAIN_STRING}(?:{_XSD_DATATYPE}|@{LANGUAGE_TAG})?|_:{_LOCAL}"
_STRING = f"(?>{LONG_STRING}|{DOUBLE_QUOTED}|{SINGLE_QUOTED})"
_PREFIX = r"(?:[A-Za-z][\w\-]*+)?:"
_WORDS = (
    # Any number of words that are canonical terms already, and then
    rf"((?:(?:{_CANONICAL})\0)*+(?:{_PLAIN_STRING}\^\^(?={_PREFIX}{_LOCAL}\0))?+)"
    # a prefix and a local name that are simply joined, perhaps as a datatype,
    rf"(?:({_PREFIX})({_LOCAL})\0"
    # or an integer or a decimal,
    r"|([+\-]?[0-9]++(?:\.[0-9]++)?+)\0"
    # or some other term, for the parser to check and spell,
    rf"|({_STRING}(?:@[\w\-]++|\^\^(?:{_REFERENCE}|{_NAME}))?|{_REFERENCE}|{_NAME}"
    r"|[+\-.0-9eE]*[0-9]|true|false|a)\0"
    # or else all the rest, which is lost, so that the count of the words shows it.
    r"|[\s\S]*+)"
)
_NUMBER_ENDS = (f'"^^{XSD.integer}\0', f'"^^{XSD.decimal}\0')

ParseTerms = Callable[[list[str]], list[Term] | None]
"""Gives the terms for words that are not plain, or None if one is invalid."""


def parse_statements(
    text: bytes, prefixes: Mapping[str, str], parse_terms: ParseTerms, max_depth: int
) -> Batch | None:
    """The triples of the text, or None if it needs the full parser."""
    tokens = split_tokens(text)
    spelt = tokens and _terms(tokens, prefixes, parse_terms)
    if not tokens or not spelt:
        return None
    kinds_of_words = bytearray("".join(map(itemgetter(0), spelt)), "ascii")
    at = -1
    while (at := kinds_of_words.find(b"a", at + 1)) >= 0:
        spelt[at] = RDF.type
    kinds, words = tokens.marks.copy(), np.flatnonzero(tokens.marks == 0)
    kinds[words] = np.frombuffer(kinds_of_words, np.uint8).take(tokens.indexes)
    indexes = np.zeros(len(kinds), np.uint32)
    indexes[words] = tokens.indexes
    if ord("[") in kinds or ord("(") in kinds:
        return nested_triples(kinds, spelt, indexes, tokens.words, max_depth)
    return flat_triples(kinds, spelt, indexes)


def _terms(tokens: Tokens, prefixes: Mapping[str, str], parse: ParseTerms) -> list[Term] | None:
    """The term for each word, with `a` left as it is. None if a word is not exactly one term."""
    matches = re.findall(_WORDS, tokens.words)
    others = [other for _, _, _, _, other in matches if other and other != "a"]
    parsed = parse(others) if others and SEPARATOR not in "".join(others) else []
    if parsed is None or len(parsed) != len(others):
        return None
    spellings = {word: term + SEPARATOR for word, term in zip(others, parsed, strict=True)}
    spellings |= {"a": "a" + SEPARATOR, "": ""}
    starts = {f"{name}:": terms.iri(namespace)[:-1] for name, namespace in prefixes.items()}
    try:
        parts = [
            f"{canonical}{starts[prefix]}{local}>\0"
            if prefix
            else f'{canonical}"{number}{_NUMBER_ENDS["." in number]}'
            if number
            else canonical + spellings[other]
            for canonical, prefix, local, number, other in matches
        ]
    except KeyError:  # A prefix is not declared.
        return None
    joined = "".join(parts)
    if "^" in joined:
        if f"^^{RDF.langString}" in joined:
            return None
        joined = joined.replace(f'"^^{XSD.string}\0', '"\0')
    found = joined.split(SEPARATOR)[:-1]
    return found if len(found) == tokens.size else None
