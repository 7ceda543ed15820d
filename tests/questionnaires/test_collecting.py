import datetime
import json
import shutil
from pathlib import Path

import pytest

import bowtie
import questionnaires
from bowtie import InputError
from tests.questionnaires.panels import STUDY, Panel, proposing, table


def problems(result):
    return "\n".join(map(str, result.problems))


def answers(panel, ref):
    return {code: str(answer) for code, answer in panel.item(ref).answers.items()}


def swap(sheet, first, second, columns):
    for column in columns:
        a, b = sheet[f"{column}{first}"], sheet[f"{column}{second}"]
        a.value, b.value = b.value, a.value


def test_returns_are_known_by_their_content(panel):
    def sort_and_insert(book):
        sheet = book["Threat likelihood"]
        swap(sheet, 10, 11, "ABCDE")
        sheet.insert_rows(11, 2)
        sheet.insert_cols(4)
        sheet.title = "mine"
        del book["Start"]

    def lose_references(book):
        book["Threat likelihood"]["A10"] = book["Threat likelihood"]["C11"] = None

    panel.issue("evaluate")
    panel.reply("E1", {"L1": "1 - very unlikely", "L2": 5}, edit=sort_and_insert, name="E2.xlsx")
    (panel.returns / "mail").mkdir()
    panel.reply("E2", {"L1": "Likely", "L2": "2-3"}, edit=lose_references, name="mail/x.xlsx")
    result = panel.collect()
    assert answers(panel, "L1") == {"E1": "1", "E2": "4"}
    assert answers(panel, "L2") == {"E1": "5", "E2": "2 to 3"}
    assert (result.problems, result.missing, result.response_rate) == ([], ["E3", "E4"], 0.5)
    assert result.advice.action == "wait"


def test_every_fault_is_listed_and_blocks_nothing_else(panel):
    def sort_one_column(book):
        swap(book["Threat likelihood"], 10, 11, "C")
        del book["Severity"]

    def repeat_a_row(book):
        book["Threat likelihood"].append(["L1", "", "Casing rusts", 5])

    panel.issue("evaluate")
    panel.reply("E1", {"L1": datetime.date(2026, 2, 3), "L2": 7, "I1": "#N/A", "S1": 3})
    panel.reply("E2", {"L1": 1, "L2": 2}, edit=sort_one_column)
    panel.reply("E3", {"L1": 1}, {"L2": "likely"}, edit=repeat_a_row)
    panel.reply("E4")
    (panel.returns / "broken.xlsx").write_bytes(panel.mailing.workbooks["E4"].read_bytes()[:999])
    (panel.returns / "answer.msg").write_text("mail", encoding="utf-8")
    (panel.returns / "~$from E1.xlsx").write_text("lock", encoding="utf-8")
    found = problems(panel.collect())
    for expected in (
        "from E1.xlsx, Threat likelihood!D10: Excel turned this answer into a date (3 February)",
        'from E1.xlsx, Threat likelihood!D11: "7" is not on the scale',
        "from E1.xlsx, Threat impact!D10: this cell shows the error #N/A",
        "only some columns were sorted",
        "Ask for it to be moved. (Expert E3)",
        'the rows S1 of "Severity" are not there',
        "L1 has another answer in D10",
        '"likely" is in the column for comments',
        "E4's workbook has nothing filled in",
        "broken.xlsx: the workbook is damaged",
        "answer.msg: this is not a workbook",
    ):
        assert expected in found
    assert "~$" not in found
    assert set(answers(panel, "L1").values()) == {"unusable"}
    assert answers(panel, "S1")["E1"] == "3"


def test_doubles_and_strangers_are_reported_and_never_chosen(panel, tmp_path):
    (tmp_path / "other").mkdir()
    stranger = Panel(tmp_path / "other")
    stranger.issue("barriers")
    panel.issue("barriers")
    old = panel.reply("E1", {"B1": 1})
    panel.collect()
    panel.issue()
    shutil.copy(old, panel.returns)
    shutil.copy(stranger.reply("E4", {"B1": 1}), panel.returns)
    panel.reply("E2", {"B1": 2})
    panel.reply("E2", {"B1": 3}, name="second thoughts.xlsx")
    shutil.copy(panel.reply("E3", {"B1": 4}), panel.returns / "copy.xlsx")
    result = panel.collect()
    assert answers(panel, "B1") == {"E3": "4"}
    assert "E1's workbook of round 1, not of round 2" in problems(result)
    assert "not issued to this panel" in problems(result)
    assert "second thoughts.xlsx. They differ in B1, so none of them is used" in problems(result)
    assert "counted once" in result.notes[0]


