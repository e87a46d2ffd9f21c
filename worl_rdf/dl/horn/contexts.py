"""The contexts of the saturation, each of which holds the facts derived about one kind of element.

A fact about a successor may rest on assumptions about its parent, which form the fact's label.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

from worl_rdf.dl.normal_form import BOTTOM

Label: TypeAlias = int
"""A set of assumptions about the parent, one bit each."""

Support: TypeAlias = tuple[Any, ...]
"""Why an atom holds: its label, then the rule and the supports of the rule's body, if any."""


class Context:
    """The members of a class, or the successors that one existential requires.

    A closed context assumes just the `given` atoms of the parent, so it keeps one support for each
    atom. An open one assumes any atom of the parent that a rule tests for, and keeps every minimal
    label. The open contexts of one role share a `base`, which holds the facts that do not depend
    on the filler. They are its `heirs`, and hold only the other facts.
    """

    __slots__ = (
        "base",
        "choices",
        "existential",
        "facts",
        "given",
        "heirs",
        "heirs_with",
        "is_empty",
        "is_open",
    )

    def __init__(
        self,
        existential: int | None = None,
        *,
        given: frozenset[int] = frozenset(),
        is_open: bool = False,
        base: Context | None = None,
    ) -> None:
        self.existential = existential
        self.given = given
        self.is_open = is_open
        self.is_empty = False
        self.base = base
        self.facts: dict[int, Support] = {}
        self.choices: dict[int, dict[Label, Support]] = {}
        """All supports of those atoms of an open context that need an assumption."""
        self.heirs: list[Context] = []
        self.heirs_with: dict[int, list[Context]] = {}
        if base is not None:
            base.heirs.append(self)

    def supports(self, atom: int) -> list[Support]:
        own = self.facts.get(atom)
        if own is not None and atom not in self.choices:
            return [own]
        inherited = self.base.supports(atom) if self.base else []
        if own is None or (inherited and not inherited[0][0]):
            return inherited
        return [*self.choices[atom].values(), *inherited]

    def proof_of(self, atom: int) -> Support | None:
        """The atom's support in a closed context, or else that of a contradiction."""
        return self.facts.get(atom) or self.facts.get(BOTTOM)

    def covers(self, atom: int, label: Label) -> bool:
        """Whether the atom, or a contradiction, already holds under a subset of the label."""
        return any(
            context is not None and context._holds_within(known, label)
            for context in (self, self.base)
            for known in (atom, BOTTOM)
        )

    def _holds_within(self, atom: int, label: Label) -> bool:
        choices = self.choices.get(atom)
        if choices is None:
            return atom in self.facts
        if len(choices) <= 1 << label.bit_count():
            return any(known & label == known for known in choices)
        subset = label
        while subset and subset not in choices:
            subset = (subset - 1) & label
        return subset != 0

    def heirs_with_any(self, atoms: Iterable[int]) -> Iterable[Context]:
        return dict.fromkeys(heir for atom in atoms for heir in self.heirs_with.get(atom, ()))
