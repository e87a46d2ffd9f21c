"""The built-ins of SWRL, with the semantics of the XPath functions that define them, and Protégé's.

Each module of one theme has a table `BUILTINS`, whose entries are instances of `Builtin`. A new
built-in is one more entry in such a table, and `registry` joins the tables.

- To look one up: `find_builtin`, `builtins_by_name`, `LIBRARIES`.
- What one needs of an engine, and of the run: `Feature`, `Environment`.
- What solving one may raise: `NoResult`, `WrongKind`, `ValueTooLarge`.
- For expressions and aggregates: `compute`, `known_value`, `new_term`, `are_same` and others.
"""

from worl_rdf.values.builtins.base import (
    UNBOUNDED,
    Arguments,
    Builtin,
    Check,
    Feature,
    Function,
    NoResult,
    ValueTooLarge,
    WrongKind,
    are_same,
    arity_problem,
    expect,
    is_expected,
    known_value,
    new_term,
)
from worl_rdf.values.builtins.environment import Cells, Environment, Lists
from worl_rdf.values.builtins.lists import ListCells, are_same_lists
from worl_rdf.values.builtins.new_nodes import IS_IRI, NEW_NODE, SORTS_BEFORE
from worl_rdf.values.builtins.registry import LIBRARIES, builtins_by_name, compute, find_builtin

__all__ = [
    "IS_IRI",
    "LIBRARIES",
    "NEW_NODE",
    "SORTS_BEFORE",
    "UNBOUNDED",
    "Arguments",
    "Builtin",
    "Cells",
    "Check",
    "Environment",
    "Feature",
    "Function",
    "ListCells",
    "Lists",
    "NoResult",
    "ValueTooLarge",
    "WrongKind",
    "are_same",
    "are_same_lists",
    "arity_problem",
    "builtins_by_name",
    "compute",
    "expect",
    "find_builtin",
    "is_expected",
    "known_value",
    "new_term",
]
