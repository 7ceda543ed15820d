"""Items with their statistics, as a round and a survey both give them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bowtie.study import Study
from questionnaires.concordance import Concordance, concordance
from questionnaires.rounds import Panel, Round
from questionnaires.scales import AnswerScale
from questionnaires.statistics import Answers, ItemStatistics, summarise
from questionnaires.topics import Topic


@dataclass(frozen=True)
class Item:
    ref: str
    name: str
    answers: Answers
    statistics: ItemStatistics
    label: str
    """For a plot or table: the name, with the reference if experts know the item by that."""

    def to_dict(self) -> dict[str, Any]:
        return {"ref": self.ref, "name": self.name, **self.statistics.to_dict()}


@dataclass(frozen=True)
class ItemGroup:
    """Items that share a question and a scale, and can therefore be ranked together."""

    name: str
    scale: AnswerScale
    items: Sequence[Item]
    question: str = ""

    @cached_property
    def concordance(self) -> Concordance | None:
        return concordance([item.answers for item in self.items])


def statistics_in(round: Round, item: str, panel: Panel, study: Study) -> ItemStatistics:
    """An item in a round, compared with the last round that asked it before."""
    earlier = next(panel.before(round.number).asking(item), None)
    experts = study.content.experts
    return summarise(
        round.answers[item],
        round.questions[item].topic.scale,
        round.issued.rules,
        before=earlier.answers[item] if earlier else None,
        weights={code: experts[code].weight if code in experts else 0 for code in round.replies},
        pool=study.content.pool,
    )


def latest_statistics(item: str, panel: Panel, study: Study) -> ItemStatistics | None:
    """An item in the last round that asked it; None if none has."""
    round = next(panel.asking(item), None)
    return statistics_in(round, item, panel, study) if round else None


def groups_of(round: Round, panel: Panel, study: Study) -> list[ItemGroup]:
    """A round's items, sheet by sheet."""
    by_topic: dict[Topic, list[Item]] = {}
    for question in round.issued.rated:
        statistics = statistics_in(round, question.item, panel, study)
        answers = round.answers[question.item]
        item = Item(
            question.ref, question.text, answers, statistics, f"{question.ref}  {question.text}"
        )
        by_topic.setdefault(question.topic, []).append(item)
    return [ItemGroup(t.name, t.scale, items, t.question) for t, items in by_topic.items()]
