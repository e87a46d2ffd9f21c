"""Sorts and searches where a join would otherwise test every pair of rows, or every row.

Both methods only propose candidates, among which are all the rows that pass the tests. The plan's
own steps still run the tests, so the meaning of a comparison is defined in one place.

- `range_join`: for comparisons and equalities between the two sides of a join, as in intervals,
  time windows and computed keys. `inequalities` finds them, and `search` finds the pairs.
- `narrowed`: for many clauses that each select a band of the same values.
"""

from worl_rdf.engine.embedded.ranges.join import range_join
from worl_rdf.engine.embedded.ranges.value_index import narrowed

__all__ = ["narrowed", "range_join"]
