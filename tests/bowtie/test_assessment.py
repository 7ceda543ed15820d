import math
import random

import pytest
from pytest import approx

import structural
from bowtie import InputError, assess
from bowtie.assessment import alpha_cut
from tests.bowtie.studies import study_of

LIMITS = {"1": 1e-1, "2": 1e-2, "3": 1e-3, "4": 1e-4, "5": 1e-5}


def p(value, **more):
    return {"probability": value, **more}


def messages(result):
    return "\n".join(map(str, result.warnings))


def test_a_barrier_on_both_sides_is_one_event():
    def surface(recovery):
        barriers = {
            "monitoring": p(0.1),
            "second": p(0.1),
            "steel": {"ratings": {"A": 2, "B": 3, "C": None}},
            "valve": p(0.02, escalation=[p(0.1, controls=["flushing"])]),
            "flushing": p(0.2),
        }
        threats = {
            "tubing": {"ratings": {"A": 3, "B": 2, "C": 3}, "barriers": ["steel", "monitoring"]},
            "packer": {"frequency": 0.01, "barriers": ["monitoring"]},
            "overpressure": {"frequency": 2, "barriers": ["valve"]},
        }
        study = study_of(
            experts={"A": {"weight": 2}, "B": {}, "C": {}},
            barriers=barriers,
            threats=threats,
            consequences={"c": {"severity": 5, "barriers": [recovery]}},
        )
        return assess(study).outcomes[0].probability.peak

    # With the monitoring failed, the three lines are independent of each other.
    lines = [
        -math.expm1(-(10**-2.25)) * 0.03 ** (2 / 3) * 0.1 ** (1 / 3),
        -math.expm1(-0.01),
        -math.expm1(-2) * (1 - 0.98 * 0.98),
    ]
    assert surface("monitoring") == approx(0.1 * (1 - math.prod(1 - line for line in lines)))
    assert (surface("monitoring"), surface("second")) == approx((4.4e-3, 3.5e-3), abs=5e-5)


def test_twenty_low_threats_saturate_the_index():
    # The source's two experts' ratings, as (A, B): how many threats have each pair.
    pairs = {(2, 1): 4, (1, 1): 5, (2, 2): 5, (2, 3): 6}
    ratings = [{"A": a, "B": b} for (a, b), count in pairs.items() for _ in range(count)]
    threats = {f"t{n}": {"ratings": answers} for n, answers in enumerate(ratings)}
    result = assess(study_of(basis="index", experts={"A": {}, "B": {}}, threats=threats))
    assert tuple(result.top_event.probability) == approx((0.55, 0.99, 1.0), abs=5e-3)
    assert (result.top_event.frequency, result.verdict) == (None, None)


def test_dissent_is_flagged_and_shown_at_its_worst():
    threats = {"t": {"ratings": {"A": 1, "B": 5}}, "calm": {"ratings": {"A": 1, "B": 3}}}
    result = assess(study_of(experts={"A": {}, "B": {}}, threats=threats))
    assert result.threats["t"].threat.frequency.peak == approx(0.01)
    assert result.pessimistic.top_event.frequency.peak == approx(1 + 1e-3)
    assert 'threat "t" has ratings far apart (1, 5)' in messages(result)
    assert "calm" not in messages(result)


def test_the_study_chooses_pool_and_scale():
    study = study_of(
        pool="similarity",
        scales={"threat": [1e-8, 1e-6, 1e-4, 1e-2, 1]},
        experts={"A": {"weight": 0.2}, "B": {"weight": 0.3}, "C": {"weight": 0.5}},
        threats={"t": {"ratings": {"A": 2, "B": 3, "C": 5}}},
    )
    assert assess(study).top_event.frequency.peak == approx(10 ** (8 * (0.628125 - 1)))


def test_a_catastrophe_can_rank_low_and_still_be_intolerable():
    result = assess(study_of(threats={"t": {"frequency": 1e-4}}, tolerable_frequencies=LIMITS))
    outcome = result.outcomes[0]
    assert (outcome.level, outcome.verdict, outcome.over_limit) == (
        "low",
        "intolerable",
        approx(10),
    )


