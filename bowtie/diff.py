"""What changed between two revisions of a study, and what that did to each risk."""

from dataclasses import dataclass
from typing import Any

from bowtie.assessment import assess
from bowtie.diff_edits import Difference, Edit, by_panel, differences, element_in
from bowtie.diff_moves import Move, in_words, moves_between, moves_json
from bowtie.errors import Finding, InputError
from bowtie.evaluation import Evaluation
from bowtie.files.document import FORMAT, Document
from bowtie.loading import build_study
from bowtie.results import Assessment, RiskPicture
from bowtie.results_json import picture_json
from bowtie.schema.validation import NOUNS
from bowtie.study import Study
from bowtie.values import Progress, missing_values, values_of

_EFFORT = 20_000  # changes made alone × elements of the study, which is some ten seconds
_FEWEST_TRIED = 5
_DEFINITIONS = ("experts", "events", "barriers")
"""Sections whose elements do nothing until another refers to them."""


@dataclass(frozen=True)
class Change:
    """One element or setting that differs."""

    key: tuple[str, ...]
    kind: str
    """`added`, `removed` or `changed`."""
    name: str
    edits: tuple[Edit, ...]
    moves: tuple[Move, ...] | None
    """The outcomes if only this change is made to the old revision; None if that is not known."""
    effect: str
    """The same in words, or why it is not known."""

    @property
    def subject(self) -> str:
        """Such as `threat "packer"` or `tolerable_frequencies`."""
        return f'{NOUNS[self.key[0]]} "{self.key[1]}"' if len(self.key) > 1 else self.key[0]

    def lines(self, arrow: str = "->") -> list[str]:
        edits = by_panel(self.edits)
        return [e.words(arrow) if self.kind == "changed" else e.alone() for e in edits]


@dataclass(frozen=True)
class Comparison:
    old: Study
    new: Study
    changes: tuple[Change, ...]
    before: Assessment | None
    after: Assessment | None
    """None for a revision that cannot be assessed; the warnings say why."""
    warnings: tuple[Finding, ...]

    @property
    def moves(self) -> tuple[Move, ...]:
        """Every outcome of either revision, worst of the new one first."""
        return moves_between(self.before, self.after) if self.before and self.after else ()

    def to_dict(self) -> dict[str, Any]:
        """The document that `bowtie diff --json` prints."""
        sides = {"old": (self.old, self.before), "new": (self.new, self.after)}
        return {
            "format": FORMAT,
            **{name: _revision_json(*side) for name, side in sides.items()},
            "changes": [
                {
                    "key": list(change.key),
                    "kind": change.kind,
                    "edits": [edit._asdict() | {"key": list(edit.key)} for edit in change.edits],
                    "effect": change.effect,
                    "alone": None if change.moves is None else moves_json(change.moves),
                }
                for change in self.changes
            ],
            "outcomes": moves_json(self.moves),
            "warnings": [str(warning) for warning in self.warnings],
        }


