"""Looks for another proof of a fact before it is overdeleted, so that the deletion does not spread.

Under the W3C's rules any triple supports facts such as "rdf:type is a property", from which all
others can be derived again. Overdeleting one of those would overdelete the whole graph. The search
is the backward half of B/F (Motik, Nenov, Piro and Horrocks, AAAI 2015), but it has a budget, and
knows only bodies of atoms. A fact for which it finds no proof is overdeleted as usual.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np

from worl_rdf.datalog import Clause, head_of, plan_body
from worl_rdf.engine.embedded.interpretation import Interpretation
from worl_rdf.engine.embedded.tuple_at_a_time import constants_of, unified
from worl_rdf.syntax import Atom, Predicate, variables_of
from worl_rdf.terms import Columns, Lookup, Mask, Relation, Row, as_tuples

Fact: TypeAlias = tuple[Predicate, Row]

MOST_ROWS = 64
"""More rows than this are overdeleted without a search."""
_MATCHES_TRIED = 4
_STEPS_PER_FACT, _STEPS_PER_UPDATE = 60, 1500


class _Premise(NamedTuple):
    predicate: Predicate
    names: tuple[str, ...]
    given: tuple[int, ...]


class _Plan(NamedTuple):
    """How to find a clause's matches for one fact. Arguments are keyed by their text."""

    constants: dict[str, int]
    head: tuple[str, ...]
    premises: list[_Premise]


class BackwardPlans(dict[Predicate, list[_Plan]]):
    """The plans of each predicate's clauses, which are kept from one update to the next."""

    def __init__(
        self, model: Interpretation, definitions: Mapping[Predicate, list[Clause]]
    ) -> None:
        self._joiner, self._definitions = model.lower, definitions

    def __missing__(self, predicate: Predicate) -> list[_Plan]:
        plans = self[predicate] = []
        for clause in self._definitions.get(predicate, ()):
            constants = constants_of(clause, self._joiner)
            ids = np.array(list(constants.values()), np.uint32)
            atoms = [it for it in clause.body if isinstance(it, Atom)]
            if (
                len(atoms) < len(clause.body)
                or self._joiner.partition.classes.is_grouped(ids).any()
            ):
                continue
            head = head_of(clause)
            steps = plan_body(atoms, (), self._joiner.fan_out, given=variables_of([head]))
            premises = [
                _Premise(it.condition.predicate, tuple(map(str, it.condition.arguments)), it.given)
                for it in steps
                if isinstance(it.condition, Atom)
            ]
            plans.append(_Plan(constants, tuple(map(str, head.arguments)), premises))
        return plans


class BackwardSearch:
    """For one component in one update, before any of its facts have changed.

    The given facts and those of lower components must be up to date.
    """

    def __init__(
        self,
        model: Interpretation,
        plans: BackwardPlans,
        predicates: Sequence[Predicate],
    ) -> None:
        self._model, self._plans, self._own = model, plans, set(predicates)
        self._lookups: dict[tuple[int, tuple[int, ...]], Lookup | None] = {}
        self._proved: set[Fact] = set()
        self._tried: set[Fact] = set()
        self._waiting: dict[Fact, list[tuple[Fact, list[Fact]]]] = defaultdict(list)
        """For a premise, the conclusions that wait for it, each with its other premises."""
        self._agenda: deque[Fact] = deque()
        self._steps = 0

    def still_hold(self, predicate: Predicate, rows: Columns) -> Mask:
        """Which of the rows are sure to be facts after the update."""
        holds = np.array([self._prove((predicate, row)) for row in as_tuples(rows)], np.bool_)
        for ids in rows:
            # It also stands for facts about other names, which may be what an equality rests on.
            holds &= ~self._model.partition.classes.is_grouped(ids)
        return holds

    def _prove(self, goal: Fact) -> bool:
        self._agenda = deque([goal])
        limit = min(self._steps + _STEPS_PER_FACT, _STEPS_PER_UPDATE)
        while self._agenda and self._steps < limit and not self._is_known(goal):
            fact = self._agenda.popleft()
            if fact not in self._tried:
                self._tried.add(fact)
                self._steps += 1
                for premises in self._matches(fact):
                    self._advance(fact, premises)
                    if fact in self._proved:
                        break
        return self._is_known(goal)

    def _advance(self, conclusion: Fact, premises: list[Fact]) -> None:
        """Make the conclusion wait for its last open premise, or else prove it and what waits."""
        stack = [(conclusion, premises)]
        while stack:
            conclusion, premises = stack.pop()
            while premises and self._is_known(premises[-1]):
                premises.pop()
            if premises:
                self._waiting[premises[-1]].append((conclusion, premises))
                self._agenda.append(premises[-1])
            else:
                self._proved.add(conclusion)
                stack += self._waiting.pop(conclusion, ())

    def _is_known(self, fact: Fact) -> bool:
        predicate, row = fact
        if fact in self._proved or predicate not in self._own:
            return True
        sources = (facts[predicate] for facts in self._model.given if predicate in facts)
        return any(any(self._rows(it, tuple(range(len(row))), row)) for it in sources)

    def _matches(self, fact: Fact) -> Iterator[list[Fact]]:
        """The premises of some derivations in the old model, with those of large relations last.

        The last is looked into first. It is the likeliest to be data, and to be gone.
        """
        true = self._model.true
        for constants, head, premises in self._plans[fact[0]]:
            matches = unified(constants, head, [fact[1]])
            for predicate, names, given in premises:
                matches = [
                    more
                    for values in matches[: 2 * _MATCHES_TRIED]
                    for probe in [tuple([values[names[at]] for at in given])]
                    for more in unified(values, names, self._rows(true[predicate], given, probe))
                ]
                if not matches:
                    break
            for values in matches:
                found = [(it, tuple(map(values.__getitem__, names))) for it, names, _ in premises]
                if fact not in found:
                    yield sorted(found, key=lambda it: true[it[0]].size)

    def _rows(self, relation: Relation, positions: tuple[int, ...], probe: Row) -> Iterator[Row]:
        key = id(relation), positions
        if key not in self._lookups:
            self._lookups[key] = relation.lookup(positions) if relation.size else None
        lookup = self._lookups[key]
        return islice(lookup(probe) if lookup else (), _MATCHES_TRIED)
