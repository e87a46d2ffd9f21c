"""Cuts RDF/XML into documents of their own, so that several cores can check and parse it.

A chunk is some children of the root element, between the text before the first child and the
root's end tag. The cuts are guesses, but if each chunk is well formed then so is the document, and
it has the same elements. Expat checks a chunk without calling Python for each element. Only a
chunk that pyoxigraph would misread is rewritten first.
"""

import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
import pyoxigraph as ox

from worl_rdf.errors import WorlError
from worl_rdf.options import Options
from worl_rdf.rdf.read.metadata import Metadata
from worl_rdf.rdf.read.oxigraph_quads import batches_of
from worl_rdf.rdf.read.workers import CannotCut
from worl_rdf.rdf.read.xml.guarded_parser import GuardedXml
from worl_rdf.rdf.read.xml.plain_xml import write_plain_xml
from worl_rdf.terms import Batch, Rows

_START_TAG = rb"""<([^\s/>]++)(?:[^"'>]++|"[^"]*+"|'[^']*+')*+(?<!/)>"""
_COMMENT = rb"<!--(?:[^-]++|-(?!-))*+-->"
_OPAQUE = rb"(?s)<(?:!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:]]>|\Z)|\?.*?(?:\?>|\Z))"
_SIMPLE_VALUE = r"""[^\s<>&"'%]*+"""
_NEEDS_REWRITING = (
    rb"<\?",
    rb"<!",
    rb"\r",
    rb"xml:base",
    rb"""parseType(?!=["'](?:Resource|Collection)["'])""",
    # White space in an attribute's value, which XML turns into plain spaces.
    rb"""=\s*+(?:"[^"<\n\t]*+|'[^'<\n\t]*+)[\n\t]""",
)


class Frame(NamedTuple):
    """What surrounds the elements of each chunk."""

    opening: bytes
    plain_opening: bytes | None
    """The same for pyoxigraph, or None if the document's entities need rewriting."""
    closing: bytes


def cut_rdfxml(
    blocks: Iterable[bytes], metadata: Metadata, options: Options
) -> tuple[Frame, Iterator[bytes]]:
    """The frame, and each chunk's elements. It records the root's prefixes and base."""
    blocks = iter(blocks)
    head = next(blocks, b"").lstrip()
    frame = _frame(head, metadata, options)
    return frame, _cut(chain([head[len(frame.opening) :]], blocks), frame.closing, options)


def parse_rdfxml_chunk(
    frame: Frame, elements: bytes, base: str, options: Options
) -> list[Batch] | None:
    """None if the chunk has an error or an XML literal."""
    original, metadata = (frame.opening, elements, frame.closing), Metadata("", base)
    uncommented = re.sub(_COMMENT, b"", elements)
    try:
        if frame.plain_opening and not any(re.search(it, uncommented) for it in _NEEDS_REWRITING):
            GuardedXml(metadata, options).read(original)
            text = b"".join([frame.plain_opening, uncommented, frame.closing])
        elif write_plain_xml(original, output := io.BytesIO(), metadata, options):
            return None
        else:
            text = output.getvalue()
        return batches_of(
            lambda: ox.parse(text, ox.RdfFormat.RDF_XML, base_iri=base, lenient=True), base, list
        )
    except (SyntaxError, ValueError, WorlError):
        return None


class _RootFound(Exception):
    pass


def _frame(head: bytes, metadata: Metadata, options: Options) -> Frame:
    def stop_at_root(*_: object) -> None:
        raise _RootFound(xml.parser.CurrentByteIndex)

    def refuse(*_: object) -> int:
        raise CannotCut

    xml = GuardedXml(Metadata(metadata.name, metadata.base), options)
    xml.parser.StartElementHandler = stop_at_root
    xml.parser.ExternalEntityRefHandler = xml.parser.AttlistDeclHandler = refuse
    root = None
    try:
        xml.read([head])
    except _RootFound as found:
        root = re.compile(_START_TAG).match(head, found.args[0])
    except WorlError:
        raise CannotCut from None
    if not root or root[1].rpartition(b":")[2] != b"RDF" or xml.has_external_entities:
        raise CannotCut
    opening, closing = head[: root.end()], b"</%b>" % root[1]
    try:
        write_plain_xml([opening, closing], plain := io.BytesIO(), metadata, options)
    except WorlError:
        raise CannotCut from None
    if not all(re.fullmatch(_SIMPLE_VALUE, value) for value in xml.entities.values()):
        return Frame(opening, None, closing)
    entities = "".join(f'<!ENTITY {name} "{value}">' for name, value in xml.entities.items())
    plain_root = plain.getvalue().removesuffix(b"/>") + b">"
    return Frame(opening, f"<!DOCTYPE RDF [{entities}]>".encode() + plain_root, closing)


def _cut(blocks: Iterable[bytes], closing: bytes, options: Options) -> Iterator[bytes]:
    """Cut after the last whole child of the root in each block."""
    held: list[bytes] = []
    size = searched = 0
    for block in blocks:
        held.append(block)
        size += len(block)
        if size > 2 * searched:  # So a long element is searched only a few times.
            text = b"".join(held)
            ends, depths = _tags(text, options)
            whole = ends[(depths == 0) & (np.minimum.accumulate(depths) >= 0)]
            end = int(whole[-1]) if len(whole) else 0
            if end:
                yield text[:end]
            held = [text[end:]]
            size = searched = len(held[0])
    text = b"".join(held)
    ends, depths = _tags(text, options)
    if not len(ends) or depths[-1] != -1:
        raise CannotCut
    elements, after = text[: ends[-1]], text[ends[-1] :]
    if not elements.endswith(closing) or re.sub(_COMMENT, b"", after).strip():
        raise CannotCut
    # What follows the root may be comments, which expat must check too.
    yield elements.removesuffix(closing) + after


def _tags(text: bytes, options: Options) -> tuple[Rows, Rows]:
    """The offset after each tag, and how many elements are open there, not counting the root."""
    characters = np.frombuffer(re.sub(_OPAQUE, lambda it: bytes(len(it[0])), text), np.uint8)
    starts, ends = np.flatnonzero(characters == ord("<")), np.flatnonzero(characters == ord(">"))
    starts = starts[starts < ends.max(initial=0)]
    ends = ends[ends.searchsorted(starts)]
    is_end_tag, is_empty = characters[starts + 1] == ord("/"), characters[ends - 1] == ord("/")
    depths = np.where(is_end_tag, -1, ~is_empty).cumsum()
    if (depths + is_empty).max(initial=0) >= options.max_depth:
        raise CannotCut
    return ends + 1, depths
