"""Reasons over published ontologies, from SOSA to FIBO and GALEN.

The closure must agree with owlrl's, be the same for a file as for its rdflib graph, and be a
fixpoint. The command's warnings must fit on a screen.
"""

import json
import subprocess
from math import ceil
from random import Random

import pytest
import rdflib
from rdflib import OWL, RDF, RDFS, BNode, Graph, URIRef
from rdflib.compare import to_canonical_graph

from tests.cases import reason
from tests.command import worl
from tests.dl.hermit import ask_hermit, needs_hermit
from tests.shared_data import DATA, needs_shared
from worl_rdf.pipeline import justify_by_cases

pytestmark = [pytest.mark.slow, needs_shared]

ONTOLOGIES = {
    "house": ["ontologies/house134.ttl"],
    "pizza": ["ontologies/pizza.owl"],
    "prov": ["ontologies/prov-o.ttl"],
    "ro": ["ontologies/ro.owl"],
    "sosa": ["ontologies/sosa.ttl"],
    "ssn": ["ontologies/ssn.ttl", "ontologies/sosa.ttl"],
    "tsars": ["ontologies/tsars.owl"],
    "brick": ["brick/Brick.n3", "brick/soda_hall.n3"],
}
TYPE = RDF.type.n3()
KINDS = {OWL.Class.n3(), OWL.ObjectProperty.n3()}


@pytest.fixture(params=ONTOLOGIES)
def files(request):
    return [DATA / name for name in ONTOLOGIES[request.param]]


def parsed(files):
    graph = Graph()
    for path in files:
        graph.parse(path, format="xml" if path.suffix == ".owl" else "turtle")
    return graph


def among_named_terms(triples):
    """Drops blank nodes, and what we never write: reflexive, `owl:Thing` and built-in triples."""
    return {
        (subject, predicate, value)
        for subject, predicate, value in triples
        if isinstance(subject, URIRef) and not isinstance(value, BNode)
        if not str(subject).startswith(tuple(map(str, (RDF, RDFS, OWL, rdflib.XSD))))
        if value not in (subject, OWL.Thing)
    }


def probe(triple):
    """An assertion about new individuals, and what follows from it if the axiom holds."""
    subject, predicate, value = triple
    x, y = BNode(), BNode()
    if predicate in (RDFS.subPropertyOf, OWL.equivalentProperty):
        return (x, subject, y), (x, value, y)
    return (x, subject, y), ({RDFS.domain: x, RDFS.range: y}[predicate], RDF.type, value)


def superclasses_of_unions(closure):
    """A union is a subclass of its operands' common superclasses. OWL 2 RL has no such rule."""
    for union, operands in closure.subject_objects(OWL.unionOf):
        above = [set(closure.objects(it, RDFS.subClassOf)) for it in closure.items(operands)]
        yield from ((union, RDFS.subClassOf, shared) for shared in set.intersection(*above))


def test_against_owlrl(files):
    """We infer all that owlrl does. The Horn stage adds only schema triples that owlrl omits.

    owlrl confirms our further property axioms once it has individuals to apply its rules to.
    The further subsumptions of pizza.owl need its existentials; `tests/dl` asks HermiT.
    """
    owlrl = pytest.importorskip("owlrl")
    graph = parsed(files)
    ours, horn = (
        among_named_terms([*graph, *reason(graph, dl=it).inferred]) for it in (True, False)
    )
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
    theirs = among_named_terms(graph)
    assert theirs - ours == set()

    assert horn <= ours
    further = horn - theirs
    if files[0].name == "pizza.owl":
        further = {it for it in further if it[1] not in (RDFS.subClassOf, OWL.equivalentClass)}
    if probes := {triple: probe(triple) for triple in further}:
        graph += [*superclasses_of_unions(graph), *(assertion for assertion, _ in probes.values())]
        owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
        assert {triple for triple, (_, follows) in probes.items() if follows not in graph} == set()


