"""Enters plain axioms into a `Theory`, straight from their columns of ids."""

import numpy as np

from worl_rdf.dl.normal_form.atoms import BOTTOM
from worl_rdf.dl.normal_form.theory import PLAIN, Theory
from worl_rdf.mapping import Form, PlainAxioms
from worl_rdf.syntax import OneOf, Role
from worl_rdf.terms import OWL, distinct_keys


def enter_plain_axioms(theory: Theory, plain: PlainAxioms) -> list[tuple[int, int]]:
    """Add the rules for the expressions, and return the inclusions between their atoms."""
    dictionary, atoms = plain.dictionary, theory.atoms
    names = zip(plain.classes.tolist(), dictionary.terms(plain.classes), strict=True)
    atom_of = {term_id: atoms.named(name) for term_id, name in names}
    roles = {it: Role(dictionary.term(it)) for it in plain.properties.tolist()}
    for node, (form, parts) in plain.expressions.items():
        if form is Form.INTERSECTION:
            atom_of[node] = atoms.intersection(tuple(map(atom_of.__getitem__, parts)))
        elif form is Form.SOME:
            atom_of[node] = atoms.some(roles[parts[0]], atom_of[parts[1]])
        else:
            nominal = atoms.of(OneOf((dictionary.term(parts[1]),)))
            atom_of[node] = atoms.some(roles[parts[0]], nominal)
    table = np.zeros(len(dictionary), np.uint32)
    table[list(atom_of)] = list(atom_of.values())

    subjects, predicates, objects = plain.axioms
    first, second = table[subjects], table[objects]
    is_disjoint = dictionary.matches(predicates, OWL.disjointWith)
    is_equivalence = dictionary.matches(predicates, OWL.equivalentClass)
    subs = np.concatenate([first[~is_disjoint], second[is_equivalence]])
    sups = np.concatenate([second[~is_disjoint], first[is_equivalence]])
    for atom in distinct_keys(
        np.concatenate([subs, first[is_disjoint], second[is_disjoint]])
    ).tolist():
        if atom not in atoms.names:
            theory.test(atom, PLAIN)
    for atom in distinct_keys(sups).tolist():
        if atom not in atoms.names:
            theory.conclude(atom, PLAIN)
    for pair in zip(first[is_disjoint].tolist(), second[is_disjoint].tolist(), strict=True):
        theory.add(pair, BOTTOM)
    return list(zip(subs.tolist(), sups.tolist(), strict=True))
