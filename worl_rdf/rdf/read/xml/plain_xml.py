"""Copies XML without the features that pyoxigraph misreads, such as CDATA and nested entities."""

import re
from collections.abc import Iterable
from typing import IO

from worl_rdf.errors import InputError
from worl_rdf.options import Options
from worl_rdf.rdf.read.metadata import Metadata
from worl_rdf.rdf.read.oxigraph_quads import resolve
from worl_rdf.rdf.read.xml.guarded_parser import GuardedXml
from worl_rdf.terms import RDF

_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_IN_ATTRIBUTE = _IN_TEXT | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
_needs_escape = re.compile('[&<>"\r\n\t]').search


class _PlainWriter:
    """The content handlers of `write_plain_xml`."""

    def __init__(self, xml: GuardedXml, metadata: Metadata, output: IO[bytes]) -> None:
        self._xml = xml
        self._metadata = metadata
        self._output = output
        self._parts: list[str] = []
        self._bases = [metadata.base]
        """The base IRI of the document, then that of each open element."""
        self.has_markup_literals = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        depth, base = len(self._bases), self._bases[-1]
        self._xml.check_depth(depth)
        if "xml:base" in attributes:  # pyoxigraph would resolve it against the document's.
            base = attributes["xml:base"] = resolve(attributes["xml:base"], base)
        self._bases.append(base)
        if depth == 1:
            self._note_root(name, attributes)
        self._parts.append("<" + name)
        for key, value in attributes.items():
            if key.endswith("parseType") and value not in ("Resource", "Collection"):
                self.has_markup_literals = True
            escaped = value.translate(_IN_ATTRIBUTE) if _needs_escape(value) else value
            self._parts.append(f' {key}="{escaped}"')
        self._parts.append(">")

    def end(self, name: str) -> None:
        self._bases.pop()
        # In text, ">" is escaped, so this is the end of a start tag.
        if self._parts and self._parts[-1] == ">":
            self._parts[-1] = "/>"
        else:
            self._parts.append(f"</{name}>")

    def text(self, text: str) -> None:
        self._parts.append(text.translate(_IN_TEXT))

    def flush(self) -> None:
        self._output.write("".join(self._parts[:-1]).encode())
        del self._parts[:-1]

    def close(self) -> None:
        self._output.write("".join(self._parts).encode())
        self._output.seek(0)

    def _note_root(self, name: str, attributes: dict[str, str]) -> None:
        """Check that the root element can be RDF, and record its prefixes and base."""
        metadata = self._metadata
        if ":" not in name and not attributes.get("xmlns"):
            cause = f"this XML is not RDF: its root element <{name}> has no namespace"
            raise InputError(cause, self._xml.place)
        prefix, _, element = name.rpartition(":")
        namespace = attributes.get(f"xmlns:{prefix}".rstrip(":"), RDF.iri)
        if element == "RDF" and namespace != RDF.iri:
            cause = f"<{name}> has the namespace <{namespace}>; did you mean <{RDF.iri}>?"
            raise InputError(cause, self._xml.place)
        for key, value in attributes.items():
            if key.partition(":")[0] == "xmlns" and key != "xmlns:xml" and value:
                metadata.prefixes[key.partition(":")[2]] = value
        metadata.base = self._bases[-1]


def write_plain_xml(
    blocks: Iterable[bytes], output: IO[bytes], metadata: Metadata, options: Options
) -> bool:
    """Copy the XML without entities, comments or CDATA. Return whether it has XML literals."""
    xml = GuardedXml(metadata, options)
    writer = _PlainWriter(xml, metadata, output)
    xml.parser.StartElementHandler = writer.start
    xml.parser.EndElementHandler = writer.end
    xml.parser.CharacterDataHandler = writer.text
    xml.read(blocks, writer.flush)
    writer.close()
    return writer.has_markup_literals
