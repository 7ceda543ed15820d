from pathlib import Path

import pytest
from pytest import approx

import bowtie
from bowtie.files.yaml_file import yaml_text
from bowtie.openpsa import analyse_trees, export_study
from tests.bowtie.openpsa.mef import define, events, needs_scram, refs, scram, tag, write

TEMPLATES = Path(bowtie.__file__).parent / "templates"
AWKWARD = {
    "hazard": "H",
    "top_event": "A <leak> & worse -- \x07",
    "events": {"power": {"probability": [0.05, 0.1, 0.3]}},
    "barriers": {
        "valve": {"probability": 0.1, "name": "Valve <A>"},
        "Valve": {"probability": 0.3},
        "spare": {"probability": [0.1, 0.2, 0.4]},
        "trip": {"tree": "tree.xml"},
    },
    "common_causes": {"maker": {"barriers": ["valve", "Valve", "spare"], "dependence": 0.4}},
    "threats": {
        "one": {"frequency": 0.5, "barriers": ["valve", "Valve"]},
        "two": {"probability": 0.05, "barriers": ["spare", "trip"]},
    },
    "consequences": {
        "fire": {"severity": 5, "given": 0.3, "barriers": ["spare", "trip"]},
        "never": {"severity": 2, "given": 0},
    },
}


def awkward_study(folder):
    vote = tag("atleast", refs("power", "power", "x"), tag("not", refs("y")), min=3)
    write(folder, define("gate", "top", vote), events(x=0.2, y=0.3))
    (folder / "site.yaml").write_text(yaml_text(AWKWARD), encoding="utf-8")
    return folder / "site.yaml"


@needs_scram
@pytest.mark.parametrize("name", ["depleted-field", "lined-cavern", "awkward"])
def test_an_exported_study_gives_our_numbers_in_scram(tmp_path, name):
    source = awkward_study(tmp_path) if name == "awkward" else TEMPLATES / name / "study.yaml"
    study, out = bowtie.load(source), tmp_path / "out.xml"
    out.write_text(export_study(study)[0], encoding="utf-8")
    assessment, theirs = bowtie.assess(study), scram(out, "-l", "1")[1]
    tops = analyse_trees(out).tops
    assert {top.tree.name: top.probability for top in tops} == approx(theirs, rel=1e-5, abs=0)
    assert theirs["top-event"] == approx(assessment.top_event.probability.peak, rel=1e-5, abs=0)
    for outcome in assessment.outcomes:
        (gate,) = (top.tree.name for top in tops if outcome.label in top.tree.label.split("; "))
        assert theirs[gate] == approx(outcome.probability.peak, rel=1e-5, abs=0)


def test_convert_says_what_is_left_out(cli, tmp_path):
    run = cli("convert", awkward_study(tmp_path), tmp_path / "out.xml")
    assert run.code == 0
    for words in ("peaks", "Severities", "1 - exp(-f)", "Common causes"):
        assert words in run.out + run.err
    assert cli("tree", tmp_path / "out.xml", "--top", "consequence-never").code == 0
