"""Finds the `rdfs:label` of a name, and the names that have a label.

The labels are read when the first one is needed, so a run that shows no names pays nothing.
"""

import re
from collections.abc import Callable, Collection
from functools import cached_property
from typing import NamedTuple

import numpy as np

from worl_rdf.terms.dictionary import IRI, STRING, TermDictionary
from worl_rdf.terms.ntriples import Term, unescape
from worl_rdf.terms.triples import Triples
from worl_rdf.terms.vocabulary import RDFS, is_reserved

QUOTED_LABEL = r"'(?:[^'\\]|\\.)*'"
"""The pattern of a label as `quoted_label` writes it."""

_CODE = re.compile(
    r"""[/\#:] (?:
        (?: [A-Za-z]+ [_-]? )? [0-9]{4,}                # GO_0008150, C12219, 80146002
      | [A-Z]{2} [A-Za-z]* _ [0-9]+                     # NCBITaxon_2
      | (?<= wikidata\.org/entity/ ) [PQ] [0-9]+
      | (?<= webprotege\.stanford\.edu/ ) R \w{15,}
      | (?: [A-Za-z]+ _ )? [0-9a-f]{8} (?: [_-] [0-9a-f]{4} ){3} [_-] [0-9a-f]{12}
    ) > \Z""",
    re.VERBOSE,
)
_ESCAPES = str.maketrans({"\\": "\\\\", "'": "\\'", "\n": "\\n", "\r": "\\r", "\t": "\\t"})


def quoted_label(text: str) -> str:
    """The label as the Manchester syntax writes it, on one line. `unescape` undoes the escapes."""
    return f"'{text.translate(_ESCAPES)}'"


class _Index(NamedTuple):
    preferred: dict[Term, str]
    names: dict[str, dict[Term, None]]


class Labels:
    """The labels in `triples`. If `shown` is None, they are shown for the names that are codes."""

    def __init__(
        self, triples: Callable[[], Triples], dictionary: TermDictionary, shown: bool | None = None
    ) -> None:
        self._triples = triples
        self._dictionary = dictionary
        self._shown = shown

    def read_from(self, triples: Callable[[], Triples]) -> None:
        """Forget the labels, and take them from these triples when they are next needed."""
        self._triples = triples
        vars(self).pop("_index", None)

    def to_show(self, name: Term) -> str | None:
        """The label to show in place of the IRI, if there is one."""
        is_wanted = _CODE.search(name) if self._shown is None else self._shown
        return self._index.preferred.get(name) if is_wanted and not is_reserved(name) else None

    def names(self, label: str) -> Collection[Term]:
        """The IRIs that have this label, in any language."""
        return self._index.names.get(label, ())

    def texts(self) -> Collection[str]:
        return self._index.names.keys()

    @cached_property
    def _index(self) -> _Index:
        subjects, predicates, objects = self._triples()
        rows = np.flatnonzero(self._dictionary.matches(predicates, RDFS.label))
        kinds, terms = self._dictionary.kinds(), self._dictionary.terms
        rows = rows[(kinds[subjects[rows]] == IRI) & (kinds[objects[rows]] >= STRING)]
        index = _Index({}, {})
        pairs = set(zip(terms(objects[rows]), terms(subjects[rows]), strict=True))
        for literal, name in sorted(pairs, key=lambda pair: (_is_foreign(pair[0]), pair)):
            if text := unescape(literal[1 : literal.rindex('"')]):
                index.preferred.setdefault(name, text)
                index.names.setdefault(text, {})[name] = None
        return index


def _is_foreign(literal: Term) -> bool:
    """Whether it has a language tag other than English."""
    suffix = literal[literal.rindex('"') + 1 :]
    return suffix.startswith("@") and suffix.partition("-")[0] != "@en"
