import copy
import io

import openpyxl
import pytest
from openpyxl.comments import Comment

import bowtie
from bowtie import InputError
from bowtie.tables import read_sheets
from bowtie.workbook.updating import updated_workbook
from tests.bowtie.tables.samples import parts_of, rewritten
from tests.bowtie.workbook.studies import workbook


@pytest.fixture
def own(tmp_path):
    """A workbook with a sheet, a column, a comment and calculated formulas of the user's own."""
    book = openpyxl.load_workbook(io.BytesIO(workbook("minimal")))
    book.create_sheet("Minutes")["A1"] = "Agreed on Monday"
    book["Threats"]["AD3"], book["Threats"]["AD4"] = "My note", "Ask the vendor"
    book["Threats"]["B5"].comment = Comment("Check this", "")
    book["Barriers"]["H5"], book["Barriers"]["H6"] = "=1/100", "=2/100"
    del book["Rating rounds"]
    book.save(tmp_path / "site.xlsx")
    results = [(f"<f>{n}/100</f><v></v>", f"<f>{n}/100</f><v>0.0{n}</v>") for n in (1, 2)]
    return rewritten(tmp_path / "site.xlsx", *results)


def test_a_delphi_round_changes_cells_and_keeps_all_else(own):
    document = bowtie.load(own).document
    data = copy.deepcopy(document.data)
    data["experts"] = {f"E{n}": {} for n in range(5)}
    rated = {"ratings": {"E0": "2 to 4", "E4": None}, "rounds": {"E0": 1}}
    del data["threats"]["corrosion"], data["barriers"]["trip"]["probability"]
    data["barriers"]["trip"] |= rated
    data["threats"]["new"] = {"name": "=Sabotage", "barriers": list(data["barriers"])}
    data["barriers"]["fence"] = {"name": "Fence"}
    data["threats"]["new"]["barriers"].append("fence")
    data["delphi"] = {"rounds": {"1": {"removed": ["corrosion, by vote"]}}}
    before = parts_of(own.read_bytes())

    update = updated_workbook(document, data)

    own.write_bytes(update.content)
    assert update.path == own
    assert bowtie.load(own).document.data == data
    assert update.notes == (
        "Your own entries stay in the cleared row 4 of Threats.",
        "The formula in Barriers!H5 gives way to a value.",
    )
    book = openpyxl.load_workbook(own)
    assert book["Minutes"]["A1"].value == "Agreed on Monday"
    assert book["Threats"]["AD4"].value == "Ask the vendor"
    assert book["Threats"]["B5"].comment.text == "Check this"
    assert book["Barriers"]["H6"].value == "=2/100"
    assert parts_of(update.content)["xl/styles.xml"] == before["xl/styles.xml"]
    assert "Rating rounds" in [sheet.name for sheet in read_sheets(own)]


def test_new_columns_for_experts_follow_the_order_of_the_panel(own):
    document = bowtie.load(own).document
    data = copy.deepcopy(document.data)
    data["experts"] = {"E1": {}, "E2": {}}
    data["threats"] |= {"a": {"ratings": {"E2": 1}}, "b": {"ratings": {"E1": 2}}}
    book = openpyxl.load_workbook(io.BytesIO(updated_workbook(document, data).content))
    assert [cell.value for cell in book["Ratings"][3] if cell.value][-2:] == ["E1", "E2"]


def test_a_register_becomes_a_study_workbook_beside_it(tmp_path):
    (tmp_path / "r.csv").write_text("Threat;Barrier\nLeak;Valve\n", encoding="utf-8")
    document = bowtie.load(tmp_path / "r.csv").document
    data = copy.deepcopy(document.data)
    data["threats"]["leak"]["rating"] = 3
    update = updated_workbook(document, data)
    assert update.path == tmp_path / "r.xlsx" and "not carried over" in update.notes[0]
    update.path.write_bytes(update.content)
    assert bowtie.load(update.path).content.threats["leak"].rating == (3, 3)


def test_a_file_that_changed_meanwhile_is_refused(tmp_path):
    (tmp_path / "r.csv").write_text("Threat;Barrier\nLeak;Valve\n", encoding="utf-8")
    document = bowtie.load(tmp_path / "r.csv").document
    (tmp_path / "r.csv").write_text("Threat;Barrier\nLeak;Trip\n", encoding="utf-8")
    with pytest.raises(InputError, match="changed after it was read"):
        updated_workbook(document, document.data)
