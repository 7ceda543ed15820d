import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

import bowtie
from reports.plots_matrix import band, matrix_plot
from reports.plots_ranges import swings_plot
from tests.bowtie.studies import study_of


@given(st.floats(1e-20, 1e6))
def test_a_frequency_lies_within_its_row(frequency):
    row = band(frequency, is_index=False)
    assert 10.0 ** (row - 1) < frequency <= 10.0**row * (1 + 1e-8)


def test_the_matrix_puts_an_outcome_in_its_cell():
    # 0.03 a year without the barrier and 3e-5 with it, against a limit of 1e-4.
    study = study_of(
        tolerable_frequencies={"4": 1e-4},
        barriers={"b": {"probability": 0.001}},
        threats={"t": {"frequency": 0.03, "barriers": ["b"]}},
        consequences={"c": {"severity": 4}},
    )
    svg = etree.XML(matrix_plot(bowtie.assess(study), {"c": "O1"}).encode())
    texts = [text for text in svg.iter("{*}text") if text.get("x")]
    x, y = ({text.text: float(text.get(axis)) for text in texts} for axis in "xy")
    assert y["10⁻¹"] < y["O1!"] < y["10⁻²"]
    assert y["10⁻⁴"] < y["O1"] < y["10⁻⁵"]
    assert x["O1"] == x["4"]


def test_a_label_is_not_mathematics_and_zero_is_marked_as_off_the_scale():
    svg = swings_plot([(r"$\oops$ <b>", 0.0, 30.0)], 1, "Factor", ("Low", "High"))
    texts = [text.text for text in etree.XML(svg.encode()).iter("{*}text")]
    assert {r"$\oops$ <b>", "Off the scale"} <= set(texts)
    assert min(map(float, re.findall(r"font-size: ([0-9.]+)px", svg))) >= 7


@pytest.mark.parametrize(("limit", "is_off"), [(3e-9, False), (1e-4, True)])
def test_a_far_limit_is_named_and_does_not_squeeze_the_bars(limit, is_off):
    svg = swings_plot([("a", 8e-10, 1.2e-9)], 1e-9, "Times a year", ("Low", "High"), limit)
    assert ("off the scale" in svg) == is_off
