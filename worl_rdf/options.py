"""The options of `reason` and the other entry points, with their defaults and their validation.

docs/options.md says what each one does. A new option needs a field in both `Options` and
`Keywords`.
"""

import difflib
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from os import PathLike
from typing import Any, TypeAlias, TypedDict

from worl_rdf.errors import DIAGNOSTIC_KINDS, WorlError

RuleSource: TypeAlias = str | PathLike[str]
"""Rule text as a string, or the path of a file that holds it."""

CHOICES = {
    "semantics": ("well-founded", "standard"),
    "regime": ("worl", "owl-rl", "rdfs"),
    "engine": ("embedded", "spark"),
}
"""The allowed values of the options that choose between alternatives."""


class Keywords(TypedDict, total=False):
    """The fields of `Options` as the type of `**options`, for type checkers and editors."""

    rules: RuleSource | Sequence[RuleSource] | None
    facts: Mapping[Any, Any] | None
    externals: Mapping[Any, Callable[..., object]] | None
    semantics: str
    regime: str
    closed_world: bool
    unique_names: bool
    horn: bool
    dl: bool
    direct: bool
    strict: bool
    allow: Collection[str]
    engine: str
    spark: Any
    input_format: str | None
    base: str | None
    encoding: str | None
    allow_network: bool
    max_depth: int
    max_entity_size: int
    max_facts: int
    max_new_values: int
    max_saturation: int
    max_search: int


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of one run. A bad value raises `WorlError`."""

    rules: RuleSource | Sequence[RuleSource] | None = None
    facts: Mapping[Any, Any] | None = None
    externals: Mapping[Any, Callable[..., object]] | None = None
    semantics: str = "well-founded"
    regime: str = "worl"
    closed_world: bool = False
    unique_names: bool = False
    horn: bool = True
    dl: bool = True
    direct: bool = False
    strict: bool = False
    allow: Collection[str] = ()
    engine: str = "embedded"
    spark: Any = None
    labels: bool | None = None
    """Set by the command alone. None shows labels for the names that are mere codes."""

    input_format: str | None = None
    base: str | None = None
    encoding: str | None = None
    allow_network: bool = False

    max_depth: int = 256
    max_entity_size: int = 1_000_000
    max_facts: int = 500_000_000
    max_new_values: int = 100_000
    max_saturation: int = 20_000_000
    max_search: int = 5_000_000

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if getattr(self, name) not in choices:
                raise WorlError(
                    f"{name} must be one of {', '.join(choices)}, not {getattr(self, name)!r}"
                )
        for name in LIMITS:
            limit = getattr(self, name)
            if not isinstance(limit, int) or limit < 1:
                raise WorlError(f"{name} must be a positive integer, not {limit!r}")
        object.__setattr__(self, "dl", self.dl and self.horn)
        object.__setattr__(self, "allow", _kinds(self.allow or ()))
        if self.facts is not None:
            object.__setattr__(self, "facts", _readable_again(self.facts))

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> "Options":
        """Like the constructor, but the `TypeError` for an unknown name suggests a known one."""
        known = list(Keywords.__annotations__)
        for name in keywords:
            if name not in known:
                nearest = difflib.get_close_matches(name, known, 1)
                hint = f"; did you mean {nearest[0]!r}?" if nearest else ""
                raise TypeError(f"unknown option {name!r}{hint}")
        return cls(**keywords)


def _kinds(allow: Any) -> tuple[str, ...]:
    """The option `allow`, which may be one kind of diagnostic or several, as a checked tuple."""
    kinds = tuple([allow] if isinstance(allow, str) or not isinstance(allow, Iterable) else allow)
    for kind in kinds:
        if kind not in DIAGNOSTIC_KINDS:
            raise WorlError(f"allow takes the kinds {', '.join(DIAGNOSTIC_KINDS)}, not {kind!r}")
    return kinds


def _readable_again(facts: object) -> dict[Any, Any]:
    """The option `facts` with lists in place of iterators, since a run may read it twice."""
    if not isinstance(facts, Mapping):
        raise WorlError(f"facts must map IRIs to rows, and not be a {type(facts).__name__}")
    return {name: list(it) if isinstance(it, Iterator) else it for name, it in facts.items()}


LIMITS = tuple(field.name for field in fields(Options) if field.name.startswith("max_"))
"""The names of the options that are limits."""
