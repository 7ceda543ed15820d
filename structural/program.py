"""An outside program as a limit state."""

import json
import math
import os
import shlex
import shutil
import subprocess
from collections.abc import Sequence

from structural.faults import ProblemError, shown


def _words(command: str) -> list[str]:
    """Split at spaces outside quotes. On Windows a backslash is part of a path."""
    reader = shlex.shlex(command, posix=True)
    reader.whitespace_split, reader.commenters = True, ""
    reader.escape = "" if os.name == "nt" else reader.escape
    try:
        return list(reader)
    except ValueError:
        raise ProblemError(((), "the program's command has a quote that is not closed.")) from None


class Program:
    """Runs a command once for each point, without a shell.

    The program reads one JSON object of the inputs from standard input, and prints the margin as
    the last line of its output. Anything else, or an exit code but 0, is a failed evaluation.
    """

    def __init__(self, command: str | Sequence[str], *, timeout: float | None = None) -> None:
        self.words = _words(command) if isinstance(command, str) else list(map(str, command))
        self.timeout = timeout
        self.text = shlex.join(self.words)
        if not self.words:
            raise ProblemError(((), "the program's command is empty."))
        if timeout is not None and not 0 < timeout < 2e6:
            raise ProblemError(((), "the timeout must be between 0 and 2,000,000 seconds."))

    def __call__(self, /, **inputs: float) -> float:
        program = shutil.which(self.words[0])
        if program is None:
            raise RuntimeError(
                f"{shown(self.words[0])} is not a program that can be run. Give its full path; "
                'name a script after its interpreter, as in "python model.py"'
            )
        run = subprocess.run(
            [program, *self.words[1:]],
            input=json.dumps(inputs).encode("ascii") + b"\n",
            capture_output=True,
            timeout=self.timeout,
            check=False,
        )
        if run.returncode:
            said = _last_line(run.stderr) or _last_line(run.stdout)
            raise RuntimeError(f"the program ended with exit code {run.returncode}: {said}")
        try:
            margin = float(last := _last_line(run.stdout))
        except ValueError:
            margin = math.nan
        if not math.isfinite(margin):
            raise RuntimeError(f"the program's last line is {shown(last)}, not a finite number")
        return margin


def _last_line(output: bytes) -> str:
    lines = output[-4000:].decode("utf-8-sig", errors="replace").strip().splitlines()
    return lines[-1].strip() if lines else ""
