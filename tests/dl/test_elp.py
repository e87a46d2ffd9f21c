"""Rules and nominal schemas on unnamed successors.

The examples are from sections 3.2 to 4.2 of Krisnadhi, Maier and Hitzler, "OWL and Rules".
"""

import pytest

from tests.dl.notation import both, check, either, kinds, on, some, triples, value
from tests.dl.running import inferred
from worl_rdf import InputError


def rule(text, unnamed=""):
    mark = f"worl:mayBeUnnamed({unnamed}), " if unnamed else ""
    return f"[] worl:rule '''{mark}{text} .''' ."


def facts(result, predicate):
    """The inferred triples with this property, or of this class."""
    name = f"<http://example.org/{predicate}>"
    return {it for it in inferred(result) if name in it[1:] and "subClassOf" not in it[1]}


def submitted(author, venue):
    return some(":hasSubmittedPaper", both(value(":hasAuthor", author), value(":atVenue", venue)))


REVIEWS = f"""
    :paper :hasAuthor :bob ; :atVenue :iswc .
    :ann :hasReviewAssignment :paper ; a {submitted(":bob", ":iswc")} .
    :otherVenue :hasReviewAssignment :paper ; a {submitted(":bob", ":eswc")} .
    :otherAuthor :hasReviewAssignment :paper ; a {submitted(":eve", ":iswc")} .
    :twoPapers :hasReviewAssignment :paper ;
        a {submitted(":bob", ":eswc")}, {submitted(":eve", ":iswc")} .
    :dan :hasReviewAssignment :paper ; :hasSubmittedPaper :draft .
    :draft :hasAuthor :bob ; :atVenue :iswc .
"""
CONFLICT = """
    :hasReviewAssignment(?v, ?x), :hasAuthor(?x, ?y), :atVenue(?x, ?z),
    :hasSubmittedPaper(?v, ?u), :hasAuthor(?u, ?y), :atVenue(?u, ?z) -> :conflict(?v, ?x)"""
ASSIGNED = both("[ owl:oneOf ( :x ) ]", value(":hasAuthor", ":y"), value(":atVenue", ":z"))
CONFLICT_SCHEMA = f"""
    :x worl:variable true . :y worl:variable true . :z worl:variable true .
    {both(some(":hasReviewAssignment", ASSIGNED), submitted(":y", ":z"))}
        rdfs:subClassOf {value(":conflict", ":x")} .
"""


@pytest.mark.parametrize(
    "axiom",
    [rule(CONFLICT, "?u"), rule(CONFLICT, "?v, ?x, ?u"), CONFLICT_SCHEMA],
    ids=["one-mark", "three-marks", "nominal-schemas"],
)
def test_a_review_conflicts_with_an_unnamed_submission(run, axiom):
    result = run(REVIEWS + axiom)
    assert facts(result, "conflict") == triples(":ann :conflict :paper . :dan :conflict :paper .")
    assert kinds(result) == []


def test_a_rule_without_the_mark_is_dl_safe(run):
    result = run(REVIEWS + rule(CONFLICT))
    assert facts(result, "conflict") == triples(":dan :conflict :paper .")
    assert kinds(result) == []


def test_the_mark_of_one_rule_does_not_reach_another(run):
    result = run(f"""
        :a a {some(":r", both(":B", some(":s", ":C")))} .
        {rule(":r(?x, ?y), :s(?y, ?z) -> :Marked(?x)", "?y, ?z")}
        {rule(":r(?x, ?y), :s(?y, ?z) -> :HalfMarked(?x)", "?y")}
        {rule(":r(?x, ?y), :B(?y) -> :Unmarked(?x)")}
    """)
    assert inferred(result) == triples(":a a :Marked .")


ZOO = f"""
    :dumbo a :Elephant . :jerry a :Mouse .
    :Mahout rdfs:subClassOf {some(":rides", ":Elephant")} . :raj a :Mahout .
    :Cat rdfs:subClassOf {some(":chases", ":Mouse")} . :tom a :Cat .
    {some(":rides", some(":biggerThan", ":Mouse"))} rdfs:subClassOf :HighUp .
"""
BIGGER = ":Elephant(?x), :Mouse(?y) -> :biggerThan(?x, ?y)"
ROLIFIED = f"""
    :Elephant owl:equivalentClass {on(":isElephant", "owl:hasSelf true")} .
    :Mouse owl:equivalentClass {on(":isMouse", "owl:hasSelf true")} .
    :biggerThan owl:propertyChainAxiom ( :isElephant owl:topObjectProperty :isMouse ) .
"""


@pytest.mark.parametrize("axioms", [rule(BIGGER, "?x, ?y"), ROLIFIED], ids=["rule", "rolified"])
def test_all_elephants_are_bigger_than_all_mice(run, axioms):
    for zoo in (ZOO, ZOO.replace(":jerry a :Mouse .", "")):
        result = run(zoo + axioms)
        check(result, ":raj a :HighUp . :Mahout rdfs:subClassOf :HighUp .", ":tom a :HighUp .")
        assert kinds(result) == []
    assert facts(run(ZOO + axioms), "biggerThan") == triples(":dumbo :biggerThan :jerry .")


