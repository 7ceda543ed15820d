from datetime import timedelta

import pytest

from bowtie import InputError
from tests.bowtie.review.cases import AS_OF, reviewed, said, trials, write

IMPAIRED = ["2025-06-01,alarm,impairment,,A"]
LIST_HEADER = "id,action,status,owner,due,done on,barrier,tags,raised,last seen,Budget"


def carried(tmp_path, rows, entry):
    """`entry` is the id, status and day done of an action from a review on 30 June."""
    name, status, done_on = entry
    barrier, tags = name.partition(":")[2], "A" * name.startswith(("restore", "finding"))
    row = f"{name},Do it,{status},Night shift,2025-07-15,{done_on},{barrier},{tags}"
    row += ",2025-06-30,2025-06-30,K7"
    review = reviewed(tmp_path, rows, actions=write(tmp_path, [row], LIST_HEADER, "list.csv"))
    return review, next(action for action in review.actions if action.id == (name or "own:1"))


def test_actions_are_ranked_by_the_risk_that_they_remove(tmp_path):
    # The valve is at 1/30 and was last tested two intervals ago. The alarm is out.
    rows = [*trials(50, 2, last=AS_OF - timedelta(360)), *IMPAIRED]
    review, today = reviewed(tmp_path, rows), 0.5 / 30 / 1e-2
    ranked = {action.id: action.risk_removed for action in review.actions}
    assert list(ranked) == ["test:valve", "restore:alarm", "improve:valve", "records:deluge"]
    assert list(ranked.values())[:3] == pytest.approx([today, 0.9 * today, 0.4 * today])
    assert (review.actions[0].owner, str(review.actions[1].due)) == ("Wells", "2026-01-07")


def test_an_open_action_keeps_what_the_user_entered(tmp_path):
    _, action = carried(tmp_path, IMPAIRED, ("restore:alarm", "Do", ""))
    assert (action.status, action.owner, str(action.due)) == (
        "in progress",
        "Night shift",
        "2025-07-15",
    )
    assert (str(action.raised), action.other_columns) == ("2025-06-30", {"Budget": "K7"})
    assert action.is_late(AS_OF)


RESTORED = [*IMPAIRED, "2025-07-02,alarm,restoration,,A"]
FAILED_IN_MAY = trials(9, 3, last=AS_OF - timedelta(220)) + trials(1)


@pytest.mark.parametrize(
    ("rows", "entry", "status"),
    [
        (RESTORED, ("restore:alarm", "done", ""), "closed"),
        (RESTORED[1:], ("restore:alarm", "open", ""), "closed"),
        (IMPAIRED, ("restore:alarm", "done", "2025-07-02"), "open"),
        (IMPAIRED, ("restore:alarm", "closed", ""), "open"),
        (["2025-07-02,alarm,restoration,,B"], ("restore:alarm", "done", ""), "open"),
        (IMPAIRED, ("restore:alarm", "rejected", ""), "rejected"),
        ([*IMPAIRED, "2025-08-01,alarm,impairment,,B"], ("restore:alarm", "rejected", ""), "open"),
        (["2025-08-01,alarm,audit,pass,A"], ("finding:alarm", "open", ""), "closed"),
        (["2025-08-01,alarm,test,pass,A"], ("finding:alarm", "open", ""), "open"),
        (["2025-08-01,alarm,audit,pass,B"], ("finding:alarm", "open", ""), "open"),
        (trials(1), ("improve:valve", "open", ""), "open"),
        (trials(149), ("improve:valve", "open", ""), "closed"),
        (["2025-01-02,alarm,restoration,,A"], ("restore:alarm", "open", ""), "open"),
        (trials(1), ("test:valve", "open", ""), "closed"),
        ([], ("test:valve", "open", ""), "open"),
        (FAILED_IN_MAY, ("improve:valve", "done", "2025-07-01"), "done"),
        (trials(9, 3), ("improve:valve", "done", "2025-07-01"), "open"),
        (trials(9, 3), ("improve:valve", "rejected", ""), "rejected"),
        (trials(200), ("improve:valve", "done", ""), "closed"),
        ([], ("improve:valve", "done", ""), "done"),
        ([], ("improve:removed", "open", ""), "open"),
        ([], ("", "", ""), "open"),
    ],
)
def test_only_records_close_an_action(tmp_path, rows, entry, status):
    assert carried(tmp_path, rows, entry)[1].status == status


def test_an_impairment_lasts_although_the_records_no_longer_reach_it(tmp_path):
    rows = trials(1, barrier="alarm", tag="a")
    review, _ = carried(tmp_path, rows, ("restore:alarm", "open", ""))
    assert review.barriers["alarm"].impaired_tags == ["a"]
    assert review.today.total_risk == pytest.approx(0.02 * 0.5 / 1e-2)
    assert 'row 2: barrier "alarm", tag A, was impaired at the review' in said(review.warnings)
    assert review.row_counts["used"] == 1
    assert carried(tmp_path, rows, ("restore:alarm", "closed", ""))[0].out == ()


def test_records_that_hold_the_fault_decide_whether_it_lasts(tmp_path):
    rows = [*IMPAIRED, "2025-06-20,alarm,restoration,,A"]
    review, _ = carried(tmp_path, rows, ("restore:alarm", "open", ""))
    assert review.out == ()
    assert 'An earlier review found barrier "alarm" impaired' in said(review.warnings)


def test_an_overdue_tag_does_not_vanish_with_its_records(tmp_path):
    listed = write(tmp_path, ["test:valve,Test it,open,,,,valve,V2"], LIST_HEADER, "list.csv")
    valve = reviewed(tmp_path, trials(1, tag="V1"), actions=listed).barriers["valve"]
    assert (valve.state, valve.faults) == ("no_records", ["without a test on record"])


def test_a_fault_of_another_tag_is_a_new_action(tmp_path):
    rows = [*RESTORED, "2025-12-30,alarm,impairment,,B"]
    _, action = carried(tmp_path, rows, ("restore:alarm", "in progress", ""))
    assert (action.status, str(action.due), action.tags) == ("open", "2026-01-07", ("B",))


def test_an_unknown_status_is_refused(tmp_path):
    with pytest.raises(InputError, match=r'C2: "clsed" is not a status. Did you mean "closed"'):
        carried(tmp_path, [], ("test:valve", "clsed", ""))
