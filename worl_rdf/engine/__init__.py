"""Evaluates eDatalog¬ programs under the well-founded semantics.

`interface.py` says what every engine does: an `Engine` is made for a `Workload`, materialises the
`Task` of each layer into a `Model` that can be scanned, and turns the models into a `Closure`, in
which each triple has a `Status`. `violated_constraints` reads any model.

There are two engines, which share the alternating fixpoint (`well_founded.py`), the `Limits` and
the caller's `Externals`:

- `EmbeddedEngine` works on NumPy arrays in this process, and gives an `EmbeddedClosure`. Its
  `EmbeddedModel` can also match a query, evaluate again under assumptions (`Supposition`, for a
  program that is `adapted`), follow an update (`Revision`), and say why a fact holds
  (`Provenance`, with `Fact`, `History`, `Event` and `END`).
- `engine.spark` runs the same programs on Apache Spark. It imports PySpark, so it is not imported
  here.
"""

from worl_rdf.engine.embedded import (
    END,
    EmbeddedClosure,
    EmbeddedEngine,
    EmbeddedModel,
    Event,
    Fact,
    History,
    Provenance,
    Revision,
    Supposition,
    adapted,
)
from worl_rdf.engine.externals import Externals
from worl_rdf.engine.interface import (
    Closure,
    Engine,
    Model,
    ModelT,
    Row,
    Status,
    Task,
    Workload,
    violated_constraints,
)
from worl_rdf.engine.limits import Limits

__all__ = [
    "END",
    "Closure",
    "EmbeddedClosure",
    "EmbeddedEngine",
    "EmbeddedModel",
    "Engine",
    "Event",
    "Externals",
    "Fact",
    "History",
    "Limits",
    "Model",
    "ModelT",
    "Provenance",
    "Revision",
    "Row",
    "Status",
    "Supposition",
    "Task",
    "Workload",
    "adapted",
    "violated_constraints",
]
