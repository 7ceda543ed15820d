from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.bowtie.review.cases import AS_OF, reviewed, said, site, trials

ROWS = {
    "pass": "test,pass",
    "fail": "test,fail",
    "works": "demand,pass",
    "lets-down": "demand,fail",
    "impair": "impairment,",
    "restore": "restoration,",
    "botch": "restoration,fail",
    "audit": "audit,pass",
    "inspect": "inspection,pass",
    "finding": "inspection,fail",
}


def story(text):
    """Days apart by spaces, one day's records by +, and a tag after @. All follow a passed test."""
    rows = ["2025-11-30,valve,test,pass"] if "@" not in text else []
    for day, words in enumerate(text.split(), start=1):
        for number, word in enumerate(words.split("+")):
            name, _, tag = word.partition("@")
            rows.append(f"2025-12-{day:02},valve,{ROWS[name]},{tag},note {number}")
    return rows


@pytest.mark.parametrize(
    ("text", "state"),
    [
        ("impair pass works audit inspect", "impaired"),
        ("impair botch", "impaired"),
        ("botch", "impaired"),
        ("botch restore", "in_service"),
        ("impair impair restore", "in_service"),
        ("fail audit inspect", "impaired"),
        ("fail pass", "in_service"),
        ("fail works", "in_service"),
        ("lets-down", "impaired"),
        ("lets-down restore", "in_service"),
        ("fail impair pass", "impaired"),
        ("restore impair", "impaired"),
        ("finding", "in_service"),
        # On one day, in an unknown order.
        ("impair+restore", "in_service"),
        ("fail+impair+restore+pass", "in_service"),
        ("fail+botch+restore", "in_service"),
        ("fail+pass", "impaired"),
        ("fail+fail+restore", "impaired"),
        ("fail restore+fail", "impaired"),
        ("impair restore+impair", "impaired"),
        ("impair restore+impair+restore", "in_service"),
        # Tags.
        ("fail@A pass@B restore@B", "impaired"),
        ("fail@A pass@a", "in_service"),
        ("pass@A impair@A restore", "impaired"),
        ("pass@A impair restore@A", "impaired"),
        ("pass@A impair restore audit", "in_service"),
    ],
)
def test_state_whatever_the_order_of_the_rows(tmp_path, text, state):
    for rows in (story(text), story(text)[::-1]):
        assert reviewed(tmp_path, rows).barriers["valve"].state == state


@given(st.lists(st.sampled_from(list(ROWS)), min_size=1, max_size=12))
def test_state_and_days_against_a_walk_through_the_days(tmp_path, words):
    impaired = failed = False
    days = 0
    for word in words:
        impaired = (impaired or word == "impair") and word != "restore"
        failed = word in ("fail", "lets-down") or (
            failed and word not in ("pass", "works", "restore")
        )
        failed = failed or (word == "botch" and not impaired)
        days += impaired or failed
    valve = reviewed(tmp_path, story(" ".join(words)), as_of=date(2025, 12, len(words) + 1))
    assert valve.barriers["valve"].days_impaired == days
    assert (valve.barriers["valve"].state == "impaired") == (impaired or failed)


def test_doubts_are_explained(tmp_path):
    assert "in an unknown order" in said(reviewed(tmp_path, story("fail+pass")).warnings)
    warnings = reviewed(tmp_path, story("impair@A restore")).warnings
    assert "A later restoration has no tag" in said(warnings)


@pytest.mark.parametrize(("passed_at", "state"), [("2:30 PM", "in_service"), ("07:00", "impaired")])
def test_times_order_a_day(tmp_path, passed_at, state):
    rows = [f"2025-12-01,valve,test,pass,{passed_at}", "2025-12-01 09:15,valve,test,fail,"]
    review = reviewed(tmp_path, rows, header="date,barrier,kind,result,time")
    assert review.barriers["valve"].state == state


