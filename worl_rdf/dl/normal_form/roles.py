"""The role axioms (RBox): the hierarchy and the chains, both closed under inverses.

A role is *composite* if a chain implies it, as r ∘ r implies a transitive r. It is *simple* if no
composite role is at or below it. A role's paths form a regular language unless chains define
composite roles in terms of each other (Horrocks, Kutz and Sattler, "The Even More Irresistible
SROIQ", KR 2006).
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from worl_rdf.datalog import reachable, strong_components
from worl_rdf.syntax import NormalisedAxiom, Role, Statement, SubPropertyOf
from worl_rdf.terms import OWL


class Chain(NamedTuple):
    """links[0] ∘ … ∘ links[-1] ⊑ sup"""

    links: tuple[Role, ...]
    sup: Role
    origin: Statement

    @property
    def is_transitivity(self) -> bool:
        return self.links == (self.sup, self.sup)


class RoleBox:
    def __init__(self, axioms: Iterable[NormalisedAxiom]) -> None:
        self.told: defaultdict[Role, dict[Role, Statement]] = defaultdict(dict)
        self._supers: dict[Role, dict[Role, tuple[Statement, ...]]] = {}
        chains: dict[tuple[tuple[Role, ...], Role], Statement] = {}
        for axiom, origin in axioms:
            if isinstance(axiom, SubPropertyOf) and len(axiom.chain) == 1:
                if axiom.chain[0].name in (OWL.bottomObjectProperty, OWL.bottomDataProperty):
                    continue  # A tautology, which would put all empty properties below each other.
                self.told[axiom.chain[0]].setdefault(axiom.sup, origin)
                self.told[axiom.chain[0].inverse].setdefault(axiom.sup.inverse, origin)
            elif isinstance(axiom, SubPropertyOf):
                mirrored = tuple(link.inverse for link in reversed(axiom.chain))
                chains.setdefault((axiom.chain, axiom.sup), origin)
                chains.setdefault((mirrored, axiom.sup.inverse), origin)
        self.chains = [Chain(*key, origin) for key, origin in chains.items()]
        self._under: defaultdict[Role, list[Chain]] = defaultdict(list)
        self._having: defaultdict[Role, list[Chain]] = defaultdict(list)
        for chain in self.chains:
            for above in self.supers(chain.sup):
                self._under[above].append(chain)
            for link in chain.links:
                self._having[link].append(chain)
        self._composites: dict[Role, list[Role]] = {}
        self.irregular: dict[Chain, None] = {}
        """The chains that no finite set of class expressions can stand in for."""
        self.irregular = dict.fromkeys(self._irregular_chains())

    def supers(self, role: Role) -> dict[Role, tuple[Statement, ...]]:
        """The role and those above it, each with the statements that lead there."""
        found = self._supers.get(role)
        if found is None:
            found = self._supers[role] = {role: ()}
            reached = [role]
            for current in reached:
                for above, statement in self.told.get(current, {}).items():
                    if above not in found:
                        found[above] = (*found[current], statement)
                        reached.append(above)
        return found

    def are_equivalent(self, first: Role, second: Role) -> bool:
        return second in self.supers(first) and first in self.supers(second)

    def is_simple(self, role: Role) -> bool:
        return role not in self._under

    def chains_under(self, role: Role) -> list[Chain]:
        """The chains that imply the role, or one below it."""
        return self._under.get(role, [])

    def definitions(self, role: Role) -> list[Chain]:
        """The regular chains that imply the role itself, or an equivalent one."""
        above = self.supers(role)
        chains = (chain for chain in self.chains_under(role) if chain.sup in above)
        return [chain for chain in chains if chain not in self.irregular]

    def composites_below(self, role: Role) -> list[Role]:
        """The greatest composite roles that are strictly below the role, and not equivalent."""
        if role not in self._composites:
            greatest: list[Role] = []
            for below in dict.fromkeys(chain.sup for chain in self.chains_under(role)):
                above = self.supers(below)
                if below not in self.supers(role) and not any(it in above for it in greatest):
                    greatest = [it for it in greatest if below not in self.supers(it)] + [below]
            self._composites[role] = greatest
        return self._composites[role]

    def spanning(self, edges: Iterable[Role]) -> set[Role]:
        """The roles that have a path with one of these edges in it."""

        def implied(role: Role) -> Iterator[Role]:
            yield from self.told.get(role, ())
            yield from (chain.sup for chain in self._having.get(role, ()))

        return reachable(edges, implied)

    def turning_chains(self, edges: Collection[Role], loops: Collection[Role]) -> list[Chain]:
        """The chains with a path that goes to a neighbour, which has these edges, and comes back.

        Between the two steps the path may take any of the `loops`, the roles that can relate an
        element to itself.
        """

        def steps_after(links: tuple[Role, ...], position: int) -> Iterator[Role]:
            for link in links[position + 1 :]:
                yield link
                if link not in loops:
                    return

        def starting(role: Role) -> Iterator[Role]:
            yield from self.told.get(role, ())
            chains = self._having.get(role, ())
            yield from (chain.sup for chain in chains if role in steps_after(chain.links, -1))

        back = reachable([edge.inverse for edge in edges], starting)
        chains = dict.fromkeys(chain for role in back for chain in self._having.get(role, ()))
        return [
            chain
            for chain in (self.chains if chains else ())
            if chain in chains
            and any(
                link.inverse in back and not back.isdisjoint(steps_after(chain.links, position))
                for position, link in enumerate(chain.links)
            )
        ]

    def inner_links(self, chain: Chain) -> tuple[Role, ...]:
        """The links without the implied role itself, which may be the first or the last."""
        links = chain.links
        is_first, is_last = (self.are_equivalent(links[end], chain.sup) for end in (0, -1))
        if is_first and is_last and len(links) == 2:
            return ()
        return links[1:] if is_first else links[:-1] if is_last else links

    def _irregular_chains(self) -> Iterator[Chain]:
        def parts(role: Role) -> Iterator[Role]:
            yield from self.composites_below(role)
            yield from (link for it in self.definitions(role) for link in self.inner_links(it))
            yield from (it for it in self.supers(role) if self.are_equivalent(it, role))

        components = strong_components((chain.sup for chain in self.chains), parts)
        component_of = {role: at for at, roles in enumerate(components) for role in roles}
        for chain in self.chains:
            links = self.inner_links(chain)
            is_cyclic = any(component_of[link] == component_of[chain.sup] for link in links)
            if is_cyclic or any(link.name == OWL.topObjectProperty for link in links):
                yield chain
