"""The meaning of literals: XSD and OWL 2 datatypes, data ranges, comparisons and built-ins.

A literal denotes a `Value` in one of several disjoint value spaces. An ill-typed literal, or one of
an unknown datatype, has no known value, and a test on it may answer None for "not known".

- Literals and values: `value_of`, `term_of`, `canonical`, `respellings`, `has_known_value`,
  `is_ill_typed`, `to_python`, `from_python`.
- Datatypes: `BUILTIN_DATATYPES`, `is_builtin_datatype`, `supertypes`, `spaces_of`, `FACETS`.
- Data ranges: `DataRange` and its subclasses, with `contains`, `is_subrange`, `are_disjoint` and
  `facet_problem`. `exact_interval` gives the `Interval` of a band of numbers, with its `Endpoint`s.
- Comparisons: `compare`, `compare_columns`, `equality_hash`.
- Built-ins: `find_builtin` gives a `Builtin`, which has `Feature`s and may need an `Environment`.
  The sub-package `expressions` has the functions of rule text.
- Aggregates: `aggregate`, `misfit_among`.
- The sub-package `columns` does the common operations on many values at once.
- Exceptions: `WrongKind`, `ValueTooLarge`, `PatternTooSlow`.
"""

from worl_rdf.values.aggregates import AGGREGATES, aggregate, misfit_among
from worl_rdf.values.builtins import (
    IS_IRI,
    LIBRARIES,
    NEW_NODE,
    SORTS_BEFORE,
    UNBOUNDED,
    Builtin,
    Cells,
    Environment,
    Feature,
    Function,
    ListCells,
    Lists,
    ValueTooLarge,
    WrongKind,
    are_same,
    arity_problem,
    builtins_by_name,
    find_builtin,
)
from worl_rdf.values.datatypes import (
    BUILTIN_DATATYPES,
    INTEGER_BOUNDS,
    Value,
    lexical_form,
    spaces_of,
    supertypes,
    term_of,
    value_of,
)
from worl_rdf.values.facets import BOUNDS, FACETS
from worl_rdf.values.intervals import Endpoint, Interval, exact_interval
from worl_rdf.values.literals import (
    canonical,
    from_python,
    has_known_value,
    is_builtin_datatype,
    is_ill_typed,
    respellings,
    to_python,
)
from worl_rdf.values.membership import are_disjoint, contains, facet_problem, is_subrange
from worl_rdf.values.numbers import Exact, to_double, to_single
from worl_rdf.values.ordering import COMPARISONS, compare, compare_columns, equality_hash
from worl_rdf.values.patterns import PatternTooSlow
from worl_rdf.values.ranges import (
    ANY_LITERAL,
    KNOWN_VALUE,
    DataAnd,
    DataNot,
    DataOneOf,
    DataOr,
    DataRange,
    Datatype,
    Restricted,
    datatypes_in,
)
from worl_rdf.values.temporal import LAYOUTS, Moment

MANY_VALUES = 64
"""From this many values on, it pays to load and use `columns`."""

__all__ = [
    "AGGREGATES",
    "ANY_LITERAL",
    "BOUNDS",
    "BUILTIN_DATATYPES",
    "COMPARISONS",
    "FACETS",
    "INTEGER_BOUNDS",
    "IS_IRI",
    "KNOWN_VALUE",
    "LAYOUTS",
    "LIBRARIES",
    "MANY_VALUES",
    "NEW_NODE",
    "SORTS_BEFORE",
    "UNBOUNDED",
    "Builtin",
    "Cells",
    "DataAnd",
    "DataNot",
    "DataOneOf",
    "DataOr",
    "DataRange",
    "Datatype",
    "Endpoint",
    "Environment",
    "Exact",
    "Feature",
    "Function",
    "Interval",
    "ListCells",
    "Lists",
    "Moment",
    "PatternTooSlow",
    "Restricted",
    "Value",
    "ValueTooLarge",
    "WrongKind",
    "aggregate",
    "are_disjoint",
    "are_same",
    "arity_problem",
    "builtins_by_name",
    "canonical",
    "compare",
    "compare_columns",
    "contains",
    "datatypes_in",
    "equality_hash",
    "exact_interval",
    "facet_problem",
    "find_builtin",
    "from_python",
    "has_known_value",
    "is_builtin_datatype",
    "is_ill_typed",
    "is_subrange",
    "lexical_form",
    "misfit_among",
    "respellings",
    "spaces_of",
    "supertypes",
    "term_of",
    "to_double",
    "to_python",
    "to_single",
    "value_of",
]
