"""Rewrites a TBox into axioms that Datalog can apply to the individuals in the data.

What the calculus proves about unnamed successors becomes new axioms about their named parents.
Where that is not enough, `combined` adds axioms that build the successors.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from worl_rdf.datalog import reachable
from worl_rdf.dl.combined import Scope, model_axioms
from worl_rdf.dl.horn import Coverage, Naming, Rewriter, Rewriting, entailed_statement
from worl_rdf.dl.imported_successors import UnnamedSuccessors, axioms_on_imported_successors
from worl_rdf.dl.normal_form import (
    UnnamedElements,
    UnnamedFacts,
    build_theory,
    within,
)
from worl_rdf.syntax import (
    NOTHING,
    And,
    Concept,
    Named,
    Negation,
    NormalisedAxiom,
    Predicate,
    Role,
    Some,
    Statement,
    SubClassOf,
)
from worl_rdf.translate import Helpers


@dataclass(frozen=True)
class TBoxContext:
    """The queries and lower layers that TBox compilation needs."""

    asked: Mapping[Concept, Statement] = field(default_factory=dict)
    """The expressions that a query may test for."""
    unnamed_below: UnnamedSuccessors = field(default_factory=UnnamedSuccessors)
    """Those of the imported layers."""
    unreached: Collection[Statement] = ()
    """The statements that cannot apply to the data. Their existentials get no rules."""
    allows_model: bool = True
    """Whether a canonical model may be built. If not, the axioms that need one are reported."""


@dataclass(frozen=True)
class CompiledTBox:
    axioms: list[NormalisedAxiom]
    """To translate in place of the input. The axioms that are not Horn are still among them."""
    is_saturated: bool = True
    """False if the budget ran out."""
    conditions: dict[Concept, Concept] = field(default_factory=dict)
    """What a query must test in place of an expression that was `asked`, or of its negation."""
    recorded: dict[Predicate, int] = field(default_factory=dict)
    """On demand, the helpers whose combinations in the data must be covered, with their atoms."""
    has_canonical_model: bool = False
    lacks_model: bool = False
    """Whether an axiom needs the canonical model, and it was not built."""
    unnamed: UnnamedSuccessors = field(default_factory=UnnamedSuccessors)
    """Those of this layer and the layers below it."""
    unsupported: dict[Statement, str] = field(default_factory=dict)
    """The statements with a construct that no stage applies to the unnamed elements that it can
    reach, each with the name of that construct."""
    turning_chains: dict[Statement, list[Predicate]] = field(default_factory=dict)
    """The chains that can go down to an unnamed element and back, if one of these has a fact."""
    on_imported_successors: list[Statement] = field(default_factory=list)
    """The statements that would act on the unnamed successors of an imported layer."""

    @cached_property
    def chain_witnesses(self) -> set[Predicate]:
        return {it for predicates in self.turning_chains.values() for it in predicates}


class TBoxCompiler:
    def __init__(
        self,
        axioms: Sequence[NormalisedAxiom],
        context: TBoxContext,
        coverage: Coverage,
        budget: int,
    ) -> None:
        self._context = context
        self._budget = budget
        self._tbox = tbox = build_theory(axioms, budget, asked=context.asked)
        self._theory = theory = tbox.theory
        existentials = list(theory.unnamed)
        if context.unreached:
            entries = (it for it in tbox.entries if it.normalised.origin not in context.unreached)
            atoms = {
                it for entry in entries for _, sup in entry.inclusions for it in within(theory, sup)
            }
            atoms.update(
                it for it, counted in theory.several.items() if not atoms.isdisjoint(counted)
            )
            existentials = [atom for atom in existentials if atom in atoms]
        self._rewriting = Rewriting(theory, existentials, coverage, budget)

    def cover(self, combinations: Iterable[tuple[int, ...]]) -> bool:
        """Take in combinations of the `recorded` atoms. True if `compile` must be called again."""
        return self._rewriting.cover(combinations)

    def compile(self, helpers: Helpers) -> CompiledTBox:
        theory, tbox, saturation = self._theory, self._tbox, self._rewriting.saturation
        entries = tbox.entries + tbox.questions
        facts = saturation.successor_facts()
        elements = self._unnamed_elements(facts)
        scope = Scope(tbox, elements)
        builds_model = self._context.allows_model and scope.is_worth_building()
        turning = self._turning_chains(facts)
        asking, asked = self._rewriting.deciding_atoms()

        tested = {*asking, *asked, *(atom for atoms in turning.values() for atom in atoms)}
        concluded = []
        if builds_model:
            tested.update(scope.existentials)
            concluded = [it for it in theory.left if isinstance(theory.atoms.meanings[it], Some)]
        # The successor of `hasValue` is in the data, so the axioms apply to it as they are.
        values = theory.existentials.keys() - theory.unnamed.keys()
        rules = [rule for rule in self._rewriting.rules if rule.body[0] not in values]
        crossing = theory.roles.spanning([*elements.edges, *(it.inverse for it in elements.edges)])
        paths = [rule for rule in theory.paths.rules if rule.role in crossing]
        rewriter = Rewriter(saturation, rules, paths, helpers, tested, concluded)
        naming = rewriter.naming

        axioms = [axiom for entry in tbox.entries for axiom in rewriter.user_axioms(entry)]
        axioms += rewriter.derived_axioms()
        if builds_model:
            axioms += model_axioms(theory, scope, naming, helpers, list(axioms))
        axioms += rewriter.path_axioms()
        if contradiction := saturation.contradiction():
            axioms.append(rewriter.contradiction((contradiction,)))
        recorded: dict[Predicate, int] = {}
        axioms += self._recording(asking, asked, naming, helpers, recorded)

        conditions = {concept: rewriter.condition(concept) for concept in self._context.asked}
        conditions |= {Negation(concept): Negation(test) for concept, test in conditions.items()}
        unsettled = {} if builds_model and scope.is_complete else scope.constructs
        below = self._context.unnamed_below
        return CompiledTBox(
            axioms,
            self._rewriting.is_saturated,
            conditions,
            recorded,
            builds_model,
            bool(scope.constructs) and not builds_model,
            UnnamedSuccessors.union(
                [below, UnnamedSuccessors.of(theory, facts, elements.properties)]
            ),
            unsettled | elements.unsupported(entries),
            {
                origin: [Predicate(naming.helper(atom).name, 1) for atom in atoms]
                for origin, atoms in turning.items()
            },
            axioms_on_imported_successors(tbox, below, self._budget),
        )

    def _unnamed_elements(self, facts: dict[int, set[int]]) -> UnnamedElements:
        held = set[int]().union(*facts.values())
        found = UnnamedFacts(sorted(facts), held, set(self._edges(held)))
        return UnnamedElements(self._theory, found, self._tbox.unsettled_values)

    def _edges(self, facts: set[int]) -> frozenset[Role]:
        roles = self._theory.atoms.roles
        return frozenset(roles[atom] for atom in roles.keys() & facts)

    def _turning_chains(self, facts: dict[int, set[int]]) -> dict[Statement, list[int]]:
        """For each chain that can turn at an unnamed element, the existentials that lead there.

        The calculus finds the classes that follow from such a path, but not the property value.
        Transitivity alone is the exception: `Theory.finish` has a rule for it.
        """
        roles = self._theory.roles
        if all(chain.is_transitivity for chain in roles.chains):
            return {}
        by_edges: dict[frozenset[Role], list[int]] = {}
        for atom, held in facts.items():
            by_edges.setdefault(self._edges(held), []).append(atom)
        loops = self._theory.looping_roles()
        turning = (chain for edges in by_edges for chain in roles.turning_chains(edges, loops))
        loops |= roles.spanning([chain.sup for chain in turning])
        found: dict[Statement, set[int]] = {}
        for edges, atoms in by_edges.items():
            for chain in roles.turning_chains(edges, loops):
                if not all(it.is_transitivity for it in roles.chains_under(chain.sup)):
                    found.setdefault(chain.origin, set()).update(atoms)
        parents: dict[int, list[int]] = {atom: [] for atom in facts}
        for atom, held in facts.items() if found else ():
            for inner in facts.keys() & held:
                parents[inner].append(atom)
        return {
            origin: sorted(reachable(atoms, parents.__getitem__)) for origin, atoms in found.items()
        }

    def _recording(
        self,
        asking: list[int],
        asked: list[int],
        naming: Naming,
        helpers: Helpers,
        recorded: dict[Predicate, int],
    ) -> Iterator[NormalisedAxiom]:
        """Axioms that record the asked atoms of each individual with an asking existential."""
        if not asking:
            return
        parent, cause = Named(helpers.fresh("parent")), (self._theory.right[asking[0]],)
        origin = entailed_statement(SubClassOf(parent, parent), cause)
        for atom in asking:
            recorded[Predicate(naming.helper(atom).name, 1)] = atom
            yield NormalisedAxiom(SubClassOf(naming.helper(atom), parent), origin)
        for atom in asked:
            if (condition := naming.condition(atom)) != NOTHING:
                name = helpers.fresh("asked")
                recorded[Predicate(name, 1)] = atom
                yield NormalisedAxiom(SubClassOf(And((parent, condition)), Named(name)), origin)
