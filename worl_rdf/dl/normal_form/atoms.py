"""Numbers the propositions that the calculus reasons with, which it calls atoms.

An atom is a small integer. It stands for a class expression or data range that holds of an element,
for a role by which the element's parent reaches it, or for a statement about that parent.
"""

from typing import cast

from worl_rdf.syntax import (
    NOTHING,
    THING,
    And,
    Cardinality,
    Complement,
    Concept,
    Filler,
    HasSelf,
    HasValue,
    Named,
    Negation,
    OneOf,
    Only,
    Or,
    Role,
    Some,
    is_data_restriction,
    some,
)
from worl_rdf.terms import AUX, Argument, Term, Variable, is_literal
from worl_rdf.values import ANY_LITERAL, DataNot, DataOneOf, canonical

TOP = 0
BOTTOM = 1


class Atoms:
    """One atom for each distinct expression, wherever it occurs.

    So A ⊑ E and E ⊑ B give A ⊑ B even if the calculus has no rule for the expression E.
    """

    def __init__(self) -> None:
        self.meanings: list[Filler | None] = [THING, NOTHING]
        """The expression of each atom, if it has one."""
        self.kids: list[tuple[int, ...]] = [(), ()]
        """The atoms of each atom's direct subexpressions."""
        self.names: dict[int, Term] = {}
        """The named classes, apart from owl:Thing and owl:Nothing."""
        self.schematic: set[int] = set()
        """Expressions with a nominal schema: they mean nothing outside their own axiom."""
        self.roles: dict[int, Role] = {}
        """The role of each `edge` atom."""
        self.of_parent: dict[int, int] = {}
        """For each `parent_has` atom, what the parent has."""
        self.for_parent: dict[int, int] = {BOTTOM: BOTTOM}
        """For each atom that says something of the parent, what it says."""
        self._known: dict[object, int] = {THING.name: TOP, ANY_LITERAL: TOP, NOTHING.name: BOTTOM}
        self.marker = self.fresh(Named(AUX.marker))
        """A class that no axiom mentions."""

    def fresh(self, meaning: Filler | None = None, kids: tuple[int, ...] = ()) -> int:
        self.meanings.append(meaning)
        self.kids.append(kids)
        return len(self.kids) - 1

    def of(self, filler: Filler) -> int:
        """`filler` is in negation normal form."""
        if isinstance(filler, Named):
            return self.named(filler.name)
        if isinstance(filler, HasValue):
            # Ontologies that define their classes by tags repeat these by the thousand.
            atom = self._known.get(filler)
            if atom is None:
                atom = self._known[filler] = self._of_expression(filler)
            return atom
        return self._of_expression(filler)

    def named(self, name: Term) -> int:
        atom = self._known.get(name)
        if atom is None:
            atom = self._known[name] = self.fresh(Named(name))
            self.names[atom] = name
        return atom

    def _of_expression(self, filler: Filler) -> int:
        key, kids = self._analyse(filler)
        atom = self._intern(key, filler, kids)
        is_variable = isinstance(filler, OneOf) and isinstance(filler.members[0], Variable)
        if is_variable or not self.schematic.isdisjoint(kids):
            self.schematic.add(atom)
        return atom

    def some(self, role: Role, kid: int) -> int:
        key = (Some, role, kid)
        atom = self._known.get(key)
        if atom is None:
            atom = self._known[key] = self.fresh(some(role, self._filler(kid)), (kid,))
            if kid in self.schematic:
                self.schematic.add(atom)
        return atom

    def only(self, role: Role, kid: int) -> int:
        return self._intern((Only, role, kid), Only(role, self._filler(kid)), (kid,))

    def intersection(self, kids: tuple[int, ...]) -> int:
        """The kids must be class expressions with no nominal schema."""
        key = (And, frozenset(kids))
        atom = self._known.get(key)
        if atom is None:
            operands = cast("tuple[Concept, ...]", tuple(map(self.meanings.__getitem__, kids)))
            atom = self._known[key] = self.fresh(And(operands), kids)
        return atom

    def _filler(self, atom: int) -> Filler:
        filler = self.meanings[atom]
        assert filler is not None
        return filler

    def edge(self, role: Role) -> int:
        """The atom that holds of an element if its parent reaches it by the role."""
        atom = self._intern((role.name, role.is_inverse))
        self.roles[atom] = role
        return atom

    def parent_has(self, atom: int) -> int:
        """The assumption that the parent has the atom. None is needed for TOP."""
        if atom == TOP:
            return TOP
        marker = self._intern(("has", atom))
        self.of_parent[marker] = atom
        return marker

    def parent_gets(self, atom: int) -> int:
        """The conclusion that the parent has the atom."""
        if atom in (TOP, BOTTOM):
            return atom
        marker = self._intern(("gets", atom))
        self.for_parent[marker] = atom
        return marker

    def _intern(
        self, key: object, meaning: Filler | None = None, kids: tuple[int, ...] = ()
    ) -> int:
        atom = self._known.get(key)
        if atom is None:
            atom = self._known[key] = self.fresh(meaning, kids)
        return atom

    def _analyse(self, filler: Filler) -> tuple[object, tuple[int, ...]]:
        """A key made of atoms, so that no nested expression is hashed twice, and those atoms."""
        match filler:
            case And(operands) | Or(operands):
                kids = tuple(map(self.of, operands))
                return (type(filler), frozenset(kids)), kids
            case Some(role, inner) | Only(role, inner):
                kid = self.of(inner)
                return (type(filler), role, kid), (kid,)
            case HasValue(role, value):
                kid = self.of(_singleton(value))
                # Equal literals that are spelt differently stay apart: each is concluded as spelt.
                spelling = (value,) if is_data_restriction(filler) else ()
                return (Some, role, kid, *spelling), (kid,)
            case Cardinality(count, role, inner):
                kid = self.of(inner)
                return (type(filler), count, role, kid), (kid,)
            case Complement(inner) | Negation(inner) | DataNot(inner):
                kid = self.of(inner)
                return (type(filler), kid), (kid,)
            case OneOf(members) if len(members) > 1:
                kids = tuple(self.of(OneOf((member,))) for member in members)
                return (OneOf, frozenset(kids)), kids
            case HasSelf(role):
                return (HasSelf, role.name), ()
            case DataOneOf(values):
                return DataOneOf(tuple(map(canonical, values))), ()
        return filler, ()


def _singleton(value: Argument) -> Filler:
    if isinstance(value, str) and is_literal(value):
        return DataOneOf((value,))
    return OneOf((value,))
