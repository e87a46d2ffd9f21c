"""Three small ABoxes that bound what follows from large data. Each has one individual per block.

- `weighted` keeps the numbers of neighbours. Its models expand to models of the data with no two
  members merged, so what it does not entail is not entailed.
- `collapsed` merges each block into one individual. It too is an upper bound, and it rules out what
  only merging can refute, such as having three different children.
- `stars` gives each block only what all its members have. It is a lower bound.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from worl_rdf.dl.cases.blocks import Colouring, Colours
from worl_rdf.dl.cases.data import Data, Facts, joined
from worl_rdf.dl.types import ABox, Claim, Fan, inverse
from worl_rdf.terms import OWL, RDF, Columns, Ids, Row, as_tuples, distinct_rows, select

_BLOCKS_PER_PINNED = 8
"""An individual on its own also sets its neighbours apart from the rest of their blocks."""


class Summary:
    def __init__(self, data: Data, colouring: Colouring, colours: Colours) -> None:
        self._data = data
        self._colouring = colouring
        self._roles = data.problem.theory.roles
        self._block_of = colouring.blocks(colours)
        self.firsts, sizes = np.unique(self._block_of[data.individuals], return_counts=True)
        """The first member of each block, which stands for it."""
        self._is_first = np.zeros(len(colours), np.bool_)
        self._is_first[self.firsts] = True
        is_free = ~colouring.is_pinned[self.firsts]
        self._sizes = dict(
            zip(data.numbers(self.firsts[is_free]), sizes[is_free].tolist(), strict=True)
        )

    @classmethod
    def of(cls, data: Data, pinned: Ids, depth: int) -> "Summary | None":
        """Members of a block are alike up to this distance. None if their counts never agree."""
        colouring = Colouring(data, pinned)
        colours = colouring.local
        for _ in range(depth):
            colours = colouring.refined(colours)
        equitable = colouring.equitable(colours)
        return None if equitable is None else cls(data, colouring, equitable)

    def blocks_in(self, claims: Iterable[Claim] | None) -> set[int]:
        """Those that the claims are about, or for None all."""
        if claims is None:
            return set(self._sizes)
        ends = (end for it in claims for end in (it.subject, it.value))
        return {it for it in ends if isinstance(it, int) and it in self._sizes}

    def with_counted_neighbours(self, blocks: Collection[int], room: int) -> Ids:
        """The members of as many small blocks as there is room for, and what they count."""
        smallest_first = sorted(blocks, key=lambda it: (self._sizes[it], it))
        totals = np.cumsum([self._sizes[it] for it in smallest_first])
        chosen = smallest_first[: np.count_nonzero(totals <= room // _BLOCKS_PER_PINNED)]
        names = self._data.problem.theory.individuals
        is_chosen = np.isin(
            self._block_of, self._data.dictionary.add_all([names[it] for it in chosen])
        )
        members = self._data.individuals[is_chosen[self._data.individuals]]
        starts, ends, _ = self._colouring.counted_pairs
        return np.union1d(members, ends[np.isin(starts, members)])

    def weighted(self) -> ABox:
        abox = self._with_edges(self._between_blocks)
        labels: defaultdict[Row, list[int]] = defaultdict(list)
        for role, table in self._colouring.counted_edges():
            for pair in as_tuples(select(table, self._is_first[table[0]])):
                labels[pair].append(role)
        counts: defaultdict[tuple[int, frozenset[int], int], int] = defaultdict(int)
        for (start, end), roles in labels.items():
            counts[start, self._roles.label(roles), int(self._block_of[end])] += 1
        for (start, label, block), number in counts.items():
            source, target = self._data.numbers(np.array([start, block], np.uint32))
            abox.fans.setdefault(source, []).append(Fan(label, target, number))
        abox.blocks = self._sizes
        return abox

    def collapsed(self) -> ABox | None:
        """None if members may not be merged, or if a merge could make a rule or key apply."""
        if self._data.unique_names or self._data.problem.rules:
            return None
        return self._with_edges(self._between_blocks)

    def stars(self, centers: Collection[int]) -> ABox:
        """Each of the centers gets a new neighbour for each role and local colour that it has.

        For that, the colours must have been `refined`. No rule applies to a block's stand-in,
        since its values are not those of the other members.
        """
        data, theory = self._data, self._data.problem.theory
        abox = self._with_edges({})
        is_center = np.zeros(len(self._is_first), np.bool_)
        is_center[data.dictionary.add_all([theory.individuals[it] for it in centers])] = True
        like = self._colouring.blocks(self._colouring.local)
        for role, (starts, ends) in self._colouring.telling_edges() if centers else ():
            wanted = is_center[starts] & ~self._colouring.is_pinned[ends] & (starts != ends)
            pairs = distinct_rows([starts[wanted], like[ends[wanted]]])
            for center, original in zip(*map(data.numbers, pairs), strict=True):
                leaf = theory.individual(f"_:neighbour {len(theory.individuals)}")
                # The first individual of a local colour is also the first of its block.
                abox.atoms[leaf] = abox.atoms[original].union(
                    data.problem.assertions.get(original, ())
                )
                abox.edges.append((center, role, leaf))
                abox.unnamed.add(leaf)
        abox.unnamed.update(self._sizes)
        abox.is_closed = False
        return abox

    def is_shared(self, claim: Claim) -> bool:
        """Whether it says the same of each member of a block, and is about no second block."""
        subject, predicate, value = claim
        if predicate == RDF.type:
            return True
        if isinstance(value, str):
            return subject not in self._sizes or value in self._stated_literals
        blocks = (subject in self._sizes) + (value in self._sizes)
        return blocks <= (predicate != OWL.sameAs)

    def facts_of(self, claims: Iterable[Claim]) -> Facts:
        """Those of shared claims, for every member."""
        individuals = self._data.individuals
        members = individuals[np.argsort(self._block_of[individuals], kind="stable")]
        blocks = self._block_of[members]

        def for_all(row: Row) -> Columns:
            ranges = (np.searchsorted(blocks, np.array([it, it + 1], np.uint32)) for it in row)
            columns = [
                members[a:b] if a < b else np.array([it], np.uint32)
                for it, (a, b) in zip(row, ranges, strict=True)
            ]
            return list(np.broadcast_arrays(*columns))

        facts = self._data.facts_of(claims).items()
        return joined((it, for_all(row)) for it, rows in facts for row in as_tuples(rows))

    @cached_property
    def _stated_literals(self) -> set[object]:
        return {it.target for it in self._data.problem.theory.edges.values()}

    @cached_property
    def _between_blocks(self) -> dict[int, Columns]:
        """The edges between different unpinned individuals, as edges between their blocks."""
        found: dict[int, Columns] = {}
        is_pinned = self._colouring.is_pinned
        box = self._roles.box
        links = {self._roles.number(it) for chain in box.chains for it in chain.links}
        for role, (starts, ends) in self._data.edges.items():
            is_telling = self._colouring.tells(role) or self._colouring.tells(inverse(role))
            if not is_telling and links.isdisjoint(self._roles.above(role)):
                continue
            is_free = ~is_pinned[starts] & ~is_pinned[ends] & (starts != ends)
            found[role] = distinct_rows([self._block_of[it[is_free]] for it in (starts, ends)])
        return found

    @cached_property
    def _local(self) -> Data:
        """The first members, with their classes, values, loops and edges to pinned individuals."""
        data, is_first, is_pinned = self._data, self._is_first, self._colouring.is_pinned

        def local(starts: Ids, ends: Ids) -> Columns:
            rows = select([starts, ends], is_first[starts] & is_first[ends])
            return select(rows, is_pinned[rows[0]] | is_pinned[rows[1]] | (rows[0] == rows[1]))

        return replace(
            data,
            individuals=self.firsts,
            classes={atom: ids[is_first[ids]] for atom, ids in data.classes.items()},
            edges={role: local(*table) for role, table in data.edges.items()},
            values={role: select(table, is_first[table[0]]) for role, table in data.values.items()},
        )

    def _with_edges(self, edges: dict[int, Columns]) -> ABox:
        abox, numbers = self._local.abox(), self._data.numbers
        loops = [it for it in abox.edges if it[0] == it[2] and it[0] in self._sizes]
        abox.edges = [it for it in abox.edges if it[0] != it[2] or it[0] not in self._sizes]
        abox.loops = [(subject, role) for subject, role, _ in loops]
        abox.different = self._data.differences(self.firsts[self._colouring.is_pinned[self.firsts]])
        for role, table in edges.items():
            abox.edges += ((a, role, b) for a, b in zip(*map(numbers, table), strict=True))
        return abox
