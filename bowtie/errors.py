"""What is wrong with a user's input: where it is, what it is, and how to mend it."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass

MOST_FAULTS_SHOWN = 100


@dataclass(frozen=True)
class Finding:
    """An error or a warning, at a place such as `site.yaml:41` or `site.xlsx, Threats!D17`."""

    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Input that cannot be used. `findings` holds every fault that one run could find."""

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = tuple(dict.fromkeys(findings))

    @classmethod
    def at(cls, place: object, message: str) -> "InputError":
        """An error with a single fault."""
        return cls(Finding(str(place), message))

    def __str__(self) -> str:
        lines = [str(finding) for finding in self.findings[:MOST_FAULTS_SHOWN]]
        if len(self.findings) > MOST_FAULTS_SHOWN:
            lines.append(f"... and {len(self.findings) - MOST_FAULTS_SHOWN} more.")
        return "\n".join(lines)


def did_you_mean(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """A sentence that offers the nearest known word, or `otherwise` if none is near.

    >>> did_you_mean("monitorng", ["valve", "monitoring"])
    'Did you mean "monitoring"?'
    """
    by_lower_case = {name.lower(): name for name in known}
    nearest = difflib.get_close_matches(word.lower()[:100], by_lower_case, n=1, cutoff=0.7)
    return f'Did you mean "{by_lower_case[nearest[0]]}"?' if nearest else otherwise
