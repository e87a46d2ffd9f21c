"""The Horn stage reports a gap where a conclusion may be missing, and not otherwise."""

from functools import partial

import pytest
import rdflib

import worl_rdf
from tests.dl.notation import (
    PREFIXES,
    both,
    check,
    kinds,
    on,
    only,
    some,
    triples,
    value,
)
from tests.dl.running import inferred, reason
from tests.shared_data import DATA, needs_shared

EXISTENTIAL = f":A rdfs:subClassOf {some(':r', ':B')} ."


@pytest.fixture
def run(run):
    return partial(run, dl=False)


@pytest.mark.parametrize(
    ("axiom", "cause"),
    [
        (
            f":B rdfs:subClassOf {on(':p', 'owl:hasValue 1')} . :p owl:propertyDisjointWith :q .",
            "disjointness of properties with stated values",
        ),
        (f"{on(':r', 'owl:minCardinality 2')} rdfs:subClassOf :C .", "a minimum cardinality"),
        (":r a owl:TransitiveProperty, owl:FunctionalProperty .", "a cardinality restriction"),
        (":r a owl:TransitiveProperty ; owl:propertyDisjointWith :s .", "disjointness"),
    ],
)
def test_an_axiom_is_reported_only_together_with_a_related_existential(run, axiom, cause):
    assert kinds(run(axiom)) == kinds(run(EXISTENTIAL)) == []
    assert kinds(run(axiom + f":X rdfs:subClassOf {some(':other', ':Y')} .")) == []
    (diagnostic,) = run(axiom + EXISTENTIAL).diagnostics
    assert diagnostic.kind == "incomplete"
    assert diagnostic.message.startswith(cause)
    assert diagnostic.axiom
    assert "ontology.ttl:" in diagnostic.place


SELF = on(":s", "owl:hasSelf true")


@pytest.mark.parametrize(
    ("axioms", "holds", "fails"),
    [
        (
            f""":t owl:propertyChainAxiom ( :r :s ) . :B rdfs:subClassOf {some(":s", ":C")} .
            {some(":t", ":C")} rdfs:subClassOf :D .""",
            ":a a :D . :A rdfs:subClassOf :D .",
            ":B rdfs:subClassOf :D .",
        ),
        (
            f":t owl:propertyChainAxiom ( :r :s ) . :B rdfs:subClassOf {value(':s', ':k')} .",
            ":a :t :k .",
            ":a :s :k .",
        ),
        (":B rdfs:subClassOf [ owl:oneOf ( :k ) ] .", ":a :r :k . :k a :B .", ":k a :A ."),
        (
            f":B rdfs:subClassOf {SELF} . {some(':r', some(':s', ':B'))} rdfs:subClassOf :D .",
            ":a a :D . :A rdfs:subClassOf :D .",
            ":a :s :a .",
        ),
        (
            ":A owl:hasKey ( :r ) . :b a :A ; :r :k . :c a :A ; :r :k .",
            ":b owl:sameAs :c .",
            ":a owl:sameAs :b .",
        ),
    ],
    ids=["chain", "value", "nominal", "self", "key"],
)
def test_owl_2_el_is_complete_on_unnamed_successors(run, axioms, holds, fails):
    result = run(f"{EXISTENTIAL} {axioms} :a a :A .")
    check(result, holds, fails)
    assert result.complete
    assert kinds(result) == []


def test_a_nominal_is_reported_where_a_successor_depends_on_its_parent(run):
    nominal = f"{EXISTENTIAL} :C rdfs:subClassOf [ owl:oneOf ( :k ) ] . :a a :A, :D ."
    assert kinds(run(nominal)) == []
    result = run(nominal + f":D rdfs:subClassOf {only(':r', ':C')} .")
    assert not result.complete
    (diagnostic,) = result.diagnostics
    assert diagnostic.message.startswith("a nominal is not used in full")
    assert "ontology.ttl:" in diagnostic.place


def test_a_chain_that_turns_at_an_unnamed_successor_is_reported_if_the_data_has_one(run):
    schema = EXISTENTIAL + ":t owl:propertyChainAxiom ( :r [ owl:inverseOf :r ] ) ."
    assert kinds(run(schema + ":b a :B .")) == []
    result = run(schema + ":a a :A .")
    assert not result.complete
    (diagnostic,) = result.diagnostics
    assert diagnostic.message.startswith("a property chain can lead to an unnamed successor")


