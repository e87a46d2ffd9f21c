"""Reads long runs of ground facts into tables, without the parser and with no object for each.

A run is found by a pattern, which cannot tell whether it starts between two statements. So its
first fact is left to the parser. If that is a whole statement there, then so are all the others.
"""

import re
from collections.abc import Callable
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from worl_rdf.rdf import CANONICAL_IRI
from worl_rdf.syntax.conditions import Predicate
from worl_rdf.syntax.fact_tables import MIN_FACTS, FactRun, FactTable
from worl_rdf.syntax.rule_source import RuleSource
from worl_rdf.terms import Batch, Term, factorise, group_rows

_NAME = rf"(?:[A-Za-z][\w\-]*+)?:\w[\w\-]*+(?:\.[\w\-]++)*+|{CANONICAL_IRI}"
_STRING = r'"(?:[^"\\\r\n]++|\\.)*+"'
_NUMBER = r"[+-]?(?:[0-9]*+\.)?[0-9]++(?:[eE][+-]?[0-9]++)?"
_TERM = (
    rf"{_NAME}|{_STRING}(?:@[a-zA-Z]++(?:-[a-zA-Z0-9]++)*+|\^\^(?:{_NAME}))?"
    rf"|{_NUMBER}|_:\w++|true|false"
)
_GAP = r"(?:\s++|#[^\r\n]*+)*+"
_FACT = rf"(?:{_NAME})\s*+\(\s*+(?:{_TERM})\s*+(?:,\s*+(?:{_TERM})\s*+)*+\)\s*+\.(?![0-9])"
_WORD = rf"<[^>]*+>|(?:{_STRING}(?:\^\^<[^>]*+>)?+|[^\s,()])[^\s,()]*+"
_TOKEN = rf"(?:[\s,(]++|\.(?![0-9])|#[^\r\n]*+)*+(\)|{_WORD}|\Z)"
"""Splits facts that are known to be valid, and captures only their terms and closing brackets."""


class Span(NamedTuple):
    start: int
    end_of_first: int
    end: int


def find_runs(text: str) -> list[Span]:
    if text.count(")") < MIN_FACTS:
        return []
    runs = re.finditer(rf"(?m)^[ \t]*+({_FACT})(?:{_GAP}{_FACT})*+", text)
    return [Span(*it.span(1), it.end()) for it in runs if text.count(")", *it.span()) >= MIN_FACTS]


def without_runs(text: str, spans: list[Span]) -> str:
    """The text with spaces in place of all but the first fact of each run."""
    parts, done = [], 0
    for _, start, end in spans:
        parts += [text[done:start], " " * (end - start)]
        done = end
    return "".join([*parts, text[done:]])


class TextRun(FactRun):
    """The facts in a span of the text called `name`. `term_of` reads one word."""

    def __init__(self, text: str, name: str, span: Span, term_of: Callable[[str], Term]) -> None:
        self.text, self.name, self._span = text, name, span
        tokens = re.compile(_TOKEN).findall(text, span.start, span.end)
        words, cells = Batch.of(list(filter(None, tokens)))
        bracket = words.index(")")
        words[bracket] = words[0]
        self.terms = list(map(term_of, words))
        ends = np.flatnonzero(cells == bracket)
        starts = np.append(0, ends[:-1] + 1)
        (names, arities), kinds = factorise([cells[starts], (ends - starts - 1).astype(np.uint32)])
        self.tables = []
        for kind, numbers in group_rows(kinds.astype(np.uint32)):
            predicate = Predicate(self.terms[names[kind]], int(arities[kind]))
            columns = [cells[starts[numbers] + 1 + at] for at in range(predicate.arity)]
            self.tables.append(FactTable(predicate, columns, numbers))

    def locate(self, number: int) -> tuple[str, RuleSource]:
        offset, line = self._places[number]
        return f"{self.name}:{line}", RuleSource(self.name, self.text, offset, {})

    @cached_property
    def _places(self) -> list[tuple[int, int]]:
        facts = re.compile(rf"{_GAP}({_FACT})").finditer(
            self.text, self._span.start, self._span.end
        )
        offsets = [fact.start(1) for fact in facts]
        breaks = map(self.text.count, "\n" * len(offsets), [0, *offsets], offsets)
        return list(zip(offsets, (1 + it for it in accumulate(breaks)), strict=True))