def test_without_the_mark_only_named_elephants_are_bigger(run):
    check(run(ZOO + rule(BIGGER)), ":dumbo :biggerThan :jerry .", ":raj a :HighUp .")


def test_a_mouse_that_need_not_exist_makes_nobody_bigger(run):
    zoo = ZOO.replace(":jerry a :Mouse .", "").replace(":tom a :Cat .", "")
    result = run(zoo + rule(BIGGER, "?x, ?y"))
    check(result, "", ":raj a :HighUp . :Mahout rdfs:subClassOf :HighUp .")
    assert result.complete


def test_a_constant_may_occur_twice_in_a_tree(run):
    tree = rule(":C(?x), :R(?x, :a), :S(?x, ?y), :D(?y), :T(?y, :a) -> :P(?x, ?y)", "?x, ?y")
    result = run(f"""{tree} {some(":P", ":D")} rdfs:subClassOf :Goal .
        :yes a :C, {some(":S", both(":D", value(":T", ":a")))} ; :R :a .
        :no a :C, {some(":S", both(":D", value(":T", ":b")))} ; :R :a .""")
    assert inferred(result) == triples(":yes a :Goal .")
    assert kinds(result) == []


def test_a_rule_may_be_a_forest(run):
    data = f":x :R :a . :other a {some(':knows', value(':S', ':a'))} ."
    forest = ":R(?x, :a), :S(?y, :a) -> :C(?x)"
    assert inferred(run(data + rule(forest, "?x, ?y"))) == triples(":x a :C .")
    assert inferred(run(data + rule(forest))) == set()


@pytest.mark.parametrize(
    "axiom",
    [
        rule(":hasChild(?x, ?y), :hasChild(?x, ?z), :classmate(?y, ?z) -> :C(?x)", "?x, ?y"),
        f""":z worl:variable true .
        {both(value(":hasChild", ":z"), some(":hasChild", value(":classmate", ":z")))}
            rdfs:subClassOf :C .""",
    ],
    ids=["rule", "nominal-schema"],
)
def test_an_unnamed_child_is_the_classmate_of_a_named_one(run, axiom):
    result = run(f"""{axiom}
        :ann :hasChild :kim ; a {some(":hasChild", value(":classmate", ":kim"))} .
        :bob :hasChild :lee ; a {some(":hasChild", value(":classmate", ":kim"))} .
        :eve a {some(":hasChild", ":Pupil")} .
        :Pupil rdfs:subClassOf {some(":classmate", ":Pupil")} .""")
    assert inferred(result) == triples(":ann a :C .")
    assert kinds(result) == []


def test_two_edges_must_lead_to_the_same_successor(run):
    result = run(f"""{rule(":r(?x, ?y), :s(?x, ?y) -> :C(?x)", "?y")}
        :t rdfs:subPropertyOf :r, :s .
        :one a {some(":t", ":B")} . :two a {some(":r", ":B")}, {some(":s", ":B")} .""")
    assert inferred(result) == triples(":one a :C .")
    assert kinds(result) == []


def test_an_endless_path_is_not_a_loop(run):
    result = run(f"""{rule(":r(?x, ?y), :s(?y, ?y) -> :C(?x)", "?y")}
        :Endless rdfs:subClassOf {some(":s", ":Endless")} . :path a {some(":r", ":Endless")} .
        :loop a {some(":r", on(":s", "owl:hasSelf true"))} .""")
    assert inferred(result) == triples(":loop a :C .")
    assert kinds(result) == []


def test_a_rule_may_state_a_range(run):
    result = run(f"""{rule(":r(?x, ?y) -> :B(?y)", "?x, ?y")}
        {some(":r", ":B")} rdfs:subClassOf :C . :a a {some(":r", "owl:Thing")} .""")
    check(result, ":a a :C .", ":a a :B .")
    assert kinds(result) == []


@pytest.mark.parametrize(
    ("text", "unnamed", "message"),
    [
        (CONFLICT, "?x, ?u, ?y", r"not tree-shaped: \?y is a value of two different terms"),
        (":R(?x, ?z), :S(?y, ?z) -> :T(?x, ?y)", "?z", r"\?z is a value of two different terms"),
        (":R(?x, ?y), :S(?y, ?x), :A(?z) -> :C(?z)", "?x, ?y", r"\?x lies on a cycle"),
        (":A(?x), :R(?x, ?y) -> :C(?y)", "?y", r"\?y is the head's subject"),
        (":A(?x) -> :C(?x)", "?y", r"\?y is marked worl:mayBeUnnamed, but no condition uses it"),
        (":R(?x, :a) -> :C(?x)", ":a", "takes only variables"),
        (":R(?x, ?y), not :B(?y) -> :C(?x)", "?y", r"\?y may be unnamed.*not under a negation"),
        (":R(?x, ?y), ?y > 1 -> :C(?x)", "?y", r"\?y may be unnamed, so only classes"),
        (":R(?x, ?y) -> owl:sameAs(?x, ?y)", "?y", r"\?y may be unnamed, so only classes"),
    ],
)
def test_a_wrong_mark_is_an_error_with_a_place(run, text, unnamed, message):
    with pytest.raises(InputError, match=message) as error:
        run(rule(text, unnamed))
    assert "ontology.ttl, worl:rule" in str(error.value)


