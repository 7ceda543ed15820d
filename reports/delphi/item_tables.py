"""The plots and tables of items, which a round's report and a survey's report share."""

from collections.abc import Iterator, Sequence

from questionnaires.concordance import Concordance
from questionnaires.items import Item, ItemGroup
from questionnaires.statistics import ItemStatistics
from reports.delphi.plots import distributions
from reports.document import Block, Bullets, Cell, Figure, Paragraph, Table, Text, Tone

_ROWS_IN_A_PLOT = 31
METHOD = (
    "Only ratings count in n, the quartiles and consensus; don't know, blanks and unusable cells "
    "are counted apart. Every expert counts once in them, whatever their weight.",
    "Quartiles are those of Excel's QUARTILE.INC. A range such as 2 to 4 gives its lower end to "
    "the first quartile, its middle to the median and its upper end to the third. In a "
    "distribution it is shared evenly among its steps.",
    "A panel is split if it has no consensus and falls into two camps, half the scale apart or "
    "more, with a dip between them and at least two members in each.",
    "Stability compares those who rated the item both in this round and when it was last asked.",
    "The pooled value is a triangular fuzzy number from 0 to 1: lower, peak, upper.",
    "Belief in yes is the share of yes among yes, no and don't know. Plausibility adds the share "
    "of don't know, which speaks against neither. Like the pool, both use the experts' weights.",
    "Kendall's W, corrected for ties, runs from 0 (no common order of the items) to 1. Its "
    "chi-squared test is rough for fewer than eight items.",
)


def tally(items: Sequence[Item]) -> list[tuple[str, str]]:
    """The counts with which a report opens."""
    statistics = [item.statistics for item in items]
    moves = [item.stability.stable for item in statistics if item.stability]
    counts = {
        name: sum(getattr(item, name) for item in statistics)
        for name in ("n", "dont_know", "blank", "unusable", "consensus", "split")
    }
    answers = "{n:,} given, {dont_know:,} don't know, {blank:,} blank, {unusable:,} unusable"
    return [
        ("Answers", answers.format(**counts)),
        ("Consensus", f"{counts['consensus']} of {len(items)} items"),
        ("Split panels", str(counts["split"])),
        *([("Stable", f"{sum(moves)} of {len(moves)} items asked before")] if moves else []),
    ]


def concordance_words(found: Concordance | None) -> str:
    if found is None:
        return "none, since too few experts put the items in any order"
    chance = "p < 0.001" if found.p_value < 0.001 else f"p = {found.p_value:.3f}"
    return f"{found.w:.2f} ({found.experts} experts on {found.items} items without gaps, {chance})"


def group_blocks(group: ItemGroup) -> Iterator[Block]:
    """What a sheet's items come to, as plots and as a table."""
    lead = f"{group.question} " if group.question else ""
    yield Paragraph(f"{lead}Kendall's W: {concordance_words(group.concordance)}.")
    parts = -(-len(group.items) // _ROWS_IN_A_PLOT)
    size = -(-len(group.items) // parts)
    for start in range(0, len(group.items), size):
        items = group.items[start : start + size]
        which = f", part {start // size + 1} of {parts}" if parts > 1 else ""
        key = "" if group.scale.yes_no else "; an orange diamond means no consensus"
        yield Figure(f"{group.name}{which}: the answers{key}", distributions(items, group.scale))
    figures = ["Yes / no", "Belief to plausibility"]
    if not group.scale.yes_no:
        figures = ["Median (quartiles)", "Pooled"]
    moved = any(item.statistics.stability for item in group.items)
    header = [
        "Item",
        "n",
        "Don't know",
        *figures,
        "Result",
        *(["Since last asked"] if moved else []),
    ]
    rows = [_row(item)[: len(header)] for item in group.items]
    yield Table(f"{group.name}: statistics", header, rows)


def _row(item: Item) -> list[Text | Cell]:
    statistics = item.statistics
    tone: Tone = "good" if statistics.consensus else "bad" if statistics.split else "caution"
    return [
        item.label,
        str(statistics.n),
        str(statistics.dont_know),
        *_figures(statistics),
        Cell(statistics.state, tone),
        stability_words(statistics),
    ]


def _figures(statistics: ItemStatistics) -> tuple[str, str]:
    if evidence := statistics.evidence:
        no, yes = statistics.counts
        support = f"{evidence.belief({'yes'}):.2f} to {evidence.plausibility({'yes'}):.2f}"
        return f"{yes:g} / {no:g}", support
    if not (quartiles := statistics.quartiles):
        return "", ""
    pooled = ", ".join(f"{vertex:.2f}" for vertex in statistics.pooled or ())
    return f"{quartiles.median:g} ({quartiles.q1:g} to {quartiles.q3:g})", pooled


def stability_words(statistics: ItemStatistics) -> str:
    if not (moved := statistics.stability):
        return ""
    shifted = moved.median_shift and not statistics.scale.yes_no
    shift = f", median {moved.median_shift:+g}" if shifted else ""
    word = "stable" if moved.stable else "not stable"
    return f"{word}: {moved.changed} of {moved.pairs} changed{shift}"


def method_blocks(rules_in_words: Sequence[str]) -> list[Block]:
    return [Bullets(rules_in_words), Bullets(METHOD)]
