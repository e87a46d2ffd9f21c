"""`sync_reasoner`: its arguments, the ontology that gets the results, its errors and its locks."""

import inspect
import threading
import warnings

import pytest
from rdflib import URIRef

owlready2 = pytest.importorskip("owlready2")

from owlready2 import AllDisjoint, Thing, World
from worl_rdf import InputError, StrictError, WorlError, WorlWarning
from worl_rdf import owlready as ours
from worl_rdf.owlready import sync_reasoner, sync_reasoner_pellet

from tests.owlready import scripts
from tests.owlready.scripts import stored

INFERENCES = "http://inferrences/"
PARENT = ("ann", "type", "Mother")


@pytest.fixture
def family(onto):
    scripts.family(onto)
    return onto


@pytest.mark.parametrize("name", ["sync_reasoner", "sync_reasoner_hermit", "sync_reasoner_pellet"])
def test_signatures_are_owlready2s(name):
    def parameters(module):
        found = inspect.signature(getattr(module, name)).parameters.values()
        return [(it.name, it.kind, it.default) for it in found if it.kind != it.VAR_KEYWORD]

    assert parameters(ours) == parameters(owlready2)


def test_a_world_gets_an_ontology_for_the_inferences(world, family):
    assert sync_reasoner(world, debug=0) is None
    assert PARENT in stored(world.ontologies[INFERENCES])
    assert PARENT not in stored(family)


def test_an_ontology_is_the_target_and_its_whole_world_is_read(world, family):
    other = world.get_ontology("http://example.org/other#")
    sync_reasoner(other, debug=0)
    assert PARENT in stored(other)
    assert INFERENCES not in world.ontologies


def test_the_innermost_with_block_wins(world, family):
    outer, inner = (world.get_ontology(f"http://example.org/{name}#") for name in "ab")
    with outer, inner:
        sync_reasoner(family, debug=0)
    assert PARENT in stored(inner)
    assert PARENT not in stored(outer) | stored(family)


def test_a_with_block_of_another_world_gets_nothing(world, family):
    foreign = World().get_ontology("http://example.org/foreign#")
    with foreign:
        sync_reasoner(family, debug=0)
    assert not stored(foreign)
    assert PARENT in stored(family)


def test_a_list_is_read_without_its_imports(world, family):
    data = world.get_ontology("http://example.org/data#")
    data.imported_ontologies.append(family)
    eve = family.Woman("eve", namespace=data, has_child=[family.bob])
    with warnings.catch_warnings(action="error"):
        sync_reasoner([data], debug=0)
    assert eve.is_a == [family.Woman]
    sync_reasoner([data, family], debug=0)
    assert eve.is_a == [family.Mother]
    assert ("eve", "type", "Mother") in stored(world.ontologies[INFERENCES])


@pytest.mark.parametrize("x", [None, (), "anything"])
def test_anything_else_means_the_default_world(world, family, monkeypatch, x):
    monkeypatch.setattr(owlready2, "default_world", world)
    sync_reasoner(x, debug=0)
    assert family.Mother in family.ann.is_a


def test_an_empty_world(world):
    sync_reasoner(world, debug=0)
    assert not stored(world.ontologies[INFERENCES])


def test_bad_arguments(world, onto):
    for bad in ([], [world], [onto, World().get_ontology("http://example.org/x#")]):
        with pytest.raises(InputError, match="list"):
            sync_reasoner(bad)
    with pytest.raises(TypeError, match="did you mean 'closed_world'"):
        sync_reasoner(world, closed_word=True)
    with pytest.raises(WorlError, match="embedded"):
        sync_reasoner(world, engine="spark")


def test_a_second_run_adds_nothing(world, family):
    sync_reasoner_pellet(world, True, True, 0)
    size = len(world.graph)
    sync_reasoner_pellet(family, True, True, 0)
    assert len(world.graph) == size


def test_inconsistency_raises_before_anything_is_applied(world, family):
    family.ann.is_a.append(family.Man)
    size = len(world.graph)
    with pytest.raises(owlready2.OwlReadyInconsistentOntologyError, match=":ann") as caught:
        sync_reasoner(world, debug=0, strict=True)
    assert isinstance(caught.value, WorlError)
    assert [str(node) for node in caught.value.violations[0].individuals] == [family.ann.iri]
    assert len(world.graph) == size
    assert family.dora.is_a == [Thing]


