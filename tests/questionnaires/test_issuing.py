import re
import zipfile

import openpyxl
import pytest

from bowtie import InputError
from questionnaires.anonymity import anonymiser
from tests.questionnaires.panels import STUDY, Panel, table


def everything_in(path):
    with zipfile.ZipFile(path) as archive:
        return " ".join(archive.read(name).decode() for name in archive.namelist())


def test_a_first_workbook_has_the_scale_choices_and_locks(panel):
    path = panel.issue().workbooks["E2"]
    book = openpyxl.load_workbook(path)
    sheet = book["Threat likelihood"]
    # The default anchor of rating 3 is 1e-2 a year.
    assert sheet["A4"].value.startswith("3 - possible:  about once in 100 years")
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("A10", "$1:$9")
    assert sheet.protection.sheet and sheet["C10"].protection.locked
    assert not sheet["D10"].protection.locked and sheet["D10"].number_format == "@"
    assert "D10" in sheet.data_validations.dataValidation[0].sqref
    choices = {cell.value for row in book["Lists"] for cell in row}
    assert {"4 - major", "2 to 4", "don't know", "yes"} <= choices
    room = [row["Category"] for row in table(path, "Threats") if row["Ref"] == "Add"]
    assert set(room) == {"Well", None}
    assert "vbaProject" not in everything_in(path)


def test_the_second_round_gives_feedback_and_no_identity(panel):
    panel.issue("evaluate")
    comments = {"E1": "As e3 and Dr Lastname say (first@example.org).", "E3": "1+1 is text"}
    for code, rating in (("E1", 1), ("E2", "2 to 3"), ("E3", 4), ("E4", 5)):
        panel.reply(code, {"L1": rating, "L2": 3}, {"L1": comments.get(code, "")})
    panel.collect()
    path = panel.issue().workbooks["E2"]
    (row,) = table(path, "Threat likelihood")
    assert [row[f"Said {step}"] for step in range(1, 6)] == [1, 0.5, 0.5, 1, 1]
    # Lower ends 1, 2, 4, 5; middles 1, 2.5, 4, 5; upper ends 1, 3, 4, 5.
    assert (row["Median"], row["Quartiles"]) == (3.25, "1.75 to 4.25")
    assert row["Your last answer"] == "2 to 3"
    assert row["The panel's comments"] == "• 1+1 is text\n• As [name] and Dr [name] say ([name])."
    assert [row["Ref"] for row in table(path, "Settled")] == ["L2"]
    texts = re.sub(r'\b(r|ref|sqref)="[^"]*"', "", everything_in(path))  # cell addresses
    assert not re.search(r"\bE[134]\b|Lastname|Firstname|example.org", texts)

    path = panel.issue(force=True, include=["surge"]).workbooks["E2"]
    assert [row["Ref"] for row in table(path, "Threat likelihood")] == ["L1", "L2"]


def test_the_facilitator_can_reword_or_withhold_a_comment(panel):
    panel.issue("evaluate")
    panel.reply("E1", {"L1": 1}, {"L1": "As the only geologist, no.", "L2": "Rude."})
    panel.collect()
    panel.decide("Comments", L1={"Shown as": "Geology says no."}, L2={"Shown as": None})
    rows = table(panel.issue().workbooks["E2"], "Threat likelihood")
    assert [row["The panel's comments"] for row in rows] == ["• Geology says no.", None]


def test_short_codes_are_hidden_only_where_they_are_codes(tmp_path):
    text = STUDY.replace("E2: {}", "A: {name: Prof. Vorname Größe}")
    hide = anonymiser(Panel(tmp_path, text).study)
    assert hide("A leak, says expert A. GRÖSSE agrees.") == "A leak, says [name]. [name] agrees."


def test_a_name_is_hidden_when_its_umlauts_are_written_out(tmp_path):
    hide = anonymiser(Panel(tmp_path, STUDY.replace("Lastname", "Müster")).study)
    assert hide("Ask Muester, or Muster.") == "Ask [name], or [name]."


def test_a_name_that_is_also_a_word_of_the_study_stays_readable(tmp_path):
    hide = anonymiser(Panel(tmp_path, STUDY.replace("Lastname", "Casing")).study)
    assert hide("The casing rusts, says Casing.") == "The casing rusts, says [name]."


def test_a_round_is_not_issued_twice_by_accident(panel):
    first = panel.issue("identify").workbooks
    kept = first["E1"].read_bytes()
    with pytest.raises(InputError, match="issued but not collected"):
        panel.issue()
    panel.path.write_text(STUDY.replace("E4: {}", "E4: {}\n  a/b: {}"), encoding="utf-8")
    again = panel.issue(round=1).workbooks
    assert again["a/b"].name == "round-1-a_b.xlsx" and again["a/b"].exists()
    assert first["E1"].read_bytes() == kept


def test_a_renamed_study_does_not_lose_its_rounds_unnoticed(panel, tmp_path):
    panel.issue("evaluate")
    panel.replies(L1=[3, 3, 3, 3])
    panel.collect()
    panel.apply()
    panel.path = panel.path.rename(tmp_path / "study v2.yaml")
    (warning,) = panel.issue().warnings
    assert "records round 1, but this folder does not hold it" in warning.message
    mailing = panel.issue(folder=tmp_path / "study-delphi")
    assert (mailing.round, mailing.settled, mailing.warnings) == (2, 1, ())


def test_what_cannot_be_issued_is_explained(panel, tmp_path):
    with pytest.raises(InputError, match='Did you mean "evaluate"'):
        panel.issue("evalute")
    with pytest.raises(InputError, match="no experts"):
        Panel(tmp_path, "hazard: H\ntop_event: T").issue()
    with pytest.raises(InputError, match=r"must be above 0\.5"):
        Panel(tmp_path, STUDY + "delphi: {agreement: 0.5}").issue()
