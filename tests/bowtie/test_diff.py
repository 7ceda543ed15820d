import copy
import json

import pytest
from hypothesis import given, settings

import bowtie
from bowtie.diff import compare
from bowtie.diff_edits import differences
from bowtie.files.yaml_file import yaml_text
from tests.bowtie.studies import random_studies, study_of

# c happens 0.1 × 0.01 + 0.002 = 0.003 times a year.
OLD = {
    "hazard": "Hydrogen",
    "top_event": "Leak",
    "tolerable_frequencies": {"5": 0.004},
    "barriers": {"trip": {"probability": 0.01, "owner": "Operations"}},
    "threats": {"fill": {"frequency": 0.1, "barriers": ["trip"]}, "rust": {"frequency": 0.002}},
    "consequences": {"c": {"severity": 5}},
}


def revised(**changes):
    """OLD with values replaced by paths like threats__rust; None removes one."""
    data = copy.deepcopy(OLD)
    for path, value in changes.items():
        *parts, last = path.split("__")
        holder = data
        for part in parts:
            holder = holder[part]
        holder[last] = value
        if value is None:
            del holder[last]
    return data


def changes_to(**changes):
    comparison = compare(study_of(**OLD), study_of(**revised(**changes)))
    return comparison, {change.key: change for change in comparison.changes}


def test_each_change_is_weighed_by_itself_and_all_together():
    comparison, changes = changes_to(
        barriers__trip__probability=0.04, threats__rust__frequency=0.005
    )
    # Alone: (0.004 + 0.002) / 0.003 and (0.001 + 0.005) / 0.003. Together: 0.009 / 0.003.
    assert changes["barriers", "trip"].moves[0].factor == pytest.approx(2)
    assert changes["threats", "rust"].moves[0].factor == pytest.approx(2)
    assert comparison.moves[0].words == "peak x 3, now intolerable"
    assert changes["barriers", "trip"].lines() == ["probability: 0.01 -> 0.04"]


def test_a_new_barrier_counts_with_the_line_that_uses_it():
    _, changes = changes_to(barriers__coat={"probability": 0.25}, threats__rust__barriers=["coat"])
    assert changes["barriers", "coat"].kind == "added"
    assert changes["barriers", "coat"].moves is None
    assert changes["threats", "rust"].moves[0].factor == pytest.approx(0.0015 / 0.003)


def test_a_removed_threat_and_an_added_consequence():
    comparison, changes = changes_to(threats__rust=None, consequences__d={"severity": 2})
    assert changes["threats", "rust"].kind == "removed"
    assert changes["threats", "rust"].moves[0].factor == pytest.approx(1 / 3)
    assert {move.outcome.id: move.words for move in comparison.moves}["d"] == "new"


def test_a_looser_limit_is_shown_although_no_frequency_moves():
    old = study_of(**revised(tolerable_frequencies={"5": 0.001}))
    (change,) = compare(old, study_of(**OLD)).changes
    assert change.effect == "limit now 0.004, now tolerable: c"


def test_a_wider_range_is_shown_although_no_peak_moves():
    comparison, _ = changes_to(threats__rust__frequency=[0.001, 0.002, 0.01])
    assert comparison.moves[0].words == "range changed, now unproven"


def test_words_alone_have_no_effect():
    comparison, changes = changes_to(barriers__trip__owner="Site", document={"revision": "B"})
    assert [change.effect[:4] for change in changes.values()] == ["none", "none"]
    assert comparison.moves[0].words == ""


def test_a_delphi_round_is_one_line():
    record = {"date": "2026-03-01", "invited": 8, "items": 26, "advice": "Go on."}
    _, changes = changes_to(delphi={"rounds": {"1": record}})
    assert changes["delphi",].lines() == ["rounds.1: (none) -> applied on 2026-03-01"]


def test_a_change_that_needs_another_is_not_guessed_at():
    gate = {"gate": "and", "inputs": ["fill", "rust"]}
    old = study_of(**revised(threats__both=gate))
    changes = {c.key: c for c in compare(old, study_of(**revised(threats__rust=None))).changes}
    assert changes["threats", "rust"].moves is None
    assert "needs another change" in changes["threats", "rust"].effect


