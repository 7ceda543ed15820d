"""The legend: a sample of each symbol in use, with its meaning."""

import math
from collections.abc import Collection, Iterable, Iterator
from copy import deepcopy
from typing import NamedTuple

from reports.diagram.fault_tree import MEANINGS, gate_symbol
from reports.diagram.lettering import label, paragraph
from reports.diagram.marking import FAILING
from reports.diagram.scene import Box, Scene
from reports.diagram.symbols import Symbols, bar, hazard_box, text_box, thin_bar
from reports.diagram.theme import Theme, ink_on, legible

_ROW, _SAMPLE = 13.0, 10.5


class Entry(NamedTuple):
    sample: Box
    meaning: str
    """Empty for a heading, which starts a row."""


def bow_tie_entries(symbols: Symbols, looks: Collection[str], escalation: bool) -> Iterator[Entry]:
    """For a sheet whose barriers are drawn in these looks."""
    theme, captions = symbols.theme, symbols.captions
    yield Entry(hazard_box(18, _SAMPLE, theme, 3), "Hazard")
    yield Entry(Box(_SAMPLE, _SAMPLE, form="circle", fill=theme.top_event), "Top event")
    yield Entry(_tab("T", theme.threat), "Threat")
    yield Entry(_tab("C", theme.consequence), "Consequence")
    if escalation and any(node.kind == "escalation" for node in captions.in_use):
        yield Entry(_tab("EF", theme.escalation), "Escalation factor")
    if "thin" in looks:
        yield Entry(thin_bar(False, theme), "Barrier")
        if captions.out:
            yield Entry(thin_bar(True, theme), "Barrier out of service")
    if captions.assessment:
        whole = "lines’ summed indices" if captions.is_index else "top event"
        yield Entry(_sign("share", theme), f"of the {whole}")
        if captions.assessment.reliabilities:
            yield Entry(_sign("β", theme), "Reliability index")
    if symbols.marking.marks and set(looks) != {"thin"}:
        yield from _barrier_entries(symbols, "labelled" in looks)


def _barrier_entries(symbols: Symbols, labelled: bool) -> Iterator[Entry]:
    theme, captions, marking = symbols.theme, symbols.captions, symbols.marking
    if marking.by != "none":
        yield Entry(_sign(f"Barriers by {marking.by}:", theme), "")
    for mark in marking.legend:
        yield Entry(bar(mark, theme, _SAMPLE), label(mark.meaning, 48))
    if any(marking.marks[barrier].code != FAILING for barrier in marking.failing):
        yield Entry(_sign(FAILING, theme), "Fails its standard")
    if labelled and any(count > 1 for count in captions.places.values()):
        yield Entry(_sign("×2", theme), "Shared by 2 lines, counted once")
    if labelled and captions.assessment:
        meaning = "index" if captions.is_index else "probability"
        yield Entry(_sign("0.1", theme), f"{meaning.capitalize()} of failure")


def tree_entries(kinds: Collection[str], theme: Theme) -> Iterator[Entry]:
    for kind, meaning in MEANINGS.items():
        if kind == "atleast" and kind in kinds:
            yield Entry(_sign("≥2", theme), meaning)
        elif kind in kinds:
            sample = gate_symbol(kind, "", theme)
            sample.width = sample.height = _SAMPLE
            yield Entry(sample, meaning)


def legend(entries: Iterable[Entry], remark: str, width: float, theme: Theme) -> Scene:
    """Entries in rows, over a remark."""
    scene, x, y = Scene(width), 0.0, 0.0
    for sample, meaning in entries:
        words = paragraph(meaning, width - sample.width - 3, legible(theme.ink))
        if x and (not meaning or x + sample.width + 3 + words.width > width):
            x, y = 0, scene.height
        text = text_box([words], words.width).at(x + sample.width + 3, y + 1)
        scene.boxes += [deepcopy(sample).at(x, y), *[text] * bool(meaning)]
        scene.height = max(scene.height, y + _ROW, y + words.height + 3)
        x = text.x + text.width + (10 if meaning else 3)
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
