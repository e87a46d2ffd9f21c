"""The default engine, which evaluates programs on NumPy arrays of 32-bit ids in this process.

Each predicate is one relation of sorted, packed rows. Evaluation is semi-naive, one strongly
connected component at a time, and equal individuals share a representative. Start reading at
`interpretation.py`, which runs `semi_naive.py` on each component. That fires clauses with
`clause_firing.py`, whose bodies `joins.py` evaluates. `delete_rederive.py` follows updates.

The optimisations change the cost of evaluation, but never a conclusion:

- for one join: `projection_pushdown.py`, `ranges`, `cyclic_joins.py` and `dense_joins.py`;
- for values: `typed_evaluation.py`;
- for a fixpoint: `table_joins.py`, `tuple_at_a_time.py`, `transitive_relation.py`, `throttling.py`
  and `residual_program.py`;
- for an update: `backward_proofs.py`.

It offers:

- `EmbeddedEngine`, `EmbeddedModel` and `EmbeddedClosure` implement the engine interface.
  `Revision` is the outcome of an update.
- For explanations: `Provenance`, `Fact`, `History`, `Event` and `END`.
"""

from worl_rdf.engine.embedded.closure import EmbeddedClosure
from worl_rdf.engine.embedded.engine import EmbeddedEngine
from worl_rdf.engine.embedded.hypotheses import Supposition, adapted
from worl_rdf.engine.embedded.model import EmbeddedModel, Revision
from worl_rdf.engine.embedded.provenance import END, Event, Fact, History, Provenance

__all__ = [
    "END",
    "EmbeddedClosure",
    "EmbeddedEngine",
    "EmbeddedModel",
    "Event",
    "Fact",
    "History",
    "Provenance",
    "Revision",
    "Supposition",
    "adapted",
]
