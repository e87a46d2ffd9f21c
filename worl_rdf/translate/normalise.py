"""Splits statements into normalised axioms, the few forms that `dl` and the translation handle.

The forms are `SubClassOf` with one conjunct on the right, `SubPropertyOf`, `DisjointClasses` of
three or more, `DisjointProperties`, `HasKey`, `NegativeAssertion`, `DifferentIndividuals` and
`Rule`. Concepts stay nested, and no new names are introduced.

In the WORL paper, π has a case for each kind of axiom (section 3.2, figure 1). We reduce most of
those cases to inclusions, whose translations say the same:

    C = D            C ⊑ D,  D ⊑ C
    R = S            R ⊑ S,  S ⊑ R           and likewise for σ = ϱ
    R = S⁻           R⁻ ⊑ S,  S⁻ ⊑ R
    Sym(R)           R ⊑ R⁻
    Trans(R)         R ∘ R ⊑ R
    Func(R)          ⊤ ⊑ ≤1 R.⊤
    InvFunc(R)       ⊤ ⊑ ≤1 R⁻.⊤
    domain C of R    ∃R.⊤ ⊑ C                and likewise for ∃σ ⊑ C
    range C of R     ⊤ ⊑ ∀R.C
    C(a)             {a} ⊑ C                 where section 3.1 uses a fresh concept name
    DT = DR          nothing, since `mapping` has put DR in place of DT
"""

from collections import Counter
from collections.abc import Callable, Iterator

from worl_rdf.errors import InputError
from worl_rdf.syntax import (
    NOTHING,
    THING,
    And,
    AtLeast,
    Atom,
    Axiom,
    Characteristic,
    ClassAssertion,
    Complement,
    Concept,
    DatatypeDefinition,
    DisjointClasses,
    DisjointProperties,
    DisjointUnion,
    Domain,
    EquivalentClasses,
    EquivalentProperties,
    Exactly,
    Filler,
    HasSelf,
    InverseProperties,
    Max,
    Member,
    Min,
    Named,
    Negation,
    NormalisedAxiom,
    OneOf,
    Only,
    Or,
    Range,
    Role,
    Rule,
    Some,
    Statement,
    SubClassOf,
    SubPropertyOf,
    Trait,
    children,
    conjuncts,
    is_range_rule,
    is_safe,
    negate,
    render_concept,
)
from worl_rdf.terms import OWL, Term
from worl_rdf.translate.skipped_axioms import NOT_CONCLUDED, Omissions
from worl_rdf.values import ANY_LITERAL


