"""The entry points of `explain`: they find a claim's truth value, and build its explanation."""

import re
from collections.abc import Iterator

from worl_rdf.datalog import EQUALITY, OWL_THING, EqualityClash
from worl_rdf.dl import SCHEMA_PREDICATES, leaves_axiom_unused
from worl_rdf.engine import EmbeddedModel, Fact
from worl_rdf.explain.claim_parser import read_claim
from worl_rdf.explain.explanation import Explanation
from worl_rdf.explain.ground_conditions import Evidence
from worl_rdf.explain.steps import Kind, Step
from worl_rdf.explain.why_false import NO_AXIOM, FailureSearch
from worl_rdf.explain.why_true import Prover, provers_for
from worl_rdf.explain.why_undefined import negative_cycle_from
from worl_rdf.pipeline import (
    Contradiction,
    EmbeddedOutcome,
    Materialisation,
    ViolatedConstraint,
    with_axioms_for,
)
from worl_rdf.syntax import Atom, Falsum, atom_of
from worl_rdf.terms import (
    OWL,
    RDF,
    RDFS,
    Term,
    Triples,
    as_tuples,
    from_tuples,
    is_literal,
    is_reserved,
)

_MOST_CLASHING_ROWS = 8


def explain_text(outcome: EmbeddedOutcome, text: str) -> Explanation:
    """Like `explain_triple`, for a claim as `read_claim` takes it."""
    claim, materialisation = read_claim(text, outcome), outcome.citable.materialisation
    if isinstance(claim, Atom):
        return _explain_atom(materialisation, claim)
    return explain_triple(materialisation, claim)


def explain_triple(
    materialisation: Materialisation[EmbeddedModel], triple: tuple[Term, Term, Term]
) -> Explanation:
    """Why the triple is true, false or undefined in the top layer."""
    explanation = _Claim(materialisation, triple).explanation()
    if explanation.verdict == "false":
        # Axioms that the data does not reach have no clauses, but they are the ones that fail.
        wider = with_axioms_for(materialisation, triple[2 if triple[1] == RDF.type else 1])
        if wider is not materialisation:
            return _Claim(wider, triple).explanation()
    return explanation


def _explain_atom(materialisation: Materialisation[EmbeddedModel], atom: Atom) -> Explanation:
    """Like `explain_triple`, for a ground atom with too many arguments to be a triple."""
    prover = provers_for(materialisation)[-1]
    fact = Evidence(prover).fact(atom)
    if prover.provenance.is_true(fact):
        return Explanation("true", prover.step(fact))
    if prover.provenance.is_possible(fact):
        return Explanation("undefined", negative_cycle_from(fact, prover))
    attempts = FailureSearch().attempts([atom], prover)
    note = None if attempts else NO_AXIOM
    return Explanation("false", prover.wording.step(Kind.FALSE, atom, attempts, note=note))


def explain_violation(
    materialisation: Materialisation[EmbeddedModel], violated: ViolatedConstraint
) -> Explanation:
    """Proofs of the facts that together violate a constraint."""
    prover = provers_for(materialisation)[violated.layer]
    if isinstance(violated.origin, Contradiction):
        return Explanation("violated", prover.cases.of_contradiction(violated.origin))
    premises: list[Step] = []
    for row in violated.rows[:_MOST_CLASHING_ROWS]:
        fact = Fact(violated.predicate, tuple(map(prover.id_of, row)))
        premises += prover.builder_for(fact).under_any_names(fact).steps
    if (rest := len(violated.rows) - _MOST_CLASHING_ROWS) > 0:
        premises.append(prover.wording.step(Kind.OMITTED, f"and {rest:,} more"))
    is_clash = isinstance(prover.provenance.constraint_origin(violated.predicate), EqualityClash)
    note = "these cannot be the same" if is_clash else None
    root = prover.wording.step(
        Kind.VIOLATION, str(violated.origin), premises, violated.origin, note
    )
    return Explanation("violated", root)


