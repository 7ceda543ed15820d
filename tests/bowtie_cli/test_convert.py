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


def test_a_fault_tree_goes_along_to_another_folder(cli, tmp_path, study):
    (tmp_path / "plant.xml").write_text(
        '<opsa-mef><define-fault-tree name="t"><define-gate name="top"><or>'
        '<basic-event name="a"/></or></define-gate><define-basic-event name="a">'
        '<float value="0.1"/></define-basic-event></define-fault-tree></opsa-mef>',
        encoding="utf-8",
    )
    text = study.read_text(encoding="utf-8").replace("probability: 0.01", "tree: ../plant.xml")
    study.write_text(text, encoding="utf-8")
    target = tmp_path / "far" / "away" / "site.xlsx"
    assert "plant.xml" in cli("convert", study, target).out
    assert cli("assess", target, "--json").json == cli("assess", study, "--json").json
