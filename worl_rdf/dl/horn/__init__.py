"""A consequence-based calculus that keeps its reasons, and rewrites Horn axioms for Datalog.

`saturation.py` shows the inference rules, `coverage.py` which parents they are applied for, and
`rewriter.py` how their results become axioms.

- `Rewriting` derives the rules, for some `Coverage`.
- `Rewriter` turns them into axioms, with the helper classes of its `Naming`. `entailed_statement`
  is the origin of such an axiom.
- A `Saturation` derives what holds of given elements, and `Premises` traces that to the axioms.
- `Justifier` finds the axioms behind a triple of the hierarchy.
"""

from worl_rdf.dl.horn.coverage import Coverage, Rewriting
from worl_rdf.dl.horn.helper_classes import Naming
from worl_rdf.dl.horn.justification import Justifier
from worl_rdf.dl.horn.premises import Premises, entailed_statement
from worl_rdf.dl.horn.rewriter import Rewriter
from worl_rdf.dl.horn.saturation import Saturation

__all__ = [
    "Coverage",
    "Justifier",
    "Naming",
    "Premises",
    "Rewriter",
    "Rewriting",
    "Saturation",
    "entailed_statement",
]
