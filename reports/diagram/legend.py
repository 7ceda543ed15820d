"""The legend: a sample of each symbol in use, with its meaning."""

import math
from collections.abc import Collection, Iterable, Iterator
from copy import deepcopy
from typing import NamedTuple

from reports.diagram.fault_tree import MEANINGS, gate_symbol
from reports.diagram.lettering import label, paragraph
from reports.diagram.marking import FAILING
from reports.diagram.scene import Box, Scene
from reports.diagram.symbols import Symbols, bar, hazard_box, text_box
from reports.diagram.theme import Theme, ink_on, legible

_ROW, _SAMPLE = 13.0, 10.5


class Entry(NamedTuple):
    sample: Box
    meaning: str


def bow_tie_entries(symbols: Symbols, detail: str) -> Iterator[Entry]:
    theme, captions, marking = symbols.theme, symbols.captions, symbols.marking
    kinds = {node.kind for node in captions.in_use}
    yield Entry(hazard_box(18, _SAMPLE, theme, 3), "Hazard")
    yield Entry(Box(_SAMPLE, _SAMPLE, form="circle", fill=theme.top_event), "Top event")
    yield Entry(_tab("T", theme.threat), "Threat")
    yield Entry(_tab("C", theme.consequence), "Consequence")
    if detail == "everything" and "escalation" in kinds:
        yield Entry(_tab("EF", theme.escalation), "Escalation factor")
    for mark in marking.legend:
        alone = len(marking.legend) == 1 and not mark.code
        yield Entry(bar(mark, theme, _SAMPLE), "Barrier" if alone else label(mark.meaning, 48))
    if marking.failing:
        yield Entry(_sign(FAILING, theme), "Fails its standard")
    if detail == "overview":
        return
    if any(count > 1 for count in captions.places.values()):
        yield Entry(_sign("×2", theme), "One barrier on 2 lines, counted once")
    if captions.assessment and marking.marks:
        meaning = "index of failure" if captions.is_index else "probability of failure"
        yield Entry(_sign("B1 · 0.1", theme), f"Barrier and its {meaning}")
    if captions.common_causes:
        yield Entry(_sign("CC", theme), "Barriers with a common cause of failure")
    if captions.assessment and captions.assessment.reliabilities:
        yield Entry(_sign("β", theme), "Reliability index, against its target")


def tree_entries(kinds: Collection[str], theme: Theme) -> Iterator[Entry]:
    for kind, meaning in MEANINGS.items():
        if kind in kinds:
            sample = gate_symbol(kind, "", theme)
            sample.width = sample.height = _SAMPLE
            yield Entry(sample, meaning)


def legend(entries: Iterable[Entry], remark: str, width: float, theme: Theme) -> Scene:
    """Entries in rows, over a remark."""
    scene, x, y = Scene(width), 0.0, 0.0
    for sample, meaning in entries:
        words = paragraph(meaning, width - sample.width - 3, legible(theme.ink))
        if x and x + sample.width + 3 + words.width > width:
            x, y = 0, scene.height
        text = text_box([words], words.width).at(x + sample.width + 3, y + 1)
        scene.boxes += [deepcopy(sample).at(x, y), text]
        scene.height = max(scene.height, y + _ROW, y + words.height + 3)
        x = text.x + text.width + 10
    if remark:
        text = text_box([paragraph(remark, width, theme.tone("plain"))], width)
        scene.boxes.append(text.at(0, scene.height))
        scene.height += text.height
    return scene


def _tab(letters: str, colour: str) -> Box:
    words = paragraph(letters, math.inf, ink_on(colour), bold=True)
    return Box(15, _SAMPLE, (words,), fill=colour)


def _sign(text: str, theme: Theme) -> Box:
    words = paragraph(text, math.inf, legible(theme.ink), bold=True)
    return Box(words.width, _SAMPLE, (words,))
