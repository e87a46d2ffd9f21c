"""Description logic reasoning on the TBox, for what Datalog over the data cannot derive.

Datalog reasons only about the individuals that the input names. This package computes the class and
property hierarchy, and the consequences of existential restrictions, whose successors have no name.
It also decides whether an answer may be incomplete.

- Classify: `classify` gives a `Classification`, with the `Hierarchy`, whose triples have one of the
  `SCHEMA_PREDICATES`. What rests on the data is added by `CanonicalInstances`, which are the
  `Instances` of the `Names` that `names_to_try` chooses; `guarded` keeps a clause away from them.
- Ground: `grounded` replaces each axiom that `needs_grounding` by up to `MOST_INSTANCES` instances.
- Select: `Modules` gives the `Module` of the axioms that can apply to the `names_in_data`.
- Rewrite: a `TBoxCompiler` takes normalised axioms, a `TBoxContext` and a `Coverage`. Its
  `CompiledTBox` has axioms for `translate` that carry the consequences, and the
  `UnnamedSuccessors` that an importing layer does not see.
- Justify: `Justifier` finds the axioms behind the `inclusions_in` a triple of the hierarchy.
- Completeness: `schema_gaps` and `data_gaps` list each `Gap`, the latter for every
  `EvaluatedLayer`. `is_complete` gives the verdict on a result, and `leaves_axiom_unused` on one
  diagnostic.
"""

from worl_rdf.dl.canonical_instances import CanonicalInstances, Instances, guarded, names_to_try
from worl_rdf.dl.classification import (
    SCHEMA_PREDICATES,
    Classification,
    Hierarchy,
    Names,
    classify,
    inclusions_in,
)
from worl_rdf.dl.compiler import CompiledTBox, TBoxCompiler, TBoxContext
from worl_rdf.dl.completeness import (
    EvaluatedLayer,
    Gap,
    data_gaps,
    is_complete,
    leaves_axiom_unused,
    schema_gaps,
)
from worl_rdf.dl.grounding import MOST_INSTANCES, grounded, needs_grounding
from worl_rdf.dl.horn import Coverage, Justifier
from worl_rdf.dl.imported_successors import UnnamedSuccessors
from worl_rdf.dl.modules import Module, Modules, names_in_data

__all__ = [
    "MOST_INSTANCES",
    "SCHEMA_PREDICATES",
    "CanonicalInstances",
    "Classification",
    "CompiledTBox",
    "Coverage",
    "EvaluatedLayer",
    "Gap",
    "Hierarchy",
    "Instances",
    "Justifier",
    "Module",
    "Modules",
    "Names",
    "TBoxCompiler",
    "TBoxContext",
    "UnnamedSuccessors",
    "classify",
    "data_gaps",
    "grounded",
    "guarded",
    "inclusions_in",
    "is_complete",
    "leaves_axiom_unused",
    "names_in_data",
    "names_to_try",
    "needs_grounding",
    "schema_gaps",
]
