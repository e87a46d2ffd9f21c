"""Small ontologies in which `:a a :D` follows only by way of an unnamed successor."""

from tests.dl.notation import on, some

GOAL = ":a a :D"
NON_GOAL = ":other a :D"

_EXISTENTIAL = f":A rdfs:subClassOf {some(':r', ':B')} ."

CHAIN = f"""
    :t owl:propertyChainAxiom ( :r :s ) .
    :B rdfs:subClassOf {some(":s", ":C")} .
    {some(":t", ":C")} rdfs:subClassOf :D .
    :a :r :b . :b a :B . :other :s :b .
"""
UNNAMED_CHAIN = f"""{_EXISTENTIAL}
    :t owl:propertyChainAxiom ( :q :r :s ) .
    :B rdfs:subClassOf {some(":s", ":C")} .
    {some(":t", ":C")} rdfs:subClassOf :D .
    :a :q :b . :b a :A . :other :q :a .
"""
VALUE = f"""{_EXISTENTIAL}
    :B rdfs:subClassOf {on(":s", "owl:hasValue :k")} .
    {some(":r", some(":s", ":K"))} rdfs:subClassOf :D .
    :a a :A . :k a :K . :other a :B .
"""
TOP_PROPERTY = f"""{_EXISTENTIAL}
    [ owl:intersectionOf ( :E {some("owl:topObjectProperty", ":B")} ) ] rdfs:subClassOf :D .
    :a a :E . :other a :A .
"""
MARKED_RULE = f"""{_EXISTENTIAL}
    [] worl:rule "worl:mayBeUnnamed(?y), :r(?x, ?y), :B(?y) -> :D(?x) ." .
    :a a :A . :other a :B .
"""

EXAMPLES = {
    "chain": CHAIN,
    "unnamed-chain": UNNAMED_CHAIN,
    "value": VALUE,
    "top-property": TOP_PROPERTY,
    "marked-rule": MARKED_RULE,
}
