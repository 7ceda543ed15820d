"""WordprocessingML for text, fields and tables. All text passes through `run`, which escapes it.

python-docx's own tables take minutes for thousands of rows.
"""

from collections.abc import Iterable, Sequence
from xml.sax.saxutils import escape

from reports.document.layout import NUMBER_INDENT_MM, POWER, TEXT_WIDTH_MM, Data
from reports.document.palette import TONES

TWIPS_A_MM = 1440 / 25.4
TAB = "<w:r><w:tab/></w:r>"

_TEXT = '<w:t xml:space="preserve">'
_FIELD_END = '<w:fldChar w:fldCharType="end"/>'
_FOR_WORD = (
    "<w:r><mc:AlternateContent"
    ' xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
    ' xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15">{}</mc:Choice><mc:Fallback/></mc:AlternateContent></w:r>'
)


def run(text: str, style: str = "") -> str:
    return _styled("<w:br/>".join(map(_line, text.split("\n"))), style)


def _line(text: str) -> str:
    text = escape(text)
    # A number by itself has room in its cell, and keeps the hyphen that Excel can read.
    if not POWER.fullmatch(text):
        minus = f"</w:t><w:noBreakHyphen/>{_TEXT}"
        text = POWER.sub(lambda number: number[0].replace("-", minus), text)
    return f"{_TEXT}{text}</w:t>"


def runs(parts: Iterable[Data], tone: str = "") -> str:
    # A link to a row leads to its table.
    return "".join(
        link(part["link"].partition("r")[0], run(part["text"], (part["style"] or tone).title()))
        for part in parts
    )


def link(anchor: str, content: str) -> str:
    return f'<w:hyperlink w:anchor="_Ref_{anchor}">{content}</w:hyperlink>' if anchor else content


def bookmark(anchor: str, content: str) -> str:
    start = f'<w:bookmarkStart w:id="{anchor[1:]}" w:name="_Ref_{anchor}"/>'
    return f'{start}{content}<w:bookmarkEnd w:id="{anchor[1:]}"/>'


def field(instruction: str, shown: str = "", style: str = "") -> str:
    start = "".join(_styled(part, style) for part in _field_start(instruction))
    return start + run(shown, style) + _styled(_FIELD_END, style)


def contents_field() -> tuple[str, str]:
    """The start and the end of the field that lets Word rebuild the contents.

    Only Word sees it, because LibreOffice leaves the page numbers inside such a field empty.
    """
    start = "".join(map(_FOR_WORD.format, _field_start(r'TOC \o "1-2" \h \z')))
    return start, _FOR_WORD.format(_FIELD_END)


def _field_start(instruction: str) -> tuple[str, ...]:
    return (
        '<w:fldChar w:fldCharType="begin"/>',
        f'<w:instrText xml:space="preserve"> {instruction} </w:instrText>',
        '<w:fldChar w:fldCharType="separate"/>',
    )


def _styled(content: str, style: str) -> str:
    named = f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else ""
    return f"<w:r>{named}{content}</w:r>"


def paragraph(style: str, content: str, settings: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{settings}</w:pPr>{content}</w:p>'


def caption(kind: str, block: Data) -> str:
    number = field(rf"SEQ {kind} \* ARABIC", block["number"], "CaptionLabel")
    label = bookmark(block["anchor"], run(f"{kind} ", "CaptionLabel") + number)
    settings = "<w:keepNext/>" if kind == "Table" else '<w:spacing w:before="80" w:after="160"/>'
    return paragraph("Caption", label + run(f"  {block['caption']}"), settings)


def table(
    shares: Sequence[float],
    rows: Sequence[Sequence[Data]],
    header: Sequence[str] = (),
    numeric: Sequence[bool] = (False, False),
    *,
    whole: bool = False,
    whole_rows: bool = False,
    has_note: bool = False,
) -> str:
    widths = [round(share * TEXT_WIDTH_MM * TWIPS_A_MM) for share in shares]
    lines = []
    if header:
        right = f'<w:ind w:right="{round(NUMBER_INDENT_MM * TWIPS_A_MM)}"/><w:jc w:val="right"/>'
        titles = "".join(
            _cell(width, "", paragraph("TableHeading", run(title), "<w:keepNext/>" + right * flag))
            for width, title, flag in zip(widths, header, numeric, strict=True)
        )
        lines.append(f"<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>{titles}</w:tr>")
    for place, row in enumerate(rows, start=1):
        would_be_alone = whole_rows and place in (1, len(rows) - 1)
        keep = "<w:keepNext/>" * ((whole or would_be_alone) if place < len(rows) else has_note)
        cells = "".join(
            _cell(width, cell["tone"], _cell_text(cell, flag, keep))
            for width, cell, flag in zip(widths, row, numeric, strict=True)
        )
        lines.append(f"<w:tr>{'<w:trPr><w:cantSplit/></w:trPr>' * whole_rows}{cells}</w:tr>")
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="ReportTable"/><w:tblW w:w="{sum(widths)}" '
        'w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        f'<w:tblLook w:val="{"0620" if header else "0600"}" w:firstRow="{int(bool(header))}"/>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(lines)}</w:tbl>"
    )


def _cell_text(cell: Data, numeric: bool, settings: str) -> str:
    style = "TableNumber" if numeric else "TableText"
    return paragraph(style, runs(cell["runs"], cell["tone"]), settings)


def _cell(width: int, tone: str, content: str) -> str:
    ground = f'<w:shd w:val="clear" w:color="auto" w:fill="{TONES[tone][1][1:]}"/>' if tone else ""
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{ground}</w:tcPr>{content}</w:tc>'
