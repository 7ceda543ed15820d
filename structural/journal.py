"""A record of costly evaluations, a line each, so that none is ever paid for twice.

The file is JSON Lines. Its first line names the model; a line {"run": ...} starts the evaluations
of one analysis; every other line holds the inputs and the margins of one evaluation.
"""

import json
import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from structural.faults import ProblemError

Point = Mapping[str, float | str]
FORMAT = 1
LARGEST = 500_000_000
_KIND = "bowtie evaluations"


class JournalError(ProblemError):
    """A journal that cannot be used. The message names its file."""


def _key(point: Point) -> tuple[tuple[str, str], ...]:
    # Twelve digits, since another machine's arithmetic may differ in the last ones.
    return tuple((n, v if isinstance(v, str) else f"{v:.12g}") for n, v in sorted(point.items()))


def _is_number(value: Any) -> bool:
    return isinstance(value, float) and not math.isnan(value)


class Journal:
    """The evaluations of one model.

    `inherited` are those made before this analysis (`run`) first began. A resumed run inherits the
    same ones, so it retraces its steps, finds each in the file and ends with the same numbers.
    """

    def __init__(self, path: Path, *, model: str, branches: int, run: str) -> None:
        self._path = path
        self._branches = branches
        self._run = run
        self._known: dict[tuple[tuple[str, str], ...], list[float]] = {}
        self.inherited: list[tuple[Point, list[float]]] = []
        self._begun = False
        try:
            self._open(model)
        except OSError as error:
            raise self._error(f"the journal cannot be used ({error.strerror}).") from None

    def margins(self, point: Point) -> list[float] | None:
        """What was recorded at the point, if anything."""
        return self._known.get(_key(point))

    def record(self, point: Point, margins: list[float], *, sync: bool) -> None:
        """Write one evaluation down; with `sync`, so that even a power cut does not lose it."""
        margins = [max(-1e300, min(margin, 1e300)) for margin in margins]
        self._known[_key(point)] = margins
        try:
            if not self._begun:
                self._append({"run": self._run})
                self._begun = True
            self._append({"inputs": point, "margins": margins}, sync)
        except OSError as error:
            raise self._error(f"the journal cannot be written ({error.strerror}).") from None

    def _error(self, message: str, line: int = 0) -> JournalError:
        return JournalError(((), f"{self._path}{f':{line}' if line else ''}: {message}"))

    def _append(self, entry: Mapping[str, Any], sync: bool = False) -> None:
        with self._path.open("ab") as file:
            file.write(json.dumps(entry).encode("ascii") + b"\n")
            file.flush()
            if sync:
                os.fsync(file.fileno())

    def _open(self, model: str) -> None:
        if not self._path.exists() or self._path.stat().st_size == 0:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._append({"format": FORMAT, "kind": _KIND, "model": model})
            return
        if self._path.stat().st_size > LARGEST:
            raise self._error(f"a journal may hold {LARGEST // 10**6} MB. Start another.")
        content = self._path.read_bytes()
        lines = content.split(b"\n")
        self._check_header(_parsed(lines[0]), model)
        cut_short = lines.pop() if _parsed(lines[-1]) is None else None
        for number, line in enumerate(lines[1:], start=2):
            if line.strip():
                self._take(_parsed(line), number)
        with self._path.open("r+b") as file:
            if cut_short is None:
                file.seek(0, os.SEEK_END)
                file.write(b"\n")
            else:
                file.truncate(len(content) - len(cut_short))

    def _check_header(self, header: Any, model: str) -> None:
        if not isinstance(header, dict) or header.get("kind") != _KIND:
            raise self._error("this is not a journal of evaluations. Name a new file.")
        if header.get("format") != FORMAT:
            raise self._error(
                f"this journal has format {str(header.get('format')).removesuffix('.0')}, and this "
                f"release reads format {FORMAT}. Install a newer release."
            )
        if header.get("model") != model:
            raise self._error(
                f"this journal belongs to another model ({str(header.get('model'))[:200]}), "
                f"not to {model[:200]}. Name a new file."
            )

    def _take(self, entry: Any, line: int) -> None:
        if isinstance(entry, dict) and "run" in entry:
            self._begun = self._begun or entry["run"] == self._run
            return
        point, margins = map((entry if isinstance(entry, dict) else {}).get, ("inputs", "margins"))
        if not (
            isinstance(point, dict)
            and all(_is_number(v) or isinstance(v, str) for v in point.values())
            and isinstance(margins, list)
            and len(margins) == self._branches
            and all(map(_is_number, margins))
        ):
            raise self._error("this line is damaged. Delete it; the others will serve.", line)
        self._known[_key(point)] = margins
        if not self._begun:
            self.inherited.append((point, margins))


def _parsed(line: bytes) -> Any:
    try:
        return json.loads(line, parse_int=float)
    except (ValueError, RecursionError):
        return None
