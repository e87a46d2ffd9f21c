"""On large data, the bounds from summaries must give what the exact search does."""

import random
import sys

import pytest

from benchmarks.university import university_file
from tests.cases import reason
from tests.dl.sroiq_generator import sroiq_ontology
from tests.shared_data import ROOT
from worl_rdf.dl.cases import searching
from worl_rdf.terms import OWL

COPIES = 12


def with_copies(seed):
    """The ontology, and copies of its facts with most individuals new and some facts lost."""
    ontology, pick = sroiq_ontology(seed), random.Random(seed)
    copied = [it for it in ontology.individuals if pick.random() < 0.8]
    facts = [it for it in ontology.data if it[1] != OWL.differentFrom]
    lines = []
    for number in range(COPIES):
        for fact in facts[: len(facts) - (number % 3 == 0)]:
            lines.append(" ".join(f"{it[:-1]}_{number}>" if it in copied else it for it in fact))
    return ontology.turtle() + "".join(f"{line} .\n" for line in lines)


@pytest.mark.parametrize("seed", range(40))
def test_summaries_agree_with_the_exact_search(seed, tmp_path, monkeypatch):
    path = tmp_path / "copies.ttl"
    monkeypatch.setattr(searching, "_COST_OF_A_BLOCK", 1)
    for number in range(5 * seed, 5 * seed + 5):
        path.write_text(with_copies(number))
        options = {"unique_names": number % 4 == 0, "max_search": 200_000}
        monkeypatch.setattr(searching, "FEWEST_TO_SUMMARISE", 1)
        summarised = reason(path, **options)
        monkeypatch.setattr(searching, "FEWEST_TO_SUMMARISE", sys.maxsize)
        exact = reason(path, **options)
        if exact.complete and summarised.complete:
            assert summarised.consistent == exact.consistent, number
            assert set(summarised.inferred) == set(exact.inferred), number


@pytest.mark.parametrize("crowded", ["", ":advisor d:U0D0_FullProfessor0, d:x, d:y"])
def test_the_university_takes_fewer_steps_than_it_has_triples(crowded, tmp_path):
    sources = [university_file(30_000), ROOT / "benchmarks" / "university_cases.ttl"]
    if crowded:
        sources.append(tmp_path / "crowded.ttl")
        prefixes = (
            "@prefix : <http://example.org/university#> . @prefix d: <http://example.org/campus/> ."
        )
        sources[-1].write_text(f"{prefixes} d:U0D0_GraduateStudent0 {crowded} .")
    result = reason(sources, max_search=30_000)
    assert result.consistent and result.complete
    assert result.instances("Staff") >= result.instances("Faculty") != set()
    assert len(result.instances("IntroductoryCourse")) > 100
