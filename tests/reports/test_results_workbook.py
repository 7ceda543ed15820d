import io

import openpyxl
import pytest

import bowtie
from reports.results_workbook import results_workbook

STUDY = """
hazard: Hydrogen
top_event: Leak
basis: {basis}
threats:
  a: {{name: "=cmd()", probability: 0.001, barriers: [trip]}}
barriers:
  trip: {{probability: [0.05, 0.1, 0.2]}}
consequences:
  mild: {{severity: 1}}
  fire: {{severity: 5}}
"""


def results(tmp_path, basis, **options):
    (tmp_path / "s.yaml").write_text(STUDY.format(basis=basis), encoding="utf-8")
    assessment = bowtie.assess(bowtie.load(tmp_path / "s.yaml"), **options)
    return assessment, openpyxl.load_workbook(io.BytesIO(results_workbook(assessment)))


def rows(sheet):
    header, *body = sheet.iter_rows(min_row=3, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in body]


def test_the_cells_hold_numbers(tmp_path):
    _, book = results(tmp_path, "probability")
    assert [(row["Rank"], row["ID"]) for row in rows(book["Ranking"])] == [(1, "fire"), (2, "mild")]
    (cut,), (threat,), (barrier,) = (rows(book[n]) for n in ("Cut sets", "Threats", "Barriers"))
    # 0.001 × (0.05, 0.1, 0.2)
    ends = [cut[f"Probability {end}"] for end in ("lower", "peak", "upper")]
    assert ends == pytest.approx([5e-5, 1e-4, 2e-4])
    assert threat["Past barriers peak"] == pytest.approx(1e-4, rel=1e-3)
    assert barrier["Top event's peak frequency if lost"] == pytest.approx(1e-3, rel=1e-3)
    assert (book["Threats"]["B4"].value, book["Threats"]["B4"].data_type) == ("=cmd()", "s")


def test_an_index_is_never_called_a_frequency_and_warnings_are_carried(tmp_path):
    assessment, book = results(tmp_path, "index", without=["trip"])
    for sheet in book:
        assert "Basis: index" in sheet["A2"].value and "Out of service: trip" in sheet["A2"].value
        assert not any("frequency" in str(cell.value).lower() for cell in sheet[3])
    listed = [row["Warning"] for row in rows(book["Warnings"])]
    assert listed == [warning.message for warning in assessment.warnings]
