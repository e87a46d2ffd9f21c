"""Decides which ontology languages an ontology is in, and what keeps it out of the others.

The languages are OWL Lite⁻, OWL 2 RL, EL and QL, WORL, SWORL and Horn-SHIQ. The checks are
syntactic, and have no effect on reasoning. Each language has a module with two functions: `reasons`
for an axiom, and `data_reason` for a predicate of the data. SWORL shares WORL's.

- To run the checks: `profile_report`, which takes a `Subject`; `doubtful_terms` helps make one.
- Its result: a `Profile` for each language, with an `Obstacle` for each axiom outside it.
"""

from worl_rdf.profiles.entities import doubtful_terms
from worl_rdf.profiles.report import Obstacle, Profile, Subject, profile_report

__all__ = ["Obstacle", "Profile", "Subject", "doubtful_terms", "profile_report"]
