"""`worl classify`, and `worl query` with a class expression."""

import json
import shlex

import pytest
from rdflib import OWL, RDFS, Graph

from tests import command
from tests.cases import PREFIXES, triples
from tests.command import worl_in_process as worl
from tests.shared_data import DATA, needs_shared
from tests.taxonomy.test_questions import PETS
from worl_rdf.options import Options
from worl_rdf.pipeline import evaluate
from worl_rdf.taxonomy import Taxonomy, class_tree, unsatisfiable_by_cause

TREE = """\
owl:Thing
  :Animal
    :Mammal
      :Cat
      :Dog = :Hound
        :Poodle
    :Pet
      :Poodle
  :Person
  :Stone
owl:Nothing
  :Chimera
    :BabyChimera
"""


@pytest.fixture
def write(tmp_path):
    def write(turtle):
        (tmp_path / "input.ttl").write_text(PREFIXES + turtle)
        return tmp_path / "input.ttl"

    return write


def some(role, filler):
    return f"[ owl:onProperty {role} ; owl:someValuesFrom {filler} ]"


def causes_in(path, **options):
    taxonomy = Taxonomy(evaluate(path, Options(**options)))

    def name(term_id):
        return taxonomy.outcome.compilation.prefixes.show(taxonomy.dictionary.term(term_id))

    causes = unsatisfiable_by_cause(taxonomy)
    return [(name(cause), list(map(name, others))) for cause, others in causes.items()]


def test_the_tree_and_the_way_to_an_explanation(write):
    done = worl("classify", write(PETS), "--unique-names", "--max-depth", 50)
    assert (done.status, done.out) == (1, TREE)
    first, second, hint, summary = done.err.splitlines()
    assert first == "unsatisfiable: :Chimera"
    assert second == "unsatisfiable: :BabyChimera, because :Chimera is"
    assert summary == "11 classes, 2 unsatisfiable"
    assert "--unique-names --max-depth 50" in hint
    explained = worl(*shlex.split(hint.removeprefix("to see why: worl"))).out
    assert ":Cat DisjointWith :Dog" in explained and ":Chimera SubClassOf :Cat" in explained


def test_the_written_hierarchy(write, tmp_path):
    report, output = tmp_path / "report.json", tmp_path / "out.ttl"
    assert worl("classify", write(PETS), "-o", output, "--report", report).status == 1
    assert set(Graph().parse(output)) == triples(
        """
        :Animal rdfs:subClassOf owl:Thing . :Person rdfs:subClassOf owl:Thing .
        :Stone rdfs:subClassOf owl:Thing . :Mammal rdfs:subClassOf :Animal .
        :Pet rdfs:subClassOf :Animal . :Cat rdfs:subClassOf :Mammal .
        :Dog rdfs:subClassOf :Mammal ; owl:equivalentClass :Hound .
        :Hound rdfs:subClassOf :Mammal ; owl:equivalentClass :Dog .
        :Poodle rdfs:subClassOf :Dog, :Hound, :Pet .
        :Chimera owl:equivalentClass owl:Nothing . :BabyChimera owl:equivalentClass owl:Nothing .
        """
    )
    assert len(json.loads(report.read_text())["unsatisfiable"]) == 2


def test_exit_statuses(write):
    assert worl("classify", write(":a :p :b .")) == (0, "owl:Thing\n", "0 classes\n")
    assert worl("classify", write(":a :p :b ."), "-f", "turtle")[:2] == (0, "")
    assert worl("classify", write(":a :p :b ."), "-f", "png").status == 2
    done = worl("classify", write(":A owl:disjointWith :B . :x a :A, :B ."))
    assert done.status == 1 and "--violations" in done.err and "inconsistent" in done.err


