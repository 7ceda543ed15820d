"""What the chapters say."""

import hashlib
from dataclasses import replace

import pytest

import bowtie
from bowtie.diff import compare
from bowtie.review.reviewing import review_barriers
from bowtie.study import Node
from reports.document import Figure, Heading
from reports.document.layout import lay_out, words
from reports.permit.chapters import permit_report
from tests.bowtie.studies import study_of
from tests.reports.pictures import BLANK, leave_plots_blank

# c happens (0.01, 0.1, 0.3) × 0.02 × 0.5 = (1e-4, 1e-3, 3e-3) times a year.
PLAIN = {
    "tolerable_frequencies": {"5": 0.002},
    "barriers": {"trip": {"name": "Trip", "probability": 0.02, "criticality": "high"}},
    "threats": {"fill": {"name": "Filling", "frequency": [0.01, 0.1, 0.3], "barriers": ["trip"]}},
    "consequences": {"c": {"name": "Fire", "severity": 5, "given": 0.5}},
}
# r − 2 with r normal (5, 1): β = 3 and P = 1.35e-3.
LEAF = {
    "limit_state": "r - s",
    "inputs": {"r": {"distribution": "normal", "mean": 5, "std": 1}, "s": 2},
}


@pytest.fixture(autouse=True)
def no_pictures(monkeypatch):
    leave_plots_blank(monkeypatch)


class Pages:
    """A report's tables by caption, and its text by chapter."""

    def __init__(self, assessment, **more):
        self.report = permit_report(assessment, [Figure("Diagram", BLANK, "diagram")], **more)
        self.tables, self.chapters = {}, {}
        for block in lay_out(self.report)["blocks"]:
            rows = [
                [cell if isinstance(cell, str) else words(cell["runs"]) for cell in row]
                for row in block.get("rows", [])
            ]
            if block["kind"] == "table":
                self.tables[block["caption"]] = rows
            if block.get("level") == 1:
                chapter = block["text"]
            parts = [
                block.get("title", ""),
                *map(words, block.get("entries", [block.get("runs", [])])),
            ]
            text = "\n".join([*parts, *(" | ".join(row) for row in rows)])
            self.chapters[chapter] = self.chapters.get(chapter, "") + text + "\n"
        self.summary = self.chapters["Summary and verdict"].strip()


def pages(**changes):
    return Pages(bowtie.assess(study_of(**PLAIN | changes)))


def test_the_verdict_leads_and_its_figure_can_be_traced():
    report = pages()
    assert report.summary.startswith("Verdict: unproven")
    assert (
        "O1 | Fire | 5 catastrophic | 1.0e-3\n1.0e-4 to 3.0e-3 | 2e-3 | unproven" in report.summary
    )
    assert report.tables["Threat register"] == [
        [
            "T1",
            "Filling\nfill",
            "Stated frequency",
            "0.1\n0.01 to 0.3",
            "B1",
            "2.0e-3\n2.0e-4 to 6.0e-3",
        ]
    ]
    assert report.tables["Barrier register"] == [
        ["B1", "Trip\ntrip", "Stated probability", "0.02", "T1"]
    ]
    assert report.tables["Consequence register"] == [
        ["C1", "Fire\nc", "0.5", "none", "5 catastrophic"]
    ]
    # Without the trip everything is 1 / 0.02 times as frequent.
    assert report.tables["Importance of the barriers"] == [
        ["B1", "Trip", "×\u00a00", "×\u00a050", "0.1\n0.01 to 0.3", "intolerable"]
    ]
    assert "Basis: probability" in report.report.footer


@pytest.mark.parametrize(
    ("limit", "ground"),
    [
        (3e-3 + 1e-9, "Every outcome is within its tolerable frequency"),
        (2e-3, "For outcome O1, the range reaches past"),
        (5e-4, "For outcome O1, the most plausible value is above"),
        (5e-5, "For outcome O1, even the lower end"),
    ],
)
def test_the_verdict_gives_its_ground(limit, ground):
    assert ground in pages(tolerable_frequencies={"5": limit}).summary


