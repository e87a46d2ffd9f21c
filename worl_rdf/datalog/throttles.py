"""Lets an engine stop comparing an individual's values once n of them are provably different.

OWL's `min n` becomes a body with n atoms of a helper `values(x, y)`, and an atom of a helper for
difference on each pair. No other kind of body reads `values`. So once x has n different values, its
other facts of `values` change no conclusion, and an engine may leave them out. Two clauses say so:

    values(x, y1), ..., values(x, yn), different(y1, y2), ...  ->  enough(x)
    enough(x), values(x, y)                                    ->  values(x, y)

The second derives nothing. It puts all these helpers into one component, and marks it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from worl_rdf.datalog.clauses import Clause, Origin, read_predicates
from worl_rdf.syntax import Atom, Predicate
from worl_rdf.terms import AUX, Term

_ENOUGH = AUX["enough "][:-1]
"""How those helpers' names start. The space keeps them apart from what rule text can hold."""


class Throttle(NamedTuple):
    values: Predicate
    """The value is its second argument, and the others are those of `enough`."""
    enough: Predicate
    minimum: int
    evidence: list[Predicate]
    """A value that is in a fact of these is more likely to be proved different from others."""
    origin: Origin


def throttle_clauses(body: tuple[Atom, ...], origin: Origin) -> list[Clause]:
    """The two clauses for the body of a `min n`, which starts with an atom of `values`."""
    values = body[0]
    enough = Atom(_enough_name(values.name), (values.arguments[0], *values.arguments[2:]))
    return [Clause(body, enough, origin), Clause((enough, values), values, origin)]


def find_throttles(clauses: Sequence[Clause]) -> dict[Predicate, Throttle]:
    """Those among the clauses of one component, by their predicate of values."""
    throttles = {}
    for clause in clauses:
        if isinstance(clause.head, Atom) and clause.head.name.startswith(_ENOUGH):
            atoms = [it.predicate for it in clause.body if isinstance(it, Atom)]
            values, different = atoms[0], atoms[-1]
            proofs = [it for it in clauses if getattr(it.head, "predicate", None) == different]
            heads = {getattr(it.head, "predicate", None) for it in clauses}
            if values in heads and clause.head.name == _enough_name(values.name):
                evidence = [it for it in read_predicates(proofs) if it not in heads]
                throttles[values] = Throttle(
                    values, clause.head.predicate, atoms.count(values), evidence, clause.origin
                )
    return throttles


def _enough_name(values: Term) -> Term:
    return f"{_ENOUGH}{AUX.name_of(values)}>"
