"""A structural problem in a file of its own."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

from bowtie.errors import InputError
from bowtie.files.document import Document, Key
from bowtie.files.yaml_file import read_yaml
from structural import Problem, ProblemError
from structural.journal import JournalError


def located(error: ProblemError, document: Document, at: Key = ()) -> InputError:
    """The faults of the problem that stands at the key `at`, each with its place in the file."""
    if isinstance(error, JournalError):
        return InputError.at("", str(error))
    return InputError(*(document.finding((*at, *key), message) for key, message in error.faults))


def problem_in(document: Document, limit_state: Callable[..., Any] | None = None) -> Problem:
    """The problem that a document states; with `limit_state`, the document gives the rest."""
    document.check_format()
    data = document.data
    if "threats" in data or "top_event" in data:
        message = "this is a study, not a structural problem. Run it with bowtie assess."
        raise InputError.at(document.path, message)
    if limit_state is not None:
        for key in data.keys() & {"model", "limit_state", "series"}:
            message = f"the outside model takes the place of {key}. Remove one of the two."
            raise InputError(document.finding((key,), message))
        data = {"costly": True, **data, "limit_state": limit_state}
    try:
        return Problem.from_mapping(data)
    except ProblemError as error:
        raise located(error, document) from None


def load_problem(path: str | PathLike[str]) -> Problem:
    """Read a problem file. Raises InputError with the line of every fault."""
    return problem_in(read_yaml(Path(path)))
