"""Detects missed differences, by evaluating a layer again with pairs of individuals merged.

The assumptions of one trial can affect each other, so a trial may find more than really follows.
What it finds is therefore only reported, and never added to the answer.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from worl_rdf.datalog import (
    SAME_AS,
    Clause,
    Origin,
    build_program,
    has_monotonic_body,
    reachable,
)
from worl_rdf.engine import EmbeddedModel, Workload, violated_constraints
from worl_rdf.errors import LimitError
from worl_rdf.syntax import (
    Atom,
    Call,
    Not,
    Predicate,
    Rule,
    Statement,
    atom_of,
    concepts_in,
    is_nonmonotonic,
)
from worl_rdf.terms import Columns, Term, select
from worl_rdf.translate import DifferenceTest

_SPARE_FACTS = 1_000_000
"""A trial may derive twice the facts of the model, plus this many."""
_MAX_TRIALS = 12


class MergeTrials:
    """Merges pairs of individuals. Two are different if merging them violates a constraint."""

    def __init__(self, clauses: Sequence[Clause], model: EmbeddedModel, workload: Workload) -> None:
        needed = _behind_constraints(clauses, workload.externals.functions)
        self._program = build_program(needed, (), unique_names=workload.options.unique_names)
        self._model = model

    def may_differ(self, test: DifferenceTest) -> bool:
        """Whether the test may have missed a difference. False means that it surely did not."""
        if test.compared is None:
            return True
        model = self._model
        pairs = model.facts(test.proved).missing(model.facts(test.compared).rows())
        pairs = select(pairs, np.not_equal(*pairs))
        # Merging all pairs at once is cheap, but also merges individuals that nothing compares.
        if not len(pairs[0]) or not self._is_inconsistent_with(pairs):
            return False
        if model.limits.facts + len(pairs[0]) > _SPARE_FACTS // _MAX_TRIALS:
            return True
        matchings = _matchings(pairs)
        return len(matchings) > _MAX_TRIALS or any(map(self._is_inconsistent_with, matchings))

    def _is_inconsistent_with(self, same: Columns) -> bool:
        try:
            room = 2 * self._model.limits.facts + _SPARE_FACTS
            trial = self._model.assuming(self._program, [(SAME_AS, same)], room)
        except LimitError:
            return True
        return bool(violated_constraints(trial))


def _is_classical(origin: Origin) -> bool:
    """Rules, negation and at-least restrictions apply only to the individuals in the data."""
    if not isinstance(origin, Statement) or origin.premises:
        return True
    axiom = origin.axiom
    return not isinstance(axiom, Rule) and not any(map(is_nonmonotonic, concepts_in(axiom)))


def _behind_constraints(clauses: Sequence[Clause], externals: Collection[Term]) -> list[Clause]:
    """The clauses that can lead to a violation.

    Those that call an external predicate are left out, since it must not see assumed data.
    """
    by_head: dict[Predicate | None, list[Clause]] = defaultdict(list)
    for clause in clauses:
        tests = (item.operand if isinstance(item, Not) else item for item in clause.body)
        is_external = any(isinstance(it, Call) and it.name in externals for it in tests)
        if not is_external and (has_monotonic_body(clause) or _is_classical(clause.origin)):
            by_head[clause.head.predicate if isinstance(clause.head, Atom) else None].append(clause)

    def premises(head: Predicate | None) -> list[Predicate | None]:
        atoms = (atom_of(item) for clause in by_head[head] for item in clause.body)
        return [atom.predicate for atom in atoms if atom]

    needed = reachable([None], premises)
    return [clause for head, group in by_head.items() if head in needed for clause in group]


def _matchings(pairs: Columns) -> list[Columns]:
    """The pairs, split into sets in which no individual occurs twice."""
    found: list[dict[int, int]] = []
    for left, right in zip(np.minimum(*pairs).tolist(), np.maximum(*pairs).tolist(), strict=True):
        if all(partners.get(left) != right for partners in found):
            free = next((it for it in found if left not in it and right not in it), None)
            if free is None:
                found.append(free := {})
            free.update({left: right, right: left})
        if len(found) > _MAX_TRIALS:
            break
    return [list(np.array([list(it), list(it.values())], np.uint32)) for it in found]
