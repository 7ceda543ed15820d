"""The numbers of a structural input, with their unit in a column of its own."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from bowtie.tables import Cell
from bowtie.tables.numbers import Percentage, stored_number
from bowtie.workbook.fields import Field, is_number, is_storable, number_cell

if TYPE_CHECKING:
    from structural.models import Input

IN_UNIT = ("mean", "std", "lower", "mode", "upper")
"""The keys of a random input that the row's unit applies to."""
_QUANTITY = re.compile(
    r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?)\s*((?:1/|[^\d\s.,+;eE-])[^;]*)?"
)


def parted(value: Any) -> tuple[float, str] | None:
    """The number and unit of a quantity that is spelled plainly.

    >>> parted("2.7 t/m3"), parted(18), parted("any")
    ((2.7, 't/m3'), (18, ''), None)
    """
    if is_number(value):
        return value, ""
    match = _QUANTITY.fullmatch(value.strip()) if isinstance(value, str) else None
    return (float(match[1]), match[2] or "") if match else None


def joined(number: float, unit: str) -> float | str:
    number = stored_number(float(number))
    return f"{number!r} {unit}" if unit else number


def with_unit(value: Any, unit: str) -> Any:
    """A quantity or a fuzzy one in one spelling, with `unit` where it had none."""
    if isinstance(value, list):
        return [with_unit(vertex, unit) for vertex in value]
    parts = parted(value)
    return joined(parts[0], parts[1] or unit) if parts else value


def shared_unit(stated: Any) -> str:
    """The unit of an input, if all its numbers have the same."""
    values = (
        [stated[key] for key in IN_UNIT if key in stated] if isinstance(stated, dict) else [stated]
    )
    vertices = [v for value in values for v in (value if isinstance(value, list) else [value])]
    units = {parts[1] if (parts := parted(vertex)) else "" for vertex in vertices}
    return units.pop() if len(units) == 1 else ""


def model_inputs(problem: Mapping[str, Any], mode: str | None) -> dict[str, "Input"]:
    """What the models say of the inputs of one failure mode, or of the problem's own."""
    from structural.models import MODELS

    modes = problem.get("series") or {"": problem}
    names = [stated.get("model") for name, stated in modes.items() if mode in (None, name)]
    if None in names:
        # A formula knows no units, even for an input that it shares with a model.
        return {}
    models = [MODELS[name.strip().lower()] for name in names]
    inputs: dict[str, Input] = {}
    for about in (about for model in models for about in model.inputs):
        known = inputs.setdefault(about.name, about)
        if known.unit != about.unit:
            inputs[about.name] = replace(about, unit="", meaning="")
    return inputs


def input_groups(problem: Mapping[str, Any]) -> Iterator[tuple[str | None, dict[str, Any]]]:
    """The inputs of the problem itself, then those of each failure mode."""
    for mode, holder in {None: problem, **(problem.get("series") or {})}.items():
        yield mode, holder.get("inputs") or {}


def spell_out_units(problem: dict[str, Any]) -> None:
    """Write the model's unit beside each bare number, so that a sheet shows what is used."""
    for mode, inputs in input_groups(problem):
        about = model_inputs(problem, mode)
        for name, stated in inputs.items():
            unit = about[name].unit if name in about and _can_be_typed(about[name].unit) else ""
            if isinstance(stated, dict):
                stated |= {key: with_unit(stated[key], unit) for key in IN_UNIT if key in stated}
                stated |= {"cov": with_unit(stated["cov"], "")} if "cov" in stated else {}
            else:
                inputs[name] = with_unit(stated, unit)


def _can_be_typed(unit: str) -> bool:
    from structural.units import convert

    try:
        return convert(f"1 {unit}", unit) == 1 and parted(f"1 {unit}") == (1, unit)
    except ValueError:
        return False


@dataclass(frozen=True)
class Quantity(Field):
    """A number in the row's unit, a number with its own unit, a word, or `lower; peak; upper`."""

    unit: str = ""

    FORMAT = "General"
    WIDTH = 13

    def spell(self, value: Any) -> object:
        if isinstance(value, list):
            vertices = [self.spell(vertex) for vertex in value]
            # A last 0 keeps 1.234 from being taken for thousands.
            texts = [re.sub(r"^([1-9]\d{0,2}\.\d{3})$", r"\g<1>0", str(v)) for v in vertices]
            return "; ".join(texts) if len(value) == 3 and None not in vertices else None
        parts = parted(value)
        if parts and parts[1] == self.unit and value == joined(*parts):
            return number_cell(parts[0])
        is_word = (
            is_storable(value) and ";" not in value and not re.fullmatch(r"[\d\s.,'eE+-]+", value)
        )
        return value if is_word else None

    def parse(self, cell: Cell) -> Any:
        if isinstance(cell.value, str) and ";" in cell.value:
            vertices = cell.text().strip("[]").split(";")[:9]
            return [self.parse(replace(cell, value=vertex.strip())) for vertex in vertices]
        if isinstance(cell.value, Percentage):
            return joined(float(cell.text()[:-1]), "%")
        number = None if cell.text().endswith("%") else cell.number_if_any()
        if number is None:
            cell.refuse_date("Format the cell as General and type the number again.")
            return cell.text()
        return joined(number, self.unit)