@pytest.mark.parametrize(
    ("frequency", "verdict"),
    [
        ([1e-5, 1e-4, 1e-3], "tolerable"),  # .1 × .1 × 1e-3 is at the limit, not above it
        ([1e-5, 1e-4, 1.1e-3], "unproven"),
        ([1e-3, 1, 1], "unproven"),
        ([1.1e-3, 1, 1], "intolerable"),
    ],
)
def test_verdicts(frequency, verdict):
    study = study_of(
        barriers={"a": p(0.1), "b": p(0.1)},
        threats={"t": {"frequency": frequency, "barriers": ["a", "b"]}},
        tolerable_frequencies=LIMITS,
    )
    assert assess(study).verdict == verdict


def test_outcomes_go_by_frequency_over_limit_and_ranks_by_risk():
    consequences = {
        "common": {"severity": 3},
        "rare": {"severity": {"ratings": {"A": 4, "B": 4, "C": 5}}, "given": 0.02},
        "unjudged": {"severity": 1},
    }
    study = study_of(
        experts=dict.fromkeys("ABC"),
        threats={"t": {"frequency": 1e-4}},
        consequences=consequences,
        tolerable_frequencies={"3": 1e-3, "5": 1e-5},
    )
    result = assess(study)
    # A severity of 4⅓ is judged as 5: 2e-6 / 1e-5 is more than 1e-4 / 1e-3.
    assert [(o.id, o.over_limit) for o in result.outcomes] == [
        ("rare", approx(0.2)),
        ("common", approx(0.1)),
        ("unjudged", None),
    ]
    assert [result.consequences[name].rank for name in consequences] == [1, 2, 3]
    assert result.verdict == "unproven"
    assert "sets no limit" in messages(result)


def test_categories_have_their_own_limits_and_softeners():
    fire = {
        "severity": {"people": 5, "asset": 4},
        "barriers": ["valve", "zone", "deluge"],
        "reduced_severity": {"zone": {"people": 2}, "deluge": {"people": 4, "asset": 4}},
    }
    study = study_of(
        barriers={"valve": p(0.5), "zone": p([0.05, 0.1, 0.2]), "deluge": p(0.3)},
        threats={"t": {"frequency": 2}},
        consequences={"fire": fire},
        tolerable_frequencies=LIMITS | {"asset": {"4": 3}},
    )
    result = assess(study)
    assert {o.id: (tuple(o.frequency), o.limit) for o in result.outcomes} == {
        "fire/people": (approx((0.015, 0.03, 0.06)), 1e-5),
        "fire/people/deluge": (approx((0.035, 0.07, 0.14)), 1e-4),
        "fire/people/zone": (approx((0.8, 0.9, 0.95)), 1e-2),
        "fire/asset": (approx((1, 1, 1)), 3),  # neither barrier lowers this severity
    }
    assert "gets no credit" in messages(result)
    assert {o.id: o.frequency.peak for o in result.without_barriers.outcomes} == approx(
        {"fire/people": 2, "fire/asset": 2}
    )


@pytest.mark.parametrize(("limits", "unit"), [(LIMITS, 1e5), ({}, 1), ({"5": 1e-5}, 1)])
def test_losing_a_softener_raises_the_total_risk(limits, unit):
    study = study_of(
        barriers={"zone": p(0.1)},
        threats={"t": {"frequency": 2}},
        consequences={"c": {"severity": 5, "barriers": ["zone"], "reduced_severity": {"zone": 3}}},
        tolerable_frequencies=limits,
    )
    result = assess(study)
    assert result.total_risk == approx(unit * (0.2 + 1.8 / 100))
    assert result.barriers["zone"].if_lost.total_risk == approx(unit * 2)
    assert result.without_barriers.total_risk == approx(unit * 2)


