"""Structural problems on three sheets: what fails, the inputs, and their correlations."""

from dataclasses import replace
from typing import Any

from bowtie.files.document import Key
from bowtie.tables import Row
from bowtie.tables.column import Column
from bowtie.workbook import fields
from bowtie.workbook.element_sheets import ID, defined
from bowtie.workbook.fields import Cells, Field
from bowtie.workbook.grid import Grid, Source, columns_of
from bowtie.workbook.nesting import PROBLEMS
from bowtie.workbook.quantities import IN_UNIT, Quantity, input_groups, model_inputs, shared_unit
from bowtie.workbook.reading import Reading, needed
from bowtie.workbook.schema_fields import ids_on

_PROBLEM = Field((), "Problem", "Its ID on the sheet Problems.", ids_on(PROBLEMS), width=18)
_MODE = Field((), "Failure mode", "Only in a problem with several failure modes.", width=16)
_TIME_KINDS = ("correlated_years", "independent_years", "poisson_events")


class ProblemSheet:
    name = "Problems"
    note = (
        "Structural problems, which a threat, event or barrier names under Structural. Choose a "
        "model, or write a limit state that is zero or less at failure. If any of several modes "
        "fails it, give each a further row with the same ID."
    )
    _FIELDS = (
        fields.Prose(("title",), "Title", width=44),
        Field(("model",), "Model", "The sheet Models lists each one's inputs.", width=20),
        fields.Prose(("limit_state",), "Limit state", "Such as resistance - load.", width=32),
        Quantity(("target_beta",), "Target beta", "The reliability index to reach."),
        Field(
            ("time", "kind"),
            "Time: kind",
            "How one year relates to the next.",
            _TIME_KINDS,
            width=20,
        ),
        Quantity(("time", "years"), "Time: years", "The service life."),
        Quantity(("time", "rate"), "Time: rate", "For poisson_events: events a year."),
        Field(
            ("time", "load"), "Time: load", "For poisson_events: the input drawn anew each time."
        ),
        fields.Switch(("costly",), "Costly", "Yes if each call takes long.", ("yes", "no")),
    )

    def grid(self, source: Source) -> Grid:
        from structural.models import MODELS

        rows: dict[Key, dict[str, object]] = {}
        for label, problem in (source.get(PROBLEMS) or {}).items():
            rows[PROBLEMS, label] = {ID.heading: label} | source.row(
                (PROBLEMS, label), self._FIELDS
            )
            for mode in problem.get("series") or {}:
                key = (PROBLEMS, label, "series", mode)
                rows[key] = {ID.heading: label, _MODE.heading: mode} | source.row(key, self._FIELDS)
        title, model, *others = self._FIELDS
        shown = [ID, title, replace(model, choices=list(MODELS)), *others, _MODE]
        return Grid(self.name, self.note, columns_of(shown, rows), rows, ids_of=PROBLEMS)

    def read(self, reading: Reading) -> None:
        def read_row(row: Row, cells: Cells) -> None:
            cell = needed(row, ID.heading)
            key = _with_mode((PROBLEMS, cell.text()), row)
            reading.add_item(self.name, key, cells.get(_MODE.heading, cell))
            reading.add_fields(key, self._FIELDS, cells)

        reading.each(reading.table(self.name, [ID, _MODE, *self._FIELDS], [ID.heading]), read_row)


_INPUT = Field((), "Input", "Its name in the model or in the limit state.", width=24)
_MEANING = Field((), "Meaning", "For your eyes only.", width=46)
_UNIT = Field((), "Unit", "Of the numbers in this row, but not of CoV. It is converted.", width=10)
_MEAN = Quantity(
    ("mean",),
    "Value or mean",
    "For a fuzzy one, type lower; peak; upper.",
    aliases=("Value", "Mean"),
)
_FAMILY = Field(("distribution",), "Distribution", "Blank for a fixed value.", width=14)
_SCATTER = (
    Quantity(
        ("std",),
        "Std",
        "The standard deviation. Give this or CoV.",
        aliases=("Standard deviation",),
    ),
    Quantity(("cov",), "CoV", "The standard deviation over the mean."),
    Quantity(("lower",), "Lower", "The distribution's lower end, or where it is cut off."),
    Quantity(("mode",), "Mode", "The peak of a triangular distribution."),
    Quantity(("upper",), "Upper", "The distribution's upper end, or where it is cut off."),
    Quantity(("averaging", "length"), "Averaging: length", "In m: the size of what fails."),
    Quantity(
        ("averaging", "scale_of_fluctuation"),
        "Averaging: scale of fluctuation",
        "In m: the distance over which the property stays alike.",
        width=18,
    ),
)


