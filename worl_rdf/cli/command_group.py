"""The group of `worl` subcommands, and what they share: signals, errors and exit statuses.

Data goes to standard output, and everything else to standard error.
"""

import gc
import os
import signal
import sys
import warnings
from importlib import import_module
from typing import Any, NoReturn

import click

from worl_rdf.cli.streams import discard_output, say
from worl_rdf.errors import WorlError
from worl_rdf.runtime import collecting_rarely, deep_recursion

_COMMANDS = ("reason", "classify", "check", "translate", "query", "explain")
_BAD_INPUT = 2
_KILLED_BY = 128
"""Shells report death by a signal as this status plus the signal's number."""


class _Commands(click.Group):
    """Each command is in the module of its name, which is imported only when it is needed."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"worl_rdf.cli.{cmd_name}"), cmd_name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        # On Ctrl-C or a closed pipe click would exit with 1, which here means inconsistent.
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except WorlError as error:
            _fail(f"error: {error}", _BAD_INPUT)
        except MemoryError:
            _fail("error: out of memory; --max-facts stops a run sooner", _BAD_INPUT)
        except KeyboardInterrupt:
            _fail("interrupted", _KILLED_BY + signal.SIGINT)
        except BrokenPipeError:
            discard_output(sys.stdout)
            sys.exit(_KILLED_BY + 13)  # SIGPIPE, which Windows does not define.
        except OSError as error:
            discard_output(sys.stdout)
            place = error.filename or "standard output"
            _fail(f"error: {place}: {error.strerror or error}", _BAD_INPUT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="worl-rdf", prog_name="worl")
def worl() -> None:
    """Reason over OWL and RDF, with rules and well-founded negation.

    The exit status is 0 on success, 1 for an inconsistent input, and 2 for bad input or usage.
    """


def main() -> None:
    # These signals raise `SystemExit`, so that a half-written file is removed on the way out.
    for name in ("SIGTERM", "SIGHUP"):
        ending = getattr(signal, name, None)  # Windows has no SIGHUP, and `nohup` ignores it.
        if ending is not None and signal.getsignal(ending) != signal.SIG_IGN:
            signal.signal(ending, lambda number, _: sys.exit(_KILLED_BY + number))
    # A stream that the shell has closed is None. Messages may be lost, but data must not vanish
    # unnoticed, so the stand-in for standard output is read-only and a write to it fails.
    sys.stdout = sys.stdout or os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    sys.stderr = sys.stderr or os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
    warnings.showwarning = lambda message, *_: say([f"warning: {message}"])
    with collecting_rarely(), deep_recursion():
        try:
            worl(prog_name="worl")
        finally:
            gc.freeze()  # The process is about to end, so nothing is worth collecting.


def _fail(message: str, status: int) -> NoReturn:
    say([message])
    sys.exit(status)
