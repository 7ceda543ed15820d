import pytest

import bowtie
from bowtie import sensitivity as module
from bowtie.sensitivity import sensitivity
from tests.bowtie.studies import study_of


@pytest.fixture(scope="module")
def assessment():
    return bowtie.assess(
        study_of(
            barriers={"b": {"probability": [0.05, 0.1, 0.4]}, "sure": {"probability": 0.5}},
            threats={
                "t": {"frequency": [1, 2, 3], "barriers": ["b", "sure"]},
                "rare": {"frequency": [0, 1e-9, 2e-9]},
            },
        )
    )


def test_one_input_moves_while_the_others_stay_at_their_peaks(assessment):
    swings, tried, uncertain = sensitivity(assessment, assessment.outcomes[0])
    # The frequency is t × b × 0.5. The rare threat moves it by less than 1 %.
    assert [swing.node.id for swing in swings] == ["b", "t"]
    assert list(swings[0].figure) == pytest.approx([0.05, 0.1, 0.4])
    assert list(swings[1].figure) == pytest.approx([0.05, 0.1, 0.15])
    assert (tried, uncertain) == (3, 3)


def test_a_large_study_tries_its_leading_inputs(assessment, monkeypatch):
    monkeypatch.setattr(module, "_EFFORT", 0)
    monkeypatch.setattr(module, "_FEWEST_TRIED", 2)
    swings, tried, uncertain = sensitivity(assessment, assessment.outcomes[0])
    assert ({swing.node.id for swing in swings}, tried, uncertain) == ({"b", "t"}, 2, 3)


def test_a_dependence_is_an_input_too():
    gate = {"gate": "and", "inputs": ["a", "b"], "dependence": [0, 0.5, 1]}
    events = {"a": {"probability": 0.1}, "b": {"probability": 0.1}}
    assessment = bowtie.assess(study_of(threats={"t": gate}, events=events))
    (swing,) = sensitivity(assessment, assessment.outcomes[0]).swings
    # (1 − d) × 0.01 + d × 0.1
    assert swing.is_dependence
    assert list(swing.figure) == pytest.approx([0.01, 0.055, 0.1])
