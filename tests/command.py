"""Runs the `worl` command in a process of its own, or in the test's."""

import subprocess
import sys
from typing import NamedTuple

from click.testing import CliRunner

from worl_rdf import cli

COMMAND = [sys.executable, "-m", "worl_rdf"]


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def worl(*arguments, stdin=None, **settings):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        **settings,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return Outcome(done.returncode, done.stdout, done.stderr)


def worl_in_process(*arguments):
    """Like `worl`, but quicker. It leaves out what `main` does for signals and streams."""
    done = CliRunner().invoke(cli.worl, list(map(str, arguments)), catch_exceptions=False)
    return Outcome(done.exit_code, done.stdout, done.stderr)
