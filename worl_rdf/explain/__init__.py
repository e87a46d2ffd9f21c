"""Explanations: why a triple is true, false or undefined, and how a violation comes about.

An explanation is built on demand from the finished model, which it reads through the engine's
`Provenance`. `verdicts` finds the claim's truth value, and then `why_true` builds a proof,
`why_false` lists the axioms that fail to derive the claim, or `why_undefined` finds a cycle through
negation. `step_wording` puts each step into the user's vocabulary, and the `format_*` modules print
the steps.

- `explain_triple`, `explain_text` and `explain_violation` return an `Explanation`.
- An `Explanation` is an acyclic graph of `Step`s. Each has a `Kind` and may cite `Axiom`s.
- `read_claim` parses the text of a triple or an atom.
"""

from worl_rdf.explain.claim_parser import read_claim
from worl_rdf.explain.explanation import Explanation
from worl_rdf.explain.steps import Axiom, Kind, Step
from worl_rdf.explain.verdicts import explain_text, explain_triple, explain_violation

__all__ = [
    "Axiom",
    "Explanation",
    "Kind",
    "Step",
    "explain_text",
    "explain_triple",
    "explain_violation",
    "read_claim",
]
