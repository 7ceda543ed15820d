"""What a round asks: the chosen questionnaires, less what is settled."""

import datetime
from collections import Counter
from collections.abc import Collection, Mapping

from bowtie.errors import InputError, did_you_mean
from bowtie.study import Study
from questionnaires.anonymity import anonymiser
from questionnaires.items import statistics_in
from questionnaires.questions import Target, targets
from questionnaires.rounds import (
    MOST_QUESTIONS,
    Issued,
    Panel,
    Question,
)
from questionnaires.topics import (
    NEW_BARRIERS,
    TOPICS,
    meanings,
)


def draw_up(
    study: Study,
    panel: Panel,
    number: int,
    ask: tuple[str, ...],
    include: Collection[str],
    due: str,
    note: str,
) -> Issued:
    """The round, still without the numbers of its forms."""
    content, earlier = study.content, panel.before(number)
    possible = [t for t in targets(study).values() if t.topic.questionnaire in ask]
    refs = _references(possible, panel)
    kept = _included(possible, refs, include)
    results = {t.item: _settled_as(t, earlier, study) for t in possible if t.item not in kept}
    asked = [t for t in possible if not results.get(t.item)]
    _check_size(study, asked, ask, earlier)
    hide = anonymiser(study)
    rooms = {
        name: tuple(dict.fromkeys(t.category for t in possible if t.topic is topic))
        for name, topic in TOPICS.items()
        if topic.questionnaire == "identify" and "identify" in ask
    }
    sheets = {t.topic.name for t in asked} | set(rooms)
    return Issued(
        number=number,
        date=datetime.date.today().isoformat(),
        title=study.title,
        hazard=content.hazard,
        top_event=content.top_event,
        questionnaires=ask,
        rules=content.delphi.rules,
        forms={},
        meanings={name: meanings(t, content) for name, t in TOPICS.items() if name in sheets},
        categories=rooms,
        questions=tuple(
            Question(
                ref=refs[t.item],
                item=t.item,
                sheet=t.topic.name,
                text=t.text,
                category=t.category,
                detail="\n".join(filter(None, (hide(t.description), t.context))),
            )
            for t in asked
        ),
        settled=tuple(
            (refs[t.item], t.topic.name, t.text, results[t.item])
            for t in possible
            if results.get(t.item)
        ),
        contact=content.delphi.contact,
        due=due,
        note=note,
    )


def _check_size(study: Study, asked: list[Target], ask: tuple[str, ...], earlier: Panel) -> None:
    if len(asked) > MOST_QUESTIONS:
        message = f"the round would have {len(asked):,} rows, and the limit is {MOST_QUESTIONS:,}."
        raise InputError.at(study.path, f"{message} Ask one questionnaire at a time, with --ask.")
    repeated = {name for round in earlier.rounds for name in round.issued.questionnaires}
    if all(target.topic is NEW_BARRIERS for target in asked):
        if repeated >= set(ask):
            raise InputError.at(
                study.path,
                f"nothing is left to ask in {' and '.join(ask)}: every item is settled. Choose "
                "another questionnaire with --ask, or ask again with --include all.",
            )
        if not asked and "identify" not in ask:
            message = "the study has no threats or consequences yet. Begin with --ask identify."
            raise InputError.at(study.path, message)


def _references(possible: list[Target], panel: Panel) -> dict[str, str]:
    """An item keeps its reference, and no reference is ever given to another item."""
    refs = {q.item: q.ref for round in panel.rounds for q in round.issued.questions}
    highest: Counter[str] = Counter()
    for ref in refs.values():
        highest[ref[0]] = max(highest[ref[0]], int(ref[1:]))
    for target in possible:
        if target.item not in refs:
            highest[target.topic.letter] += 1
            refs[target.item] = f"{target.topic.letter}{highest[target.topic.letter]}"
    return refs


def _included(possible: list[Target], refs: Mapping[str, str], names: Collection[str]) -> set[str]:
    items = set()
    for name in (word.strip() for text in names for word in text.split(",")):
        found = {
            t.item for t in possible if name in ("all", t.node.id) or name.upper() == refs[t.item]
        }
        if not found and name != "all":
            known = [target.node.id for target in possible]
            cure = did_you_mean(name, known, "Give a reference such as L3, an id, or all.")
            raise InputError.at("", f'These questionnaires have no item "{name}". {cure}')
        items |= found
    return items


def _settled_as(target: Target, earlier: Panel, study: Study) -> str:
    """The result of a settled item, or nothing. One that has been reworded is open again."""
    last = next(earlier.asking(target.item), None)
    if last is None or last.questions[target.item].text != target.text:
        return ""
    statistics = statistics_in(last, target.item, earlier, study)
    if not statistics.settled:
        return ""
    return statistics.majority or f"median {statistics.quartiles and statistics.quartiles.median:g}"
