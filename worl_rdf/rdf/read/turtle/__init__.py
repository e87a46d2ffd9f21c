"""Reads the Turtle family: Turtle, TriG, N3 without rules, N-Triples and N-Quads.

`chunking` cuts the text into chunks that can be parsed in parallel. `chunk_parser` parses one
chunk, with `fast_path` and `statements` if they accept it, and with pyoxigraph otherwise.
`error_causes` finds the cause of an error where pyoxigraph's message would not.

- `read_turtle`: the reader for a whole document.
- `parse_chunk`, with its arguments `Chunk` and `ParserState`, and its error `ParseFailure`.
- `SYNTAXES`: pyoxigraph's format for each name.
"""

from worl_rdf.rdf.read.turtle.chunk_parser import (
    SYNTAXES,
    Chunk,
    ParseFailure,
    ParserState,
    parse_chunk,
)
from worl_rdf.rdf.read.turtle.chunking import read_turtle

__all__ = ["SYNTAXES", "Chunk", "ParseFailure", "ParserState", "parse_chunk", "read_turtle"]
