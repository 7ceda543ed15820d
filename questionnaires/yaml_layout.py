"""Where each part of a YAML text stands, so that one part can be changed and no other."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from ruamel.yaml import YAML, events


@dataclass
class Part:
    """A scalar, an alias, a list or a mapping, from `start` to just before `end`."""

    kind: Literal["scalar", "alias", "list", "mapping"]
    start: int
    end: int
    column: int
    anchor: str | None = None
    """The anchor that it defines; for an alias, the one that it refers to."""
    text: str = ""
    flow: bool = False
    """Whether it is written in brackets."""
    keys: list["Part"] = field(default_factory=list)
    values: list["Part"] = field(default_factory=list)

    def walk(self) -> Iterator["Part"]:
        yield self
        for part in (*self.keys, *self.values):
            yield from part.walk()


def layout(text: str) -> Part:
    """The outermost mapping of a text that `read_yaml` has accepted."""
    stream = iter(YAML(typ="safe", pure=True).parse(text.replace("\xa0", " ")))
    first = next(event for event in stream if isinstance(event, events.MappingStartEvent))
    return _part(first, stream, text)


def _part(event: Any, stream: Iterator[Any], text: str) -> Part:
    start, end = event.start_mark.index, event.end_mark.index
    part = Part("scalar", start, end, event.start_mark.column, event.anchor)
    if isinstance(event, events.AliasEvent):
        part.kind = "alias"
    elif isinstance(event, events.ScalarEvent):
        part.text = str(event.value).strip()
        part.end = start + len(text[start:end].rstrip())  # a block scalar takes its blank lines
    else:
        part.kind = "mapping" if isinstance(event, events.MappingStartEvent) else "list"
        part.flow = bool(event.flow_style)
        while not isinstance(event := next(stream), events.CollectionEndEvent):
            if part.kind == "mapping":
                part.keys.append(_part(event, stream, text))
                part.values.append(_value(part.keys[-1], next(stream), stream, text))
            else:
                part.values.append(_part(event, stream, text))
        part.end = event.end_mark.index if part.flow else part.values[-1].end
    return part


def _value(key: Part, event: Any, stream: Iterator[Any], text: str) -> Part:
    value = _part(event, stream, text)
    if value.start == value.end:  # the parser puts an empty value wherever it has got to
        value.start = value.end = after_colon(key, text)
    return value


def after_colon(key: Part, text: str) -> int:
    colon = re.compile(r"\s*:").match(text, key.end)
    return colon.end() if colon else key.end


def comments(text: str, start: int, end: int, parts: list[Part]) -> list[str]:
    """The comments between two positions, where `parts` are all that stands there."""
    scalars = sorted((p.start, p.end) for part in parts for p in part.walk() if p.kind == "scalar")
    edges = [start, *(edge for scalar in scalars for edge in scalar), end]
    gaps = (text[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True))
    return [comment for gap in gaps for comment in re.findall(r"#[^\r\n]*", gap)]
