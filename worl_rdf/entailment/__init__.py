"""Decides whether a result entails some axioms and facts, under OWL 2's Direct Semantics.

`goals` reads them, `anonymous_individuals` rolls blank nodes up into class expressions, and
`verdict` looks each goal up in the closure or else searches for a counterexample.

- `entails` gives the answer for an outcome.
"""

from worl_rdf.entailment.verdict import entails

__all__ = ["entails"]
