"""Applies Horn rules within contexts, and keeps the support and the label of each fact.

    c ⊢ A₁ [Γ₁], …, c ⊢ Aₙ [Γₙ], the rule A₁, …, Aₙ → A  ⇒  c ⊢ A [Γ₁ ∪ … ∪ Γₙ]

A fact is dropped if it, or ⊥, already holds under a subset of its label, or if the rules so far
leave nothing to learn from it (`_is_redundant`). `saturation.py` explains the notation, and has the
rules that lead from one context to another.
"""

import heapq
from abc import ABC, abstractmethod
from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import product
from math import prod

from worl_rdf.dl.horn.contexts import Context, Label, Support
from worl_rdf.dl.horn.rule_index import RuleIndex
from worl_rdf.dl.normal_form import (
    BOTTOM,
    TOP,
    BudgetError,
    Implication,
    Reasons,
    Theory,
)

# A fact with no assumption costs one step. These weights make the other work cost about the
# same time and memory per step.
_ASSUMING_FACT_STEPS = 10
_ASSUMING_RULE_STEPS = 200
_LABELS_PER_STEP = 8
"""A new label is compared with all those that its atom has."""


class ForwardChaining(ABC):
    """`patience` is the part of the budget that open contexts may spend on assumptions."""

    def __init__(self, theory: Theory, budget: int, patience: int) -> None:
        self.theory = theory
        self.steps_left = budget
        self._patience = patience
        self.entailed: list[Implication] = []
        """The derived rules. The first atom of each body is the expression that it unfolds."""
        self._parents: dict[tuple[int, Label], Context] = {}
        self._rules = RuleIndex(theory.atoms)
        self._holders: defaultdict[int, list[Context]] = defaultdict(list)
        self._bits: dict[int, Label] = {}
        self._assumed: list[int] = []
        self._derived: set[tuple[frozenset[int], int]] = set()
        self._agenda: deque[tuple[Context, int, Support]] = deque()
        self._candidates: list[tuple[int, int, Context, int, Support]] = []
        """Facts of open contexts, fewest assumptions first so that few are made redundant."""

    @abstractmethod
    def _report(self, context: Context, atom: int, support: Support) -> None:
        """Act on a successor's fact, which may concern its parent."""

    @abstractmethod
    def _require_successor(self, existential: int) -> None:
        """Act on an existential that some context has."""

    def _assume(self, context: Context, atom: int) -> None:
        if atom not in self._bits:
            self._bits[atom] = 1 << len(self._assumed)
            self._assumed.append(atom)
        self._derive(context, self.theory.atoms.parent_has(atom), (self._bits[atom],))

    def _spend(self, steps: int, *, on_assumptions: bool = False) -> None:
        self.steps_left -= steps
        self._patience -= steps * on_assumptions
        if self.steps_left < 0 or self._patience < 0:
            raise BudgetError

    def _add_rule(self, rule: Implication) -> None:
        for edge, asked in self._rules.add(rule):
            for context in list(self._holders[edge]):
                if context.is_open:
                    self._assume(context, asked)
        holders = list(self._holders[rule.body[0]])
        self._spend(len(holders))
        for context in holders:
            for target in (context, *context.heirs_with_any(rule.body[1:])):
                self._join(target, rule)

    def _entail(self, body: tuple[int, ...], head: int, reasons: Reasons) -> None:
        key = (frozenset(body), head)
        if head not in body and key not in self._derived:
            self._derived.add(key)
            self.entailed.append(Implication(tuple(dict.fromkeys(body)), head, reasons))
            self._spend(_ASSUMING_RULE_STEPS if len(body) > 1 else 1, on_assumptions=len(body) > 1)
            self._add_rule(self.entailed[-1])

    def _derive(self, context: Context, atom: int, support: Support) -> None:
        label = support[0]
        if atom in context.facts and atom not in context.choices:
            return
        if context.is_open:
            if label:
                self._spend(_ASSUMING_FACT_STEPS, on_assumptions=True)
            if context.covers(atom, label):
                return
            if label:
                # The budget only falls, so it numbers the candidates in their order of arrival.
                entry = (label.bit_count(), -self.steps_left, context, atom, support)
                heapq.heappush(self._candidates, entry)
                return
            context.choices.pop(atom, None)
        self._record(context, atom, support)

    def _record(self, context: Context, atom: int, support: Support) -> None:
        if atom not in context.facts:
            self._holders[atom].append(context)
            if context.base:
                context.base.heirs_with.setdefault(atom, []).append(context)
        context.facts[atom] = support
        self._agenda.append((context, atom, support))

    def _drain(self) -> None:
        self._follow_agenda()
        while self._candidates:
            _, _, context, atom, support = heapq.heappop(self._candidates)
            self._spend(len(context.choices.get(atom, ())) // _LABELS_PER_STEP, on_assumptions=True)
            if not self._is_redundant(context, atom, support[0]):
                context.choices.setdefault(atom, {})[support[0]] = support
                self._record(context, atom, support)
                self._follow_agenda()

    def _follow_agenda(self) -> None:
        while self._agenda:
            self._process(*self._agenda.popleft())

    def _is_redundant(self, context: Context, atom: int, label: Label) -> bool:
        """Whether the rules so far leave nothing to learn about a parent that fits the label."""
        if context.covers(atom, label):
            return True
        assert context.existential is not None
        if atom in self.theory.atoms.of_parent:
            return False
        parent = self._parents.get((context.existential, label))
        if parent is None:
            parent = self._parents[context.existential, label] = Context()
            for known in (TOP, context.existential, *self._assumptions(label)):
                self._derive(parent, known, (0,))
            self._follow_agenda()
        if parent.is_empty or self.theory.atoms.for_parent.get(atom) in parent.facts:
            return True
        implied = sum(self._bits[known] for known in self._bits.keys() & parent.facts.keys())
        return context.covers(atom, implied)

    def _process(self, context: Context, atom: int, support: Support) -> None:
        if context.is_empty:
            return
        self._spend(1)
        if context.existential is not None:
            self._report(context, atom, support)
        if atom == BOTTOM:
            # Judge by this support's label, not the best one known: a support with no assumptions
            # may still be on the agenda, and must be reported before the context counts as empty.
            context.is_empty = not (context.is_open and support[0])
            return
        if atom in self.theory.existentials:
            self._require_successor(atom)
        for rule in self._rules.unary.get(atom, ()):
            self._derive(context, rule.head, (support[0], rule, support))
        partners = self._rules.joins.get(atom)
        if partners:
            self._join_all(context, atom, support, partners)

    def _join_all(
        self,
        context: Context,
        atom: int,
        support: Support,
        partners: dict[int, list[Implication]],
    ) -> None:
        present = partners.keys() & context.facts.keys()
        if context.base:
            present |= partners.keys() & context.base.facts.keys()
        facts, choices = context.facts, context.choices
        for other in present:
            for rule in partners[other]:
                if rule.head in facts and rule.head not in choices:
                    continue
                if context.is_open or len(rule.body) > 2:
                    self._join(context, rule, atom, support)
                else:  # A closed context has one support for each atom.
                    first, second = facts[rule.body[0]], facts[rule.body[1]]
                    self._spend(1)
                    self._record(context, rule.head, (first[0] | second[0], rule, first, second))
        if context.heirs_with:
            for rules in partners.values():
                for rule in rules:
                    for heir in context.heirs_with_any(rule.body):
                        self._join(heir, rule, atom, support)

    def _join(
        self, context: Context, rule: Implication, fixed: int = -1, support: Support = ()
    ) -> None:
        """Fire the rule in every way that uses the support for the fixed atom."""
        if rule.head in context.facts and rule.head not in context.choices:
            return
        options = []
        for atom in rule.body:
            options.append([support] if atom == fixed else context.supports(atom))
            if not options[-1]:
                return
        self._spend(prod(map(len, options)))
        for chosen in product(*options):
            label = 0
            for used in chosen:
                label |= used[0]
            self._derive(context, rule.head, (label, rule, *chosen))

    def _assumptions(self, label: Label) -> Iterator[int]:
        while label:
            lowest = label & -label
            yield self._assumed[lowest.bit_length() - 1]
            label ^= lowest
