"""Computes the class and property hierarchy, a set at a time: all of OWL 2 EL and Horn-SHIQ.

`saturation.py` shows the inference rules, and `successors.py` those that only Horn-SHIQ needs.

- `classify` gives a `Classification`. It has the `Hierarchy`, whose triples have one of the
  `SCHEMA_PREDICATES`. `inclusions_in` splits such a triple into what must be proved. It has the
  terms that `is_named` accepts.
- Its `DataDependencies` list the `Names` that only the data can classify in full.
"""

from worl_rdf.dl.classification.classifier import Classification, classify
from worl_rdf.dl.classification.data_dependencies import DataDependencies, Names
from worl_rdf.dl.classification.extraction import is_named
from worl_rdf.dl.classification.hierarchy import SCHEMA_PREDICATES, Hierarchy, inclusions_in

__all__ = [
    "SCHEMA_PREDICATES",
    "Classification",
    "DataDependencies",
    "Hierarchy",
    "Names",
    "classify",
    "inclusions_in",
    "is_named",
]
