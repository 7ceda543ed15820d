"""A study's data while it is being changed, with the list of the changes."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from bowtie.files.document import Key
from bowtie.loading import build_study
from bowtie.study import Study
from questionnaires.rounds import Round


class Change(NamedTuple):
    subject: str
    """Such as `threat "packer"`."""
    what: str
    before: str
    after: str
    note: str = ""


@dataclass
class Draft:
    study: Study
    """As it was before the changes."""
    data: dict[str, Any] = field(init=False)
    changes: list[Change] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What was left as it is, and why."""
    waiting: set[Path] = field(default_factory=set)
    """The workbooks in which the facilitator has yet to decide on a removal or a value."""

    def __post_init__(self) -> None:
        self.data = _unshared(self.study.document.data)

    def at(self, key: Key) -> dict[str, Any]:
        """The mapping at a key, made if need be. The short form `severity: 4` is written out."""
        holder: Any = self.data
        for part in key:
            value = holder.get(part) if isinstance(holder, dict) else holder[part]
            if not isinstance(value, dict | list):
                value = holder[part] = {} if value is None else {"rating": value}
            holder = value
        return holder

    def record(self, round: int) -> dict[str, Any]:
        """What the study notes of a round."""
        return self.at(("delphi", "rounds", str(round)))

    def undecided(self, note: str, round: Round) -> None:
        self.notes.append(note)
        self.waiting.add(round.decisions_file)

    def built(self) -> Study:
        return build_study(replace(self.study.document, data=self.data))


def listed(holder: dict[str, Any], name: str) -> list[Any]:
    """The list under a key, made if need be, also from the short form of one value."""
    value = holder.get(name)
    if not isinstance(value, list):
        holder[name] = [] if value is None else [value]
    return holder[name]


def _unshared(value: Any) -> Any:
    """A copy in which two aliases of one anchor can change apart."""
    if isinstance(value, dict):
        return {key: _unshared(item) for key, item in value.items()}
    return [_unshared(item) for item in value] if isinstance(value, list) else value
