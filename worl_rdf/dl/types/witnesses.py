"""Finds a type for an unnamed neighbour.

The request starts with what the parent sends. If the answer does not fit, the offending literal is
denied and the request repeated. So restrictions are added only when they are broken, and most
parents share one cached witness.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from worl_rdf.dl.types.assignment import Assignment
from worl_rdf.dl.types.budget import Budget
from worl_rdf.dl.types.nogoods import Cause, Nogood, Unless, role_clash, serving
from worl_rdf.dl.types.roles import NO_ROLES, Label, inverse
from worl_rdf.dl.types.theory import THING, Restriction
from worl_rdf.dl.types.type_solver import Fact, Type, TypeSolver, Witness

_Request: TypeAlias = dict[int, Cause]
_Objections: TypeAlias = Iterator[tuple[int, Cause]]


class NewIndividuals(Exception):
    """Individuals were added to the theory. They must get types before the search goes on."""


class Witnesses:
    def __init__(self, solver: TypeSolver, assignment: Assignment, budget: Budget) -> None:
        self._solver = solver
        self._theory = solver.theory
        self._roles = solver.theory.roles
        self._assignment = assignment
        self._budget = budget
        self._new_nominals: dict[tuple[int, Restriction], list[int]] = {}
        self.refused: list[Type] = []
        """Types that turned out to break a clause. The caller must see to their users."""

    def root(self, literals: Iterable[int]) -> Type | Nogood:
        """A type for an unnamed element with these literals, and with no parent."""
        request: _Request = dict.fromkeys((THING, *literals), ())
        while True:
            found = self._solver.type_for(request)
            if isinstance(found, list):
                return Nogood.of(request[it] for it in found)
            objections = dict(self._as_unnamed(found)) | {-it: () for it in found.context}
            if not objections and not found.is_dead:
                return found
            request |= objections

    def witness(
        self, parent: Type, needs: Sequence[Restriction], avoided: Sequence[Restriction]
    ) -> Witness | list[Nogood]:
        """A neighbour that serves the needs, and that the avoided limits do not count."""
        label = self._roles.label(it.role for it in needs)
        nogoods = role_clash(label, needs, self._roles)
        request = {} if nogoods else self._request(parent, needs, avoided)
        denials: dict[int, list[Cause]] = {}
        while request:
            self._budget.spend()
            child = self._solver.type_for(request)
            if isinstance(child, list):
                nogoods += self._nogoods(child, request, denials)
                # Without the one denial, the next failure shows what else the parent must have.
                if len(denied := denials.keys() & child) != 1:
                    break
                del request[min(denied)], denials[min(denied)]
                continue
            if nogoods:
                break
            if more := self._sent_back(parent, child, needs):
                denials |= more
                request |= {literal: causes[0] for literal, causes in more.items()}
                continue
            claimed = self._claimed_roles(child, label)
            objections = dict(self._as_unnamed(child))
            objections = objections or dict(self._about_context(parent, child, needs, claimed))
            whole = label | claimed if claimed else label
            limits = [it for it in parent.limits(whole, self._theory) if it.filler in child.atoms]
            for limit in () if objections else filter(avoided.__contains__, limits):
                assert isinstance(limit.filler, int)
                atom = self._solver.counted_by_parent(inverse(limit.role), limit.filler)
                objections[-atom] = (limit,)
            if not objections and not child.is_dead:
                return Witness(whole, child, limits)
            request |= objections
        return nogoods

    def _request(
        self, parent: Type, needs: Sequence[Restriction], avoided: Sequence[Restriction]
    ) -> _Request:
        # Every nogood must name a need, or it would rule out data values as well.
        request: _Request = {THING: (needs[0],)}
        for need in needs:
            assert isinstance(need.filler, int)
            request.setdefault(need.filler, (need,))
        for need in needs:
            for target, trigger in self._solver.sent(parent, self._roles.above(need.role)).items():
                if target not in request:
                    request[target] = need, trigger
        for limit in avoided:
            if isinstance(limit.filler, int) and (by := serving(limit.role, needs, self._roles)):
                request.setdefault(-limit.filler, (limit, by))
        return request

    def _nogoods(
        self, core: list[int], request: _Request, denials: dict[int, list[Cause]]
    ) -> list[Nogood]:
        """If the core has a single denial, there is one for each of its causes."""
        excepts_itself = any(self._solver.is_context(abs(it)) for it in core)
        denied = denials.keys() & core
        others = [request[it] for it in core if it not in denied or len(denied) > 1]
        alternatives = denials[min(denied)] if len(denied) == 1 else [()]
        return [Nogood.of([*others, it], excepts_itself=excepts_itself) for it in alternatives]

    def _sent_back(
        self, parent: Type, child: Type, needs: Sequence[Restriction]
    ) -> dict[int, list[Cause]]:
        """Deny each trigger that would send the parent an atom which it lacks."""
        denials: dict[int, list[Cause]] = {}
        for need in needs:
            sent = self._solver.sent(child, self._roles.above(inverse(need.role)))
            if not parent.atoms.issuperset(sent):
                for target, trigger in sent.items():
                    if target not in parent.atoms:
                        denials.setdefault(-trigger, []).append((need, -target))
        return denials

    def _as_unnamed(self, child: Type) -> _Objections:
        """An unnamed element is no nominal, and the individuals must meet its demands."""
        for atom in child.nominals:
            yield -atom, (Unless(self._theory.individual_of[atom]),)
        for atom in child.demands:
            if not self._assignment.holds(fact := self._solver.demanded[atom]):
                yield -atom, (fact.negated,)
        for atom in () if child.nominals else child.edges:
            role, target = self._theory.edges[atom]
            if isinstance(target, int):
                back = self._roles.above(inverse(role))
                for limit in self._assignment.types[target].limits(back, self._theory):
                    if limit.filler in child.atoms:
                        self._name_neighbours(target, limit, atom, child)

    def _name_neighbours(self, target: int, limit: Restriction, edge: int, child: Type) -> None:
        """An individual that counts its neighbours cannot have unnamed ones, which come in copies.

        So n new individuals are made, among which all that it counts must be. This is the NN rule
        of Horrocks and Sattler, "A Tableau Decision Procedure for SHOIQ", 2007.
        """
        theory = self._theory
        if (target, limit) not in self._new_nominals:
            self._budget.spend(limit.count**2)
            names = (f"_:new {len(theory.individuals)}" for _ in range(limit.count))
            nominals = [theory.nominal(theory.individual(it)) for it in names]
            self._new_nominals[target, limit] = nominals
            raise NewIndividuals
        assert isinstance(limit.filler, int)
        clause = [-edge, -limit.filler, *self._new_nominals[target, limit]]
        if not self._assignment.constant(Fact(target, limit.atom)):
            clause.append(self._solver.demand(Fact(target, -limit.atom)))
        if not any(map(child.has, clause)):
            self._refuse(child, clause)

    def _claimed_roles(self, child: Type, label: Label) -> Label:
        """The further roles that the child wants its parent to reach it by."""
        roles = self._solver.parent_roles
        claimed = [inverse(roles[it]) for it in child.context if it in roles]
        return self._roles.label(it for it in claimed if it not in label) if claimed else NO_ROLES

    def _about_context(
        self, parent: Type, child: Type, needs: Sequence[Restriction], claimed: Label
    ) -> Iterable[tuple[int, Cause]]:
        """What the child says of its parent must be true, and it must be told what it counts."""
        solver, roles = self._solver, self._roles
        for atom in child.context:
            if atom in solver.parent_atoms and solver.parent_atoms[atom] not in parent.atoms:
                yield -atom, (-solver.parent_atoms[atom],)
        told_atoms = []
        if parent.nominals:
            targets = (self._theory.edges[it].target for it in child.edges)
            nominals = (self._theory.nominals[it] for it in targets if isinstance(it, int))
            told_atoms = [it for it in nominals if it in parent.atoms]
        told_roles = [
            (inverse(it.role), it)
            for it in needs
            if (claimed or told_atoms) and roles.can_clash(roles.above(it.role))
        ]
        up = roles.reversed(roles.label(it.role for it in needs))
        for limit in child.limits(up | roles.reversed(claimed) if claimed else up, self._theory):
            if isinstance(limit.filler, int) and limit.filler in parent.atoms:
                told_atoms.append(limit.filler)
                if need := serving(inverse(limit.role), needs, roles):
                    told_roles.append((limit.role, need))
        told: list[tuple[int, Cause]] = [(solver.parent_atom(it), (it,)) for it in told_atoms]
        told += ((solver.parent_role(role), (need,)) for role, need in told_roles)
        yield from (it for it in told if it[0] not in child.atoms)
        for role in sorted(claimed):
            yield from self._along_claimed_role(parent, child, role)

    def _along_claimed_role(self, parent: Type, child: Type, role: int) -> _Objections:
        """Restate the broken edge rules of the role as clauses over context atoms."""
        solver, only = self._solver, frozenset([role])
        claim = solver.parent_role(inverse(role))
        for target, trigger in solver.sent(parent, only).items():
            if target not in child.atoms:
                self._refuse(child, [-claim, -solver.parent_atom(trigger), target])
                yield solver.parent_atom(trigger), (trigger,)
        for target, trigger in solver.sent(child, self._roles.reversed(only)).items():
            if target not in parent.atoms:
                self._refuse(child, [-claim, -trigger, solver.parent_atom(target)])
                yield -solver.parent_atom(target), (-target,)

    def _refuse(self, child: Type, clause: list[int]) -> None:
        self._solver.learn(clause)
        if not any(map(child.has, clause)):
            child.is_dead = True
            self.refused.append(child)
