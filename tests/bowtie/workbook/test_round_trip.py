import datetime as dt
import json
import shutil
import typing

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bowtie
from bowtie.schema.fields import Period, Rating
from bowtie.schema.study_file import StudyFile
from bowtie.workbook import read_study, save_study
from bowtie.workbook.layout import grids_of, read_grids, sheet_data
from bowtie.workbook.schema_fields import alternatives, member_of, section_in
from bowtie.workbook.study_writer import differences, study_workbook
from fuzzy import TFN, Scale
from structural.models import MODELS
from tests.bowtie.tables.samples import sheet_of
from tests.bowtie.workbook.studies import HERE, SOURCES, workbook

NAMES = ("depleted-field", "lined-cavern", "awkward")
NAME = "one, two"
SAMPLES = {
    str: NAME,
    int: 2,
    float: 0.125,
    bool: True,
    dt.date: "2025-03-04",
    Period: "3 days",
    Rating: "2 to 3",
    TFN: [0.1, 0.2, 0.3],
    Scale: [0.1, 0.2, 0.3, 0.4, 0.5],
}


def sample(annotation, within=()):
    """A value for every key of the schema, whatever keys it has by now."""
    kind = alternatives(annotation)[0]
    if model := section_in(annotation):
        fields = {} if model in within else model.model_fields
        return {name: sample(info.annotation, (*within, model)) for name, info in fields.items()}
    if member := member_of(annotation, dict):
        return {NAME: sample(member, within)}
    if member := member_of(annotation, tuple):
        return [sample(member, within)]
    if typing.get_origin(kind) is typing.Literal:
        return typing.get_args(kind)[-1]
    return SAMPLES.get(kind, {"of a new kind": [1, "x"]})


def through_sheets(data):
    """The flat data after the way into cells and back, without the cost of a file."""
    sheets = []
    for grid in grids_of(data):
        headings = [column.heading or None for column in grid.columns]
        rows = [[row.get(name, "") for name in headings] for row in grid.rows.values()]
        rows = [[None if value == "" else value for value in row] for row in rows]
        sheets.append(sheet_of(headings, *rows, name=grid.name))
    reading = read_grids(sheets)
    assert reading.faults == []
    return reading.data()


def test_every_key_of_the_schema_survives(tmp_path):
    data = sample(StudyFile) | {"format": 1}
    problem = {"limit_state": "x", "inputs": {"x": 1}}
    factor = data["barriers"][NAME]["escalation"][0]
    for element in (factor, *(data[name][NAME] for name in ("threats", "events", "barriers"))):
        element["structural"] = problem
    (tmp_path / "all.xlsx").write_bytes(study_workbook(data))
    document = read_study(tmp_path / "all.xlsx")
    assert document.faults == ()
    assert list(differences(data, document.data)) == []


TEXTS = st.text('ab1. ,;"/#[\n\\é\xa0', max_size=6) | st.sampled_from(
    ["null", "1.0", "1e-05", "#N/A"]
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats(allow_nan=False, allow_infinity=False) | TEXTS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS, inner, max_size=3),
    max_leaves=6,
)


@settings(max_examples=15)
@given(VALUES, TEXTS, st.lists(TEXTS, max_size=3))
def test_keys_that_no_sheet_knows_and_any_text_survive(value, text, texts):
    threat = {"new": value, "name": text, "inputs": texts, "barriers": texts}
    data = {"format": 1, "new": value, "threats": {"t": threat}}
    assert through_sheets(data) == data


@pytest.fixture(scope="module")
def workbooks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    for name in NAMES:
        (folder / f"{name}.xlsx").write_bytes(workbook(name))
    return {name: folder / f"{name}.xlsx" for name in NAMES}


@pytest.mark.parametrize("name", NAMES)
def test_yaml_and_workbook_give_identical_results(name, workbooks, tmp_path):
    original, study = bowtie.load(SOURCES[name]), bowtie.load(workbooks[name])
    assert study.document.remarks == ()
    assert bowtie.assess(study).to_dict() == bowtie.assess(original).to_dict()
    (back,) = save_study(study, tmp_path / "back.yaml")
    assert sheet_data(bowtie.load(back).to_data()) == sheet_data(original.to_data())


@pytest.mark.parametrize(("extension", "names"), [("xlsx", NAMES), ("ods", NAMES[:2])])
def test_libreoffice_changes_nothing(extension, names, workbooks, libreoffice):
    originals = [workbooks[name] for name in names]
    for original, resaved in zip(originals, libreoffice(originals, extension), strict=True):
        before, after = read_study(original), read_study(resaved)
        # Equal in order too, on which the sampling depends.
        assert repr(after.data) == repr(before.data)
        assert after.faults + after.remarks == ()


def test_every_model_and_a_fault_tree_survive(tmp_path, cli):
    names = [*MODELS, "lined_cavern"]
    for name in names:
        assert cli("models", "new", name, "-o", tmp_path / f"{name}.yaml").code == 0
    shutil.copy(HERE.parents[2] / "examples" / "fault-tree" / "shutdown.xml", tmp_path)
    tree = {"file": "shutdown.xml", "top": "not-closed", "mission_time": "6 months"}
    threats = {name: {"structural": f"{name}.yaml"} for name in names} | {"tree": {"tree": tree}}
    text = json.dumps({"hazard": "H", "top_event": "T", "threats": threats})
    (tmp_path / "study.yaml").write_text(text, encoding="utf-8")
    original = back = bowtie.load(tmp_path / "study.yaml")
    for path in (tmp_path / "a" / "study.xlsx", tmp_path / "b" / "study.yaml"):
        save_study(back, path)
        back = bowtie.load(path)
    assert back.content.threats["tree"] == original.content.threats["tree"]
    assert len(original.leaves) == len(names)
    for node, leaf in original.leaves.items():
        assert repr(back.leaves[node].problem.inputs) == repr(leaf.problem.inputs)


def test_a_workbook_of_format_1_still_opens():
    # Never write this file anew: it stands for those that users have stored.
    stored = bowtie.load(HERE / "format-1.xlsx")
    assert stored.document.remarks == ()
    assert sheet_data(stored.to_data()) == sheet_data(bowtie.load(SOURCES["awkward"]).to_data())
