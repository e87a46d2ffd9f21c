"""Answers queries over a result of the embedded engine, for `Result.query` and `worl query`.

A query is the body of a rule or SPARQL (docs/queries.md). A body is translated like any rule and
matched against the model, so it also sees undefined facts. SPARQL is evaluated by Oxigraph or
rdflib, over a copy of the true triples.

- `Queries` answers with a `Table` of rows, with triples, or with a boolean.
- `rdflib_result` converts any such answer to a `QueryResult`, which is an `rdflib.query.Result`.
"""

from worl_rdf.queries.dispatch import Queries
from worl_rdf.queries.rdflib_results import QueryResult, rdflib_result
from worl_rdf.queries.table import Table

__all__ = ["Queries", "QueryResult", "Table", "rdflib_result"]
