"""Recognises the clauses that are inclusions between classes, and schedules them in batches.

Nearly all clauses of a large ontology have a tree-shaped body of positive atoms, rooted at the one
variable of the head. Such a clause is an inclusion of the description logic ELI with `hasValue`:

    A(x), r(x, y), B(y), s(x, c) -> H(x)        A ⊓ ∃r.B ⊓ ∃s.{c} ⊑ H

An engine can put any number of them into a few tables, and fire each table as one join.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from worl_rdf.datalog.clauses import Clause, read_predicates
from worl_rdf.datalog.program import Component, head_of
from worl_rdf.syntax import Atom, Predicate
from worl_rdf.terms import Term, Variable

_MAX_ATOMS = 32
"""Recognising a body takes time that is quadratic in its length."""


class HasValue(NamedTuple):
    """The terms at `position` of a binary predicate's facts whose other argument is `value`."""

    predicate: Predicate
    position: int
    value: Term


class HasSome(NamedTuple):
    """Likewise, where the other argument is in all the classes of `filler`, which may be none."""

    predicate: Predicate
    position: int
    filler: tuple[ClassExpression, ...]


ClassExpression: TypeAlias = Predicate | HasValue | HasSome


class ClassRule(NamedTuple):
    """A clause which says that whatever is in all the classes of `body` is in `head`."""

    body: tuple[ClassExpression, ...]
    head: Predicate | HasValue
    clause: Clause


class Batch(NamedTuple):
    """Components that can be evaluated in order, or else together to one fixpoint."""

    components: list[Component]
    class_rules: list[ClassRule]
    other_clauses: list[Clause]


def batch_of(component: Component, excluded: Collection[Predicate]) -> Batch:
    """The component as a batch. A clause that defines an `excluded` predicate is no class rule."""
    batch = Batch([component], [], [])
    for clause in component.clauses:
        head = head_of(clause)
        if head.predicate in excluded or (rule := _class_rule(clause, head)) is None:
            batch.other_clauses.append(clause)
        else:
            batch.class_rules.append(rule)
    return batch


def batches(components: Sequence[Component], excluded: Collection[Predicate]) -> Iterator[Batch]:
    """All the components, in an order of evaluation that brings many class rules together.

    A component with other clauses is a batch of its own, so a negation still reads only finished
    predicates. The rest are joined, unless a path between them leads through such a component.
    """
    joined: dict[int, Batch] = defaultdict(lambda: Batch([], [], []))
    alone: dict[int, list[Batch]] = defaultdict(list)
    # At each level, the joined batch comes first. A predicate can be read from this level on.
    ready: dict[Predicate, int] = {}
    for component in components:
        batch = batch_of(component, excluded)
        level = max([ready.get(it, 0) for it in read_predicates(component.clauses)], default=0)
        if batch.other_clauses:
            alone[level].append(batch)
            level += 1
        else:
            joined[level].components.append(component)
            joined[level].class_rules.extend(batch.class_rules)
        for predicate in component.predicates:
            ready[predicate] = level
    for level in sorted({*joined, *alone}):
        if level in joined:
            yield joined[level]
        yield from alone[level]


def _class_rule(clause: Clause, head: Atom) -> ClassRule | None:
    root = head.arguments[0]
    conclusion: Predicate | HasValue = head.predicate
    if len(head.arguments) == 2:
        position = 0 if isinstance(root, Variable) else 1
        root, value = head.arguments[position], head.arguments[1 - position]
        if isinstance(value, Variable):
            return None
        conclusion = HasValue(head.predicate, position, value)
    if len(head.arguments) > 2 or not isinstance(root, Variable):
        return None
    first = clause.body[0] if len(clause.body) == 1 else None
    if isinstance(first, Atom) and first.arguments == (root,):  # By far the commonest shape.
        return ClassRule((first.predicate,), conclusion, clause)
    atoms = [item for item in clause.body if isinstance(item, Atom) and len(item.arguments) <= 2]
    if not 0 < len(atoms) == len(clause.body) <= _MAX_ATOMS:
        return None
    body = _take_tree(root, atoms, {root.name})
    return None if body is None or atoms else ClassRule(body, conclusion, clause)


def _take_tree(
    root: Variable, atoms: list[Atom], seen: set[str]
) -> tuple[ClassExpression, ...] | None:
    """Remove the atoms connected to `root`, and roll them up. None if they form a cycle."""
    own = [atom for atom in atoms if root in atom.arguments]
    atoms[:] = [atom for atom in atoms if root not in atom.arguments]
    classes: list[ClassExpression] = []
    for atom in own:
        if len(atom.arguments) == 1:
            classes.append(atom.predicate)
            continue
        position = atom.arguments.index(root)
        other = atom.arguments[1 - position]
        if not isinstance(other, Variable):
            classes.append(HasValue(atom.predicate, position, other))
            continue
        if other.name in seen:
            return None
        seen.add(other.name)
        filler = _take_tree(other, atoms, seen)
        if filler is None:
            return None
        classes.append(HasSome(atom.predicate, position, filler))
    return tuple(classes)
