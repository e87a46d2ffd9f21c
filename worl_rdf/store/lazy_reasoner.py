"""Keeps the inferences of one graph up to date, and reasons only when they are read.

Edits are noted as they happen. The next read applies them to the `MaterialisedView`, or builds a
new view if they cannot be applied or are too many. It also warns of new violations and diagnostics.
"""

import threading
import warnings
from collections.abc import Collection, Hashable, Iterable

from rdflib import RDF, Graph

from worl_rdf.errors import Violation, WorlError, WorlWarning
from worl_rdf.mapping import is_schema_triple
from worl_rdf.options import Options
from worl_rdf.pipeline import enforce_strict, warning_text
from worl_rdf.rdf import Pattern, Triple
from worl_rdf.rdf.rdflib import is_term, term_of
from worl_rdf.result import Result
from worl_rdf.runtime import caller_level, deep_recursion
from worl_rdf.store.materialised_view import MaterialisedView

_LIST_LINKS = (RDF.first, RDF.rest)
FEW_EDITS = 1000
_MAX_EDITED_SHARE = 1 / 4
"""Past this share of the graph, reasoning from scratch is cheaper than an incremental update."""
_SEE_ALL = "the store's `result` has them all"


class LazyReasoner:
    """Answers triple patterns with the inferences of a graph in its current state."""

    def __init__(self, graph: Graph, options: Options) -> None:
        self._graph = graph
        self._options = options
        self._view: MaterialisedView | None = None
        self._edited: dict[Triple, None] = {}
        self._may_have_new_axioms = False
        self._prefixes: dict[str, str] = {}
        self._are_prefixes_changed = False
        self._problems: set[Hashable] = set()
        # A read changes this object, yet users expect that threads can read a graph at once.
        self._lock = threading.RLock()
        self._is_reasoning = False

    @property
    def is_materialised(self) -> bool:
        return self._view is not None

    def note_edits(self, triples: Collection[Triple]) -> None:
        """Note that these triples may have been added or removed."""
        with self._lock:
            if self._view is not None:
                self._edited.update(dict.fromkeys(triples))
                self._may_have_new_axioms |= any(map(_is_axiom_part, triples))
                most = max(FEW_EDITS, self._view.asserted.size * _MAX_EDITED_SHARE)
                if len(self._edited) > most:
                    self.invalidate()

    def note_prefix_change(self) -> None:
        self._are_prefixes_changed = True

    def invalidate(self) -> None:
        """Drop the view, so that the next read reasons from scratch."""
        with self._lock:
            self._view, self._edited, self._may_have_new_axioms = None, {}, False

    def size(self) -> int:
        """The number of inferred triples."""
        with self._lock:
            return self._checked_view().inferred.size

    def matching(self, pattern: Pattern) -> Iterable[Triple]:
        with self._lock:
            if pattern[0] is not None and pattern[1] in _LIST_LINKS:
                return self._matching_list_cell(pattern)
            return self._checked_view().matching(pattern)

    def result(self) -> Result:
        with self._lock:
            # A new prefix changes no inference, but the result's queries should know it.
            if self._prefixes != self._bound_prefixes():
                self.invalidate()
            return self._checked_view().result

    def _matching_list_cell(self, pattern: Pattern) -> Iterable[Triple]:
        """The inferred `rdf:first` or `rdf:rest` triples of one list cell.

        rdflib's `Collection` reads cells in the middle of an edit, when the list is malformed. So
        such a read reports no problem, and reasons only if the answer may depend on it.
        """
        view = self._view
        if view is not None and not self._may_have_new_axioms and not view.may_infer_lists:
            return ()
        return self._current_view().matching(pattern)

    def _checked_view(self) -> MaterialisedView:
        """The current view, after its new problems have been reported."""
        view = self._current_view()
        if view.problems_may_have_changed:
            self._report_problems(view)
        return view

    def _current_view(self) -> MaterialisedView:
        if self._is_reasoning:
            raise WorlError(
                "an external predicate cannot read the live graph; read its `store.asserted`"
            )
        if self._are_prefixes_changed:
            self._are_prefixes_changed = False
            if not self._prefixes.items() <= self._bound_prefixes().items():
                self.invalidate()  # A prefix was rebound, so rule text may mean something else.
        view = self._view
        if view is None or self._edited:
            view = self._reason()
        return view

    @deep_recursion()
    def _reason(self) -> MaterialisedView:
        view, edited = self._view, self._edited
        self.invalidate()  # So that an exception leaves nothing half done.
        self._is_reasoning = True
        try:
            if view is None or not view.apply_edits(edited):
                del view  # Two models need not be in memory at once.
                self._prefixes = self._bound_prefixes()
                view = MaterialisedView(self._graph, self._options)
        finally:
            self._is_reasoning = False
        self._view = view
        return view

    def _bound_prefixes(self) -> dict[str, str]:
        return dict(self._graph.store.namespaces())

    def _report_problems(self, view: MaterialisedView) -> None:
        """Warn of each problem once, when it appears. With `strict`, raise while it lasts."""
        violations, diagnostics = view.result.violations, view.result.diagnostics
        enforce_strict(self._options, violations, diagnostics)
        view.problems_may_have_changed = False
        known, self._problems = self._problems, {*map(_identity, violations), *diagnostics}
        violations = [violation for violation in violations if _identity(violation) not in known]
        diagnostics = [diagnostic for diagnostic in diagnostics if diagnostic not in known]
        if violations or diagnostics:
            text = warning_text(violations, diagnostics, _SEE_ALL)
            warnings.warn(text, WorlWarning, stacklevel=caller_level())


def _is_axiom_part(triple: Triple) -> bool:
    """Whether it is schema, and not the link of a list."""
    if not all(map(is_term, triple)):
        return True
    return triple[1] not in _LIST_LINKS and is_schema_triple(*map(term_of, triple[1:]))


def _identity(violation: Violation) -> Hashable:
    return violation.axiom, frozenset(violation.individuals)
