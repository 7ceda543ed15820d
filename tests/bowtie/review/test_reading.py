from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from bowtie import InputError
from bowtie.review.reviewing import review_barriers
from tests.bowtie.review.cases import AS_OF, HEADER, reviewed, said, site, trials, write

EXPORT = {
    "columns": {"date": "Finished", "tag": "Location", "kind": "Type", "result": "Code"},
    "kinds": {"PM01": "test", "PM09": "ignore"},
    "results": {"+": "pass", "-": "fail", "X": "ignore"},
    "tags": {"V-*": "valve", "V-9*": "deluge", "PT [1]": ["alarm", "valve"]},
}


def refusal(*arguments, **options):
    with pytest.raises(InputError) as error:
        reviewed(*arguments, **options)
    return str(error.value)


def test_an_export_as_it_comes(tmp_path):
    rows = [
        "2020-01-01;13.11.2025;v-1;pm01;-",
        "2020-01-01;14.11.2025;V-1;PM01;+",
        "2020-01-01;14.11.2025;V-91;PM01;+",
        "2020-01-01;15.11.2025;PT [1];PM01;+",
        "2020-01-01;16.11.2025;V-1;PM09;?",
        "2020-01-01;;V-1;PM01;X",
        "2020-01-01;01.02.2026;V-1;PM01;",
        "2020-01-01;Total;W-1;PM01;-",
    ]
    header = "Date;Finished;Location;Type;Code"
    review = reviewed(tmp_path, rows, site(review=EXPORT), header=header)
    tallies = {name: barrier.tally for name, barrier in review.barriers.items()}
    assert tallies == {"valve": (3, 1), "deluge": (1, 0), "alarm": (1, 0)}
    assert review.barriers["valve"].state == "in_service"
    assert [(row.row, row.reason) for row in review.set_aside] == [
        (6, "ignored"),
        (7, "ignored"),
        (8, "after_review"),
        (9, "unmatched"),
    ]
    assert "matching no barrier, including 1 with a failure" in said(review.warnings)


def test_a_barrier_by_its_name_and_a_near_miss(tmp_path):
    review = reviewed(
        tmp_path, ["2025-12-01, SAFETY  valve ,Test,Passed", "2025-12-02,valv,test,fail"]
    )
    assert review.barriers["valve"].tally == (1, 0)
    assert review.set_aside[0].remark == 'Did you mean "valve"?'


def test_every_fault_is_listed_and_each_unknown_code_once(tmp_path):
    rows = [f"2025-12-0{day},valve,test,seeps" for day in (1, 2, 3)]
    rows += ["2025-12-04,valve,test,", "2025-12-05,valve,poke,pass", "2025-02-30,valve,test,pass"]
    rows += [",valve,test,fail", "1905-01-01,valve,test,pass"]
    lines = refusal(tmp_path, rows).splitlines()
    expected = [
        'D2: the result "seeps" is not known here and in 2 more rows',
        "D5: the result is empty",
        'C6: the kind "poke" is not known',
        'A7: "2025-02-30" is not a date',
        "A8: this row has no date",
        "A9: the date 1905-01-01 is before 1950",
    ]
    assert [part in line for part, line in zip(expected, lines, strict=True)] == [True] * 6


def test_ignoring_empty_results_does_not_lose_an_impairment(tmp_path):
    study = site(review={"results": {"blank": "ignore"}})
    review = reviewed(tmp_path, ["2025-12-01,valve,test,", "2025-12-02,valve,impairment,"], study)
    assert (review.barriers["valve"].state, review.row_counts["ignored"]) == ("impaired", 1)


def test_a_repair_order_that_is_still_open_restores_nothing(tmp_path):
    study = site(review={"results": {"blank": "ignore"}})
    rows = ["2025-12-01,valve,test,fail", "2025-12-02,valve,restoration,"]
    assert reviewed(tmp_path, rows, study).out == ()  # no repair has a result in this export
    review = reviewed(tmp_path, [*rows, "2025-03-01,alarm,restoration,pass"], study)
    assert review.out == ("valve",)
    assert "counts as not done" in said(review.warnings)


