"""Inlines the JSON-LD contexts that are given by an IRI, which pyoxigraph does not load."""

import json
from typing import Any

from worl_rdf.errors import InputError
from worl_rdf.options import Options
from worl_rdf.rdf.read.jsonld.outline import Outline
from worl_rdf.rdf.read.lexical import MAX_NATIVE_DEPTH
from worl_rdf.rdf.read.oxigraph_quads import resolve
from worl_rdf.rdf.read.sources import (
    HOW_TO_ALLOW,
    Source,
    download,
    file_source,
    is_url,
    local_file,
)

_ACCEPT = "application/ld+json, application/json;q=0.9"


class Contexts:
    """Loads the contexts that a document refers to by IRI, each once, and inlines them."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self.loaded: dict[str, list[Any]] = {}
        self.most_terms = 0
        """The largest number of terms that one context defines."""

    def inlined(self, text: bytes, source: Source) -> bytes:
        """The JSON text with its contexts inlined. If no context is given by an IRI, the same."""
        document = self._load(text, source, ())
        if not self.loaded:
            return text
        too_deep = InputError(
            "with its contexts inlined, the JSON is nested too deeply", source.name
        )
        try:
            text = json.dumps(document).encode()
        except RecursionError:
            raise too_deep from None
        if Outline([text], MAX_NATIVE_DEPTH).too_deep is not None:
            raise too_deep
        return text

    def _load(self, text: bytes, source: Source, trail: tuple[str, ...]) -> Any:
        """Parse the JSON and inline its contexts.

        `trail` holds the IRIs of the contexts that are being loaded, to detect a cycle.
        """
        try:
            document = json.loads(text.decode())
            self._inline(document, source, trail)
        except json.JSONDecodeError as error:
            place = f"{source.name}:{error.lineno}:{error.colno}"
            raise InputError(f"invalid JSON: {error.msg}", place) from None
        except (RecursionError, ValueError) as error:
            raise InputError(f"the JSON cannot be read: {error}", source.name) from None
        return document

    def _inline(self, document: Any, source: Source, trail: tuple[str, ...]) -> None:
        pending = [document]
        while pending:
            node = pending.pop()
            if isinstance(node, list):
                pending += node
            elif isinstance(node, dict) and "@value" not in node:
                pending += node.values()
                if "@context" in node:
                    node["@context"] = self._inlined(node["@context"], source, trail)
                    sizes = (len(part) for part in node["@context"] if isinstance(part, dict))
                    self.most_terms = max(self.most_terms, sum(sizes))
                if isinstance(node.get("@import"), str):
                    for imported in self._fetch(node.pop("@import"), source, trail):
                        node.update((imported or {}) | node)

    def _inlined(self, context: Any, source: Source, trail: tuple[str, ...]) -> list[Any]:
        """The value of an `@context` key as a list, with each IRI replaced by its contexts."""
        return [
            part
            for entry in (context if isinstance(context, list) else [context])
            for part in (self._fetch(entry, source, trail) if isinstance(entry, str) else [entry])
        ]

    def _fetch(self, reference: str, referrer: Source, trail: tuple[str, ...]) -> list[Any]:
        iri = resolve(reference, referrer.iri)
        if iri in trail:
            raise InputError(f"the JSON-LD context {iri} includes itself", referrer.name)
        if iri not in self.loaded:
            source = self._source(iri, referrer)
            text = Outline.checked(source, self._options).text()
            document = self._load(text, source, (*trail, iri))
            if not isinstance(document, dict) or "@context" not in document:
                raise InputError("a JSON-LD context must have the key @context", source.name)
            self.loaded[iri] = [_without_base(part) for part in document["@context"]]
        return self.loaded[iri]

    def _source(self, iri: str, referrer: Source) -> Source:
        if is_url(iri):
            if self._options.allow_network:
                return download(iri, _ACCEPT)
            cause = f"the JSON-LD context {iri} is read only with {HOW_TO_ALLOW}"
            raise InputError(cause, referrer.name)
        path = None if referrer.is_remote else local_file(iri)
        if path is None:
            raise InputError(f"the JSON-LD context {iri} was not found", referrer.name)
        return file_source(str(path), is_imported=True)


def _without_base(context: Any) -> Any:
    """The context without `@base`, which has no effect in a context that is given by its IRI."""
    if isinstance(context, dict):
        return {key: value for key, value in context.items() if key != "@base"}
    return context
