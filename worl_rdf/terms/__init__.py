"""RDF terms, and the integer columns in which the reasoner stores them.

A term is a string: its canonical N-Triples text. A `TermDictionary` numbers the terms, and facts
are then held as parallel NumPy columns of those ids. This package imports no other.

- Terms: `Term`, `Variable`, `Argument`; `iri`, `literal` and `integer` to build one; `is_iri`,
  `is_blank`, `is_literal`, `iri_text` and `literal_parts` to inspect one.
- Vocabularies: `RDF`, `OWL`, `XSD` and the other `Namespace`s; `is_reserved`, `is_own_name`.
- Ids: `TermDictionary`, `Triples`, and `Batch` for terms that have no ids yet.
- Columns of ids: `Columns`, `Packing`, and operations such as `select` and `distinct_rows`.
- Indexed sets of rows: `Relation`.
- Text for people: `Prefixes`, `Labels`, `quoted_label`, `escaped`, `shortened`, `counted`.
"""

from worl_rdf.terms.batch import Batch
from worl_rdf.terms.columns import (
    Change,
    Columns,
    Ids,
    Keys,
    Mask,
    Packing,
    Row,
    Rows,
    as_tuples,
    concatenate,
    distinct_keys,
    distinct_rows,
    expand_ranges,
    factorise,
    from_tuples,
    group_rows,
    group_starts,
    select,
)
from worl_rdf.terms.dictionary import BLANK, IRI, STRING, TYPED, TermDictionary
from worl_rdf.terms.display import counted, escaped, shortened, with_short_literals
from worl_rdf.terms.labels import QUOTED_LABEL, Labels, quoted_label
from worl_rdf.terms.ntriples import (
    LANG_STRING,
    XSD_STRING,
    Argument,
    Term,
    Variable,
    integer,
    iri,
    iri_text,
    is_blank,
    is_iri,
    is_literal,
    literal,
    literal_parts,
    unescape,
)
from worl_rdf.terms.prefixes import Prefixes
from worl_rdf.terms.relation import Lookup, Relation
from worl_rdf.terms.triples import Triples
from worl_rdf.terms.vocabulary import (
    AUX,
    OWL,
    OWL_DRAFTS,
    RDF,
    RDFS,
    RULEML,
    STANDARD_PREFIXES,
    SWRL,
    SWRLA,
    SWRLB,
    WORL,
    WORL_ONTOLOGY,
    XSD,
    Namespace,
    is_own_name,
    is_reserved,
    own_names,
)

__all__ = [
    "AUX",
    "BLANK",
    "IRI",
    "LANG_STRING",
    "OWL",
    "OWL_DRAFTS",
    "QUOTED_LABEL",
    "RDF",
    "RDFS",
    "RULEML",
    "STANDARD_PREFIXES",
    "STRING",
    "SWRL",
    "SWRLA",
    "SWRLB",
    "TYPED",
    "WORL",
    "WORL_ONTOLOGY",
    "XSD",
    "XSD_STRING",
    "Argument",
    "Batch",
    "Change",
    "Columns",
    "Ids",
    "Keys",
    "Labels",
    "Lookup",
    "Mask",
    "Namespace",
    "Packing",
    "Prefixes",
    "Relation",
    "Row",
    "Rows",
    "Term",
    "TermDictionary",
    "Triples",
    "Variable",
    "as_tuples",
    "concatenate",
    "counted",
    "distinct_keys",
    "distinct_rows",
    "escaped",
    "expand_ranges",
    "factorise",
    "from_tuples",
    "group_rows",
    "group_starts",
    "integer",
    "iri",
    "iri_text",
    "is_blank",
    "is_iri",
    "is_literal",
    "is_own_name",
    "is_reserved",
    "literal",
    "literal_parts",
    "own_names",
    "quoted_label",
    "select",
    "shortened",
    "unescape",
    "with_short_literals",
]
