"""The public test data beside the checkout. Tests that need it skip where it is absent."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
DATA = SHARED / "data"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def for_each_file(paths):
    """The ids are a list, since pytest 8 calls a function for them even when there is no file."""
    return pytest.mark.parametrize("path", paths, ids=[path.name for path in paths])
