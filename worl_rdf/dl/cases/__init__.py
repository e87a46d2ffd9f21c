"""Reasoning by cases: applies the decision procedure of `dl.types` to a layer and its data.

Importing it loads the SAT solver, so the pipeline does that only when the Horn stage leaves a gap.

- `Premises` are axioms with facts. They decide entailment, and give the `Data` for a search.
- `search` answers `Questions`, about each `Name` and the individuals, with `Findings`. Those have
  `Facts`, which `joined` puts together. Large data is reduced to summaries.
- `justification` gives a minimal `Justification` of a conclusion.
- From `dl.types`: the `Budget`, past which `Undecided` is raised; the `Vocabulary`; the `Problem`.
"""

from worl_rdf.dl.cases.data import Data, Facts, joined
from worl_rdf.dl.cases.justifications import Justification, justification
from worl_rdf.dl.cases.premises import Premises
from worl_rdf.dl.cases.searching import Findings, Name, Questions, search
from worl_rdf.dl.types import Budget, Problem, Undecided, Vocabulary

__all__ = [
    "Budget",
    "Data",
    "Facts",
    "Findings",
    "Justification",
    "Name",
    "Premises",
    "Problem",
    "Questions",
    "Undecided",
    "Vocabulary",
    "joined",
    "justification",
    "search",
]
