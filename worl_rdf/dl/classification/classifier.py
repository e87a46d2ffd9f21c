"""Classifies a TBox: indexes it, saturates it, and reads off the hierarchy."""

import sys
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from worl_rdf.dl.classification.data_dependencies import DataDependencies, data_dependencies
from worl_rdf.dl.classification.extraction import Extraction
from worl_rdf.dl.classification.hierarchy import Hierarchy
from worl_rdf.dl.classification.hierarchy_size import check_stated_hierarchy, too_many_triples
from worl_rdf.dl.classification.saturation import Saturation, is_empty
from worl_rdf.dl.classification.successors import Successors
from worl_rdf.dl.normal_form import (
    TOP,
    BudgetError,
    IndexedTBox,
    UnnamedElements,
    UnnamedFacts,
    build_theory,
)
from worl_rdf.mapping import PlainAxioms
from worl_rdf.syntax import NormalisedAxiom, Statement
from worl_rdf.terms import Term, TermDictionary


@dataclass(frozen=True)
class Classification:
    hierarchy: Hierarchy
    is_saturated: bool
    """False if the budget ran out."""
    dependencies: DataDependencies
    unsupported: dict[Statement, str]
    """The statements with a construct that no stage applies to the unnamed elements that it can
    reach, each with the name of that construct."""
    needs_rewriting: bool
    """False if clauses say all that the plain axioms do, whatever the other axioms are."""


def classify(
    axioms: Sequence[NormalisedAxiom],
    dictionary: TermDictionary,
    *,
    budget: int,
    plain: PlainAxioms | None = None,
    classes: Collection[Term] = (),
    properties: Sequence[Term] = (),
    is_data_property: Callable[[Term], bool] = lambda _: False,
    max_triples: int = sys.maxsize,
    locate: Callable[[Term, Term], str] = lambda *_: "",
) -> Classification:
    """`classes` and `properties` are classified even if no axiom mentions them.

    `locate` finds a subclass axiom.
    """
    check_stated_hierarchy(axioms, plain, max_triples, locate)
    tbox = build_theory(axioms, budget, plain=plain, with_probes=True, properties=properties)
    theory = tbox.theory
    for name in classes:
        theory.atoms.named(name)
    saturation = Saturation(theory, tbox.inclusions)
    successors = Successors(saturation, budget)
    _start_contexts(saturation, max_triples)
    try:
        successors.run()
        is_saturated = theory.paths.room >= 0
    except BudgetError:
        is_saturated = False
    extraction = Extraction(saturation, successors, tbox.entries, is_data_property)
    classification = Classification(
        extraction.hierarchy(dictionary, max_triples),
        is_saturated,
        data_dependencies(saturation, tbox) if is_saturated else DataDependencies(),
        _unsupported(saturation, successors, tbox),
        bool(theory.unnamed or tbox.top_property),
    )
    saturation.release()
    return classification


def _start_contexts(saturation: Saturation, max_triples: int) -> None:
    """Saturate the context of each class, and stop as soon as they have too many subsumers."""
    theory = saturation.theory
    names, subsumptions = theory.atoms.names.keys(), 0
    can_exceed = len(names) ** 2 > max_triples
    for atom in (TOP, *names, *theory.probes.values()):
        context = saturation.context(atom)
        saturation.run()
        if can_exceed and saturation.size > max_triples and atom in names and not is_empty(context):
            subsumptions += len(names & context.facts) - 1
            if subsumptions > max_triples:
                raise too_many_triples(max_triples)


def _unsupported(
    saturation: Saturation, successors: Successors, tbox: IndexedTBox
) -> dict[Statement, str]:
    unnamed = tbox.theory.unnamed.keys()
    links = {link for atom, link in saturation.links.items() if atom in unnamed}
    links.update(it.link for it in successors.all() if not unnamed.isdisjoint(it.existentials))
    # What only plain axioms conclude is always supported.
    stated = set(tbox.theory.stated_right)
    held = set[int]().union(*(stated & link.child.facts for link in links))
    edges = {role for edge in {link.edge for link in links} for role in edge.roles}
    facts = UnnamedFacts(list(unnamed), held, edges)
    return UnnamedElements(tbox.theory, facts, tbox.unsettled_values).unsupported(tbox.entries)
