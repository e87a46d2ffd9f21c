"""Derives some Horn consequences of unions on the right, and of ∀ and ≥n on the left.

The calculus treats these expressions as opaque atoms. Each function here compares their operands or
fillers in a saturation, and gives a sound rule between the atoms. The rules are not complete.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple, TypeAlias

from worl_rdf.dl.normal_form.atoms import BOTTOM, TOP
from worl_rdf.dl.normal_form.theory import Reasons, Step, Theory
from worl_rdf.syntax import And, Concept, Min, Only

Subsumers: TypeAlias = Callable[[int], Collection[int]]
"""Gives the atoms that a saturation derives from one atom."""


class Lemma(NamedTuple):
    """body → head, which follows from the reasons, and from subsumptions between atoms."""

    body: int
    head: int
    reasons: Reasons
    subsumptions: list[tuple[int, int]]


def lemmas(theory: Theory, subsumers: Subsumers, unused: Collection[int] = ()) -> Iterator[Lemma]:
    """The lemmas that follow now, except about `unused` universals. Adding them may give more."""
    yield from _shared_by_all_cases(theory, subsumers)
    universals = _tested_by_filler(theory, Only)
    stated = [it for it in theory.universals if it.holder not in unused] if universals else []
    yield from _weaker_universals(theory, subsumers, stated, universals)
    yield from _entailed_ranges(theory, subsumers, universals)
    yield from _weaker_minimums(theory, subsumers)


def prepare_lemmas(theory: Theory) -> bool:
    """Make the probes that `lemmas` reads, and say whether it can find anything."""
    tested = _tested_by_filler(theory, Only)
    for universals in tested.values():
        for _, meaning in universals:
            theory.probe(meaning.role.inverse)
    return bool(tested or theory.unions or theory.several)


def _shared_by_all_cases(theory: Theory, subsumers: Subsumers) -> Iterator[Lemma]:
    """A ⊔ B ⊑ C, if A ⊑ C and B ⊑ C."""
    for union, operands in theory.unions.items():
        possible = [case for case in map(subsumers, operands) if BOTTOM not in case]
        known = subsumers(union)
        for atom in [it for it in possible[0] if it not in known] if possible else [BOTTOM]:
            if atom in known or not all(atom in case for case in possible):
                continue
            meaning = theory.atoms.meanings[atom]
            is_stated = atom in theory.left or atom in theory.right or atom in theory.atoms.names
            if atom == BOTTOM or (
                is_stated and isinstance(meaning, Concept) and not isinstance(meaning, And)
            ):
                yield Lemma(union, atom, (), [(operand, atom) for operand in operands])


_ByFiller: TypeAlias = dict[int, list[tuple[int, Only | Min]]]


def _weaker_universals(
    theory: Theory, subsumers: Subsumers, stated: list[Step], tested: _ByFiller
) -> Iterator[Lemma]:
    """∀r.A ⊑ ∀s.B, if s ⊑ r and A ⊑ B.

    The weakest fillers come first, so that nested bands give a chain of lemmas and not all pairs.
    """
    for holder, role, filler, reasons in sorted(stated, key=lambda it: len(subsumers(it.filler))):
        facts = subsumers(filler)
        for weaker in list(tested) if BOTTOM in facts else [it for it in facts if it in tested]:
            for atom, meaning in tested[weaker]:
                path = theory.roles.supers(meaning.role).get(role)
                if path is not None and atom not in subsumers(holder):
                    yield Lemma(holder, atom, (*reasons, *path), [(filler, weaker)])


def _entailed_ranges(theory: Theory, subsumers: Subsumers, tested: _ByFiller) -> Iterator[Lemma]:
    """⊤ ⊑ ∀r.A, if ∃r⁻.⊤ ⊑ A. The hierarchy writes that range, so a second run would find it."""
    for filler, universals in tested.items():
        for atom, meaning in universals:
            any_value = theory.probes[meaning.role.inverse]
            facts = subsumers(any_value)
            if filler in facts or BOTTOM in facts:
                yield Lemma(TOP, atom, (), [(any_value, filler)])


def _weaker_minimums(theory: Theory, subsumers: Subsumers) -> Iterator[Lemma]:
    """≥n r.A ⊑ ≥m s.B, if n ≥ m, r ⊑ s and A ⊑ B."""
    tested = _tested_by_filler(theory, Min)
    for stated in [atom for atoms in theory.several.values() for atom in atoms] if tested else ():
        strong, (filler,) = theory.atoms.meanings[stated], theory.atoms.kids[stated]
        assert isinstance(strong, Min)
        for weaker in sorted(tested.keys() & subsumers(filler)):
            for atom, meaning in tested[weaker]:
                path = theory.roles.supers(strong.role).get(meaning.role)
                if path is not None and isinstance(meaning, Min) and meaning.count <= strong.count:
                    yield Lemma(stated, atom, path, [(filler, weaker)])


def _tested_by_filler(theory: Theory, kind: type[Only | Min]) -> _ByFiller:
    atoms = theory.atoms
    found = defaultdict(list)
    for atom in theory.stated_left:
        meaning = atoms.meanings[atom]
        if isinstance(meaning, kind) and atom not in atoms.schematic:
            found[atoms.kids[atom][0]].append((atom, meaning))
    return found
