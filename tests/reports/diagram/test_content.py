"""What a diagram says."""

from dataclasses import replace

import pytest

import bowtie
from bowtie.files.yaml_file import yaml_text
from bowtie.study import Node
from reports.diagram import draw, draw_sheets, tags
from reports.diagram.theme import THEMES, contrast
from tests.bowtie.review.cases import AS_OF, reviewed, site, trials
from tests.bowtie.studies import study_of
from tests.bowtie.test_study_trees import TREES, tree
from tests.reports.diagram.geometry import faults
from tests.reports.diagram.studies import all_words, boxes, words


def said(sheet, node):
    return words(*boxes([sheet], node))


def code(sheet, barrier):
    return "".join(p.text for p in boxes([sheet], f"barrier:{barrier}")[0].paragraphs)


def test_the_figures():
    # Once a year × .1 × .02 = 2e-3, and × .5 = 1e-3, against a limit of 1e-2.
    sheet = draw(bowtie.assess(site()))
    assert "1 /yr · share 100 %" in said(sheet, "threat:surge")
    assert "2.0e-3 /yr | Without barriers: 1 /yr" in said(sheet, "top")
    assert "1.0e-3 /yr · severity 5 | ✓ Tolerable" in said(sheet, "consequence:fire")
    assert "Safety valve | B2 | 0.02" in said(sheet, "barrier:valve")
    assert "Probability basis" in all_words(sheet)


def test_a_share_is_rounded_as_in_the_report():
    threats = {"a": {"frequency": 0.007}, "b": {"frequency": 0.002}, "c": {"frequency": 0.991}}
    sheet = draw(bowtie.assess(study_of(threats=threats)))
    assert "share 1 %" in said(sheet, "threat:a")
    assert "share < 1 %" in said(sheet, "threat:b")


def test_a_consequence_shows_the_outcome_that_decides_its_verdict():
    study = study_of(
        tolerable_frequencies={5: 1e-2, "asset": {2: 1e-4}},
        threats={"t": {"frequency": 1e-3}},
        consequences={"c": {"severity": {"people": 5, "asset": 2}}},
    )
    assert "severity 2 (asset) | ✕ Intolerable" in said(draw(bowtie.assess(study)), "consequence:c")


def test_an_index_is_never_called_a_frequency():
    text = all_words(draw(bowtie.assess(study_of(basis="index", threats={"t": {"rating": 3}}))))
    assert "Index basis" in text and "index 0.5" in text and "/yr" not in text


def test_bounds_are_marked():
    sheet = draw(replace(bowtie.assess(site()), exact=False))
    assert "≤ 2.0e-3 /yr" in said(sheet, "top") and "upper bounds" in all_words(sheet)


def test_a_study_without_numbers_or_even_threats():
    for study in (study_of(threats={"t": {}}), study_of(consequences={})):
        for sheet in (draw(study), *draw_sheets(study)):
            assert "Drawn without figures" in all_words(sheet) and not faults(sheet)


def test_a_leaf_shows_its_beta_and_its_warnings(assessed):
    result = assessed("lined-cavern")
    node = Node("threat", "uplift")
    # Φ(−3) = 1.35e-3
    leaf = replace(result.reliabilities[node], probability=1.35e-3, interval=(1e-3, 2e-3))
    leaf = replace(leaf, warnings=("one", "two"), target_beta=3.8)
    sheet = draw(replace(result, reliabilities={node: leaf}))
    assert "β = 3.00, misses target 3.8 | ⚠ 2 warnings" in said(sheet, "threat:uplift")
    assert not sheet.foreign_characters


def test_the_title_block_invents_nothing():
    text = all_words(draw(study_of(document={"site": "North", "number": "D-1", "revision": "B"})))
    assert "Site | North | Document number | D-1 | Revision | B | Date | not stated" in text


