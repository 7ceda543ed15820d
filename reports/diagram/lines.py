"""What stands on each line of a bow-tie, and in which column. Nothing is measured yet."""

import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from bowtie.rounding import counted
from bowtie.study import LINE, Node
from reports.diagram.captions import Caption, Captions, Note
from reports.diagram.lettering import label
from reports.diagram.tagging import by_category, span

ESCALATION = "Escalation factors drawn apart from their barriers"
_DEEPEST = 3  # escalation factors of controls of escalation factors...


class Stop(NamedTuple):
    """One place at which a barrier stands."""

    barrier: Node
    factors: tuple["Line", ...] = ()
    """The escalation factors that hang from it here."""
    notes: tuple[Note, ...] = ()


class Line(NamedTuple):
    """A threat, a consequence or an escalation factor, with its barriers from the outside in."""

    head: Caption
    stops: tuple[Stop, ...] = ()
    group: str = ""
    aside: str = ""
    start: str = ""
    """The words of a connector that stands in place of its head."""
    end: str = ""
    """The words of a connector at which it ends."""

    @property
    def columns(self) -> list[int]:
        """The column of each stop, leaving room on the outside for what hangs from it."""
        found = [0]
        for stop in self.stops:
            found.append(1 + max([found[-1], *(factor.length for factor in stop.factors)]))
        return found[1:]

    @property
    def length(self) -> int:
        """How many columns it takes."""
        return max(self.columns, default=0) + bool(self.end)


class Plan:
    """The lines of both sides. A shared barrier's escalation factors hang from its first place."""

    def __init__(self, captions: Captions, escalation: bool) -> None:
        self._captions, self._escalation = captions, escalation
        self._hung: set[Node] = set()
        self._too_deep: deque[Node] = deque()
        self.threats = list(self._side("threat"))
        self.consequences = list(self._side("consequence"))
        while self._too_deep:
            barrier = self._too_deep.popleft()
            self.threats += self._apart(Stop(barrier, self._factors(barrier, 0)))

    def detached(self, line: Line) -> tuple[Line, list[Line]]:
        """A line without what hangs from it, and that as lines of their own."""
        stops = tuple(
            Stop(s.barrier, (), (*s.notes, *self._reference(s.barrier))) if s.factors else s
            for s in line.stops
        )
        return line._replace(stops=stops), [each for s in line.stops for each in self._apart(s)]

    def _apart(self, stop: Stop) -> list[Line]:
        end = f"Defeats {self._captions.tags[stop.barrier]}"
        return [factor._replace(group=ESCALATION, end=end) for factor in stop.factors]

    def _side(self, kind: str) -> Iterator[Line]:
        study = self._captions.study
        groups = by_category(study, kind)
        for category, nodes in groups.items():
            group = label(category, 100) or ("Other" if len(groups) > 1 else "")
            for node in nodes:
                softening = getattr(study.element(node), "reduced_severity", {})
                barriers = study.parts(node, LINE)[:: 1 if kind == "threat" else -1]
                stops = tuple(self._stop(b, 0, b.id in softening) for b in barriers)
                yield Line(self._captions.of(node), stops, group)

    def _stop(self, barrier: Node, depth: int, softens: bool = False) -> Stop:
        notes = (Note("Only reduces the severity"),) * softens
        if self._escalation and barrier not in self._hung:
            self._hung.add(barrier)
            if depth < _DEEPEST:
                return Stop(barrier, self._factors(barrier, depth), notes)
            self._too_deep.append(barrier)
        return Stop(barrier, (), (*notes, *self._reference(barrier)))

    def _factors(self, barrier: Node, depth: int) -> tuple[Line, ...]:
        study = self._captions.study
        return tuple(
            Line(
                self._captions.of(factor),
                tuple(self._stop(control, depth + 1) for control in study.parts(factor, "control")),
            )
            for factor in study.parts(barrier, "escalation")
        )

    def _reference(self, barrier: Node) -> Iterator[Note]:
        names = [self._captions.tags[f] for f in self._captions.study.parts(barrier, "escalation")]
        if names and self._escalation:
            yield Note(f"See {span(names)}")
        elif names:
            yield Note(counted(len(names), "escalation factor"))


def divided(line: Line, most: int) -> list[Line]:
    """A line in lengths of at most `most` columns, as they are read, with numbered connectors."""
    joints = max(math.ceil((line.length - most) / (most - 1)), 0)
    outwards = line.head.kind == "consequence"
    lengths = []
    for number in range(joints, 0, -1) if outwards else range(1, joints + 1):
        joint = f"{line.head.tag} continued ({number})"
        lengths.append(line._replace(stops=line.stops[: most - 1], end=joint))
        line = line._replace(stops=line.stops[most - 1 :], start=joint)
    return [line, *reversed(lengths)] if outwards else [*lengths, line]