def test_records_above_a_second_and_wider_header_are_not_lost(tmp_path):
    rows = ["2025-03-01,valve,test,fail", "date,barrier,kind,result,tag"]
    message = refusal(tmp_path, rows, header="date,barrier,kind,result")
    assert "row 2: this looks like a record, but stands above the header in row 3" in message
    titled = reviewed(tmp_path, rows[::-1], header="Safety valve,2025-12-31")
    assert titled.barriers["valve"].failures == 1


def test_a_copy_that_excel_saved_is_a_duplicate(tmp_path):
    header = "date,barrier,kind,result,reference"
    copy = write(tmp_path, ["2025-03-01 10:15,valve,test,pass,4007"], header, "copy.csv")
    rows = ["2025-03-01 10:15:42,valve,test,pass,0004007"]
    assert reviewed(tmp_path, rows, header=header, more=[copy]).barriers["valve"].trials == 1


@pytest.mark.parametrize(("day", "warned"), [("03-02", True), ("04-01", False)])
def test_the_steps_of_one_order_are_pointed_out(tmp_path, day, warned):
    rows = [f"2025-{each},valve,test,pass,4007" for each in ("03-01", day)]
    review = reviewed(tmp_path, rows, header="date,barrier,kind,result,reference")
    assert ("several passed tests of one tag" in said(review.warnings)) == warned


def test_a_mistyped_tag_comes_before_other_equipment(tmp_path):
    rows = ["2025-03-01,,test,fail,PUMP-7", "2025-03-01,,test,fail,K3 SSSV 04"]
    review = reviewed(tmp_path, rows, site(review={"tags": {"K3-SSSV-*": "valve"}}))
    assert 'K3 SSSV 04 | test | fail". Did you mean "K3-SSSV-*"?' in said(review.warnings)


def test_refusals_name_their_cure(tmp_path):
    assert 'no column "result". Is it "reslt"?' in refusal(
        tmp_path, [], header="date,barrier,kind,reslt"
    )
    assert "no table of records" in refusal(tmp_path, ["1,2"], header="a,b")
    assert "--dates" in refusal(tmp_path, ["01/02/2025,valve,test,pass"])
    assert "can be read in two ways" in refusal(tmp_path, [], as_of="01/02/2025")
    assert "is after the day of the review" in refusal(tmp_path, [], since="2026-01-01")
    study = site(review={"tags": {"A": "alarm"}})
    assert 'gives the tag "A" to barrier "alarm"' in refusal(tmp_path, trials(1, tag="A"), study)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"tags": {"A": "valv"}},
            'uses barrier "valv", which is not defined. Did you mean "valve"',
        ),
        ({"results": {"ok": "pass", "OK": "fail"}}, "different meanings"),
        ({"results": {"ok": "good"}}, "Choose from: pass, fail, ignore"),
        ({"cost_of_harm": {"6": 1}}, "severities from 1 to 5"),
        ({"disproportion_factor": 0.5}, "favour cost over safety"),
        ({"proposals": {"p": {"cost": 1, "life": "1 year"}}}, "needs either a probability"),
    ],
)
def test_faults_in_the_review_section(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        reviewed(tmp_path, [], site(review=settings))


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        # Each row is: tag, note, reference, time.
        (["A,,,", "a,,,"], [], 1),
        (["A,,,", "B,,,"], [], 2),
        (["A,first stroke,,", "A,second stroke,,"], [], 2),
        (["A,,1,", "A,,2,"], [], 2),
        (["A,step 1,1,", "A,step 2,1,"], [], 1),
        (["A,,,09:00", "A,,,10:00"], [], 2),
        (["A,draft,,"], ["A,edited,,"], 1),
        (["A,,1,09:00"], ["A,,,"], 1),
        (["A,,1,"], ["A,,2,"], 2),
        (["A,,,"], ["A,,1,", "A,,2,"], 2),
        ([",well 1,,"], [",well 2,,"], 2),
        ([",,,"], ["A,,,", "B,,,"], 2),
        ([",,1,"], ["A,,2,"], 2),
    ],
)
def test_what_is_a_duplicate(tmp_path, first, second, count):
    header = f"{HEADER},reference,time"
    files = [
        write(tmp_path, [f"2025-12-01,valve,test,pass,{row}" for row in rows], header, f"{n}.csv")
        for n, rows in enumerate((first, second))
    ]
    for order in (files, files[::-1]):
        review = review_barriers(site(), order, AS_OF)
        assert review.barriers["valve"].trials == count
        assert review.row_counts["duplicate"] == len(first + second) - count


