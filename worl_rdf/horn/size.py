"""`max_facts` for the hierarchy, which can be quadratic in the axioms that state it."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from worl_rdf.datalog.graphs import strong_components
from worl_rdf.errors import LimitError
from worl_rdf.syntax.axioms import Part, Statement, SubClassOf, SubPropertyOf
from worl_rdf.syntax.concepts import Named, Role
from worl_rdf.terms import Term, is_iri
from worl_rdf.vocabulary import is_reserved


def too_many_triples(limit: int, place: str | None = None) -> LimitError:
    return LimitError("the hierarchy has too many triples", "max_facts", limit, place)


def check_stated_hierarchy(
    parts: Sequence[Part], limit: int, locate: Callable[[Statement], str]
) -> None:
    """Refuses at once if the longest chain above each name already gives too many triples."""
    if (2 * len(parts)) ** 2 <= limit:
        return
    parents: dict[str, list[str]] = defaultdict(list)
    origins: dict[str, Statement] = {}
    for axiom, origin in parts:
        match axiom:
            case SubClassOf(Named(sub), Named(sup)) if is_written(sub) and is_written(sup):
                lower, upper = sub, sup
            case SubPropertyOf((Role(sub, False),), Role(sup, False)):
                lower, upper = f"property {sub}", f"property {sup}"
            case _:
                continue
        parents[lower].append(upper)
        origins[lower] = origin
    heights: dict[str, int] = {}
    triples = 0
    for names in strong_components(origins, lambda name: parents.get(name, ())):
        above = (heights.get(parent, 0) for name in names for parent in parents.get(name, ()))
        height = len(names) + max(above, default=0)
        heights.update(dict.fromkeys(names, height))
        triples += len(names) * (height - 1)
        if triples > limit:
            raise too_many_triples(limit, locate(origins[names[0]]))


def is_written(name: Term) -> bool:
    return is_iri(name) and not is_reserved(name)
