"""Decides which axioms need the canonical model, and whether that is complete for them."""

from collections.abc import Iterator
from functools import cached_property

from worl_rdf.dl.normal_form import RESTRICTIONS, TOP, Entry, IndexedTBox, UnnamedElements, within
from worl_rdf.syntax import (
    Atom,
    HasSelf,
    HasValue,
    Max,
    Member,
    Named,
    OneOf,
    Only,
    Role,
    Rule,
    Statement,
    SubClassOf,
    SubPropertyOf,
    concepts_in,
    is_data_restriction,
    is_nonmonotonic,
    subconcepts,
)
from worl_rdf.terms import OWL, Argument


class Scope:
    def __init__(self, tbox: IndexedTBox, elements: UnnamedElements) -> None:
        self._theory = theory = tbox.theory
        self._entries = entries = tbox.entries + tbox.questions
        self._top_property = tbox.top_property
        self._elements = elements
        axioms = (entry.normalised.axiom for entry in entries)
        self._rules = [axiom for axiom in axioms if isinstance(axiom, Rule) and axiom.unnamed]
        self.existentials = [
            atom
            for atom in elements.existentials
            if not is_data_restriction(theory.atoms.meanings[atom])
        ]
        """Those that get a constant. A data value needs none, as nothing leads on from it."""

    @cached_property
    def constructs(self) -> dict[Statement, str]:
        """The statements that need the canonical model, each with the name of its construct."""
        found = {self._top_property: "the top property"} if self._top_property else {}
        for entry in self._entries if self.existentials or self._rules else ():
            for construct in self._constructs_in(entry):
                found.setdefault(entry.normalised.origin, construct)
        return found

    @cached_property
    def downward(self) -> set[Role]:
        """The roles that have a path with an edge to an unnamed element in it."""
        theory = self._theory
        edges = [theory.existentials[atom].role for atom in self.existentials]
        edges += (Role(head.name) for _, head in self._edge_heads())
        return theory.roles.spanning(edges)

    @cached_property
    def _long(self) -> set[Role]:
        heads = (
            Role(head.name)
            for rule, head in self._edge_heads()
            if not any(self._is_direct(atom, head) for atom in _edges(rule))
        )
        long = self._theory.roles.spanning([*heads, Role(OWL.topObjectProperty)])
        # A rule that copies an edge copies a long one too.
        copies = [
            (Role(it.name), Role(head.name))
            for rule, head in self._edge_heads()
            for it in _edges(rule)
            if it.arguments == head.arguments
        ]
        while more := [head for body, head in copies if body in long and head not in long]:
            long |= self._theory.roles.spanning(more)
        return long | {role.inverse for role in long}

    def is_simple(self, role: Role) -> bool:
        """Whether an edge with this role to a constant leads to the very successor that it was
        made for. Only then do two such edges, or a loop, mean what they seem to."""
        return self._theory.roles.is_simple(role) and role not in self._long

    def has_only_named_values(self, role: Role) -> bool:
        ways = (self.downward, self._upward, self._theory.looping_roles())
        return (
            not any(role in roles for roles in ways) and role.inverse not in self._elements.outgoing
        )

    def may_be_unnamed(self, rule: Rule) -> set[Argument]:
        """The rule's marked variables, without those that the canonical model could misjudge."""
        found: set[Argument] = set(rule.unnamed)
        for variable in rule.unnamed:
            incoming = {it for it in _edges(rule) if it.arguments[1] == variable}
            loops = {it for it in incoming if it.arguments[0] == variable}
            joined = incoming if len(incoming - loops) > 1 else loops
            if not all(self.is_simple(Role(it.name)) for it in joined):
                found.discard(variable)
        return found

    def is_worth_building(self) -> bool:
        """The model must settle the answer to be built, or else cases are needed anyway.

        The exception is a marked rule, whose author has asked for it.
        """
        return bool(self.constructs) and (bool(self._rules) or self.is_complete)

    @cached_property
    def is_complete(self) -> bool:
        """Whether nothing passes from a parent to its unnamed successor but ranges."""
        theory, downward = self._theory, self.downward
        universal = theory.roles.supers(Role(OWL.topObjectProperty))
        passes_down = any(
            step.holder != TOP and step.role in downward and step.role not in universal
            for step in theory.steps
        )
        merges = (it.role for it in theory.at_most.values())
        turns = (
            chain
            for chain in theory.roles.chains
            if not downward.isdisjoint(chain.links) and not self._upward.isdisjoint(chain.links)
        )
        return not (
            passes_down
            or not all(map(self.has_only_named_values, merges))
            or any(turns)
            or any(self._lacks_ranges())
            or not all(map(self._reads_downward, self._entries))
            or any(len(self.may_be_unnamed(it)) < len(it.unnamed) for it in self._rules)
        )

    @cached_property
    def _upward(self) -> set[Role]:
        return {role.inverse for role in self.downward if role.name != OWL.topObjectProperty}

    def _is_direct(self, atom: Atom, head: Atom) -> bool:
        return atom.arguments == head.arguments and self._theory.roles.is_simple(Role(atom.name))

    def _edge_heads(self) -> Iterator[tuple[Rule, Atom]]:
        """The heads that make an edge to what may be an unnamed element."""
        for rule in self._rules:
            for head in rule.heads:
                if (
                    isinstance(head, Atom)
                    and head.arguments[1:2]
                    and head.arguments[1] in rule.unnamed
                ):
                    yield rule, head

    def _ranges(self, role: Role) -> set[int]:
        above = self._theory.roles.supers(role)
        return {it.filler for it in self._theory.steps if it.holder == TOP and it.role in above}

    def _lacks_ranges(self) -> Iterator[bool]:
        """A constant has the ranges of its own role, and cannot be given those of a longer path."""
        theory = self._theory
        for chain in theory.roles.irregular:
            if chain.sup in self.downward or chain.links[-1].name == OWL.topObjectProperty:
                yield not self._ranges(chain.sup) <= self._ranges(chain.links[-1])
        for rule, head in self._edge_heads():
            known: set[int] = set()
            for item in rule.body:
                if isinstance(item, Atom) and item.arguments[-1] == head.arguments[1]:
                    is_class = len(item.arguments) == 1
                    known |= (
                        {theory.atoms.of(Named(item.name))}
                        if is_class
                        else self._ranges(Role(item.name))
                    )
            yield not self._ranges(Role(head.name)) <= known

    def _reads_downward(self, entry: Entry) -> bool:
        """Whether the canonical model has all the edges that the axiom's variables can match."""
        theory, axiom = self._theory, entry.normalised.axiom
        if isinstance(axiom, Rule) and axiom.unnamed:
            members = (it.concept for it in axiom.body if isinstance(it, Member))
            loops = (
                it.role
                for member in members
                for it in subconcepts(member)
                if isinstance(it, HasSelf)
            )
            roles = {Role(it.name) for it in _edges(axiom) if it.arguments[0] in axiom.unnamed}
            if not self._upward.isdisjoint(roles) or not all(map(self.is_simple, loops)):
                return False
        for atom in self._atoms_in(entry):
            meaning = theory.atoms.meanings[atom]
            if isinstance(meaning, HasSelf) and atom in theory.left:
                is_universal = meaning.role.name == OWL.topObjectProperty
                if meaning.role in self._long and not is_universal:
                    return False
            if atom in theory.atoms.schematic and isinstance(meaning, RESTRICTIONS):
                is_shadowed = isinstance(axiom, SubClassOf) or bool(getattr(axiom, "unnamed", ()))
                is_seen = is_shadowed and not any(map(is_nonmonotonic, concepts_in(axiom)))
                if meaning.role in self._upward or (not is_seen and self._is_unnamed(meaning.role)):
                    return False
                if isinstance(meaning, Only | Max) and self._is_unnamed(meaning.role):
                    return False
        return True

    def _is_unnamed(self, role: Role) -> bool:
        return role.name in self._elements.properties

    def _atoms_in(self, entry: Entry) -> Iterator[int]:
        return (
            it for pair in entry.inclusions for side in pair for it in within(self._theory, side)
        )

    def _constructs_in(self, entry: Entry) -> Iterator[str]:
        theory, axiom = self._theory, entry.normalised.axiom
        if isinstance(axiom, Rule) and axiom.unnamed:
            yield "a rule with unnamed variables"
        if not self.existentials:
            return
        if isinstance(axiom, SubPropertyOf):
            is_irregular = any(it[:2] == (axiom.chain, axiom.sup) for it in theory.roles.irregular)
            if is_irregular and any(map(self._is_unnamed, axiom.chain)):
                yield "a property chain that is not regular"
        for atom in self._atoms_in(entry):
            meaning = theory.atoms.meanings[atom]
            is_held = atom in self._elements.held and atom in theory.right
            is_individual = not is_data_restriction(meaning) and atom not in theory.unions
            if atom in theory.atoms.schematic:
                if is_held or (
                    isinstance(meaning, RESTRICTIONS) and self._is_unnamed(meaning.role)
                ):
                    yield "a nominal schema"
            elif is_held and isinstance(meaning, HasValue | OneOf) and is_individual:
                yield "a nominal"


def _edges(rule: Rule) -> list[Atom]:
    return [item for item in rule.body if isinstance(item, Atom) and len(item.arguments) == 2]