def test_unused_axioms_warn_at_the_caller_or_raise_if_strict(world, family):
    family.Person.is_a.append(family.Man | family.Woman)
    with pytest.raises(StrictError, match=":Man"):
        sync_reasoner(world, debug=0, strict=True, dl=False)
    assert family.Mother not in family.ann.is_a
    with pytest.warns(WorlWarning, match="may be incomplete") as caught:
        sync_reasoner(world, debug=0, dl=False)
    assert [warning.filename for warning in caught] == [__file__]
    assert family.Mother in family.ann.is_a


def test_debug_prints_to_the_same_streams(world, family, capsys):
    sync_reasoner(world, infer_property_values=True)
    out, err = capsys.readouterr()
    assert "Inferred" in err
    assert "Reparenting onto.ann" in err
    assert "Adding relation onto.bob has_uncle onto.carl" in out


def test_no_debug_prints_nothing(world, family, capsys):
    sync_reasoner_pellet(world, True, True, 0)
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("fails", [False, True])
def test_the_write_lock_is_released_while_reasoning_and_retaken(fails):
    world = World(lock=threading.RLock())
    onto = world.get_ontology("http://example.org/onto#")
    scripts.family(onto)
    levels = []

    def probe(_):
        levels.append(world.graph.has_write_lock())
        return 1 / (not fails)

    options = {"rules": ":Man(?x), <urn:p>(?x) -> :Adult(?x) .", "externals": {"urn:p": probe}}
    with onto:
        if fails:
            with pytest.raises(WorlError, match="ZeroDivisionError"):
                sync_reasoner(world, debug=0, **options)
        else:
            sync_reasoner(world, debug=0, **options)
        assert world.graph.has_write_lock() == 1
    assert set(levels) == {0}


def test_nothing_is_committed(tmp_path):
    path = str(tmp_path / "world.sqlite3")
    world = World(filename=path)
    scripts.family(world.get_ontology("http://example.org/onto#"))
    world.save()
    sync_reasoner(world, debug=0)
    world.close()
    assert INFERENCES not in World(filename=path).ontologies


def test_imports_are_the_layers_of_the_standard_semantics(world):
    low, high = (world.get_ontology(f"http://example.org/{name}#") for name in ("low", "high"))
    high.imported_ontologies.append(low)
    with low:

        class A(Thing): ...

        class B(Thing): ...

        A.is_a.append(B)
        inside = A("inside")
    with high:

        class C(Thing): ...

        AllDisjoint([C, B])
        outside = A("outside", is_a=[A, C])
    sync_reasoner(world, debug=0, semantics="standard")
    assert (inside.is_a, set(outside.is_a)) == ([A], {A, C})
    with pytest.raises(owlready2.OwlReadyInconsistentOntologyError):
        sync_reasoner(world, debug=0)


@pytest.mark.parametrize("regime", ["owl-rl", "rdfs"])
def test_other_regimes(world, onto, regime):
    with onto:

        class A(Thing): ...

        class B(A): ...

        class link(Thing >> B): ...

        first, second = Thing("first"), A("second")
        first.link = [second]
    sync_reasoner(world, debug=0, regime=regime)
    assert (first.is_a, second.is_a, B.is_a) == ([Thing], [B], [A])


def test_a_with_block_of_another_world_is_no_target(world, family):
    with World().get_ontology("http://example.org/other#"):
        sync_reasoner(world, debug=0)
    assert PARENT in stored(world.ontologies[INFERENCES])


def test_facts_come_from_tables(world, family):
    rows = iter([(URIRef(family.ann.iri), 40)])
    rule = f"<urn:age>(?x, ?age), ?age > 30 -> <{family.base_iri}Senior>(?x) ."
    sync_reasoner(world, debug=0, facts={"urn:age": rows}, rules=rule)
    assert ("ann", "type", "Senior") in stored(world.ontologies[INFERENCES])
