"""Tells the root unsatisfiable classes from the derived ones, which a root makes unsatisfiable.

A class is derived if it is stated to be below an unsatisfiable class, or to have a successor in
one. That is cheap to see, and usually leaves few candidates. Of those, a class is derived if its
justification properly contains that of another.
"""

from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from worl_rdf.datalog import strong_components
from worl_rdf.hierarchy import Adjacency, pairs_of
from worl_rdf.options import Options
from worl_rdf.pipeline import EmbeddedOutcome, compile_input, justify_by_cases
from worl_rdf.rdf import Document
from worl_rdf.syntax import Axiom, Named, Statement, concepts_in, subconcepts
from worl_rdf.taxonomy.classes import Taxonomy
from worl_rdf.terms import BLANK, OWL, RDF, RDFS, Term, Triples

_MOST_JUSTIFIED = 100
"""Each justification takes some reasoning, so further candidates are judged by their form alone."""
_NECESSARY = (
    *(RDFS.subClassOf, OWL.equivalentClass, OWL.intersectionOf, OWL.someValuesFrom),
    *(RDF.first, RDF.rest),
)
"""If the object of such a triple can have no members, neither can its subject."""


def unsatisfiable_by_cause(taxonomy: Taxonomy) -> dict[int, list[int]]:
    """Each root, with the classes that are derived from it. The root with the most comes first.

    A class that depends on several roots is listed under one.
    """
    term = taxonomy.dictionary.term
    classes = sorted(taxonomy.unsatisfiable.tolist(), key=term)
    if not classes:
        return {}
    needs = _dependencies(taxonomy, classes)
    candidates = sorted(_in_closed_components(needs), key=term)
    root_of = _roots_by_justification(taxonomy, candidates) if len(candidates) > 1 else {}

    needed_by = defaultdict(list)
    for name, others in needs.items():
        for other in others:
            needed_by[other].append(name)
    _spread(list(root_of), root_of, needed_by)
    for name in candidates:
        if name not in root_of:
            root_of[name] = name
            _spread([name], root_of, needed_by)

    derived: dict[int, list[int]] = {name: [] for name in classes if root_of[name] == name}
    for name in classes:
        if root_of[name] != name:
            derived[root_of[name]].append(name)
    return dict(sorted(derived.items(), key=lambda item: -len(item[1])))


def _dependencies(taxonomy: Taxonomy, classes: Sequence[int]) -> dict[int, list[int]]:
    """For each unsatisfiable class, the others that its stated superclasses need members of."""
    dictionary, stated = taxonomy.dictionary, taxonomy.outcome.compilation.loaded.all_triples()
    pairs = [pairs_of(stated, predicate, dictionary) for predicate in _NECESSARY]
    pairs.append(pairs_of(stated, OWL.equivalentClass, dictionary)[::-1])
    sources, targets = map(np.concatenate, zip(*pairs, strict=True))
    is_blank = dictionary.kinds() == BLANK
    may_matter = is_blank[targets] | np.isin(targets, taxonomy.unsatisfiable)
    links = Adjacency(sources[may_matter], targets[may_matter]).as_lists()

    needs = {}
    for name in classes:
        reached, seen = [name], {name}
        for node in reached:
            if node == name or is_blank[node]:
                new = [it for it in links.get(node, ()) if it not in seen]
                seen.update(new)
                reached += new
        needs[name] = [it for it in reached[1:] if not is_blank[it]]
    return needs


def _in_closed_components(needs: Mapping[int, Sequence[int]]) -> Iterator[int]:
    """The classes that need no others, except those that need them in turn."""
    for component in strong_components(needs, needs.__getitem__):
        if {other for name in component for other in needs[name]} <= set(component):
            yield from component


def _roots_by_justification(taxonomy: Taxonomy, candidates: Sequence[int]) -> dict[int, int]:
    """The root of each candidate that was justified, which may be the candidate itself."""
    justifications = _justifications(taxonomy, candidates)
    smallest: list[int] = []
    root_of: dict[int, int] = {}
    for name, axioms in sorted(justifications.items(), key=lambda item: len(item[1])):
        inner = next((it for it in smallest if justifications[it] < axioms), None)
        if inner is None:
            smallest.append(name)
        root_of[name] = _root_within(taxonomy, name, axioms) if inner is None else root_of[inner]
    return root_of | {root: root for root in root_of.values()}


def _root_within(taxonomy: Taxonomy, name: int, justification: Collection[Axiom]) -> int:
    """The class itself, or one that its justification makes unsatisfiable without mentioning it.

    That one's own justification may not be minimal, and then comparing the two does not tell.
    """
    dictionary, loaded = taxonomy.dictionary, taxonomy.outcome.compilation.loaded
    empty = replace(loaded, documents=[Document("", Triples.concatenate([]))])
    axioms = sorted(justification, key=str)
    while True:
        axioms = [it for it in axioms if dictionary.term(name) not in _classes_in(it)]
        mentioned = dictionary.add_all([it for axiom in axioms for it in _classes_in(axiom)])
        if not np.isin(mentioned, taxonomy.unsatisfiable).any():
            return name
        found = compile_input(empty, Options(), added=axioms).unsatisfiable()
        others = np.intersect1d(dictionary.add_all(found), taxonomy.unsatisfiable)
        if not len(others):
            return name
        name = int(others[len(others) // 2])  # Each step then tends to halve a chain.


def _justifications(taxonomy: Taxonomy, candidates: Sequence[int]) -> dict[int, set[Axiom]]:
    knowledge, dictionary = taxonomy.outcome.compilation.knowledge, taxonomy.dictionary
    if not knowledge.regime.reads_axioms:
        return {}
    justifier = cache(knowledge.justifier)
    found: dict[int, set[Axiom]] = {}
    pending, untried = deque(candidates), set(candidates)
    while pending and len(candidates) - len(untried) < _MOST_JUSTIFIED:
        name = pending.popleft()
        if name not in untried:
            continue
        untried.remove(name)
        for layer in range(len(knowledge.layers)):
            triple = dictionary.term(name), RDFS.subClassOf, OWL.Nothing
            statements = justifier(layer).axioms_for(*triple) or _by_cases(taxonomy, layer, triple)
            if statements:
                found[name] = {statement.axiom for statement in statements}
                # A root is among the classes that the justification mentions, so try those next.
                mentioned = (it for statement in statements for it in _classes_in(statement.axiom))
                pending.extendleft(map(dictionary.add, mentioned))
                break
    return found


def _by_cases(
    taxonomy: Taxonomy, layer: int, triple: tuple[Term, Term, Term]
) -> Sequence[Statement]:
    outcome = taxonomy.outcome
    if not isinstance(outcome, EmbeddedOutcome):
        return ()
    found = justify_by_cases(outcome.materialisation, layer, triple)
    return found.statements if found else ()


def _classes_in(axiom: Axiom) -> Iterator[Term]:
    parts = (part for concept in concepts_in(axiom) for part in subconcepts(concept))
    return (part.name for part in parts if isinstance(part, Named))


def _spread(
    reached: list[int], root_of: dict[int, int], needed_by: Mapping[int, Sequence[int]]
) -> None:
    """Give each class that depends on those `reached`, and has no root yet, the nearest one's."""
    for name in reached:
        for other in needed_by.get(name, ()):
            if other not in root_of:
                root_of[other] = root_of[name]
                reached.append(other)
