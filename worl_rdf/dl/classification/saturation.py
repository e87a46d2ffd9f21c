"""Saturates a `Theory` a set at a time, to find the subsumers of each class.

A context holds the atoms that are true of an element of which only some given atoms are known. It
works on sets of new atoms, so Python's own set operations do most of the work. Without inverses,
`only` and at-most restrictions, these are the rules of Baader, Brandt and Lutz, "Pushing the EL
Envelope", IJCAI 2005:

    c ⊢ A₁, …, c ⊢ Aₙ, the rule A₁, …, Aₙ → B      ⇒  c ⊢ B
    c ⊢ ∃r.B                                       ⇒  a link by r from c to the context of B
                                                      and the ranges of r
    a link by r from c to d, d ⊢ A, A ⊑ ∀r⁻.B      ⇒  c ⊢ B
    a link from c to d, d ⊢ ⊥                      ⇒  c ⊢ ⊥

Two things save work. A context starts as a copy of its `base`, the context of a superclass, and is
passed whatever that one learns later, so it applies rules only to what it has beyond. And an
existential that a link proves needs no link of its own.

Where a successor depends on its parent, `successors.py` adds further links. No proofs are kept;
`dl.horn` derives a fact again if its reasons are needed.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from worl_rdf.dl.classification.edges import Edge, Edges
from worl_rdf.dl.normal_form import BOTTOM, TOP, Theory

_FEW = 6
"""Up to this many partners in conjunctions, a loop is faster than an intersection."""


class Context:
    __slots__ = ("base", "facts", "heirs", "inherited", "is_queued", "links", "proved", "told")

    def __init__(self, base: Context | None, told: set[int]) -> None:
        self.base = base
        self.facts: set[int] = set()
        """Empty until the context is started."""
        self.heirs: list[Context] = []
        """The started contexts that have this one as their base."""
        self.links: dict[Edge, Link] = {}
        """The links that lead to this context."""
        self.is_queued = False
        # The atoms that wait to be added: by a rule, by a link, and from the base.
        self.told: set[int] | None = told
        self.proved: set[int] | None = None
        self.inherited: set[int] | None = None


class Link:
    """All the edges of one kind that lead to one context."""

    __slots__ = ("child", "edge", "gives", "parents")

    def __init__(self, edge: Edge, child: Context) -> None:
        self.edge = edge
        self.child = child
        self.parents: list[Context] = []
        self.gives = edge.gives_parent(child.facts) | edge.always_gives


class Saturation:
    """`inclusions` are further rules A → B, as pairs of atoms."""

    def __init__(self, theory: Theory, inclusions: Iterable[tuple[int, int]]) -> None:
        self.theory = theory
        self.edges = Edges(theory)
        self.contexts: dict[int | tuple[Context, frozenset[int]], Context] = {}
        self.links: dict[int, Link] = {}
        """The link for each existential that has been met, which assumes nothing of the parent."""
        self.size = 0
        """The number of facts in all contexts."""
        self.watched: set[int] = set()
        self.changed: dict[Context, bool] = {}
        """The contexts that gained a `watched` atom, each with whether it was not from the base."""
        self.witnesses: dict[int, int] = {}
        """An atom to add to a context when it gets a link for this existential."""
        self._told: defaultdict[int, list[int]] = defaultdict(list)
        self._partners: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self._unstarted: list[Context] = []
        self._queue: list[Context] = []
        for sub, sup in (*inclusions, *self.edges.inclusions):
            self._told[sub].append(sup)
        for rule in theory.rules:
            if len(rule.body) == 1:
                self._told[rule.body[0]].append(rule.head)
            else:
                self._add_conjunction(rule.body, rule.head)
        self._existentials = set(theory.existentials)

    def superclasses(self, atom: int) -> list[int]:
        """The atoms that a rule derives from this one alone."""
        return self._told.get(atom, [])

    def context(self, atom: int) -> Context:
        """The context in which only the atom is given. It is filled by the next `run`."""
        found = self.contexts.get(atom)
        if found is None:
            lineage = {atom: None}
            above = self._base_atom(atom, lineage)
            while above not in self.contexts and atom != TOP:
                lineage[atom := above] = None
                above = self._base_atom(atom, lineage)
            found = self.contexts.get(above)
            for atom in reversed(lineage):
                found = self.contexts[atom] = Context(found, {atom})
            assert found is not None
            self._unstarted.append(found)
        return found

    def extended(self, base: Context, atoms: frozenset[int]) -> Context:
        """The context in which these atoms, which came by an edge, are given as well."""
        if not atoms:
            return base
        found = self.contexts.get((base, atoms))
        if found is None:
            found = self.contexts[base, atoms] = Context(base, set())
            found.proved = set(atoms)
            self._unstarted.append(found)
        return found

    def link(self, edge: Edge, child: Context) -> Link:
        found = child.links.get(edge)
        if found is None:
            found = child.links[edge] = Link(edge, child)
        return found

    def subscribe(self, parent: Context, link: Link) -> None:
        link.parents.append(parent)
        self._prove(parent, link.gives)

    def tell(self, context: Context, atoms: set[int]) -> None:
        if new := atoms - context.facts:
            context.told = new if context.told is None else context.told | new
            self._enqueue(context)

    def run(self) -> None:
        """Saturate all contexts. One is started only when all that are started are at rest."""
        queue, unstarted = self._queue, self._unstarted
        while True:
            while queue:
                self._process(queue.pop())
            if not unstarted:
                return
            context = unstarted[-1]
            base = context.base
            if context.facts:
                unstarted.pop()
            elif base is not None and not base.facts:
                unstarted.append(base)
            else:
                if base is not None:
                    context.facts = base.facts.copy()
                    self.size += len(base.facts)
                    base.heirs.append(context)
                    for link in context.links.values():
                        self._pass_up(link, context.facts)
                self._process(context)

    def release(self) -> None:
        """Break the cycles between contexts, so that they are freed without the collector."""
        for context in self.contexts.values():
            context.heirs.clear()
            context.links.clear()

    def _base_atom(self, atom: int, lineage: dict[int, None]) -> int:
        """A named class that is stated to be above the atom, directly or in an intersection."""
        names, told = self.theory.atoms.names, self._told
        supers = told.get(atom, ())
        for above in supers:
            if above in names and above not in lineage:
                return above
        for expression in supers:
            for above in told.get(expression, ()):
                if above in names and above not in lineage:
                    return above
        return TOP

    def _add_conjunction(self, body: tuple[int, ...], head: int) -> None:
        """Split the rule into rules with two body atoms, of which each pair has one."""
        partners, fresh = self._partners, self.theory.atoms.fresh
        first, *middle, last = sorted(body)
        for second in middle:
            both = partners[first].get(second)
            if both is None:
                both = partners[first][second] = partners[second][first] = fresh(
                    None, (first, second)
                )
            else:
                both = self._own_atom(first, second, both)
            first = both
        if last in partners[first]:
            self._told[self._own_atom(first, last, partners[first][last])].append(head)
        else:
            partners[first][last] = partners[last][first] = head

    def _own_atom(self, first: int, second: int, implied: int) -> int:
        """An atom that is equivalent to the pair, which already implies the given one."""
        kids = self.theory.atoms.kids
        if len(kids[implied]) == 2 and {first, second} == set(kids[implied]):
            return implied
        both = self.theory.atoms.fresh(None, (first, second))
        self._partners[first][second] = self._partners[second][first] = both
        self._told[both].append(implied)
        return both

    def _process(self, context: Context) -> None:
        facts, told = context.facts, self._told
        new, proved, inherited = context.told or set(), context.proved or set(), context.inherited
        context.told = context.proved = context.inherited = None
        context.is_queued = False
        if inherited:
            inherited = inherited - facts
            facts |= inherited
            new |= self._conjunctions(inherited, facts)
        own: set[int] = set()
        while True:
            new -= facts
            proved -= facts
            unlinked = (self._existentials & new) - proved
            new |= proved
            if not new:
                break
            facts |= new
            own |= new
            derived, proved = self._conjunctions(new, facts), set()
            derived.update(*filter(None, map(told.get, new)))
            for atom in unlinked:
                link = self.links.get(atom) or self._plain_link(atom)
                link.parents.append(context)
                proved |= link.gives
                if atom in self.witnesses:
                    derived.add(self.witnesses[atom])
            new = derived
        self._announce(context, own, own | inherited if inherited else own)

    def _conjunctions(self, new: set[int], facts: set[int]) -> set[int]:
        derived: set[int] = set()
        for pairs in filter(None, map(self._partners.get, new)):
            if len(pairs) > _FEW:
                derived.update(map(pairs.__getitem__, pairs.keys() & facts))
            else:
                for other in pairs:
                    if other in facts:
                        derived.add(pairs[other])
        return derived

    def _announce(self, context: Context, own: set[int], new: set[int]) -> None:
        if not new:
            return
        self.size += len(new)
        if self.watched and not self.watched.isdisjoint(new):
            self.changed[context] = self.changed.get(context) or not self.watched.isdisjoint(own)
        for heir in context.heirs:
            heir.inherited = new if heir.inherited is None else heir.inherited | new
            self._enqueue(heir)
        for link in context.links.values():
            self._pass_up(link, new)

    def _pass_up(self, link: Link, new: set[int]) -> None:
        if given := link.edge.gives_parent(new) - link.gives:
            link.gives |= given
            for parent in link.parents:
                self._prove(parent, given)

    def _prove(self, context: Context, atoms: set[int]) -> None:
        if new := atoms - context.facts:
            if context.proved is None:
                context.proved = new
            else:
                context.proved |= new
            self._enqueue(context)

    def _enqueue(self, context: Context) -> None:
        if not context.is_queued:
            context.is_queued = True
            self._queue.append(context)

    def _plain_link(self, existential: int) -> Link:
        role, filler = self.theory.existentials[existential]
        edge = self.edges.of_role(role)
        child = self.extended(self.context(filler), edge.ranges)
        link = self.links[existential] = self.link(edge, child)
        return link


def is_empty(context: Context) -> bool:
    return BOTTOM in context.facts
