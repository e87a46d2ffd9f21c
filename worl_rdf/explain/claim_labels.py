"""Replaces each `'label'` in a claim by the IRI that has it.

Turtle also writes strings in single quotes, so a value is a label only where no string is meant.
"""

import difflib
import re

from worl_rdf.dl import SCHEMA_PREDICATES
from worl_rdf.errors import InputError
from worl_rdf.pipeline import Record
from worl_rdf.terms import (
    QUOTED_LABEL,
    RDF,
    Prefixes,
    Term,
    literal,
    quoted_label,
    unescape,
)

# Strings of other forms and IRIs are matched too, so that a quote inside one starts no label.
_QUOTED = re.compile(
    rf"""'''.*?''' | "(?:[^"\\]|\\.)*" | <[^\s<>]*> | \\.
       | (?P<label> {QUOTED_LABEL} ) (?P<suffix> @ | \^\^ )?""",
    re.VERBOSE | re.DOTALL,
)


class ClaimLabels:
    """The labels of one claim. Those in the place of a value are first parsed as strings."""

    def __init__(self, text: str, record: Record) -> None:
        self._text = text
        self._record = record
        self._labels = record.prefixes.labels
        self._matches = [it for it in _QUOTED.finditer(text) if it["label"] and not it["suffix"]]

    def triple_text(self) -> str:
        """The claim with IRIs for the labels of its subject and its predicate."""
        end = len(self._text.rstrip().removesuffix(".").rstrip())
        return self._replaced([it for it in self._matches if it.end() < end])

    def atom_text(self) -> str:
        """The claim with an IRI for the label of its predicate."""
        start = len(self._text) - len(self._text.lstrip())
        return self._replaced([it for it in self._matches if it.start() == start])

    def resolved(self, subject: Term, predicate: Term, value: Term) -> tuple[Term, Term, Term]:
        """The parsed triple, with IRIs for the strings that are labels."""
        strings = {literal(_label(it)): _label(it) for it in self._matches}
        if subject in strings:
            subject = self._name(strings[subject])
        if value in strings and predicate not in self._record.data_properties:
            is_known = self._labels is not None and self._labels.names(strings[value])
            if is_known or predicate == RDF.type or predicate in SCHEMA_PREDICATES:
                value = self._name(strings[value])
        return subject, predicate, value

    def _replaced(self, matches: list[re.Match[str]]) -> str:
        text = self._text
        for match in reversed(matches):
            text = text[: match.start()] + self._name(_label(match)) + text[match.end() :]
        return text

    def _name(self, label: str) -> Term:
        names = list(self._labels.names(label)) if self._labels else []
        if len(names) == 1:
            return names[0]
        if names:
            listed = ", ".join(map(Prefixes(self._record.prefixes.namespaces).show, names))
            raise InputError(f"{quoted_label(label)} is ambiguous; write one of {listed}")
        nearest = difflib.get_close_matches(label, self._labels.texts() if self._labels else (), 1)
        hint = f"; did you mean {quoted_label(nearest[0])}?" if nearest else ""
        raise InputError(f"nothing has the label {quoted_label(label)}{hint}")


def _label(match: re.Match[str]) -> str:
    return unescape(match["label"][1:-1])
