"""The three writers, on one description."""

import html
import io
import re
import zipfile

import docx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from PIL import ImageFont
from pypdf import PdfReader

from bowtie import InputError
from reports.diagram.font import font_file
from reports.document import (
    Bullets,
    Cell,
    Facts,
    Figure,
    Heading,
    Note,
    Paragraph,
    Ref,
    Report,
    Span,
    Table,
    render,
    write_document,
)
from reports.document.layout import lay_out, words
from reports.document.word_markup import run
from reports.document.word_styles import xml

AWKWARD = """<script>"a"</script> 'b' \\n #c $d$ {{e}} *f* _g_ @h [i] // H₂ ≥ ü &amp;"""
PLACES = ["title", "cover", "footer", "heading", "text", "item", "note", "fact", "table", "cell"]
PLACES += ["header", "figure"]
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="{}mm" height="{}mm" viewBox="0 0 9 9"></svg>'


def awkward(place):
    return f"{place} {AWKWARD}"


REPORT = Report(
    awkward("title"),
    [
        Heading(awkward("heading")),
        Paragraph([awkward("text"), " See ", Ref("rows"), " in ", Ref("part"), "."]),
        Bullets([Span(awkward("item"), "strong"), "bell\x07"]),
        Note(awkward("note"), "Mind it.", "bad"),
        Facts([("Name", awkward("fact"))]),
        Table(
            awkward("table"), [awkward("header"), "B"], [[Cell(awkward("cell"), "good"), "W" * 200]]
        ),
        Heading("Part", 2, "part"),
        Table("Rows", ["Repeated", "Count"], [["row", str(n)] for n in range(60)], "rows"),
        Figure(awkward("figure"), SVG.format(400, 250), sheet=True),
        Heading("Last"),
    ],
    facts=[("Site", awkward("cover"))],
    footer=awkward("footer"),
)


def squeezed(text):
    return re.sub(r"\s", "", text)


@pytest.fixture(scope="module")
def pdf():
    return PdfReader(io.BytesIO(render(REPORT, "pdf")))


@pytest.fixture(scope="module")
def word():
    return render(REPORT, "docx")


@pytest.fixture(scope="module")
def texts(pdf, word):
    with zipfile.ZipFile(io.BytesIO(word)) as package:
        parts = [
            package.read(n) for n in package.namelist() if re.search("document.xml$|footer", n)
        ]
    page = render(REPORT, "html").decode()
    assert "<script" not in page
    return {
        "pdf": "".join(page.extract_text() for page in pdf.pages),
        "docx": "".join(t.text or "" for part in parts for t in etree.XML(part).iter("{*}t")),
        "html": html.unescape(re.sub("<[^>]*>", "", page)),
    }


@pytest.mark.parametrize("format", ["pdf", "docx", "html"])
def test_text_appears_literally_and_references_are_numbered(texts, format):
    text = squeezed(texts[format])
    assert [place for place in PLACES if squeezed(awkward(place)) not in text] == []
    assert "SeeTable2insection1.1." in text
    assert "W" * 200 in text


def test_the_pdf_has_contents_page_numbers_and_repeats_a_header(pdf):
    pages = [squeezed(page.extract_text()) for page in pdf.pages]
    assert re.search(rf"2Last\.*{len(pages)}", pages[1])
    assert all(f"Page{n}of{len(pages)}" in page for n, page in enumerate(pages[1:], start=2))
    with_rows = [page for page in pages if re.search(r"row\d", page)]
    assert len(with_rows) > 1
    assert all("RepeatedCount" in page for page in with_rows)
    assert [page for page in pages if "Table2continued" in page] == with_rows[1:]
    assert [page.mediabox.width > page.mediabox.height for page in pdf.pages].count(True) == 1


def test_a_word_wider_than_its_column_is_broken(pdf):
    longest = max(re.findall("W+", pdf.pages[2].extract_text()), key=len)
    # A W of 7.5 pt is 2.6 mm wide, so the page's 170 mm hold 65.
    assert 5 < len(longest) < 65


def test_a_cell_taller_than_a_page_runs_on_to_the_next():
    tall = "\n".join(f"line{number}." for number in range(150))
    pages = PdfReader(io.BytesIO(render(Report("", [Table("", ["a"], [[tall]])]), "pdf"))).pages
    assert len(pages) > 2
    assert "line149." in pages[-1].extract_text()


def test_word_has_real_styles_tables_and_fields(word):
    document = docx.Document(io.BytesIO(word))
    styles = {paragraph.style.name for paragraph in document.paragraphs}
    assert {"Title", "Heading 1", "Heading 2", "Caption", "List Bullet", "toc 1"} <= styles
    body = document.element.body
    used = set(body.xpath(".//w:pStyle/@w:val | .//w:rStyle/@w:val | .//w:tblStyle/@w:val"))
    assert used <= {style.style_id for style in document.styles}
    assert len(document.tables[-1].rows) == 61
    assert len(body.xpath(".//w:tblHeader")) == 2
    fields = {text.split()[0] for text in body.xpath(".//w:instrText/text()")}
    assert fields == {"TOC", "PAGEREF", "SEQ"}
    assert set(body.xpath(".//w:hyperlink/@w:anchor")) <= set(
        body.xpath(".//w:bookmarkStart/@w:name")
    )
    assert [s.page_width > s.page_height for s in document.sections] == [False, False, True, False]
    assert document.inline_shapes[0].height.mm == pytest.approx(172, abs=0.5)


@given(st.text())
def test_any_text_gives_sound_word_markup(text):
    (block,) = lay_out(Report("", [Paragraph(text)]))["blocks"]
    element = xml(f"<w:p>{run(words(block['runs']))}</w:p>")
    assert element.text == words(block["runs"])


def test_a_number_is_never_broken_after_its_minus():
    report = Report("", [Paragraph("From 4.6e-10 to 8.3e-6"), Table("", ["a"], [["1e-5"]])])
    document = docx.Document(io.BytesIO(render(report, "docx")))
    assert "From 4.6e-10 to 8.3e-6" in [paragraph.text for paragraph in document.paragraphs]
    assert len(document.element.xpath(".//w:noBreakHyphen")) == 2
    assert "1e-5" in document.element.xpath(".//w:t/text()")
    assert '<span class="whole">8.3e-6</span>' in render(report, "html").decode()


def test_a_verdict_has_room_in_word_even_without_arial():
    rows = [["long " * 60, Cell("unproven", "caution")]]
    document = docx.Document(io.BytesIO(render(Report("", [Table("", "ab", rows)]), "docx")))
    font = ImageFont.truetype(font_file(bold=True), 800)
    cell_margins = 2 * 85 / 20
    assert document.tables[0].columns[1].width.pt - cell_margins > font.getlength("unproven") / 100


@given(st.lists(st.lists(st.text(max_size=60), min_size=3, max_size=3), max_size=4))
def test_the_columns_share_the_whole_width(rows):
    (table,) = lay_out(Report("", [Table("", ["a", "b", "c"], rows)]))["blocks"]
    assert sum(table["shares"]) == pytest.approx(1)
    assert min(table["shares"]) > 0


def test_only_single_numbers_are_set_to_the_right():
    rows = [["1", "5.83", "1 to 2", "12 %"], ["2", "1e-5", "0.1", "–"]]
    (table,) = lay_out(Report("", [Table("", list("abcd"), rows)]))["blocks"]
    assert table["numeric"] == [False, True, False, True]


def test_another_extension_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.pdf, \.docx or \.html"):
        write_document(REPORT, tmp_path / "report.doc")