def test_an_outcome_without_a_limit_is_named():
    consequences = PLAIN["consequences"] | {"d": {"severity": 2}}
    summary = pages(consequences=consequences, tolerable_frequencies={"5": 0.1}).summary
    assert "O2, the study sets no tolerable frequency. The other outcome is tolerable." in summary


def test_equipment_shows_all_that_its_value_rests_on():
    equipment = {"failure_rate_per_hour": 1e-6, "test_interval": "1 year", "repair_time": "8 hours"}
    equipment |= {"voting": "1oo2", "diagnostic_coverage": 0.9, "beta_detected": 0.05}
    report = pages(barriers={"trip": {"equipment": equipment | {"max_failure_on_demand": 0.003}}})
    origin = report.tables["Barrier register"][0][2]
    assert "diagnostic coverage 0.9\ncommon share of detected failures 0.05" in origin
    standard = report.tables["Management of the barriers"][0][-1]
    assert standard == "Failure on demand at most 3e-3\nTest interval: 1 year"


def test_a_cut_distribution_shows_its_cut():
    inputs = LEAF["inputs"] | {"r": LEAF["inputs"]["r"] | {"cut_below": 1.5}}
    report = pages(threats={"t": {"structural": LEAF | {"inputs": inputs}}})
    assert "cut below 1.5" in report.tables["Inputs: t"][0][-1]


def test_rounding_never_hides_that_a_limit_is_passed():
    threats = {"t": {"frequency": 0.004008}}
    assert "2.004e-3 | 2e-3 | intolerable" in pages(threats=threats).summary


def test_missing_text_is_listed_and_given_text_is_printed():
    report = pages(document={"scope": "Wells only.", "assumptions": ["Dry gas.", "No quake."]})
    keys = [key for _, key in report.tables["Text that the study does not supply"]]
    assert "document: substance" in keys
    assert "document: scope" not in keys
    assert "Wells only." in report.chapters["Site, scope and substance"]
    assert "Dry gas.\nNo quake." in report.chapters["Method, scales and assumptions"]
    assert ("Prepared by", "Not supplied") in report.report.facts


def test_default_scales_are_listed_as_assumptions():
    method = pages(scales={"barrier": "onisawa"}).chapters["Method, scales and assumptions"]
    assert "are not calibrated to this site: threat and ranking." in method
    assert "sets itself: barrier." in method


def test_the_summary_says_when_figures_rest_on_default_scales():
    rated = {"fill": {"rating": 3}}
    assert "not calibrated" in pages(threats=rated).summary
    assert "not calibrated" not in pages(threats=rated, scales={"threat": "onisawa"}).summary
    assert "not calibrated" not in pages().summary


def test_an_index_is_never_called_a_frequency():
    report = pages(basis="index", threats={"fill": {"rating": 3, "barriers": ["trip"]}})
    assert report.summary.startswith("No verdict: the basis is an index")
    assert "a year" not in "".join(report.chapters.values())


def test_without_limits_there_is_no_verdict():
    assert pages(tolerable_frequencies={}).summary.startswith("No verdict: no tolerable frequency")


def test_disputed_ratings_give_the_pessimistic_result():
    # Ratings 1 and 5 pool to 0.01 a year; a 5 alone is 1 (0.1 to 1). Both times 0.02 × 0.5.
    report = pages(
        experts={"A": {"name": "Secret"}, "B": {}},
        threats={"fill": {"ratings": {"A": 1, "B": 5}, "barriers": ["trip"]}},
        tolerable_frequencies={"5": 5e-4},
    )
    assert report.summary.startswith("Verdict: tolerable")
    assert "at their worst, the verdict is intolerable" in report.summary
    assert report.report.blocks[1].tone == "caution"
    row = report.tables["Results with the disputed ratings at their worst"][1]
    assert (row[2][:6], row[4]) == ("1.0e-4", "0.01\n1.0e-3 to 0.01")
    assert "Secret" not in "".join(report.chapters.values())


