"""Picks the type of an individual, so that it agrees with the assignment."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from worl_rdf.dl.types.assignment import TRUE, Assignment
from worl_rdf.dl.types.theory import THING
from worl_rdf.dl.types.type_solver import Fact, Type, TypeSolver


class _Cause(NamedTuple):
    """A literal is requested because a literal of the assignment says so of one of the names."""

    name: int | None
    literal: int = TRUE


_ALWAYS = _Cause(None)


def picked_type(names: Sequence[int], solver: TypeSolver, assignment: Assignment) -> Type | None:
    """A type for the element with these names. If there is none, the assignment learns why."""
    request = {THING: _ALWAYS}
    for name in names:
        request |= dict.fromkeys(assignment.certain.get(name, ()), _Cause(name))
        if name in solver.theory.nominals:
            request[solver.theory.nominals[name]] = _Cause(name)
    for name in names:
        for atom, variable in assignment.variables[name].items():
            if assignment.is_true(variable):
                request.setdefault(atom, _Cause(name, variable))
    denials: set[int] = set()
    has_failed = False
    while True:
        found = solver.type_for(request)
        if isinstance(found, list):
            has_failed = True
            assignment.add(-it for it in _premises([request[it] for it in found], assignment))
            # Without one of the denials, the next failure teaches something else.
            if not (denied := denials.intersection(found)):
                return None
            denials.remove(min(denied))
            del request[min(denied)]
            continue
        if has_failed:
            return None
        objections = dict(_objections(found, names, solver, assignment))
        if not objections:
            return found
        request |= objections
        denials.update(objections)


def _premises(causes: list[_Cause], assignment: Assignment) -> Iterator[int]:
    """The literals of the causes, and the equalities that connect their names."""
    yield from (it.literal for it in causes)
    paths = [set(assignment.paths.get(it.name, ())) for it in causes if it.name is not None]
    if paths:
        yield from sorted(set.union(*paths) - set.intersection(*paths))


def _objections(
    found: Type, names: Sequence[int], solver: TypeSolver, assignment: Assignment
) -> Iterator[tuple[int, _Cause]]:
    yield from ((-atom, _ALWAYS) for atom in found.context)
    for atom in found.demands:
        literal = assignment.literal(solver.demanded[atom])
        if not assignment.is_true(literal):
            yield -atom, _Cause(None, -literal)
    for atom in found.nominals:
        if assignment.element(solver.theory.individual_of[atom]) != names[0]:
            yield -atom, _Cause(names[0], assignment.literal(Fact(names[0], -atom)))
    for name in names:
        for atom, variable in assignment.variables[name].items():
            is_true = assignment.is_true(variable)
            if is_true != (atom in found.atoms):
                yield (
                    (atom, _Cause(name, variable)) if is_true else (-atom, _Cause(name, -variable))
                )