def test_a_threat_that_also_defeats_its_barrier():
    barriers = {"pump": p(0.01, escalation=[{"event": "blackout", "controls": ["diesel"]}])}
    study = study_of(
        barriers=barriers | {"diesel": p(0.2)},
        threats={"blackout": {"frequency": 1e-3, "barriers": ["pump"]}},
    )
    assert assess(study).top_event.frequency.peak == approx(1e-3 * (1 - 0.99 * 0.8))


def test_shares_cut_sets_and_importance():
    study = study_of(
        barriers={"a": p(0.1), "b": p(0.5), "spare": p(0.5)},
        threats={
            "x": {"frequency": 3, "barriers": ["a"]},
            "y": p(0.2, barriers=["b"]),
            "z": {"gate": "and", "inputs": ["x", "y"], "barriers": ["a"]},
        },
    )
    result, x = assess(study), -math.expm1(-3)
    total = 0.3 + 0.1 + 0.02 * x
    assert [(name, t.share) for name, t in result.threats.items()] == [
        ("x", approx(0.3 / total)),
        ("y", approx(0.1 / total)),
        ("z", approx(0.02 * x / total)),
    ]
    # The set of z holds that of x, so it is not minimal.
    assert [([n.id for n in cut.members], cut.probability.peak) for cut in result.cut_sets] == [
        (["y", "b"], approx(0.1)),
        (["x", "a"], approx(0.1 * x)),
    ]
    assert list(result.barriers) == ["a", "b"]
    assert result.barriers["a"].if_lost.top_event.peak == approx(3 + 0.1 + 0.2 * x)
    assert assess(study, without=["a"]).top_event.frequency.peak == approx(3 + 0.1 + 0.2 * x)
    assert result.without_barriers.top_event.frequency.peak == approx(3 + 0.2 + 0.2 * x)
    for name in "yz":
        assert f'threat "{name}" has a probability of up to' in messages(result)


def test_a_common_cause_lifts_its_cut_set_to_the_top():
    threats = {f"t{n}": p(1e-4) for n in range(30)} | {"x": p(0.1, barriers=["a", "b"])}
    study = study_of(
        barriers={"a": p(0.01), "b": p(0.02)},
        threats=threats,
        common_causes={"g": {"barriers": ["a", "b"], "dependence": 0.5}},
    )
    assert assess(study).cut_sets[0].probability.peak == approx(0.1 * (0.5 * 2e-4 + 0.5 * 0.01))


def dependent(gate, *inputs, dependence=0.5):
    return {"gate": gate, "inputs": list(inputs), "dependence": dependence}


def test_dependent_gates_nest():
    events = {"a": p(0.1), "b": p(0.2), "c": p(0.4), "inner": dependent("or", "a", "b")}
    result = assess(study_of(events=events, threats={"t": dependent("and", "c", "inner")}))
    inner = 0.5 * 0.28 + 0.5 * 0.2
    assert result.top_event.probability.peak == approx(0.5 * 0.4 * inner + 0.5 * inner)


def test_a_dependent_gate_whose_input_is_shared():
    study = study_of(
        events={"a": p(0.1), "b": p(0.2)},
        threats={"t": dependent("or", "a", "b")},
        consequences={"c": {"severity": 1, "given": "a"}},
    )
    result = assess(study)
    assert result.top_event.probability.peak == approx(0.5 * 0.28 + 0.5 * 0.2)
    assert result.outcomes[0].probability.peak == approx(0.1)  # "a" alone opens the gate


def test_dependence_over_overlapping_gates_is_refused():
    events = {name: p(0.1) for name in "abc"}
    events |= {
        "ab": {"gate": "or", "inputs": ["a", "b"]},
        "bc": {"gate": "or", "inputs": ["b", "c"]},
    }
    with pytest.raises(InputError, match=r'threat "t" has a dependence .* Remove the dependence'):
        assess(study_of(events=events, threats={"t": dependent("and", "ab", "bc")}))


def test_small_values_are_kept():
    events = {name: p(1e-5) for name in "abc"}
    threats = {
        "t": {"gate": "atleast", "min": 3, "inputs": list(events)},
        "u": {"frequency": 1e-18},
    }
    result = assess(study_of(events=events, threats=threats))
    assert result.top_event.probability.peak == approx(1.001e-15, rel=1e-9, abs=0)


