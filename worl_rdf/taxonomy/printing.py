"""The direct class hierarchy in its two outputs: an indented tree, and triples."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from worl_rdf.taxonomy.classes import Taxonomy
from worl_rdf.terms import OWL, RDFS, Ids, Term, Triples

_INDENT = "  "
_REPEATED = " (see above)"


def direct_hierarchy(taxonomy: Taxonomy) -> Triples:
    """Each class's direct superclasses and its equivalents, whether stated or inferred."""
    hierarchy, universal = taxonomy.hierarchy, taxonomy.universal
    parents, equivalents = hierarchy.parents, hierarchy.equivalents
    tops = taxonomy.satisfiable[parents.degrees(taxonomy.satisfiable) == 0]

    def triples(subjects: Ids, predicate: Term, objects: Ids | int) -> Triples:
        predicates = np.full_like(subjects, taxonomy.dictionary.add(predicate))
        return Triples(subjects, predicates, np.full_like(subjects, objects))

    return Triples.concatenate(
        [
            triples(parents.sources, RDFS.subClassOf, parents.targets),
            triples(tops[~np.isin(tops, universal)], RDFS.subClassOf, taxonomy.thing),
            triples(equivalents.sources, OWL.equivalentClass, equivalents.targets),
            triples(universal, OWL.equivalentClass, taxonomy.thing),
            triples(taxonomy.unsatisfiable, OWL.equivalentClass, taxonomy.nothing),
        ]
    )


def class_tree(taxonomy: Taxonomy, causes: Mapping[int, Sequence[int]]) -> Iterator[str]:
    """The lines of the tree. `causes` is what `unsatisfiable_by_cause` gives.

    A class is listed under each of its parents, but its own subclasses only the first time. So the
    tree has one line for each direct link, and not for each path.
    """
    show, classes = taxonomy.outcome.compilation.prefixes.show, taxonomy.classes
    names = dict(zip(classes.tolist(), map(show, taxonomy.dictionary.terms(classes)), strict=True))
    universal = sorted(names[it] for it in taxonomy.universal.tolist())
    yield " = ".join([show(OWL.Thing), *universal])
    yield from _satisfiable_lines(taxonomy, names)
    if causes:
        yield show(OWL.Nothing)
    for cause, others in causes.items():
        yield _INDENT + names[cause]
        yield from (2 * _INDENT + names[it] for it in others)


def _satisfiable_lines(taxonomy: Taxonomy, names: Mapping[int, str]) -> Iterator[str]:
    hierarchy = taxonomy.hierarchy
    classes = taxonomy.satisfiable[~np.isin(taxonomy.satisfiable, taxonomy.universal)]
    in_order = sorted(classes.tolist(), key=lambda it: (names[it].casefold(), names[it]))
    rank = {name: position for position, name in enumerate(in_order)}
    children, equivalents = hierarchy.parents.inverse.as_lists(), hierarchy.equivalents.as_lists()

    # Equivalent classes share one line, for which the first of them stands.
    lines = {}
    for name in in_order:
        group = sorted([name, *equivalents.get(name, ())], key=rank.__getitem__)
        if group[0] == name:
            lines[name] = " = ".join(map(names.__getitem__, group))

    tops = set(classes[hierarchy.ancestors.degrees(classes) == len(taxonomy.universal)].tolist())
    expanded: set[int] = set()
    # Layers that disagree can make a cycle, which no top class reaches. It is listed last.
    for top in sorted(lines, key=lambda it: it not in tops):
        pending = [] if top in expanded else [(top, 1)]
        while pending:
            name, depth = pending.pop()
            below = [it for it in children.get(name, ()) if it in lines]
            is_repeated = name in expanded and bool(below)
            yield _INDENT * depth + lines[name] + _REPEATED * is_repeated
            if name not in expanded:
                expanded.add(name)
                below.sort(key=rank.__getitem__, reverse=True)
                pending += ((it, depth + 1) for it in below)
