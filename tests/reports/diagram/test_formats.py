"""Each format, read back by another program."""

import base64
import io
import re

import pytest
from fontTools.ttLib import TTFont
from lxml import etree, html
from PIL import Image
from pypdf import PdfReader

from reports.diagram import draw, draw_sheets, write_sheets
from tests.bowtie.studies import study_of

LABELS = ["<script>", "\"a\" 'b'", "\\N \\ c\\", "#d $e$", "{f} &lt;", "H₂ ≥ Ü"]


@pytest.fixture(scope="module")
def sheet():
    """Each label in one kind of place, and as an id."""
    hazard, top, barrier, factor, consequence, site = LABELS
    return draw(
        study_of(
            title=" ".join(LABELS),
            hazard=hazard,
            top_event=top,
            document={"site": site},
            barriers={"b": {"name": barrier, "escalation": [{"name": factor}]}},
            threats={label: {"barriers": ["b"]} for label in LABELS},
            consequences={"c": {"name": consequence}, "d": {"name": "Bell\x07 and\nline"}},
        )
    )


def written(sheets, path):
    [path] = write_sheets(sheets, path)
    return path.read_bytes()


def assert_literal(text):
    # In the title, as a threat, and in a place of its own; the barrier's on six lines.
    assert [text.count(label) for label in LABELS] == [3, 3, 8, 3, 3, 3]


def test_svg(sheet):
    root = etree.fromstring(sheet.svg())
    text = "|".join(element.text for element in root.iter("{*}text"))
    assert_literal(text)
    assert not list(root.iter("{*}script"))
    assert {f"threat:{label}" for label in LABELS} <= set(root.xpath("//@data-node"))
    fonts = re.findall(r"base64,([^)]+)", root.find("{*}style").text)
    carried = {c for f in fonts for c in TTFont(io.BytesIO(base64.b64decode(f))).getBestCmap()}
    assert set(map(ord, text.replace("|", ""))) <= carried


def test_pdf_is_text_in_our_own_font(sheet, tmp_path):
    [page] = PdfReader(io.BytesIO(written([sheet], tmp_path / "a.pdf"))).pages
    assert_literal(page.extract_text())
    fonts = [font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values()]
    assert fonts and all("DejaVuSans" in name for name in fonts)
    assert not page.images


def test_png(sheet):
    picture = Image.open(io.BytesIO(sheet.png())).convert("RGB")
    assert picture.width == pytest.approx(sheet.size[0] / 72 * 200, abs=1)
    [top] = (box for box in sheet._scene.boxes if box.node == "top")
    place = [length * picture.width / sheet._scene.width for length in top.point((0.5, 0.1))]
    assert "#{:02x}{:02x}{:02x}".format(*picture.getpixel(tuple(place))) == top.fill


def test_dot(sheet, tmp_path):
    text = written([sheet], tmp_path / "a.dot").decode()
    # Graphviz's escString: \n and \l end a line, another escaped character is itself.
    labels = "|".join(re.findall(r' label="((?:[^"\\]|\\.)*)"', text))
    plain = re.sub(r"\\(.)", lambda m: "|" if m[1] in "nl" else m[1], labels)
    assert_literal(plain.replace("&amp;", "&"))
    nodes = set(re.findall(r'^  (n\w+) \[pos="[\d.,]+!"', text, re.MULTILINE))
    edges = re.findall(r"(n\d+) -- (n\d+)", text)
    assert edges and all(set(edge) <= nodes for edge in edges)


def test_drawio_has_connected_shapes(sheet, tmp_path):
    root = etree.fromstring(written([sheet], tmp_path / "a.drawio"))
    shapes = {
        cell.get("id"): html.fromstring(cell.get("value") or "<p/>").text_content()
        for cell in root.iterfind(".//mxCell[@vertex]")
    }
    assert_literal("|".join(shapes.values()))
    edges = [
        (shapes[c.get("source")], shapes[c.get("target")]) for c in root.iterfind(".//*[@edge]")
    ]
    # Two for each of six threats; one each for the hazard, the factor and two consequences.
    assert len(edges) == 16 and (LABELS[4], LABELS[1]) in edges


def test_other_scripts_are_kept_and_do_not_spoil_their_line(tmp_path):
    sheet = draw(study_of(threats={"t": {"name": "氢气 leak"}, "u": {"name": "שלום تسرب"}}))
    assert sheet.foreign_characters == set("氢气") and "氢气" in sheet.svg(font=False)
    [page] = PdfReader(io.BytesIO(written([sheet], tmp_path / "a.pdf"))).pages
    assert "leak" in page.extract_text()


def test_several_sheets_become_pages_or_numbered_files(assessed, tmp_path):
    sheets = draw_sheets(assessed("depleted-field"), "A3")
    count = len(sheets)
    names = [path.name for path in write_sheets(sheets, tmp_path / "a.b.dot")]
    assert count > 1 and names == [f"a.b-{n + 1}.dot" for n in range(count)]
    pdf = PdfReader(io.BytesIO(written(sheets, tmp_path / "a.pdf")))
    assert [item.title for item in pdf.outline] == [sheet.title for sheet in sheets]
    assert len(etree.fromstring(written(sheets, tmp_path / "a.drawio"))) == len(pdf.pages) == count