@pytest.mark.parametrize(
    ("order", "state"), [("oldest-first", "in_service"), ("newest-first", "impaired")]
)
def test_a_stated_row_order_orders_a_day(tmp_path, order, state):
    study = site(review={"row_order": order})
    assert reviewed(tmp_path, story("fail+pass"), study).barriers["valve"].state == state


@pytest.mark.parametrize(("days_ago", "state"), [(180, "in_service"), (181, "overdue")])
def test_only_a_test_of_that_tag_stops_it_being_overdue(tmp_path, days_ago, state):
    rows = trials(1, last=AS_OF - timedelta(days_ago), tag="A") + trials(1, tag="B")
    rows += [f"2025-12-20,valve,{kind},pass,A" for kind in ("demand", "inspection", "audit")]
    valve = reviewed(tmp_path, rows).barriers["valve"]
    assert (valve.state, valve.overdue_tags) == (state, ["A"] * (state == "overdue"))


def test_a_year_is_a_calendar_year(tmp_path):
    study = site({"probability": 0.02, "performance": {"test_interval": "1 year"}})
    for as_of, state in (("2024-06-01", "in_service"), ("2024-06-02", "overdue")):
        review = reviewed(tmp_path, ["2023-06-01,valve,test,pass"], study, as_of=as_of)
        assert review.barriers["valve"].state == state


def test_no_records_never_looks_healthy(tmp_path):
    review = reviewed(tmp_path, [])
    valve = review.barriers["valve"]
    assert (valve.state, valve.verdict, valve.clean_tests_needed) == ("no_records", "unproven", 149)
    assert review.evidenced == review.designed
    assert "records:valve" in [action.id for action in review.actions]


def test_a_tag_that_the_study_names_needs_records(tmp_path):
    study = site(review={"tags": {"A": "valve", "B": "valve"}})
    valve = reviewed(tmp_path, trials(3, tag="A"), study).barriers["valve"]
    assert (valve.state, valve.silent_tags) == ("no_records", ["B"])


def test_rows_without_a_tag_belong_to_the_only_one(tmp_path):
    study = site(review={"tags": {"A": "valve"}})
    assert (
        reviewed(tmp_path, story("fail@A restore"), study).barriers["valve"].state == "in_service"
    )


def test_a_retired_tag_keeps_its_trials_but_has_no_state(tmp_path):
    rows = ["2024-01-01,valve,test,fail,A", *trials(1, tag="B")]
    study = site(review={"retired_tags": {"A": "2024-01-11"}})
    valve = reviewed(tmp_path, rows, study).barriers["valve"]
    assert (valve.state, valve.failures, valve.days_impaired) == ("in_service", 1, 10)
    assert reviewed(tmp_path, rows[:1], study).barriers["valve"].state == "no_records"
    used_again = reviewed(tmp_path, [*rows, "2024-02-01,valve,test,fail,A"], study)
    assert used_again.barriers["valve"].state == "impaired"


def test_days_on_which_two_tags_are_out_count_once(tmp_path):
    # A from the 1st to the 3rd, B from the 2nd to the 4th.
    rows = story("fail@A fail@B pass@A pass@B")
    assert reviewed(tmp_path, rows).barriers["valve"].days_impaired == 3


def test_since_limits_the_counts_but_not_the_state(tmp_path):
    rows = ["2024-05-01,valve,impairment,", "2024-06-01,valve,test,fail", *trials(2)]
    valve = reviewed(tmp_path, rows, since="2025-12-01").barriers["valve"]
    assert (valve.tally, valve.state, valve.days_impaired) == ((2, 0), "impaired", 30)


def test_the_trend_shows_empty_periods_too(tmp_path):
    rows = ["2025-03-31,valve,test,fail", "2025-04-01,valve,demand,pass", *trials(2)]
    assert reviewed(tmp_path, rows).barriers["valve"].trend == {
        "2025-Q1": (1, 1),
        "2025-Q2": (1, 0),
        "2025-Q3": (0, 0),
        "2025-Q4": (2, 0),
    }
