"""Reads RDF/XML with pyoxigraph, and falls back on rdflib for errors and for XML literals."""

import pickle
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import IO

import pyoxigraph as ox

from worl_rdf.errors import InputError, WorlError
from worl_rdf.options import Options
from worl_rdf.rdf.read.metadata import Metadata
from worl_rdf.rdf.read.oxigraph_quads import batches_of
from worl_rdf.rdf.read.sources import Source, scratch_file, text_blocks
from worl_rdf.rdf.read.workers import CannotCut, Workers, for_helpers
from worl_rdf.rdf.read.xml.chunking import cut_rdfxml, parse_rdfxml_chunk
from worl_rdf.rdf.read.xml.plain_xml import write_plain_xml
from worl_rdf.terms import Batch


def read_rdfxml(
    source: Source, metadata: Metadata, options: Options, workers: Workers
) -> Iterator[Batch]:
    """The batches of the document: from its chunks, or else from the whole, or else from rdflib.

    They wait in a scratch file until an attempt has succeeded, since the next one starts again.
    """
    base = metadata.base
    for attempt in (partial(_parse_chunks, workers), _parse_whole):
        with scratch_file() as waiting:
            metadata.base = base
            number = attempt(text_blocks(source, options), metadata, options, waiting)
            if number is not None:
                waiting.seek(0)
                yield from (pickle.load(waiting) for _ in range(number))
                return

    from worl_rdf.rdf.read.xml.rdfxml_fallback import read_with_rdflib

    yield from read_with_rdflib(
        text_blocks(source, options), Metadata(metadata.name, base), options
    )


def _parse_chunks(
    workers: Workers,
    blocks: Iterable[bytes],
    metadata: Metadata,
    options: Options,
    waiting: IO[bytes],
) -> int | None:
    """Pickle the batches into `waiting`, and return their number, or None to give up."""
    base, number = metadata.base, 0
    with suppress(CannotCut, WorlError):
        frame, chunks = cut_rdfxml(blocks, metadata, options)
        parse = partial(parse_rdfxml_chunk, frame, base=base, options=for_helpers(options))
        for batches in workers.map(parse, chunks):
            if batches is None:
                return None
            number += _store(batches, waiting)
        return number
    return None


def _parse_whole(
    blocks: Iterable[bytes], metadata: Metadata, options: Options, waiting: IO[bytes]
) -> int | None:
    """Like `_parse_chunks`, but XML that is not well formed raises an error with its place."""
    base = metadata.base

    def parse() -> ox.QuadParser:
        plain.seek(0)
        waiting.seek(0)
        return ox.parse(plain, ox.RdfFormat.RDF_XML, base_iri=base, lenient=True)

    with scratch_file() as plain:
        # pyoxigraph copies every namespace in scope into an XML literal, which changes it.
        if not write_plain_xml(blocks, plain, metadata, options):
            with suppress(SyntaxError, ValueError, InputError):
                return batches_of(parse, base, partial(_store, waiting=waiting))
    return None


def _store(batches: Iterable[Batch], waiting: IO[bytes]) -> int:
    number = 0
    for batch in batches:
        pickle.dump(batch, waiting)
        number += 1
    return number
