"""Divides the data values into the sets that some data ranges cannot tell apart, and counts those.

That decides whether an intersection of data ranges is empty, and how many values it has.

- `Partition` has the `Cell`s for some data ranges, and says which of them a range includes.
"""

from worl_rdf.values.partition.cells import Cell
from worl_rdf.values.partition.table import Partition

__all__ = ["Cell", "Partition"]
