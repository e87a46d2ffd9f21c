"""owlready2's own reasoning tests pass with our functions in place of its Java reasoners."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

DISTRIBUTION = os.environ.get("WORL_OWLREADY_SOURCE")


@pytest.mark.slow
@pytest.mark.skipif(not DISTRIBUTION, reason="WORL_OWLREADY_SOURCE names no source distribution")
def test_the_reasoning_tests_of_the_source_distribution(tmp_path):
    command = [sys.executable, Path(__file__).with_name("run_regtest.py"), DISTRIBUTION]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert int(done.stderr.rpartition("Ran ")[2].split()[0]) >= 41
    assert "skipped" not in done.stderr
