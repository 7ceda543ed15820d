"""Reads a folder of returns into a round, and works out what they come to."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from bowtie.errors import Finding, InputError
from bowtie.study import Study
from bowtie.tables.reading import SUFFIXES
from bowtie.values import Progress, missing_values
from questionnaires import decisions
from questionnaires.additions import proposal_entries
from questionnaires.advice import Advice, advise, cautions
from questionnaires.draft import Draft
from questionnaires.influence import leave_one_out
from questionnaires.items import groups_of, latest_statistics
from questionnaires.proposals import fingerprints, grouped, numbered
from questionnaires.questions import Target, targets
from questionnaires.ratings import take_ratings
from questionnaires.returns import Return, RoundReader
from questionnaires.round_result import RoundResult
from questionnaires.rounds import Collected, Panel, Reply, Round, open_panel
from questionnaires.rulings import removal_entries, value_entries
from questionnaires.topics import NEW_BARRIERS

MOST_FILES = 2_000
_SYSTEM_FILES = (".", "~$", "__macosx", "thumbs.db", "desktop.ini")


@dataclass
class _Intake:
    replies: dict[str, Reply] = field(default_factory=dict)
    problems: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def collect(
    study: Study,
    returns: str | PathLike[str] | None = None,
    *,
    folder: str | PathLike[str] | None = None,
    round: int | None = None,
    fresh: bool = False,
    ranking: bool = True,
    progress: Progress | None = None,
) -> RoundResult:
    """Read the returns of a round (by default the latest), store the answers, and bring the
    facilitator's workbook of decisions up to date. Neither the returns nor the study is changed.

    A return that was collected before stays, even if its file is gone, unless `fresh` is set.
    Without `ranking`, the risks are not ranked anew for each expert left out.
    """
    panel = open_panel(study, folder)
    current = panel.round(round)
    place = current.folder / "returns" if returns is None else Path(returns)
    intake = _take_in(place, current, panel, fresh, progress)
    if not intake.replies:
        message = f"there is no usable return of round {current.number} here. Save them into it."
        raise InputError(*intake.problems, Finding(str(place), message))
    current = replace(current, collected=_collected(current, intake.replies))
    assert current.collected
    panel, present = panel.up_to(current), targets(study)

    draft = Draft(study)
    take_ratings(draft, present.values(), panel, explained=False)
    rated = draft.built()
    advice, still_open = _advice(panel, rated, present)
    summary = {"advice": str(advice), "still_open": still_open}
    replace(current, collected=current.collected.model_copy(update=summary)).save()

    proposals = grouped(numbered(current), study)
    comments = list(decisions.comment_entries(current, study))
    entries = {
        decisions.PROPOSALS: list(proposal_entries(current, proposals, study)),
        decisions.REMOVALS: list(removal_entries(current, panel, study, present)),
        decisions.VALUES: list(value_entries(current, panel, study, present)),
        decisions.COMMENTS: comments,
    }
    try:
        decisions.write_decisions(current.decisions_file, entries)
    except InputError as error:
        intake.problems += error.findings
    groups = groups_of(current, panel, study)
    return RoundResult(
        number=current.number,
        title=current.issued.title,
        date=current.collected.date,
        folder=current.folder,
        rules=current.issued.rules,
        pool=study.content.pool,
        invited=list(current.issued.forms),
        files={code: reply.file for code, reply in current.replies.items()},
        problems=intake.problems,
        notes=[*intake.notes, *cautions(current, panel, groups, study)],
        groups=groups,
        comments=[(entry["Ref"], entry["Expert"], entry["Shown as"]) for entry in comments],
        proposals=proposals,
        influence=leave_one_out(rated, current.issued.forms, progress) if ranking else None,
        advice=advice,
        decisions_file=current.decisions_file,
    )


def _take_in(
    place: Path, round: Round, panel: Panel, fresh: bool, progress: Progress | None
) -> _Intake:
    intake, reader = _Intake(), RoundReader(round, panel)
    found: dict[str, dict[Path, Return]] = defaultdict(dict)
    paths = list(_files(place, intake.problems))
    for count, path in enumerate(paths, start=1):
        if progress:
            progress(f"reading return {count} of {len(paths)}")
        try:
            read = reader.read(path)
        except InputError as error:
            intake.problems += error.findings
            continue
        reply = read.reply
        if reply.answers or reply.comments or reply.proposals or reply.remarks:
            found[read.expert][path] = read
        else:
            message = f"{read.expert}'s workbook has nothing filled in, so it is not counted."
            intake.problems += [*read.problems, Finding(str(path), f"{message} Was it saved?")]
    earlier = {} if fresh else round.replies
    for code in round.issued.forms:
        if code in found:
            _take_one(intake, code, found[code], earlier.get(code))
        elif code in earlier:
            intake.replies[code] = earlier[code]
            intake.notes.append(
                f"{code}'s return ({earlier[code].file}) is not here, and is kept as it was "
                "collected before. To withdraw it, collect with --fresh."
            )
    return intake


def _files(place: Path, problems: list[Finding]) -> Iterator[Path]:
    """The tables in a folder and its subfolders. Any other file is reported."""
    if place.is_file():
        yield place
        return
    for count, path in enumerate(_walk(place)):
        if count >= MOST_FILES:
            message = f"there are more than {MOST_FILES:,} files here. Name the folder of returns."
            raise InputError.at(place, message)
        if path.suffix.lower() in SUFFIXES:
            yield path
        else:
            message = (
                "this is not a workbook. If it holds one, save that here as a file of its own."
            )
            problems.append(Finding(str(path), message))


def _walk(place: Path) -> Iterator[Path]:
    try:
        paths = sorted(place.iterdir())
    except OSError as error:
        message = f"the folder cannot be read ({error.strerror}). Check its name."
        raise InputError.at(place, message) from None
    for path in paths:
        if not path.name.lower().startswith(_SYSTEM_FILES):
            if not path.is_dir():
                yield path
            elif not path.is_symlink():
                yield from _walk(path)


def _take_one(
    intake: _Intake, code: str, returns: Mapping[Path, Return], earlier: Reply | None
) -> None:
    (path, first), *others = returns.items()
    names = ", ".join(str(other) for other, _ in others)
    if differences := {d for _, other in others for d in _differences(first.reply, other.reply)}:
        intake.problems += [problem for read in returns.values() for problem in read.problems]
        message = (
            f"{code} has also returned {names}. They differ in {_some(differences)}, so none of "
            "them is used. Keep the one that counts, move the rest away, and collect again."
        )
        intake.problems.append(Finding(str(path), message))
        return
    intake.replies[code] = first.reply
    intake.problems += first.problems
    if others:
        intake.notes.append(
            f"{code} returned the same answers in {path} and {names}: counted once."
        )
    if earlier and (differences := _differences(earlier, first.reply)):
        intake.notes.append(
            f"{code}'s return {path} takes the place of the one collected before "
            f"({earlier.file}). They differ in {_some(differences)}."
        )


def _differences(first: Reply, second: Reply) -> set[str]:
    found = {ref for ref, _ in first.answers.items() ^ second.answers.items()}
    if (first.comments, first.remarks) != (second.comments, second.remarks):
        found.add("comments")
    return found | ({"proposals"} if set(first.proposals) != set(second.proposals) else set())


def _some(names: set[str]) -> str:
    ordered = sorted(names, key=lambda name: (name[0], len(name), name))
    return ", ".join(ordered[:6]) + (f" and {len(ordered) - 6} more" if ordered[6:] else "")


def _collected(round: Round, replies: dict[str, Reply]) -> Collected:
    old = round.collected
    seen = dict.fromkeys([*(old.proposals_seen if old else ()), *fingerprints(replies)])
    date = old.date if old and old.replies == replies else datetime.date.today().isoformat()
    return Collected(date=date, replies=replies, proposals_seen=tuple(seen))


def _advice(panel: Panel, rated: Study, present: Mapping[str, Target]) -> tuple[Advice, int]:
    """The advice after the panel's last round, and the number of items still open."""
    asked = {name for round in panel.rounds for name in round.issued.questionnaires}
    latest = [
        latest_statistics(item, panel, rated)
        for item, target in present.items()
        if target.topic is not NEW_BARRIERS and target.topic.questionnaire in asked
    ]
    items = [statistics for statistics in latest if statistics]
    advice = advise(
        panel.rounds[-1],
        items,
        rounds_held=len(panel.rounds),
        proposals=sum(len(decisions.pending_proposals(round, rated)) for round in panel.rounds),
        unasked=len(latest) - len(items),
        lacking=len(list(missing_values(rated))),
    )
    return advice, sum(not item.settled for item in items)
