"""The flags that all commands share, and their conversion to `Options` and `Reporting`."""

import os
import runpy
import sys
import traceback
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import click

from worl_rdf.errors import ExternalError, OutputError
from worl_rdf.options import CHOICES, Options
from worl_rdf.rdf import INPUT_FORMATS

_Command = TypeVar("_Command", bound=Callable[..., None])

_DEFAULTS = Options()
_LIMITS = {
    "max_depth": "Limit on the nesting of an expression or a document.",
    "max_entity_size": "Limit on the characters that an XML entity expands to.",
    "max_facts": "Limit on derived facts.",
    "max_new_values": "Limit on the new values that recursive rules compute.",
    "max_saturation": "Limit on the steps spent on existentials; past it the result is incomplete.",
    "max_search": "Limit on the steps of reasoning by cases; past it the result is incomplete.",
}


def choice_flag(name: str, help: str) -> Callable[[_Command], _Command]:
    """The flag for an option that has a fixed set of values."""
    kind, default = click.Choice(CHOICES[name]), getattr(_DEFAULTS, name)
    return click.option(f"--{name}", type=kind, default=default, show_default=True, help=help)


_FLAGS: list[Callable[[Any], Any]] = [
    click.option("--rules", metavar="F", multiple=True, help="A file of rule text. Repeatable."),
    click.option(
        "--externals",
        metavar="F.py",
        multiple=True,
        help="A Python file whose dict EXTERNALS maps IRIs to functions. Repeatable.",
    ),
    choice_flag("semantics", "`standard` evaluates each imported ontology as a layer of its own."),
    choice_flag("regime", "`owl-rl` and `rdfs` are the W3C's rule sets."),
    click.option(
        "--closed-world", is_flag=True, help="Read every axiom as if marked worl:closedWorld."
    ),
    click.option("--unique-names", is_flag=True, help="Different IRIs are different individuals."),
    click.option(
        "--horn/--no-horn",
        default=True,
        help="Reason with existential restrictions on the right of axioms (default).",
    ),
    click.option(
        "--dl/--no-dl", default=True, help="Reason by cases, for all of OWL 2 DL (default)."
    ),
    click.option("--strict", is_flag=True, help="Fail on any warning or violation."),
    click.option(
        "--allow",
        metavar="KIND",
        multiple=True,
        help="A kind of warning that --strict tolerates, such as unresolved-import. Repeatable.",
    ),
    click.option(
        "--report",
        metavar="FILE",
        help="Write the counts, violations, warnings and notes to FILE as JSON.",
    ),
    click.option(
        "--input-format",
        metavar="NAME",
        help=f"One of {', '.join(INPUT_FORMATS)}. Default: detected from the content.",
    ),
    click.option("--base", metavar="IRI", help="The base IRI for relative IRIs."),
    click.option(
        "--encoding", metavar="NAME", help="The input's encoding, if not UTF-8 or UTF-16."
    ),
    click.option(
        "--allow-network",
        is_flag=True,
        help="Fetch remote imports, JSON-LD contexts and XML entities.",
    ),
    *(
        click.option(
            "--" + name.replace("_", "-"),
            type=click.IntRange(min=1),
            metavar="N",
            default=getattr(_DEFAULTS, name),
            help=f"{help} [default: {getattr(_DEFAULTS, name):,}]",
        )
        for name, help in _LIMITS.items()
    ),
    click.option(
        "--labels/--no-labels",
        default=None,
        help="Show rdfs:label in trees, tables and messages. Default: for names that are codes.",
    ),
    click.option("-v", "--verbose", is_flag=True, help="List every warning and violation."),
]


class Reporting(NamedTuple):
    """How to report what a run finds: the values of `--verbose` and `--report`."""

    verbose: bool
    file: str | None

    @property
    def see_all(self) -> str | None:
        """The hint that ends a digest of problems, or None if all are to be listed."""
        return None if self.verbose else "--verbose lists them all"


def reporting_of(
    flags: Mapping[str, Any], arguments: Sequence[str], *outputs: str | None
) -> Reporting:
    """Read the reporting flags. The report must not overwrite one of `arguments` or `outputs`."""
    file = flags["report"]
    if file is not None:
        inputs = (name for name in (*arguments, *flags["rules"]) if name != "-" and _is_file(name))
        if os.path.realpath(file) in map(os.path.realpath, [*inputs, *filter(None, outputs)]):
            raise click.UsageError(
                "--report would overwrite an input or an output; give it another file"
            )
        check_folders(file)
    return Reporting(flags["verbose"], file)


def check_folders(*names: str) -> None:
    """Reject an output path in a missing folder, or that is a folder, before a long run starts."""
    for name in names:
        if name != "-" and not os.path.isdir(os.path.dirname(name) or "."):
            raise OutputError("cannot write: there is no such folder", name)
        if name != "-" and os.path.isdir(name):
            raise OutputError("cannot write: it is a folder", name)


def shared_flags(command: _Command) -> _Command:
    """Add the shared flags to a command. It passes them to `options_of` and `reporting_of`."""
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command


def options_of(flags: Mapping[str, Any]) -> Options:
    externals = {
        name: function
        for path in flags["externals"]
        for name, function in _load_externals(path).items()
    }
    rules = [Path(path) for path in flags["rules"]]
    keywords = {name: value for name, value in flags.items() if name not in ("verbose", "report")}
    return Options(**{**keywords, "rules": rules, "externals": externals})


def split_text(arguments: Sequence[str], what: str) -> tuple[list[str], str]:
    """Separate the files from a query or a triple, which is the last argument or the first."""
    for position in (-1, 0):
        text = arguments[position]
        if len(arguments) > 1 and not _is_file(text) and any(mark in text for mark in " (?\n"):
            files = list(arguments)
            del files[position]
            return files, text
    raise click.UsageError(f"give the files and then the {what}, in quotes")


def _is_file(name: str) -> bool:
    try:
        return Path(name).exists()
    except (OSError, ValueError):
        return False


def _load_externals(path: str) -> Mapping[Any, Any]:
    """Run a Python file, and return its mapping of IRIs to functions."""
    if not Path(path).is_file():
        raise ExternalError("there is no such file", path)
    # As for a script, the modules beside it can be imported.
    sys.path.append(str(Path(path).resolve().parent))
    try:
        names = runpy.run_path(path, run_name="worl_externals")
    except SyntaxError as error:
        raise ExternalError(f"syntax error: {error.msg}", f"{path}:{error.lineno}") from None
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f":{frame.lineno}" for frame in frames if frame.filename == path]
        cause = f"running it raised {type(error).__name__}: {error}"
        raise ExternalError(cause, path + "".join(lines[-1:])) from None
    externals = names.get("EXTERNALS", names.get("externals"))
    if not isinstance(externals, Mapping):
        example = 'EXTERNALS = {"http://example.org/isEven": is_even}'
        raise ExternalError(f"the file must map IRIs to functions, as in {example}", path)
    return externals
