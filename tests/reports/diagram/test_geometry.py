"""Nothing overlaps, is crossed, is too small or leaves the page; and nothing is lost."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import bowtie
from reports.diagram import TreeNode, draw, draw_fault_tree, draw_sheets
from reports.diagram.font import text_width
from reports.diagram.lettering import wrap
from reports.diagram.scene import LEFT, RIGHT, Link
from tests.bowtie.studies import study_of
from tests.reports.diagram.geometry import faults
from tests.reports.diagram.studies import all_words, boxes, random_study, words

MM = 72 / 25.4


def all_faults(sheets):
    return [f"{sheet.title}: {fault}" for sheet in sheets for fault in faults(sheet)]


def assert_complete(study, sheets):
    """Each element is drawn once, and each barrier once for each line that it stands on."""
    shown = Counter(
        b.node
        for s in sheets
        if s.title != "Overview" and s.title != "Fault trees"
        for b in s._scene.boxes
    )
    holders = [n for n in study.in_use() if n.kind in ("threat", "consequence", "escalation")]
    expected = Counter(
        f"barrier:{name}"
        for element in map(study.element, holders)
        for name in getattr(element, "barriers", None) or getattr(element, "controls", ())
    )
    assert {node: n for node, n in shown.items() if node.startswith("barrier:")} == expected
    assert all(shown[str(node)] for node in holders)


@pytest.mark.parametrize("template", ["depleted-field", "lined-cavern"])
@pytest.mark.parametrize("detail", ["overview", "barriers", "everything"])
def test_the_examples(assessed, template, detail):
    result = assessed(template)
    assert not faults(draw(result, detail=detail))
    for paper, size in (("A4", (297, 210)), ("A3", (420, 297)), ((277, 172), (277, 172))):
        sheets = draw_sheets(result, paper, detail=detail)
        assert not all_faults(sheets)
        assert all(sheet.size == approx((size[0] * MM, size[1] * MM)) for sheet in sheets)
        assert not any(sheet.foreign_characters for sheet in sheets)
        if detail == "everything":
            assert_complete(result.study, sheets)


@pytest.mark.parametrize("paper", ["A4", None])
def test_a_hundred_threats_with_eight_barriers_and_long_labels(paper):
    study = random_study(1, threats=100, barriers_a_line=8, letters=200)
    sheets = draw_sheets(study, paper) if paper else [draw(study)]
    assert not all_faults(sheets)
    assert_complete(study, sheets)


@settings(max_examples=8, deadline=None)
@given(
    seed=st.integers(0, 10_000),
    threats=st.sampled_from([1, 2, 5, 9]),
    barriers=st.sampled_from([8, 0, 2, 14]),
    letters=st.sampled_from([200, 12, 50, 300]),
    paper=st.sampled_from(["A4", "A3", (240, 160)]),
    mark=st.sampled_from(["type", "owner", "none"]),
)
def test_random_studies(seed, threats, barriers, letters, paper, mark):
    study = random_study(seed, threats, barriers, letters)
    sheets = draw_sheets(bowtie.assess(study) if threats < 3 else study, paper, mark=mark)
    assert not all_faults(sheets)
    assert_complete(study, sheets)


@pytest.mark.parametrize("name", ["W" * 240, "WWWWWWWWW " * 24], ids=["one word", "many words"])
def test_the_widest_letters_everywhere(name):
    element = {"name": name, "probability": 0.1}
    study = study_of(
        title=name,
        hazard=name,
        top_event=name,
        document=dict.fromkeys(("site", "number", "revision", "date"), name),
        events={"e": element, "f": element},
        barriers={f"b{n}": element | {"type": f"{n} {name}"} for n in range(12)},
        threats={
            "t": {"name": name, "category": name, "gate": "or", "inputs": ["e", "f"]}
            | {"barriers": [f"b{n}" for n in range(12)]}
        },
        consequences={"c": {"name": name, "category": name, "given": "e", "severity": 5}},
    )
    assert not all_faults(draw_sheets(bowtie.assess(study), "A4"))


def test_the_check_finds_each_kind_of_fault():
    def spoilt(spoil):
        sheet = draw(study_of(threats={"a": {"name": "First"}, "b": {"name": "Second"}}))
        spoil(sheet._scene, *(boxes([sheet], f"threat:{name}")[0] for name in "ab"))
        return " ".join(faults(sheet))

    def shrink(scene, a, b):
        a.paragraphs = (a.paragraphs[0]._replace(size=5),)

    assert not spoilt(lambda scene, a, b: None)
    assert "meets box" in spoilt(lambda scene, a, b: a.at(b.x + 3, b.y + 3))
    assert "off the page" in spoilt(lambda scene, a, b: a.at(-5, a.y))
    assert "sticks out" in spoilt(lambda scene, a, b: setattr(a, "width", 30))
    assert "meets line" in spoilt(lambda s, a, b: s.links.append(Link(a, LEFT, a, RIGHT, "")))
    assert "too small" in spoilt(shrink)


def test_the_form_of_a_bow_tie(assessed):
    result = assessed("lined-cavern")
    sheets = [draw(result, detail="barriers")]
    [hazard], [top] = boxes(sheets, "hazard"), boxes(sheets, "top")
    threats, consequences = (
        [boxes(sheets, str(node))[0] for node in result.study.nodes(kind)]
        for kind in ("threat", "consequence")
    )
    assert (hazard.form, top.form) == ("hazard", "circle")
    assert hazard.x == top.x and hazard.y + hazard.height < top.y
    assert len({box.x for box in threats}) == len({box.x for box in consequences}) == 1
    assert threats[0].x < top.x < consequences[0].x
    # Barriers act from left to right on both sides.
    for first, second in (("high_pressure_trip", "relief_valve"), ("blowdown", "ventilation")):
        a, b = boxes(sheets, f"barrier:{first}")[-1], boxes(sheets, f"barrier:{second}")[0]
        assert a.x < b.x and a.y == approx(b.y) and a.height > a.width


def test_the_overview_names_the_sheet_of_each_line(assessed):
    result = assessed("depleted-field")
    sheets = draw_sheets(result, "A4")
    assert sheets[0].title == "Overview"
    for number, sheet in enumerate(sheets[1:], 2):
        assert f"Sheet {number} of {len(sheets)}" in all_words(sheet)
    for node in result.study.nodes("threat") + result.study.nodes("consequence"):
        [number] = [n for n, sheet in enumerate(sheets[1:], 2) if boxes([sheet], str(node))]
        assert words(*boxes(sheets[:1], str(node))).endswith(f"sheet {number}")


def test_a_divided_line_is_read_in_the_order_of_its_barriers():
    names = [f"b{n}" for n in range(20)]
    study = study_of(
        barriers={name: {} for name in names},
        threats={"t": {"barriers": names}},
        consequences={"c": {"barriers": names}},
    )
    for sheet in draw_sheets(study, "A4")[1:]:
        bars = [box for box in sheet._scene.boxes if box.node.startswith("barrier:")]
        read = sorted(bars, key=lambda box: (round(box.y), box.x))
        assert [box.node for box in read] == [f"barrier:{name}" for name in names]
        assert all_words(sheet).count("continued (1)") == 2


def test_a_long_chain_of_escalation_factors():
    barriers = {f"b{n}": {"escalation": [{"controls": [f"b{n + 1}"]}]} for n in range(40)}
    study = study_of(barriers=barriers | {"b40": {}}, threats={"t": {"barriers": ["b0"]}})
    for sheets in ([draw(study)], draw_sheets(study, "A4")):
        assert not all_faults(sheets)
        assert_complete(study, sheets)


@pytest.mark.parametrize("paper", ["A4", None])
def test_a_wide_and_deep_fault_tree_with_a_shared_gate(paper):
    leaves = {f"e{n}": TreeNode(f"Event {n}", "basic", probability=0.1) for n in range(40)}
    chain = {f"g{n}": TreeNode("", "and", (f"g{n + 1}", "shared")) for n in range(12)}
    rest = {
        "g12": TreeNode("", "xor", ("e0", "e1")),
        "shared": TreeNode("", "atleast", tuple(leaves), 3),
    }
    sheets = draw_fault_tree(leaves | chain | rest, "g0", paper=paper)
    assert not all_faults(sheets)
    assert [len(boxes(sheets, f"event:e{n}")) for n in range(40)] == [2, 2] + [1] * 38
    assert all_words(*sheets).count("≥3") == 1


@given(st.text("aeinsWü-/ <氢", max_size=80), st.floats(20, 200))
def test_wrapping_keeps_every_letter_within_the_width(text, width):
    lines = wrap(text, width)
    assert all(text_width(line, 7) <= width + 1e-9 for line in lines)
    bare = str.maketrans("", "", " -")
    assert "".join(lines).translate(bare) == text.translate(bare)


def test_a_soft_hyphen_says_where_to_divide():
    assert wrap("Gas\xadinjektion", 40) == ("Gas-", "injektion")
    assert wrap("Gas\xadinjektion", 60) == ("Gasinjektion",)
