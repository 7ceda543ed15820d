"""What users do to a study workbook."""

import datetime as dt
import io
import random
from contextlib import suppress

import openpyxl
import pytest

from bowtie import InputError
from bowtie.tables.numbers import Percentage
from bowtie.tables.sheet import UNCALCULATED, Unusable
from tests.bowtie.workbook.studies import Edited, workbook


def faults(edited):
    with pytest.raises(InputError) as caught:
        edited.study()
    return [str(finding).removeprefix("site.xlsx, ") for finding in caught.value.findings]


def test_the_sheets_are_ready_for_work():
    book = openpyxl.load_workbook(io.BytesIO(workbook("lined-cavern")))
    assert book.sheetnames[:5] == ["How to", "Study", "Threats", "Barriers", "Consequences"]
    threats = book["Threats"]
    assert threats.freeze_panes == "C4"
    cell = next(cell for cell in threats[3] if cell.value == "Barrier 1").offset(row=500)
    rule = next(r for r in threats.data_validations.dataValidation if cell.coordinate in r.sqref)
    ((sheet, area),) = book.defined_names[rule.formula1].destinations
    assert "drainage" in [cell.value for (cell,) in book[sheet][area]]
    inputs = {row[:2]: row[3:6] for row in book["Inputs"].values}
    assert inputs["uplift", "cone_angle"] == (42, "deg", "lognormal")
    assert inputs["tunnel", "liner_thickness"] == (300, "mm", None)


def test_new_rows_in_the_spellings_that_people_type():
    edited = Edited("minimal").set("Barriers", 30, Name="Dyke, outer", Probability_peak="5 %")
    edited.set("Threats", 30, ID=7, Barrier_2="Dyke, outer", Barrier_15="trip")
    edited.set("Threats", 30, Frequency_lower="1E-4", Frequency_peak="0,001", Frequency_upper=0.01)
    edited.set("Experts", 4, ID="E1").set("Experts", 5, ID="E2")
    edited.set("Consequences", "release", Severity=None)
    edited.set("Ratings", 9, Item_kind="Consequence", Item_ID="release", e1="2-3", E2="Don’t know")
    edited.set("Escalation", 9, Barrier="trip", Name="Ice", Rating=2, Control_1="valve")
    data = edited.study().to_data()
    assert data["threats"]["7"] == {
        "frequency": [1e-4, 1e-3, 0.01],
        "barriers": ["Dyke, outer", "trip"],
    }
    assert data["barriers"]["Dyke, outer"]["probability"] == 0.05
    assert data["consequences"]["release"]["severity"] == {"ratings": {"E1": "2 to 3", "E2": None}}
    assert data["barriers"]["trip"]["escalation"] == [
        {"name": "Ice", "rating": 2, "controls": ["valve"]}
    ]


def test_one_run_names_every_faulty_cell_once():
    edited = Edited("minimal").set("Study", "Hazard", Value=UNCALCULATED)
    edited.set("Threats", "overpressure", Rating=dt.datetime(2025, 3, 2), Barrier_1="tripp")
    edited.set("Threats", "corrosion", Frequency_upper=None)
    edited.set("Barriers", "trip", Probability_peak=Unusable.error("#DIV/0!"))
    edited.set("Barriers", "valve", Probability_peak=2).set("Barriers", 9, ID="valve")
    expected = {
        "Study!B6": "no stored value",
        "Threats!D5": "into a date (2 March)",
        "Threats!I5": 'Did you mean "trip"?',
        "Threats!E4": "incomplete",
        "Barriers!H5": "#DIV/0!",
        "Barriers!H6": "between 0 and 1",
        "Barriers!A9": "repeated from row 6",
    }
    found = [fault.split(": ", 1) for fault in faults(edited)]
    assert sorted(place for place, _ in found) == sorted(expected)
    assert all(expected[place] in message for place, message in found)