def test_a_work_order_that_changed_between_exports_is_pointed_out(tmp_path):
    header = "date,barrier,kind,result,work order"
    later = write(tmp_path, ["2025-12-02,valve,test,pass,77"], header, "later.csv")
    review = reviewed(tmp_path, ["2025-12-01,valve,test,pass,77"], header=header, more=[later])
    assert '"77" (1 in all) stand in two tables' in said(review.warnings)


rows_of_one_week = st.lists(
    st.tuples(
        st.sampled_from([f"2025-12-{day}" for day in range(28, 32)] + ["2026-01-01"]),
        st.sampled_from(["valve", "alarm", "pump"]),
        st.sampled_from(["test,pass", "test,fail", "demand,pass", "impairment,", "restoration,"]),
        st.sampled_from(["A", "B"]),
    ).map(",".join),
    max_size=15,
)


@given(rows_of_one_week, st.data())
def test_shuffled_and_overlapping_files_change_nothing(tmp_path, rows, data):
    clean = reviewed(tmp_path, rows).to_dict()
    shuffled, cut = data.draw(st.permutations(rows)), data.draw(st.integers(0, len(rows)))
    second = write(tmp_path, shuffled[cut // 2 :], name="second.csv")
    review = reviewed(tmp_path, shuffled[:cut], more=[second])
    assert review.to_dict()["barriers"] == clean["barriers"]
    valid = {row for row in rows if "pump" not in row and "2026" not in row}
    assert review.row_counts["used"] == len(valid)
    assert review.row_counts["read"] == cut + len(rows) - cut // 2


def workbook(path, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Hidden" else "visible"
        for row in rows:
            sheet.append(row.split(","))
    book.save(path)
    return path


def test_no_sheet_is_passed_over_in_silence(tmp_path):
    sheets = {
        "Spring": ["Our tests", HEADER, "2025-04-01,valve,test,pass"],
        "Autumn": [HEADER, "2025-10-01,valve,test,pass"],
        "Hidden": [HEADER, "2025-11-01,valve,test,fail"],
        "Phones": ["who,number"],
    }
    review = review_barriers(site(), workbook(tmp_path / "r.xlsx", **sheets), AS_OF)
    assert review.barriers["valve"].tally == (2, 0)
    assert "Hidden: this sheet is hidden" in said(review.warnings)
    assert "Phones: this sheet has no header of records" in said(review.warnings)
    sheets["Winter"] = ["date,barrier,kind,outcome"]
    with pytest.raises(InputError, match=r'Winter, row 1: the header has no column "result"'):
        review_barriers(site(), workbook(tmp_path / "r.xlsx", **sheets), AS_OF)


def test_a_newer_form_is_refused_by_name(tmp_path):
    rows = ["Written by bowtie-suite as a form; format: 2", HEADER]
    book = Workbook()
    book.active.append([rows[0].replace(";", ",")])
    book.save(tmp_path / "r.xlsx")
    with pytest.raises(InputError, match="this file has format 2"):
        review_barriers(site(), tmp_path / "r.xlsx", AS_OF)


def test_files_stored_in_format_1_still_open():
    stored = Path(__file__).parent / "format-1"
    review = review_barriers(site(), stored / "records.xlsx", AS_OF, actions=stored / "review.xlsx")
    # The form holds a passed and a failed test, an impairment, and a failed demand in an incident.
    assert review.barriers["valve"].tally == (3, 2)
    assert review.barriers["alarm"].state == "impaired"
    actions = {action.id: action for action in review.actions}
    restore = actions["restore:alarm"]
    assert (restore.owner, restore.status, str(restore.due)) == (
        "Shift lead",
        "in progress",
        "2025-08-01",
    )
    assert actions["own:1"].text == "Order spare seals"