def compare(
    old: Study | Assessment, new: Study | Assessment, *, progress: Progress | None = None
) -> Comparison:
    """The changes from one revision to another. A study is assessed with its own seed."""
    warnings: list[Finding] = []
    (was, before), (now, after) = (_assessed(side, warnings, progress) for side in (old, new))
    if before and after:
        warnings += _reservations(before, after)
    allowance = max(_FEWEST_TRIED, _EFFORT // max(1, len(was.graph)))
    changes = []
    for difference in differences(was, now):
        moves, effect = None, _why_not_alone(difference, before, after, allowance)
        if before and after and not effect:
            allowance -= 1
            if progress:
                progress(f"weighing the change of {' '.join(difference.key)}")
            moves, effect = _alone(difference, before, after)
        key, kind, edits = difference
        changes.append(Change(key, kind, _name(key, now, was), edits, moves, effect))
    return Comparison(was, now, tuple(changes), before, after, tuple(dict.fromkeys(warnings)))


def _assessed(
    revision: Study | Assessment, warnings: list[Finding], progress: Progress | None
) -> tuple[Study, Assessment | None]:
    if isinstance(revision, Assessment):
        warnings += revision.warnings
        return revision.study, revision
    try:
        return _assessed(assess(revision, progress=progress), warnings, progress)
    except InputError as error:
        message = "this revision cannot be assessed, so no risks are compared."
        warnings += [Finding(str(revision.path), message), *error.findings]
        return revision, None


def _reservations(before: Assessment, after: Assessment) -> list[Finding]:
    if before.basis == after.basis:
        return []
    message = f"the basis went from {before.basis} to {after.basis}: the figures do not compare."
    return [after.study.document.finding(("basis",), message)]


def _name(key: tuple[str, ...], *studies: Study) -> str:
    if len(key) == 1:
        return ""
    elements = (getattr(study.content, key[0]).get(key[1]) for study in studies)
    element = next(element for element in elements if element is not None)
    return "" if key[0] == "experts" else element.name


def _why_not_alone(
    difference: Difference, before: Assessment | None, after: Assessment | None, allowance: int
) -> str:
    if not difference.is_input:
        return "none, as the calculation does not use it"
    if difference.key[0] in _DEFINITIONS and difference.kind != "changed":
        return "counted with what refers to it"
    if not (before and after and before.basis == after.basis):
        return "not known, as the results do not compare"
    if not (before.exact and after.exact):
        return "not known, as the results are bounds"
    return "" if allowance > 0 else "not worked out, as there are too many changes"


def _alone(
    difference: Difference, before: Assessment, after: Assessment
) -> tuple[tuple[Move, ...] | None, str]:
    """Make one change to the old revision, and evaluate that."""
    data, newer = _portable(before.study), _portable(after.study)
    for section in _DEFINITIONS:
        data[section] = newer.get(section, {}) | data.get(section, {})
    *path, last = difference.key
    holder, source = (d.setdefault(path[0], {}) if path else d for d in (data, newer))
    holder.pop(last, None)
    if last in source:
        holder[last] = source[last]
    solved = (after, before) if difference.key == ("seed",) else (before, after)
    try:
        picture = _evaluated(data, *solved)
    except InputError:
        return None, "not known, as it needs another change too"
    if not picture.exact:
        return None, "not known, as the results are bounds"
    moves = moves_between(before, picture)
    return moves, in_words(moves)


def _portable(study: Study) -> dict[str, Any]:
    """As plain data that names its fault trees in full, as revisions may lie in two folders."""
    data = study.to_data()
    for node in study.trees:
        tree = element_in(data, study.key(node))["tree"]
        tree["file"] = str(study.file_named(node, "tree", tree["file"]).absolute())
    return data


def _evaluated(data: dict[str, Any], *solved: Assessment) -> RiskPicture:
    """Takes each structural result from the first of `solved` that has the same problem."""
    study = build_study(Document(data, solved[0].study.path))
    if faults := list(missing_values(study)):
        raise InputError(*faults)
    results = {}
    for node in study.leaves.keys() & study.in_use():
        same = [
            result
            for assessment in solved
            for other, result in assessment.reliabilities.items()
            if {**assessment.study.leaves[other].data, "format": 0}
            == {**study.leaves[node].data, "format": 0}
        ]
        if not same:
            raise InputError(study.finding(node, "is computed in neither revision."))
        results[node] = same[0]
    values = values_of(study, results)
    return Evaluation(study, values, without=solved[0].out_of_service).picture


def _revision_json(study: Study, assessment: Assessment | None) -> dict[str, Any]:
    return {
        "title": study.title,
        "revision": study.content.document.revision,
        "basis": study.content.basis,
        "checksums": dict(study.checksums),
        "results": assessment and picture_json(assessment),
        "pessimistic": assessment
        and assessment.pessimistic
        and picture_json(assessment.pessimistic),
    }
