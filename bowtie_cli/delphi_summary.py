"""What the Delphi commands print. Only here does a name stand beside an expert's code."""

from collections import defaultdict
from typing import TYPE_CHECKING

from bowtie.rounding import rounded_range
from bowtie_cli.console import print_table, say

if TYPE_CHECKING:
    from bowtie import Study
    from questionnaires import Mailing, RoundResult, Survey, Update
    from questionnaires.items import ItemGroup

_LONGEST_ON_ONE_LINE = 50


def _who(code: str, study: "Study") -> str:
    expert = study.content.experts.get(code)
    return f"{code} ({expert.name})" if expert and expert.name else code


def print_mailing(mailing: "Mailing", study: "Study") -> None:
    settled = f"; {mailing.settled} settled items have dropped out" if mailing.settled else ""
    say(f"Round {mailing.round}: {sum(mailing.items.values())} items{settled}.")
    for sheet, count in mailing.items.items():
        say(f"  {count:4}  {sheet}")
    say()
    rows = [(_who(code, study), path) for code, path in mailing.workbooks.items()]
    print_table(["Send to", "Workbook"], rows, widest=1000)
    say()
    say(f"Send each expert only their own workbook. Save the returns in {mailing.returns}")


def print_round(result: "RoundResult", study: "Study") -> None:
    say(
        f"Round {result.number}: {len(result.files)} of {len(result.invited)} experts have "
        f"replied ({result.response_rate:.0%})."
    )
    if result.missing:
        say(f"No usable return from: {', '.join(_who(code, study) for code in result.missing)}")
    if result.problems:
        say(f"Files and cells that could not be used: {len(result.problems)}.")
    if result.groups:
        say()
        header = ["Sheet", "Items", "Consensus", "Split", "Stable", "Kendall's W"]
        print_table(header, map(_group_row, result.groups))
    say()
    say(f"Advice: {result.advice.action.upper()}")
    for reason in result.advice.reasons:
        say(f"  {reason}")
    say()


def _group_row(group: "ItemGroup") -> list[object]:
    items = [item.statistics for item in group.items]
    moves = [item.stability.stable for item in items if item.stability]
    return [
        group.name,
        len(items),
        sum(item.consensus for item in items),
        sum(item.split for item in items),
        sum(moves) if moves else "",
        f"{group.concordance.w:.2f}" if group.concordance else "",
    ]


def print_update(update: "Update") -> None:
    lines: dict[str, list[str]] = defaultdict(list)
    for subject, what, before, after, note in update.changes:
        remark = f"  ({note})" if note else ""
        if len(before) + len(after) > _LONGEST_ON_ONE_LINE and before and after:
            lines[subject] += [f"  {what}{remark}", f"    was  {before}", f"    now  {after}"]
        else:
            lines[subject].append(f"  {what}: {' -> '.join(filter(None, (before, after)))}{remark}")
    for subject, own in lines.items():
        say("\n".join([subject, *own]))
    unit = "index" if update.after.content.basis == "index" else "times a year"
    for when, risk in (("before", update.risk_before), ("after", update.risk_after)):
        if risk:
            verdict = f"; verdict {risk.verdict}" if risk.verdict else ""
            say(f"Top event {when} ({unit}): {rounded_range(risk.top_event)}{verdict}")
    for note in update.notes:
        say(f"Note: {note}")


def print_survey(survey: "Survey") -> None:
    scale = survey.group.scale
    high = "Yes" if scale.yes_no else f"{survey.high} or more"
    rows = []
    for item in survey.items:
        statistics, share = item.statistics, item.statistics.share_from(survey.high)
        quartiles = [f"{value:g}" for value in statistics.quartiles or ()] or [""] * 3
        moved = statistics.stability
        stable = f", {'stable' if moved.stable else 'not stable'}" if moved else ""
        shown = "" if share is None else f"{share:.0%}"
        rows.append([item.name, statistics.n, *quartiles, shown, statistics.state + stable])
    print_table(["Item", "n", "Q1", "Median", "Q3", high, "Result"], rows, widest=48)
    say()
    say(
        f"{len(survey.experts)} experts, {len(survey.items)} items: {survey.total('n'):,} ratings, "
        f"{survey.total('dont_know'):,} don't know, {survey.total('blank'):,} blank, "
        f"{survey.total('unusable'):,} unusable."
    )
    if survey.named_by:
        say(f"Column {survey.named_by} tells the experts apart.")
    agreed = sum(item.statistics.consensus for item in survey.items)
    say(
        f"{agreed} items have consensus. {len(survey.rated_high)} have at least "
        f"{100 * survey.rules.agreement:.4g} % of their ratings at {high.lower()}."
    )
    if found := survey.group.concordance:
        table = f"{found.experts} experts on {found.items} items without gaps"
        say(f"Kendall's W: {found.w:.3f} ({table}).")