def justifying_triples(result, triple):
    """The axioms and facts that cases cite, with their blank nodes and declarations."""
    materialisation = result._outcome.materialisation
    knowledge, dictionary = (
        materialisation.compilation.knowledge,
        materialisation.compilation.dictionary,
    )
    found = justify_by_cases(materialisation, 0, triple)
    triples = {it[:3] for cited in found.statements for it in knowledge.ontology.triples_of(cited)}
    for predicate, row in found.facts:
        subject, *value = map(dictionary.term, row)
        triples.add((subject, predicate.name, *value) if value else (subject, TYPE, predicate.name))
    schema = [it[:3] for group in knowledge.schema.by_predicate.values() for it in group]
    while True:
        terms = {term for it in triples for term in it}
        more = {it for it in schema if it[0] in terms and (it[0][0] == "_" or it[2] in KINDS)}
        if more <= triples:
            return triples
        triples |= more


@needs_hermit
@pytest.mark.parametrize("name", ["ro.owl", "tsars.owl"])
def test_hermit_confirms_what_cases_add_from_the_axioms_that_they_cite(name, tmp_path):
    result, horn = (reason(DATA / "ontologies" / name, dl=it) for it in (True, False))
    named = among_named_terms(result.inferred - horn.inferred)
    added = sorted(tuple(term.n3() for term in it) for it in named)
    sample = Random(0).sample(added, 5)
    files = [tmp_path / f"{number}.ttl" for number in range(len(sample))]
    for file, triple in zip(files, sample, strict=True):
        file.write_text("".join(" ".join(it) + " .\n" for it in justifying_triples(result, triple)))
    for triple, answer in zip(sample, ask_hermit(files), strict=True):
        assert triple in answer.triples


def test_a_file_and_its_graph_agree(files, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    results = reason(files), reason(parsed(files))
    from_files, from_graph = (set(to_canonical_graph(Graph() + it.inferred)) for it in results)
    assert from_files == from_graph
    assert len(results[0].diagnostics) == len(results[1].diagnostics)
    assert results[0].consistent


def test_reasoning_over_the_output_infers_nothing_new(files, tmp_path):
    reason(files).serialize(tmp_path / "closure.ttl")
    assert set(reason(tmp_path / "closure.ttl").inferred) == set()


@pytest.mark.parametrize("name", ["pizza.owl", "ro.owl"])
def test_warnings_fit_on_a_screen(name):
    def warnings(*flags):
        return worl("reason", name, "--no-dl", *flags, cwd=DATA / "ontologies").err.splitlines()

    digest = warnings()
    assert sum(ceil(len(line) / 80) for line in digest) <= 24
    assert "--verbose" in digest[-2]
    everything = [line for line in warnings("--verbose") if not line.startswith("note: ")]
    assert f"{len(everything) - 1} warnings" in everything[-1]


def test_a_real_syntax_error_is_located():
    outcome = worl("reason", DATA / "ontologies" / "ip68.ttl")
    assert outcome.status == 2
    assert "ip68.ttl:87:36" in outcome.err


def test_fibo_as_published(tmp_path):
    subprocess.run(["tar", "-xf", DATA / "large" / "fibo.tar.xz"], cwd=tmp_path, check=True)
    flags = ["-o", "closure.nt", "--report", "report.json"]
    status, _, err = worl("reason", "fibo/AboutFIBOProd.rdf", *flags, cwd=tmp_path)
    assert status == 0
    assert sum(ceil(len(line) / 80) for line in err.splitlines()) <= 24
    assert "InterestObligationInLightOfDefault" in err and "CanadianCreditUnion" in err
    diagnostics = json.loads((tmp_path / "report.json").read_text())["diagnostics"]
    missing = [item["axiom"] for item in diagnostics if item["kind"] == "unresolved-import"]
    assert len(missing) == len(set(missing)) == 27


def test_galen_as_published(tmp_path):
    output = tmp_path / "closure.nt"
    source = DATA / "classified" / "galen-simple.owl.gz"
    assert worl("reason", source, "--inferred-only", "-o", output).status == 0
    assert output.read_text().count("#subClassOf>") > 10_000
