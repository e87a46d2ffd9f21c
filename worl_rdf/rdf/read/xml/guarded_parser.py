"""An expat parser that limits nesting and entity expansion, and gives each error a position.

pyoxigraph and horned-owl neither check that XML is well formed nor limit its entities, so they
see no XML that this parser has not accepted.
"""

import re
from collections.abc import Callable, Iterable
from graphlib import CycleError, TopologicalSorter
from itertools import chain
from xml.parsers import expat

from worl_rdf.errors import InputError, LimitError
from worl_rdf.options import Options
from worl_rdf.rdf.read.lexical import TOO_DEEP
from worl_rdf.rdf.read.metadata import Metadata
from worl_rdf.rdf.read.oxigraph_quads import resolve
from worl_rdf.rdf.read.sources import HOW_TO_ALLOW, download, is_url, text_blocks

_REFERENCE = r"&([^\s&;#]+);"


class GuardedXml:
    """Parses one XML document. Set the content handlers on `parser`, then call `read`."""

    def __init__(self, metadata: Metadata, options: Options, separator: str | None = None) -> None:
        self._metadata = metadata
        self._options = options
        self.entities: dict[str, str] = {}
        self.has_external_entities = False
        self._lines_skipped = 0
        self._open_externals = 0
        self.parser = expat.ParserCreate("utf-8", separator)
        self.parser.buffer_text = True
        self.parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
        self.parser.EntityDeclHandler = self._declare
        self.parser.EndDoctypeDeclHandler = self._check_entities
        self.parser.SkippedEntityHandler = self._undefined
        self.parser.ExternalEntityRefHandler = self._external_reader(self.parser)

    @property
    def place(self) -> str:
        line = self.parser.CurrentLineNumber + self._lines_skipped
        return f"{self._metadata.name}:{line}:{self.parser.CurrentColumnNumber + 1}"

    def read(self, blocks: Iterable[bytes], after_block: Callable[[], None] = lambda: None) -> None:
        blocks = iter(blocks)
        head = next(blocks, b"")
        start = head.lstrip()  # XML forbids white space before its declaration, but we allow it.
        self._lines_skipped = head.count(b"\n", 0, len(head) - len(start))
        try:
            for block in chain([start], blocks):
                self.parser.Parse(block, False)
                after_block()
            self.parser.Parse(b"", True)
            after_block()
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            if cause == expat.errors.XML_ERROR_NO_ELEMENTS:
                cause = "the file ends before its root element does"
            raise InputError(f"invalid XML: {cause}", self.place) from None

    def check_depth(self, depth: int) -> None:
        if depth > self._options.max_depth:
            raise LimitError(TOO_DEEP, "max_depth", self._options.max_depth, self.place)

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        self._check_size(name, len(value or ""))
        self.has_external_entities |= value is None
        if not is_parameter:
            self.entities[name] = value or ""

    def _check_entities(self) -> None:
        """Compute the size and depth of each entity without expanding it, and check the limits."""
        uses = {name: re.findall(_REFERENCE, text) for name, text in self.entities.items()}
        sizes: dict[str, int] = {}
        depths: dict[str, int] = {}
        try:
            order = list(TopologicalSorter(uses).static_order())
        except CycleError as error:
            raise InputError(f"entity {error.args[1][0]} contains itself", self.place) from None
        for name in order:
            used = uses.get(name, [])
            own = re.sub(_REFERENCE, "", self.entities.get(name, "&"))
            sizes[name] = max(1, len(own) + sum(sizes[other] for other in used))
            depths[name] = 1 + max((depths[other] for other in used), default=0)
            self._check_size(name, sizes[name])
            self.check_depth(depths[name])

    def _check_size(self, name: str, size: int) -> None:
        limit = self._options.max_entity_size
        if size > limit:
            what = f"XML entity {name} expands to too many characters"
            raise LimitError(what, "max_entity_size", limit, self.place)

    def _undefined(self, name: str, _is_parameter: bool) -> None:
        raise InputError(f"invalid XML: undefined entity {name}", self.place)

    def _external_reader(self, parent: expat.XMLParserType) -> Callable[..., int]:
        def read(context: str | None, base: str | None, system_id: str, _public: object) -> int:
            url = resolve(system_id, base or self._metadata.base)
            text = self._download(url)
            child = parent.ExternalEntityParserCreate(context, "utf-8")
            child.SetBase(url)
            child.ExternalEntityRefHandler = self._external_reader(child)
            self._open_externals += 1
            self.check_depth(self._open_externals)
            child.Parse(text, True)
            self._open_externals -= 1
            return 1

        return read

    def _download(self, url: str) -> bytes:
        if not is_url(url):
            cause = f"XML entities are never read from files ({url}); declare it in the document"
            raise InputError(cause, self.place)
        if not self._options.allow_network:
            cause = f"the XML entity at {url} is read only with {HOW_TO_ALLOW}"
            raise InputError(cause, self.place)
        text = b""
        for block in text_blocks(download(url, "*/*"), self._options):
            text += block
            self._check_size(url, len(text))
        return text
