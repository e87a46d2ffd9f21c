"""Writes a theory's rules about neighbours as propositional rules about an element and its parent.

A ⊑ ∀r.B      parent_has(A), edge(r) → B    and    A, edge(r⁻) → parent_gets(B)
A ⊑ ≤1 r.B    parent_has(A), edge(r), B → counted(≤1 r.B), a new atom; see `merge_rules`
r ⊑ s         edge(r) → edge(s)    and    edge(r⁻) → edge(s⁻)
an edge rule  edge(r₁), …, edge(rₙ) → parent_gets(B)
"""

from collections.abc import Iterable, Iterator

from worl_rdf.dl.normal_form import TOP, AtMostOne, Implication, Reasons, Theory


def edge_rules(theory: Theory) -> Iterator[Implication]:
    atoms = theory.atoms
    for role, supers in theory.roles.told.items():
        for above, origin in supers.items():
            yield from _rule([atoms.edge(role)], atoms.edge(above), (origin,))
    for roles, head, reasons in theory.edge_rules:
        yield from _rule(map(atoms.edge, roles), atoms.parent_gets(head), reasons)
    for holder, role, filler, reasons in theory.steps:
        yield from _rule([atoms.parent_has(holder), atoms.edge(role)], filler, reasons)
        yield from _rule([holder, atoms.edge(role.inverse)], atoms.parent_gets(filler), reasons)
    for counted, (holder, role, filler, origin) in theory.at_most.items():
        body = (atoms.edge(role), filler, atoms.parent_has(holder))
        yield from _rule(body, counted, (origin,) if holder == TOP else ())


def merge_rules(
    theory: Theory, merged: int, at_most: AtMostOne, existential: int
) -> Iterator[Implication]:
    """`merged` says that the existential's successor is the only one that `at_most` allows.

    So any neighbour that the restriction counts, be it a child or the parent, has that
    successor's role and filler. With M = merged(≤1 s.C, ∃r.B), the rules are:

        parent_has(M), edge(s), C   →  B, edge(r)
        M, edge(s⁻), parent_has(C)  →  parent_gets(B), edge(r⁻)
    """
    atoms = theory.atoms
    role, filler = theory.existentials[existential]
    down = (atoms.parent_has(merged), atoms.edge(at_most.role), at_most.filler)
    up = (merged, atoms.edge(at_most.role.inverse), atoms.parent_has(at_most.filler))
    yield from _rule(down, filler)
    yield from _rule(up, atoms.parent_gets(filler))
    yield from _rule(down, atoms.edge(role))
    yield from _rule(up, atoms.edge(role.inverse))


def _rule(body: Iterable[int], head: int, reasons: Reasons = ()) -> Iterator[Implication]:
    atoms = tuple(atom for atom in dict.fromkeys(body) if atom != TOP)
    if head != TOP and head not in atoms:
        yield Implication(atoms, head, reasons)
