"""Answers a query that is the body of a rule, such as `:Flat(?x), not :Rented(?x)`.

The body becomes the rule `body -> answer(variables)`, with a fresh predicate as its head. The top
layer's translator turns that into clauses, and the engine evaluates them against the finished
model.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from worl_rdf.datalog import NO_WITNESS
from worl_rdf.dl import has_other_constraints
from worl_rdf.engine import EmbeddedModel
from worl_rdf.mapping import list_cells
from worl_rdf.pipeline import Materialisation, materialise_with
from worl_rdf.syntax import (
    Atom,
    Member,
    NormalisedAxiom,
    Rule,
    RuleCondition,
    Statement,
    atom_of,
    map_tested_concepts,
    nested_conditions,
    tested_concepts,
)
from worl_rdf.terms import AUX, OWL, Columns, Variable
from worl_rdf.translate import named_variables
from worl_rdf.values import Cells, Environment

_ANSWER = AUX["answer by cases"]


class Answers(NamedTuple):
    """The true and the undefined matches, as a column of term ids for each variable."""

    variables: list[Variable]
    true: Columns
    """With no variables there is one dummy column, whose length tells whether the body holds."""
    undefined: Columns


class _Query(Statement):
    """A query as the origin of clauses. Messages show it as a body, without a head."""

    def __str__(self) -> str:
        return super().__str__().removesuffix(" -> false")


def match_body(materialisation: Materialisation[EmbeddedModel], text: str) -> Answers:
    """The answers to a query in the sense of the WORL paper (section 2.1): a clause body.

    The query is translated as a rule with a fresh head, and evaluated on the top layer's model.
    """
    compilation = materialisation.compilation
    knowledge = compilation.knowledge
    rule, source = knowledge.ontology.read_query(
        text, knowledge.prefixes, _current_environment(materialisation)
    )
    body, variables = rule.body, named_variables(rule.body)
    head = Atom(knowledge.helpers.fresh("answer"), tuple(variables) or (NO_WITNESS,))
    statement = _Query(rule, "query", knowledge.prefixes, source=source)
    if _needs_cases(body, materialisation):
        # What cases find for the result is of named classes and properties only.
        head = Atom(_ANSWER, head.arguments)
        model = materialise_with(materialisation, [Rule(body, (head,))]).models[-1]
        return Answers(variables, *model.match([], head.predicate))
    top = knowledge.layers[-1]
    conditions = map_tested_concepts(body, lambda it: top.tbox.conditions.get(it, it))
    clauses = top.translator.translate([NormalisedAxiom(Rule(conditions, (head,)), statement)])
    clauses = compilation.encoding.query_clauses(clauses, compilation.clauses[-1])
    return Answers(variables, *materialisation.models[-1].match(clauses, head.predicate))


def _current_environment(materialisation: Materialisation[EmbeddedModel]) -> Environment:
    """That of the rules, but with the lists of this model if a live graph has edited any."""
    compilation, asserted = materialisation.compilation, materialisation.models[-1].asserted
    environment = compilation.knowledge.environment

    def read_cells() -> Cells:
        return environment.lists.made | list_cells(asserted.triples, compilation.dictionary)

    return (
        replace(environment, read_cells=read_cells) if environment.are_lists_edited else environment
    )


def _needs_cases(
    body: Sequence[RuleCondition], materialisation: Materialisation[EmbeddedModel]
) -> bool:
    """Whether it tests a class expression or a difference that the model's clauses may miss."""
    compilation = materialisation.compilation
    layer, has_cases = compilation.knowledge.layers[-1], compilation.cases[-1].report is not None
    if not compilation.options.dl or not compilation.knowledge.regime.reads_axioms:
        return False
    atoms = (atom_of(it) for it in nested_conditions(body) if not isinstance(it, Member))
    if any(it and it.name == OWL.differentFrom for it in atoms):
        return has_cases or has_other_constraints(layer.clauses)
    return has_cases and bool(tested_concepts(body))
