"""Builds HTML elements from text that may hold anything."""

from collections.abc import Iterable, Sequence
from itertools import islice

from worl_rdf.terms import escaped, with_short_literals

MOST_ROWS = 20


def element(tag: str, text: str, kind: str = "") -> str:
    """`kind` is the element's class. There is no element for an empty text."""
    from html import escape  # Every run loads this module, and few of them need HTML.

    opening = f'{tag} class="{kind}"' if kind else tag
    safe = escape(escaped(text)).encode(errors="backslashreplace").decode()
    return f"<{opening}>{safe}</{tag}>" if text else ""


def table(header: Sequence[str], rows: Iterable[Sequence[str]], total: int) -> str:
    """The first few of `total` rows, and how many more there are."""
    lines = ["".join(element("th", name) for name in header)]
    for row in islice(rows, MOST_ROWS):
        lines.append("".join(f"<td>{element('code', with_short_literals(it))}</td>" for it in row))
    rest = element("p", f"and {total - MOST_ROWS:,} more" if total > MOST_ROWS else "")
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + f"</table>{rest}"


def styled(html: str) -> str:
    from importlib.resources import files

    style = files(__package__).joinpath("style.css").read_text(encoding="utf-8")
    # The last two classes keep a notebook from typesetting text between dollar signs.
    return f'<div class="worl tex2jax_ignore mathjax_ignore"><style>{style}</style>\n{html}\n</div>'
