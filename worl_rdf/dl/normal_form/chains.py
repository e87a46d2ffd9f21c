"""Eliminates role chains: it gives rules that recognise ∃t.C one edge at a time.

With X for ∃t.C, and an *end* for what may hold where a t-path that proves X stops, the rules are:

    s ⊑ t, s composite      ∃s.end → X
    r ∘ s ⊑ t               ∃r.∃s.end → X
    r ∘ t ⊑ t               ∃r.X → X
    t ∘ t ⊑ t               X is an end, as C is
    t ∘ r ⊑ t               the only end is F = ∀t⁻.X;  C → F,  ∃r.F → F,  and X → F if t ∘ t ⊑ t

The restrictions that these rules test for are eliminated in turn. That ends, since the chains are
regular, but it can make exponentially many. The atoms are the states of the role's automaton in
Horrocks and Sattler, "Decidability of SHIQ with Complex Role Inclusion Axioms", 2004; here each is
a class expression, so every rule is entailed.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from worl_rdf.dl.normal_form.atoms import TOP, Atoms
from worl_rdf.dl.normal_form.roles import RoleBox
from worl_rdf.syntax import Role, Statement

_Reasons: TypeAlias = tuple[Statement, ...]


class PathRule(NamedTuple):
    """body → head, or ∃role.body → head if `is_step`. It serves to recognise paths of `role`."""

    body: int
    head: int
    role: Role
    reasons: _Reasons
    is_step: bool = False


class _Path(NamedTuple):
    links: tuple[Role, ...]
    reasons: _Reasons


class _Grammar(NamedTuple):
    """The ways to make a path of one role."""

    whole: list[_Path]
    prefixes: list[_Path]
    """These can go before a path of the role."""
    suffixes: list[_Path]
    transitivity: _Reasons
    """Empty unless the role is transitive."""


class Paths:
    """`add_step(role, filler, atom)` adds the rule that one edge to a filler proves the atom."""

    def __init__(
        self, atoms: Atoms, roles: RoleBox, add_step: Callable[[Role, int, int], None], room: int
    ) -> None:
        self._atoms = atoms
        self._roles = roles
        self._add_step = add_step
        self._grammars: dict[Role, _Grammar] = {}
        self.room = room
        """How many more restrictions may be made. If it is negative, some rules are missing."""
        self.rules: list[PathRule] = []
        self.restrictions: set[int] = set()
        """The existential restrictions that have their rules."""

    def recognise(self, atom: int, role: Role, filler: int) -> None:
        """Add the rules for `atom`, which is ∃role.filler."""
        if atom not in self.restrictions:
            self.restrictions.add(atom)
            self._add_step(role, filler, atom)
            if self.room >= 0 and not self._roles.is_simple(role):
                self._unfold(atom, role, filler)

    def propagate(self, holder: int, role: Role, filler: int, reasons: _Reasons) -> None:
        """Add the rules for holder ⊑ ∀role.filler on paths, by way of ∃role⁻.holder ⊑ filler."""
        start = self._restriction([role.inverse], holder)
        self.rules.append(PathRule(start, filler, role.inverse, reasons))

    def _restriction(self, links: Sequence[Role], filler: int) -> int:
        for role in reversed(links):
            atom = self._atoms.some(role, filler)
            if atom not in self.restrictions:
                self.room -= 1
                self.recognise(atom, role, filler)
            filler = atom
        return filler

    def _unfold(self, atom: int, role: Role, filler: int) -> None:
        if role not in self._grammars:
            self._grammars[role] = _grammar(self._roles, role)
        grammar = self._grammars[role]
        for end, reasons in self._ends(atom, role, filler):
            if end != filler:
                self.rules.append(PathRule(end, atom, role, reasons, True))
            for links, why in grammar.whole:
                self.rules.append(
                    PathRule(self._restriction(links, end), atom, role, reasons + why)
                )
        for links, why in grammar.prefixes:
            self.rules.append(PathRule(self._restriction(links, atom), atom, role, why))

    def _ends(self, atom: int, role: Role, filler: int) -> list[tuple[int, _Reasons]]:
        """Each end of the restriction, with the reasons why it is one."""
        grammar = self._grammars[role]
        ends: list[tuple[int, _Reasons]] = [(filler, ())]
        if grammar.transitivity and filler != TOP:
            ends.append((atom, grammar.transitivity))
        if not grammar.suffixes or filler == TOP:
            return ends
        only_end = self._atoms.only(role.inverse, atom)
        self.rules += [PathRule(end, only_end, role, reasons) for end, reasons in ends]
        for links, why in grammar.suffixes:
            self.rules.append(PathRule(self._restriction(links, only_end), only_end, role, why))
        return [(only_end, ())]


def _grammar(roles: RoleBox, role: Role) -> _Grammar:
    whole = [_Path((below,), roles.supers(below)[role]) for below in roles.composites_below(role)]
    prefixes, suffixes = [], []
    transitivity: _Reasons = ()
    for chain in roles.definitions(role):
        # The chain may name an equivalent of the role, and then that equivalence is a reason too.
        equal = [link for link in chain.links if roles.are_equivalent(link, role)]
        paths = (roles.supers(chain.sup)[role], *(roles.supers(role)[link] for link in equal))
        path = _Path(roles.inner_links(chain), (chain.origin, *(it for p in paths for it in p)))
        if not path.links:
            transitivity = path.reasons
        elif path.links == chain.links:
            whole.append(path)
        elif chain.links[0] in equal:
            suffixes.append(path)
        else:
            prefixes.append(path)
    return _Grammar(whole, prefixes, suffixes, transitivity)
