"""Runs the stages of reasoning, from loading the input to its conclusions, for both engines.

    load → compile → materialise → conclude
                         ↑ update

- The whole run: `evaluate` or `evaluate_embedded`. `evaluate_with` repeats one with more axioms.
- Load: `load_with_rules` reads a `GraphOrPath` and its rule files, and `read_text` one text file.
- Compile: `compile_input` gives a `KnowledgeBase` of `Layer`s. A `Compilation` adds what an engine
  needs.
- Materialise: `materialise` gives a `Materialisation`, which `update` keeps in step with the data.
  `snapshot` copies one. For explanations, `with_axioms_for` adds clauses that the data does not
  reach, and `instances_of` makes canonical instances.
- Conclude: an `Outcome` or `EmbeddedOutcome` has the `TRUE` and the undefined triples, the
  diagnostics, and the `ViolatedConstraint` behind each violation. `data_diagnostics` and
  `input_notes` also work without reasoning. One of the notes starts with `UNSATISFIABLE_NOTE`.
- Report: `problem_lines`, `note_lines` and `warning_text` summarise problems, and may end with
  `ALL_IN_ATTRIBUTES`. `enforce_strict` and `enforce_well_formed` raise them.
"""

from worl_rdf.pipeline.compilation import Compilation, compile_input
from worl_rdf.pipeline.data_faults import data_diagnostics
from worl_rdf.pipeline.demand import instances_of
from worl_rdf.pipeline.driver import evaluate, evaluate_embedded, evaluate_with
from worl_rdf.pipeline.knowledge_base import KnowledgeBase
from worl_rdf.pipeline.layer_compiler import Layer
from worl_rdf.pipeline.materialisation import Materialisation, materialise, with_axioms_for
from worl_rdf.pipeline.notes import UNSATISFIABLE_NOTE, input_notes
from worl_rdf.pipeline.outcome import TRUE, EmbeddedOutcome, Outcome
from worl_rdf.pipeline.rule_sources import GraphOrPath, load_with_rules, read_text
from worl_rdf.pipeline.strict import ALL_IN_ATTRIBUTES, enforce_strict, enforce_well_formed
from worl_rdf.pipeline.summary import note_lines, problem_lines, warning_text
from worl_rdf.pipeline.updates import snapshot, update
from worl_rdf.pipeline.violations import ViolatedConstraint

__all__ = [
    "ALL_IN_ATTRIBUTES",
    "TRUE",
    "UNSATISFIABLE_NOTE",
    "Compilation",
    "EmbeddedOutcome",
    "GraphOrPath",
    "KnowledgeBase",
    "Layer",
    "Materialisation",
    "Outcome",
    "ViolatedConstraint",
    "compile_input",
    "data_diagnostics",
    "enforce_strict",
    "enforce_well_formed",
    "evaluate",
    "evaluate_embedded",
    "evaluate_with",
    "input_notes",
    "instances_of",
    "load_with_rules",
    "materialise",
    "note_lines",
    "problem_lines",
    "read_text",
    "snapshot",
    "update",
    "warning_text",
    "with_axioms_for",
]