def test_a_unit_is_converted_or_refused_at_its_cell():
    edited = Edited("lined-cavern").set("Inputs", "pressure_max", Value_or_mean="250,0", Unit="bar")
    edited.set("Inputs", "convergence_limit", Value_or_mean=Percentage(0.03), Unit="%")
    problems = {node.id: leaf.problem for node, leaf in edited.study().leaves.items()}
    assert problems["fatigue"].inputs["pressure_max"].mean == 25
    assert problems["tunnel"].inputs["convergence_limit"].mean == 0.03
    (fault,) = faults(edited.set("Inputs", "pressure_max", Unit="mm"))
    assert fault.startswith("Inputs!D9: ") and "is a length" in fault


@pytest.mark.parametrize(
    ("sheet", "row", "values", "fault"),
    [
        ("Threats", 20, {"Rating": 3}, 'Threats!A20: "ID" is blank'),
        ("Threats", 20, {"ID": "x", "Structural": "upift"}, 'Did you mean "uplift"?'),
        ("Ratings", 4, {"Z": 5}, 'expert "Z", who is not defined'),
        ("Ratings", 4, {"Item_ID": "corosion"}, 'Ratings!B4: "corosion" is not the ID'),
        ("Escalation", 4, {"Barrier": "drain"}, 'Escalation!B4: barrier "drain" is not defined'),
        ("Escalation", 4, {"Probability_upper": 0.01}, "Escalation!F4: escalation 1 probability"),
        ("Study", "Format", {"Value": 2}, "Install a newer"),
        ("Other keys", 4, {"Key": "problems / #1 / x", "Value": 1}, "mixes names with positions"),
        ("Other keys", 4, {"Key": "hazard", "Value": "x"}, "stated in Study!B6 as well"),
    ],
)
def test_slips(sheet, row, values, fault):
    assert fault in faults(Edited("lined-cavern").set(sheet, row, **values))[0]


def test_a_column_of_the_users_own_is_passed_over_but_a_misspelt_one_is_not():
    edited = Edited("minimal").set("Threats", 4, My_notes=UNCALCULATED)
    assert '"My notes" is not read' in edited.study().document.remarks[0].message
    header = edited.sheets["Threats"].rows[3]
    header[header.index("Barrier 1")] = "Barier 1"
    assert 'Did you mean "Barrier 1"?' in faults(edited)[0]


def test_a_unit_in_a_heading_is_not_ignored():
    edited = Edited("minimal")
    header = edited.sheets["Threats"].rows[3]
    column = header.index("Frequency peak")
    header[column] = "FREQUENCY (per year)"
    assert edited.study().content.threats["corrosion"].frequency.peak == 0.01
    header[column] = "Frequency (per day)"
    assert "unit in the heading" in faults(edited)[0]


def test_a_renamed_tab_is_still_read():
    edited = Edited("lined-cavern")
    edited.sheets["Escalation"].name = "Störfaktoren"
    assert edited.study().content.barriers["drainage"].escalation


def fuzz(seed, rounds):
    """Count the workbooks with random cells that are refused; any other exception escapes."""
    rng = random.Random(seed)
    sheets = [sheet for name, sheet in Edited("awkward").sheets.items() if name != "Models"]
    values = [cell.value for sheet in sheets for cell in sheet.cells() if cell.row > 2]
    odd = [
        None,
        UNCALCULATED,
        True,
        -1,
        1e300,
        dt.datetime(2025, 1, 2),
        dt.time(2),
        "1;2",
        '"',
        "[1]",
    ]
    odd += [
        "threats",
        "barriers / trip / escalation",
        "problems / burst / series / #1",
        "{}",
        "null",
    ]
    accepted = 0
    for _ in range(rounds):
        edited = Edited("awkward")
        for _ in range(rng.randint(1, 4)):
            rows = edited.sheets[rng.choice(sheets).name].rows
            cells = rows[rng.choice(list(rows))]
            cells.append(None)
            cells[rng.randrange(len(cells))] = rng.choice(rng.choice([values, odd]))
        with suppress(InputError):
            accepted += bool(edited.study())
    return rounds - accepted


def test_random_cells_give_nothing_but_clean_refusals():
    assert 4 < fuzz(seed=1, rounds=20) < 20
