"""Derives the rules that stand in for unnamed successors, for all data or for the data at hand.

What a successor implies can depend on any combination of its parent's classes. Open contexts cover
every combination, which may take exponentially many rules. So they get little time if the data is
there to ask. If they do not finish, the rewriting works *on demand*: the program records which of
the classes that matter each individual has, and `cover` adds the rules for those combinations.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from enum import Enum, auto

from worl_rdf.dl.horn.data_values import open_values_of_unnamed
from worl_rdf.dl.horn.rule_reduction import shorten
from worl_rdf.dl.horn.saturation import Saturation
from worl_rdf.dl.normal_form import BudgetError, Implication, Theory
from worl_rdf.syntax import is_data_restriction

PATIENCE = 50_000
"""The steps for which open contexts may make assumptions, before the rewriting goes on demand."""
_MOST_BANDS = 24
"""With more ranges on one data property, the rewriting goes on demand at once."""


class Coverage(Enum):
    """Which combinations of classes the rules must cover."""

    DATA = auto()
    """Those that the data has. The caller reports them to `Rewriting.cover`."""
    ALL = auto()


class Rewriting:
    """The rules for these existentials, which must include all that the data can have."""

    def __init__(
        self, theory: Theory, existentials: Collection[int], coverage: Coverage, budget: int
    ) -> None:
        self._theory = theory
        self._existentials = existentials
        self.is_open = True
        """Whether the rules cover every combination."""
        self.is_saturated = theory.paths.room >= 0
        """Whether they cover what was asked for."""
        patience = PATIENCE if coverage is Coverage.DATA else budget
        self.saturation = Saturation(theory, budget, patience)
        self._shortened: tuple[int, list[Implication]] = (0, [])
        """How many of the derived rules have been replaced by fewer, and by which."""
        self._lazy: list[int] = []
        """The atoms that get rules only once the data has them."""
        bands = _bands(theory, existentials) if coverage is Coverage.DATA else []
        if bands or not self._try_open_contexts():
            self.is_open, self._lazy = False, bands
            self.is_saturated &= coverage is Coverage.DATA
            self.saturation = Saturation(theory, budget)
            classes = theory.atoms.names if coverage is Coverage.ALL else ()
            self.cover([(atom,) for atom in classes])

    @property
    def rules(self) -> list[Implication]:
        """The first atom of each body is the expression that the rule unfolds."""
        count, rules = self._shortened
        return rules + self.saturation.entailed[count:]

    def deciding_atoms(self) -> tuple[list[int], list[int]]:
        """On demand: the atoms whose rules depend on the data, and what successors ask of it."""
        saturation = self.saturation
        if self.is_open:
            return [], []
        asking = [it for it in self._existentials if saturation.asks_about_parent(it)]
        asking = sorted({*asking, *self._lazy})
        return asking, saturation.asked_atoms() if asking else []

    def cover(self, combinations: Iterable[tuple[int, ...]]) -> bool:
        """Add the rules for elements with these atoms. True if that changed anything."""
        saturation = self.saturation
        before = len(saturation.entailed), self.is_saturated
        try:
            for existential in sorted({*self._existentials} - {*self._lazy}):
                saturation.plain_successor(existential)
            for atoms in combinations:
                saturation.root(*atoms)
            saturation.complete()
            if len(saturation.entailed) > self._shortened[0]:
                self._shorten()
        except BudgetError:
            self.is_saturated = False
        return before != (len(saturation.entailed), self.is_saturated)

    def _try_open_contexts(self) -> bool:
        saturation = self.saturation
        try:
            for existential in self._existentials:
                saturation.open_existential(existential)
            saturation.complete()
            while open_values_of_unnamed(saturation):
                saturation.complete()
            self._shorten()
        except BudgetError:
            return False
        return True

    def _shorten(self) -> None:
        self._shortened = len(self.saturation.entailed), shorten(self.saturation)


def _bands(theory: Theory, existentials: Collection[int]) -> list[int]:
    """The `some` and `only` restrictions on the data properties that have many.

    Each can imply most of the others, so rules for all of them would be quadratically many.
    """
    by_role = defaultdict(list)
    for atom in (*existentials, *(step.holder for step in theory.universals)):
        if is_data_restriction(meaning := theory.atoms.meanings[atom]):
            by_role[meaning.role].append(atom)
    return [atom for atoms in by_role.values() if len(atoms) > _MOST_BANDS for atom in atoms]
