"""Compares all that `reason` infers with all that HermiT entails, mostly on random ontologies."""

from pathlib import Path

import pytest
import rdflib

from tests.dl.el_generator import el_ontology
from tests.dl.generator import Ontology, random_ontology
from tests.dl.grammar_generator import ontology_by_grammar
from tests.dl.hermit import Triple, ask_hermit, comparable, needs_hermit
from tests.dl.non_horn_generator import ontology_beyond_horn
from tests.dl.running import inferred, reason
from tests.dl.samples import DL_SEEDS, SEEDS
from tests.dl.sroiq_generator import sroiq_ontology
from tests.dl.transitivity import FRESH, without_transitivity
from tests.shared_data import DATA, needs_shared
from worl_rdf.terms import OWL, RDF, RDFS, integer

pytestmark = [needs_hermit, pytest.mark.slow]

DOMAIN_AND_RANGE = (RDFS.domain, RDFS.range)


def written(ontologies: list[Ontology], folder: Path, stem: str) -> list[Path]:
    files = [folder / f"{stem}{number}.ttl" for number in range(len(ontologies))]
    for file, ontology in zip(files, ontologies, strict=True):
        file.write_text(ontology.turtle())
    return files


def all_triples(file: Path, result, properties=()) -> set[Triple]:
    stated = {tuple(term.n3() for term in triple) for triple in rdflib.Graph().parse(file)}
    triples = comparable(stated | inferred(result), properties)
    return {(s, p, o) for s, p, o in triples if s != o or p in properties}


def facts_of(file: Path, result, ontology: Ontology) -> set[Triple]:
    """All that an `Answer` holds. Of data values, those are only the integers from 0 to 3."""
    left_out = {*ontology.data_properties, "<urn:variable#x>", "<urn:variable#y>"}
    triples = {it for it in all_triples(file, result, ontology.properties) if it[0] not in left_out}
    values = (it for it in {*inferred(result), *ontology.data} if it[1] in ontology.data_properties)
    return triples | {it for it in values if it[2] in map(integer, range(4))}


def answered(files: list[Path], **options):
    """HermiT's answers, each with the index of its file."""
    answers = ask_hermit(files, **options)
    return [(seed, answer) for seed, answer in enumerate(answers) if answer is not None]


@pytest.mark.parametrize("generate", [random_ontology, ontology_by_grammar])
def test_horn_ontologies_give_hermits_answers(generate, tmp_path):
    ontologies = list(map(generate, SEEDS))
    files = written(ontologies, tmp_path, "horn")
    for seed, answer in answered(files):
        result = reason(files[seed])
        assert list(result.diagnostics) == [], seed
        assert result.consistent == answer.consistent, seed
        if answer.consistent:
            ours = all_triples(files[seed], result, ontologies[seed].properties)
            assert ours == answer.triples, seed


def test_el_ontologies_give_hermits_answers(tmp_path):
    ontologies = list(map(el_ontology, range(max(72, len(SEEDS)))))
    files = written(ontologies, tmp_path, "el")
    for seed, answer in answered(files):
        result, ontology = reason(files[seed]), ontologies[seed]
        assert list(result.diagnostics) == [], seed
        assert result.consistent == answer.consistent, seed
        if answer.consistent:
            assert facts_of(files[seed], result, ontology) == answer.triples, seed


def test_transitive_properties_in_any_hierarchy(tmp_path):
    candidates = ((random_ontology(n, any_role_hierarchy=True), n) for n in range(6 * len(SEEDS)))
    ontologies = [ontology for ontology, n in candidates if ontology != random_ontology(n)]
    assert ontologies
    files = written(ontologies, tmp_path, "ours")
    plain = written(list(map(without_transitivity, ontologies)), tmp_path, "theirs")
    for number, answer in answered(plain, classes_only=True):
        result = reason(files[number])
        assert result.consistent == answer.consistent, number
        if answer.consistent:
            ours = all_triples(files[number], result)
            theirs = {t for t in answer.triples if t[0] not in FRESH and t[2] not in FRESH}
            assert {t for t in ours if t[1] in (RDF.type, RDFS.subClassOf)} == theirs, number


def test_the_horn_stage_is_sound_and_complete_where_it_claims_to_be(tmp_path):
    ontologies = list(map(ontology_beyond_horn, SEEDS))
    files = written(ontologies, tmp_path, "beyond")
    verdicts = []
    for seed, answer in answered(files):
        result, ontology = reason(files[seed], dl=False), ontologies[seed]
        verdicts.append(result.complete)
        if not answer.consistent:
            assert not (result.complete and result.consistent), seed
            continue
        assert result.consistent, seed
        ours = facts_of(files[seed], result, ontology)
        empty = {s for s, _, o in answer.triples if o == OWL.Nothing}
        assert {triple for triple in ours if triple[0] not in empty} <= answer.triples, seed
        if result.complete:
            assert {
                triple for triple in answer.triples if triple[1] not in DOMAIN_AND_RANGE
            } <= ours, seed
    assert set(verdicts) == {True, False}


def test_all_of_owl_2_dl_gives_hermits_answers(tmp_path):
    ontologies = list(map(sroiq_ontology, DL_SEEDS))
    files = written(ontologies, tmp_path, "sroiq")
    left_open = []
    for seed, answer in answered(files, seconds=2):
        result = reason(files[seed], max_search=300_000)
        if not result.complete:
            left_open.append(seed)
            continue
        assert result.consistent == answer.consistent, seed
        if answer.consistent:
            assert facts_of(files[seed], result, ontologies[seed]) == answer.triples, seed
    print(f"left open: {left_open}")
    assert len(left_open) < 0.005 * len(files)


@needs_shared
def test_pizza_gives_hermits_hierarchy():
    file = DATA / "ontologies" / "pizza.owl"
    (answer,), result = ask_hermit([file], classes_only=True), reason(file)
    ours = {t for t in all_triples(file, result) if t[1] in (RDF.type, RDFS.subClassOf)}
    assert ours == answer.triples
    assert result.complete
