"""Parses N-Triples and N-Quads in parallel on the executors, in two passes.

In the first, a regular expression splits the lines whose terms are already canonical, inside the
JVM. In the second, all other lines go through the usual parser in Python, which finds any errors.
The rows of a DataFrame or a Parquet file are joined into lines, and checked in the same way.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, islice
from typing import Any, NamedTuple

from worl_rdf.engine.spark import sql
from worl_rdf.engine.spark.error_translation import translating_errors
from worl_rdf.engine.spark.hadoop_paths import HadoopPath
from worl_rdf.engine.spark.workspace import Workspace
from worl_rdf.rdf import CANONICAL_IRI, LANGUAGE_TAG, Chunk, ParseFailure, ParserState, parse_chunk
from worl_rdf.terms import PORTABLE_PREFIX, XSD, is_local_blank, node_for
from worl_rdf.values import is_ill_typed

SCHEMA = (
    "source INT, s STRING, p STRING, o STRING, is_ill_typed BOOLEAN, "
    "file STRING, labels STRING, line BINARY"
)
"""The rows that both passes write.

For a line that is not parsed, `p` is null, and `file`, `labels` and `line` are set. If the second
pass failed on it, `o` has the error message.
"""

_TYPE = re.escape(f'"^^<{XSD.iri}')
_DAY = r"[1-9][0-9]{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])"
PLAIN_LITERAL = (
    rf'"(?:[^\x00-\x1f"\\\x7f\ufffe\uffff]++|\\[btnfr"\\])*+"(?:@{LANGUAGE_TAG})?'
    rf'|"(?:0|-?[1-9][0-9]{{0,30}}){_TYPE}integer>'
    rf'|"-?(?:0|[1-9][0-9]{{0,30}})\.[0-9]{{0,30}}[1-9]{_TYPE}decimal>'
    rf'|"(?:true|false){_TYPE}boolean>'
    rf'|"{_DAY}Z?{_TYPE}date>'
    rf'|"{_DAY}T(?:[01][0-9]|2[0-3])(?::[0-5][0-9]){{2}}Z?{_TYPE}dateTime>'
)
"""Matches only literals that are well-typed, and are the canonical spelling of their value."""
_NODE = rf"{CANONICAL_IRI}|_:[A-Za-z0-9_][A-Za-z0-9_\-]*+"
_TRIPLE = rf"^({_NODE})[ \t]++({CANONICAL_IRI})[ \t]++({_NODE}|{PLAIN_LITERAL})"
_GRAPH = rf"(?:[ \t]++(?:{_NODE}))?"
_END = r"[ \t]*+\.[ \t]*+\z"
_NODE_LENGTH = len(node_for([]))
_PARSED_AT_ONCE = 2000


class LineInput(NamedTuple):
    """The lines of one source."""

    view: str
    """A view with the line as `value`, its `file`, and as `labels` a prefix for its blank nodes."""
    source: int
    base: str
    are_rows: bool
    """Whether each line was made from a row of three terms, and so is no comment or quad."""


def split_lines(workspace: Workspace, inputs: Sequence[LineInput]) -> HadoopPath:
    """Run the first pass, and return its checkpoint."""
    return workspace.checkpoint(sql.union(map(_split, inputs)))


def parse_remaining_lines(
    workspace: Workspace, inputs: Sequence[LineInput], view: str
) -> HadoopPath:
    """Run the second pass on a view of the first one's checkpoint, and return its own."""
    parse = partial(_parse_rows, {item.source: item for item in inputs})
    with translating_errors():
        rest = f"SELECT source, file, labels, line FROM {view} WHERE p IS NULL"
        rows = workspace.session.sql(rest).rdd.mapPartitions(parse)
        # `createDataFrame` makes its session the active one, which the workspace's must never be.
        return workspace.checkpoint(
            workspace.caller_session.createDataFrame(rows, SCHEMA, verifySchema=False)
        )


def _split(lines: LineInput) -> str:
    pattern = sql.constant(_TRIPLE + ("" if lines.are_rows else _GRAPH) + _END)
    # No line holds a line break, so there are three words exactly if the pattern matches.
    words = f"split(regexp_replace(value, {pattern}, '$1\\n$2\\n$3'), '\\n')"
    wanted = "true" if lines.are_rows else "value != '' AND NOT startswith(value, '#')"
    is_plain = "size(words) = 3 AND is_valid_utf8(value)"

    def term(at: int) -> str:
        word = f"words[{at}]"
        is_portable = f"startswith({word}, '{PORTABLE_PREFIX}') AND length({word}) = {_NODE_LENGTH}"
        is_own = f"startswith({word}, '_') AND NOT ({is_portable})"
        return f"IF({is_own}, '_:' || labels || substr({word}, 3), {word})"

    return (
        f"SELECT {lines.source} AS source, IF(is_plain, {term(0)}, NULL) AS s, "
        f"IF(is_plain, words[1], NULL) AS p, IF(is_plain, {term(2)}, NULL) AS o, "
        "false AS is_ill_typed, IF(is_plain, NULL, file) AS file, "
        "IF(is_plain, NULL, labels) AS labels, IF(is_plain, NULL, CAST(value AS BINARY)) AS line "
        f"FROM (SELECT *, {is_plain} AS is_plain "
        f"FROM (SELECT *, {words} AS words FROM {lines.view} WHERE {wanted}))"
    )


def _parse_rows(inputs: dict[int, LineInput], rows: Iterable[Any]) -> Iterator[tuple[Any, ...]]:
    """Parse one partition in batches, up to its first error.

    A batch that fails is parsed again line by line, to find the line at fault.
    """
    for (source, file, labels), group in groupby(rows, lambda row: row[:3]):
        while texts := [bytes(row[3]) for row in islice(group, _PARSED_AT_ONCE)]:
            whole = _parse(texts, inputs[source])
            outcomes = [whole]
            if isinstance(whole, str):
                outcomes = [_parse([text], inputs[source]) for text in texts]
            for text, outcome in zip(texts, outcomes, strict=False):
                if isinstance(outcome, str):
                    yield source, None, None, outcome, False, file, labels, text
                    return
                for triple in outcome:
                    s, p, o = (f"_:{labels}{it[2:]}" if is_local_blank(it) else it for it in triple)
                    yield source, s, p, sql.stored(o), is_ill_typed(o), None, None, None


def _parse(texts: list[bytes], lines: LineInput) -> list[list[str]] | str:
    """The triples, or the cause of an error."""
    text = b"\n".join(texts) + b"\n"
    try:
        text.decode()
    except UnicodeDecodeError:
        return "this is not UTF-8"
    formats = ("ntriples",) if lines.are_rows else ("nquads",)
    parsed = parse_chunk(
        Chunk(text, is_last=True), ParserState(lines.base, {}), formats, max_depth=256
    )
    if isinstance(parsed, ParseFailure):
        return parsed.cause
    triples = [
        [batch.terms[cell] for cell in cells]
        for batch in parsed.batches
        for cells in batch.cells.reshape(-1, 3).tolist()
    ]
    if lines.are_rows and len(triples) != len(texts):
        return "a row must hold one term in each column"
    return triples