@pytest.mark.parametrize(
    "axioms",
    [
        rule(":part(?x, ?y), :madeIn(?y, :eu) -> :Local(?x)", "?y"),
        f""":from owl:propertyChainAxiom ( :part :madeIn ) .
        {value(":from", ":eu")} rdfs:subClassOf :Local .""",
    ],
    ids=["rule", "chain"],
)
def test_negation_sees_what_follows_through_an_unnamed_successor(run, axioms):
    result = run(f"""{axioms} {rule(":Car(?x), not :Local(?x) -> :Taxed(?x)")}
        {both(":Car", "[ worl:negationOf :Local ]")} rdfs:subClassOf :Foreign .
        :mini a :Car, {some(":part", value(":madeIn", ":eu"))} .
        :jeep a :Car, {some(":part", value(":madeIn", ":us"))} .""")
    check(
        result,
        ":mini a :Local . :jeep a :Taxed, :Foreign .",
        ":jeep a :Local . :mini a :Taxed, :Foreign .",
    )
    assert not result.undefined


def test_a_marked_rule_adds_to_the_hierarchy(run):
    schema = f":A rdfs:subClassOf {some(':r', ':B')} ."
    text = ":r(?x, ?y), :B(?y) -> :C(?x)"
    check(run(schema + rule(text, "?x, ?y")), ":A rdfs:subClassOf :C .")
    check(run(schema + rule(text)), "", ":A rdfs:subClassOf :C .")


def test_a_schema_that_only_the_right_side_has_bears_on_the_hierarchy(run):
    result = run(f""":z worl:variable true . :A rdfs:subClassOf {value(":t", ":z")} .
        {some(":t", ":K")} rdfs:subClassOf :B . :k a :K .""")
    check(result, ":A rdfs:subClassOf :B .")
    assert kinds(result) == []


def test_a_case_without_the_schema_holds_of_classes_and_unnamed_successors(run):
    result = run(f""":z worl:variable true .
        {both(":Q", either(":A", value(":s", ":z")))} rdfs:subClassOf :B .
        :P rdfs:subClassOf :A, :Q . :a a {some(":r", ":P")} .
        {some(":r", ":B")} rdfs:subClassOf :C .""")
    check(result, ":P rdfs:subClassOf :B . :a a :C .", ":A rdfs:subClassOf :B .")
    assert kinds(result) == []


UNNAMED_AGE = f":a a {some(':age', 'xsd:integer')} . :b :age 7 . :c :name 'c' ."


@pytest.mark.parametrize("declaration", ["", ":age a owl:DatatypeProperty ."])
def test_a_marked_variable_may_be_a_data_value(run, declaration):
    result = run(declaration + UNNAMED_AGE + rule(":age(?x, ?v) -> :Aged(?x)", "?v"))
    assert inferred(result) == triples(":a a :Aged . :b a :Aged .")
    assert kinds(result) == []


def test_a_marked_data_value_that_is_used_twice_is_reported(run):
    result = run(UNNAMED_AGE + rule(":age(?x, ?v) -> :years(?x, ?v)", "?v"))
    assert kinds(result) == ["incomplete"]
    assert "may be unnamed" in result.diagnostics[0].message


@pytest.mark.parametrize("condition", [":B(?x)", ":B(?x), :age(?x, ?n), ?n > 1"])
def test_an_unmarked_variable_does_not_stand_for_any_member_of_a_class(run, condition):
    result = run(f"""{rule(condition + ", :C(?y) -> :E(?x)", "?y")}
        :B rdfs:subClassOf {some(":s", ":C")}, {value(":age", "2")} . :b a :B .""")
    check(result, ":b a :E .", ":B rdfs:subClassOf :E .")


def test_a_match_with_an_unnamed_successor_may_merge_individuals(run):
    result = run(f"""{rule(":r(?x, ?y), :B(?y) -> :K(?x)", "?x, ?y")}
        :K rdfs:subClassOf [ owl:oneOf ( :k ) ] . :a a {some(":r", ":B")} .""")
    check(result, ":a owl:sameAs :k .")


def test_a_loop_that_a_rule_makes_leaves_its_property_simple(run):
    result = run(f"""{rule(":D(?x) -> :r(?x, ?x)", "?x")}
        {rule(":r(?x, ?y), :s(?x, ?y) -> :C(?x)", "?x, ?y")}
        :D rdfs:subClassOf {on(":s", "owl:hasSelf true")} .
        {some(":t", ":C")} rdfs:subClassOf :Goal . :a a {some(":t", ":D")} .""")
    check(result, ":a a :Goal .")
    assert kinds(result) == []