class Normaliser:
    """Normalises statements, and records in `omissions` the parts that cannot be used."""

    def __init__(self, is_data_property: Callable[[Term], bool], omissions: Omissions) -> None:
        self._is_data_property = is_data_property
        self._omissions = omissions

    def normalise(self, statement: Statement) -> list[NormalisedAxiom]:
        """The statement's normalised axioms. An unsafe left side raises `InputError`."""
        return [
            NormalisedAxiom(axiom, statement)
            for axiom in self._normal_forms(statement.axiom, statement)
        ]

    def _normal_forms(self, axiom: Axiom, origin: Statement) -> Iterator[Axiom]:
        match axiom:
            case SubClassOf(sub, sup):
                yield from self._inclusions(sub, sup, origin)
            case EquivalentClasses(first, second):
                yield from self._inclusions(first, second, origin)
                yield from self._inclusions(second, first, origin)
            case DisjointUnion(whole, operands):
                yield from self._normal_forms(EquivalentClasses(whole, Or(operands)), origin)
                yield from self._normal_forms(DisjointClasses(operands), origin)
            case DisjointClasses((first, second)):
                yield from self._inclusions(And((first, second)), NOTHING, origin)
            case DisjointClasses(() | (_,)) | DatatypeDefinition():
                pass
            case ClassAssertion(concept, individual):
                yield from self._inclusions(OneOf((individual,)), concept, origin)
            case Domain(role, concept):
                yield from self._inclusions(Some(role, self._top_filler(role)), concept, origin)
            case Range(role, filler):
                yield SubClassOf(THING, Only(role, filler))
            case EquivalentProperties(left, right):
                yield from (SubPropertyOf((left,), right), SubPropertyOf((right,), left))
            case InverseProperties(left, right):
                yield SubPropertyOf((left.inverse,), right)
                yield SubPropertyOf((right.inverse,), left)
            case Characteristic(trait, role):
                yield self._characteristic(trait, role)
            case Rule([Atom(name)], heads) if is_range_rule(axiom):
                for head in heads:
                    filler = (
                        head.concept
                        if isinstance(head, Member)
                        else Named(getattr(head, "name", OWL.Nothing))
                    )
                    yield SubClassOf(THING, Only(Role(name), filler))
            case Rule() if axiom.unnamed:
                yield _with_loops_rolled_up(self._with_leaves_rolled_up(axiom))
            case _:
                yield axiom

    def _with_leaves_rolled_up(self, rule: Rule) -> Rule:
        """R(x, y) becomes ∃R.⊤(x) if y is marked and occurs only there, even as a data value."""
        uses = Counter(it for literal in (*rule.body, *rule.heads) for it in literal.arguments)
        unused = {variable for variable in rule.unnamed if uses[variable] == 1}
        body = list(rule.body)
        leaves = set()
        for position, condition in enumerate(body):
            match condition:
                case Atom(name, (subject, value)) if value in unused:
                    role = Role(name)
                    body[position] = Member(Some(role, self._top_filler(role)), subject)
                    leaves.add(value)
        return Rule(tuple(body), rule.heads, tuple(it for it in rule.unnamed if it not in leaves))

    def _inclusions(self, sub: Concept, sup: Concept, origin: Statement) -> Iterator[Axiom]:
        """One inclusion for each conjunct of `sup` that is not trivial.

        A conjunct with a `Negation` or an `AtLeast` cannot be concluded. In a closed-world
        equivalence it becomes a constraint that checks the members of `sub`, and elsewhere it is
        skipped.
        """
        parts = [part for part in _conjuncts(sup) if part not in (THING, sub)]
        if parts and not is_safe(sub):
            raise InputError(
                f"unsafe axiom `{origin}`: the members of `{render_concept(sub, origin.prefixes)}` "
                "cannot be listed; intersect the negation with a class, or with owl:Thing",
                origin.place,
            )
        is_equivalence = isinstance(origin.axiom, EquivalentClasses | DisjointUnion)
        for part in parts:
            if is_equivalence and origin.closed_world and _concludes_nonmonotonic(part):
                yield SubClassOf(And((sub, negate(part))), NOTHING)
            elif _concludes_nonmonotonic(part):
                self._omissions.add(origin, NOT_CONCLUDED)
            else:
                yield SubClassOf(sub, part)

    def _characteristic(self, trait: Trait, role: Role) -> Axiom:
        match trait:
            case Trait.FUNCTIONAL:
                return SubClassOf(THING, Max(1, role, self._top_filler(role)))
            case Trait.INVERSE_FUNCTIONAL:
                return SubClassOf(THING, Max(1, role.inverse, THING))
            case Trait.SYMMETRIC:
                return SubPropertyOf((role,), role.inverse)
            case Trait.ASYMMETRIC:
                return DisjointProperties((role, role.inverse))
            case Trait.TRANSITIVE:
                return SubPropertyOf((role, role), role)
            case Trait.REFLEXIVE:
                return SubClassOf(THING, HasSelf(role))
            case Trait.IRREFLEXIVE:
                return SubClassOf(HasSelf(role), NOTHING)

    def _top_filler(self, role: Role) -> Filler:
        return ANY_LITERAL if self._is_data_property(role.name) and not role.is_inverse else THING


def _with_loops_rolled_up(rule: Rule) -> Rule:
    """A head R(x, x) becomes ∃R.Self(x) if x is marked, which leaves R a simple role."""
    heads = list(rule.heads)
    for position, head in enumerate(heads):
        match head:
            case Atom(name, (subject, value)) if subject == value and subject in rule.unnamed:
                heads[position] = Member(HasSelf(Role(name)), subject)
    return Rule(rule.body, tuple(heads), rule.unnamed)


def _conjuncts(concept: Concept) -> Iterator[Concept]:
    """The conjuncts, with `exactly` split into `min` and `max`."""
    for part in conjuncts(concept):
        if isinstance(part, Exactly):
            if part.count:
                yield Min(part.count, part.role, part.filler)
            yield Max(part.count, part.role, part.filler)
        else:
            yield part


def _concludes_nonmonotonic(concept: Concept) -> bool:
    """Whether a right side would conclude a `Negation` or an `AtLeast`. It need not be in NNF."""
    if isinstance(concept, Negation | AtLeast):
        return True
    is_test = isinstance(concept, Complement | Max)
    return not is_test and any(map(_concludes_nonmonotonic, children(concept)))
