"""Builds the query for a result without its indirect subclass, subproperty and type triples.

The hierarchy is reduced on the driver, which holds the schema anyway. The types stay on Spark.
"""

from worl_rdf.engine.interface import Status
from worl_rdf.engine.spark import sql
from worl_rdf.engine.spark.loading import COLUMNS
from worl_rdf.engine.spark.result_table import ResultTable
from worl_rdf.hierarchy import HIERARCHY_PREDICATES, DirectFilter
from worl_rdf.terms import RDF, Columns, Term, TermDictionary, Triples, select


def direct_query(table: ResultTable) -> str:
    """The query, with the columns `subject`, `predicate`, `object` and `status`."""
    workspace, dictionary = table.workspace, TermDictionary()

    def texts(columns: Columns) -> list[tuple[Term, ...]]:
        return list(zip(*map(dictionary.terms, columns), strict=True))

    rows = table.distinct(COLUMNS, {"predicate": HIERARCHY_PREDICATES})
    ids = dictionary.add_all([term for row in rows for term in row])
    hierarchy = Triples.from_rows([ids.reshape(-1, 3)])
    direct = DirectFilter(hierarchy, dictionary)
    indirect_links = texts(select(hierarchy, ~direct.is_direct(hierarchy, hierarchy)))
    superclasses = texts([direct.superclasses.sources, direct.superclasses.targets])

    indirect_types = (
        f"SELECT subject, predicate, above "
        f"FROM ({table.query([Status.ASSERTED, Status.INFERRED])}) "
        f"JOIN {workspace.table(superclasses, 'below STRING, above STRING')} ON object = below "
        f"WHERE predicate = {sql.constant(RDF.type)}"
    )
    links = workspace.table(indirect_links, "s STRING, p STRING, o STRING")
    indirect = sql.union([f"SELECT s, p, o FROM {links}", indirect_types])
    inferred = (
        f"SELECT *, {Status.INFERRED} FROM ({table.query([Status.INFERRED])}) "
        f"ANTI JOIN ({indirect}) ON subject = s AND predicate = p AND object = o"
    )
    others = (
        f"SELECT *, {status} AS status FROM ({table.query([status])})"
        for status in (Status.ASSERTED, Status.UNDEFINED)
    )
    return sql.union([*others, inferred])
