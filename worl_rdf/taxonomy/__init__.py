"""The class hierarchy of a result, and questions about classes and their members.

A named class is looked up in the closure. A class expression, in Manchester syntax, is given a
fresh name, and the input is evaluated again with that definition. docs/classification.md has the
rules for users.

- `Taxonomy` has the classes of an outcome, and which are above which.
- `Questions` gives an `Answer` for subclasses, superclasses, equivalents, instances and types.
- `class_tree` lays a taxonomy out as a `ClassTree`, and `direct_hierarchy` gives it as triples.
- `unsatisfiable_by_cause` finds the unsatisfiable classes that make others so.
"""

from worl_rdf.taxonomy.causes import unsatisfiable_by_cause
from worl_rdf.taxonomy.classes import Taxonomy
from worl_rdf.taxonomy.definitions import Answer
from worl_rdf.taxonomy.direct_triples import direct_hierarchy
from worl_rdf.taxonomy.questions import Questions
from worl_rdf.taxonomy.trees import ClassTree, class_tree

__all__ = [
    "Answer",
    "ClassTree",
    "Questions",
    "Taxonomy",
    "class_tree",
    "direct_hierarchy",
    "unsatisfiable_by_cause",
]
