"""Pieces of HTML, for notebooks and for the page of an explanation. They need no script.

- `element` puts users' text into a tag, and `table` into a table. Both escape it.
- `styled` wraps pieces with the style sheet, whose rules apply only inside the wrapper.
"""

from worl_rdf.markup.elements import MOST_ROWS, element, styled, table

__all__ = ["MOST_ROWS", "element", "styled", "table"]
