"""Saturates a `Theory` fact by fact, with reasons, by a consequence-based calculus for Horn-SHIQ.

The result is rules that state what an existential's unnamed successor implies for its parent.
Facts are derived in contexts. `c ⊢ A [Γ]` says that the atom A
holds in context c if the parent has the atoms Γ; the label [Γ] is left out if it is empty. Below, E
is an existential ∃r.B, and s(E) is a context for its successor.

    `root`                  ⇒  root(A₁, …, Aₙ) ⊢ ⊤, A₁, …, Aₙ

    `_close`                ⇒  closed(E, G) ⊢ ⊤, edge(r), B, and parent_has(P) [P] for each P in G

    `open_existential`      ⇒  open(E) ⊢ ⊤, edge(r), B

    `_process`, `_join`     c ⊢ A₁ [Γ₁], …, c ⊢ Aₙ [Γₙ], the rule A₁, …, Aₙ → A
                            ⇒  c ⊢ A [Γ₁ ∪ … ∪ Γₙ]

    `_assume`               open(E) ⊢ edge(q) [Γ], a rule body has edge(q) and parent_has(P)
                            ⇒  open(E) ⊢ parent_has(P) [P]

    `successor`             c ⊢ E, c ⊢ P, closed(E, G) ⊢ edge(q) [Γ], a rule body as in `_assume`
                            ⇒  make the context closed(E, G ∪ {P})

    `_report`               s(E) ⊢ parent_gets(A) [Γ]  ⇒  the rule E, Γ → A
                            s(E) ⊢ ⊥ [Γ]               ⇒  the rule E, Γ → ⊥

    `_count`                s(E) ⊢ counted(≤1 q.C) [Γ]
                            ⇒  the rule ≥n r.B, Γ → ⊥, for each ≥n r.B that an axiom concludes
                            ⇒  the rule E, Γ → merged(≤1 q.C, E), and those of `merge_rules`,
                               if an axiom concludes E

A derived rule mentions no successor. It applies in every context, and `rewriter.py` reads it from
`entailed`. A fact is dropped if it, or ⊥, already holds under a subset of its label, or if the
rules so far leave nothing to learn from it (`_is_redundant`).

The method is that of Kazakov, "Consequence-Driven Reasoning for Horn SHIQ Ontologies", IJCAI 2009.
The rules are not the paper's, so its proofs do not carry over; the tests compare with HermiT.

- The paper derives inclusions between conjunctions of classes and existentials over them. Here a
  successor has one context, and labels record what each of its facts needs of the parent.
- Closed contexts cover the parents that are given as roots. Open ones cover any parent.
- Two successors that an at-most restriction makes equal keep their own contexts. Each gets the
  role and filler of the other through a `merged` atom of the parent.
- Axioms outside Horn-SHIQ are accepted, and used in part. Saturation stops at a budget of steps.
"""

import heapq
import sys
from collections import defaultdict, deque
from collections.abc import Collection, Iterator
from itertools import product
from math import prod

from worl_rdf.dl.horn.contexts import Context, Label, Support
from worl_rdf.dl.horn.edge_rules import edge_rules, merge_rules
from worl_rdf.dl.horn.rule_index import RuleIndex
from worl_rdf.dl.normal_form import (
    BOTTOM,
    TOP,
    AtMostOne,
    BudgetError,
    Implication,
    Reasons,
    Theory,
    lemmas,
)
from worl_rdf.syntax import THING, Role, Some, Statement

# A fact with no assumption costs one step. These weights make the other work cost about the
# same time and memory per step.
_ASSUMING_FACT_STEPS = 10
_ASSUMING_RULE_STEPS = 200

_NOTHING_GIVEN = frozenset[int]()


