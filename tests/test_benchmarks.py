"""The benchmark's own logic, at sizes where time means nothing."""

import os
import shutil
import subprocess
import sys

import pytest
from rdflib import URIRef

from benchmarks import agreement, chart, measure, memory, report, results
from benchmarks.cache import as_ntriples
from benchmarks.data_values import bands_file, code_list_file
from benchmarks.distinct_values import VALUES
from benchmarks.entries import (
    HERMIT,
    KONCLUDE,
    NEMO,
    RUSTDL,
    WORL,
)
from benchmarks.measure import ROOT, Entry
from benchmarks.results import Measurement, Outcome
from benchmarks.schema_workloads import classifiers, hermit_classifier
from benchmarks.shapes import NAMESPACE, SHAPES
from benchmarks.syntaxes import commented_file, converted_file, facts_file
from benchmarks.targets import TARGETS
from benchmarks.tbox import tbox_file
from benchmarks.totals import ON_LINES, ON_ORDERS
from benchmarks.university import ONTOLOGY, university_file
from benchmarks.workloads import totals
from tests.cases import reason
from worl_rdf.terms import OWL, RDF, RDFS

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the benchmark needs process groups")


def run_command(folder, *arguments):
    command = [sys.executable, "-m", "benchmarks", "--output", folder, *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


@pytest.mark.slow
def test_workloads_are_saved_one_by_one_below_the_pages_own_text(tmp_path):
    page = tmp_path / "performance.md"
    page.write_text(f"Written by hand.\n\n{report.START}\nStale.\n")
    for name in ("shape-unions", "start-up"):
        done = run_command(tmp_path, "--quick", name)
        assert done.returncode == 0, done.stderr
    saved = results.load(tmp_path / "results.json")
    assert set(saved) == {"shape-unions", "start-up"}
    assert saved["shape-unions"].outcomes[WORL].inferred == 100
    text = page.read_text("utf-8")
    assert text.startswith("Written by hand.\n") and "Stale" not in text
    assert report.measurement_table(saved) in text


def test_an_unknown_workload_is_refused(tmp_path):
    done = run_command(tmp_path, "nothing")
    assert done.returncode == 2
    assert "'nothing'" in done.stderr


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.name)
def test_each_shape_infers_what_its_formula_says(shape):
    for size in (30, 40):
        assert len(reason(shape.file(size), regime=shape.regime).inferred) == shape.inferred(size)


@pytest.mark.parametrize("values", VALUES, ids=lambda values: values.name)
def test_half_of_the_distinct_values_give_a_triple(values):
    assert len(reason(values.file(200)).inferred) == 100


def test_each_syntax_has_the_same_data():
    def closure(*paths):
        lines = reason(list(paths)).serialize(format="ntriples").splitlines()
        return {line for line in lines if "campus" in line and "_:" not in line}

    expected = closure(university_file(3000))
    for extension in ("nt", "rdf", "jsonld"):
        assert closure(converted_file(3000, extension)) == expected
    assert closure(ONTOLOGY, facts_file(3000)) == expected
    assert len(closure(commented_file(3000)) & expected) > 3000


@pytest.mark.slow
@pytest.mark.parametrize("peer", ["sparq", "reasonable"])
def test_a_peer_agrees_on_university_data(peer):
    pytest.importorskip(peer)
    paths = [university_file(3000)]
    entries = [
        Entry(WORL, "ours:files", paths, {"format": "ntriples"}),
        Entry(peer, f"peers:{peer}", paths, compare_with=WORL),
    ]
    outcomes = measure.measure(entries, repeats=1, timeout=120)
    assert {"loading", "reasoning", "writing"} <= set(outcomes[WORL].seconds)
    assert outcomes[peer].compared > 3000
    assert outcomes[peer].differences is None