def test_a_value_that_could_be_chosen_in_several_ways_is_reported(run):
    result = run(f"""
        :A rdfs:subClassOf {some(":p", "xsd:integer")} .
        {some(":p", "xsd:negativeInteger")} rdfs:subClassOf :B .
        {some(":p", "xsd:nonNegativeInteger")} rdfs:subClassOf :B .
    """)
    assert kinds(result) == ["incomplete"]


@pytest.mark.parametrize(
    "constraint",
    [
        "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ;"
        " owl:assertionProperty :p ; owl:targetValue true .",
        "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ;"
        " owl:assertionProperty :q ; owl:targetValue true . :p rdfs:subPropertyOf :q .",
        ":p owl:propertyDisjointWith :q . :a :q true, false .",
        ":p a owl:InverseFunctionalProperty . :b a :A . :c a :A .",
    ],
)
def test_a_finite_datatype_that_constraints_may_exhaust_is_reported(run, constraint):
    def needing(datatype):
        return f":A rdfs:subClassOf {some(':p', datatype)} . :a a :A ."

    assert kinds(run(needing("xsd:boolean"))) == []
    assert kinds(run(needing("xsd:string") + constraint)) == []
    assert kinds(run(needing("xsd:boolean") + constraint)) == ["incomplete"]


WINE = f"""
    :in a owl:TransitiveProperty .
    :NapaWine owl:equivalentClass {value(":in", ":napa")} .
    :UsWine owl:equivalentClass {value(":in", ":us")} .
"""
RED = f"""
    :Red owl:equivalentClass {value(":colour", ":red")} .
    :Rouge owl:equivalentClass {value(":colour", ":rouge")} .
"""


@pytest.mark.parametrize(
    ("schema", "fact", "subsumption"),
    [
        (WINE, ":napa :in :us .", ":NapaWine rdfs:subClassOf :UsWine ."),
        (RED, ":red owl:sameAs :rouge .", ":Red owl:equivalentClass :Rouge ."),
        (
            RED + f"{some(':colour', ':Warm')} rdfs:subClassOf :Cosy .",
            ":red a :Warm .",
            ":Red rdfs:subClassOf :Cosy .",
        ),
        (
            RED + ":colour rdfs:range :Colour . :Colour owl:disjointWith :Shape .",
            ":red a :Shape .",
            ":Red rdfs:subClassOf owl:Nothing .",
        ),
        (":Only rdfs:subClassOf [ owl:oneOf ( :k ) ] .", ":k a :C .", ":Only rdfs:subClassOf :C ."),
    ],
)
def test_a_subsumption_that_depends_on_the_data_is_found(run, schema, fact, subsumption):
    check(run(schema), "", subsumption)
    result = run(schema + fact)
    assert result.consistent
    assert kinds(result) == []
    check(result, subsumption)


def test_canonical_instances_do_not_appear_in_the_result():
    graph = rdflib.Graph().parse(data=PREFIXES + WINE + ":napa :in :us . :w a :NapaWine .")
    result = worl_rdf.expand(graph)
    assert inferred(result) == triples("""
        :w :in :napa, :us ; a :UsWine . :napa a :UsWine . :NapaWine rdfs:subClassOf :UsWine .
    """)
    assert "member" not in result.serialize()
    assert len(result.query("owl:Thing(?x)")) == 3


def test_ordinary_rl_is_complete(run):
    result = run(f"""{WINE} {RED}
        :colour a owl:FunctionalProperty ; rdfs:domain :Wine ; rdfs:range :Colour .
        :Colour owl:disjointWith :Wine . :red owl:differentFrom :rouge .
        :Dry owl:equivalentClass {value(":sugar", "0")} .
        :sugar a owl:FunctionalProperty, owl:DatatypeProperty ; rdfs:range xsd:integer .
        :sells owl:propertyChainAxiom ( :owns :makes ) . :Wine owl:hasKey ( :code ) .
        :makes a owl:AsymmetricProperty, owl:IrreflexiveProperty .
        {some(":makes", ":Wine")} rdfs:subClassOf :Winery .
        :Winery rdfs:subClassOf {only(":employs", ":Person")} .
        :w a :Red, :Dry, :NapaWine ; :code 7 . :e :makes :w . :ann :owns :e .
    """)
    check(result, ":ann :sells :w . :e a :Winery . :Red rdfs:subClassOf :Wine .")
    assert result.complete
    assert kinds(result) == []


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("names", ["brick/Brick.n3 brick/soda_hall.n3", "lubm/univ-bench.owl"])
def test_public_ontologies_are_complete(names):
    assert reason([DATA / name for name in names.split()]).diagnostics == []


