"""Turns atoms back into class expressions that clauses can test for or conclude.

An expression such as ∃r.A can hold of an individual although the data has no such successor. It
then gets a `helper` class. Its `condition`, for the left of an axiom, is `expression ⊔ helper`. Its
`conclusion`, for the right, is the helper and as much of the expression as clauses can conclude.
"""

from dataclasses import replace

from worl_rdf.dl.horn.saturation import Saturation
from worl_rdf.dl.normal_form import BOTTOM, TOP, AtMostOne
from worl_rdf.syntax import (
    NOTHING,
    THING,
    And,
    AtLeast,
    Cardinality,
    Complement,
    Concept,
    Filler,
    HasSelf,
    HasValue,
    Max,
    Min,
    Named,
    Negation,
    OneOf,
    Only,
    Or,
    Some,
    intersection,
    is_condition,
    union,
)
from worl_rdf.translate import Helpers
from worl_rdf.values import DataNot, DataRange


class Naming:
    """`read` and `written` are the atoms that derived rules test for, and conclude."""

    def __init__(
        self, saturation: Saturation, helpers: Helpers, read: set[int], written: set[int]
    ) -> None:
        self._theory = theory = saturation.theory
        self._merges = saturation.merges
        self._atoms = theory.atoms
        self._helpers = helpers
        self._names: dict[int, Named] = {}
        self._changed: dict[int, bool] = {}
        read = {*theory.left, *self._merges, *read}
        self.named = {atom for atom in read & {*theory.right, *written} if self._needs_name(atom)}
        self.conditionals: list[tuple[Concept, Concept]] = []
        """For each ¬A ⊔ B given to `conclusion`, helper ⊓ A ⊑ B. The caller empties the list."""

    def _needs_name(self, atom: int) -> bool:
        """Whether it needs a helper, since clauses cannot both test for and conclude it."""
        meaning = self._atoms.meanings[atom]
        is_plain = isinstance(meaning, Named | And | HasValue | HasSelf | OneOf | DataRange)
        return atom in self._theory.unions or not (is_plain or atom in self._atoms.schematic)

    def helper(self, atom: int) -> Named:
        if atom not in self._names:
            self._names[atom] = Named(self._helpers.fresh("horn", self.meaning(atom)))
        return self._names[atom]

    def meaning(self, atom: int) -> Concept:
        if atom in self._merges:
            at_most, existential = self._merges[atom]
            maximum, stated = self.as_maximum(at_most), self.meaning(existential)
            match stated, maximum.filler:
                case Some(role, Concept() as filler), Concept() as counted:
                    stated = Some(role, intersection((filler, counted)))
            return And((maximum, stated))
        meaning = self._atoms.meanings[atom]
        assert isinstance(meaning, Concept)
        return meaning

    def as_maximum(self, at_most: AtMostOne) -> Max:
        counted = self._atoms.meanings[at_most.filler]
        assert counted is not None
        return Max(1, at_most.role, counted)

    def changes(self, atom: int) -> bool:
        """Whether a helper stands anywhere in the atom's expression."""
        if atom not in self._changed:
            inner = self._theory.conditionals.get(atom, ()) + self._atoms.kids[atom]
            self._changed[atom] = atom in self.named or any(map(self.changes, inner))
        return self._changed[atom]

    def condition(self, atom: int, *, whole: bool = False) -> Concept:
        """The test for the atom. What clauses cannot test becomes owl:Nothing, unless `whole`."""
        if atom not in self.named:
            return self.structure(atom, whole)
        cases = (self.structure(atom, whole), self.helper(atom))
        return union(case for case in cases if case != NOTHING)

    def structure(self, atom: int, whole: bool = False) -> Concept:
        """The test for the atom by its parts, without its own helper."""
        meaning, kids = self._atoms.meanings[atom], self._atoms.kids[atom]
        match meaning:
            case Named() | OneOf() | HasValue() | HasSelf():
                return meaning
            case _ if atom not in self._theory.left and atom not in self._theory.paths.restrictions:
                return NOTHING
            case Negation() | AtLeast() if not whole and not is_condition(meaning):
                return NOTHING  # Leaving out part of what is negated would conclude too much.
            case And():
                operands = tuple(self.condition(kid, whole=whole) for kid in kids)
                return NOTHING if NOTHING in operands else And(operands)
            case Or():
                cases = (self.condition(kid, whole=whole) for kid in kids)
                return union(case for case in cases if case != NOTHING)
            case Negation():
                return Negation(self.condition(kids[0], whole=whole))
            case Some() | Min() | AtLeast():
                filler = self._filler(meaning, kids[0], whole)
                return NOTHING if filler == NOTHING else replace(meaning, filler=filler)
        return self.meaning(atom) if whole else NOTHING

    def _filler(self, meaning: Some | Cardinality, kid: int, whole: bool = False) -> Filler:
        if isinstance(meaning.filler, DataRange):
            return meaning.filler
        return self.condition(kid, whole=whole)

    def conclusion(self, atom: int) -> Concept:
        """As much of the atom as clauses can conclude; owl:Thing if that is nothing."""
        if atom not in self.named:
            return self._unfolded(atom)
        own, unfolded = self.helper(atom), self._unfolded(atom)
        return own if unfolded is THING else intersection((own, unfolded))

    def _unfolded(self, atom: int) -> Concept:
        meaning, kids = self._atoms.meanings[atom], self._atoms.kids[atom]
        match meaning:
            case Named() | HasValue() | HasSelf() | OneOf((_,)):
                return meaning
            case _ if atom not in self._theory.right or atom in self._theory.unnamed:
                return THING
            case And():
                return intersection(map(self.conclusion, kids))
            case Only(role, DataNot(excluded)):
                return Max(0, role, excluded)
            case Only(_, DataRange()) | Max(_, _, DataRange()):
                return meaning
            case Only(role):
                filler = self.conclusion(kids[0])
                return THING if filler == THING else Only(role, filler)
            case Max(1, role):
                counted = self._filler(meaning, kids[0])
                return THING if counted == NOTHING else Max(1, role, counted)
            case Min(_, role):
                return self.conclusion(self._atoms.some(role, kids[0]))
        return self._conditional(atom) if atom in self._theory.conditionals else THING

    def _conditional(self, atom: int) -> Concept:
        tested, concluded = self._theory.conditionals[atom]
        condition = self.condition(tested)
        if condition == NOTHING or concluded == TOP:
            return THING
        if concluded == BOTTOM:
            return Complement(condition)
        if atom in self._atoms.schematic:
            return THING
        conclusion = self.conclusion(concluded)
        self.conditionals.append((And((self.helper(atom), condition)), conclusion))
        return self.helper(atom)
