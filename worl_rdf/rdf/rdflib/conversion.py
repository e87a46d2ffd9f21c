"""Converts rdflib's term objects to and from our N-Triples terms, keeping each lexical form."""

import logging
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from rdflib.term import BNode, Literal, Node, URIRef

from worl_rdf import terms
from worl_rdf.errors import InputError
from worl_rdf.terms import Term

_NOT_IN_IRI = bytes(range(0x21)) + b'<>"{}|^`\\'


def is_term(node: object) -> bool:
    return isinstance(node, URIRef | BNode | Literal)


def term_of(node: Node) -> Term:
    """Our term for an rdflib node. A BNode keeps its identifier as its label."""
    if isinstance(node, Literal):
        datatype = node.datatype
        return terms.literal(
            str.__str__(node),
            terms.XSD_STRING if datatype is None else _datatype_term(str.__str__(datatype)),
            node.language,
        )
    if isinstance(node, URIRef):
        return terms.iri(str.__str__(node))
    if isinstance(node, BNode):
        return "_:" + str.__str__(node)
    raise InputError(f"{node!r} is not an RDF term: expected a URIRef, a BNode or a Literal")


def terms_of(nodes: Sequence[Node]) -> list[Term]:
    """The same as `term_of` on each. IRIs are searched for forbidden characters all at once."""
    iris = [node for node in nodes if type(node) is URIRef]
    joined = "".join(iris).encode(errors="replace")
    if len(joined.translate(None, _NOT_IN_IRI)) < len(joined):
        return list(map(term_of, nodes))
    next_iri = iter(("<" + ">\n<".join(iris) + ">").split("\n")).__next__
    return [next_iri() if type(node) is URIRef else term_of(node) for node in nodes]


def node_of(term: Term) -> Node:
    """The rdflib node for a term. A blank node gives a new BNode, unless its label is portable."""
    if terms.is_iri(term):
        # The constructor only adds a check, which logs.
        return str.__new__(URIRef, terms.iri_text(term))
    if terms.is_blank(term):
        return BNode(term[2:] if terms.is_portable_node(term) else None)
    return _literal(*terms.literal_parts(term))


def spelling_of(node: Node) -> Term:
    """Like `term_of`, but it keeps a written `xsd:string`, and the case of a language tag."""
    if isinstance(node, BNode):
        return "_:" + terms.iri(node)[1:-1]
    if not isinstance(node, Literal):
        return term_of(node)
    quoted = terms.literal(str.__str__(node))
    if node.language:
        return f"{quoted}@{node.language}"
    datatype = node.datatype
    return quoted if datatype is None else f"{quoted}^^{_datatype_term(str.__str__(datatype))}"


def node_spelt(spelling: Term) -> Node:
    """The inverse of `spelling_of`."""
    if terms.is_blank(spelling):
        return BNode(terms.unescape(spelling[2:]))
    if not (terms.is_literal(spelling) and spelling.endswith(">")):
        return node_of(spelling)
    lexical, datatype, _ = terms.literal_parts(spelling)
    with quiet():
        return _typed_literal(lexical, datatype)


@contextmanager
def quiet() -> Iterator[None]:
    """Silence rdflib's complaints about ill-typed literals, which we report ourselves."""
    thread = threading.get_ident()

    def from_other_thread(record: logging.LogRecord) -> bool:
        return record.thread != thread

    logger = logging.getLogger("rdflib.term")
    logger.addFilter(from_other_thread)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    finally:
        logger.removeFilter(from_other_thread)


@lru_cache(maxsize=256)
def _datatype_term(text: str) -> Term:
    return terms.iri(text)


def _literal(lexical: str, datatype: Term, language: str | None) -> Literal:
    if language:
        node = Literal(lexical)
        node._language = language  # The constructor refuses some tags that parsers accept.
        return node
    return Literal(lexical) if datatype == terms.XSD_STRING else _typed_literal(lexical, datatype)


def _typed_literal(lexical: str, datatype: Term) -> Literal:
    node = Literal(lexical, datatype=URIRef(terms.iri_text(datatype)), normalize=False)
    if str.__eq__(node, lexical):
        return node
    # White space in xsd:token and xsd:normalizedString is rewritten whatever `normalize` says.
    exact = str.__new__(Literal, lexical)
    for slot in ("_language", "_datatype", "_value", "_ill_typed"):
        setattr(exact, slot, getattr(node, slot))
    return exact
