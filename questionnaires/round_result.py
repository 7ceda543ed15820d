"""What a collected round comes to. A report only reads it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bowtie.errors import Finding
from bowtie.schema.delphi import Rules
from questionnaires.advice import Advice
from questionnaires.influence import Influence
from questionnaires.items import Item, ItemGroup
from questionnaires.proposals import Group


@dataclass(frozen=True)
class RoundResult:
    """Experts appear in it by their codes alone."""

    number: int
    title: str
    date: str
    folder: Path
    rules: Rules
    pool: str
    invited: Sequence[str]
    files: Mapping[str, str]
    """For each expert whose return is used, the name of its file."""
    problems: Sequence[Finding]
    """Every file and cell that could not be used."""
    notes: Sequence[str]
    groups: Sequence[ItemGroup]
    comments: Sequence[tuple[str, str, str]]
    """The reference, the expert, and the comment without names."""
    proposals: Sequence[Group]
    influence: Influence | None
    advice: Advice
    decisions_file: Path

    @property
    def missing(self) -> list[str]:
        return [code for code in self.invited if code not in self.files]

    @property
    def response_rate(self) -> float:
        return len(self.files) / len(self.invited)

    @property
    def items(self) -> list[Item]:
        return [item for group in self.groups for item in group.items]

    def to_dict(self) -> dict[str, Any]:
        """The document that `bowtie delphi collect --json` prints."""
        return {
            "round": self.number,
            "invited": list(self.invited),
            "replied": dict(self.files),
            "missing": self.missing,
            "response_rate": self.response_rate,
            "problems": [vars(problem) for problem in self.problems],
            "notes": list(self.notes),
            "rules": self.rules.model_dump(),
            "items": [
                {"sheet": group.name, **item.to_dict()}
                for group in self.groups
                for item in group.items
            ],
            "concordance": {
                group.name: group.concordance._asdict() if group.concordance else None
                for group in self.groups
            },
            "proposals": [
                {"ref": ref, "group": number, "expert": expert, **proposal.model_dump()}
                | {"like": group.like.id if group.like else None}
                for number, group in enumerate(self.proposals, start=1)
                for ref, expert, proposal in group.members
            ],
            "leave_one_out": self.influence.to_dict() if self.influence else None,
            "advice": {"action": self.advice.action, "reasons": list(self.advice.reasons)},
        }
