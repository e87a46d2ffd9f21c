"""Links a context to the successors that depend on its facts, as in Horn-SHIQ.

An existential's plain link assumes nothing of the parent. These rules give it a more specific one
(Kazakov, "Consequence-Driven Reasoning for Horn SHIQ Ontologies", IJCAI 2009):

    c ⊢ A, A ⊑ ∀r.B                  c's successors by r get B
    c ⊢ A, A ⊑ ≤1 r.B                c's successors by r that are in B become one; and c ⊢ ⊥ if
                                     one of them stands for several
    d ⊢ A, A ⊑ ≤1 r.B, c ⊢ B, c reaches d by r⁻
                                     d's successors by r that are in B become c

There can be exponentially many such successors, so this work is counted against the budget.
"""

from worl_rdf.dl.classification.edges import Edge
from worl_rdf.dl.classification.saturation import Context, Link, Saturation, is_empty
from worl_rdf.dl.normal_form import BOTTOM, TOP, BudgetError

# These weights make a step cost about as much time and memory as one of the rewriting.
_FACTS_PER_STEP = 4
_STEPS_PER_LINK = 10


class Successor:
    """The element that satisfies one or more existentials of a context."""

    __slots__ = ("edge", "existentials", "fillers", "link")

    def __init__(self, existential: int, filler: int, link: Link) -> None:
        self.existentials = [existential]
        self.fillers = {filler}
        """The atoms that it has been given."""
        self.edge: Edge = link.edge
        self.link = link


