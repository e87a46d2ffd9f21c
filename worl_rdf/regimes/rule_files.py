"""Reads the `.rules` files of this package, which hold the W3C's rules, into clauses.

The files are ordinary rule text, with these conventions:

    ## name           a heading that names the rules below it, in violations and explanations
    :T(s, p, o)       a triple, for use where the predicate is a variable
    :violated(...)    the head `false`, with the terms that the violation names
    :unique(k..., y)  a head that makes all values of y equal that have the same key k...
    :other(...)       a helper predicate
"""

import re
from bisect import bisect
from collections.abc import Iterator
from functools import cache
from importlib.resources import files

from worl_rdf.datalog import Clause, LanguageAxiom
from worl_rdf.regimes.triple_atoms import TRIPLE, helper
from worl_rdf.syntax import Atom, Equal, Falsum, substitute
from worl_rdf.terms import OWL, Variable, iri_text


@cache
def read_rule_file(package: str, name: str) -> tuple[Clause, ...]:
    """The clauses of the file `name` in `package`, each with its `##` heading as its origin."""
    # Imported here, so that a run with no rule text does not load lark.
    from worl_rdf.syntax.rule_text import ParsedRule, parse_rules

    text = files(package).joinpath(name).read_text(encoding="utf-8")
    headings = {
        number: LanguageAxiom(line.removeprefix("## "))
        for number, line in enumerate(text.splitlines(), 1)
        if line.startswith("## ")
    }
    lines = list(headings)
    text = re.sub(r":T\(", f"{TRIPLE.name}(", text)
    rules = parse_rules(text, name, {"": iri_text(helper("").name)}).rules

    clauses: list[Clause] = []
    for body, heads, place, _ in (it for it in rules if isinstance(it, ParsedRule)):
        line = int(place.rpartition(":")[2])
        origin = headings[lines[bisect(lines, line) - 1]]
        for head in heads:
            if isinstance(head, Atom) and head.name == helper("violated").name:
                clauses.append(Clause(body, Falsum(head.arguments), origin))
            elif isinstance(head, Atom) and head.name == helper("unique").name:
                group = helper(f"{name.removesuffix('.rules')}-{line}", *head.arguments)
                clauses += [Clause(body, group, origin), *_all_the_same(group, origin)]
            else:
                clauses.append(Clause(body, head, origin))
    return tuple(clauses)


def _all_the_same(group: Atom, origin: LanguageAxiom) -> Iterator[Clause]:
    """The clauses that equate the last arguments of the facts of `group` that agree in the others.

    They avoid deriving a fact for each pair of a group's members, which would be quadratic.
    """
    member, other = group.arguments[-1], Variable("other")
    assert isinstance(member, Variable)
    # `datalog.equality` evaluates this form in linear time. Two different values are a violation.
    yield Clause((group, substitute(group, {member: other})), Equal((member, other)), origin)

    # Literals are never merged, so a node that equals one gets an owl:sameAs triple instead.
    nodes, literals = (Atom(f"{group.name[:-1]}-{end}>", group.arguments) for end in "nl")
    yield Clause((group, helper("node", member)), nodes, origin)
    yield Clause((group, helper("literal", member)), literals, origin)
    body = (nodes, substitute(literals, {member: other}))
    yield Clause(body, Atom(OWL.sameAs, (member, other)), origin)
