"""Whether to stop or go on, by the rules that the round was issued under."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from bowtie.study import Study
from questionnaires.items import ItemGroup
from questionnaires.rounds import Panel, Round
from questionnaires.statistics import ItemStatistics, summarise

_ROUNDING = 1e-9


class Advice(NamedTuple):
    action: Literal["stop", "go on", "wait"]
    reasons: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.action.capitalize()}. {' '.join(self.reasons)}"


def advise(
    round: Round,
    items: Sequence[ItemStatistics],
    *,
    rounds_held: int,
    proposals: int,
    unasked: int,
    lacking: int,
) -> Advice:
    """`items` are those of all rounds so far, each as it last stood. `proposals` still wait for a
    decision, `unasked` items have never gone to the panel, and the study is `lacking` values."""
    rules, replied, invited = round.issued.rules, len(round.replies), len(round.issued.forms)
    if replied < rules.min_response * invited - _ROUNDING:
        reason = (
            f"Only {replied} of {invited} experts have replied, and the rules need "
            f"{100 * rules.min_response:.4g} %. Remind the others, then collect again."
        )
        return Advice("wait", (reason,))

    unsettled = [item for item in items if not item.settled]
    moving = [item for item in unsettled if not (item.stability and item.stability.stable)]
    settled = len(items) - len(unsettled)
    enough = settled >= rules.stop_share * len(items) - _ROUNDING
    state = [f"{settled} of {len(items)} items are settled."] if items else []
    if not enough and not moving:
        state.append("The others are stable: report the disagreement, as rounds will not end it.")
    work = {
        "Open items that are not yet stable": 0 if enough else len(moving),
        "Proposals to decide on, which need a round if you accept them": proposals,
        "Items that the panel has not seen": unasked,
        "Values that the study still lacks": lacking,
    }
    left = [f"{what}: {count}." for what, count in work.items() if count]
    if left and rounds_held >= rules.max_rounds:
        return Advice("stop", (f"The rules allow {rules.max_rounds} rounds.", *state, *left))
    return Advice("go on" if left else "stop", (*state, *left))


def cautions(
    round: Round, panel: Panel, groups: Sequence[ItemGroup], study: Study
) -> Iterator[str]:
    """Where a consensus says less than it seems to."""
    rules = round.issued.rules
    if rules != study.content.delphi.rules:
        yield "The study's rules have changed. This round is judged by those it was issued under."
    items = {question.ref: question.item for question in round.issued.rated}
    outvoted, deserted = [], []
    for item in (item for group in groups for item in group.items if item.statistics.consensus):
        standing = {code: answer for code, (answer, _) in panel.last_words(items[item.ref]).items()}
        carried = any(item.answers.get(code) != answer for code, answer in standing.items())
        if carried and not summarise(standing, item.statistics.scale, rules).consensus:
            deserted.append(item.ref)
        elif item.statistics.dissent:
            outvoted.append(item.ref)
    for refs, why in (
        (deserted, "only because experts who differed before have not answered now"),
        (outvoted, "but with ratings three steps apart or more"),
    ):
        if refs:
            yield f"Consensus, {why}: {', '.join(refs)}. To ask again, issue with --include."
