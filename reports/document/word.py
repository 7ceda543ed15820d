"""A report as a Word document, with real styles, tables, captions and contents."""

import io
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

from docx.enum.section import WD_ORIENT
from docx.shared import Mm

from reports.document import word_markup as markup
from reports.document.blocks import Report
from reports.document.layout import SHEET_ROOM_MM, TEXT_WIDTH_MM, Data, lay_out
from reports.document.pdf import pictures
from reports.document.word_markup import TAB, field, paragraph, run, runs
from reports.document.word_styles import TABLE_POINTS, styled_document, xml

_MOST_PROPERTY_LETTERS = 255
_GAP = paragraph("TableText", "")  # Word would join two tables that touch


def word_bytes(report: Report) -> bytes:
    data = lay_out(report, TABLE_POINTS)
    document = styled_document()
    _describe(document, data["title"])
    _set_page(document.sections[0], data["footer"], sheet=False)
    document.sections[0].different_first_page_header_footer = True
    _append(document, _cover(data) + _contents(data["blocks"]))

    images = pictures([block for block in data["blocks"] if block["kind"] == "figure"])
    on_sheets = None
    for block in data["blocks"]:
        if (sheet := block.get("sheet", False)) != on_sheets:
            on_sheets = sheet
            _new_section(document, data["footer"], sheet=sheet)
        if block["kind"] == "figure":
            _add_picture(document, block, next(images))
        _append(document, "".join(_markup(block)))
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _describe(document: Any, title: str) -> None:
    properties = document.core_properties
    properties.title = title[:_MOST_PROPERTY_LETTERS]
    properties.author = properties.comments = ""
    properties.created = properties.modified = datetime.now(UTC)
    # Only Word knows where its pages break, so it fills in the contents' page numbers.
    compatibility = document.settings.element.xpath("w:compat")[0]
    compatibility.addprevious(xml('<w:updateFields w:val="true"/>'))


def _append(document: Any, text: str) -> None:
    end = document.element.body[-1]
    for element in list(xml(f"<w:body>{text}</w:body>")):
        end.addprevious(element)


def _new_section(document: Any, footer: str, *, sheet: bool) -> None:
    section = document.add_section()
    section.different_first_page_header_footer = False
    _set_page(section, footer, sheet=sheet)
    # The break comes in an empty paragraph, which after a full page would make an empty one.
    last, carrier = document.element.body[-3:-1]
    if last.tag == carrier.tag:
        last.set_sectPr(carrier.pPr.sectPr)
        document.element.body.remove(carrier)


def _set_page(section: Any, footer: str, *, sheet: bool) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if sheet else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = (Mm(297), Mm(210)) if sheet else (Mm(210), Mm(297))
    section.left_margin = section.right_margin = section.top_margin = Mm(10 if sheet else 20)
    section.bottom_margin, section.footer_distance = Mm(14 if sheet else 22), Mm(8 if sheet else 11)
    section.header_distance = Mm(5)

    edge = round((SHEET_ROOM_MM[0] if sheet else TEXT_WIDTH_MM) * markup.TWIPS_A_MM)
    page = run("Page ") + field("PAGE") + run(" of ") + field("NUMPAGES")
    stop = f'<w:tabs><w:tab w:val="right" w:pos="{edge}"/></w:tabs>'
    section.footer.is_linked_to_previous = False
    blank = section.footer.paragraphs[0]._p
    blank.getparent().replace(blank, xml(paragraph("Footer", run(footer) + TAB + page, stop)))


def _cover(data: Data) -> str:
    rows = [(name, _cell(value)) for name, value in data["facts"]]
    titles = paragraph("Subtitle", run(data["subtitle"])) + paragraph("Title", run(data["title"]))
    return titles + (_facts(rows) if rows else "")


def _contents(blocks: Sequence[Data]) -> str:
    headings = [block for block in blocks if block["kind"] == "heading" and block["number"]]
    if not headings:
        return ""
    entries = []
    for heading in headings:
        page = field(rf"PAGEREF _Ref_{heading['anchor']} \h")
        entry = run(heading["number"]) + TAB + run(heading["text"]) + TAB + page
        entries.append(markup.link(heading["anchor"], entry))
    start, end = markup.contents_field()
    entries[0] = start + entries[0]
    entries[-1] += end
    lines = (paragraph(f"toc{h['level']}", e) for h, e in zip(headings, entries, strict=True))
    return paragraph("TOCHeading", run("Contents")) + "".join(lines) + _GAP


def _add_picture(document: Any, figure: Data, image: bytes) -> None:
    holder = document.add_paragraph(style="Picture")
    if figure["sheet"]:
        holder.paragraph_format.space_before = 0
        holder.paragraph_format.page_break_before = True
    picture = holder.add_run().add_picture(io.BytesIO(image), width=Mm(figure["width"]))
    picture._inline.docPr.set("descr", figure["caption"])
    # LibreOffice would otherwise push the picture 3 mm into the margin.
    picture._inline.attrib.update({f"dist{side}": "0" for side in "TBLR"})


def _markup(block: Data) -> Iterator[str]:
    match block["kind"]:
        case "heading":
            text = markup.bookmark(block["anchor"], run(block["text"]))
            yield paragraph(f"Heading{block['level']}", text)
        case "paragraph":
            yield paragraph("Normal", runs(block["runs"]), "<w:keepNext/>" * block["introduces"])
        case "bullets":
            yield from (paragraph("ListBullet", runs(entry)) for entry in block["entries"])
        case "note":
            tone = block["tone"].title()
            yield paragraph(f"Note{tone}", run(f"{block['title']}\n", tone) + runs(block["runs"]))
        case "facts":
            yield _facts(block["rows"], whole=block["whole"]) if block["rows"] else ""
        case "table":
            yield markup.caption("Table", block)
            yield markup.table(
                block["shares"],
                block["rows"],
                block["header"],
                block["numeric"],
                whole=block["whole"],
                whole_rows=block["whole_rows"],
                has_note=bool(block["note"]),
            )
            yield paragraph("TableNote", runs(block["note"])) if block["note"] else _GAP
        case "figure":
            yield markup.caption("Figure", block)


def _facts(facts: Sequence[Any], *, whole: bool = False) -> str:
    rows = [(_cell(name, "muted"), cell) for name, cell in facts]
    return markup.table((0.3, 0.7), rows, whole=whole) + _GAP


def _cell(text: str, style: str = "") -> Data:
    return {"runs": [{"text": text, "style": style, "link": ""}], "tone": ""}
