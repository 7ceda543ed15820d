"""A diagram's colours. No meaning rests on them alone."""

import re
from functools import cache
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from bowtie.errors import InputError, did_you_mean

WHITE, BLACK = "#ffffff", "#000000"


class Theme(NamedTuple):
    ink: str = "#1c2530"
    line: str = "#5a6673"
    hazard: str = "#f5c518"
    top_event: str = "#c8481a"
    threat: str = "#17568c"
    consequence: str = "#a12a1e"
    escalation: str = "#f0b429"
    barrier: str = "#46525f"
    good: str = "#1d6b4f"
    caution: str = "#e69f00"
    bad: str = "#a12a1e"
    # After Okabe and Ito, whose colours the colour-blind can tell apart.
    series: tuple[str, ...] = (
        "#17466e",
        "#56b4e9",
        "#007a5a",
        "#e69f00",
        "#cc79a7",
        "#d5dce3",
        "#b34d00",
        "#f0e442",
    )

    def tone(self, name: str) -> str:
        """The colour for text that is `plain`, `good`, `caution` or `bad`."""
        return legible(self.line if name == "plain" else getattr(self, name))


THEMES = {
    "colour": Theme(),
    "grey": Theme(
        ink=BLACK,
        line="#555555",
        hazard=WHITE,
        top_event="#333333",
        threat="#555555",
        consequence="#222222",
        escalation="#bbbbbb",
        barrier="#555555",
        good="#555555",
        caution="#bbbbbb",
        bad=BLACK,
        series=("#222222", "#dddddd", "#666666", WHITE, "#aaaaaa"),
    ),
}


def theme_of(name: str | PathLike[str]) -> Theme:
    """A built-in theme, or the one in a YAML file."""
    if isinstance(name, str) and name.lower() in THEMES:
        return THEMES[name.lower()]
    if Path(name).suffix.lower() not in (".yaml", ".yml"):
        message = f'There is no theme "{name}". Use {", ".join(THEMES)} or a .yaml file of colours.'
        raise InputError.at("", message)
    return _read(Path(name))


def _read(path: Path) -> Theme:
    from bowtie.files.yaml_file import read_yaml

    document = read_yaml(path)
    document.check_format()
    stated = {key: value for key, value in document.data.items() if key != "format"}
    faults = []
    for key, value in stated.items():
        colours = value if key == "series" and isinstance(value, list) and value else [value]
        if key not in Theme._fields:
            cure = did_you_mean(key, Theme._fields, f"Its keys are: {', '.join(Theme._fields)}.")
            faults.append(document.finding((key,), f'a theme has no colour "{key}". {cure}'))
        elif not all(re.fullmatch(r"#[0-9a-fA-F]{6}", str(colour)) for colour in colours):
            message = f'{key} is not a colour. Write one in quotes, like "#17466e".'
            faults.append(document.finding((key,), message))
        elif key == "series":
            stated[key] = tuple(colours)
    if faults:
        raise InputError(*faults)
    return Theme(**stated)


def _channels(colour: str) -> list[int]:
    return [int(colour[start : start + 2], 16) for start in (1, 3, 5)]


@cache
def mixed(colour: str, share: float, other: str = WHITE) -> str:
    """A share of a colour, and the rest of another.

    >>> mixed("#000000", 0.2)
    '#cccccc'
    """
    pairs = zip(_channels(colour), _channels(other), strict=True)
    return "#" + "".join(f"{round(share * a + (1 - share) * b):02x}" for a, b in pairs)


def contrast(first: str, second: str) -> float:
    """The contrast ratio of WCAG 2, from 1 to 21."""

    def luminance(colour: str) -> float:
        shares = (channel / 255 for channel in _channels(colour))
        r, g, b = (s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares)
        return 0.2126 * r + 0.7152 * g + 0.0722 * b

    darker, lighter = sorted((luminance(first), luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


@cache
def ink_on(fill: str) -> str:
    """Black or white, whichever reads better."""
    return max(WHITE, BLACK, key=lambda ink: contrast(ink, fill))


@cache
def legible(colour: str) -> str:
    """The colour, darkened until small text in it reads on a pale ground."""
    shades = (mixed(colour, tenths / 10, BLACK) for tenths in range(10, -1, -1))
    return next(shade for shade in shades if contrast(shade, WHITE) >= 5.7)
