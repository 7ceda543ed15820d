"""Finds the command, runs it, and turns bad input into a message and exit code 2."""

import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence

from cyclopts import App, CycloptsError, Parameter

from bowtie.errors import InputError
from bowtie_cli import commands
from bowtie_cli.console import SPELL_OUT, warn

BAD_INPUT = 2
INTERRUPTED = 130


def _version() -> str:
    from importlib.metadata import version

    return version("bowtie-suite")


def _application(wanted: str) -> App:
    app = App(
        name="bowtie",
        help="Bow-tie risk assessment of underground hydrogen stores.",
        version=_version,
        default_parameter=Parameter(negative=()),
        result_action="return_value",
    )
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    # Loading only the command that was asked for keeps the start quick.
    for name in [wanted] if wanted in names else names:
        app.command(importlib.import_module(f"{commands.__name__}.{name}").command, name=name)
    return app


def main(arguments: Sequence[str]) -> int:
    """Run one command and return its exit code."""
    try:
        app = _application(arguments[0] if arguments else "")
        return app(list(arguments), exit_on_error=False, print_error=False) or 0
    except CycloptsError as error:
        warn(f"{error}\nAdd --help to the command to see what it takes.")
        return BAD_INPUT
    except InputError as error:
        warn(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def run() -> None:
    """The entry point of the installed command."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)
    try:
        code = main(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader of a pipe has seen enough; keep Python from complaining as it closes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = 0
    sys.exit(code)
