"""What can be wrong with a problem, each fault with the way to the value that causes it."""

import difflib
from collections.abc import Iterable, Mapping
from typing import Any

Key = tuple[str | int, ...]
Fault = tuple[Key, str]


class ProblemError(ValueError):
    """A problem that cannot be solved as stated. `faults` lists every (key path, message)."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = list(dict.fromkeys(faults))

    def __str__(self) -> str:
        return "\n".join(message for _, message in self.faults)


class EvaluationError(ProblemError):
    """The limit state gave no number at `point`, so it is unknown whether that point is safe."""

    def __init__(self, fault: Fault, point: Mapping[str, float] | None = None) -> None:
        super().__init__(fault)
        self.point = dict(point or {})


def shown(value: Any) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, Mapping):
        return "a mapping"
    if isinstance(value, list | tuple):
        return "a list"
    if value is None:
        return "empty"
    if isinstance(value, int) and abs(value) > 10**30:
        return "a number of more than 30 digits"
    text = str(value)
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def nearest(word: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists them.

    >>> nearest("lognormol", ["normal", "lognormal"])
    'Did you mean "lognormal"?'
    """
    names = {name.lower(): name for name in known}
    close = difflib.get_close_matches(shown(word).strip('"').lower(), names, n=1, cutoff=0.7)
    if close:
        return f'Did you mean "{names[close[0]]}"?'
    listed = list(names.values())
    return f"Use one of: {', '.join(listed[:30])}{', ...' if len(listed) > 30 else ''}."


def unknown_keys(mapping: Mapping[Any, Any], known: Iterable[str], at: Key, of: str) -> list[Fault]:
    """A fault for each key of the mapping that is not known."""
    known = list(known)
    return [
        ((*at, key), f"{shown(key)} is not a key of {of}. {nearest(key, known)}")
        for key in mapping
        if key not in known
    ]
