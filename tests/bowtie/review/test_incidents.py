import pytest

from bowtie import InputError
from tests.bowtie.review.cases import reviewed, said, write

HEADER = "incident,date,threat,consequence,barrier,state,root causes,tag"
LEAK = [
    "I1,2025-03-01,surge,fire,alarm,Unreliable,No training; Poor handover",
    ",,,,Safety valve,failed,No spares,V1",
    ",,,,deluge,effective",
    ",,,,Blast wall,missing,Budget",
]


def with_incidents(tmp_path, incidents, records=()):
    return reviewed(tmp_path, records, more=[write(tmp_path, incidents, HEADER, "incidents.csv")])


def test_each_judgement_is_a_demand(tmp_path):
    review = with_incidents(tmp_path, LEAK)
    found = {name: (*b.tally, b.demands, b.state) for name, b in review.barriers.items()}
    assert found == {
        "alarm": (1, 1, 1, "impaired"),
        "valve": (1, 1, 1, "impaired"),
        "deluge": (1, 0, 1, "in_service"),
    }
    follow_ups = {action.id for action in review.actions if action.kind == "incident"}
    assert follow_ups == {f"incident:I1:{name}" for name in ("alarm", "valve", "Blast wall")}


@pytest.mark.parametrize(
    ("row", "trials"), [("fail,V1", 1), ("fail,", 1), ("fail,V2", 2), ("pass,V1", 2)]
)
def test_a_demand_that_is_also_recorded_counts_once(tmp_path, row, trials):
    review = with_incidents(tmp_path, LEAK, [f"2025-03-01,valve,demand,{row}"])
    assert review.barriers["valve"].trials == trials
    assert review.row_counts["duplicate"] == 2 - trials


def test_an_incident_with_a_number_for_each_path_is_one_demand(tmp_path):
    rows = [f"{name},2025-03-01,surge,,alarm,effective" for name in ("I1a", "I1b")]
    review = with_incidents(tmp_path, rows)
    assert (review.barriers["alarm"].trials, review.row_counts["duplicate"]) == (1, 1)


def test_repeated_and_later_incidents_are_set_aside(tmp_path):
    review = with_incidents(tmp_path, [*LEAK, *LEAK, "I2,2026-01-05,surge,,alarm,effective"])
    counts = review.row_counts
    assert (counts["used"], counts["duplicate"], counts["after_review"]) == (4, 4, 1)
    assert review.barriers["alarm"].trials == 1


def test_root_causes_are_summed_up(tmp_path):
    review = with_incidents(
        tmp_path, [*LEAK, "I2,2025-05-01,surge,,alarm,inadequate,no  training."]
    )
    first, *others = review.root_causes
    assert (first.text, first.incidents, first.recurs) == ("No training", ("I1", "I2"), True)
    assert [cause.recurs for cause in others] == [False] * 3
    assert "cause:no training" in [action.id for action in review.actions]


def test_gaps_in_an_analysis_are_pointed_out(tmp_path):
    warnings = said(with_incidents(tmp_path, ["I1,2025-03-01,surge,,valve,failed"]).warnings)
    assert "passed alarm on its path" in warnings
    assert "gives no root cause" in warnings
    stopped = with_incidents(tmp_path, ["I1,2025-03-01,surge,,alarm,effective"])
    assert "on its path" not in said(stopped.warnings)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["I1,2025-03-01,surge,,deluge,effective"], "is not on the path"),
        (["I1,2025-03-01,,,alarm,effective"], "names no path"),
        (["I1,,surge,,alarm,effective"], "has no date"),
        (["I1,2025-03-01,surg,,alarm,effective"], 'Did you mean "surge"'),
        (["I1,2025-03-01,surge,,alarm,broken"], "is not the state of a barrier"),
        (["I1,2025-03-01,surge,,alrm,failed"], 'Did you mean "alarm"'),
        ([*LEAK, "I1,,,,alarm,effective"], "effective here, but unreliable in"),
        ([*LEAK, ",2025-09-09,,,alarm,failed"], "has the date 2025-09-09 here"),
    ],
)
def test_faulty_incidents(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        with_incidents(tmp_path, rows)
