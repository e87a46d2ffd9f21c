"""Reads the mark `worl:mayBeUnnamed`, and checks that a rule which has it is tree-shaped.

The marked variables are those of ELP that are not DL-safe. See sections 3.3 and 4.1 of Krisnadhi,
Maier and Hitzler, "OWL and Rules".
"""

from collections.abc import Iterable

from worl_rdf.mapping.schema import WorlFault
from worl_rdf.syntax import (
    Atom,
    Falsum,
    Member,
    Rule,
    RuleCondition,
    RuleHead,
    is_condition,
    is_nonmonotonic,
    is_range_rule,
    nnf,
)
from worl_rdf.terms import OWL, WORL, Argument, Variable, is_reserved

_REMEDY = "leave it out of worl:mayBeUnnamed, so that it ranges over the individuals in the data"


def split_marks(body: Iterable[RuleCondition]) -> tuple[list[RuleCondition], tuple[Variable, ...]]:
    """The conditions without the marks, and the marked variables."""
    conditions: list[RuleCondition] = []
    marked: dict[Variable, None] = {}
    for condition in body:
        if not isinstance(condition, Atom) or condition.name != WORL.mayBeUnnamed:
            conditions.append(condition)
            continue
        for argument in condition.arguments:
            if not isinstance(argument, Variable):
                raise WorlFault("worl:mayBeUnnamed takes only variables")
            marked[argument] = None
    return conditions, tuple(marked)


def check_tree_shape(rule: Rule) -> None:
    """Raise `WorlFault` unless the marked variables form trees, with the heads at their roots."""
    parents: dict[Argument, Argument] = {}
    for variable in rule.unnamed:
        uses = [item for item in rule.body if variable in item.arguments]
        if not uses:
            raise WorlFault(f"{variable} is marked worl:mayBeUnnamed, but no condition uses it")
        heads = [head for head in rule.heads if variable in head.arguments]
        if not all(map(_is_about_elements, [*uses, *heads])) or not all(map(_can_test, uses)):
            cause = "so only classes and properties can be said of it, and not under a negation"
            raise WorlFault(f"{variable} may be unnamed, {cause}; {_REMEDY}")
        edges = (item.arguments for item in uses if len(item.arguments) == 2)
        sources = sorted({start for start, end in edges if start != end == variable}, key=str)
        if len(sources) > 1:
            raise _not_a_tree(variable, "is a value of two different terms")
        parents.update((variable, source) for source in sources)
    for variable in rule.unnamed:
        ancestor = parents.get(variable)
        for _ in parents:
            if ancestor == variable:
                raise _not_a_tree(variable, "lies on a cycle")
            ancestor = parents.get(ancestor) if ancestor else None
    for head in () if is_range_rule(rule) else rule.heads:
        if head.arguments and head.arguments[0] in parents:
            raise _not_a_tree(head.arguments[0], "is the head's subject, and a value in the body")


def _not_a_tree(variable: Argument, cause: str) -> WorlFault:
    return WorlFault(f"the rule is not tree-shaped: {variable} {cause}; {_REMEDY}")


def _is_about_elements(literal: RuleCondition | RuleHead) -> bool:
    if isinstance(literal, Atom):
        is_allowed = literal.name in (OWL.Thing, OWL.Nothing, OWL.topObjectProperty)
        return len(literal.arguments) <= 2 and (is_allowed or not is_reserved(literal.name))
    return isinstance(literal, Member | Falsum)


def _can_test(condition: RuleCondition) -> bool:
    if isinstance(condition, Member):
        return is_condition(nnf(condition.concept)) and not is_nonmonotonic(condition.concept)
    return True
