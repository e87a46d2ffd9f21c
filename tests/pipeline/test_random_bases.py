"""On seeded random knowledge bases, the reasoner agrees with the slow and obvious evaluator."""

import os
from functools import cache

import pytest
from rdflib import OWL, RDF, Literal

from tests.cases import EX, graph, reason
from tests.random_bases import CLASSES, INDIVIDUALS, random_base
from tests.slow_evaluator import well_founded_model

SEEDS = range(int(os.environ.get("WORL_SEEDS", "300")))
# The engine takes its short cuts only on large inputs, unless these are lowered.
SHORT_CUTS = {
    "projection_pushdown.MIN_SAVING": 1.01,
    "semi_naive._SMALL_ROUNDS_BEFORE_TUPLES": 0,
    "joins.MIN_ROWS_TO_AVOID": 0,
    "clause_firing.MIN_ROWS_TO_AVOID": 0,
    "ranges.value_index._SCANS_BEFORE_INDEXING": 0,
    "joins.MIN_REPEATS": 0,
    "dense_joins.MIN_REPEATS": 0,
    "dense_joins._CELLS_PER_ROW": 10**9,
    "ranges.join.MIN_SAVING": 1,
    "universe.MANY_VALUES": 1,
    "spellings.MANY_VALUES": 1,
    "joins.MIN_SAVING": 0,
    "interpretation._PASSES_BEFORE_GROUNDING": 1,
    "transitive_relation._MIN_EDGES_FOR_ACYCLIC_CLOSURE": 1,
}


@cache
def expected(seed):
    base = random_base(seed, constraints=True)
    return base, *well_founded_model(base)


def local(node):
    return int(node.value) if isinstance(node, Literal) else node.removeprefix(EX)


def atoms_of(triples):
    """The triples about individuals."""
    atoms = set()
    for subject, predicate, value in triples:
        if local(subject) in INDIVIDUALS and value != OWL.NamedIndividual:
            if predicate == RDF.type:
                atoms.add((local(value), local(subject)))
            else:
                name = "=" if predicate == OWL.sameAs else local(predicate)
                atoms.add((name, local(subject), local(value)))
    return atoms


def written(atoms):
    hidden = ("member", "false", "link")
    return {it for it in atoms if it[0] not in hidden and not (it[0] == "=" and it[1] == it[2])}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("is_eager", [False, True], ids=["plain", "short cuts"])
def test_true_and_undefined_atoms(seed, is_eager, monkeypatch):
    for name, threshold in SHORT_CUTS.items() if is_eager else ():
        monkeypatch.setattr(f"worl_rdf.engine.embedded.{name}", threshold)
    base, true, undefined = expected(seed)
    source = graph(base.turtle)
    result = reason(source)

    assert atoms_of([*source, *result.inferred]) == written(true), base.turtle
    assert atoms_of(result.undefined) == written(undefined), base.turtle
    assert not set(source) & set(result.inferred)
    assert len(set(result.inferred)) == len(result.inferred)
    offenders = {local(node) for violation in result.violations for node in violation.individuals}
    assert offenders == {atom[1] for atom in true if atom[0] == "false"}

    links = {
        ("link", *map(local, row)): row.is_undefined
        for row in result.query(":link(?x, ?y, ?z)", undefined=True)
    }
    assert links == {atom: atom in undefined for atom in true | undefined if atom[0] == "link"}


@pytest.mark.slow
def test_the_generator_reaches_the_hard_cases():
    models = [expected(seed)[1:] for seed in SEEDS]

    def share(holds):
        return sum(map(holds, models)) / len(models)

    assert share(lambda model: any(atom[0] in CLASSES for atom in model[1])) > 0.15
    assert share(lambda model: any(atom[0] == "=" for atom in model[1])) > 0.02
    assert share(lambda model: any(atom[0] == "=" for atom in written(model[0]))) > 0.2
    assert share(lambda model: any(atom[0] == "false" for atom in model[0])) > 0.02
