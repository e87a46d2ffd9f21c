"""Brings a TBox into the normal form that classification and the rewriting both saturate.

- `build_theory` turns normalised axioms, and any plain ones, into an `IndexedTBox`. That has a
  `Theory` of rules over atoms, such as `TOP` and `BOTTOM`, and an `Entry` for each axiom.
- The theory's forms: `Implication`, `Step`, `AtMostOne` and `PathRule`, with their `Reasons`.
- A `RoleBox` has the hierarchy of the roles, and their chains.
- `UnnamedElements` takes the `UnnamedFacts` that a saturation found, and says which constructs
  reach them.
- A saturation raises `BudgetError` when its steps run out.
"""

from worl_rdf.dl.normal_form.atoms import BOTTOM, TOP, Atoms
from worl_rdf.dl.normal_form.chains import PathRule
from worl_rdf.dl.normal_form.indexing import Entry, IndexedTBox, build_theory
from worl_rdf.dl.normal_form.roles import RoleBox
from worl_rdf.dl.normal_form.theory import (
    AtMostOne,
    BudgetError,
    Implication,
    Reasons,
    Step,
    Theory,
)
from worl_rdf.dl.normal_form.unnamed_elements import (
    RESTRICTIONS,
    UnnamedElements,
    UnnamedFacts,
    within,
)

__all__ = [
    "BOTTOM",
    "RESTRICTIONS",
    "TOP",
    "AtMostOne",
    "Atoms",
    "BudgetError",
    "Entry",
    "Implication",
    "IndexedTBox",
    "PathRule",
    "Reasons",
    "RoleBox",
    "Step",
    "Theory",
    "UnnamedElements",
    "UnnamedFacts",
    "build_theory",
    "within",
]
