"""The bow-tie in the report: one picture on a screen, numbered sheets on paper."""

from collections.abc import Iterator, Sequence

from bowtie.results import Assessment
from reports.diagram import draw, draw_sheets
from reports.document import Block, Figure, Heading, Paragraph, Ref
from reports.document.layout import SHEET_ROOM_MM
from reports.permit.wording import Words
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


def diagram_chapter(figures: Sequence[Figure]) -> Iterator[Block]:
    yield Heading("Bow-tie diagram")
    sheets = f"The {len(figures)} sheets from " * (len(figures) > 1)
    text: Words = [
        sheets,
        Ref("diagram"),
        f" {'on show' if sheets else 'shows'} the threats on the left of the top event, the "
        "consequences on its right, and the barriers on the lines between them. A barrier that "
        "stands on several lines has the same number on each.",
    ]
    yield Paragraph(text)
    yield from figures
