"""From the collected rounds and the facilitator's decisions to an updated study."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from bowtie.errors import Finding, InputError
from bowtie.files.disk import read_bytes, write_file
from bowtie.study import Study
from bowtie.tables.limits import MOST_FILE_BYTES
from bowtie.tables.reading import SUFFIXES
from bowtie.values import Progress, missing_values
from questionnaires import decisions
from questionnaires.additions import Additions
from questionnaires.decisions import PROPOSALS, REMOVALS, REMOVE, REPLACE, VALUES
from questionnaires.draft import Change, Draft, listed
from questionnaires.influence import Ranking, rankings
from questionnaires.items import groups_of, latest_statistics
from questionnaires.questions import Target, targets
from questionnaires.ratings import is_rating, take_ratings
from questionnaires.rounds import Panel, Round, open_panel
from questionnaires.rulings import Ruling, is_voted_out, rated_value, rulings
from questionnaires.topics import TOPICS, meanings
from questionnaires.yaml_editor import same_data
from questionnaires.yaml_update import updated_yaml


@dataclass(frozen=True)
class Update:
    """What applying the rounds would change. Nothing is written until `apply`."""

    round: int
    """The latest that is collected."""
    before: Study
    after: Study
    changes: tuple[Change, ...]
    notes: tuple[str, ...]
    """What is left as it is, or needs the facilitator's attention."""
    path: Path
    """The study's file, or a new .xlsx beside a kind of workbook that cannot be changed."""
    content: bytes | None = field(repr=False)
    """The new file, checked by reading it again. None if nothing changes."""
    risk_before: Ranking | None = None
    risk_after: Ranking | None = None
    """None if the study cannot be assessed, or nothing changes."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "round": self.round,
            "study": str(self.path),
            "changes": [change._asdict() for change in self.changes],
            "notes": list(self.notes),
            "risk_before": self.risk_before.to_dict() if self.risk_before else None,
            "risk_after": self.risk_after.to_dict() if self.risk_after else None,
        }


def plan(
    study: Study, *, folder: str | PathLike[str] | None = None, progress: Progress | None = None
) -> Update:
    """Work out the changes from all rounds collected so far. What is applied is not repeated."""
    panel = open_panel(study, folder)
    collected = [round for round in panel.rounds if round.collected]
    if not collected:
        waiting = panel.round(None)
        message = "this round is not collected yet. Run `bowtie delphi collect` first."
        raise InputError.at(waiting.folder, message)
    draft, present = Draft(study), targets(study)
    sheets = {r.number: decisions.read_decisions(r.decisions_file) for r in collected}
    faults: list[Finding] = []
    removals = rulings(REMOVALS, sheets, panel, study, present, faults)
    values = rulings(VALUES, sheets, panel, study, present, faults)
    removed = {present[item].node for item, r in removals.items() if r.decision == REMOVE}
    staying = {item: target for item, target in present.items() if target.node not in removed}

    for round in collected:
        _record(draft, round, panel)
    _remove(draft, removals, present, panel, faults)
    _record_open_items(draft, staying, panel)
    replacing = _replacing(draft, values, staying, panel)
    take_ratings(draft, staying.values(), panel, replacing=replacing)
    additions = Additions(draft)
    for round in collected:
        additions.read(round, sheets[round.number].get(PROPOSALS, []))
    additions.carry_out()
    if faults := faults + additions.faults:
        raise InputError(*faults)
    after = draft.built()
    _note_doubts(draft, collected)
    _note_loose_ends(draft, after, panel, present)
    path, content = _new_file(draft)
    changes, notes = tuple(draft.changes), tuple(draft.notes)
    risks = rankings((study, after) if content else (), progress)
    return Update(collected[-1].number, study, after, changes, notes, path, content, *risks)


def _new_file(draft: Draft) -> tuple[Path, bytes | None]:
    document = draft.study.document
    if same_data(document.data, draft.data):
        return document.path, None
    if document.path.suffix.lower() not in SUFFIXES:
        return document.path, updated_yaml(document, draft.data)
    from bowtie.workbook.updating import updated_workbook

    workbook = updated_workbook(document, draft.data)
    draft.notes += workbook.notes
    if workbook.path != document.path and workbook.path.exists():
        message = "the updated study would go here, but this file exists. Work with it, or move it."
        raise InputError.at(workbook.path, message)
    return workbook.path, workbook.content


def apply(update: Update) -> Path | None:
    """Write the changes into the study's file. Returns the file of its previous version, or None
    if there was nothing to change."""
    if update.content is None:
        return None
    document = update.before.document
    present = read_bytes(document.path, limit=MOST_FILE_BYTES)
    if hashlib.sha256(present).hexdigest() != document.checksum:
        raise InputError.at(document.path, "the study has changed meanwhile. Apply again.")
    if update.path != document.path:
        write_file(update.path, update.content, overwrite=False)
        return document.path
    previous = decisions.keep_previous(document.path, f"before-round-{update.round}")
    try:
        write_file(document.path, update.content, overwrite=True)
    except InputError:
        previous.unlink()
        raise
    return previous


def _record(draft: Draft, round: Round, panel: Panel) -> None:
    """What the permit report will say of the round."""
    assert round.collected
    groups = groups_of(round, panel, draft.study)
    items = [item.statistics for group in groups for item in group.items]
    moves = [item.stability.stable for item in items if item.stability]
    facts = {
        "date": round.collected.date,
        "questionnaires": list(round.issued.questionnaires),
        "invited": len(round.issued.forms),
        "replied": list(round.replies),
        "items": len(items),
        "consensus": sum(item.consensus for item in items),
        "split": sum(item.split for item in items),
        "stable": sum(moves) if moves else None,
        "still_open": round.collected.still_open,
        "concordance": "; ".join(
            f"{g.name} {g.concordance.w:.2f}" for g in groups if g.concordance
        ),
        "rules": " ".join(round.issued.rules.in_words()),
        "advice": round.collected.advice,
    }
    known = draft.study.content.delphi.rounds.get(str(round.number))
    old = known.model_dump(mode="json") if known else {}
    changed = {name: fact for name, fact in facts.items() if not known or old[name] != fact}
    draft.record(round.number).update(
        {k: v for k, v in changed.items() if known or v not in (None, "")}
    )
    if changed:
        summary = f"{facts['consensus']} of {len(items)} items in consensus"
        what = "record updated" if known else "recorded"
        draft.changes.append(Change(f"round {round.number}", what, "", summary))


def _record_open_items(draft: Draft, present: Mapping[str, Target], panel: Panel) -> None:
    texts = [
        f"{target.topic.name} - {' '.join(target.text.split())} ({statistics.state})"
        for item, target in present.items()
        if (statistics := latest_statistics(item, panel, draft.study)) and not statistics.settled
    ]
    if texts != list(known := draft.study.content.delphi.open_items):
        section = draft.at(("delphi",))
        section["open_items"] = texts
        if not texts:
            del section["open_items"]
        draft.changes.append(Change("record", "open items", str(len(known)), str(len(texts))))


def _remove(
    draft: Draft,
    removals: Mapping[str, Ruling],
    present: Mapping[str, Target],
    panel: Panel,
    faults: list[Finding],
) -> None:
    study = draft.study
    going = {present[item].node for item, r in removals.items() if r.decision == REMOVE}
    for item, target in present.items():
        node, ruling = target.node, removals.get(item)
        if ruling and ruling.decision == REMOVE:
            if users := [user for user in study.graph.predecessors(node) if user not in going]:
                message = f"{node.words} cannot be removed, since {users[0].words} depends on it."
                cell = ruling.row[decisions.DECISION]
                faults.append(
                    cell.finding(f"{message} Change that in the study first, or keep it.")
                )
            del draft.data[f"{node.kind}s"][node.id]
            noted = ruling.for_the_record(f"{node.kind} {node.id} ({target.text})")
            listed(draft.record(ruling.round), "removed").append(noted)
            draft.changes.append(Change(node.words, "removed", target.text, "", ruling.ref))
        elif not ruling and target.topic.scale.yes_no:
            statistics = latest_statistics(item, panel, study)
            if statistics and is_voted_out(statistics):
                draft.undecided(
                    f"{node.words} stays, though at least half said no.", next(panel.asking(item))
                )


def _replacing(
    draft: Draft, values: Mapping[str, Ruling], present: Mapping[str, Target], panel: Panel
) -> set[str]:
    """The items whose computed or measured value the facilitator gives up for the ratings."""
    items = set()
    for item, target in present.items():
        stated = target.stated and is_rating(target, panel)
        if not stated or not (meaning := rated_value(target, panel, draft.study)):
            continue
        if item not in values:
            note = (
                f"{target.node.words} keeps its value, {target.stated}; the ratings mean {meaning}."
            )
            draft.undecided(note, next(panel.asking(item)))
        elif (ruling := values[item]).decision == REPLACE:
            items.add(item)
            noted = ruling.for_the_record(f"{target.text} (was {target.stated})")
            listed(draft.record(ruling.round), "replaced").append(noted)
    return items


def _note_doubts(draft: Draft, collected: list[Round]) -> None:
    """Signs that the rounds or the decisions are not what the facilitator takes them for."""
    content, last, notes = draft.study.content, collected[-1].issued, draft.notes
    if (last.title, last.top_event) != (draft.study.title, content.top_event):
        notes.append(
            f'The panel was asked about "{last.title}", with the top event "{last.top_event}".'
        )
    for sheet, told in last.meanings.items():
        if told != meanings(TOPICS[sheet], content):
            notes.append(f'The scale of "{sheet}" now means other things than the panel was told.')
    for path in (round.decisions_file for round in collected):
        if path in draft.waiting:
            notes.append(f"To remove or replace these, enter your decisions in {path}.")
        if any(
            path.with_name(lock).exists() for lock in (f"~${path.name}", f".~lock.{path.name}#")
        ):
            notes.append(f"{path} is open. Only what you have saved counts.")


def _note_loose_ends(
    draft: Draft, after: Study, panel: Panel, present: Mapping[str, Target]
) -> None:
    last = [round for round in panel.rounds if round.collected][-1]
    content, notes = draft.study.content, draft.notes
    removed = " ".join(text for record in content.delphi.rounds.values() for text in record.removed)
    for question in last.issued.rated:
        _, kind, name, *_ = question.item.split("/")
        if question.item not in present and f"{kind} {name} (" not in removed:
            notes.append(f'{question.ref} "{question.text}" is no longer in the study as asked.')
    for code in last.replies:
        if code not in content.experts:
            notes.append(f"{code} is no longer among the study's experts, and does not count.")
    for node in sorted(draft.study.in_use() - after.in_use()):
        if node in after.graph:
            notes.append(f"{node.words} is no longer used.")
    if lacking := len(list(missing_values(after))):
        notes.append(
            f"The study cannot be assessed yet: {lacking} value{'s' * (lacking > 1)} still "
            "missing, which `bowtie check` lists. The next round of evaluate and barriers asks."
        )
