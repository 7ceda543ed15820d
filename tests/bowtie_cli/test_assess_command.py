import json
import os
import subprocess
import sys

import pytest


@pytest.fixture
def site(cli, tmp_path):
    assert cli("new", tmp_path / "site").code == 0
    return tmp_path / "site" / "study.yaml"


def test_the_summary_leads_with_the_verdict(cli, site):
    # (.01 × .1 + .01 × .01) × .02 a year, whose upper end of 1.4e-4 is above the limit.
    run = cli("assess", site)
    assert run.out.splitlines()[1].startswith("Verdict: UNPROVEN")
    assert "2.2e-5 (3.2e-6 to 1.4e-4)" in run.out
    assert (run.code, cli("assess", site, "--strict").code) == (0, 1)


def test_json_alone_writes_no_files(cli, site, monkeypatch):
    monkeypatch.chdir(site.parent)
    assert cli("assess", site, "--json").json["basis"] == "probability"
    assert list(site.parent.iterdir()) == [site]


def test_out_writes_the_results_and_can_be_repeated(cli, site):
    folder = site.parent / "results"
    printed = cli("assess", site, "--json", "--out", folder).json
    assert json.loads((folder / "results.json").read_text(encoding="utf-8")) == printed
    assert {"bowtie.svg", "report.html", "results.xlsx"} <= {f.name for f in folder.iterdir()}
    assert cli("assess", site, "--out", folder).code == 0


def test_without_takes_a_barrier_out(cli, site):
    result = cli("assess", site, "--json", "--without", "valve").json
    assert result["consequences"]["release"]["frequency"][1] == pytest.approx(1.1e-3)
    assert 'Did you mean "valve"' in cli("assess", site, "--without", "valv").err


def test_new_keeps_a_study_that_is_there(cli, site):
    site.write_text("my work", encoding="utf-8")
    assert cli("new", site.parent, "--template", "lined-cavern").code == 2
    assert [file.read_text(encoding="utf-8") for file in site.parent.iterdir()] == ["my work"]


def test_a_study_without_numbers_can_be_checked_but_not_assessed(cli, site):
    site.write_text("hazard: H\ntop_event: Leak\nthreats: {t: }\n", encoding="utf-8")
    assert 'threat "t" has no value' in cli("check", site, "--json").json["warnings"][0]["message"]
    assert (cli("check", site, "--strict").code, cli("assess", site).code) == (1, 2)


@pytest.mark.parametrize("arguments", [["nonsense"], ["assess"], ["assess", "absent.yaml"]])
def test_a_wrong_call_exits_with_2(cli, arguments):
    run = cli(*arguments)
    assert (run.code, run.out) == (2, "") and run.err


def test_a_windows_console(site):
    site.write_text(site.read_text("utf-8").replace("My storage", "H₂ ≥ Süd"), encoding="utf-8")
    run = subprocess.run(
        [sys.executable, "-m", "bowtie_cli", "assess", site],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=True,
    )
    assert run.stdout.decode("cp1252").startswith("H2 >= Süd site")