def test_spelling_and_stated_defaults_are_no_change():
    other = revised(basis="Probability", barriers__trip__probability="1 %", seed=0)
    other["consequences"]["c"]["severity"] = {"rating": "5"}
    assert not list(differences(study_of(**OLD), study_of(**other)))


def test_a_structural_input_is_compared_in_its_own_unit():
    def study(pressure):
        inputs = {"radius": 18, "cover": 115, "pressure_max": pressure, "density": 2700, "mi": 25}
        inputs |= {"gsi": 70, "intact_strength": 190}
        inputs["cone_angle"] = {"distribution": "normal", "mean": 42, "std": 3}
        return study_of(threats={"t": {"structural": {"model": "uplift", "inputs": inputs}}})

    assert not list(differences(study("25 MPa"), study("250 bar")))
    (difference,) = differences(study("25 MPa"), study("260 bar"))
    assert [e.words() for e in difference.edits] == ["structural.inputs.pressure_max: 25 -> 26"]


def test_a_change_within_a_fault_tree_is_found_and_weighed(tmp_path):
    def study(folder, gate, second):
        events = "".join(
            f'<define-basic-event name="{name}"><float value="{p}"/></define-basic-event>'
            for name, p in (("a", 0.1), ("b", second))
        )
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "tree.xml").write_text(
            f'<opsa-mef><define-fault-tree name="f"><define-gate name="g"><{gate}>'
            f'<basic-event name="a"/><basic-event name="b"/></{gate}></define-gate>{events}'
            "</define-fault-tree></opsa-mef>",
            encoding="utf-8",
        )
        path = tmp_path / folder / "study.yaml"
        path.write_text(yaml_text(OLD | {"threats": {"t": {"tree": "tree.xml"}}}), encoding="utf-8")
        return bowtie.load(path)

    (change,) = compare(study("old", "and", 0.1), study("new", "or", 0.2)).changes
    assert [edit.key[1:] for edit in change.edits] == [("logic",), ("events", "b")]
    assert change.moves[0].factor == pytest.approx((1 - 0.9 * 0.8) / (0.1 * 0.1))


def test_an_index_is_never_divided_by_a_frequency():
    threats = {"t": {"rating": 3}}
    comparison = compare(study_of(threats=threats), study_of(threats=threats, basis="index"))
    assert comparison.moves[0].factor is None
    assert any("do not compare" in warning.message for warning in comparison.warnings)


def test_a_draft_without_numbers_still_has_its_changes_listed():
    comparison = compare(study_of(**revised(threats__rust={})), study_of(**OLD))
    assert [change.key for change in comparison.changes] == [("threats", "rust")]
    assert comparison.before is None
    assert comparison.moves == ()
    assert "cannot be assessed" in comparison.warnings[0].message


@settings(max_examples=5)
@given(random_studies())
def test_a_single_change_by_itself_is_the_whole_change(data):
    newer = copy.deepcopy(data)
    newer["barriers"]["b1"]["probability"] = 0.123
    comparison = compare(study_of(**data), study_of(**newer))
    (change,) = comparison.changes
    # The reference is a fresh assessment of the new revision.
    (expected,) = bowtie.assess(study_of(**newer)).outcomes
    assert list(change.moves[0].new.figure) == pytest.approx(list(expected.figure))
    json.dumps(comparison.to_dict(), allow_nan=False)


def test_the_command(cli, tmp_path):
    old, new = tmp_path / "old.yaml", tmp_path / "new.yaml"
    old.write_text(yaml_text(OLD), encoding="utf-8")
    new.write_text(yaml_text(revised(threats__rust__frequency=0.005)), encoding="utf-16")
    run = cli("diff", old, new)
    assert "Verdict: tolerable -> intolerable" in run.out
    assert "frequency: 0.002 -> 0.005" in run.out
    assert cli("diff", old, new, "--json").json["outcomes"]["c"]["factor"] == pytest.approx(2)
    assert cli("diff", old, old).out == "No changes.\n"
    missing = cli("diff", tmp_path / "a.yaml", tmp_path / "b.yaml")
    assert (missing.code, missing.err.count("no such file")) == (2, 2)
