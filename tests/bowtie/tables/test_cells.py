import datetime as dt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bowtie import InputError
from bowtie.tables import date_order
from tests.bowtie.tables.samples import cell_of, sheet_of

NUMBERS = {
    "1E-4": 1e-4,
    "1,5e-3": 0.0015,
    "\xa00,001 ": 0.001,
    "7 %": 0.07,
    "0,5%": 0.005,
    "−3": -3,
    "1\u202f234,5": 1234.5,
    "1'000": 1000,
    "1,234.5": 1234.5,
    "1.234.567": 1234567,
    "1.234": 1.234,
    ".5": 0.5,
    "2×10⁻³": 0.002,
    "10^-4": 1e-4,
}


@pytest.mark.parametrize("text", NUMBERS)
def test_numbers_stored_as_text(text):
    assert cell_of(text).number() == NUMBERS[text]


@pytest.mark.parametrize(
    "value", ["NA", "nan", "inf", "1e999", "1e-999", "1 2", "1,2,3", "1_0", "2²", "½", "<0.1", True]
)
def test_what_is_no_number_is_refused(value):
    with pytest.raises(InputError, match=r"t.xlsx, Data!A1: .* is not a number"):
        cell_of(value).number()


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_number_is_read_back_from_its_digits(number):
    assert cell_of(repr(number)).number() == number


def test_a_mark_that_may_part_thousands_goes_by_the_rest_of_the_sheet():
    assert sheet_of(["1,234", "0,5"]).cell(1, 1).number() == 1.234
    assert sheet_of(["1,234"], separator=";").cell(1, 1).number() == 1.234
    for sheet in (sheet_of(["1,234"]), sheet_of(["1,234", "0.5"]), sheet_of(["1.234", "0,5"])):
        with pytest.raises(InputError, match="may mean 1234"):
            sheet.cell(1, 1).number()


@pytest.mark.parametrize(
    ("value", "ends"),
    [(3, (3, 3)), ("3,0", (3, 3)), ("4 - Likely", (4, 4)), ("2 to 4", (2, 4)), ("3–2", (2, 3))],
)
def test_ratings(value, ends):
    assert cell_of(value).rating(1, 5) == ends


@pytest.mark.parametrize("value", [0, 6, 2.5, "2 to 9", "high", "2 or more", "2 (maybe 3)", True])
def test_what_is_no_rating_is_refused(value):
    with pytest.raises(InputError, match="not a rating"):
        cell_of(value).rating(1, 5)


@pytest.mark.parametrize("value", ["1 per year", "2 times a year", "5 years", "1 in a hundred"])
def test_a_frequency_in_words_is_no_rating(value):
    with pytest.raises(InputError, match="not a rating"):
        cell_of(value).rating(1, 5)


@pytest.mark.parametrize("value", [dt.datetime(2025, 2, 3), "03-Feb", "02. Mrz", "03.02.2025"])
def test_a_rating_that_became_a_date(value):
    with pytest.raises(InputError, match=r"Data!A1: Excel turned this entry into a date"):
        cell_of(value).rating(1, 5)


@pytest.mark.parametrize(
    "value",
    [
        *("2025-03-14", "2025/3/14", "20250314", "2025-03-14T08:30:00Z", "14.03.2025", "3/14/25"),
        *("14-Mar-25", "March 14th, 2025", "14. März 2025", "Fri, 14 Mar 2025 1:05 pm", "45730"),
        *(45730, 20250314, dt.datetime(2025, 3, 14, 23, 59)),
    ],
)
def test_spellings_of_a_date(value):
    assert cell_of(value).date() == dt.date(2025, 3, 14)


@pytest.mark.parametrize("value", ["31/02/2025", "March 2025", "soon", 3, 2025, dt.time(8), True])
def test_what_is_no_date_is_refused(value):
    with pytest.raises(InputError, match="is not a date"):
        cell_of(value).date()


def days(*values, stated=None):
    cells = list(sheet_of(*([value] for value in values)).cells())
    order = date_order(cells, stated)
    return [cell.date(order).isoformat() for cell in cells]


def test_one_clear_date_settles_its_column():
    assert days("01/02/2025", "13/02/2025") == ["2025-02-01", "2025-02-13"]
    assert days("01/02/2025", "02/13/2025") == ["2025-01-02", "2025-02-13"]
    assert days("01/01/2025", "2025-02-03") == ["2025-01-01", "2025-02-03"]


def test_a_column_that_nothing_settles_needs_the_option():
    with pytest.raises(InputError, match=r"A2: day and month cannot be told apart.*--dates day-f"):
        days("01/01/2025", "01/02/2025")
    assert days("01/02/2025", stated="month-first") == ["2025-01-02"]
    with pytest.raises(InputError, match="not a date when read month-first"):
        days("13/02/2025", stated="month-first")


def test_a_column_with_both_orders_is_refused():
    with pytest.raises(InputError, match=r"A2: .* has the month first, but .* in A1"):
        days("13/02/2025", "02/13/2025")


def test_a_column_that_excel_half_converted_is_refused():
    swapped = [dt.datetime(2025, month, 3) for month in (1, 5, 9)]
    with pytest.raises(InputError, match="swaps day and month"):
        days(*swapped, "25/03/2025")
    assert days(*swapped, dt.datetime(2025, 3, 20), "25/03/2025")[-1] == "2025-03-25"
