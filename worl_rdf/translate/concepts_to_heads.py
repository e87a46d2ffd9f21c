"""Translates a concept on the right of an inclusion into clauses, given the bodies of the left.

This is π(x) of the WORL paper (section 3.2, figure 1) for the family rC, followed by π2, which
splits a conjunction into separate clauses and moves the premise of a nested implication into the
body. With H(b, C, x) for the clauses that conclude C of x from the body b, and fresh y and z:

    A            b -> A(x)
    C ⊓ D        H(b, C, x) and H(b, D, x)
    ∀R.C         H((b, R(x, y)), C, y)
    ∀σ.DR        b, σ(x, y) -> DT(y)     for each datatype DT in DR
    ∃R.{a}       b -> R(x, a)            and likewise for ∃σ.{d}
    ≤1 R.C       b, R(x, y), C(y), R(x, z), C(z) -> y = z
    ≤1 R.⊤       b, R(x, y), R(x, z) -> y = z

We depart from the paper in these ways:

- Large bodies that many conjuncts would repeat are replaced by a helper predicate, and so is a
  complex C in ≤1 R.C. This keeps the translation linear.
- DT(y) is concluded only for an opaque datatype. Any other data range has fixed members, so a value
  that is provably outside it is a violation.
- ⊥, complements and `max 0` become constraints, as does a larger `max` on data values or under
  unique names. {a} becomes an equality, and ∃R.Self the atom R(x, x).

Other existential restrictions, and unions, have no clause. The package `dl` rewrites those that it
can beforehand, and any that remain are recorded as skipped.
"""

from collections.abc import Sequence

from worl_rdf import syntax
from worl_rdf.syntax import (
    THING,
    And,
    Atom,
    Complement,
    Concept,
    Equal,
    Exactly,
    Falsum,
    Filler,
    HasSelf,
    HasValue,
    InRange,
    Max,
    Min,
    Named,
    OneOf,
    Only,
    Or,
    Some,
    role_atom,
    substitute,
)
from worl_rdf.terms import OWL, Argument, Variable
from worl_rdf.translate.clause_builder import Bodies
from worl_rdf.translate.concepts_to_bodies import BodyTranslator
from worl_rdf.translate.name_kinds import Signature
from worl_rdf.translate.skipped_axioms import NOT_CONCLUDED, Untranslatable
from worl_rdf.values import ANY_LITERAL, DataAnd, DataNot, DataOneOf, DataRange, Datatype

_MOST_REPEATED = 24
"""If the conjuncts of a right side would repeat more conditions than this, a helper is used."""

_EXISTENTIAL = "`some` or `min` on the right speaks of something unnamed"
_DISJUNCTION = "`or`, or a choice of individuals, on the right leaves open which one holds"


