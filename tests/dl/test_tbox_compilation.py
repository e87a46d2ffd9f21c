"""TBox compilation: the hierarchy that it finds, the axioms that it derives, and its budget."""

import pytest

from tests.dl.generator import random_ontology
from tests.dl.running import inferred
from worl_rdf.dl import (
    SCHEMA_PREDICATES,
    Coverage,
    TBoxCompiler,
    TBoxContext,
    classify,
    schema_gaps,
)
from worl_rdf.options import Options
from worl_rdf.syntax import (
    NOTHING,
    THING,
    And,
    AtLeast,
    Complement,
    DisjointClasses,
    HasKey,
    HasValue,
    Max,
    Min,
    Named,
    Negation,
    NormalisedAxiom,
    Only,
    Or,
    Role,
    Some,
    Statement,
    SubClassOf,
    SubPropertyOf,
    subconcepts,
)
from worl_rdf.terms import AUX, OWL, RDFS, XSD, Namespace, Prefixes, TermDictionary
from worl_rdf.translate import Helpers
from worl_rdf.values import Datatype

EX = Namespace("http://example.org/")
A, B, C, D, E = (Named(EX[name]) for name in "ABCDE")
r, s, t = (Role(EX[name]) for name in "rst")
PREFIXES = Prefixes({"": EX.iri})


def normalised(axioms):
    return [NormalisedAxiom(x, Statement(x, f"f:{n}", PREFIXES)) for n, x in enumerate(axioms, 1)]


def compiled(parts, helpers=None, *, budget=20_000_000):
    return TBoxCompiler(parts, TBoxContext(), Coverage.ALL, budget).compile(helpers or Helpers())


def classified(parts, budget=20_000_000):
    return classify(parts, TermDictionary(), budget=budget)


def gaps(parts, budget=20_000_000):
    return list(schema_gaps(classified(parts, budget), compiled(parts, budget=budget), Options()))


def equivalent(first, second):
    return [SubClassOf(first, second), SubClassOf(second, first)]


def hierarchy(*axioms, **options):
    triples = classified(normalised(axioms), **options).hierarchy.rows()
    assert len(triples) == len(set(triples))
    return {" ".join(PREFIXES.show(term).split(":")[1] for term in triple) for triple in triples}


WITHOUT_EXISTENTIALS = [
    *equivalent(A, And((B, HasValue(r, EX.k)))),
    SubClassOf(Or((C, Some(r.inverse, A))), Only(s, Complement(And((A, D))))),
    SubClassOf(And((THING, Negation(Some(r, B)))), Max(1, s, Negation(A))),
    SubClassOf(AtLeast(2, r, A), Max(0, t, B)),
    SubClassOf(Min(2, r, A), D),
    SubClassOf(THING, Only(r, E)),
    SubPropertyOf((r, r), r),
    SubPropertyOf((r, s), t),
    DisjointClasses((A, D, Some(r, E))),
    HasKey(Some(r, B), (s,)),
]


def test_input_with_no_existential_comes_back_unchanged():
    parts = normalised(WITHOUT_EXISTENTIALS)
    assert (compiled(parts).axioms, gaps(parts)) == (parts, [])


@pytest.mark.parametrize("seed", range(20))
def test_switching_existentials_off_keeps_the_hierarchy(run, seed):
    text = random_ontology(seed).turtle()
    on, off = (
        {triple for triple in inferred(run(text, horn=horn)) if triple[1] in SCHEMA_PREDICATES}
        for horn in (True, False)
    )
    assert on == off