def test_a_gate_tree_thousands_deep():
    depth = 1500
    events = {f"e{n}": p(1e-6) for n in range(depth)} | {f"g{depth}": p(0)}
    events |= {f"g{n}": {"gate": "or", "inputs": [f"e{n}", f"g{n + 1}"]} for n in range(depth)}
    result = assess(study_of(events=events, threats={"t": {"gate": "or", "inputs": ["g0"]}}))
    assert result.top_event.probability.peak == approx(1 - (1 - 1e-6) ** depth)


def test_entangled_logic_gives_marked_bounds():
    chooser = random.Random(1)
    barriers = {f"b{n}": p(0.1) for n in range(100)}
    threats = {f"t{n}": p(0.01, barriers=chooser.sample(list(barriers), 3)) for n in range(300)}
    result = assess(study_of(barriers=barriers, threats=threats))
    assert not result.exact
    assert "guaranteed bounds" in messages(result)
    # Bonferroni: the sum of the lines, less the sum of their pairs, is below the truth.
    lines = [set(threat["barriers"]) for threat in threats.values()]
    pairs = sum(1e-4 * 0.1 ** len(a | b) for i, a in enumerate(lines) for b in lines[:i])
    found = result.top_event.probability
    assert 1e-3 < found.lower <= 3e-3 and 3e-3 - pairs <= found.upper <= 3e-3 * (1 + 1e-9)
    assert result.top_event.frequency.peak == approx(3e-3)


def test_alpha_cuts_follow_the_curved_flanks():
    study = study_of(
        barriers={"b": p([0.1, 0.3, 0.5])}, threats={"t": {"rating": 3, "barriers": ["b"]}}
    )
    cut = alpha_cut(assess(study), 0.5).top_event.frequency
    assert tuple(cut) == approx((10**-2.5 * 0.2, 0.01 * 0.3, 10**-1.5 * 0.4))


def leaf(limit_state):
    inputs = {"x": {"distribution": "normal", "mean": 0, "std": 1}}
    return {"structural": {"limit_state": limit_state, "inputs": inputs}}


def test_a_leaf_enters_with_its_interval():
    study = study_of(threats={"t": leaf("4 - x")})
    result = assess(study)
    (reliability,) = result.reliabilities.values()
    assert tuple(result.top_event.frequency)[::2] == approx(reliability.interval)
    assert result.top_event.frequency.peak == approx(3.1671e-5, rel=0.1)
    assert "misses the target of 5.2" in messages(result)
    assert assess(study).to_dict() == result.to_dict()


def test_a_leaf_that_gives_no_number_stops_the_assessment():
    with pytest.raises(InputError, match='threat "t" cannot be computed'):
        assess(study_of(threats={"t": leaf("sqrt(x + 2) - 0.5")}))


def test_a_leaf_that_did_not_converge_stops_the_assessment(monkeypatch):
    solve = structural.reliability
    monkeypatch.setattr(structural, "reliability", lambda x, **_: solve(x, max_calls=100))
    with pytest.raises(InputError, match='threat "t" did not converge'):
        assess(study_of(threats={"t": leaf("4 - x")}))


def test_every_missing_number_is_listed():
    study = study_of(
        barriers={"b": {}, "unused": {}}, threats={"t": {"barriers": ["b"]}}, consequences={"c": {}}
    )
    with pytest.raises(InputError) as error:
        assess(study)
    assert [finding.message.split(".")[0] for finding in error.value.findings] == [
        'threat "t" has no value',
        'barrier "b" has no value',
        'consequence "c" has no severity',
    ]


@pytest.mark.parametrize(
    ("failure", "said"), [(0, "never fails"), (0.99, "how often it works, write 0.01")]
)
def test_a_barrier_with_an_implausible_value_is_warned_of(failure, said):
    study = study_of(threats={"t": p(0.01, barriers=["b"])}, barriers={"b": p(failure)})
    assert said in messages(assess(study))
