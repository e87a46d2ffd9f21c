"""Fresh names, in the `aux:` namespace, for the helper predicates that translation introduces."""

from collections import Counter
from collections.abc import Iterable

from worl_rdf.syntax import Concept, Role
from worl_rdf.terms import AUX, Term


class Helpers:
    """Hands out helper names, and remembers which concepts they stand for.

    The names in `taken` are avoided. They are those that the user's rule text already has, as when
    the output of `worl translate` is read back in.
    """

    def __init__(self, taken: Iterable[Term] = ()) -> None:
        self._taken = set(taken)
        self._counts: Counter[str] = Counter()
        self.meanings: dict[Term, Concept] = {}
        """The concept that a unary helper stands for, which messages show in place of its name."""
        self.roles: dict[Term, Role] = {}
        """Likewise, the role that a binary helper stands for."""
        self.constants: dict[Term, Concept] = {}
        """For each constant that stands for unnamed elements, a concept that they are in."""

    def constant(self, concept: Concept) -> Term:
        name = self.fresh("unnamed")
        self.constants[name] = concept
        return name

    def fresh(self, stem: str, meaning: Concept | None = None) -> Term:
        """A new name made of the stem and a number, such as `aux:class3`."""
        while True:
            self._counts[stem] += 1
            name = AUX[f"{stem}{self._counts[stem]}"]
            if name not in self._taken:
                break
        if meaning is not None:
            self.meanings[name] = meaning
        return name
