"""The prefixes of a store, each bound to one namespace that no other prefix has."""

from collections.abc import Iterator, Mapping

from rdflib import URIRef


class PrefixTable:
    def __init__(self, bindings: Mapping[str, str]) -> None:
        self.namespaces = {prefix: URIRef(iri) for prefix, iri in bindings.items()}
        self.prefixes = {namespace: prefix for prefix, namespace in self.namespaces.items()}

    def __iter__(self) -> Iterator[tuple[str, URIRef]]:
        return iter(list(self.namespaces.items()))

    def bind(self, prefix: str, namespace: URIRef, override: bool) -> bool:
        """Whether anything changed. Without `override`, both must be free."""
        namespace = URIRef(namespace)
        if self.namespaces.get(prefix) == namespace:
            return False
        if not override and (prefix in self.namespaces or namespace in self.prefixes):
            return False
        if prefix in self.namespaces:
            del self.prefixes[self.namespaces[prefix]]
        if namespace in self.prefixes:
            del self.namespaces[self.prefixes[namespace]]
        self.namespaces[prefix], self.prefixes[namespace] = namespace, prefix
        return True

    def as_text(self) -> dict[str, str]:
        return {prefix: str(namespace) for prefix, namespace in self.namespaces.items()}