class InputSheet:
    name = "Inputs"
    note = (
        "One input of a problem a row. For a fixed one give only the value; for a random one also "
        "its distribution and its Std or CoV. A row without a value leaves the model's default."
    )

    def grid(self, source: Source) -> Grid:
        from structural.variable import FAMILIES

        rows: dict[Key, dict[str, object]] = {}
        for label, problem in (source.get(PROBLEMS) or {}).items():
            for mode, inputs in input_groups(problem):
                about = model_inputs(problem, mode)
                for name, stated in inputs.items():
                    key = (PROBLEMS, label, *(("series", mode) if mode else ()), "inputs", name)
                    unit = shared_unit(stated)
                    rows[key] = {
                        _PROBLEM.heading: label,
                        _INPUT.heading: name,
                        _MEANING.heading: meaning_of(about[name]) if name in about else None,
                        _UNIT.heading: unit,
                        _MODE.heading: mode,
                    } | source.cells(key, _input_fields(unit, random=isinstance(stated, dict)))
        family = replace(_FAMILY, choices=list(FAMILIES), only_choices=True)
        shown = [_PROBLEM, _INPUT, _MEANING, _MEAN, _UNIT, family, *_SCATTER, _MODE]
        columns = columns_of(shown, rows)
        return Grid(self.name, self.note, columns, rows, 2, 30, (_MEANING.heading,))

    def read(self, reading: Reading) -> None:
        def read_row(row: Row, cells: Cells) -> None:
            random = any(field.heading in cells for field in (_FAMILY, *_SCATTER))
            if not random and _MEAN.heading not in cells:
                return
            problem = (PROBLEMS, defined(reading, needed(row, _PROBLEM.heading), PROBLEMS))
            name, unit = needed(row, _INPUT.heading), row[_UNIT.heading].text()
            key = (*_with_mode(problem, row), "inputs", name.text())
            reading.claim(self.name, key, name)
            unit = "" if unit in ("-", "–") else unit
            reading.add_fields(key, _input_fields(unit, random=random), cells)

        known = [_UNIT, _MODE, _MEAN, _FAMILY, *_SCATTER]
        required = [_PROBLEM.heading, _INPUT.heading, _UNIT.heading, _MEAN.heading]
        reading.each(reading.table(self.name, known, required, [_MEANING.heading]), read_row)


class CorrelationSheet:
    name = "Correlations"
    note = "Pairs of random inputs of one problem that vary together. Other pairs are independent."
    _FIELDS = (
        Field((0,), "First input", width=26),
        Field((1,), "Second input", width=26),
        fields.Number((2,), "Correlation", "From -1 to 1.", width=14),
    )

    def grid(self, source: Source) -> Grid:
        rows: dict[Key, dict[str, object]] = {}
        for label, problem in (source.get(PROBLEMS) or {}).items():
            for index in range(len(problem.get("correlations") or ())):
                key = (PROBLEMS, label, "correlations", index)
                rows[key] = {_PROBLEM.heading: label} | source.cells(key, self._FIELDS)
        return Grid(self.name, self.note, columns_of([_PROBLEM, *self._FIELDS], rows), rows, 0)

    def read(self, reading: Reading) -> None:
        headings = [field.heading for field in (_PROBLEM, *self._FIELDS)]

        def read_row(row: Row, cells: Cells) -> None:
            problem, *_ = [needed(row, heading) for heading in headings]
            key: Key = (PROBLEMS, defined(reading, problem, PROBLEMS), "correlations")
            key = (*key, len(reading.members(*key)))
            reading.claim(self.name, key, problem)
            reading.add_fields(key, self._FIELDS, cells)

        reading.each(reading.table(self.name, (), headings), read_row)


def model_grid() -> Grid:
    """The inputs of every model, in the columns of the sheet Inputs, to be copied there."""
    from structural.models import MODELS

    rows: dict[Key, dict[str, object]] = {
        (model.name, about.name): {
            "Model": model.name,
            _INPUT.heading: about.name,
            _MEANING.heading: meaning_of(about),
            "Default": about.default,
            _UNIT.heading: about.unit,
            "Needed": "no" if about.optional or about.default is not None else "yes",
        }
        for model in MODELS.values()
        for about in model.inputs
    }
    widths = {"Model": 20, "Input": 26, "Meaning": 70, "Default": 13, "Unit": 10, "Needed": 10}
    columns = [Column(heading, width, centred=width < 15) for heading, width in widths.items()]
    note = (
        "For look-up; this sheet is not read. Copy columns B to E of a model to the sheet Inputs."
    )
    return Grid("Models", note, columns, rows, 0, 0, tuple(widths))


def meaning_of(about: Any) -> str:
    return about.meaning + (f" ({', '.join(about.choices)})" if about.choices else "")


def _with_mode(problem: Key, row: Row) -> Key:
    mode = row[_MODE.heading].text()
    return (*problem, "series", mode) if mode else problem


def _input_fields(unit: str, *, random: bool) -> list[Field]:
    if not random:
        return [replace(_MEAN, key=(), unit=unit)]
    numbers = [replace(f, unit=unit) if f.key[0] in IN_UNIT else f for f in (_MEAN, *_SCATTER)]
    return [_FAMILY, *numbers]
