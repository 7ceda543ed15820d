"""The statistics of a round that was run in a survey tool."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from bowtie.errors import Finding, InputError
from bowtie.schema.delphi import Rules
from bowtie.study import Study
from questionnaires.answers import plain
from questionnaires.items import Item, ItemGroup
from questionnaires.scales import named_scale
from questionnaires.statistics import Answers, summarise
from questionnaires.survey_table import SurveyTable, read_survey


@dataclass(frozen=True)
class Survey:
    path: Path
    rules: Rules
    experts: Sequence[str]
    named_by: str
    """The letters of the column that tells the experts apart, if one does."""
    group: ItemGroup
    high: int
    """The step from which a rating counts as high."""
    skipped: Sequence[tuple[str, str]]
    """The letters and heading of each column that holds something other than ratings."""
    problems: Sequence[Finding]

    @property
    def items(self) -> Sequence[Item]:
        return self.group.items

    def total(self, count: str) -> int:
        """Of `n`, `dont_know`, `blank` or `unusable`, over all items."""
        return sum(getattr(item.statistics, count) for item in self.items)

    @property
    def rated_high(self) -> list[Item]:
        """The items with at least the rules' share of agreement at `high` or above."""
        least = self.rules.agreement - 1e-9
        return [
            item for item in self.items if (item.statistics.share_from(self.high) or 0) >= least
        ]

    def to_dict(self) -> dict[str, Any]:
        """The document that `bowtie delphi analyse --json` prints."""
        concordance, scale = self.group.concordance, self.group.scale
        return {
            "scale": [scale.low, scale.high],
            "experts": len(self.experts),
            "expert_column": self.named_by or None,
            "ratings": self.total("n"),
            **{count: self.total(count) for count in ("dont_know", "blank", "unusable")},
            "high": self.high,
            "rated_high": len(self.rated_high),
            "items": [
                item.to_dict() | {"share_high": item.statistics.share_from(self.high)}
                for item in self.items
            ],
            "kendall_w": concordance.w if concordance else None,
            "concordance": concordance._asdict() if concordance else None,
            "skipped": dict(self.skipped),
            "problems": [vars(problem) for problem in self.problems],
        }


def analyse(
    path: str | PathLike[str],
    scale: str,
    *,
    previous: str | PathLike[str] | None = None,
    labels: Sequence[str] = (),
    dont_know: Collection[str] = (),
    sheet: str | None = None,
    columns: str | None = None,
    high: int | None = None,
    study: Study | None = None,
) -> Survey:
    """Analyse an export with one row for each expert, on a scale such as "1-7" or "yes/no".

    With the `previous` round's export, stability is given too. `labels` name the steps, lowest
    first; `dont_know` lists further words or numbers that mean no opinion; `columns` such as
    "C:H,K" chooses the items. A rating is `high` from the first step above the middle, unless
    stated. A `study` gives the rules in place of the default ones.
    """
    steps = named_scale(scale, tuple(labels))
    rules = study.content.delphi.rules if study else Rules()
    high = (steps.low + steps.high) // 2 + 1 if high is None else high
    if high not in steps.steps:
        raise InputError.at("", f"--high is {high}. Give a step from {steps.low} to {steps.high}.")
    table = read_survey(Path(path), steps, sheet=sheet, columns=columns, dont_know=dont_know)
    before: dict[str, Answers] = {}
    problems = table.problems
    if previous is not None:
        earlier = read_survey(Path(previous), steps, dont_know=dont_know)
        before, problems = _matched(table, earlier, Path(previous)), problems + earlier.problems
    items = [
        Item(ref, name, answers, summarise(answers, steps, rules, before=before.get(ref)), name)
        for ref, name, answers in table.items
    ]
    group = ItemGroup("Items", steps, items)
    return Survey(
        Path(path), rules, table.experts, table.named_by, group, high, table.skipped, problems
    )


def _matched(now: SurveyTable, earlier: SurveyTable, path: Path) -> dict[str, Answers]:
    """The earlier answers, for each item whose heading stands once in both exports."""
    codes = {plain(code): code for code in now.experts}
    if not (now.named_by and earlier.named_by and codes.keys() & map(plain, earlier.experts)):
        raise InputError.at(
            path,
            "no expert can be found in both rounds. Give both exports a column Expert, with the "
            "same code for the same person.",
        )
    old, new = ([plain(name) for _, name, _ in table.items] for table in (earlier, now))
    matched: dict[str, Answers] = {}
    for (ref, _, _), name in zip(now.items, new, strict=True):
        if old.count(name) == new.count(name) == 1:
            answers = earlier.items[old.index(name)][2]
            matched[ref] = {codes[plain(c)]: a for c, a in answers.items() if plain(c) in codes}
    if not matched:
        raise InputError.at(path, "no item is in both rounds. Give them the same headings.")
    return matched
