"""Gets the text of a document from a file, a pipe or the web.

A `Source` yields decompressed bytes, and `text_blocks` turns them into UTF-8, so that no parser has
to deal with compression, encodings or line ends.

- Sources: `Source`, `file_source`, `copied_source`, `download`.
- Their text: `text_blocks`, `BLOCK_SIZE`, `COMPRESSION_SUFFIXES`.
- Helpers: `is_url`, `folder_iri`, `local_file`, `scratch_file`, and `HOW_TO_ALLOW` for messages.
"""

from worl_rdf.rdf.read.sources.decoding import text_blocks
from worl_rdf.rdf.read.sources.network import HOW_TO_ALLOW, download
from worl_rdf.rdf.read.sources.source import (
    BLOCK_SIZE,
    COMPRESSION_SUFFIXES,
    Source,
    copied_source,
    file_source,
    folder_iri,
    is_url,
    local_file,
    scratch_file,
)

__all__ = [
    "BLOCK_SIZE",
    "COMPRESSION_SUFFIXES",
    "HOW_TO_ALLOW",
    "Source",
    "copied_source",
    "download",
    "file_source",
    "folder_iri",
    "is_url",
    "local_file",
    "scratch_file",
    "text_blocks",
]