@pytest.mark.parametrize(
    ("axioms", "expected"),
    [
        ([SubClassOf(A, And((B, C))), SubClassOf(And((B, C)), D)], "A subClassOf D"),
        ([*equivalent(A, Or((B, C))), SubClassOf(D, B)], "D subClassOf A"),
        (
            [*equivalent(A, Some(r, C)), *equivalent(B, Some(r, D)), SubClassOf(C, D)],
            "A subClassOf B",
        ),
        (
            [
                *equivalent(A, HasValue(r, EX.k)),
                *equivalent(B, HasValue(s, EX.k)),
                SubPropertyOf((r,), s),
            ],
            "A subClassOf B",
        ),
        ([SubClassOf(A, B), SubClassOf(B, C), SubClassOf(C, A)], "C equivalentClass B"),
        ([SubPropertyOf((r,), s.inverse), SubPropertyOf((s.inverse,), t)], "r subPropertyOf t"),
        ([SubPropertyOf((r,), s), SubPropertyOf((s,), r)], "s equivalentProperty r"),
        ([SubClassOf(Some(s, THING), A), SubPropertyOf((r,), s.inverse)], "r range A"),
        ([SubClassOf(Some(r, THING), And((A, Only(r, B))))], "r range B"),
        (
            [SubClassOf(THING, Only(s, Datatype(XSD.int))), SubPropertyOf((r,), s)],
            "r range int",
        ),
        (
            [
                SubClassOf(Some(r, THING), Some(s, THING)),
                SubClassOf(THING, Max(1, t, THING)),
                SubPropertyOf((r,), t),
                SubPropertyOf((s,), t),
            ],
            "r subPropertyOf s",
        ),
    ],
)
def test_hierarchy_holds(axioms, expected):
    assert expected in hierarchy(*axioms)


def test_the_hierarchy_does_not_use_negation_as_failure():
    defined = And((A, Negation(B)))
    axioms = [SubClassOf(defined, C), SubClassOf(C, A), SubClassOf(D, A), SubClassOf(D, THING)]
    assert hierarchy(*axioms) == {"C subClassOf A", "D subClassOf A"}


def test_an_unsatisfiable_class_gets_only_its_told_superclasses():
    found = hierarchy(
        SubClassOf(A, B), SubClassOf(B, C), SubClassOf(A, Some(r, NOTHING)), SubClassOf(D, E)
    )
    assert {triple for triple in found if "A" in triple.split()} == {
        "A subClassOf B",
        "A subClassOf C",
        "A subClassOf Nothing",
        "A equivalentClass Nothing",
        "Nothing equivalentClass A",
    }


def test_past_the_budget_the_told_hierarchy_remains():
    assert "A subClassOf C" in hierarchy(SubClassOf(A, B), SubClassOf(B, C), budget=1)


def test_an_entailed_axiom_names_just_the_statements_it_needs():
    parts = normalised(
        [
            SubClassOf(A, Some(r, B)),
            SubClassOf(B, C),
            SubPropertyOf((r,), s),
            SubClassOf(B, E),
            SubClassOf(Some(s, C), D),
        ]
    )
    helpers = Helpers()
    (derived,) = (part for part in compiled(parts, helpers).axioms if part.origin.premises)
    assert derived.origin.axiom == SubClassOf(Some(r, B), Some(s, C))
    assert {premise.place for premise in derived.origin.premises} == {"f:2", "f:3"}
    assert derived.origin.place == derived.origin.premises[0].place
    assert set(helpers.meanings.values()) == {Some(r, B), Some(s, C)}


@pytest.mark.parametrize("seed", range(20))
def test_each_entailed_axiom_follows_from_its_premises_alone(seed):
    for _, origin in compiled(normalised(random_ontology(seed).axioms)).axioms:
        if origin.premises and isinstance(origin.axiom, SubClassOf):
            sub, sup = origin.axiom.sub, origin.axiom.sup
            if not all(isinstance(part, Named | Some | And) for part in subconcepts(sup)):
                continue
            if any(isinstance(part, Or | Max) for part in subconcepts(sub)):
                continue  # A derived axiom shows these constructs only approximately.
            axioms = [premise.axiom for premise in origin.premises]
            found = hierarchy(*axioms, SubClassOf(A, sub), SubClassOf(sup, B))
            assert found & {"A subClassOf B", "A subClassOf Nothing"}, str(origin)


def test_no_helper_or_trivial_triple_is_in_the_hierarchy():
    for seed in range(20):
        for sub, relation, sup in classified(
            normalised(random_ontology(seed).axioms)
        ).hierarchy.rows():
            assert sub != sup
            assert sub not in AUX and sup not in AUX
            assert sup != OWL.Thing or relation == OWL.equivalentClass
            assert sub != OWL.Nothing or relation != RDFS.subClassOf


def test_many_unions_under_a_restriction_stay_cheap():
    names = [Named(EX[f"K{number}"]) for number in range(60)]
    choices = (Or((Some(r, x), Some(r, y))) for x, y in zip(names, names[30:], strict=False))
    parts = normalised([SubClassOf(Some(r.inverse, And(tuple(choices))), A)])
    assert gaps(parts, budget=5_000) == []
