"""`Step`, the node of an explanation, with its `Kind` and the `Axiom`s that it cites."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import partial
from typing import TYPE_CHECKING, Any

from worl_rdf.errors import Decoder
from worl_rdf.terms import Term

if TYPE_CHECKING:
    from rdflib.term import Node

# Controls, line separators, marks that reorder text, surrogates and what XML forbids.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """The text with Turtle's escapes for the characters that a terminal or viewer would act on."""
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04X}", text)


class Kind(StrEnum):
    """What a step says about its claim. docs/explanations.md describes each kind."""

    ASSERTED = "asserted"
    DERIVED = "derived"
    AXIOM = "axiom"
    COMPUTED = "computed"
    COUNTED = "counted"
    UNPROVED = "unproved"
    TRUE = "true"
    FALSE = "false"
    ATTEMPT = "attempt"
    UNDEFINED = "undefined"
    CYCLE = "cycle"
    VIOLATION = "violation"
    OMITTED = "omitted"


@dataclass(frozen=True)
class Axiom:
    """An axiom or a rule of the input, or a rule of the language or the regime."""

    text: str
    _locate: Callable[[], str | None] = field(default=lambda: None, repr=False, compare=False)

    @property
    def place(self) -> str | None:
        """The file and line, if known. They are found on demand, by reading the file again."""
        place = self._locate()
        return printable(place) if place else None

    def __str__(self) -> str:
        return self.text

    def __reduce__(self) -> tuple[Any, ...]:
        place = self.place
        return Axiom, (self.text, partial(str, place)) if place else (self.text,)


@dataclass(frozen=True, eq=False, repr=False)
class Step:
    """A claim with its premises. Steps may share a premise, but they form no cycle."""

    kind: Kind
    text: str
    premises: tuple["Step", ...] = ()
    axioms: tuple[Axiom, ...] = ()
    lemma: str | None = None
    """What was applied, if that is not an axiom itself but follows from `axioms`."""
    note: str | None = None
    layer: str | None = None
    triple_terms: tuple[Term, Term, Term] | None = None
    """What `triple` returns, as N-Triples terms."""
    _decoder: Decoder | None = None

    @property
    def triple(self) -> "tuple[Node, Node, Node] | None":
        """The claim as rdflib terms, or None if it is not a triple."""
        if self.triple_terms is None or self._decoder is None:
            return None
        subject, predicate, value = self._decoder.decode(list(self.triple_terms))
        return subject, predicate, value

    def __repr__(self) -> str:
        return f"<Step {self.kind}: {self.text}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """As a flat list, since pickle would recurse once for each level of a proof."""
        steps = _premises_first(self)
        numbers = {step: number for number, step in enumerate(steps)}
        terms = list({term: None for step in steps for term in step.triple_terms or ()})
        decoder = next((step._decoder for step in steps if step._decoder), None)
        shared = {"_decoder": decoder and decoder.decoder_for(terms)}
        return _linked, (
            [vars(it) | shared | {"premises": [numbers[p] for p in it.premises]} for it in steps],
        )


def _premises_first(root: Step) -> list[Step]:
    done: dict[Step, None] = {}
    pending = [root]
    while pending:
        if waiting := [premise for premise in pending[-1].premises if premise not in done]:
            pending += waiting
        else:
            done[pending.pop()] = None
    return list(done)


def _linked(records: list[dict[str, Any]]) -> Step:
    steps: list[Step] = []
    for fields in records:
        fields["premises"] = tuple(steps[at] for at in fields["premises"])
        steps.append(Step(**fields))
    return steps[-1]