def test_threats_are_numbered_by_category_and_a_shared_barrier_has_one_id():
    lines = {"a": "Rock", "b": "", "c": "Well", "d": "rock"}
    study = study_of(
        barriers={"x": {}},
        threats={n: {"category": c, "barriers": ["x"]} for n, c in lines.items()},
    )
    assert [tags(study)[Node("threat", name)] for name in "adcb"] == ["T1", "T2", "T3", "T4"]
    assert said(draw(study), "barrier:x").count("B1 ×4") == 4


def test_each_level_of_detail_adds_to_the_last(assessed):
    overview, barriers, everything = (
        all_words(draw(assessed("lined-cavern"), detail=detail))
        for detail in ("overview", "barriers", "everything")
    )
    assert "B8" in overview and "Relief valve" not in overview and "Relief valve" in barriers
    for name in ("Deposits clog the drains", "Flushing of the drains", "The inner seal leaks"):
        assert name not in barriers and name in everything


def test_marks_differ_in_more_than_colour():
    stated = {
        "a": ("passive hardware", "Site manager", "low", 0.01),
        "b": ("Passive Hardware", "Shift master", "critical", 0.1),
        "c": ("Pipe hanger", "Site manager", "high", 0.11),
    }
    keys = ("type", "owner", "criticality", "probability")
    barriers = {name: dict(zip(keys, values, strict=True)) for name, values in stated.items()}
    threats = {"t": {"frequency": 1, "barriers": list(stated)}}
    result = bowtie.assess(study_of(barriers=barriers, threats=threats))
    for mark, expected in {
        "type": ["PH", "PH", "PI"],
        "owner": ["SM", "SH", "SM"],
        "criticality": ["L", "C", "H"],
        "effectiveness": ["++", "+", "−"],
    }.items():
        sheet = draw(result, mark=mark)
        assert [code(sheet, name) for name in stated] == expected
        assert f"Barriers by {mark}:" in all_words(sheet)


def test_reviewed_states(tmp_path):
    rows = [*trials(20, failures=10), f"{AS_OF},deluge,impairment,,"]
    sheet = draw(reviewed(tmp_path, rows))
    assert [code(sheet, name) for name in ("alarm", "valve", "deluge")] == ["?", "▼", "✕"]
    assert "Fails its standard" in said(sheet, "barrier:valve")
    assert "No barrier in service" in said(sheet, "consequence:fire")
    assert "As of 2025-12-31" in all_words(sheet)
    assert not faults(sheet) and not sheet.foreign_characters
    assert code(draw(reviewed(tmp_path, ["2024-01-01,valve,test,pass,"])), "valve") == "!"


def test_a_barrier_that_was_taken_out():
    sheet = draw(bowtie.assess(site(), without=["valve"]))
    assert "Out of service" in said(sheet, "barrier:valve") and "0.1 /yr" in said(sheet, "top")


def test_open_psa_trees_are_drawn(tmp_path):
    (tmp_path / "plant.xml").write_text(TREES, encoding="utf-8")
    data = {"hazard": "H", "top_event": "Leak", "barriers": {"b": tree("odd")}}
    data["threats"] = {"t": tree("pump") | {"barriers": ["b"]}}
    (tmp_path / "site.yaml").write_text(yaml_text(data), encoding="utf-8")
    sheet = draw(bowtie.assess(bowtie.load(tmp_path / "site.yaml")))
    assert "P = 0.2" in said(sheet, "event:sensor") and "NOT" in all_words(sheet)
    assert not faults(sheet)


@pytest.mark.parametrize("theme", THEMES)
def test_all_text_stands_out_from_its_ground(assessed, theme):
    assert contrast("#777777", "#ffffff") == pytest.approx(4.48, abs=0.01)  # WCAG's borderline grey
    sheet = draw(assessed("lined-cavern"), mark="owner", theme=theme)
    for box, _, _ in sheet._scene.placed():
        assert all(contrast(p.colour, box.fill or "#ffffff") >= 4.5 for p in box.paragraphs)
        if theme == "grey" and box.fill:
            assert box.fill[1:3] == box.fill[3:5] == box.fill[5:]