@pytest.mark.slow
@pytest.mark.parametrize("peer", [HERMIT, KONCLUDE, RUSTDL])
def test_a_peer_agrees_on_a_hierarchy(peer):
    pytest.importorskip("pyhornedowl")
    pytest.importorskip("rustdl" if peer == RUSTDL else "owlready2")
    source = tbox_file(300)
    path = as_ntriples(source.stem, [source])
    entries = [
        it for it in (*classifiers(path), hermit_classifier(path)) if it.label in (WORL, peer)
    ]
    if not shutil.which(entries[1].program):
        pytest.skip(f"{entries[1].program} is not installed")
    outcomes = measure.measure(entries, 1, 120)
    assert [outcome.failure for outcome in outcomes.values()] == [None, None]
    assert outcomes[peer].compared > 300
    assert outcomes[peer].differences is None


@pytest.mark.slow
@pytest.mark.parametrize(
    ("layout", "amounts", "facts"),
    [(ON_LINES, 20, 2100), (ON_ORDERS, 10**9, 1100)],
    ids=["lines", "orders"],
)
def test_nemo_agrees_on_totals(layout, amounts, facts):
    pytest.importorskip("nmo_python")
    outcomes = measure.measure(totals(layout, amounts, scale=0.001), 1, 120)
    assert (outcomes[NEMO].compared, outcomes[NEMO].differences) == (facts, None)


def test_hierarchies_are_compared_by_what_they_imply(tmp_path):
    def ntriples(*links):
        lines = [f"<a:{sub}> {link} {sup} .\n" for sub, link, sup in links]
        (tmp_path / "ours.nt").write_text("".join(lines))
        return agreement.Hierarchy(tmp_path / "ours.nt")

    def axiom(kind, *names):
        return f"<{kind}>" + "".join(f'<Class IRI="{name}"/>' for name in names) + f"</{kind}>"

    (tmp_path / "theirs.owx").write_text(
        f'<?xml version="1.0"?><Ontology xmlns="{OWL.iri}">'
        + axiom("SubClassOf", "a:A", "a:B")
        + axiom("EquivalentClasses", "a:B", "a:C")
        + axiom("SubClassOf", "a:B", f"{OWL.iri}Thing")
        + axiom("EquivalentClasses", f"{OWL.iri}Nothing", "a:U", "a:V")
        + "</Ontology>"
    )
    theirs = agreement.Hierarchy(tmp_path / "theirs.owx")
    links = [("A", RDFS.subClassOf, "<a:C>"), ("C", OWL.equivalentClass, "<a:B>")]
    links += [("U", RDFS.subClassOf, OWL.Nothing), ("V", RDFS.subClassOf, "<a:U>")]
    assert len(theirs.facts) == 6
    assert theirs.differences(ntriples(*links)) is None
    for link in links:
        assert "only theirs" in theirs.differences(ntriples(*set(links) - {link}))


@pytest.mark.parametrize(
    ("file", "expected"), [(code_list_file, ("coin", "Currency")), (bands_file, ("camp", "Band0"))]
)
def test_the_schemas_with_data_values_classify_their_individual(file, expected):
    result = reason(file(3))
    member, kind = (URIRef(NAMESPACE + name) for name in expected)
    assert result.truth((member, URIRef(RDF.type[1:-1]), kind)) == "true"
    assert result.consistent


def test_a_failing_entry_is_recorded_and_the_others_still_run():
    entries = [
        Entry("raises", command=["-c", "open('/no/such/file.ttl')"]),
        Entry("wrong", "ours:files", [SHAPES[0].file(30)], inferred=7),
        Entry("works", command=["-c", "pass"]),
        Entry("absent", program="no-such-reasoner"),
        Entry("silent", command=["-c", "pass"], compare_with="absent"),
    ]
    outcomes = measure.measure(entries, repeats=2, timeout=120)
    assert outcomes["raises"].failure.endswith("No such file or directory: 'file.ttl'")
    assert outcomes["wrong"].failure == "inferred 100 triples instead of 7"
    assert outcomes["absent"].failure == "no-such-reasoner is not installed"
    assert outcomes["silent"].failure == "it wrote no output"
    assert (outcomes["works"].failure, outcomes["works"].runs) == (None, 2)


def test_a_run_that_hangs_is_ended():
    entry = Entry("hangs", command=["-c", "import time; time.sleep(600)"])
    assert measure.measure([entry], 1, 0.2)["hangs"].failure == "not finished after 0.2 s"


