"""`ClassTree`: the direct class hierarchy as indented lines, in text and in HTML."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from worl_rdf.markup import element, styled
from worl_rdf.taxonomy.classes import Taxonomy
from worl_rdf.terms import OWL, counted

_INDENT = "  "
_REPEATED = " (see above)"
_MOST_IN_HTML = 3000
_DEEPEST_IN_HTML = 100
"""Browsers limit the nesting of elements."""
_MOST_UNFOLDED = 40


class _Line(NamedTuple):
    depth: int
    text: str


class ClassTree:
    """`str` gives what `worl classify` prints. In a notebook, the branches fold."""

    def __init__(self, lines: list[_Line]) -> None:
        self._lines = lines

    def __str__(self) -> str:
        return "\n".join(_INDENT * depth + text for depth, text in self._lines)

    def __repr__(self) -> str:
        return f"<ClassTree: {counted(len(self._lines), 'line')}>"

    def _repr_html_(self) -> str:
        """A large tree is shown down to some depth."""
        deepest = max(1, min(self._depth_within(_MOST_IN_HTML), _DEEPEST_IN_HTML))
        lines = [line for line in self._lines if line.depth <= deepest][:_MOST_IN_HTML]
        unfolded = max(1, self._depth_within(_MOST_UNFOLDED))
        html = []
        next_depths = [*(line.depth for line in lines[1:]), 0]
        for (depth, text), next_depth in zip(lines, next_depths, strict=True):
            name, state = element("code", text), " open" * (depth < unfolded)
            if next_depth > depth:
                html.append(f'<li><details{state}><summary class="step">{name}</summary><ul>')
            else:
                html.append(f'<li><div class="step">{name}</div></li>')
                html.append("</ul></details></li>" * (depth - next_depth))
        rest = len(self._lines) - len(lines)
        hint = f"and {counted(rest, 'more line')}; print the tree to see all" if rest else ""
        return styled(f'<ul class="tree">{"".join(html)}</ul>{element("p", hint, "hint")}')

    def _depth_within(self, most_lines: int) -> int:
        """The greatest depth down to which the tree has no more lines than this."""
        sizes = Counter(line.depth for line in self._lines)
        totals = np.cumsum([sizes[depth] for depth in range(len(sizes))])
        return int(np.count_nonzero(totals <= most_lines)) - 1


def class_tree(taxonomy: Taxonomy, causes: Mapping[int, Sequence[int]]) -> ClassTree:
    """`causes` is what `unsatisfiable_by_cause` gives.

    A class is listed under each of its parents, but its own subclasses only the first time. So the
    tree has one line for each direct link, and not for each path.
    """
    show, classes = taxonomy.outcome.compilation.prefixes.show, taxonomy.classes
    names = dict(zip(classes.tolist(), map(show, taxonomy.dictionary.terms(classes)), strict=True))
    universal = sorted(names[it] for it in taxonomy.universal.tolist())
    lines = [_Line(0, " = ".join([show(OWL.Thing), *universal]))]
    lines += _satisfiable_lines(taxonomy, names)
    if causes:
        lines.append(_Line(0, show(OWL.Nothing)))
    for cause, others in causes.items():
        lines += [_Line(1, names[cause]), *(_Line(2, names[it]) for it in others)]
    return ClassTree(lines)


def _satisfiable_lines(taxonomy: Taxonomy, names: Mapping[int, str]) -> Iterator[_Line]:
    hierarchy = taxonomy.hierarchy
    classes = taxonomy.satisfiable[~np.isin(taxonomy.satisfiable, taxonomy.universal)]
    in_order = sorted(classes.tolist(), key=lambda it: (names[it].casefold(), names[it]))
    rank = {name: position for position, name in enumerate(in_order)}
    children, equivalents = hierarchy.parents.inverse.as_lists(), hierarchy.equivalents.as_lists()

    # Equivalent classes share one line, for which the first of them stands.
    lines = {}
    for name in in_order:
        group = sorted([name, *equivalents.get(name, ())], key=rank.__getitem__)
        if group[0] == name:
            lines[name] = " = ".join(map(names.__getitem__, group))

    tops = set(classes[hierarchy.ancestors.degrees(classes) == len(taxonomy.universal)].tolist())
    expanded: set[int] = set()
    # Layers that disagree can make a cycle, which no top class reaches. It is listed last.
    for top in sorted(lines, key=lambda it: it not in tops):
        pending = [] if top in expanded else [(top, 1)]
        while pending:
            name, depth = pending.pop()
            below = [it for it in children.get(name, ()) if it in lines]
            is_repeated = name in expanded and bool(below)
            yield _Line(depth, lines[name] + _REPEATED * is_repeated)
            if name not in expanded:
                expanded.add(name)
                below.sort(key=rank.__getitem__, reverse=True)
                pending += ((it, depth + 1) for it in below)