def test_bounds_are_marked_as_bounds():
    report = Pages(replace(bowtie.assess(study_of(**PLAIN)), exact=False))
    assert "≤ 1.0e-3\n≥ 1.0e-4 to ≤ 3.0e-3" in report.summary
    assert "guaranteed bounds" in report.summary
    assert report.tables["Threat register"][0][-1].startswith("≤")


def test_a_structural_leaf_has_its_inputs_beta_design_point_and_warnings():
    assessment = bowtie.assess(study_of(**PLAIN | {"threats": {"t": {"structural": LEAF}}}))
    report = Pages(assessment)
    (_, _, beta, target, verdict), *_ = report.tables["Structural analyses against their targets"]
    assert (float(beta), target, verdict) == (pytest.approx(3, abs=0.03), "5.2", "fails")
    assert report.tables["Design point: t"] == [["r", "–", "5", "2", "0.40", "100 %"]]
    assert [row[0] for row in report.tables["Inputs: t"]] == ["r", "s"]
    assert "1 structural analysis does not meet its target" in report.summary
    for warning in assessment.warnings:
        assert warning.message[1:] in report.chapters["Open points"]

    node = Node("threat", "t")
    bound = replace(assessment.reliabilities[node], is_bound=True)
    report = Pages(replace(assessment, reliabilities={node: bound}))
    row = report.tables["Structural analyses against their targets"][0]
    assert (row[1][0], row[2][0], report.tables["Threat register"][0][3][0]) == ("<", ">", "<")
    assert "only as an upper bound" in report.summary


def test_a_barrier_out_of_service_is_said_at_the_top():
    report = Pages(bowtie.assess(study_of(**PLAIN), without=["trip"]))
    assert "All results in this report are without: Trip." in report.summary
    assert "--without trip" in report.chapters["Traceability"]


@pytest.mark.parametrize(
    "changes",
    [
        {"consequences": {}},
        {"threats": {"t": {"frequency": 0}}},
        {"barriers": {"idle": {}}, "events": {"e": {}}, "threats": {"t": {"rating": 2}}},
    ],
)
def test_a_sparse_study_still_has_a_report(changes):
    assert {"Registers", "Traceability"} <= set(pages(**changes).chapters)


def test_the_changes_since_an_earlier_revision():
    old = PLAIN | {"barriers": {"trip": PLAIN["barriers"]["trip"] | {"probability": 0.01}}}
    assessment = bowtie.assess(study_of(**PLAIN))
    comparison = compare(study_of(**old, document={"revision": "A"}), assessment)
    report = Pages(assessment, comparison=comparison)
    assert "since revision A, whose verdict was tolerable" in report.summary
    assert report.tables["What changed"][0][1:] == [
        "probability: 0.01 → 0.02",
        "peak ×\u00a02, now unproven: Fire",
    ]


def test_the_changes_name_no_rater():
    assessment = bowtie.assess(study_of(**PLAIN, experts={"A": {"name": "Secret"}}))
    old = study_of(**PLAIN, experts={"B": {"name": "Secret too"}})
    report = Pages(assessment, comparison=compare(old, assessment))
    assert len(report.tables["What changed"]) == 2
    assert "Secret" not in "".join(report.chapters.values())


def test_a_review_that_tells_against_the_design_reaches_the_summary(tmp_path):
    records = tmp_path / "records.csv"
    records.write_bytes(b"date,barrier,kind,result\n2025-03-01,trip,impairment,\n")
    study = study_of(**PLAIN)
    report = Pages(bowtie.assess(study), review=review_barriers(study, records, "2025-12-31"))
    assert "As operated on 2025-12-31: intolerable" in report.summary
    assert Heading("Barrier review", key="review") in report.report.blocks
    digest = hashlib.sha256(records.read_bytes()).hexdigest()
    assert digest in report.chapters["Traceability"]
