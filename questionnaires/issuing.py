"""Issues a round: one workbook for each expert, with the panel's last answers in it."""

import re
import secrets
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from bowtie.errors import Finding, InputError
from bowtie.files.disk import refuse_existing, write_file
from bowtie.study import Study
from bowtie.values import Progress
from questionnaires.agenda import draw_up
from questionnaires.decisions import GENERAL, pending_proposals, shared_comments
from questionnaires.form import Feedback, form_bytes
from questionnaires.items import statistics_in
from questionnaires.rounds import (
    MOST_EXPERTS,
    Issued,
    Panel,
    Round,
    open_panel,
)
from questionnaires.topics import (
    QUESTIONNAIRES,
    chosen_questionnaires,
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
        issued = draw_up(study, panel, number, ask, include, due, note)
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
    if issued.number > 1 and not earlier.rounds:
        yield Finding(
            str(earlier.folder),
            f"the study records round {issued.number - 1}, but this folder does not hold it. So "
            "these workbooks show no earlier answers, and ask settled items again. If the study "
            "was renamed or moved, do not send them: issue again, with --folder naming the panel's "
            "old folder.",
        )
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
