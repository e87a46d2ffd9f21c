"""The `worl` command line, built on click. docs/options.md describes its use.

Each subcommand is in the module of its name: `reason`, `classify`, `check`, `translate`, `query`
and `explain`. It turns its `flags` into `Options`, runs the pipeline, reports the problems on
standard error, and writes its data to a file or to standard output.

- `main` runs the command as a process, with its signals and standard streams set up.
- `worl` is the click group, which tests can invoke in their own process.
"""

from worl_rdf.cli.command_group import main, worl

__all__ = ["main", "worl"]
