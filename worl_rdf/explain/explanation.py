"""`Explanation`, which `Result.explain` returns: a verdict, its steps, and their output formats."""

from functools import cached_property
from typing import Any

from worl_rdf.explain.format_dot import as_dot
from worl_rdf.explain.format_html import as_html, as_notebook_html
from worl_rdf.explain.format_tree import as_tree
from worl_rdf.explain.steps import Step


class Explanation:
    """A verdict on a claim, and the steps that support it. `str` gives them as a text tree."""

    def __init__(self, verdict: str, root: Step) -> None:
        self.verdict = verdict
        """`true`, `false`, `undefined` or `violated`."""
        self.root = root

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """Each step once, depth first from the root."""
        found: dict[Step, None] = {}
        pending = [self.root]
        while pending:
            step = pending.pop()
            if step not in found:
                found[step] = None
                pending += reversed(step.premises)
        return tuple(found)

    def to_dict(self) -> dict[str, Any]:
        """The data for JSON: a flat list of steps, the root first, with premises as positions."""
        numbers = {step: number for number, step in enumerate(self.steps)}
        steps = [
            {
                "kind": step.kind.value,
                "text": step.text,
                "triple": step.triple_terms and list(step.triple_terms),
                "axioms": [{"text": axiom.text, "place": axiom.place} for axiom in step.axioms],
                "lemma": step.lemma,
                "note": step.note,
                "layer": step.layer,
                "premises": [numbers[premise] for premise in step.premises],
            }
            for step in self.steps
        ]
        return {"verdict": self.verdict, "steps": steps}

    def to_dot(self) -> str:
        """The graph of the steps in Graphviz's DOT language."""
        return as_dot(self.steps)

    def to_html(self) -> str:
        """An HTML page that needs no other file."""
        return as_html(self.root, self.verdict)

    def _repr_html_(self) -> str:
        return as_notebook_html(self.root, self.verdict)

    def __reduce__(self) -> tuple[Any, ...]:
        return Explanation, (self.verdict, self.root)

    def __str__(self) -> str:
        return as_tree(self.root, self.verdict)

    def __repr__(self) -> str:
        return f"<Explanation: {self.root.text} is {self.verdict}>"
