import json
from datetime import date
from pathlib import Path

import pytest
from openpyxl import load_workbook

from bowtie.files.yaml_file import yaml_text
from reports.review.writing import write_review
from tests.bowtie.review.cases import AS_OF, STANDARD, reviewed, site, trials, write

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "barrier-review"
FILES = [EXAMPLE / "study.yaml", EXAMPLE]


def saved(folder, study):
    (folder / "site.yaml").write_text(yaml_text(study.to_data()), encoding="utf-8")
    return folder / "site.yaml"


def test_the_degrading_valve_changes_the_examples_ranking(cli):
    early = cli("review", *FILES, "--as-of", "2023-12-31", "--json").json
    late = cli("review", *FILES, "--as-of", "2025-12-31", "--json").json
    assert early["risk"]["evidenced"]["ranking"] == ["groundwater", "fire"]
    assert late["risk"]["designed"]["ranking"] == ["groundwater", "fire"]
    assert late["risk"]["evidenced"]["ranking"] == ["fire", "groundwater"]
    # Twelve valves are tested twice a year, and one more fails in the incident.
    valve = late["barriers"]["valve"]
    trend = [(year["failures"], year["trials"]) for year in valve["trend"].values()]
    assert trend == [(0, 24), (2, 24), (6, 25)]
    assert (valve["verdict"], valve["direction"]) == ("fails", "worsening")
    assert late["actions"][0]["id"] == "improve:valve"
    assert cli("check", FILES[0], "--strict").code == 0


def test_the_summary_leads_with_bare_lines(cli):
    run = cli("review", *FILES, "--as-of", "2025-12-31", "--without", "shutdown")
    assert run.code == 0
    assert run.out.splitlines()[2] == "LINES WITH NO WORKING BARRIER"
    assert "May Gas detection and shutdown be taken out of service? NO" in run.out
    assert run.out.isascii()


def test_the_report_opens_with_failures_that_are_not_counted(tmp_path):
    review = reviewed(tmp_path, ["2025-03-01,vlave,test,fail", "2025-03-01,pump,test,pass"])
    page = write_review(review, tmp_path / "out")[0].read_text(encoding="utf-8")
    assert page.index("1 matching no barrier. Check them") < page.index("stand as follows")


def test_the_reference_study_with_plain_records(cli, shared, tmp_path):
    study, records = shared / "cases" / "shared-barrier.yaml", write(tmp_path, trials(149))
    barriers = cli("review", study, records, "--as-of", AS_OF, "--json").json["barriers"]
    keys = ("trials", "failures", "verdict", "state")
    assert [barriers["valve"][key] for key in keys] == [149, 0, "meets", "in_service"]
    assert [barriers["steel"][key] for key in keys] == [0, 0, None, "no_records"]


@pytest.mark.parametrize(
    ("criticality", "rows", "code"),
    [
        ("critical", trials(5), 0),
        ("critical", [*trials(5), "2025-12-01,alarm,impairment,"], 0),
        ("critical", [*trials(5), "2025-12-01,valve,impairment,"], 1),
        ("high", ["2025-01-01,valve,test,pass"], 1),
        ("critical", trials(100, 6), 1),
        ("critical", [], 1),
        ("low", trials(100, 6), 0),
    ],
)
def test_strict(cli, tmp_path, criticality, rows, code):
    study = site({"probability": 0.02, "performance": STANDARD, "criticality": criticality})
    arguments = ("review", saved(tmp_path, study), write(tmp_path, rows), "--as-of", AS_OF)
    assert cli(*arguments, "--strict").code == code


def test_bad_arguments(cli, tmp_path):
    for arguments, message in (
        ([FILES[0], "--as-of", AS_OF], "Name a file of records"),
        ([FILES[0], tmp_path / "none.csv", "--as-of", AS_OF], "no such file"),
        ([*FILES, "--as-of", "soon"], "is not a date"),
        ([*FILES, "--as-of", AS_OF, "--without", "valv"], 'Did you mean "valve"'),
    ):
        run = cli("review", *arguments)
        assert (run.code, message in run.err) == (2, True)


def test_from_the_blank_form_through_two_reviews(cli, tmp_path):
    study, form, first = saved(tmp_path, site()), tmp_path / "records.xlsx", tmp_path / "first"
    assert cli("records", study, "-o", form).code == 0
    assert cli("records", study, "-o", form).code == 2
    book = load_workbook(form)
    for column, value in enumerate([date(2025, 6, 1), "valve", "V1", "test", "fail"], start=1):
        book["Records"].cell(4, column, value)
    book.save(form)
    arguments = ("review", study, form, "--as-of", "2025-06-30", "--out", first, "--json")
    run = cli(*arguments)
    assert run.json == json.loads((first / "review.json").read_text(encoding="ascii"))
    assert "not read" not in run.err

    book = load_workbook(first / "review.xlsx")
    sheet = book["Actions"]
    assert sheet["N4"].value == "restore:valve"
    sheet["D4"], sheet["F4"], sheet["B12"] = "Night shift", "in progress", "Order spare seals"
    book.save(first / "review.xlsx")
    assert "you changed it" in cli(*arguments).err

    for given in (["--actions", first / "review.xlsx"], [first / "review.xlsx"]):
        second = cli("review", study, form, *given, "--as-of", AS_OF, "--json").json
        actions = {action["id"]: action for action in second["actions"]}
        entered = [actions["restore:valve"][key] for key in ("owner", "stage", "due", "late")]
        assert entered == ["Night shift", "do", "2025-07-07", True]
        assert actions["own:1"]["action"] == "Order spare seals"
        assert second["rows"]["read"] == 1


def test_users_text_stays_text(tmp_path):
    study = site({"name": "<script>x</script> $a$", "owner": "=1+1", "probability": 0.02})
    rows = ["2025-12-01,valve,test,fail,@SUM(1),<img src=x>", "+2+2,pump,test,fail"]
    write_review(reviewed(tmp_path, rows, study, without="alarm"), tmp_path / "out")
    page = (tmp_path / "out" / "review.html").read_text(encoding="utf-8")
    assert "<script>x" not in page
    assert 'data-node="barrier:valve"' in page
    assert "&lt;img src=x&gt;" in page
    book = load_workbook(tmp_path / "out" / "review.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "=1+1" in [cell.value for cell in cells]
    assert not [cell for cell in cells if cell.data_type == "f"]
