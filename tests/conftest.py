"""What all tests share: the split into quick and slow, the report of skips, and cleaning up.

A test is slow if it has the mark `slow`, if it uses the fixture `spark`, or if it has a parameter
called `seed` whose value is not among the test's first `QUICK_SEEDS`. Slow tests are deselected,
unless the command line has `--slow`, selects by that mark (`-m slow` runs the slow tests alone), or
names their file.
"""

import sys
from collections import Counter, defaultdict
from pathlib import Path

import pytest

QUICK_SEEDS = 3
_LEFT_OUT = pytest.StashKey[int]()


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="run the slow tests too")


@pytest.hookimpl(tryfirst=True)  # The marks must be in place before pytest applies `-m`.
def pytest_collection_modifyitems(config, items):
    _mark_later_seeds(items)
    for item in items:
        if "spark" in item.fixturenames:
            item.add_marker(pytest.mark.slow)
    if config.option.slow or "slow" in config.option.markexpr:
        return
    folder = config.invocation_params.dir
    named = {Path(folder, argument.partition("::")[0]).resolve() for argument in config.args}
    quick, slow = [], []
    for item in items:
        is_left_out = item.get_closest_marker("slow") and item.path.resolve() not in named
        (slow if is_left_out else quick).append(item)
    items[:] = quick
    config.hook.pytest_deselected(items=slow)
    config.stash[_LEFT_OUT] = len(slow)


def _mark_later_seeds(items):
    quick_seeds = defaultdict(set)
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        if "seed" in parameters:
            seeds = quick_seeds[item.function]
            if len(seeds) < QUICK_SEEDS:
                seeds.add(parameters["seed"])
            if parameters["seed"] not in seeds:
                item.add_marker(pytest.mark.slow)


def pytest_terminal_summary(terminalreporter, config):
    """Prints one line for each reason to skip. `-rs` would print one for each place."""
    skips = terminalreporter.stats.get("skipped", [])
    reasons = Counter(report.longrepr[2].removeprefix("Skipped: ") for report in skips)
    for reason, count in reasons.most_common():
        terminalreporter.line(f"{count} skipped: {reason}")
    if left_out := config.stash.get(_LEFT_OUT, 0):
        terminalreporter.line(f"{left_out} slow tests were left out; --slow runs them too")


@pytest.fixture(autouse=True)
def close_owlready2_worlds():
    """Closes the database of each world that a test makes.

    From Python 3.13, collecting an open database warns, in whichever test is running by then.
    """
    owlready2 = sys.modules.get("owlready2")
    if owlready2 is None:
        yield
        return
    worlds, initialise = [], owlready2.World.__init__

    def initialise_and_record(world, *args, **kwargs):
        initialise(world, *args, **kwargs)
        worlds.append(world)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owlready2.World, "__init__", initialise_and_record)
        yield
    for world in worlds:
        world.close()