class HeadTranslator:
    """Emits the clauses for the conclusions of one axiom, into the builder that `left` uses."""

    def __init__(self, left: BodyTranslator, signature: Signature) -> None:
        self._left = left
        self._builder = left.builder
        self._signature = signature

    def conclude_all(
        self, bodies: Bodies, concepts: Sequence[Filler], path: tuple[Argument, ...]
    ) -> None:
        """Emit clauses that conclude each of the concepts from each of the bodies.

        The conclusions are about the last term of `path`. An earlier term is one from which a ∀
        led to it, and a violation names the whole path. A concept that cannot be translated is
        skipped, and the reason is recorded.
        """
        if sum(map(len, bodies)) * (len(concepts) - 1) > _MOST_REPEATED:
            path = path[-1:]
            bodies = [(self._builder.define_helper(bodies, *path),)]
        for concept in concepts:
            before = len(self._builder.clauses)
            try:
                self._conclude(bodies, concept, path)
            except Untranslatable as reason:
                del self._builder.clauses[before:]
                self._builder.reasons.append(str(reason))

    def _conclude(self, bodies: Bodies, concept: Filler, path: tuple[Argument, ...]) -> None:
        builder, x = self._builder, path[-1]
        match concept:
            case syntax.THING | Min(0, _, _):
                pass
            case DataRange():
                self._data_range(bodies, concept, path)
            case syntax.NOTHING | OneOf(()) | Or(()):
                builder.emit(bodies, Falsum(path))
            case Named(name):
                builder.emit(bodies, Atom(name, (x,)))
            case And(operands) | Or((_,) as operands):
                self.conclude_all(bodies, operands, path)
            case OneOf((member,)):
                builder.emit(bodies, Equal((x, member)))
            case HasValue(role, value) | Some(role, OneOf((value,)) | DataOneOf((value,))):
                builder.emit(bodies, role_atom(role, x, value))
            case HasSelf(role):
                builder.emit(bodies, role_atom(role, x, x))
            case Only(role, filler):
                y = builder.variable()
                step = role_atom(role, x, y)
                self._conclude([(*body, step) for body in bodies], filler, (path[0], y))
            case Complement(operand):
                builder.emit(self._left.conjoin(bodies, operand, x), Falsum(path))
            case Max():
                self._at_most(bodies, concept, path)
            case Exactly(count, role, filler):
                halves = [Min(count, role, filler), Max(count, role, filler)]
                self.conclude_all(bodies, halves, path)
            case Some() | Min():
                raise Untranslatable(_EXISTENTIAL)
            case Or() | OneOf():
                raise Untranslatable(_DISJUNCTION)
            case _:
                raise Untranslatable(NOT_CONCLUDED)

    def _at_most(self, bodies: Bodies, concept: Max, path: tuple[Argument, ...]) -> None:
        builder, left, x = self._builder, self._left, path[-1]
        count, role, filler = concept.count, concept.role, concept.filler
        y = builder.variable()
        step = role_atom(role, x, y)
        if count == 0:
            stepped = [(*body, step) for body in bodies]
            builder.emit(left.conjoin(stepped, filler, y), Falsum((*path, y)))
        elif count == 1:
            z = builder.variable()
            for first in self._fillers(concept, x, y):
                second = tuple(substitute(condition, {y: z}) for condition in first)
                builder.emit([body + first + second for body in bodies], Equal((y, z)))
        elif isinstance(filler, DataRange):
            too_many = left.different_values(count + 1, role, filler, x)
            builder.emit([(*body, too_many) for body in bodies], Falsum(path))
        elif self._signature.unique_names:
            self._at_most_under_unique_names(bodies, concept, path, y)
        else:
            raise Untranslatable(
                "`max` above 1 on the right leaves open which individuals are the same; "
                "with unique_names it is checked"
            )

    def _at_most_under_unique_names(
        self, bodies: Bodies, concept: Max, path: tuple[Argument, ...], y: Variable
    ) -> None:
        """Emit the constraint for `max n`, n > 1: more than n values that are IRIs violate it.

        A blank node may be equal to any individual, so an excess that includes blank nodes proves
        nothing. It derives a `crowded` helper, from which the result is reported as incomplete.
        """
        builder, left, x = self._builder, self._left, path[-1]
        too_many, role, filler = concept.count + 1, concept.role, concept.filler
        values = left.successors(role, filler, x, y)
        names = [(*value, Atom(OWL.NamedIndividual, (y,))) for value in values]
        proofs = [left.count(too_many, names, x, y)]
        if filler == THING and not self._signature.is_object_property(role):
            proofs.append(left.different_values(too_many, role, filler, x))
        builder.emit([(*body, proof) for body in bodies for proof in proofs], Falsum(path))

        crowded = Atom(builder.helpers.fresh("crowded"), (x,))
        any_values = left.count(too_many, values, x, y)
        builder.emit([(*body, any_values) for body in bodies], crowded)
        builder.exceeded_maxima.append(crowded.predicate)

    def _fillers(self, concept: Max, x: Argument, y: Variable) -> Bodies:
        """At most one body, over x and y alone, for "y is a value that `concept` counts"."""
        if isinstance(concept.filler, Concept):
            step = role_atom(concept.role, x, y)
            return [(step, *test) for test in self._left.as_test(concept.filler, y)]
        bodies = self._left.successors(concept.role, concept.filler, x, y)
        return bodies if len(bodies) == 1 else [(self._builder.define_helper(bodies, x, y),)]

    def _data_range(
        self, bodies: Bodies, data_range: DataRange, path: tuple[Argument, ...]
    ) -> None:
        if isinstance(data_range, DataAnd):
            for operand in data_range.operands:
                self._data_range(bodies, operand, path)
        elif isinstance(data_range, Datatype) and self._signature.is_opaque(data_range):
            self._builder.emit(bodies, Atom(data_range.name, path[-1:]))
        elif data_range != ANY_LITERAL:
            outside = InRange(DataNot(data_range), (path[-1],))
            self._builder.emit([(*body, outside) for body in bodies], Falsum(path))