def test_an_upper_layer_says_that_it_cannot_see_unnamed_successors(run, tmp_path):
    (tmp_path / "cars.ttl").write_text(
        f"{PREFIXES} :cars a owl:Ontology . :mini a :Car ."
        f":Car rdfs:subClassOf {some(':part', ':Engine')} ."
    )
    imports = ":top a owl:Ontology ; owl:imports :cars ."
    towed = f"{both(':Car', ':Engineless')} rdfs:subClassOf :Towed ."
    towed += f":Engineless worl:negationOf {some(':part', ':Engine')} ."
    assert kinds(run(imports + ":Car rdfs:subClassOf :Vehicle .", semantics="standard")) == []
    assert kinds(run(imports + towed, semantics="standard")) == ["incomplete"]
    flattened = run(imports + towed)
    assert (kinds(flattened), inferred(flattened)) == ([], set())


@pytest.mark.parametrize("implied", ["owl:bottomObjectProperty", ":never"])
def test_a_chain_into_the_bottom_property(run, implied):
    schema = f"""{implied} owl:propertyChainAxiom ( :r :s ) .
        :never rdfs:subPropertyOf owl:bottomObjectProperty .
        :B rdfs:subClassOf {some(":s", ":C")} . {EXISTENTIAL}"""
    result = run(schema + ":b a :B .")
    check(result, ":A rdfs:subClassOf owl:Nothing .", ":B rdfs:subClassOf owl:Nothing .")
    assert result.consistent and result.complete
    assert not run(schema + ":a a :A .").consistent
    assert not run(schema + ":a :r :b . :b a :B .").consistent


@pytest.mark.parametrize(
    "merging",
    ["owl:Thing owl:hasKey ( :r ) .", "[] worl:rule ':r(?x, ?v), :r(?y, ?v) -> ?x = ?y .' ."],
)
def test_keys_and_rules_do_not_merge_a_canonical_instance(run, merging):
    result = run(f"""{merging} :b a :B ; :r :c . :k a :K .
        :Only owl:equivalentClass [ owl:oneOf ( :k ) ] ; rdfs:subClassOf :Single .
        :Like rdfs:subClassOf {value(":r", ":c")} .""")
    check(result, ":Only rdfs:subClassOf :K .", ":Like rdfs:subClassOf :B .")


def test_a_property_that_is_only_declared_gets_what_holds_of_every_property(run):
    result = run(""":s a owl:ObjectProperty .
        owl:topObjectProperty rdfs:subPropertyOf :r . owl:Thing rdfs:subClassOf :B .""")
    check(result, ":s rdfs:subPropertyOf :r ; rdfs:domain :B ; rdfs:range :B .")


@pytest.mark.parametrize(
    ("axiom", "is_reported"),
    [
        (":B rdfs:subClassOf owl:Nothing .", True),
        (":B owl:disjointWith :Above .", True),
        (":B rdfs:subClassOf [ owl:oneOf ( :k ) ] .", True),
        (f":B rdfs:subClassOf {some(':s', value(':t', ':k'))} . :t rdfs:range :K .", True),
        (f"{some('owl:topObjectProperty', ':B')} rdfs:subClassOf :C .", True),
        (f":B rdfs:subClassOf :C, {some(':s', ':D')} .", False),
        (":B owl:disjointWith :Other, :A .", False),
    ],
)
def test_an_upper_axiom_on_the_classes_of_an_imported_successor(run, tmp_path, axiom, is_reported):
    (tmp_path / "low.ttl").write_text(
        f"""{PREFIXES} :low a owl:Ontology . {EXISTENTIAL} :B rdfs:subClassOf :Above .
        :a a :A, {some(":r", ":Other")} ."""
    )
    result = run(f":top a owl:Ontology ; owl:imports :low . {axiom}", semantics="standard")
    assert set(kinds(result)) == ({"incomplete"} if is_reported else set())


def test_two_nominals_in_one_filler_are_the_same(run):
    filler = both("[ owl:oneOf ( :a ) ]", "[ owl:oneOf ( :b ) ]")
    schema = f":A rdfs:subClassOf {some(':r', filler)} ."
    check(run(schema + ":c a :A ."), ":a owl:sameAs :b .")
    check(run(schema + ":a a :B ."), "", ":a owl:sameAs :b .")
    check(run(schema + ":a owl:differentFrom :b ."), ":A rdfs:subClassOf owl:Nothing .")
