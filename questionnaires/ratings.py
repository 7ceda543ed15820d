"""Puts each expert's latest ratings into a study, with the round that they come from."""

from collections.abc import Collection, Mapping
from typing import Any

from bowtie.schema.elements import Rated
from bowtie.schema.fields import Rating
from bowtie.study import Study
from questionnaires.draft import Change, Draft
from questionnaires.items import latest_statistics
from questionnaires.questions import Target
from questionnaires.rounds import Panel
from questionnaires.topics import NEW_BARRIERS

Traced = dict[str, tuple[Rating, int | None]]
"""By expert: the rating, and its round if it comes from one."""

_VALUE_KEYS = ("rating", "ratings", "probability", "frequency", "structural", "equipment")


def standing_ratings(target: Target, panel: Panel, study: Study) -> Traced:
    """The study's ratings, overlaid with the panel's. "Don't know" takes a rating back."""
    traced = _in_study(target.rated)
    own_rounds = {round.number for round in panel.asking(target.item)}
    # What came from these rounds is taken from them anew: a return may since have been withdrawn.
    kept = {code: entry for code, entry in traced.items() if entry[1] not in own_rounds}
    for code, (answer, round) in panel.last_words(target.item).items():
        if code not in kept or (kept[code][1] or 0) < round:
            kept.pop(code, None)
            if isinstance(answer, Rating):
                kept[code] = (answer, round)
    return {code: kept[code] for code in study.content.experts if code in kept}


def _in_study(rated: Rated | None) -> Traced:
    if rated is None:
        return {}
    return {code: (rating, rated.rounds.get(code)) for code, rating in rated.answers.items()}


def is_rating(target: Target, panel: Panel) -> bool:
    """Whether the panel has been asked to rate this."""
    on_scale = not target.topic.scale.yes_no and target.topic is not NEW_BARRIERS
    return on_scale and any(panel.asking(target.item))


def take_ratings(
    draft: Draft,
    targets: Collection[Target],
    panel: Panel,
    *,
    replacing: Collection[str] = (),
    explained: bool = True,
) -> None:
    """A computed or measured value gives way only if its item is in `replacing`."""
    study = draft.study
    for target in (target for target in targets if is_rating(target, panel)):
        old, new = _in_study(target.rated), standing_ratings(target, panel, study)
        if new == old or (target.stated and target.item not in replacing):
            continue
        if not any(study.content.experts[code].weight for code in new):
            draft.notes.append(
                f"{target.node.words} keeps its {what_of(target)}, since nobody with a weight "
                "rates it now."
            )
            continue
        put_ratings(draft.at(target.key), new)
        if explained:
            draft.changes.append(_change(target, old, new, panel, study))


def put_ratings(holder: dict[str, Any], traced: Traced) -> None:
    """The ratings and their rounds take the place of whatever value there was."""
    value = {
        "ratings": {c: r.low if r.low == r.high else str(r) for c, (r, _) in traced.items()},
        "rounds": {code: round for code, (_, round) in traced.items() if round is not None},
    }
    entries = list(holder.items())
    holder.clear()
    for key, old in entries:
        holder.update(value if key in _VALUE_KEYS else {key: old})
    holder.update(value)


def what_of(target: Target) -> str:
    """Such as "likelihood" or "severity people"."""
    within = target.key[4 if target.node.kind == "escalation" else 2 :]
    default = "effectiveness" if target.node.kind == "barrier" else "likelihood"
    return " ".join(map(str, within)).replace("_severity", " severity") or default


def in_words(traced: Mapping[str, tuple[Rating, int | None]]) -> str:
    return ", ".join(f"{code}: {rating}" for code, (rating, _) in traced.items())


def _change(target: Target, old: Traced, new: Traced, panel: Panel, study: Study) -> Change:
    last = next(panel.asking(target.item))
    statistics = latest_statistics(target.item, panel, study)
    notes = [statistics.state] if statistics and not statistics.consensus else []
    if older := [code for code, (_, round) in new.items() if round != last.number]:
        notes.append(f"older ratings kept for {', '.join(older)}")
    if last.questions[target.item].text != target.text:
        notes.append(f'was asked as "{last.questions[target.item].text}"')
    agreed = target.rated.rating if target.rated else None
    before = target.stated or (f"rating {agreed}" if agreed else in_words(old)) or "none"
    if in_words(new) == before:
        notes.insert(0, f"confirmed in round {last.number}")
    return Change(target.node.words, what_of(target), before, in_words(new), "; ".join(notes))
