"""What only the facilitator may decide: to remove an element, or to replace a value by ratings."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from bowtie.errors import Finding, InputError
from bowtie.rounding import rounded_range
from bowtie.schema.elements import Rated
from bowtie.study import Study
from bowtie.tables import Row
from bowtie.values import pooled
from questionnaires.answers import plain
from questionnaires.decisions import DECISION, REF, VALUES, Entry, Page, decision_of
from questionnaires.items import statistics_in
from questionnaires.questions import Target
from questionnaires.ratings import standing_ratings
from questionnaires.rounds import Panel, Round
from questionnaires.statistics import ItemStatistics


class Ruling(NamedTuple):
    round: int
    ref: str
    decision: str
    row: Row

    def for_the_record(self, text: str) -> str:
        reason = " ".join(self.row["Reason"].text().split())
        return f"{self.ref} {text}{f': {reason}' if reason else ''}"


def is_voted_out(statistics: ItemStatistics) -> bool:
    """Whether at least half of those who said yes or no said no."""
    return statistics.scale.yes_no and statistics.counts[0] >= max(1, statistics.counts[1])


def removal_entries(
    round: Round, panel: Panel, study: Study, targets: Mapping[str, Target]
) -> Iterator[Entry]:
    for question in round.issued.rated:
        if question.topic.scale.yes_no and question.item in targets:
            statistics = statistics_in(round, question.item, panel, study)
            if is_voted_out(statistics):
                no, yes = statistics.counts
                tally = f"{no:g} no, {yes:g} yes, {statistics.dont_know} don't know"
                yield {
                    REF: question.ref,
                    "Kind": question.topic.proposes,
                    "Item": question.text,
                    "The panel said": f"{tally} ({statistics.state})",
                    DECISION: "",
                    "Reason": "",
                }


def value_entries(
    round: Round, panel: Panel, study: Study, targets: Mapping[str, Target]
) -> Iterator[Entry]:
    for question in round.issued.rated:
        target = targets.get(question.item)
        if target and target.stated and (meaning := rated_value(target, panel, study)):
            yield {
                REF: question.ref,
                "Item": question.text,
                "The study has": target.stated,
                "The ratings mean": meaning,
                DECISION: "",
                "Reason": "",
            }


def rated_value(target: Target, panel: Panel, study: Study) -> str:
    """The number that the panel's ratings would give the item; nothing if there are none."""
    content = study.content
    ratings = {code: rating for code, (rating, _) in standing_ratings(target, panel, study).items()}
    if not any(content.experts[code].weight for code in ratings):
        return ""
    score = pooled(study, Rated.model_construct(ratings=dict(ratings)))
    if content.basis == "index":
        return f"index {rounded_range(score)}"
    if target.node.kind == "barrier":
        return f"probability {rounded_range(score.map(content.scales.barrier.value))}"
    return f"frequency {rounded_range(score.map(content.scales.threat.value))}"


def rulings(
    page: Page,
    sheets: Mapping[int, Mapping[Page, list[Row]]],
    panel: Panel,
    study: Study,
    targets: Mapping[str, Target],
    faults: list[Finding],
) -> dict[str, Ruling]:
    """By item, the latest decision that still applies.

    A decision is carried out once, and one to replace a value holds only for that very value.
    """
    found: dict[str, Ruling] = {}
    for number, pages in sheets.items():
        questions = panel.round(number).issued.rated
        items = {q.ref: q.item for q in questions if q.topic.scale.yes_no == (page is not VALUES)}
        record = study.content.delphi.rounds.get(str(number))
        done = (
            {text.split(" ")[0] for text in (*record.removed, *record.replaced)} if record else ()
        )
        for row in pages.get(page, ()):
            try:
                ref, decision = row[REF].text().upper(), decision_of(row, page)
                if decision and ref not in items:
                    raise row[REF].error(f'"{ref}" does not belong on this sheet. Restore the Ref.')
                target = targets.get(items[ref]) if decision else None
                if target and ref in done:
                    found.pop(target.item, None)
                elif target and (page is not VALUES or _is_same_value(row, target)):
                    found[target.item] = Ruling(number, ref, decision, row)
            except InputError as error:
                faults += error.findings
    return found


def _is_same_value(row: Row, target: Target) -> bool:
    return plain(row["The study has"].text()) == plain(target.stated)
