"""Draws the performance page's bar chart, with a panel for each workload that a peer also runs."""

from pathlib import Path
from typing import Any

from benchmarks.entries import HERMIT, KONCLUDE, NEMO, RUSTDL, WORL
from benchmarks.report import figures
from benchmarks.results import Outcome, Results
from benchmarks.workloads import WORKLOADS

PEERS = ("sparq", "reasonable", "owlrl", "clingo", NEMO, HERMIT, KONCLUDE, RUSTDL)
OUR_COLOURS = ("#9ecae1", "#08519c")
PEER_COLOURS = ("#d9d9d9", "#737373")
ROWS_IN_A_PANEL = 4


def draw(results: Results, path: Path) -> bool:
    """Write the chart, or return False if no peer has been measured."""
    panels = _panels(results)
    if not panels:
        return False
    from matplotlib import rc_context
    from matplotlib.figure import Figure
    from matplotlib.layout_engine import ConstrainedLayoutEngine
    from matplotlib.patches import Patch

    layout = ConstrainedLayoutEngine(h_pad=0.1)
    rows = -(-len(panels) // 2)
    # With a fixed salt and no date, the same results give the same file.
    with rc_context({"svg.hashsalt": "worl", "svg.fonttype": "none", "font.size": 9}):
        figure = Figure(figsize=(9, 0.5 + 1.25 * rows), layout=layout)
        for index, (title, outcomes) in enumerate(panels.items(), 1):
            _draw_panel(figure.add_subplot(rows, 2, index), title, outcomes)
        figure.legend(
            [Patch(color=colour) for colour in PEER_COLOURS],
            ["loading", "the rest of the process, or the one call on a graph or a world"],
            title="Time to the closure and peak memory. Shorter is better; scales differ by panel.",
            loc="outside upper center",
            ncols=2,
            frameon=False,
        )
        figure.savefig(path, metadata={"Date": None, "Creator": None})
    return True


def _panels(results: Results) -> dict[str, dict[str, Outcome]]:
    panels = {}
    for workload in WORKLOADS:
        outcomes = results[workload.name].outcomes if workload.name in results else {}
        if any(label in PEERS for label in outcomes):
            title = workload.title.replace("`", "")
            panels[title] = {k: v for k, v in outcomes.items() if k in (WORL, *PEERS)}
    return panels


def _draw_panel(axes: Any, title: str, outcomes: dict[str, Outcome]) -> None:
    # Where the data is in a graph or a world already, loading it is not the reasoners' work.
    stages = {stage for outcome in outcomes.values() for stage in outcome.seconds}
    is_one_call = "closure" in stages and "loading" not in stages
    stage = "closure" if is_one_call else "process"
    longest = max(outcome.seconds.get(stage, 0) for outcome in outcomes.values()) or 1
    for row, (label, outcome) in enumerate(outcomes.items()):
        light, dark = OUR_COLOURS if label == WORL else PEER_COLOURS
        total = outcome.seconds.get(stage, 0)
        axes.barh(row, total, 0.7, color=dark)
        axes.barh(row, outcome.seconds.get("loading", 0), 0.7, color=light)
        text = "failed" if outcome.failure else figures(total, outcome.memory[stage])
        axes.text(total + longest * 0.02, row, text, va="center")
    axes.set_title(title, loc="left", fontsize=10, fontweight="bold")
    axes.set_yticks(range(len(outcomes)), list(outcomes))
    axes.set(xlim=(0, longest * 1.55), ylim=(ROWS_IN_A_PANEL - 0.5, -0.5), xticks=[])
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
