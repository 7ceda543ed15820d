from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bowtie import assess
from tests.bowtie.review.cases import AS_OF, reviewed, said, site, trials
from tests.bowtie.studies import random_studies, study_of
from tests.bowtie.test_study_trees import MOTOR, TREES

IMPAIRED = "2025-12-01,{},impairment,"
SCALE = {"probability": 0.02, "escalation": [{"probability": 0.01}]}


def top(picture):
    return picture.top_event.figure.peak


def test_designed_evidenced_and_today(tmp_path):
    # 2 of 50 make the valve (½ + 2)/(25 + 50) = 1/30.
    review = reviewed(tmp_path, [*trials(50, 2), IMPAIRED.format("alarm")])
    assert [top(p) for p in review.pictures.values()] == pytest.approx([0.002, 0.1 / 30, 1 / 30])
    assert review.risk_if_lost["valve"] == pytest.approx(0.5 / 1e-2)
    assert not review.bare_lines


def test_lines_with_no_working_barrier(tmp_path):
    review = reviewed(tmp_path, [IMPAIRED.format(name) for name in ("alarm", "valve", "deluge")])
    assert [bare.line.id for bare in review.bare_lines] == ["surge", "fire"]
    assert review.today.outcomes[0].frequency.peak == pytest.approx(1)


def test_escalation_factors_count_on_top_unless_the_tests_see_them(tmp_path):
    rows = trials(4000, 240)
    on_top = reviewed(tmp_path, rows, site(SCALE))
    seen = reviewed(tmp_path, rows, site(SCALE, review={"escalation_in_records": "valve"}))
    assert top(on_top.evidenced) == pytest.approx(0.1 * (1 - 0.94 * 0.99), rel=0.003)
    assert top(seen.evidenced) == pytest.approx(0.1 * 0.06, rel=0.003)


def test_a_gate_keeps_its_shared_events_and_only_gets_worse(tmp_path):
    study = study_of(
        events={"power": {"probability": 0.01}, "stuck": {"probability": 0.01}},
        barriers={
            "valve": {"gate": "or", "inputs": ["power", "stuck"]},
            "alarm": {"gate": "or", "inputs": ["power"]},
        },
        threats={"surge": {"frequency": 1, "barriers": ["alarm", "valve"]}},
    )
    failing = reviewed(tmp_path, trials(1000, 100), study)
    assert failing.updates["valve"].evidenced.peak == pytest.approx(0.1, rel=0.01)
    # Loss of power still opens the line alone. As independent barriers they would give .001.
    assert top(failing.evidenced) == pytest.approx(0.01)
    alone = reviewed(tmp_path, [*trials(1000, 100), IMPAIRED.format("alarm")], study)
    assert top(alone.today) == pytest.approx(0.1, rel=0.01)
    clean = reviewed(tmp_path, trials(1000), study)
    assert clean.updates["valve"].evidenced == clean.updates["valve"].designed


def test_a_fault_tree_is_raised_like_a_gate(tmp_path):
    (tmp_path / "plant.xml").write_text(TREES, encoding="utf-8")
    trees = {
        top: {"tree": {"file": str(tmp_path / "plant.xml"), "top": top}} for top in ("trip", "pump")
    }
    study = study_of(
        barriers={"valve": trees["trip"]}, threats={"t": trees["pump"] | {"barriers": "valve"}}
    )
    review = reviewed(tmp_path, trials(1000, 640), study)
    # From .28 to .64 takes a further cause of ½. Loss of power (.1) still opens the line alone.
    assert top(review.evidenced) == pytest.approx(0.1 + 0.9 * MOTOR * (1 - 0.8 * 0.5), rel=1e-3)
    assert review.actions[0].risk_removed == pytest.approx(0.9 * MOTOR * 0.4, rel=2e-3)


def test_a_structural_barrier_gains_nothing_from_passes(tmp_path):
    normal = {"distribution": "normal", "mean": 0, "std": 1}
    study = site({"structural": {"limit_state": "2 - x", "inputs": {"x": normal}}})
    clean = reviewed(tmp_path, trials(500), study).updates["valve"]
    assert clean.evidenced == clean.designed
    failing = reviewed(tmp_path, trials(500, 100), study).barriers["valve"]
    assert failing.is_failing


def test_a_rating_on_the_index_basis_is_updated_through_its_scale(tmp_path):
    study = study_of(
        basis="index",
        barriers={"valve": {"rating": 2}},
        threats={"surge": {"rating": 3, "barriers": ["valve"]}},
    )
    # A fraction of .3 is the anchor of the score .75.
    update = reviewed(tmp_path, trials(2000, 600), study).updates["valve"]
    assert update.evidenced.peak == pytest.approx(0.75, abs=0.001)


def rate_barrier(**keys):
    stated = {"failure_rate_per_hour": 1e-5, "test_interval": "100 days", "repair_time": "8 h"}
    return site({"equipment": stated | keys, "performance": {"max_failure_fraction": 0.02}})


def test_a_rate_is_updated_with_the_hours_that_the_tests_cover(tmp_path):
    # Two failures cover 50 days each and 18 passes 100; the weak prior is ½ in 50,000 hours.
    review = reviewed(tmp_path, trials(20, 2, step=100), rate_barrier())
    rate, update = 2.5 / (50_000 + 1900 * 24), review.updates["valve"]
    assert update.evidenced.peak == pytest.approx(rate * 1208)
    assert update.testing.longest_as_designed == pytest.approx((2000 - 8) * 2 / 24)
    days = (0.02 / update.testing.rate.upper - 8) * 2 / 24
    assert update.testing.longest_as_evidenced == pytest.approx(days)
    shorter = next(action for action in review.actions if action.id == "interval:valve")
    assert f"at least every {int(days)} days" in shorter.text


