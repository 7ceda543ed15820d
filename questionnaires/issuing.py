"""Draws up a round, and writes each expert's workbook."""

import datetime
import re
import secrets
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from bowtie.errors import Finding, InputError, did_you_mean
from bowtie.files.disk import refuse_existing, write_file
from bowtie.study import Study
from bowtie.values import Progress
from questionnaires.anonymity import anonymiser
from questionnaires.decisions import GENERAL, pending_proposals, shared_comments
from questionnaires.form import Feedback, form_bytes
from questionnaires.items import statistics_in
from questionnaires.questions import Target, targets
from questionnaires.rounds import (
    MOST_EXPERTS,
    MOST_QUESTIONS,
    Issued,
    Panel,
    Question,
    Round,
    open_panel,
)
from questionnaires.topics import (
    NEW_BARRIERS,
    QUESTIONNAIRES,
    TOPICS,
    chosen_questionnaires,
    meanings,
)


@dataclass(frozen=True)
class Mailing:
    """A round that is ready to be sent."""

    round: int
    workbooks: Mapping[str, Path]
    """By expert code."""
    returns: Path
    """The folder that is waiting for the returns."""
    items: Mapping[str, int]
    """How many are asked on each sheet."""
    settled: int
    """How many have dropped out."""
    warnings: tuple[Finding, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "round": self.round,
            "workbooks": {code: str(path) for code, path in self.workbooks.items()},
            "returns": str(self.returns),
            "items": dict(self.items),
            "settled": self.settled,
            "warnings": list(map(str, self.warnings)),
        }


def issue(
    study: Study,
    *,
    ask: Iterable[str] = (),
    folder: str | PathLike[str] | None = None,
    round: int | None = None,
    include: Collection[str] = (),
    due: str = "",
    note: str = "",
    force: bool = False,
    progress: Progress | None = None,
) -> Mailing:
    """Write the next round's workbooks, one for each of the study's experts.

    `ask` names the questionnaires: by default those of the last round, and at first all three.
    `include` keeps settled items in, by reference or id, or with "all".

    For a `round` that exists, only missing workbooks are written, such as a new expert's. With
    `force`, a round that is not yet collected is drawn up afresh.
    """
    _refuse_unfit(study)
    panel = open_panel(study, folder)
    number = _number(study, panel, round, force)
    existing = next((found for found in panel.rounds if found.number == number), None)
    earlier = panel.before(number)
    ask = chosen_questionnaires([ask] if isinstance(ask, str) else ask)
    include = [include] if isinstance(include, str) else include
    if existing and not force:
        if ask or include or due or note:
            message = "this round is issued already. To draw it up afresh, add --force."
            raise InputError.at(existing.folder, message)
        issued = existing.issued
    else:
        last = panel.rounds[-1] if panel.rounds else None
        ask = ask or (last.issued.questionnaires if last else QUESTIONNAIRES)
        issued = _drawn_up(study, panel, number, ask, include, due, note)
    known = existing.issued.forms if existing else {}
    fresh = {code: f"{number}-{secrets.token_hex(5).upper()}" for code in study.content.experts}
    forms = {code: known.get(code, form) for code, form in fresh.items()}
    issued = issued.model_copy(update={"forms": forms if force else known | forms})
    current = Round(panel.folder / f"round-{number}", issued)

    paths = _file_names(current)
    if not existing and not force:
        refuse_existing(*paths.values())
    feedback, remarks = _feedback(study, earlier, issued)
    current.save()
    (current.folder / "returns").mkdir(exist_ok=True)
    for count, (code, path) in enumerate(paths.items(), start=1):
        if force or not path.exists():
            if progress:
                progress(f"writing workbook {count} of {len(paths)}")
            write_file(path, form_bytes(issued, code, feedback, remarks), overwrite=True)
    return Mailing(
        number,
        paths,
        current.folder / "returns",
        Counter(question.sheet for question in issued.rated),
        len(issued.settled),
        tuple(_warnings(study, earlier, issued)),
    )


def _refuse_unfit(study: Study) -> None:
    count = len(study.content.experts)
    if not count:
        message = (
            "the study has no experts to ask. Give each a code under experts, like "
            "`experts: {E01: {name: ...}, E02: {name: ...}}`, or a row on the sheet Experts."
        )
        raise InputError(study.document.finding(("experts",), message))
    if count > MOST_EXPERTS:
        message = f"the panel has {count} experts, and the limit is {MOST_EXPERTS}. Split it."
        raise InputError(study.document.finding(("experts",), message))


def _number(study: Study, panel: Panel, wanted: int | None, force: bool) -> int:
    """Numbers go on from the study's record, so that `rounds` in it never means two things."""
    applied = [int(number) for number in study.content.delphi.rounds if number.isdecimal()]
    last = panel.rounds[-1] if panel.rounds else None
    following = max([last.number if last else 0, *applied]) + 1
    if last and not last.collected and wanted in (None, following):
        if force and wanted is None:
            return last.number
        raise InputError.at(
            last.folder,
            f"round {last.number} is issued but not collected. Collect it first. To write a new or "
            f"lost workbook, add --round {last.number}; to draw the round up afresh, add --force.",
        )
    if wanted in (None, following):
        return following
    if not panel.rounds:
        raise InputError.at(panel.folder, f"the next round is {following}. Leave out --round.")
    found = panel.round(wanted)
    if force and found.collected:
        message = "this round is collected, so its questions cannot change. Issue the next one."
        raise InputError.at(found.folder, message)
    return found.number


def _drawn_up(
    study: Study,
    panel: Panel,
    number: int,
    ask: tuple[str, ...],
    include: Collection[str],
    due: str,
    note: str,
) -> Issued:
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


def _file_names(round: Round) -> dict[str, Path]:
    """Named after the code, in signs that every system allows, and apart even if case is not."""
    paths, taken = {}, set()
    for code in round.issued.forms:
        name = re.sub(r"[^\w-]+", "_", code)[:60]
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        paths[code] = round.folder / "send" / f"round-{round.number}-{name}.xlsx"
    return paths


def _feedback(
    study: Study, earlier: Panel, issued: Issued
) -> tuple[dict[str, Feedback], list[str]]:
    comments = {round.number: shared_comments(round, study) for round in earlier.rounds}
    feedback = {}
    for question in issued.rated:
        if last := next(earlier.asking(question.item), None):
            feedback[question.item] = Feedback(
                statistics_in(last, question.item, earlier, study),
                comments[last.number].get(question.ref, []),
                earlier.last_words(question.item),
            )
    return feedback, comments[max(comments)].get(GENERAL, []) if comments else []


def _warnings(study: Study, earlier: Panel, issued: Issued) -> Iterable[Finding]:
    rules = issued.rules
    if len(issued.forms) < rules.min_answers:
        message = f"consensus needs {rules.min_answers} answers, but the panel has fewer experts."
        yield study.document.finding(("experts",), message)
    if len(earlier.rounds) >= rules.max_rounds:
        yield study.document.finding(("delphi",), f"the rules allow {rules.max_rounds} rounds.")
    if earlier.rounds and earlier.rounds[-1].issued.rules != rules:
        message = "the rules have changed since the last round. The permit report will show both."
        yield study.document.finding(("delphi",), message)
    for round in earlier.rounds:
        if pending := pending_proposals(round, study):
            yield Finding(
                str(round.decisions_file),
                f"{len(pending)} proposals are not yet decided and applied, so this round does "
                "not ask about them. To include them, decide, apply, and issue with --force.",
            )
