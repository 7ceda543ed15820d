import pytest
from hypothesis import given
from hypothesis import strategies as st

from structural.units import convert


# By the definitions of the units.
@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        ("250 bar", "MPa", 25),
        ("200GPa", "MPa", 200_000),
        ("200 000 N/mm²", "MPa", 200_000),
        ("25\xa0mpa", "MPa", 25),
        ("1000 psi", "MPa", 6.894757),
        ("12,5 mm", "m", 0.0125),
        ("0,125 m", "m", 0.125),
        ("2.7 t/m^3", "kg/m3", 2700),
        ("30°", "deg", 30),
        ("0.5 rad", "deg", 28.64789),
        ("2 %", "", 0.02),
        ("3 ‰", "", 0.003),
        ("−5 °C", "degC", -5),
        ("300 K", "degC", 26.85),
        ("50 °F", "degC", 10),
        ("2 weeks", "day", 14),
        ("1.2e-5 1/K", "1/K", 1.2e-5),
        ("3 W/(m·K)", "W/m/K", 3),
        ("1e-3", "m", 0.001),
    ],
)
def test_converts(typed, unit, expected):
    assert convert(typed, unit) == pytest.approx(expected, rel=1e-6)


def test_a_temperature_difference_has_no_offset():
    assert convert("5 K", "degC", difference=True) == 5


@pytest.mark.parametrize(
    ("typed", "unit", "cause"),
    [
        ("12 mm", "MPa", "is a length"),
        ("25 MPa", "", "plain number"),
        ("25 barg", "MPa", "not known"),
        ("1,500 MPa", "MPa", "thousands or decimals"),
        ("1.500,5 MPa", "MPa", "not a number"),
        ("20-25 MPa", "MPa", "not a number"),
        ("about 25", "MPa", "not a number"),
        (True, "", "not a number"),
        (float("nan"), "", "finite"),
        ("1e999 m", "m", "finite"),
    ],
)
def test_refuses_with_the_cause(typed, unit, cause):
    with pytest.raises(ValueError, match=cause):
        convert(typed, unit)


@given(st.floats(-1e9, 1e9))
def test_there_and_back(number):
    assert convert(f"{convert(f'{number} bar', 'psi')} psi", "bar") == pytest.approx(number)
