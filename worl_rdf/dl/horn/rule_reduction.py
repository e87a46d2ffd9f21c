"""Replaces the saturation's derived rules by fewer equivalent ones, as each becomes a clause."""

from collections import defaultdict
from collections.abc import Iterable

from worl_rdf.dl.horn.saturation import Saturation
from worl_rdf.dl.normal_form import Implication
from worl_rdf.syntax import Some


def shorten(saturation: Saturation) -> list[Implication]:
    """Where E ⊑ ∃r.A, E ⊑ ∃r.B and A ⊑ B, one rule ∃r.A ⊑ ∃r.B serves every such E."""
    atoms = saturation.theory.atoms
    kept: list[Implication] = []
    links: dict[tuple[int, int], Implication | None] = {}
    heads: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)

    def is_linked(stronger: int, weaker: int) -> bool:
        if (stronger, weaker) not in links:
            links[stronger, weaker] = _link(saturation, stronger, weaker)
        return links[stronger, weaker] is not None

    for rule in list(saturation.entailed):
        if _restates_a_merge(saturation, rule):
            continue
        is_tested = rule.head in saturation.theory.left
        if not (is_tested and isinstance(atoms.meanings[rule.head], Some)):
            kept.append(rule)
            continue
        if not any(is_linked(earlier, rule.head) for earlier in _latest(heads[rule.body])):
            kept.append(rule)
        heads[rule.body].append(rule.head)
    return kept + [link for link in links.values() if link]


def _restates_a_merge(saturation: Saturation, rule: Implication) -> bool:
    """An atom for the merging of an existential's successor is derived only from that one."""
    merges = saturation.merges
    return any(merges[atom][1] == rule.head for atom in rule.body if atom in merges)


def _latest(heads: list[int]) -> Iterable[int]:
    """The last few heads: a superclass is found soon after its subclass, and comparing all
    pairs would be quadratic."""
    return reversed(heads[-8:])


def _link(saturation: Saturation, stronger: int, weaker: int) -> Implication | None:
    atoms = saturation.theory.atoms
    first, second = atoms.meanings[stronger], atoms.meanings[weaker]
    assert isinstance(first, Some) and isinstance(second, Some)
    path = saturation.theory.roles.supers(first.role).get(second.role)
    if path is None:
        return None
    filler = saturation.root(atoms.kids[stronger][0], with_successors=False)
    support = filler.facts.get(atoms.kids[weaker][0])
    return None if support is None else Implication((stronger,), weaker, (*path, support))
