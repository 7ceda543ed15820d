"""The bow-tie in the report: one picture on a screen, numbered sheets on paper."""

from collections.abc import Iterator, Sequence

from bowtie.results import Assessment
from reports.diagram import draw, draw_sheets
from reports.document import Block, Figure, Heading, Paragraph, Ref, Table
from reports.document.layout import SHEET_ROOM_MM
from reports.plots import label


def screen_diagram(assessment: Assessment) -> Figure:
    caption = (
        "The bow-tie. Drag to pan. Click it, then turn the wheel to zoom. Click a barrier for its "
        "data and the risk without it"
    )
    return Figure(caption, draw(assessment).svg(), "diagram")


def paper_diagrams(assessment: Assessment) -> list[Figure]:
    sheets = draw_sheets(assessment, SHEET_ROOM_MM)
    figures = []
    for number, sheet in enumerate(sheets, start=1):
        # A caption of one line leaves the sheet its room.
        which = f", sheet {number}: {label(sheet.title, 110, 1)}" * (len(sheets) > 1)
        key = "diagram" * (number == 1)
        figures.append(Figure(f"The bow-tie{which}", sheet.svg(font=False), key, sheet=True))
    return figures


def diagram_chapter(assessment: Assessment, figures: Sequence[Figure]) -> Iterator[Block]:
    yield Heading("Bow-tie diagram")
    sheets = f"takes {len(figures):,} sheets, beginning with" if len(figures) > 1 else "is shown in"
    yield Paragraph(
        [
            f"The bow-tie {sheets} ",
            Ref("diagram"),
            ". Threats are on the left of the top event, consequences on its right, and barriers "
            "on the lines between.",
        ]
    )
    yield Table("How to read the diagram", ["Label", "Meaning"], list(_reading(assessment)))
    yield from figures


def _reading(assessment: Assessment) -> Iterator[tuple[str, str]]:
    is_index = assessment.basis == "index"
    often, fails = ("index",) * 2 if is_index else ("frequency", "probability")
    yield (
        "T1, B1, C1, EF1, E1",
        "A threat, a barrier, a consequence, an escalation factor and an event, as the registers "
        "number them",
    )
    yield "Under a threat", f"Its {often} before its barriers, and its share after them"
    yield "Beside a barrier's number", f"The {fails} of its failure, with its escalation factors"
    yield "B1 ×3", "One barrier that stands on three lines. It is counted once"
    deciding = "that decides its verdict" if assessment.verdict else "of highest risk"
    yield "Under a consequence", f"The {often} and severity of its outcome {deciding}"
