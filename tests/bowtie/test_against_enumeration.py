import copy

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from bowtie import InputError, assess
from tests.bowtie.enumeration import enumerated
from tests.bowtie.studies import probabilities, random_studies, study_of


def close(expected):
    return pytest.approx(expected, rel=1e-8, abs=1e-300)


def dependences(data):
    return data.get("common_causes", {}).get("g", {}).get("dependence", [0, 0, 0])


def expected_triples(data, **options):
    """[top, outcome][probability, frequency] as triples, each bound at the widening end of d."""
    low, peak, high = dependences(data)
    runs = [
        [enumerated(data, vertex, dependence=d, **options) for d in ends]
        for vertex, ends in enumerate([{low, high}, {peak}, {low, high}])
    ]
    return [
        [
            [pick(run[i][j] for run in at) for pick, at in zip((min, max, max), runs, strict=True)]
            for j in range(2)
        ]
        for i in range(2)
    ]


def assert_frequency(found, expected, data):
    low, _, high = dependences(data)
    if low == high:
        assert list(found) == close(expected)
    else:  # each line takes its own widening end of d, so the sum may be a little wider
        assert found.peak == close(expected[1])
        assert found.lower <= expected[0] * (1 + 1e-9) and found.upper >= expected[2] * (1 - 1e-9)


@given(random_studies())
def test_probabilities_and_frequencies(data):
    result = assess(study_of(**data))
    pairs = zip((result.top_event, result.outcomes[0]), expected_triples(data), strict=True)
    assert result.exact
    for found, (probability, frequency) in pairs:
        assert list(found.probability) == close(probability)
        assert_frequency(found.frequency, frequency, data)


@settings(max_examples=25)
@given(random_studies(), st.sampled_from(["b0", "b1", "b2"]), st.booleans(), st.booleans())
def test_a_barrier_lost_or_perfect(data, barrier, lost, as_index):
    if as_index:
        data["threats"]["t0"]["probability"] = [0.1, 0.2, 0.4]
        del data["threats"]["t0"]["frequency"]
    result = assess(study_of(**data, basis="index" if as_index else "probability"))
    assume(barrier in result.barriers)
    importance = result.barriers[barrier]
    what_if = importance.if_lost if lost else importance.if_perfect
    top, outcome = expected_triples(data, forced={barrier: lost})
    for found, expected in ((what_if.top_event, top), (what_if.outcomes["c"].figure, outcome)):
        if as_index:
            assert list(found) == close(expected[0])
        else:
            assert_frequency(found, expected[1], data)


@settings(max_examples=25)
@given(random_studies())
def test_a_softened_outcome(data):
    consequence = data["consequences"]["c"]
    assume(consequence["barriers"])
    softener = consequence["barriers"][0]
    consequence["reduced_severity"] = {softener: 2}
    try:
        outcomes = {outcome.id: outcome for outcome in assess(study_of(**data)).outcomes}
    except InputError as refusal:
        assert "common_causes" in data and "cannot be evaluated exactly" in str(refusal)
        return
    _, (probability, frequency) = expected_triples(data, holding=softener)
    softened = outcomes[f"c/{softener}"]
    for found, expected in ((softened.probability, probability), (softened.frequency, frequency)):
        assert found.peak == close(expected[1])
        assert found.lower <= min(expected) * (1 + 1e-9) and found.upper >= max(expected) * (
            1 - 1e-9
        )


@given(random_studies(), st.sampled_from(["t0", "t1", "t2", "c"]), st.data(), probabilities)
def test_adding_a_barrier_never_raises_a_risk(data, line, draws, value):
    more = copy.deepcopy(data)
    more["barriers"]["new"] = {"probability": value}
    barrier = draws.draw(st.sampled_from(sorted(more["barriers"])))
    (more["threats"] | more["consequences"])[line]["barriers"].append(barrier)
    before, after = (assess(study_of(**each)).outcomes[0] for each in (data, more))
    for name in ("probability", "frequency", "risk"):
        for old, new in zip(getattr(before, name), getattr(after, name), strict=True):
            assert new <= old * (1 + 1e-6)
