"""Reads rule text from the option `rules`, and from the `.rules` files among the sources."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from worl_rdf.errors import InputError
from worl_rdf.mapping import RuleText
from worl_rdf.options import Options
from worl_rdf.rdf import (
    RULE_SUFFIXES,
    Input,
    Source,
    Triple,
    file_source,
    given_items,
    load,
    text_blocks,
)

if TYPE_CHECKING:
    from rdflib import Graph

Sources: TypeAlias = "Graph | str | os.PathLike[str] | IO[Any] | Iterable[Triple | Sources]"


def without_rule_files(source: Any, options: Options) -> tuple[list[Any], Options]:
    """The sources and the options, with the `.rules` files moved to the option `rules`."""
    items = given_items(source, open_folders=options.engine == "embedded")
    files: list[Any] = [
        it if isinstance(it, Source) else Path(it) for it in items if is_rule_file(it)
    ]
    if files:
        options = replace(options, rules=[*files, *rule_items(options)])
    return [item for item in items if not is_rule_file(item)], options


def rule_texts(options: Options) -> Iterator[RuleText]:
    items = rule_items(options)
    for number, item in enumerate(items, 1):
        if isinstance(item, os.PathLike):
            yield read_text(Path(item), options.encoding)
        elif isinstance(item, Source):
            yield _text_of(item, item.name, options.encoding)
        elif not isinstance(item, str):
            raise InputError(f"rules must be text, a Path or a list of them, not {item!r}")
        elif _names_a_file(item):
            raise InputError(f"a str is rule text; for a file, give rules=Path({item!r})")
        else:
            yield RuleText(item, "<rules>" if len(items) == 1 else f"<rules {number}>")


def rule_items(options: Options) -> list[Any]:
    if isinstance(options.rules, list | tuple):
        return list(options.rules)
    return [] if options.rules is None else [options.rules]


def is_rule_file(item: Any) -> bool:
    name = item.name if isinstance(item, Source) else item
    return isinstance(name, str | os.PathLike) and os.fsdecode(name).lower().endswith(RULE_SUFFIXES)


def _names_a_file(text: str) -> bool:
    return "(" not in text and "#" not in text and (is_rule_file(text) or os.path.isfile(text))


def read_text(path: Path, encoding: str | None) -> RuleText:
    try:
        # The name `-` would be standard input, which belongs to the sources.
        source = file_source(os.path.join(".", path) if str(path) == "-" else str(path))
    except InputError as error:
        raise InputError(f"cannot read: {error.cause}", error.place) from None
    return _text_of(source, str(path), encoding)._replace(base=path.resolve().as_uri())


def _text_of(source: Source, name: str, encoding: str | None) -> RuleText:
    text = b"".join(text_blocks(source, Options(encoding=encoding))).decode()
    if "\0" in text:
        raise InputError("it holds NUL bytes, as UTF-16 does; save it as UTF-8", name)
    return RuleText(text.replace("\r", "\n"), name, source.iri)


def load_with_rules(source: Any, options: Options) -> tuple[Input, Options]:
    """Load the RDF among the sources. The options that are returned name the rule files."""
    source, options = without_rule_files(source, options)
    return load(source, options), options
