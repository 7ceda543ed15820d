"""An empty Word document with the report's styles, so that a user can restyle it in one place."""

from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from reports.document.layout import NUMBER_INDENT_MM, TEXT_WIDTH_MM
from reports.document.palette import ACCENT, INK, MUTED, RULE, TONES

TABLE_POINTS = 8

_FONT = "Arial"
_HEADING_NUMBERS = 90  # an id that the blank document does not use

# Size, colour, bold, and the points before and after.
_PARAGRAPHS = {
    "Normal": (9.5, INK, False, 0, 7),
    "Title": (26, ACCENT, True, 6, 220),
    "Subtitle": (13, MUTED, False, 110, 6),
    "Heading 1": (16, ACCENT, True, 24, 9),
    "Heading 2": (12, ACCENT, True, 16, 6),
    "Heading 3": (10, ACCENT, True, 12, 4),
    "TOC Heading": (16, ACCENT, True, 0, 9),
    "toc 1": (9.5, INK, True, 5, 1),
    "toc 2": (9.5, INK, False, 0, 0),
    "Caption": (8.5, INK, False, 10, 5),
    "Picture": (9.5, INK, False, 6, 0),
    "List Bullet": (9.5, INK, False, 0, 4),
    "Table Text": (TABLE_POINTS, INK, False, 0, 0),
    "Table Number": (TABLE_POINTS, INK, False, 0, 0),
    "Table Heading": (TABLE_POINTS, "#ffffff", True, 0, 0),
    "Table Note": (7.5, MUTED, False, 4, 10),
    "Footer": (7.5, MUTED, False, 0, 0),
    **{f"Note {tone.title()}": (9.5, INK, False, 8, 12) for tone in TONES},
}


def xml(text: str) -> Any:
    """An element from WordprocessingML that we wrote ourselves."""
    end = min(text.index(">"), text.index(" ") if " " in text else len(text))
    return parse_xml(f"{text[:end]} {nsdecls('w')}{text[end:]}")


def styled_document() -> Any:
    document = docx.Document()
    styles = document.styles
    for name, (size, colour, bold, before, after) in _PARAGRAPHS.items():
        style = _fresh(styles, name, WD_STYLE_TYPE.PARAGRAPH, colour, bold)
        style.font.name, style.font.size = _FONT, Pt(size)
        form = style.paragraph_format
        form.space_before, form.space_after = Pt(before), Pt(after)
        form.line_spacing = 1.12 if size == 9.5 and name != "Picture" else 1
        form.keep_with_next = name.startswith("Heading") or name == "Picture"
    _fresh(styles, "Muted", WD_STYLE_TYPE.CHARACTER, MUTED, None)
    _fresh(styles, "Caption Label", WD_STYLE_TYPE.CHARACTER, ACCENT, True)
    for tone, (dark, light) in TONES.items():
        _fresh(styles, tone.title(), WD_STYLE_TYPE.CHARACTER, dark, True)
        _box(styles[f"Note {tone.title()}"], dark, light)

    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Table Number"].paragraph_format.right_indent = Mm(NUMBER_INDENT_MM)
    styles["Picture"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    styles["TOC Heading"].paragraph_format.page_break_before = True
    styles["Footer"].paragraph_format.tab_stops.clear_all()
    for name in ("toc 1", "toc 2"):
        stops = styles[name].paragraph_format.tab_stops
        stops.add_tab_stop(Mm(11))
        stops.add_tab_stop(Mm(TEXT_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    for spacing in styles["List Bullet"].element.xpath(".//w:contextualSpacing"):
        spacing.getparent().remove(spacing)
    for language in styles.element.xpath(".//w:lang"):
        language.set(qn("w:val"), "en-GB")
    # Else Word opens it in the compatibility mode for its 2010 edition.
    for mode in document.settings.element.xpath('.//*[@w:name="compatibilityMode"]'):
        mode.set(qn("w:val"), "15")
    styles.element.append(_table_style())
    _number_headings(document)
    return document


def _fresh(styles: Any, name: str, kind: Any, colour: str, bold: bool | None) -> Any:
    """The style, new or cleared of the blank document's fonts."""
    if name not in styles:
        added = styles.add_style(name, kind, builtin=name.startswith("toc"))
        added.base_style = styles["Normal"] if kind == WD_STYLE_TYPE.PARAGRAPH else None
    style = styles[name]
    if name == "TOC Heading":
        style.base_style = styles["Normal"]  # it would inherit a chapter's number
    style.element._remove_rPr()
    style.font.color.rgb, style.font.bold = RGBColor.from_string(colour[1:]), bold
    return style


def _box(style: Any, dark: str, light: str) -> None:
    form = style.paragraph_format
    form.keep_together, form.left_indent, form.right_indent = True, Mm(3.5), Mm(2)
    sides = "".join(
        f'<w:{side} w:val="single" w:sz="{size}" w:space="6" w:color="{colour[1:]}"/>'
        for side, size, colour in (
            ("top", 4, light),
            ("left", 24, dark),
            ("bottom", 4, light),
            ("right", 4, light),
        )
    )
    spacing = style.element.pPr.spacing
    spacing.addprevious(xml(f"<w:pBdr>{sides}</w:pBdr>"))
    spacing.addprevious(xml(f'<w:shd w:val="clear" w:color="auto" w:fill="{light[1:]}"/>'))


def _table_style() -> Any:
    line = f'w:val="single" w:sz="4" w:space="0" w:color="{RULE[1:]}"'
    margins = {"top": 55, "left": 85, "bottom": 55, "right": 85}
    sides = "".join(f'<w:{side} w:w="{size}" w:type="dxa"/>' for side, size in margins.items())
    return xml(
        '<w:style w:type="table" w:customStyle="1" w:styleId="ReportTable">'
        '<w:name w:val="Report Table"/><w:basedOn w:val="TableNormal"/>'
        f"<w:tblPr><w:tblBorders><w:bottom {line}/><w:insideH {line}/></w:tblBorders>"
        f"<w:tblCellMar>{sides}</w:tblCellMar></w:tblPr>"
        '<w:tblStylePr w:type="firstRow"><w:tcPr>'
        f'<w:shd w:val="clear" w:color="auto" w:fill="{ACCENT[1:]}"/><w:vAlign w:val="bottom"/>'
        "</w:tcPr></w:tblStylePr></w:style>"
    )


def _number_headings(document: Any) -> None:
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="decimal"/>'
        f'<w:pStyle w:val="Heading{level + 1}"/><w:lvlText w:val="{text}"/><w:lvlJc w:val="left"/>'
        '<w:pPr><w:ind w:left="624" w:hanging="624"/></w:pPr>'
        f'<w:rPr><w:color w:val="{MUTED[1:]}"/></w:rPr></w:lvl>'
        for level, text in enumerate(("%1", "%1.%2"))
    )
    numbering = document.part.numbering_part.element
    numbering.insert(
        0,
        xml(
            f'<w:abstractNum w:abstractNumId="{_HEADING_NUMBERS}">'
            f'<w:multiLevelType w:val="multilevel"/>{levels}</w:abstractNum>'
        ),
    )
    number = numbering.add_num(_HEADING_NUMBERS).numId
    for level in range(2):
        numbered = document.styles[f"Heading {level + 1}"].element.pPr.get_or_add_numPr()
        numbered.get_or_add_ilvl().val = level
        numbered.get_or_add_numId().val = number
