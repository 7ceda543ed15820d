import math

import pytest
from pytest import approx

import bowtie
from bowtie.files.yaml_file import yaml_text

TREES = """<opsa-mef><define-fault-tree name="plant">
<define-gate name="trip"><or>
<basic-event name="power"/><basic-event name="sensor"/></or></define-gate>
<define-gate name="pump"><or>
<basic-event name="power"/><basic-event name="motor"/></or></define-gate>
<define-gate name="odd"><xor>
<basic-event name="power"/><basic-event name="sensor"/></xor></define-gate>
<define-basic-event name="power"><float value="0.1"/></define-basic-event>
<define-basic-event name="sensor"><float value="0.2"/></define-basic-event>
<define-basic-event name="motor">
<exponential><float value="1e-4"/><system-mission-time/></exponential></define-basic-event>
</define-fault-tree></opsa-mef>"""
MOTOR = -math.expm1(-1e-4 * 8760)


def tree(top, **more):
    return {"tree": {"file": "plant.xml", "top": top, **more}}


@pytest.fixture
def study(tmp_path):
    def write(**data):
        (tmp_path / "plant.xml").write_text(TREES, encoding="utf-8")
        frame = {"hazard": "H", "top_event": "Leak", "consequences": {"c": {"severity": 5}}}
        (tmp_path / "site.yaml").write_text(yaml_text(frame | data), encoding="utf-8")
        return tmp_path / "site.yaml"

    return write


def assess(path):
    return bowtie.assess(bowtie.load(path))


def test_two_trees_share_their_events(study):
    result = assess(
        study(barriers={"b": tree("trip")}, threats={"t": tree("pump") | {"barriers": "b"}})
    )
    assert result.top_event.probability.peak == approx(0.1 + 0.9 * 0.2 * MOTOR)
    assert result.barriers["b"].if_lost.top_event.peak == approx(0.1 + 0.9 * MOTOR)
    assert [[node.id for node in cut.members] for cut in result.cut_sets] == [
        ["motor", "sensor"],
        ["power"],
    ]


@pytest.mark.parametrize(("value", "warned"), [(0.01, True), (0.1, False), ([0, 0.01, 0.2], False)])
def test_a_lower_value_than_the_trees_own_is_pointed_out(study, value, warned):
    result = assess(study(events={"power": {"probability": value}}, threats={"t": tree("trip")}))
    assert any("If they are two events" in str(each) for each in result.warnings) == warned


@pytest.mark.parametrize(("time", "warned"), [("24 hours", True), ("1 year", False)])
def test_a_threats_mission_time_should_be_a_year(study, time, warned):
    result = assess(study(threats={"t": tree("pump", mission_time=time)}))
    assert any("in a whole year" in str(each) for each in result.warnings) == warned


def test_a_threat_of_the_study_is_the_event_of_that_name(study):
    threats = {"power": {"frequency": 1e-3, "barriers": "b"}}
    result = assess(study(barriers={"b": tree("trip")}, threats=threats))
    assert result.top_event.frequency.peak == approx(1e-3)  # the blackout always defeats the trip


def test_fuzzy_values_in_logic_that_is_not_monotone(study):
    events = {"power": {"probability": [0.1, 0.5, 0.9]}, "sensor": {"probability": [0.2, 0.3, 0.8]}}
    result = assess(study(events=events, threats={"t": tree("odd")}))
    # a + b − 2ab is least at the two lower ends, and greatest at one lower and one upper end.
    assert tuple(result.top_event.probability) == approx((0.26, 0.5, 0.74))


def test_one_name_cannot_have_two_probabilities(study):
    threats = {"t": tree("pump"), "u": tree("pump", mission_time="1 day")}
    with pytest.raises(bowtie.InputError, match='"motor" has another probability'):
        bowtie.load(study(threats=threats))


def test_dependence_over_trees_that_overlap_is_refused(study):
    gate = {"gate": "and", "inputs": ["a", "b"], "dependence": 0.5}
    with pytest.raises(bowtie.InputError, match="cannot be evaluated exactly"):
        assess(study(events={"a": tree("trip"), "b": tree("pump")}, threats={"t": gate}))


def test_a_study_with_trees_goes_through_every_output(cli, study, tmp_path):
    path = study(barriers={"b": tree("trip")}, threats={"t": tree("pump") | {"barriers": "b"}})
    workbook = tmp_path / "elsewhere" / "site.xlsx"
    assert cli("convert", path, workbook).code == 0
    direct = cli("assess", path, "--json", "--out", tmp_path / "out").json
    assert cli("assess", workbook, "--json").json == direct
