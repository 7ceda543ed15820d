"""The short ranked summary of an assessment."""

from collections import Counter

from bowtie.results import Assessment, RiskPicture
from bowtie.rounding import rounded, rounded_range
from bowtie.study import Node
from bowtie_cli.console import print_table, say

_OUTCOMES_SHOWN = 12
_LEADERS_SHOWN = 3


def print_summary(assessment: Assessment) -> None:
    """The verdict first, since risk levels compare but do not accept."""
    study, is_index = assessment.study, assessment.basis == "index"
    say(study.title)
    if is_index:
        say("Basis: index. The figures compare options and are not probabilities.")
    else:
        say(f"Verdict: {_verdict(assessment)}")
        say("Basis: probability. Figures are times a year: peak (lower to upper).")
    if not assessment.exact:
        say("Not exact: some figures are guaranteed bounds.")
    say()
    _print_outcomes(assessment)
    say()
    say(f"Top event: {rounded_range(assessment.top_event.figure)}")
    say(f"  without barriers: {rounded_range(assessment.without_barriers.top_event.figure)}")
    if worst := assessment.pessimistic:
        verdict = f"; verdict {worst.verdict}" if worst.verdict else ""
        say(f"  disputed ratings at their worst: {rounded_range(worst.top_event.figure)}{verdict}")
    say("Leading threats:")
    for name, threat in list(assessment.threats.items())[:_LEADERS_SHOWN]:
        say(f"  {threat.share:4.0%}  {study.name(Node('threat', name))}")
    if assessment.barriers and assessment.total_risk:
        say("Barriers that matter most (total risk if lost):")
        for name, barrier in list(assessment.barriers.items())[:_LEADERS_SHOWN]:
            factor = rounded(barrier.if_lost.total_risk / assessment.total_risk)
            say(f"  x {factor:4}  {study.name(Node('barrier', name))}")


def _verdict(picture: RiskPicture) -> str:
    if picture.verdict is None:
        return "none, because no tolerable frequency applies"
    counts = Counter(outcome.verdict or "without a limit" for outcome in picture.outcomes)
    tally = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
    return f"{picture.verdict.upper()} (outcomes: {tally})"


def _print_outcomes(assessment: Assessment) -> None:
    # An outcome that is not tolerable is never left off the list.
    shown = [
        outcome
        for place, outcome in enumerate(assessment.outcomes)
        if place < _OUTCOMES_SHOWN or outcome.verdict in ("unproven", "intolerable")
    ]
    columns = {
        "Verdict": [outcome.verdict or "no limit" for outcome in shown],
        "Limit": [rounded(outcome.limit) if outcome.limit else "" for outcome in shown],
        "Index" if assessment.basis == "index" else "Frequency": [
            rounded_range(outcome.figure) for outcome in shown
        ],
        "Sev.": [str(outcome.severity_rating) for outcome in shown],
        "Level": [outcome.level for outcome in shown],
        "Consequence": [outcome.label for outcome in shown],
    }
    if assessment.verdict is None:
        del columns["Verdict"], columns["Limit"]
    print_table(list(columns), zip(*columns.values(), strict=True), widest=160)
    if len(shown) < len(assessment.outcomes):
        say(f"... and {len(assessment.outcomes) - len(shown)} more, in the report and in --json.")
