"""Finds all that follows from a problem and its data: on summaries if the data is large."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from worl_rdf.dl.cases.data import Data, Facts, joined
from worl_rdf.dl.cases.summary import Summary
from worl_rdf.dl.types import (
    ABox,
    BeyondTheSummary,
    Claim,
    Known,
    Reasoner,
    Subsumptions,
    Undecided,
)
from worl_rdf.syntax import Statement
from worl_rdf.terms import OWL, Columns, Ids, Term, concatenate

FEWEST_TO_SUMMARISE = 400
_COST_OF_A_BLOCK = 4
"""In individuals of an exact search, since each round solves up to three summaries."""
_MOST_ROUNDS = 8

Triple = tuple[Term, Term, Term]


class Name(NamedTuple):
    """A class or a property to place in the hierarchy."""

    term: Term
    is_class: bool
    is_data_property: bool = False


@dataclass
class Questions:
    """Consistency is always decided."""

    names: Sequence[Name] = ()
    known: Known = lambda *_: ()
    about_individuals: bool = False
    pairs: Columns = field(default_factory=lambda: concatenate([], 2))
    """The individuals to test for difference."""


@dataclass
class Findings:
    """All of it is entailed, even if the search did not finish."""

    is_consistent: bool | None = None
    facts: Facts = field(default_factory=dict)
    hierarchy: list[Triple] = field(default_factory=list)
    open_names: dict[Name, None] = field(default_factory=dict)
    """Those whose place in the hierarchy is not settled."""
    are_individuals_open: bool = False
    unapplied: dict[Statement, None] = field(default_factory=dict)
    """The rules and keys that could not be applied to all cases."""
    suspects: Ids = field(default_factory=lambda: np.empty(0, np.uint32))
    """For an inconsistency in large data, some individuals that it is near."""


def search(data: Data, questions: Questions) -> Findings:
    findings = Findings(None, {}, [], dict.fromkeys(questions.names), questions.about_individuals)
    with suppress(Undecided):
        _Search(data, questions, findings).run()
    return findings


class _Search:
    def __init__(self, data: Data, questions: Questions, findings: Findings) -> None:
        self._data = data
        self._questions = questions
        self._findings = findings
        self._pinned = data.individuals[:0]
        self._found: defaultdict[tuple[Term, Term], list[Term]] = defaultdict(list)

    def run(self) -> None:
        is_large = len(self._data.individuals) >= FEWEST_TO_SUMMARISE
        if is_large and self._data.is_closed and not len(self._questions.pairs[0]):
            with suppress(BeyondTheSummary):
                if self._by_summaries():
                    return
        self._exactly()

    def _exactly(self) -> None:
        data, findings = self._data, self._findings
        reasoner = self._reasoner(data.abox())
        findings.is_consistent = reasoner.is_consistent()
        if not findings.is_consistent:
            return
        claims = reasoner.candidates() if findings.are_individuals_open else []
        pairs = zip(*map(data.numbers, self._questions.pairs), strict=True)
        claims += (Claim(first, OWL.differentFrom, second) for first, second in pairs)
        self._place_names(reasoner, None)
        self._record(reasoner, claims, data.facts_of)
        findings.are_individuals_open = False

    def _by_summaries(self) -> bool:
        """Narrow the gap between the bounds, with finer blocks each time. False if one remains."""
        depth, findings = 0, self._findings
        room = len(self._data.individuals) // _COST_OF_A_BLOCK
        for _ in range(_MOST_ROUNDS):
            summary = Summary.of(self._data, self._pinned, depth)
            room -= len(summary.firsts) if summary else 0
            if summary is None or room < 0:
                return False
            upper = self._reasoner(summary.weighted())
            doubts = self._doubts(summary, upper) if upper.is_consistent() else None
            if doubts == [] and not findings.open_names:
                findings.are_individuals_open = False
                return True
            centers = summary.blocks_in(doubts) if depth else ()
            lower = Reasoner(self._data.problem, summary.stars(centers))
            if not lower.is_consistent():
                findings.is_consistent, findings.suspects = False, summary.firsts
                return True
            shared = list(filter(summary.is_shared, doubts or ()))
            proved = self._record(lower, shared, summary.facts_of)
            rest = [it for it in doubts or () if it not in proved]
            if doubts is not None and self._close_gap(summary, lower, upper, rest):
                return True
            # What no block can stand for, such as a merge, needs its individuals on their own.
            suspects = upper.world.restricted if doubts is None else summary.blocks_in(rest)
            is_stuck = doubts is None or (depth > 0 and not proved)
            pinned = (
                summary.with_counted_neighbours(suspects, room) if is_stuck else self._pinned[:0]
            )
            if depth >= 2 and not proved and not len(pinned):
                return False
            self._data = self._data.with_facts(findings.facts)
            self._pinned = np.concatenate([self._pinned, pinned])
            depth += not (depth and (proved or len(pinned)))
        return False

    def _doubts(self, summary: Summary, upper: Reasoner) -> list[Claim]:
        """The claims that the upper bound does not refute. It settles what names it can."""
        self._findings.is_consistent = True
        claims = upper.candidates() if self._findings.are_individuals_open else []
        self._place_names(None, upper)
        shared = list(filter(summary.is_shared, claims))
        return [*upper.entailed(shared), *(it for it in claims if not summary.is_shared(it))]

    def _close_gap(
        self, summary: Summary, lower: Reasoner, upper: Reasoner, doubts: list[Claim]
    ) -> bool:
        findings = self._findings
        self._place_names(lower, upper)
        if doubts and all(map(summary.is_shared, doubts)) and (abox := summary.collapsed()):
            collapsed = self._reasoner(abox)
            doubts = list(collapsed.entailed(doubts)) if collapsed.is_consistent() else doubts
        findings.are_individuals_open = bool(doubts)
        return not doubts and not findings.open_names

    def _reasoner(self, abox: ABox) -> Reasoner:
        """One whose models count as the data's, so that it must apply every rule."""
        reasoner = Reasoner(self._data.problem, abox)
        reasoner.unapplied = self._findings.unapplied
        return reasoner

    def _known(self, subject: Term, predicate: Term) -> Collection[Term]:
        return {*self._questions.known(subject, predicate), *self._found[subject, predicate]}

    def _place_names(self, lower: Reasoner | None, upper: Reasoner | None) -> None:
        """Keep what the lower bound finds. A name is settled unless the upper bound finds more."""
        below, above = (Subsumptions(it, self._known) if it else None for it in (lower, upper))
        for name in list(self._findings.open_names):
            for subject, predicate, value in _triples(name, below):
                self._findings.hierarchy.append((subject, predicate, value))
                self._found[subject, predicate].append(value)
            if not _triples(name, above):
                del self._findings.open_names[name]

    def _record(
        self, reasoner: Reasoner, claims: list[Claim], facts_of: Callable[[list[Claim]], Facts]
    ) -> set[Claim]:
        """Keep the entailed ones among the claims, even if the budget runs out on the way."""
        proved: list[Claim] = []
        try:
            for claim in reasoner.entailed(claims):
                proved.append(claim)
        finally:
            self._findings.facts = joined(
                [*self._findings.facts.items(), *facts_of(proved).items()]
            )
        return set(proved)


def _triples(name: Name, subsumptions: Subsumptions | None) -> list[Triple]:
    if subsumptions is None:
        return []
    if name.is_class:
        return list(subsumptions.of_class(name.term))
    return list(subsumptions.of_property(name.term, name.is_data_property))
