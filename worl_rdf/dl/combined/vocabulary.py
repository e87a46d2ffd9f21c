"""Gives each class and role a second name, under which it also has the unnamed elements.

The first names keep only the individuals in the data, so negation, counting, ordinary rules and the
output never meet an unnamed element. A role and its inverse get separate names; see
`canonical_model.py`.
"""

from dataclasses import replace

from worl_rdf.dl.combined.scope import Scope
from worl_rdf.syntax import (
    NOTHING,
    THING,
    And,
    Concept,
    HasSelf,
    HasValue,
    Named,
    OneOf,
    Or,
    Role,
    Some,
    union,
)
from worl_rdf.terms import OWL, Term
from worl_rdf.translate import Helpers
from worl_rdf.values import DataRange


class Vocabulary:
    def __init__(self, helpers: Helpers, scope: Scope) -> None:
        self._helpers = helpers
        self._scope = scope
        self.element = Named(helpers.fresh("element"))
        """The individuals, and the unnamed elements that exist."""
        self.individual = Named(helpers.fresh("individual"))
        self.classes: dict[Term, Term] = {}
        self.roles: dict[Role, Term] = {}

    def named(self, name: Term) -> Named:
        if name == OWL.Thing:
            return self.element
        if name not in self.classes:
            self.classes[name] = self._helpers.fresh("shadow", Named(name))
        return Named(self.classes[name])

    def role(self, role: Role) -> Role:
        if role not in self.roles:
            self.roles[role] = name = self._helpers.fresh("shadow")
            self._helpers.roles[name] = role
        return Role(self.roles[role])

    def test(self, concept: Concept) -> Concept:
        """The condition in the second names. What cannot hold of a constant becomes ⊥."""
        match concept:
            case Named(name):
                return NOTHING if concept == NOTHING else self.named(name)
            case OneOf():
                return concept
            case And(operands):
                tests = tuple(map(self.test, operands or (THING,)))
                return NOTHING if NOTHING in tests else And(tests)
            case Or(operands):
                return union(it for it in map(self.test, operands) if it != NOTHING)
            case Some(role) | HasValue(role) | HasSelf(role) if role.name == OWL.sameAs:
                return NOTHING
            case HasValue(role) | HasSelf(role) if role.name == OWL.topObjectProperty:
                return self.element
            case HasSelf(role):
                return HasSelf(self.role(role)) if self._scope.is_simple(role) else NOTHING
            case HasValue(role, value) if not str(value).startswith('"'):
                # Unlike an argument, `=` also sees the equalities that rest on a negation.
                return Some(self.role(role), OneOf((value,)))
            case HasValue(role) | Some(role, DataRange()):
                return replace(concept, role=self.role(role))
            case Some(role, Concept() as filler):
                inner = THING if filler == THING else self.test(filler)
                if inner == NOTHING:
                    return NOTHING
                if role.name == OWL.topObjectProperty:
                    return And((self.element, Some(role, And((self.element, inner)))))
                return Some(self.role(role), inner)
        return NOTHING
