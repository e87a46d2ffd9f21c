"""Parses the text form of a claim: a triple in Turtle, or an atom of rule text."""

import re
from collections.abc import Mapping

import pyoxigraph

from worl_rdf.errors import InputError
from worl_rdf.explain.claim_labels import ClaimLabels
from worl_rdf.explain.steps import printable
from worl_rdf.pipeline import Record
from worl_rdf.rdf import split_words
from worl_rdf.syntax import Atom, variables_of
from worl_rdf.terms import QUOTED_LABEL, RDF, Term, iri, is_iri

_EXAMPLES = "write one triple, such as ':a5 a :MayRent', or one atom, such as ':MayRent(:a5)'"
_ATOM = re.compile(rf'\s*(?:{QUOTED_LABEL}|[^\s"(]+)\s*\(.*\)\s*\.?\s*', re.DOTALL)


def read_claim(
    text: str, record: Record, action: str = "explain"
) -> tuple[Term, Term, Term] | Atom:
    """The claim as a triple, or as an atom if it has too many arguments for a triple."""
    try:
        return _claim(text, record)
    except InputError as error:
        # The message has the claim, so it needs no excerpt.
        cause = error.cause.partition("\n  ")[0]
        raise InputError(printable(f"cannot {action} `{text}`: {cause}")) from None


def _claim(text: str, record: Record) -> tuple[Term, Term, Term] | Atom:
    if re.search("[\ud800-\udfff]", text):
        raise InputError("it is not valid UTF-8")
    prefixes, labels = record.prefixes.namespaces, ClaimLabels(text, record)
    if not _ATOM.fullmatch(text):
        return labels.resolved(*_triple(labels.triple_text(), prefixes, record.base))
    atom = _atom(labels.atom_text(), prefixes)
    match atom.arguments:
        case (str(member),):
            return labels.resolved(member, RDF.type, atom.name)
        case str(subject), str(value):
            return labels.resolved(subject, atom.name, value)
    return atom


def _atom(text: str, prefixes: Mapping[str, str]) -> Atom:
    from worl_rdf.syntax.rule_text import parse_query

    match parse_query(text, prefixes).body:
        case (Atom() as atom,):
            if variables_of([atom]):
                raise InputError("it has a variable; `worl query` finds the values of one")
            return atom
    raise InputError(_EXAMPLES)


def _triple(text: str, prefixes: Mapping[str, str], base: str | None) -> tuple[Term, Term, Term]:
    words = split_words(text.strip().removesuffix("."))
    if any(word.startswith("?") for word in words):
        raise InputError("it has a variable; `worl query` finds the values of one")
    if len(words) != 3 or any(word.startswith(("[", "(", "<<")) for word in words):
        raise InputError(_EXAMPLES)
    turtle = [f"@prefix {name}: {iri(namespace)} ." for name, namespace in prefixes.items()]
    turtle += [*(_completed(word, at, prefixes) for at, word in enumerate(words)), "."]
    try:
        (quad,) = pyoxigraph.parse(
            "\n".join(turtle), pyoxigraph.RdfFormat.TURTLE, base_iri=base, lenient=True
        )
    except (SyntaxError, ValueError) as error:
        cause = re.sub(r"^Parser error .*?\d: ", "", getattr(error, "msg", "it is not one triple"))
        raise InputError(f"{cause}; {_EXAMPLES}") from None
    return str(quad.subject), str(quad.predicate), str(quad.object)


def _completed(word: str, position: int, prefixes: Mapping[str, str]) -> str:
    """The word as a Turtle term: adds an IRI's brackets or the default prefix if left out."""
    prefix, colon, _ = word.partition(":")
    if is_iri(word) or word[0] in "\"'" or (colon and prefix in ("_", *prefixes)):
        return word
    if re.match(r"[A-Za-z][\w+.-]*://|urn:|mailto:", word):
        return iri(word)
    if colon:
        known = ", ".join(f"{name}:" for name in prefixes)
        raise InputError(f"the prefix `{prefix}:` is not declared; there are {known}")
    is_keyword = (word, position) in (("a", 1), ("true", 2), ("false", 2))
    if is_keyword or not re.match(r"[^\W\d]", word):
        return word
    if "" not in prefixes:
        raise InputError(f"`{word}` needs a prefix, or its whole IRI")
    return f":{word}"
