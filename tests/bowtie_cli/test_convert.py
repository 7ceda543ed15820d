from pathlib import Path

import pytest

import bowtie


@pytest.fixture
def study(tmp_path):
    return bowtie.new(tmp_path / "site")


def test_start_assess_and_convert_in_excel_alone(cli, tmp_path, study):
    assert cli("new", tmp_path / "excel", "--excel").code == 0
    (workbook,) = (tmp_path / "excel").iterdir()
    assert cli("assess", workbook, "--json").json == cli("assess", study, "--json").json
    assert cli("convert", workbook, tmp_path / "back.yaml").code == 0
    assert bowtie.load(tmp_path / "back.yaml").content == bowtie.load(study).content
    assert cli("convert", workbook, tmp_path / "tree.xml").code == 0
    assert "<opsa-mef" in (tmp_path / "tree.xml").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["taken.xlsx", "taken.yaml", "taken.xml"])
def test_nothing_is_replaced_unasked(cli, study, name):
    target = study.with_name(name)
    target.write_bytes(b"mine")
    run = cli("convert", study, target)
    assert (run.code, target.read_bytes()) == (2, b"mine")
    assert "--force" in run.err


def test_not_even_force_replaces_the_source(cli, study):
    assert "read from this file" in cli("convert", study, study, "--force").err
    assert "Use .xlsx, .yaml or .xml" in cli("convert", study, study.with_suffix(".csv")).err


def test_a_target_that_is_open_in_excel_stays_whole(cli, study, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Access is denied")

    target = study.with_suffix(".xlsx")
    target.write_bytes(b"old")
    # Windows refuses to replace a file that Excel has open.
    monkeypatch.setattr(Path, "replace", locked)
    run = cli("convert", study, target, "--force")
    assert run.code == 2 and "open in Excel" in run.err
    assert target.read_bytes() == b"old"
    assert sorted(study.parent.iterdir()) == [target, study]
