"""Reads RDF and OWL documents into columns of term ids, and writes triples out again.

`load` is the way in: it parses files and rdflib graphs, follows `owl:imports`, and returns an
`Input`. `write_triples` is the way out. Nothing here interprets axioms; `worl_rdf.mapping` does
that. rdflib is slow to import, so the code that needs it is in the subpackage `rdflib`, which is
imported only on demand.

- Loading: `load`, `load_turtle` for text, `load_graphs`, `Input`, `Document`, `INPUT_FORMATS`.
- What callers give: `given_items`, `GivenTriples`, `OTHER_SOURCES`, `RULE_SUFFIXES`.
- Writing: `write_triples`, `open_output`, `output_format`, `OUTPUT_FORMATS`.
- rdflib's terms: `NodeTable` converts them to and from ids; `Triple`, `Pattern`, `TripleSet`,
  `TripleIndex`.
- Files and their text: `Source`, `given_source`, `file_source`, `copied_source`, `identity`,
  `text_blocks`, `is_url`, `folder_iri`, `split_suffix`, `BLOCK_SIZE`, `COMPRESSION_SUFFIXES`.
- The steps of loading, for callers that parse or store triples in their own way: `read_source`,
  `workers_for`, `follow_imports`, `batches_of`, and `parse_chunk` with `Chunk`, `ParserState`
  and `ParseFailure`.
- Scanning text: the scanner `SPARQL`, `split_words`, `CANONICAL_IRI`, `LANGUAGE_TAG`.
- Calling recursive native code safely: `call_on_large_stack`, `MAX_NATIVE_DEPTH`.
"""

from worl_rdf.rdf.documents import Document, Input
from worl_rdf.rdf.given_sources import OTHER_SOURCES, RULE_SUFFIXES, given_items
from worl_rdf.rdf.loading import follow_imports, identity, load, load_graphs, load_turtle
from worl_rdf.rdf.node_table import NodeTable
from worl_rdf.rdf.read import (
    BLOCK_SIZE,
    CANONICAL_IRI,
    COMPRESSION_SUFFIXES,
    INPUT_FORMATS,
    LANGUAGE_TAG,
    MAX_NATIVE_DEPTH,
    SPARQL,
    Chunk,
    ParseFailure,
    ParserState,
    Source,
    batches_of,
    call_on_large_stack,
    copied_source,
    file_source,
    folder_iri,
    given_source,
    is_url,
    parse_chunk,
    read_source,
    split_suffix,
    split_words,
    text_blocks,
    workers_for,
)
from worl_rdf.rdf.triple_set import TripleIndex, TripleSet
from worl_rdf.rdf.triple_type import GivenTriples, Pattern, Triple
from worl_rdf.rdf.write import OUTPUT_FORMATS, open_output, output_format, write_triples

__all__ = [
    "BLOCK_SIZE",
    "CANONICAL_IRI",
    "COMPRESSION_SUFFIXES",
    "INPUT_FORMATS",
    "LANGUAGE_TAG",
    "MAX_NATIVE_DEPTH",
    "OTHER_SOURCES",
    "OUTPUT_FORMATS",
    "RULE_SUFFIXES",
    "SPARQL",
    "Chunk",
    "Document",
    "GivenTriples",
    "Input",
    "NodeTable",
    "ParseFailure",
    "ParserState",
    "Pattern",
    "Source",
    "Triple",
    "TripleIndex",
    "TripleSet",
    "batches_of",
    "call_on_large_stack",
    "copied_source",
    "file_source",
    "folder_iri",
    "follow_imports",
    "given_items",
    "given_source",
    "identity",
    "is_url",
    "load",
    "load_graphs",
    "load_turtle",
    "open_output",
    "output_format",
    "parse_chunk",
    "read_source",
    "split_suffix",
    "split_words",
    "text_blocks",
    "workers_for",
    "write_triples",
]