def test_the_hours_do_not_depend_on_the_order_of_one_days_rows(tmp_path):
    rows = [*trials(3, step=100), f"{AS_OF},valve,test,fail", f"{AS_OF},valve,restoration,"]
    one, other = (reviewed(tmp_path, r, rate_barrier()).updates for r in (rows, rows[::-1]))
    assert one == other


def test_tests_that_come_late_raise_the_value(tmp_path):
    review = reviewed(tmp_path, trials(2, step=400), rate_barrier())
    rate = 4 / (400_000 + 300 * 24)  # the gap counts as two intervals at most
    assert review.updates["valve"].evidenced.peak == pytest.approx(rate * (400 * 12 + 8))
    assert "tested every 400 days in practice" in said(review.warnings)


def test_a_failure_of_a_voted_group_is_not_taken_for_that_of_a_channel(tmp_path):
    rows = trials(200, 20, step=100)
    whole = reviewed(tmp_path, rows, rate_barrier(voting="1oo2")).updates["valve"]
    channel = reviewed(tmp_path, rows, rate_barrier(voting="1oo2", records_of="channel"))
    assert whole.evidenced.peak == pytest.approx(0.1, rel=0.05)
    assert channel.updates["valve"].evidenced.peak < 0.01


def test_long_outages_are_pointed_out(tmp_path):
    rows = ["2025-01-01,valve,impairment,", "2025-04-02,valve,restoration,", *trials(1)]
    assert "out of service for 25.0% of the time" in said(reviewed(tmp_path, rows).warnings)


AUDITED = [*trials(1), "2025-12-01,alarm,audit,pass"]


@pytest.mark.parametrize(
    ("rows", "without", "answer", "reason"),
    [
        # Without the alarm: .02 × .5 = .01, at the limit. Without the valve: .05.
        (AUDITED, "alarm", "yes", "stays tolerable"),
        (AUDITED, "valve", "no", "would be intolerable"),
        (AUDITED, "deluge", "no", "would have no working barrier"),
        ([], "alarm", "unproven", "Safety valve would have to stand in"),
        (trials(1, last=AS_OF - timedelta(200)), "alarm", "unproven", "but is overdue"),
        ([IMPAIRED.format("valve")], "alarm", "no", "would have no working barrier"),
        ([*AUDITED, IMPAIRED.format("valve")], "valve", "no", "would be intolerable"),
    ],
)
def test_may_we_take_it_out(tmp_path, rows, without, answer, reason):
    outage = reviewed(tmp_path, rows, without=without).outage
    assert outage.answer == answer
    assert reason in " ".join(outage.reasons)


@pytest.mark.parametrize(("peak", "answer"), [(0.9, "unproven"), (1.1, "no")])
def test_a_peak_above_the_limit_is_a_no(tmp_path, peak, answer):
    study = site(threats={"surge": {"frequency": [0.5, peak, 2], "barriers": ["alarm", "valve"]}})
    assert reviewed(tmp_path, AUDITED, study, without="alarm").outage.answer == answer


def test_without_limits_there_is_no_yes(tmp_path):
    review = reviewed(tmp_path, AUDITED, site(tolerable_frequencies={}), without="alarm")
    assert review.outage.answer == "unproven"


@settings(max_examples=12)
@given(random_studies(), st.sampled_from(["b0", "b1"]))
def test_today_is_the_assessment_without_the_impaired_barrier(tmp_path, case, name):
    study = study_of(**case)
    review = reviewed(tmp_path, [IMPAIRED.format(name)], study)
    assert review.today.top_event == assess(study, without=[name]).top_event
    assert review.evidenced.top_event == assess(study).top_event


def proposal_of(tmp_path, cost, *, limit=1e-2, frequency=1, **keys):
    proposal = {"probability": 0.1, "cost": cost, "yearly_cost": 100, "life": "10 years"}
    settings = {
        "disproportion_factor": 3,
        "cost_of_harm": {"5": 1e6},
        "proposals": {"valve": proposal | (keys or {"threats": "surge"})},
    }
    threats = {"surge": {"frequency": frequency, "barriers": ["alarm", "valve"]}}
    study = site(review=settings, tolerable_frequencies={"5": limit}, threats=threats)
    return reviewed(tmp_path, [], study).proposals[0]


@pytest.mark.parametrize(
    "keys",
    [{"threats": "surge"}, {"consequences": "fire"}, {"replaces": "valve", "probability": 0.002}],
)
def test_a_proposal_that_averts_nine_tenths(tmp_path, keys):
    # 9e-4 a year × 1e6 × 10 years.
    proposal = proposal_of(tmp_path, 17_000, **keys)
    assert (proposal.benefit, proposal.cost) == pytest.approx((9000, 18_000))
    assert (proposal.risk_removed, proposal.ratio) == pytest.approx((0.09, 2))


def test_the_alarp_verdicts(tmp_path):
    assert proposal_of(tmp_path, 25_000).verdict == "justified"
    assert proposal_of(tmp_path, 27_000).verdict == "disproportionate"
    assert proposal_of(tmp_path, 27_000, frequency=[0.5, 1, 2]).verdict == "borderline"
    assert proposal_of(tmp_path, 1e9, limit=1e-4).verdict == "risk_intolerable"


def test_proposals_are_not_judged_without_the_figures(tmp_path):
    proposal = {"probability": 0.1, "threats": "surge", "cost": 1, "life": "1 year"}
    review = reviewed(tmp_path, [], site(review={"proposals": {"p": proposal}}))
    assert review.proposals[0].verdict is None
    assert "without a disproportion_factor and" in said(review.warnings)
