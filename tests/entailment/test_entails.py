"""`Result.entails`, for each kind of axiom."""

import pytest

import worl_rdf
from tests.cases import PREFIXES, graph, reason
from tests.dl.notation import complement, either, on, only, some
from tests.dl.test_cases import COVERED, facets

PREMISES = f"""{COVERED} :E owl:disjointWith :D . :a a :A ; :r :b ; :p 1 . :b a :E .
    :r a owl:ObjectProperty, owl:AsymmetricProperty ; rdfs:subPropertyOf :s ; rdfs:range :E .
    :s a owl:TransitiveProperty ; owl:inverseOf :t . :u rdfs:range :D .
    :f a owl:InverseFunctionalProperty . :g rdfs:subPropertyOf :f .
    :p a owl:DatatypeProperty ; rdfs:range xsd:byte ; rdfs:subPropertyOf :q .
    :q a owl:DatatypeProperty, owl:FunctionalProperty .
    :n a owl:DatatypeProperty ; rdfs:range xsd:string .
    :D owl:hasKey ( :q ) .
    :B rdfs:subClassOf {some(":r", ":E")} . :C rdfs:subClassOf {some(":s", ":E")} .
    :Low a rdfs:Datatype ; owl:equivalentClass {facets("integer", "maxExclusive 5")} .
    :Small a rdfs:Datatype ; owl:equivalentClass {facets("integer", "maxExclusive 10")} .
"""
NEGATIVE = "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual {} ; owl:assertionProperty {}"


@pytest.fixture(scope="module")
def result():
    return reason(PREMISES)


@pytest.mark.parametrize(
    ("entailed", "not_entailed"),
    [
        (f":A rdfs:subClassOf {some(':s', ':E')}", f":A rdfs:subClassOf {some(':r', ':E')}"),
        (f":D owl:equivalentClass {either(':D', ':A')}", ":D owl:equivalentClass :A"),
        (":A owl:disjointWith :E", "[] a owl:AllDisjointClasses ; owl:members ( :B :C :E )"),
        (":E owl:disjointUnionOf ( :E owl:Nothing )", ":A owl:disjointUnionOf ( :B :C )"),
        (":s owl:propertyChainAxiom ( :r :r :s )", ":r owl:propertyChainAxiom ( :r :r )"),
        (":r rdfs:subPropertyOf [ owl:inverseOf :t ]", ":r owl:equivalentProperty :s"),
        (":t owl:inverseOf :s", ":t owl:inverseOf :r"),
        (":r owl:propertyDisjointWith :u", ":r owl:propertyDisjointWith :f"),
        (":p owl:propertyDisjointWith :n", ":q owl:propertyDisjointWith :n"),
        (":p rdfs:subPropertyOf :q, owl:topDataProperty", ":q rdfs:subPropertyOf :p"),
        (f":p rdfs:domain {some(':q', 'xsd:short')}", ":p rdfs:range :Small"),
        (f":u rdfs:range {complement(':E')}", ":u rdfs:domain :D"),
        (":p a owl:FunctionalProperty", ":g a owl:FunctionalProperty"),
        (":g a owl:InverseFunctionalProperty", ":r a owl:InverseFunctionalProperty"),
        (":t a owl:TransitiveProperty", ":r a owl:SymmetricProperty"),
        (":r a owl:IrreflexiveProperty", ":f a owl:AsymmetricProperty"),
        ("owl:topObjectProperty a owl:ReflexiveProperty", ":s a owl:ReflexiveProperty"),
        (":A owl:hasKey ( :p )", ":E owl:hasKey ( :p )"),
        (":E owl:hasKey ( :g :n )", ":A owl:hasKey ( :n )"),
        (
            f":Small owl:equivalentClass {facets('integer', 'maxInclusive 9')}",
            f":Low owl:equivalentClass {facets('decimal', 'maxInclusive 4')}",
        ),
        (f":a a :D, {only(':q', ':Small')}", ":a a :B"),
        (':a :q "01"^^xsd:byte . :b :t :a', ":a :q 2"),
        (":a owl:differentFrom :b ; owl:sameAs :a", ":a owl:sameAs :new"),
        (
            NEGATIVE.format(":b", ":r ; owl:targetIndividual :a"),
            NEGATIVE.format(":b", ":s ; owl:targetIndividual :a"),
        ),
        (
            NEGATIVE.format(":a", ":p ; owl:targetValue 2"),
            NEGATIVE.format(":b", ":p ; owl:targetValue 2"),
        ),
        ("[] a :D ; :s [ a :E ; :t :a ] . :a :q []", "[] a :E ; :s [ a :E ]"),
        (f":new a {on(':r', 'owl:minCardinality 0')} ; rdfs:label 'new'", ":a rdf:value 1"),
    ],
)
def test_each_kind_of_axiom(result, entailed, not_entailed):
    assert result.entails(entailed + " .") is True
    assert result.entails(not_entailed + " .") is False
    assert result.entails(f"{entailed} . {not_entailed} .") is False


def test_a_graph_a_file_and_text(result, tmp_path):
    path = tmp_path / "goal file.ttl"
    path.write_text(PREFIXES + ":a a :D .")
    assert all(result.entails(it) for it in (graph(":a a :D ."), path, str(path), path.read_text()))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (":A rdfs:subclassOf :D .", "did you mean rdfs:subClassOf"),
        (":A rdfs:subClassOf [ owl:unionOf :B ] .", "where a list"),
        (":a a", "<axioms>:1:5"),
        ("no such file.ttl", "No such file"),
    ],
)
def test_a_faulty_question_is_an_error(result, text, message):
    with pytest.raises(worl_rdf.InputError, match=message):
        result.entails(text)


def test_what_cannot_be_decided_is_none():
    question = f":a a {either(':B', ':C')} ."
    assert reason(PREMISES, max_search=1).entails(question) is None
    missing = reason(PREMISES + ":o a owl:Ontology ; owl:imports :gone .")
    assert (missing.entails(question), missing.entails(":a a :B .")) == (True, None)
    assert reason(PREMISES).entails("_:x :s _:y . _:y :t _:x .") is None


def test_an_inconsistent_input_entails_everything():
    assert reason(PREMISES + ":a a :E .").entails(":new a owl:Nothing .") is True


def test_what_a_negation_concludes_counts_as_a_fact():
    result = reason(COVERED + ":a a :P . [] worl:rule ':P(?x), not :Q(?x) -> :A(?x) .' .")
    assert result.entails(f":a a {either(':B', ':C')} .") is True
    assert result.entails(":P rdfs:subClassOf :A .") is False