class Saturation:
    """`patience` is the part of the budget that open contexts may spend on assumptions."""

    def __init__(self, theory: Theory, budget: int, patience: int = sys.maxsize) -> None:
        self.theory = theory
        self.steps_left = budget
        self._patience = patience
        self.entailed: list[Implication] = []
        """The derived rules. The first atom of each body is the expression that it unfolds."""
        self.open: dict[int, Context] = {}
        self.bases: dict[Role, Context] = {}
        self.merges: dict[int, tuple[AtMostOne, int]] = {}
        """For each `merged` atom, the at-most restriction and the existential."""
        self.generalised: dict[int, Statement] = {}
        """Atoms for ∃r.⊤ that hold only where an existential on r does, each with an axiom."""
        self._roots: dict[tuple[int, ...], Context] = {}
        self._with_successors: dict[Context, None] = {}
        """The roots whose successors get closed contexts."""
        self._closed: dict[tuple[int, frozenset[int]], Context] = {}
        self._parents: dict[tuple[int, Label], Context] = {}
        self._rules = RuleIndex(theory.atoms)
        self._holders: defaultdict[int, list[Context]] = defaultdict(list)
        self._bits: dict[int, Label] = {}
        self._assumed: list[int] = []
        self._derived: set[tuple[frozenset[int], int]] = set()
        self._merged: dict[tuple[AtMostOne, int], int] = {}
        self._agenda: deque[tuple[Context, int, Support]] = deque()
        self._candidates: list[tuple[int, int, Context, int, Support]] = []
        """Facts of open contexts, fewest assumptions first so that few are made redundant."""
        for rule in (*theory.rules, *edge_rules(theory)):
            self._rules.add(rule)

    def root(self, *atoms: int, with_successors: bool = True) -> Context:
        """The context of an element of which only the atoms are known."""
        if atoms not in self._roots:
            context = self._roots[atoms] = Context()
            for atom in (TOP, *atoms):
                self._derive(context, atom, (0,))
            self._drain()
        if with_successors:
            self._with_successors[self._roots[atoms]] = None
        return self._roots[atoms]

    def contradiction(self) -> Support | None:
        """Why no element can exist, if that is so."""
        anything = self._roots.get((TOP,))
        return anything.facts.get(BOTTOM) if anything else None

    def complete(self, on_demand: Collection[int] = ()) -> None:
        """Follow the successors of the roots, add the lemmas that now follow, and repeat.

        The atoms in `on_demand` get lemmas only once some context has them.
        """
        self.root(TOP)
        known = None
        while known != (len(self.entailed), len(self._with_successors)):
            self._follow_successors()
            known = (len(self.entailed), len(self._with_successors))
            unused = {atom for atom in on_demand if not self._holders.get(atom)}
            found = lemmas(self.theory, lambda atom: self.root(atom).facts, unused)
            for body, head, reasons, pairs in found:
                supports = (self.root(sub).proof_of(sup) for sub, sup in pairs)
                self._entail((body,), head, (*reasons, *supports))
                self._drain()

    def _follow_successors(self) -> None:
        """Apply `successor` to each existential of each closed context, up to a fixpoint."""
        self._drain()
        known = None
        while known != (len(self._closed), len(self.entailed)):
            known = (len(self._closed), len(self.entailed))
            plain = {key: context for (key, given), context in self._closed.items() if not given}
            asking = set(filter(self.asks_about_parent, plain)) - self.open.keys()
            pending = [*self._with_successors, *plain.values()] if asking else []
            seen = set(pending)
            for parent in pending:
                for existential in sorted(parent.facts.keys() & asking):
                    self._spend(1)
                    child = self.successor(parent, existential)
                    if child not in seen:
                        seen.add(child)
                        pending.append(child)

    def plain_successor(self, existential: int) -> Context:
        """What holds of the successor whatever its parent is."""
        if (existential, _NOTHING_GIVEN) not in self._closed:
            self._close(existential)
            self._drain()
        return self._closed[existential, _NOTHING_GIVEN]

    def asks_about_parent(self, existential: int) -> bool:
        plain = self._closed.get((existential, _NOTHING_GIVEN))
        return plain is not None and not self._rules.asks.keys().isdisjoint(plain.facts)

    def asked_atoms(self) -> list[int]:
        """The atoms of a parent that the closed contexts so far look at."""
        edges = (edge for edge in self._rules.asks if self._holders.get(edge))
        return sorted({atom for edge in edges for atom in self._rules.asks[edge]})

    def successor_facts(self) -> dict[int, set[int]]:
        """For each existential with an unnamed successor, the atoms that may hold of that."""
        found: defaultdict[int, set[int]] = defaultdict(set)
        for context in (*self.open.values(), *self._closed.values()):
            if context.existential in self.theory.unnamed:
                found[context.existential].update(
                    context.facts, context.base.facts if context.base else ()
                )
        return found

    def successor(self, parent: Context, existential: int) -> Context:
        """The closed context that assumes those facts of the parent that its rules test for."""
        child = self.plain_successor(existential)
        while not parent.is_empty:
            asks, facts = self._rules.asks, parent.facts.keys()
            edges = asks.keys() & child.facts.keys()
            given = child.given.union(*(asks[edge].keys() & facts for edge in edges))
            if given == child.given:
                break
            child = self._closed.get((existential, given)) or self._extend(child, given)
            self._drain()
        return child

    def asked_of_parent(self, child: Context) -> set[int]:
        asks = self._rules.asks
        return set[int]().union(*(asks[edge] for edge in asks.keys() & child.facts.keys()))

    def open_existential(self, existential: int) -> None:
        role, filler = self.theory.existentials[existential]
        if role not in self.bases:
            any_filler = self.theory.atoms.fresh(Some(role, THING), (TOP,))
            self.generalised[any_filler] = self.theory.right[existential]
            self.bases[role] = Context(any_filler, is_open=True)
            self._derive(self.bases[role], TOP, (0,))
            self._derive(self.bases[role], self.theory.atoms.edge(role), (0,))
        base = self.bases[role]
        assert base.existential is not None
        self._entail((existential,), base.existential, ())
        self.open[existential] = Context(existential, is_open=True, base=base)
        self._derive(self.open[existential], filler, (0,))
        for counted in self.theory.at_most.keys() & base.facts.keys():
            for support in base.supports(counted):
                self._count(self.theory.at_most[counted], existential, support)

    def _close(self, existential: int) -> None:
        role, filler = self.theory.existentials[existential]
        context = self._closed[existential, _NOTHING_GIVEN] = Context(existential)
        for atom in (TOP, self.theory.atoms.edge(role), filler):
            self._derive(context, atom, (0,))

    def _extend(self, start: Context, given: frozenset[int]) -> Context:
        """A closed context that assumes more than `start`, and takes over its work."""
        self._drain()
        assert start.existential is not None
        context = self._closed[start.existential, given] = Context(start.existential, given=given)
        context.facts, context.is_empty = start.facts.copy(), start.is_empty
        self._spend(len(context.facts))
        for atom in context.facts:
            self._holders[atom].append(context)
        for atom in sorted(given - start.given):
            self._assume(context, atom)
        return context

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
        for context in list(self._holders[rule.body[0]]):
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
        if atom in self.theory.existentials and not self._has_context(atom):
            self._close(atom)
        for rule in self._rules.unary.get(atom, ()):
            self._derive(context, rule.head, (support[0], rule, support))
        partners = self._rules.joins.get(atom)
        if partners:
            self._join_all(context, atom, support, partners)

    def _has_context(self, existential: int) -> bool:
        return existential in self.open or (existential, _NOTHING_GIVEN) in self._closed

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

    def _report(self, context: Context, atom: int, support: Support) -> None:
        """Act on a successor's fact that concerns its parent."""
        theory = self.theory
        if atom in theory.atoms.for_parent:
            assert context.existential is not None
            self._tell_parent(context.existential, theory.atoms.for_parent[atom], support)
        elif atom in theory.at_most:
            for counted in context.heirs or (context,):
                assert counted.existential is not None
                self._count(theory.at_most[atom], counted.existential, support)
        elif context.is_open:
            for asked in self._rules.asks.get(atom, ()):
                self._assume(context, asked)

    def _count(self, at_most: AtMostOne, existential: int, support: Support) -> None:
        theory = self.theory
        for several in theory.several.get(existential, ()):
            self._tell_parent(several, BOTTOM, support)
        if existential not in theory.right:
            # A probe's successor gets the facts of those it merges with, but has none to give.
            return
        if (at_most, existential) not in self._merged:
            merged = self._merged[at_most, existential] = theory.atoms.fresh()
            self.merges[merged] = (at_most, existential)
            for rule in merge_rules(theory, merged, at_most, existential):
                self._add_rule(rule)
        self._tell_parent(existential, self._merged[at_most, existential], support)

    def _tell_parent(self, existential: int, head: int, support: Support) -> None:
        self._entail((existential, *self._assumptions(support[0])), head, (support,))

    def _assumptions(self, label: Label) -> Iterator[int]:
        while label:
            lowest = label & -label
            yield self._assumed[lowest.bit_length() - 1]
            label ^= lowest
