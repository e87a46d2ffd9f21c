"""Axioms with facts, from which questions of entailment are decided."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from worl_rdf.dl.cases.data import Data, Rows
from worl_rdf.dl.cases.refutations import Refutation, refutations
from worl_rdf.dl.cases.searching import Questions, search
from worl_rdf.dl.types import Budget, Problem, Undecided, Vocabulary
from worl_rdf.syntax import (
    Axiom,
    DisjointProperties,
    HasKey,
    NormalisedAxiom,
    Predicate,
    Role,
    Statement,
    SubPropertyOf,
)
from worl_rdf.terms import Ids, Prefixes, Term, TermDictionary


@dataclass(frozen=True)
class Premises:
    """The axioms must be monotonic. With `is_closed`, the facts are a model of their clauses."""

    axioms: Sequence[NormalisedAxiom]
    vocabulary: Vocabulary
    rows: Rows
    domain: Ids
    dictionary: TermDictionary
    unique_names: bool
    is_closed: bool
    left_out: Sequence[Term] = field(default=())
    """Terms whose facts do not count, such as the constants of a canonical model."""

    def data(self, budget: Budget, more: Sequence[NormalisedAxiom] = ()) -> Data:
        problem = Problem([*self.axioms, *more], self.vocabulary, budget)
        return Data.of(
            problem,
            self.rows,
            self.domain,
            self.dictionary,
            unique_names=self.unique_names,
            is_closed=self.is_closed,
            left_out=self.left_out,
        )

    def entails(self, goal: Axiom | None, budget: Budget) -> bool | None:
        """None if it is not decided. The goal is a normalised axiom, or None for a clash."""
        verdict: bool | None = True
        try:
            for refutation in self._refutations(goal, budget):
                has_model = self._has_model(refutation, budget)
                if has_model:
                    return False
                verdict = None if has_model is None else verdict
        except Undecided:
            return None
        return verdict

    def _refutations(self, goal: Axiom | None, budget: Budget) -> Iterable[Refutation]:
        if goal is None:
            return [Refutation([])]
        problem = (
            Problem(self.axioms, self.vocabulary, budget, [_stated(goal)])
            if _needs_kinds(goal)
            else None
        )

        def samples(role: Role) -> Iterable[Term | None]:
            assert problem is not None
            stated = self.dictionary.terms(np.unique(self.rows(Predicate(role.name, 2))[1]))
            return problem.values.samples([problem.theory.roles.number(role)], stated)

        return refutations(
            goal, lambda it: bool(problem and it in problem.data_properties), samples
        )

    def _has_model(self, refutation: Refutation, budget: Budget) -> bool | None:
        more = list(map(_stated, refutation.axioms))
        budget.spend(len(self.axioms))
        data = self.data(budget, more)
        data = replace(data, unnamed=self.dictionary.add_all(list(refutation.unnamed)))
        findings = search(data, Questions())
        is_exact = not (
            data.problem.partly_used or findings.unapplied or data.problem.values.unanalysed
        )
        return None if findings.is_consistent and not is_exact else findings.is_consistent


def _needs_kinds(goal: Axiom) -> bool:
    return isinstance(goal, SubPropertyOf | DisjointProperties | HasKey)


def _stated(axiom: Axiom) -> NormalisedAxiom:
    return NormalisedAxiom(axiom, Statement(axiom, "", Prefixes({})))
