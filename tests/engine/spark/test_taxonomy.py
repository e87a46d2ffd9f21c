"""The option `direct`, and questions about named classes, on Spark."""

import pytest

from tests.cases import EX, reason, triple, triples
from tests.dl.test_cases import COVERED
from tests.engine.spark.support import assert_agrees
from tests.taxonomy.test_questions import PETS
from worl_rdf import WorlError


def test_direct_triples_and_named_classes(spark):
    source = PETS + ':Mammal rdfs:label "a mammal" . :x a :OnlyInData ; :knows :rex .'
    result, expected = assert_agrees(spark, source, direct=True), reason(source)
    assert result.dataframe("inferred").count() == len(result.inferred) < len(expected.inferred)
    assert result.truth(triple(":rex a :Animal"))
    for question, given in [
        ("subclasses", "owl:Thing"),
        ("superclasses", "Poodle"),
        ("instances", "'a mammal'"),
        ("types", EX.rex),
    ]:
        for direct in (False, True):
            answer = getattr(result, question)(given, direct)
            assert answer and answer == getattr(expected, question)(given, direct)
    with pytest.raises(WorlError, match="only for named classes"):
        result.instances("Dog and Pet")
    with pytest.raises(WorlError, match="only for named classes"):
        result.instances("knows some Dog")


def test_the_hierarchy_by_cases_comes_from_the_driver(spark):
    source = COVERED + ":a a :A . :b a [ owl:unionOf ( :B :C ) ] ."
    result = reason(source, engine="spark", spark=spark)
    assert set(result.inferred) == triples(":A rdfs:subClassOf :D . :a a :D .")
    assert not result.complete
    assert all("on Spark" in it.message for it in result.diagnostics)