class Successors:
    """It must be made before the saturation runs."""

    def __init__(self, saturation: Saturation, budget: int) -> None:
        self._saturation = saturation
        self._theory = theory = saturation.theory
        self._steps_left = budget
        edges = saturation.edges
        self._existential_of: dict[int, int] = {}
        """For each atom that says that a context has a link, the existential that made it."""
        used: dict[Edge, None] = {}
        for atom, (role, _) in theory.existentials.items():
            if (edge := edges.of_role(role)).depends_on_parent:
                witness = saturation.witnesses[atom] = theory.atoms.fresh()
                self._existential_of[witness] = atom
                used[edge] = None
        self._witnesses = set(self._existential_of)
        watched = saturation.watched
        watched.update(self._existential_of)
        # Merging gives an edge more roles, so with at-most restrictions any step may apply.
        for role in edges.down if theory.at_most else {it for edge in used for it in edge.roles}:
            watched.update(edges.down.get(role, ()) if used else ())
        for at_most in theory.at_most.values():
            watched.update((at_most.holder, at_most.filler))
        watched.update(atom for atoms in theory.several.values() for atom in atoms)
        self._own: dict[Context, dict[int, Successor]] = {}
        """For the contexts that differ from their base in a way that matters, by existential."""
        self._waiting: dict[Context, int] = {}
        """The contexts whose merges depend on their successors, with the size of those."""

    def of(self, context: Context | None) -> dict[int, Successor]:
        """The context's successors that may depend on it, by existential."""
        while context is not None and context not in self._own:
            context = context.base
        return {} if context is None else self._own[context]

    def link_of(self, context: Context, existential: int) -> Link | None:
        successor = self.of(context).get(existential)
        return successor.link if successor else self._saturation.links.get(existential)

    def all(self) -> list[Successor]:
        return [it for successors in self._own.values() for it in successors.values()]

    def run(self) -> None:
        """Saturate, and link, up to a fixpoint. It raises `BudgetError` between two rounds."""
        saturation = self._saturation
        saturation.run()
        while contexts := self._changed() or self._with_changed_successors():
            size = saturation.size
            for context in contexts:
                if self._steps_left >= 0 and not is_empty(context):
                    self._relink(context)
            saturation.run()
            self._steps_left -= (saturation.size - size) // _FACTS_PER_STEP
            if self._steps_left < 0:
                raise BudgetError

    def _changed(self) -> list[Context]:
        changed, self._saturation.changed = self._saturation.changed, {}
        return [it for it, is_own in changed.items() if is_own or it in self._own]

    def _with_changed_successors(self) -> list[Context]:
        self._steps_left -= len(self._waiting)
        sizes = {context: self._size_below(context) for context in self._waiting}
        changed = [context for context, size in sizes.items() if size != self._waiting[context]]
        self._waiting = sizes
        return changed

    def _size_below(self, context: Context) -> int:
        """A number that grows with anything that the context's merges look at."""
        size = 0
        for successor in self._own[context].values():
            if successor.edge.counted or successor.edge.counting:
                size += len(successor.link.child.facts)
            for below in self.of(successor.link.child).values() if successor.edge.counting else ():
                size += len(below.link.child.facts) + len(below.edge.roles)
        return size

    def _relink(self, context: Context) -> None:
        saturation, facts = self._saturation, context.facts
        successors = self._own.setdefault(context, {})
        for witness in sorted(self._witnesses & facts):
            atom = self._existential_of[witness]
            if atom not in successors:
                filler = self._theory.existentials[atom].filler
                if self._theory.at_most:  # It may be sent to another successor, or to the parent.
                    filler = saturation.edges.carrier(filler)
                successors[atom] = Successor(atom, filler, saturation.links[atom])
        if self._theory.at_most:
            self._merge_with_parent(context)
            self._merge_siblings(context)
        given: dict[Edge, set[int]] = {}
        for successor in dict.fromkeys(successors.values()):
            edge, child = successor.edge, successor.link.child
            if edge not in given:
                given[edge] = edge.gives_child(facts) | edge.ranges
            self._steps_left -= 1
            successor.fillers |= given[edge]
            if edge is not successor.link.edge or not successor.fillers <= child.facts:
                self._replace_link(context, successor)
            if edge.counting or any(it.filler != TOP for it in edge.counted):
                self._waiting.setdefault(context, -1)

    def _replace_link(self, context: Context, successor: Successor) -> None:
        saturation = self._saturation
        plain = saturation.links[successor.existentials[0]].child
        child = saturation.extended(plain, frozenset(successor.fillers - plain.facts))
        link = saturation.link(successor.edge, child)
        if link is not successor.link:
            self._steps_left -= _STEPS_PER_LINK
            successor.link = link
            saturation.subscribe(context, link)

    def _merge_siblings(self, context: Context) -> None:
        successors, facts = self._own[context], context.facts
        pending = list(dict.fromkeys(successors.values()))
        only: dict[tuple[object, int], Successor] = {}
        for successor in pending:
            if successors[successor.existentials[0]] is not successor:
                continue
            for holder, role, filler, _ in successor.edge.counted:
                if holder not in facts or not _is_in(successor, filler):
                    continue
                several = (self._theory.several.get(it, ()) for it in successor.existentials)
                if not all(map(facts.isdisjoint, several)):
                    self._saturation.tell(context, {BOTTOM})
                other = successors[only.setdefault((role, filler), successor).existentials[0]]
                if other is not successor:
                    other.existentials += successor.existentials
                    other.fillers |= successor.fillers
                    other.edge = self._saturation.edges.of_roles(
                        other.edge.roles | successor.edge.roles
                    )
                    successors.update(dict.fromkeys(successor.existentials, other))
                    pending.append(other)
                    break

    def _merge_with_parent(self, context: Context) -> None:
        for successor in dict.fromkeys(self._own[context].values()):
            edge, child = None, successor.link.child
            while edge is not successor.edge:
                edge = successor.edge
                for holder, role, filler, _ in edge.counting:
                    if holder not in child.facts or filler not in context.facts:
                        continue
                    for below in self.of(child).values():
                        if role in below.edge.roles and _is_in(below, filler):
                            self._saturation.tell(context, below.fillers)
                            back = {it.inverse for it in below.edge.roles}
                            successor.edge = self._saturation.edges.of_roles(
                                successor.edge.roles | back
                            )


def _is_in(successor: Successor, atom: int) -> bool:
    return atom == TOP or atom in successor.link.child.facts
