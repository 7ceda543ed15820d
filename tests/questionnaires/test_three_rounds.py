"""The example: eight simulated experts, from the first workbooks to a changed assessment."""

import bowtie
from examples.delphi.simulate import simulate
from reports.delphi import round_report
from reports.delphi.chapter import delphi_chapter
from reports.document import Report, render
from tests.questionnaires.panels import table


def test_three_rounds_change_the_assessment(tmp_path, libreoffice, capsys, monkeypatch):
    typed, write_report = {}, round_report.write_round_report
    # Plots are slow, and the first round's report has every kind of them.
    monkeypatch.setattr(
        round_report,
        "write_round_report",
        lambda result, force: write_report(result) if result.number == 1 else [],
    )

    def resave(files, extension):
        if extension != "xlsx":  # one start of LibreOffice is enough here
            return []
        typed.update({row["Ref"]: row["Your answer"] for row in table(files[0], "Threat impact")})
        return libreoffice(files, extension)

    path = simulate(tmp_path / "site", resave)
    assert "Not used" not in capsys.readouterr().err
    folder = path.with_name("study-delphi")
    read = {row["Ref"]: str(row["E01"]) for row in table(folder / "round-1/report.xlsx", "Answers")}
    assert len(typed) == 5 and typed.items() <= read.items()

    before, after = bowtie.load(path.with_name("study.before-round-1.yaml")), bowtie.load(path)
    assert (bowtie.assess(before).verdict, bowtie.assess(after).verdict) == (
        "tolerable",
        "unproven",
    )
    threats = after.content.threats
    assert set(threats) ^ set(before.content.threats) == {
        "dissolution",
        "earthquake_shears_the_well",
    }
    assert threats["overpressure"].frequency == before.content.threats["overpressure"].frequency
    assert [rating.low for rating in threats["creep"].answers.values()] == [4] * 4 + [2] * 4
    assert threats["cement"].rounds["E06"] == 1  # who missed round 2

    records = after.content.delphi.rounds
    assert [len(record.replied) for record in records.values()] == [8, 7, 8]
    assert [record.advice.split(".")[0] for record in records.values()] == [
        "Go on",
        "Go on",
        "Stop",
    ]
    page = (folder / "round-1/report.html").read_text(encoding="utf-8")
    assert "<svg" in page and "The panel is split" in page and "If one expert is left out" in page
    chapter = render(Report("Permit", delphi_chapter(after)), "html").decode()
    assert "7 of 8" in chapter and "Hydrogen dissolves in the brine" in chapter
    assert "Salt creep stretches the casing (split)" in chapter
    assert delphi_chapter(before) == []
