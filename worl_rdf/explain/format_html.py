"""Prints an explanation as HTML. Branches fold with `<details>`, so it needs no script."""

import zlib
from html import escape
from importlib.resources import files
from string import Template

from worl_rdf.explain.format_layout import Entry, citations, lead_in, sections, tag
from worl_rdf.explain.steps import Kind, Step
from worl_rdf.markup import element, styled


def as_html(root: Step, verdict: str) -> str:
    """A whole page."""
    template = Template(
        files(__package__).joinpath("format_html_template.html").read_text(encoding="utf-8")
    )
    hint = element("p", "Click a branch to fold it.", "hint")
    body = styled(f"<h1>{_heading(root, verdict)}</h1>\n{hint}\n{_trees(root, 'step')}")
    return template.substitute(claim=escape(root.text), verdict=verdict, body=body)


def as_notebook_html(root: Step, verdict: str) -> str:
    """A notebook is one page, so the anchors of each claim have names of their own."""
    anchors = f"worl{zlib.crc32(root.text.encode()):x}-"
    return styled(f"<p><b>{_heading(root, verdict)}</b></p>\n{_trees(root, anchors)}")


def _heading(root: Step, verdict: str) -> str:
    return f"Why {element('code', root.text)} is {element('span', verdict, f'verdict {verdict}')}"


def _trees(root: Step, anchors: str) -> str:
    return "\n".join(f'<ul class="tree">{_item(entry, anchors)}</ul>' for entry in sections(root))


def _item(entry: Entry, anchors: str) -> str:
    step = entry.step
    parts = [
        element("span", f"({entry.number})" if entry.number else "", "number"),
        element("span", lead_in(step), "opening"),
        element("code", step.text),
    ]
    if entry.refers_to:
        number = entry.refers_to.number
        parts.append(f'<a href="#{anchors}{number}">see ({number})</a>')
    else:
        parts.append(element("span", tag(step), "tag"))
        if step.kind == Kind.AXIOM and step.axioms and not citations(step):
            parts.append(element("span", step.axioms[0].place or "", "place hint"))
        parts += (
            f'<span class="reason">{word} {element("code", axiom.text)} '
            f"{element('span', axiom.place or '', 'place')}</span>"
            for word, axiom in citations(step)
        )
    line = " ".join(filter(None, parts))
    anchor = f' id="{anchors}{entry.number}"' if entry.number else ""
    if not entry.children:
        return f'\n<li><div class="step {step.kind}">{line}</div></li>'
    children = "".join(_item(child, anchors) for child in entry.children)
    summary = f'<summary class="step {step.kind}"{anchor}>{line}</summary>'
    return f"\n<li><details open>{summary}<ul>{children}</ul></details></li>"