class _Claim:
    """A triple to be explained, with the facts that encode it under the regime in use.

    Its verdict agrees with `Result.truth`, which knows only the triples that are written out. So a
    fact that is true in the model, but is never written, counts as false.
    """

    def __init__(
        self, materialisation: Materialisation[EmbeddedModel], triple: tuple[Term, Term, Term]
    ) -> None:
        self._compilation = compilation = materialisation.compilation
        self._model = materialisation.models[-1]
        self._triple = triple
        self._provers = provers_for(materialisation)
        self._top: Prover = self._provers[-1]
        self._ids = subject, _, value = tuple(map(compilation.dictionary.add, triple))
        encoded = compilation.encoding.facts(Triples(*from_tuples([self._ids])))
        self._facts = [Fact(name, next(as_tuples(rows))) for name, rows in encoded][::-1]
        self._facts.sort(key=lambda fact: fact.predicate.is_helper)
        self._equality = Fact(EQUALITY, (subject, value)) if triple[1] == OWL.sameAs else None

    def explanation(self) -> Explanation:
        if proof := next(self._proofs(), None):
            return Explanation("true", proof)
        for fact in self._written_facts():
            if self._top.provenance.is_undefined(fact):
                return Explanation("undefined", negative_cycle_from(fact, self._top))
        return Explanation("false", self._failure())

    def _proofs(self) -> Iterator[Step]:
        """The proofs of the triple, the simplest kind first. There are none unless it is true."""
        top, first = self._top, self._facts[0]
        if top.is_asserted(first):
            yield top.wording.step(Kind.ASSERTED, top.wording.atom(first))
        yield from (
            it.entailed(fact) for it in self._provers for fact in self._facts if it.entails(fact)
        )
        subject, predicate, value = self._triple
        if (predicate, value) in ((RDF.type, OWL.Thing), (OWL.sameAs, subject)):
            self._model.load_domain()
            if top.provenance.is_true(Fact(OWL_THING, self._ids[:1])):
                atom = top.wording.atom(first)
                yield top.wording.step(Kind.TRUE, atom, note="it holds of every individual")
        yield from map(top.step, filter(top.provenance.is_true, self._written_facts()))

    def _written_facts(self) -> Iterator[Fact]:
        """The facts that, if they were true, would put the triple into the output."""
        if self._equality and self._ids[0] != self._ids[2]:
            yield self._equality
        encoding = self._compilation.encoding
        derived = self._compilation.derived
        for fact in self._facts:
            is_written = encoding.is_written(fact.predicate, is_derived=fact.predicate in derived)
            if is_written and encoding.triples(fact.predicate, fact.columns).size:
                yield fact

    def _failure(self) -> Step:
        """The root step for a false triple."""
        top, evidence = self._top, Evidence(self._top)
        atom = top.wording.atom(self._facts[0])
        spelled = evidence.fact(atom)
        if top.provenance.is_possible(spelled):
            is_true = top.provenance.is_true(spelled)
            other = top.step(spelled) if is_true else negative_cycle_from(spelled, top)
            if spelled != self._facts[0]:
                note = "its value is there, but spelled differently"
            else:
                note = "such a triple is used in reasoning, but never written"
            return top.wording.step(Kind.FALSE, atom, [other], note=note)

        facts = [*self._facts, *filter(None, [self._equality])]
        attempts = FailureSearch().attempts(list(map(top.wording.atom, facts)), top)
        attempts += self._skipped_axioms()
        remark = next(self._remarks(), None if attempts else NO_AXIOM)
        return top.wording.step(Kind.FALSE, atom, attempts, note=remark)

    def _remarks(self) -> Iterator[str]:
        """Likely reasons why the triple is false, other than an axiom that fails to apply."""
        subject, predicate, value = self._triple
        knowledge = self._compilation.knowledge
        for term, term_id in zip(self._triple, self._ids, strict=True):
            if not is_literal(term) and not is_reserved(term) and not self._occurs(term, term_id):
                yield f"{knowledge.prefixes.show(term)} occurs nowhere in the input"
        if not knowledge.regime.reads_axioms:
            return
        if predicate == RDF.type and value in knowledge.declared.negation_classes:
            yield "a worl:negationOf class has no members written; ask about what it negates"
        if predicate == OWL.differentFrom:
            yield "it is not a triple; a rule or a query may still prove the two different"
        if predicate == RDFS.subClassOf and subject in knowledge.unsatisfiable():
            show = knowledge.prefixes.show
            yield (
                f"it is entailed, but not written, as {show(subject)} is unsatisfiable; "
                f"ask about `{show(subject)} rdfs:subClassOf owl:Nothing`"
            )
        if predicate in SCHEMA_PREDICATES:
            is_trivial = value in (subject, OWL.Thing) or subject == OWL.Nothing
            yield "such a triple is never written" if is_trivial else "the axioms do not entail it"

    def _occurs(self, term: Term, term_id: int) -> bool:
        """Whether the term occurs in an input triple or in a clause."""
        if any((column == term_id).any() for column in self._model.asserted.triples):
            return True
        clauses = (clause for layer in self._compilation.clauses for clause in layer)
        for literal in (literal for clause in clauses for literal in (*clause.body, clause.head)):
            atom = None if isinstance(literal, Falsum) else atom_of(literal)
            if term in literal.arguments or (atom and atom.name == term):
                return True
        return False

    def _skipped_axioms(self) -> Iterator[Step]:
        """The skipped or partly used axioms whose conclusion has the triple's class or property."""
        _, predicate, value = self._triple
        wording, knowledge = self._top.wording, self._compilation.knowledge
        name = knowledge.prefixes.show(value if predicate == RDF.type else predicate)
        mentions = re.compile(rf"(?<![\w:-]){re.escape(name)}(?![\w-]|\.\w)").search
        for diagnostic in knowledge.diagnostics:
            conclusion = re.split(" Sub(?:Class|Property)Of | -> ", diagnostic.axiom or "")[-1]
            if leaves_axiom_unused(diagnostic) and mentions(conclusion):
                yield wording.step(Kind.ATTEMPT, str(diagnostic.axiom), note=diagnostic.message)
