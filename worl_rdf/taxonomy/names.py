"""Resolves a name as a person writes it: `<iri>`, `prefix:name`, `'label'` or a bare local name."""

import difflib
import re
from collections.abc import Collection
from functools import cached_property
from typing import Literal, TypeAlias
from urllib.parse import urljoin

from worl_rdf.errors import InputError
from worl_rdf.mapping import local_name
from worl_rdf.taxonomy.classes import Taxonomy
from worl_rdf.taxonomy.tokens import Token
from worl_rdf.terms import (
    OWL,
    RDF,
    RDFS,
    Labels,
    Prefixes,
    Term,
    iri,
    is_reserved,
    quoted_label,
    unescape,
)
from worl_rdf.values import BUILTIN_DATATYPES

Kind: TypeAlias = Literal["class", "property", "datatype", "individual"]

_BUILT_IN: dict[Kind, Collection[Term]] = {
    "class": (OWL.Thing, OWL.Nothing),
    "property": (
        *(OWL.topObjectProperty, OWL.topDataProperty),
        *(OWL.bottomObjectProperty, OWL.bottomDataProperty),
    ),
    "datatype": (*BUILTIN_DATATYPES, RDFS.Literal),
    "individual": (),
}
_ABSOLUTE = re.compile(r"[A-Za-z][\w+.-]*://|urn:|mailto:|tag:")
_MOST_LISTED = 5


class Names:
    """The names of one result. Any other is an `InputError` that suggests the nearest one."""

    def __init__(self, taxonomy: Taxonomy) -> None:
        self._taxonomy = taxonomy
        compilation = taxonomy.outcome.compilation
        self._prefixes = Prefixes(compilation.prefixes.namespaces)
        self._base = next((it.base for it in compilation.loaded.documents if it.base), "")
        self._known: dict[Kind, set[Term]] = {}
        self._by_local_name: dict[Kind, dict[str, list[Term]]] = {}

    def resolve(self, token: Token, kind: Kind) -> Term:
        found = self.find(token, kind)
        if len(found) == 1:
            return found[0]
        if found:
            listed = ", ".join(map(self._prefixes.show, found[:_MOST_LISTED]))
            more = ", …" * (len(found) > _MOST_LISTED)
            raise InputError(f"`{token.text}` is ambiguous; write one of {listed}{more}")
        for other in ("class", "property", "datatype"):
            if self.find(token, other):
                raise InputError(
                    f"`{token.text}` is a {other}, but {with_article(kind)} must stand here"
                )
        if self.find(token, "individual"):
            raise InputError(f"the input does not use `{token.text}` as {with_article(kind)}")
        raise InputError(f"unknown {kind} `{token.text}`{self._hint(token, kind)}")

    def find(self, token: Token, kind: Kind) -> list[Term]:
        """The names of this kind that the token may mean."""
        if token.kind == "label":
            return self._labelled(unescape(token.text[1:-1]), kind)
        if name := self._full_name(token):
            return [name] if self._is_of_kind(name, kind) else []
        # OBO writes GO:0008150 for the local name GO_0008150.
        local = token.text.replace(":", "_").removeprefix("_" * token.text.startswith(":"))
        return self._local_names(kind).get(local) or self._labelled(token.text, kind)

    def datatype_of_literal(self, token: Token) -> Term:
        """A literal may have any datatype, so only a short name needs to be known."""
        name = self._full_name(token)
        return name if name and not is_reserved(name) else self.resolve(token, "datatype")

    def _full_name(self, token: Token) -> Term | None:
        """The IRI that the token spells out, if it is one or has a declared prefix."""
        if token.kind == "iri":
            text = unescape(token.text[1:-1])
            return iri(text if ":" in text else urljoin(self._base, text))
        prefix, colon, local = token.text.partition(":")
        if colon and prefix in self._prefixes.namespaces:
            return iri(self._prefixes.namespaces[prefix] + re.sub(r"\\(.)", r"\1", local))
        return iri(token.text) if _ABSOLUTE.match(token.text) else None

    def _is_of_kind(self, name: Term, kind: Kind) -> bool:
        if kind == "individual":
            return self._taxonomy.reader.mentions(name)
        if name in self._names(kind):
            return True
        # The W3C's regimes treat the likes of `rdfs:Class` as any other class.
        is_vocabulary = name in RDF or name in RDFS or name in OWL
        if not is_vocabulary or kind == "datatype" or name in _BUILT_IN["datatype"]:
            return False
        is_class = local_name(name)[:1].isupper()
        return is_class == (kind == "class") and self._taxonomy.reader.mentions(name)

    def _names(self, kind: Kind) -> set[Term]:
        if kind not in self._known:
            signature = self._taxonomy.signature
            match kind:
                case "class":
                    ids = signature.classes
                case "property":
                    ids = signature.properties
                case "datatype":
                    ids = signature.datatypes
                case "individual":
                    ids = signature.individuals
            self._known[kind] = {*self._taxonomy.dictionary.terms(ids), *_BUILT_IN[kind]}
        return self._known[kind]

    def _local_names(self, kind: Kind) -> dict[str, list[Term]]:
        if kind not in self._by_local_name:
            index = self._by_local_name[kind] = {}
            for name in sorted(self._names(kind)):
                index.setdefault(local_name(name), []).append(name)
        return self._by_local_name[kind]

    def _labelled(self, label: str, kind: Kind) -> list[Term]:
        return sorted(self._names(kind).intersection(self._labels.names(label)))

    @cached_property
    def _labels(self) -> Labels:
        reader, classes = self._taxonomy.reader, self._taxonomy.classes
        return Labels(lambda: reader.label_triples(classes), self._taxonomy.dictionary)

    def _hint(self, token: Token, kind: Kind) -> str:
        """The nearest local name or label, whatever its letter case."""
        labels = (it for it in self._labels.texts() if self._labelled(it, kind))
        spellings = {it.lower(): quoted_label(it) for it in labels}
        for local, names in self._local_names(kind).items():
            if token.kind != "label" or local.lower() not in spellings:
                spellings[local.lower()] = self._prefixes.show(names[0])
        written = unescape(token.text[1:-1]) if token.kind == "label" else local_name(token.text)
        if nearest := difflib.get_close_matches(written.lower(), spellings, 1):
            return f"; did you mean `{spellings[nearest[0]]}`?"
        prefix, colon, _ = token.text.partition(":")
        if token.kind == "word" and colon and not self._full_name(token):
            return f"; the prefix `{prefix}:` is not declared"
        return ""


def with_article(kind: Kind) -> str:
    return f"an {kind}" if kind == "individual" else f"a {kind}"
