"""Finds a minimal set of axioms and facts from which something follows, by asking again with fewer.

The search keeps no proofs, so it serves as a black box. The candidates are ordered by distance
from the goal, a prefix grows until it suffices, and QuickXplain (Junker, AAAI 2004) cuts it
down. If the budget runs out, the set still suffices, but may not be minimal.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np

from worl_rdf.dl.cases.data import Facts
from worl_rdf.dl.cases.premises import Premises
from worl_rdf.dl.types import Budget
from worl_rdf.syntax import (
    Axiom,
    NormalisedAxiom,
    Predicate,
    Statement,
    terms_in,
)
from worl_rdf.terms import (
    STRING,
    Columns,
    Ids,
    Row,
    Term,
    as_tuples,
    concatenate,
    from_tuples,
    select,
)

_FIRST_PREFIX = 32

Fact: TypeAlias = tuple[Predicate, Row]
_Item: TypeAlias = Statement | Fact


class Justification(NamedTuple):
    statements: list[Statement]
    facts: list[Fact]
    is_minimal: bool


def justification(
    premises: Premises, facts: Facts, goal: Axiom | None, near: Ids, budget: Budget
) -> Justification | None:
    """None if the goal is not seen to follow. It is likely to rest on the individuals `near`."""
    by_statement: dict[Statement, list[NormalisedAxiom]] = {}
    for normalised in premises.axioms:
        by_statement.setdefault(normalised.origin, []).append(normalised)

    def follows(items: Sequence[_Item]) -> bool:
        if budget.left < 0:
            return False
        axioms = [it for item in items if isinstance(item, Statement) for it in by_statement[item]]
        tables: defaultdict[Predicate, list[Row]] = defaultdict(list)
        for predicate, row in (it for it in items if not isinstance(it, Statement)):
            tables[predicate].append(row)
        individuals = [it for rows in tables.values() for row in rows for it in row]

        def rows(predicate: Predicate) -> Columns:
            return (
                from_tuples(tables[predicate])
                if predicate in tables
                else concatenate([], predicate.arity)
            )

        domain = np.array(individuals, np.uint32)
        fewer = replace(premises, axioms=axioms, rows=rows, domain=domain, is_closed=False)
        return bool(fewer.entails(goal, budget))

    names = list(terms_in(goal)) if goal else []
    nearest_facts = _facts_by_distance(
        facts, np.concatenate([near, premises.dictionary.add_all(names)]), premises
    )
    chosen: list[Fact] = []
    size = _FIRST_PREFIX
    while True:
        chosen += islice(nearest_facts, size - len(chosen))
        seeds = [*names, *(predicate.name for predicate, _ in chosen)]
        items: list[_Item] = [*islice(_statements_by_distance(by_statement, seeds), size), *chosen]
        if follows(items):
            break
        if budget.left < 0 or (len(chosen) < size and len(by_statement) <= size):
            return None
        size *= 4
    found = [] if follows([]) else _minimal([], items, follows, is_changed=False)
    statements = [it for it in by_statement if it in found]
    return Justification(
        statements, [it for it in found if not isinstance(it, Statement)], budget.left >= 0
    )


def _minimal(
    kept: list[_Item],
    items: list[_Item],
    follows: Callable[[Sequence[_Item]], bool],
    is_changed: bool,
) -> list[_Item]:
    """A minimal part of the items that suffices with those kept. All of them together do."""
    if is_changed and follows(kept):
        return []
    if len(items) == 1:
        return items
    first, second = items[: len(items) // 2], items[len(items) // 2 :]
    of_second = _minimal([*kept, *first], second, follows, is_changed=True)
    return _minimal([*kept, *of_second], first, follows, bool(of_second)) + of_second


def _statements_by_distance(
    statements: dict[Statement, list[NormalisedAxiom]], seeds: Iterable[Term]
) -> Iterator[Statement]:
    """Breadth first over the names that they share, and then all the others."""
    terms = {
        it: [term for axiom, _ in own for term in terms_in(axiom)] for it, own in statements.items()
    }
    having: defaultdict[Term, list[Statement]] = defaultdict(list)
    for statement, own in terms.items():
        for term in own:
            having[term].append(statement)
    pending = list(seeds)
    for term in pending:
        for statement in having.pop(term, ()):
            if statement in terms:
                yield statement
                pending += terms.pop(statement)
    yield from terms


def _facts_by_distance(facts: Facts, seeds: Ids, premises: Premises) -> Iterator[Fact]:
    """Breadth first over the individuals that they share, and then all the others."""
    is_literal = premises.dictionary.kinds() >= STRING
    is_reached = np.zeros(len(is_literal), np.bool_)
    is_reached[seeds] = True
    rest = dict(facts)
    while rest:
        is_reached &= ~is_literal
        masks = {it: is_reached[rows[0]] | is_reached[rows[-1]] for it, rows in rest.items()}
        if not any(mask.any() for mask in masks.values()):
            masks = {it: ~mask for it, mask in masks.items()}
        # Memberships first: a hub may have very many edges.
        for predicate in sorted(masks, key=lambda it: (it.arity, int(masks[it].sum()))):
            rows = select(rest[predicate], masks[predicate])
            is_reached[rows[0]] = is_reached[rows[-1]] = True
            yield from ((predicate, row) for row in as_tuples(rows))
        rest = {it: select(rest[it], ~mask) for it, mask in masks.items() if not mask.all()}
