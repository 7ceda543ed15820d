"""`bowtie diff`."""

from pathlib import Path
from typing import TYPE_CHECKING

from bowtie_cli.console import print_json, print_table, progress, say, warn

if TYPE_CHECKING:
    from bowtie.diff import Comparison
    from bowtie.results import Assessment, Outcome


def command(old: Path, new: Path, /, *, json: bool = False) -> None:
    """List what changed between two revisions of a study, and what that did to each risk.

    Parameters
    ----------
    old
        The earlier revision, as YAML or as a workbook.
    new
        The later revision.
    json
        Print the changes and both revisions' results as JSON.
    """
    import bowtie
    from bowtie.diff import compare

    studies = []
    faults: list[bowtie.Finding] = []
    for path in (old, new):
        try:
            studies.append(bowtie.load(path))
        except bowtie.InputError as error:
            faults += error.findings
    if faults:
        raise bowtie.InputError(*faults)
    comparison = compare(*studies, progress=progress())
    if json:
        print_json(comparison.to_dict())
    elif not comparison.changes:
        say("No changes.")
    else:
        _print_risks(comparison)
        _print_changes(comparison)
    for warning in comparison.warnings:
        warn(f"Warning: {warning}")


def _print_risks(comparison: "Comparison") -> None:
    before, after = comparison.before, comparison.after
    if not (before and after):
        say("The risks are not compared, because a revision cannot be assessed.")
        return
    titles = ("Verdict", "Basis", "Top event")
    for title, was, now in zip(titles, _head(before), _head(after), strict=True):
        say(f"{title}: {was} -> {now}" if was != now else f"{title}: {now}, as before")
    if before.pessimistic or after.pessimistic:
        was, now = ((side.pessimistic or side).verdict or "none" for side in (before, after))
        say(f"Verdict with disputed ratings at their worst: {was} -> {now}")
    if not (before.exact and after.exact):
        say("Not exact: some figures are guaranteed bounds, and their ratios are only a guide.")
    say()
    rows = [
        (_figure(move.old), _figure(move.new), move.words or "none", move.outcome.label)
        for move in comparison.moves
    ]
    print_table(("Old", "New", "Change", "Outcome"), rows, widest=160)


def _head(assessment: "Assessment") -> tuple[str, str, str]:
    from bowtie.rounding import rounded_range

    unit = " a year" * (assessment.basis == "probability")
    top_event = rounded_range(assessment.top_event.figure) + unit
    return assessment.verdict or "none", assessment.basis, top_event


def _figure(outcome: "Outcome | None") -> str:
    from bowtie.rounding import rounded

    return f"{rounded(outcome.figure.peak)} {outcome.verdict or outcome.level}" if outcome else "-"


def _print_changes(comparison: "Comparison") -> None:
    for change in comparison.changes:
        say()
        say(
            f"{change.kind.capitalize()} {change.subject}" + f" ({change.name})" * bool(change.name)
        )
        for line in change.lines():
            say(f"  {line}".replace("\n", "\n    "))
        say(f"  Effect by itself:\n{change.effect}".replace("\n", "\n    "))
