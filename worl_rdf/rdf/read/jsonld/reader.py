"""Parses JSON-LD, in chunks if it is large, and reports the keys that have no meaning."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import pyoxigraph as ox

from worl_rdf.errors import Diagnostic, InputError
from worl_rdf.options import Options
from worl_rdf.rdf.read.jsonld.contexts import Contexts
from worl_rdf.rdf.read.jsonld.outline import Outline
from worl_rdf.rdf.read.large_stack import call_on_large_stack
from worl_rdf.rdf.read.lexical import MAX_NATIVE_DEPTH
from worl_rdf.rdf.read.metadata import Metadata
from worl_rdf.rdf.read.oxigraph_quads import batches_of, cause_of, is_absolute
from worl_rdf.rdf.read.sources import Source
from worl_rdf.rdf.read.workers import CannotCut, Workers
from worl_rdf.terms import Batch

_KEYS_SHOWN = 5
_STACK_PER_LEVEL, _STACK_PER_TERM = 32 << 10, 8 << 10


class _Text(NamedTuple):
    """A document or a chunk of one, with its contexts inlined."""

    json: bytes
    is_rewritten: bool
    most_terms: int
    """The largest number of terms that one context defines."""


class _Parsed(NamedTuple):
    batches: list[Batch]
    size: int
    """The number of triples. With undefined keys, they are only counted."""
    undefined: list[str]
    """The predicates that are not absolute IRIs."""
    prefixes: dict[str, str]
    base: str | None


def read_jsonld(
    source: Source, metadata: Metadata, options: Options, workers: Workers
) -> Iterator[Batch]:
    outline, contexts = Outline.checked(source, options), Contexts(options)

    def prepared(texts: Iterable[bytes]) -> Iterator[_Text]:
        for text in texts:
            yield _Text(contexts.inlined(text, source), bool(contexts.loaded), contexts.most_terms)

    if outline.is_large:
        with suppress(CannotCut, InputError):
            return _read(lambda: prepared(outline.chunks()), metadata, workers)
    return _read(lambda: prepared([outline.text()]), metadata, Workers())


def jsonld_quads(source: Source, base: str, options: Options) -> list[ox.Quad]:
    """The quads of a document that `read_jsonld` has accepted."""
    contexts = Contexts(options)
    json = contexts.inlined(Outline.checked(source, options).text(), source)

    def parse(is_lenient: bool) -> list[ox.Quad]:
        return list(ox.parse(json, ox.RdfFormat.JSON_LD, base_iri=base, lenient=is_lenient))

    def parse_defined_keys(_: object) -> list[ox.Quad]:
        quads = parse(is_lenient=True)
        return parse(is_lenient=False) if _undefined_keys(quads) else quads

    return call_on_large_stack(parse_defined_keys, _stack_size(contexts.most_terms), source.name)


def _read(
    texts: Callable[[], Iterator[_Text]], metadata: Metadata, workers: Workers
) -> Iterator[Batch]:
    """Only the lenient parser keeps slightly invalid IRIs, but it keeps undefined keys too."""
    parse = partial(_parse_on_large_stack, name=metadata.name, base=metadata.base)
    parts = list(workers.map(partial(parse, is_lenient=True), texts()))
    prefixes, base = parts[-1].prefixes, parts[-1].base
    if undefined := list(dict.fromkeys(key for part in parts for key in part.undefined)):
        with_undefined = sum(part.size for part in parts)
        parts = list(workers.map(partial(parse, is_lenient=False), texts()))
        lost = with_undefined - sum(part.size for part in parts)
        message = (
            f"left out {lost:,} triple(s), as the JSON-LD context does not define these keys: "
            + ", ".join(undefined[:_KEYS_SHOWN])
        )
        metadata.diagnostics.append(Diagnostic("skipped-triples", message, place=metadata.name))
    metadata.prefixes, metadata.base = dict(sorted(prefixes.items())), base or metadata.base
    # Each part is let go once it has been read, to keep the peak of memory low.
    return (batch for _ in range(len(parts)) for batch in parts.pop(0).batches)


def _parse_on_large_stack(text: _Text, name: str, base: str, is_lenient: bool) -> _Parsed:
    stack = _stack_size(text.most_terms)
    return call_on_large_stack(lambda _: _parse(text, name, base, is_lenient), stack, name)


def _stack_size(most_terms: int) -> int:
    """The parser recurses on nested objects, and on terms that are defined by other terms."""
    return MAX_NATIVE_DEPTH * _STACK_PER_LEVEL + most_terms * _STACK_PER_TERM


def _undefined_keys(quads: list[ox.Quad]) -> list[str]:
    predicates = dict.fromkeys(quad.predicate.value for quad in quads)
    return [key for key in predicates if not is_absolute(key)]


def _parse(text: _Text, name: str, base: str, is_lenient: bool) -> _Parsed:
    try:
        parser = ox.parse(text.json, ox.RdfFormat.JSON_LD, base_iri=base, lenient=is_lenient)
        quads = list(parser)
        undefined = _undefined_keys(quads)
        is_final = not (is_lenient and undefined)
        batches = batches_of(lambda: quads, base, list, has_graphs=True) if is_final else []
    except SyntaxError as error:
        has_place = error.lineno and not text.is_rewritten
        place = f"{name}:{error.lineno}:{error.offset}" if has_place else name
        raise InputError(f"invalid JSON-LD: {cause_of(error)}", place) from None
    except (InputError, ValueError) as error:
        raise InputError(str(error), name) from None
    return _Parsed(batches, len(quads), undefined, parser.prefixes, parser.base_iri)
