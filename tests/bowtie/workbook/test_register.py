import datetime as dt
import random
from contextlib import suppress

import pytest

import bowtie
from bowtie import InputError
from bowtie.loading import build_study
from bowtie.tables.sheet import UNCALCULATED
from bowtie.workbook.study_reader import study_in
from tests.bowtie.tables.samples import sheet_of, xlsx

LINES = {"Corrosion": ["Coating", "Inspection"], "Impact": ["Inspection"], "Fire": ["Deluge"]}


def sheet(text, name="Data"):
    rows = [[cell.strip() or None for cell in line.split("|")] for line in text.split("\n")]
    return sheet_of(*rows, name=name)


def study(*texts):
    return build_study(study_in([sheet(text, f"S{n}") for n, text in enumerate(texts, 1)]))


def lines(study):
    content = study.content
    ends = [*content.threats.values(), *content.consequences.values()]
    return {end.name: [content.barriers[name].name for name in end.barriers] for end in ends}


LAYOUTS = {
    "one barrier column": """Threat|Consequence|Barrier
        Corrosion||Coating
        ||Inspection
        Impact||inspection
        |Fire|Deluge""",
    "a sheet for each side": """Barrier|THREAT
        Coating|Corrosion
        Inspection|ditto
        Inspection|Impact
        ---Consequence|Barriers
        Fire|Deluge""",
    "side by side": """Threat|Barrier|Consequence|Barrier
        Corrosion|Coating|Fire|Deluge
        |Inspection
        Impact|Inspection""",
    "like the diagram": """Cause|Preventive barrier|Recovery barrier|Consequence
        Corrosion|Coating|Deluge|Fire
        Corrosion|Inspection
        Impact|Inspection""",
    "a column for the side": """Type|Threat / consequence|Control
        Threat|Corrosion|Coating
        ||Inspection
        |Impact|Inspection
        Consequence|Fire|Deluge""",
    "one table below the other": """Threat|Barrier 1|Barrier 2
        Corrosion|Coating|Inspection
        Impact|Inspection|-

        Consequences
        Consequence|Barrier
        Fire|Deluge""",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    imported = study(*LAYOUTS[layout].split("---"))
    assert lines(imported) == LINES
    assert list(imported.content.consequences) == ["fire"]
    assert len(imported.content.barriers) == 3


def test_merged_cells_and_a_title(tmp_path, cli):
    def merge(sheet):
        sheet.merge_cells("A4:A5")
        sheet.merge_cells("C5:C6")

    title = [["Hazard:", "Hydrogen"], ["Top event: Leak"], ["Threat", "Consequence", "Barrier"]]
    rows = [["Corrosion", None, "Coating"], [None, None, "Inspection"], ["Impact"]]
    path = xlsx(tmp_path / "r.xlsx", *title, *rows, [None, "Fire", "Deluge"], change=merge)
    imported = bowtie.load(path)
    assert lines(imported) == LINES
    assert (imported.content.hazard, imported.content.top_event) == ("Hydrogen", "Leak")
    assert cli("check", path).code == 0
    assert 'Data!A4: threat "corrosion" has no value' in cli("assess", path).err


def test_a_new_threat_takes_no_barrier_and_no_number_from_above():
    imported = study("Category|Threat|Frequency|Barrier|PFD\nWell|A|0.1|X|0.01\n|B||\n|C||Y")
    assert lines(imported) == {"A": ["X"], "B": [], "C": ["Y"]}
    assert imported.content.threats["b"].frequency is None
    assert imported.content.barriers["y"].probability is None
    assert imported.content.threats["c"].category == "Well"


def test_a_register_with_numbers_is_assessed():
    imported = study(
        "Threat|Frequency (per year)|Consequence|Severity|Barrier|PFD|Owner\n"
        "NA|1E-4|||None|10 %|Ops\n||||Trip|0,5\n||Fire|4 - Major|Deluge|0.2"
    )
    assert imported.content.barriers["none"].owner == "Ops"
    # 1e-4 × 0.1 × 0.5 × 0.2
    assert bowtie.assess(imported).outcomes[0].frequency.peak == pytest.approx(1e-6, rel=1e-3)


def test_ids_and_escalation_factors():
    data = study(
        "No|Threat ID|Threat|Barrier ID|Barrier|Escalation factor|Control\n"
        "1|T1|Leak|B1|Valve|Ice|Heating\n2||||||Lagging\n3|||||Sand\n4|||B2|Valve"
    ).to_data()
    assert data["threats"] == {"T1": {"name": "Leak", "barriers": ["B1", "B2"]}}
    assert data["barriers"]["B1"]["escalation"] == [
        {"name": "Ice", "controls": ["heating", "lagging"]},
        {"name": "Sand"},
    ]


def test_existing_safeguards_count_and_proposed_ones_do_not():
    imported = study(
        "Threat|Likelihood (1 to 5)|Existing safeguards|Proposed safeguards|Current likelihood\n"
        "A|3 - Likely|X|Y|1"
    )
    assert lines(imported) == {"A": ["X"]}
    assert imported.content.threats["a"].rating == (3, 3)


def test_a_barrier_that_may_be_none_or_several_is_pointed_out():
    rows = [["A", "n/a"], ["B", "Fence\nCamera"], ["C", "Valve; Trip"], ["D", "Log, yearly"]]
    remarks = study_in([sheet_of(["Threat", "Barrier"], *rows)]).remarks
    doubted = [remark.place[-2:] for remark in remarks if "is read as" in remark.message]
    assert doubted == ["B2", "B3", "B4"]


def test_what_is_unclear_is_left_out_and_said():
    imported = study("Threat|Likelihood|Barrier|Probability|Effectiveness\nA|High|X|0.1|5", "Notes")
    assert not imported.content.threats["a"].ways and not imported.content.barriers["x"].ways
    remarks = "\n".join(map(str, imported.document.remarks))
    for words in ("S1!B2", "whose probability", "If 1 is best", "no top event", "S2: this sheet"):
        assert words in remarks


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Threat|Barrier\n|X", "B2: this barrier has no threat"),
        ("Threat|Barrier|PFD\nA|X|0.1\nB|x|0.2", 'C3: this differs from "0.1" in S1!C2'),
        ("Threat|Barrier|PFD\nA|X|0.1\nB||0.2", "C3: this row names no barrier"),
        ("Threat|Consequence|Barrier\nA|B|X", "row 2: this row has a threat and a consequence"),
        ("Top event|Threat|Barrier\nLeak|A|X\nFire|B|Y", "A3: .* second top event"),
        ("Threat|Barrier|PFD (%)\nA|X|1", "C1: a unit in the heading"),
        ("Item|Barrier\nA|X", "A2: is this a threat or a consequence"),
        ("Threat ID|Threat|Barrier\nT1|A|X\nT1|B|X", 'B3: the ID "T1" is that of "A"'),
        (
            "Threat|Consequence|Barrier|Barrier type\n|F|X|Recovery\nA||Y|Recovery",
            "C3: .* no conseq",
        ),
        ("Consequence|Severity\nFire|1 - Catastrophic", "B2: .* from another scale"),
        ("Threat|Likelihood\nA|2 (Probable)", "B2: .* from another scale"),
        ("Threat|Barrier|Barrier rating\nA|X|1 not effective", "C2: .* from another scale"),
        ("Consequence|Severity (1-3)\nFire|3", "B1: this column runs from 1 to 3"),
        ("Threat|Mitigation\nA|X", 'B2: .* call the column "Preventive barrier"'),
        ("Name|Value\nA|1", "neither a study workbook"),
    ],
)
def test_refusals(text, fault):
    with pytest.raises(InputError, match=fault):
        study(text)


def fuzz(seed, rounds):
    """Count the random registers that are refused; any other exception escapes."""
    rng = random.Random(seed)
    headings = (
        "Threat,Consequence,Item,Side,Type,Barrier,Recovery barrier,Control,Escalation factor,PFD,"
        "Severity,Likelihood,Barrier ID,Threat ID,Category,Owner,Test interval,Criticality,Hazard,"
        "Escalation factor probability,Consequence rating,Item probability,Threat description"
    )
    values = [*[None] * 12, "a", "b", "A.", "threat", "recovery", '"', "-", "?", "1. x", 2, 3, 0.1]
    values += [UNCALCULATED, dt.datetime(2025, 1, 2), "Threat", "Barrier"]
    accepted = 0
    for _ in range(rounds):
        header = ["Threat", "Barrier", *rng.sample(headings.split(","), rng.randint(0, 5))]
        rows = [rng.choices(values, k=len(header)) for _ in range(3)]
        with suppress(InputError):
            accepted += bool(build_study(study_in([sheet_of(header, ["t", "x"], *rows)])))
    return rounds - accepted


def test_random_registers_give_nothing_but_clean_refusals():
    assert 30 < fuzz(seed=1, rounds=300) < 290