def test_classifying_does_not_import_rdflib(write, monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    imports = command.worl("classify", write(PETS), "-f", "ntriples").err
    assert "numpy" in imports and "rdflib" not in imports and "lark" not in imports


def test_the_tree_has_a_line_for_each_link_and_not_for_each_path(write):
    links = (f":{a}{n + 1} rdfs:subClassOf :a{n}, :b{n} ." for n in range(40) for a in "ab")
    lines = str(class_tree(Taxonomy(evaluate(write("\n".join(links)), Options())), {})).splitlines()
    assert len(lines) == 1 + 2 + 160
    assert lines[-3:] == ["  :b0", "    :a1 (see above)", "    :b1 (see above)"]


def test_a_tree_with_a_class_that_is_equivalent_to_thing(write):
    source = write("owl:Thing rdfs:subClassOf :All . :A rdfs:subClassOf :Z .")
    lines = str(class_tree(Taxonomy(evaluate(source, Options())), {})).splitlines()
    assert lines == ["owl:Thing = :All", "  :Z", "    :A"]


def test_causes_through_existentials_ranges_and_cycles(write):
    source = write(
        f"""
        :X owl:disjointWith :Y . :Zroot rdfs:subClassOf :X, :Y, {some(":in", ":Whole")} .
        :Whole rdfs:subClassOf {some(":has", ":Zroot")} .
        :ByDomain rdfs:subClassOf {some(":p", ":X")} . :p rdfs:domain :Zroot .
        :Child rdfs:subClassOf :ByDomain .
        :Alone rdfs:subClassOf {some(":q", ":X")} . :q rdfs:range :Y .
        """
    )
    assert causes_in(source) == [(":Zroot", [":ByDomain", ":Child", ":Whole"]), (":Alone", [])]


def test_thousands_of_unsatisfiable_classes_in_one_cycle(write):
    ring = (f":C{n} rdfs:subClassOf {some(':r', f':C{(n + 1) % 300}')} ." for n in range(300))
    leaves = (f":L{n} rdfs:subClassOf :C{n % 300} ." for n in range(2000))
    source = write("\n".join([*ring, *leaves, ":C99 rdfs:subClassOf owl:Nothing ."]))
    ((cause, others),) = causes_in(source)
    assert (cause, len(others)) == (":C99", 2299)


def test_causes_under_owl_rl(write):
    source = write(":A rdfs:subClassOf :B . :B rdfs:subClassOf owl:Nothing .")
    assert causes_in(source, regime="owl-rl") == [(":B", [":A"])]


def test_a_superclass_of_an_unsatisfiable_class_is_explained(write):
    done = worl("explain", write(PETS), ":Chimera rdfs:subClassOf :Stone")
    assert "as :Chimera is unsatisfiable" in done.out


def test_query_with_a_class_expression(write):
    path = write(PETS)
    done = worl("query", path, "--subclasses", "owner some Person", "-f", "table")
    assert done[:2] == (0, "?class\n-------\n:Pet\n:Poodle\n(2 rows)\n")
    done = worl("query", path, "--superclasses", "Cat", "--direct")
    assert done.out.split() == ["class", "http://example.org/Mammal"]
    done = worl("query", path, "--instances", "owner only Person", "--no-dl")
    assert done.status == 0 and "the answer may be incomplete" in done.err
    assert worl("query", path, "--instances", "owner only Person", "--strict").status == 0
    assert worl("query", path, "--instances", "owner only Person", "--strict", "--no-dl")[:2] == (
        2,
        "",
    )
    done = worl("query", path, "--instances", "Mamal")
    assert done.status == 2 and done.err.endswith("`:Mammal`?\n  Mamal\n  ^^^^^\n")


@pytest.mark.parametrize(
    "flags",
    [
        ["--direct", ":Dog(?x)"],
        ["--instances", "Dog", "--subclasses", "Dog"],
        ["--instances", "Dog", "-q", ":Dog(?x)"],
        ["--instances", "Dog", "--undefined"],
    ],
)
def test_flags_of_query_that_do_not_go_together(write, flags):
    done = worl("query", write(PETS), *flags)
    assert done.status == 2 and "Usage:" in done.err


@needs_shared
def test_pizza():
    done = worl("classify", DATA / "ontologies" / "pizza.owl", "-f", "ntriples")
    hierarchy = Graph().parse(data=done.out, format="nt")
    unsatisfiable = {it.fragment for it in hierarchy.subjects(OWL.equivalentClass, OWL.Nothing)}
    assert unsatisfiable == {"CheeseyVegetableTopping", "IceCream"}
    assert len(set(hierarchy.subjects(RDFS.subClassOf))) == 97
