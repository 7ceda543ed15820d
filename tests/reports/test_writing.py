"""The files as a user gets them, from a study whose every label is awkward."""

import json
import re
import shutil
import zipfile

import pytest
from lxml import etree
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

import bowtie
import reports
from bowtie.files.yaml_file import yaml_text
from bowtie_cli.main import main
from tests.reports.pictures import leave_plots_blank

AWKWARD = """</script><script>alert("a")</script> 'b' \\n #c $d$ {{e}} H₂ ≥ ü"""
BARRIER = 'trip "<1>"'
STUDY = {
    "title": f"Title {AWKWARD}",
    "hazard": f"Hazard {AWKWARD}",
    "top_event": f"Top {AWKWARD}",
    "tolerable_frequencies": {"4": 0.01},
    "barriers": {
        BARRIER: {"name": f"Trip {AWKWARD}", "probability": 0.02, "owner": "Instrument engineer"},
        "valve": {"name": "Valve", "probability": 0.1},
    },
    "threats": {
        "fill": {"name": f"Fill {AWKWARD}", "frequency": 0.1, "barriers": [BARRIER]},
        "surge": {"name": "Surge", "frequency": 0.3, "barriers": [BARRIER]},
    },
    "consequences": {"c": {"name": f"Fire {AWKWARD}", "severity": 4, "barriers": ["valve"]}},
    "document": {"scope": f"Scope {AWKWARD}"},
}
LABELS = [
    f"{word} {AWKWARD}" for word in ("Title", "Hazard", "Top", "Trip", "Fill", "Fire", "Scope")
]
QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
QUIET += ["--disable-component-update", "--disable-sync"]


def absent_labels(text):
    squeezed = re.sub(r"\s", "", text)
    return [label for label in LABELS if re.sub(r"\s", "", label) not in squeezed]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "study.yaml"
    path.write_text(yaml_text(STUDY), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def results(study):
    assert main(["assess", str(study), "--out", str(study.parent / "out")]) == 0
    return study.parent / "out"


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def page(browser, results):
    """The report in a browser. Any error, dialog or request fails the test."""
    page, address = browser.new_page(), (results / "report.html").as_uri()
    events = []
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", events.append)
    page.on("dialog", lambda dialog: (events.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: events.append(request.url))
    page.goto(address)
    yield page
    page.close()
    assert [event for event in events if not str(event).startswith("data:")] == [address]


def test_the_results_folder(results, study, cli):
    names = {path.name for path in results.glob("[!.]*")}
    assert names == {"bowtie.svg", "report.html", "results.json", "results.xlsx"}
    written = json.loads((results / "results.json").read_text(encoding="utf-8"))
    assert written == cli("assess", study, "--json").json
    assert etree.parse(results / "bowtie.svg").getroot().tag.endswith("svg")


def test_labels_are_literal_in_pdf(study, cli):
    path = study.with_name("report.pdf")
    assert cli("report", study, "-o", path).code == 0
    assert absent_labels("".join(page.extract_text() for page in PdfReader(path).pages)) == []


def test_labels_are_literal_in_word(study, monkeypatch):
    leave_plots_blank(monkeypatch)
    assessment = bowtie.assess(bowtie.load(study))
    with zipfile.ZipFile(reports.write_report(assessment, study.with_name("report.docx"))) as file:
        body = etree.XML(file.read("word/document.xml"))
    assert absent_labels("".join(text.text or "" for text in body.iter("{*}t"))) == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "taken.pdf"], "exists already"),
        (["-o", "report.txt"], ".pdf, .docx or .html"),
        (["-o", "new.pdf", "--records", "records.csv"], "--as-of"),
        (["-o", "new.pdf", "--previous", "absent.yaml"], "no such file"),
    ],
)
def test_a_refusal_writes_nothing(study, cli, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken.pdf").write_bytes(b"mine")
    run = cli("report", study, *options)
    assert (run.code, message in run.err) == (2, True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"mine"]


def test_a_click_on_a_barrier_shows_its_data_its_places_and_the_risk_without_it(page):
    assert absent_labels(page.inner_text("main")) == []
    page.locator(".viewer [data-node^='barrier:trip']").last.click()
    details = page.inner_text("#details")
    assert all(text in details for text in (f"Trip {AWKWARD}", "Instrument engineer", "Surge"))
    assert page.locator(".viewer .marked").count() == 2
    # (0.1 + 0.3) × 0.02 × 0.1 with it, and 50 times that without.
    fire = page.locator("#details table").last.locator("tr").last.locator("td")
    assert fire.all_inner_texts() == ["8.0e-4 tolerable", "0.04 intolerable"]
    page.keyboard.press("Escape")
    assert page.is_hidden("#details")


def test_search_pan_and_zoom(page):
    def view():
        return list(map(float, page.get_attribute(".viewer > svg", "viewBox").split()))

    page.fill("#search", "INSTRUMENT eng")
    assert page.inner_text("#matches p") == "1 match"
    page.fill("#search", "surge")
    page.press("#search", "Enter")
    assert page.inner_text("#details h2") == "Surge"
    page.keyboard.press("Escape")

    page.get_by_role("button", name="Fit").click()
    x, _, width, _ = view()
    frame = page.locator(".viewer").bounding_box()
    middle = (frame["x"] + frame["width"] / 2, frame["y"] + frame["height"] / 2)
    page.mouse.move(*middle)
    page.mouse.down()
    page.mouse.move(middle[0] - 100, middle[1])
    page.mouse.up()
    assert view()[0] - x == pytest.approx(100 * width / frame["width"], rel=0.02)
    page.mouse.wheel(0, -100)
    page.wait_for_function(
        f"() => document.querySelector('.viewer > svg').viewBox.baseVal.width < {0.9 * width}"
    )
