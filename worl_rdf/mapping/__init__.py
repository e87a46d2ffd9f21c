"""Reads axioms and rules out of RDF triples and rule text.

This is the reverse mapping of the W3C's "OWL 2 Mapping to RDF Graphs", extended to SWRL, the
`worl:` vocabulary and OWL's drafts. It is lenient: declarations are optional, and a faulty OWL
axiom is skipped with a diagnostic. Only schema triples, those that spell axioms and declarations,
pass through it; data does not.

- Telling schema from data: `is_schema_triple`, `is_schema_predicate`, `is_schema_class`, and sets
  of standard terms such as `OWL_TERMS`; for id columns, `is_schema` and `expression_nodes`.
- RDF lists in id columns: `is_list_link`, `list_cells`.
- The input: `read_schema` gives a `Schema`, an index of the `SchemaTriple`s of several `Source`s.
  Its `PlainAxioms`, of a few `Form`s, stay columns until `PlainStatements` is asked for them.
  Rules also come as `RuleText`, whose many facts may stay in `TabledFacts`. So may those of
  the option `facts`, which `given_tables` converts, and a `GivenRun` brings to one input.
- The result: `Ontology` holds the statements and the diagnostics. `AxiomReader` reads the axiom of
  a single triple, and `close_axiom` gives its closed-world reading.
- How the data uses names: `Usage`, `usage_in` and `classes_and_properties`.
- Faults in one axiom: `Malformed` and `Unusable`.
- Names: `local_name`, `nearest` for a likely misspelling, and `current_term` for a draft's term.
"""

from worl_rdf.mapping.axioms import AxiomReader
from worl_rdf.mapping.closed_world import close_axiom
from worl_rdf.mapping.draft_vocabularies import current_term
from worl_rdf.mapping.expressions import CONSTRUCTORS, QUALIFIED
from worl_rdf.mapping.given_facts import GivenRun, given_tables
from worl_rdf.mapping.ontology import CONCLUDES_NEGATION, Ontology, RuleText
from worl_rdf.mapping.plain_axioms import Form, PlainAxioms
from worl_rdf.mapping.plain_statements import PlainStatements
from worl_rdf.mapping.rdf_lists import is_list_link, list_cells
from worl_rdf.mapping.schema import Malformed, Schema, SchemaTriple, Source, Unusable
from worl_rdf.mapping.schema_selection import expression_nodes, is_schema, read_schema
from worl_rdf.mapping.tabled_facts import TabledFacts
from worl_rdf.mapping.usage import Usage, classes_and_properties, usage_in
from worl_rdf.mapping.vocabulary import (
    ANNOTATION_PROPERTIES,
    DATA_CLASSES,
    DATA_PREDICATES,
    DECLARATIONS,
    OWL_TERMS,
    RDF_TERMS,
    SWRL_TERMS,
    is_documentation,
    is_schema_class,
    is_schema_predicate,
    is_schema_triple,
    is_worl_term,
    local_name,
    nearest,
)

__all__ = [
    "ANNOTATION_PROPERTIES",
    "CONCLUDES_NEGATION",
    "CONSTRUCTORS",
    "DATA_CLASSES",
    "DATA_PREDICATES",
    "DECLARATIONS",
    "OWL_TERMS",
    "QUALIFIED",
    "RDF_TERMS",
    "SWRL_TERMS",
    "AxiomReader",
    "Form",
    "GivenRun",
    "Malformed",
    "Ontology",
    "PlainAxioms",
    "PlainStatements",
    "RuleText",
    "Schema",
    "SchemaTriple",
    "Source",
    "TabledFacts",
    "Unusable",
    "Usage",
    "classes_and_properties",
    "close_axiom",
    "current_term",
    "expression_nodes",
    "given_tables",
    "is_documentation",
    "is_list_link",
    "is_schema",
    "is_schema_class",
    "is_schema_predicate",
    "is_schema_triple",
    "is_worl_term",
    "list_cells",
    "local_name",
    "nearest",
    "read_schema",
    "usage_in",
]