def test_collecting_again_loses_nothing(panel, tmp_path):
    panel.issue("identify")
    returned = panel.reply("E3", {"T1": "yes"}, edit=proposing(["Earthquake"]))
    before = returned.read_bytes()
    first = panel.collect().to_dict()
    panel.decide("Proposals", P1_01="accept")
    decided = panel.result.decisions_file.read_bytes()
    assert panel.collect().to_dict() == first
    assert (returned.read_bytes(), panel.result.decisions_file.read_bytes()) == (before, decided)

    (late := tmp_path / "late").mkdir()
    shutil.move(panel.reply("E1", {"T1": "no"}, edit=proposing(["Flood"])), late)
    result = panel.collect(late)
    assert answers(panel, "T1").keys() == {"E1", "E3"} and "kept as it was" in result.notes[0]
    rows = [
        (r["Ref"], r["Proposal"], r["Decision"]) for r in table(result.decisions_file, "Proposals")
    ]
    assert rows == [("P1-01", "Earthquake", "accept"), ("P1-02", "Flood", None)]
    assert list(panel.collect(late, fresh=True).files) == ["E1"]


def test_near_duplicates_are_grouped(panel):
    panel.issue("identify")
    texts = ["Earthquake shears the well", "Sabotage", "Corrosion of tubing", "Rusting casing"]
    panel.reply("E1", edit=proposing(texts))
    panel.reply("E2", edit=proposing(["well sheared by earthqaukes", "Corrosion of valves"]))
    groups = {
        (tuple(entry.ref for entry in group.members), group.like and group.like.id)
        for group in panel.collect().proposals
    }
    alone = {(("P1-02",), None), (("P1-03",), None), (("P1-06",), None)}
    assert groups == {(("P1-01", "P1-05"), None), (("P1-04",), "rust"), *alone}


def test_the_ranking_without_each_expert(panel):
    panel.issue("evaluate")
    panel.reply("E1", {"L1": 5, "S1": 2})
    panel.reply("E2", {"L1": 3})
    panel.path.write_text(STUDY.replace("frequency: 0.1", "frequency: 0.02"), encoding="utf-8")
    influence = panel.collect().influence
    # Rust has 1 a year by E1, 0.01 by E2 and 0.1 by both; its valve fails 1 in 10. Surge has 0.02.
    peaks = {code: ranking.top_event.peak for code, ranking in influence.without.items()}
    assert peaks == pytest.approx({"E1": 0.021, "E2": 0.12, "E3": 0.03, "E4": 0.03})
    assert influence.everyone.threats == {"surge": 1, "rust": 2}
    assert influence.without["E2"].threats == {"rust": 1, "surge": 2}
    assert influence.sole_ratings == 1


def test_the_rules_are_those_stated_beforehand(tmp_path):
    panel = Panel(tmp_path, STUDY + "delphi: {max_rounds: 2}")
    panel.issue("barriers")
    panel.replies(B1=[1, 1, 5, 5])
    panel.path.write_text(STUDY + "delphi: {max_iqr: 4, max_rounds: 2}", encoding="utf-8")
    result = panel.collect()
    assert result.advice.action == "go on" and "rules have changed" in result.notes[0]
    panel.path.write_text(STUDY + "delphi: {max_rounds: 2}", encoding="utf-8")
    panel.issue()
    panel.replies(B1=[5, 1, 1, 5])
    assert str(panel.collect().advice).startswith("Stop. The rules allow 2 rounds.")


def test_a_consensus_by_absence_is_pointed_out(panel):
    panel.issue("barriers")
    panel.replies(B1=[1, 1, 2, 5])
    panel.collect()
    panel.issue()
    panel.replies(B1=[1, 1, 2])
    assert "only because experts who differed" in panel.collect().notes[0]


def test_a_stored_round_of_format_1_opens_and_a_newer_one_is_refused(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "panel")
    study = bowtie.load(Panel(tmp_path).path)
    rust = questionnaires.plan(study, folder=folder).after.content.threats["rust"]
    assert {code: str(rating) for code, rating in rust.answers.items()} == {"E1": "2 to 4"}
    record = folder / "round-1" / "round.json"
    record.write_text(json.dumps({"format": 2}), encoding="utf-8")
    with pytest.raises(InputError, match="format 2"):
        questionnaires.plan(study, folder=folder)
    record.write_text("{", encoding="utf-8")
    with pytest.raises(InputError, match="damaged"):
        questionnaires.plan(study, folder=folder)
