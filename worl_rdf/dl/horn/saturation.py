"""Saturates a `Theory` fact by fact, with reasons, by a consequence-based calculus for Horn-SHIQ.

The result is rules that state what an existential's unnamed successor implies for its parent.
Facts are derived in contexts. `c ⊢ A [Γ]` says that the atom A holds in context c if the parent has
the atoms Γ; the label [Γ] is left out if it is empty. Below, E is an existential ∃r.B, and s(E) is
a context for its successor.

    `root`                  ⇒  root(A₁, …, Aₙ) ⊢ ⊤, A₁, …, Aₙ

    `_close`                ⇒  closed(E, G) ⊢ ⊤, edge(r), B, and parent_has(P) [P] for each P in G

    `open_existential`      ⇒  open(E) ⊢ ⊤, edge(r), B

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
`entailed`. `forward_chaining.py` applies the rules within each context.

The method is that of Kazakov, "Consequence-Driven Reasoning for Horn SHIQ Ontologies", IJCAI 2009.
The rules are not the paper's, so its proofs do not carry over; the tests compare with HermiT.

- The paper derives inclusions between conjunctions of classes and existentials over them. Here a
  successor has one context, and labels record what each of its facts needs of the parent.
- Closed contexts cover the parents that are given as roots. Open ones cover any parent.
- Two successors that an at-most restriction makes equal keep their own contexts. Each gets the
  role and filler of the other through a `merged` atom of the parent.
- Axioms outside Horn-SHIQ are accepted, and used in part. Saturation stops at a budget of steps.
"""

import sys
from collections import defaultdict

from worl_rdf.dl.horn.contexts import Context, Support
from worl_rdf.dl.horn.edge_rules import edge_rules, merge_rules
from worl_rdf.dl.horn.forward_chaining import ForwardChaining
from worl_rdf.dl.normal_form import (
    BOTTOM,
    TOP,
    AtMostOne,
    Theory,
)
from worl_rdf.syntax import THING, Role, Some, Statement

_NOTHING_GIVEN = frozenset[int]()


class Saturation(ForwardChaining):
    def __init__(self, theory: Theory, budget: int, patience: int = sys.maxsize) -> None:
        super().__init__(theory, budget, patience)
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
        self._merged: dict[tuple[AtMostOne, int], int] = {}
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

    def complete(self) -> None:
        """Apply `successor` to each existential of each closed context, up to a fixpoint."""
        self.root(TOP)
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

    def _require_successor(self, existential: int) -> None:
        if existential not in self.open and (existential, _NOTHING_GIVEN) not in self._closed:
            self._close(existential)

    def _report(self, context: Context, atom: int, support: Support) -> None:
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