@pytest.mark.skipif(not memory.high_water_mark(), reason="memory is read from /proc")
def test_a_run_that_exceeds_the_memory_cap_is_ended():
    entry = Entry("grows", command=["-c", "import time; held = b'x' * 10**8; time.sleep(600)"])
    outcomes = measure.measure([entry], 1, 120, memory_cap=5e7)
    assert outcomes["grows"].failure == "stopped at the memory cap of 0.05 GB"


def test_the_time_of_a_process_includes_its_start():
    seconds = measure.measure([Entry(WORL, "ours:files", [SHAPES[0].file(30)])], 1, 120)[
        WORL
    ].seconds
    assert seconds["process"] > seconds["closure"]


@pytest.mark.skipif(not memory.high_water_mark(), reason="memory is read from /proc")
def test_memory_includes_child_processes():
    child = "import time; held = b'x' * 100_000_000; time.sleep(1)"
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    peaks = measure.measure([Entry("family", command=["-c", parent])], 1, 120)["family"].memory
    assert peaks["main"] < 100_000_000 < peaks["process"]


def test_facts_are_compared_and_other_kinds_are_counted(tmp_path):
    def closure(*triples):
        path = tmp_path / "closure.nt"
        path.write_text("".join(f"{triple} .\n" for triple in triples))
        return agreement.Closure(path)

    facts = [f"<a:x> {RDF.type} <a:C>", '<a:x> <a:p> "two words"', f"<a:x> {OWL.sameAs} <a:y>"]
    others = [f"<a:x> {OWL.sameAs} <a:x>", f"<a:x> {RDF.type} _:c", '"a \\" b" <a:p> <a:x>']
    schema = f"<a:C> {RDFS.subClassOf} <a:D>"
    ours, verbose = closure(*facts, schema), closure(*facts, *others, schema)
    assert verbose.differences(ours) is None
    assert verbose.surplus(ours) == {
        "`x sameAs x`": 1,
        "with a blank node": 1,
        "with a literal subject": 1,
    }
    for fact in facts:
        assert "only ours" in closure(*set(facts) - {fact}).differences(ours)
        assert "only theirs" in ours.differences(closure(*set(facts) - {fact}))


def university_results(ours):
    sparq = Outcome(1, {"process": 10}, {"process": 5e8})
    return {"university-1m": Measurement("a test", {WORL: ours, "sparq": sparq})}


@pytest.mark.parametrize(
    ("ours", "expected"),
    [
        (Outcome(1, {"process": 5}), (0.5, "met")),
        (Outcome(1, {"process": 6}), (0.6, "missed")),
        (Outcome(failure="out of memory"), (None, "failed")),
        (None, (None, "not run")),
    ],
)
def test_verdicts(ours, expected):
    assert TARGETS[0].judge(university_results(ours)) == expected


def test_a_schema_is_judged_against_its_own_loading():
    (target,) = (it for it in TARGETS if it.title.startswith("FIBO:"))
    outcome = Outcome(1, {"loading": 1, "closure": 5})
    assert target.judge({"schema-fibo": Measurement("a test", {WORL: outcome})}) == (1.25, "missed")


def test_the_page_says_which_workloads_were_measured_in_another_setting(tmp_path):
    settings = {"brick": "a newer machine", "lubm": "one machine", "expand": "one machine"}
    saved = {name: Measurement(setting, {}) for name, setting in settings.items()}
    report.update_page(tmp_path / "page.md", saved, has_chart=False)
    expected = "Measured on one machine.\n\nFor `brick`: measured on a newer machine."
    assert expected in (tmp_path / "page.md").read_text("utf-8")


@pytest.mark.slow
def test_the_chart_shows_figures_and_failures(tmp_path):
    pytest.importorskip("matplotlib")
    konclude = {KONCLUDE: Outcome(1, {"process": 3}, {"process": 4e8})}
    saved = university_results(Outcome(failure="crashed"))
    saved["classify-go"] = Measurement("a test", konclude)
    assert chart.draw(saved, tmp_path / "chart.svg")
    text = (tmp_path / "chart.svg").read_text("utf-8")
    assert ">10 s, 500 MB<" in text and ">failed<" in text and ">3 s, 400 MB<" in text
