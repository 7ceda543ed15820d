import datetime

import pytest

import fuzzy
from bowtie.schema.fields import Rating
from questionnaires.answers import DONT_KNOW, NO, YES, read_answer
from questionnaires.scales import EFFECTIVENESS, LIKELIHOOD, SEVERITY, YES_NO, AnswerScale


def test_one_rating_in_all_its_spellings():
    spellings = (4, 4.0, "4", " 4 ", "4.0", "4,0", "4.", "４", "4 - major", "4 – Major", "Major")
    spellings += (
        "MAJOR",
        "4-major",
        "4 (major)",
        "major (4)",
        "4 = major",
        "4: major",
        "4 to 4",
        "4.0E+00",
    )
    assert {read_answer(cell, SEVERITY) for cell in spellings} == {Rating(4, 4)}


def test_a_range_in_all_its_spellings():
    spellings = ("2 to 4", "2-4", "2 – 4", "4 to 2", "2..4", "minor to major", "Minor - Major")
    spellings += ("between 2 and 4", "2 - minor to 4 - major", "2 bis 4")
    assert {read_answer(cell, SEVERITY) for cell in spellings} == {Rating(2, 4)}


def test_yes_no_and_dont_know():
    for answer, cells in (
        (YES, ("yes", "YES", "Y", "y.", True, 1, "ja", "✓")),
        (NO, ("no", "No ", "N", False, 0, "nein")),
        (DONT_KNOW, ("don't know", "Don’t know", "dont know", "I do not know", "?", "DK", "n/a")),
        (None, (None, "", " ", "-")),
    ):
        assert {read_answer(cell, YES_NO) for cell in cells} == {answer}


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (6, "not on the scale"),
        (-2, "not on the scale"),
        ("4 to 6", "not on the scale"),
        (3.5, "not a whole step"),
        ("2,4", "not a whole step"),
        ("4 - minor", "not one clear answer"),
        ("not major", "not one clear answer"),
        ("3 or more", "not one clear answer"),
        ("don't know, maybe 4", "not one clear answer"),
        (True, "not one clear answer"),
        (datetime.datetime(2026, 2, 3), "date .3 February"),
    ],
)
def test_what_is_unclear_is_refused(cell, cause):
    with pytest.raises(ValueError, match=cause):
        read_answer(cell, SEVERITY)


def test_a_label_is_matched_whole():
    assert read_answer("not effective", EFFECTIVENESS) == Rating(5, 5)
    assert read_answer("very unlikely", LIKELIHOOD) == Rating(1, 1)
    with pytest.raises(ValueError):
        read_answer("high", EFFECTIVENESS)


def test_any_integer_scale():
    scale = AnswerScale(-3, 3)
    cells = ("-2", "−2 – Disagree", "+3", "-3 to -1", 0)
    expected = [(-2, -2), (-2, -2), (3, 3), (-3, -1), (0, 0)]
    assert [read_answer(cell, scale) for cell in cells] == expected


def test_five_steps_give_the_studys_own_fuzzy_numbers():
    for low in range(1, 6):
        for high in range(low, 6):
            assert SEVERITY.fuzzy(Rating(low, high)) == fuzzy.rating(low, high)
