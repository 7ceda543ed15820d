"""A first problem file for each model, with every input explained."""

import json
from collections.abc import Mapping
from typing import Any

from structural.models import CALCULATIONS, MODELS, Calculation, Input, Model

SERIES = "lined_cavern"
SERIES_SUMMARY = "Uplift, rupture or fatigue of a lined cavern: the three as a series system"
SERIES_MODES = {"uplift": "uplift", "rupture": "lining_rupture", "fatigue": "lining_fatigue"}

_OVER_TIME = """
# As it stands, this is the probability in one event. For a service life, take away the # below.
# time: {kind: poisson_events, years: 1000, rate: 1, load: load}
"""


def catalogue() -> dict[str, tuple[str, str]]:
    """The kind and the summary of everything that there is a starter file for."""
    return {
        **{name: ("limit state", model.summary) for name, model in MODELS.items()},
        SERIES: ("series", SERIES_SUMMARY),
        **{name: ("calculation", each.summary) for name, each in CALCULATIONS.items()},
    }


def models_of(name: str) -> list[Model | Calculation]:
    """The model of this name, or the three of the series."""
    known: dict[str, Model | Calculation] = {**MODELS, **CALCULATIONS}
    return [known[each] for each in (SERIES_MODES.values() if name == SERIES else [name])]


def inputs_of(name: str) -> list[Input]:
    """Each input once. In the series, one that any model requires is required."""
    merged: dict[str, Input] = {}
    for model in models_of(name):
        for about in model.inputs:
            if about.name not in merged or merged[about.name].optional:
                merged[about.name] = about
    return list(merged.values())


def starter_text(name: str, inputs: Mapping[str, Any] | None = None) -> str:
    """A problem file that runs as it is. `inputs` replace or add to the model's example."""
    models = models_of(name)
    stated = {key: value for model in models for key, value in model.example.items()}
    stated |= inputs or {}
    lines = [
        "# The values are illustrative: put in your own. A value may carry its unit, and a",
        "# number may be replaced by {distribution: lognormal, mean: 150, cov: 0.25}.",
        "format: 1",
        f"title: {json.dumps(catalogue()[name][1])}",
    ]
    if name == SERIES:
        lines += ["series:", *(f"  {mode}: {{model: {m}}}" for mode, m in SERIES_MODES.items())]
    else:
        lines.append(f"model: {name}")
    described = inputs_of(name)
    lines += ["inputs:", *(_line(i, stated[i.name]) for i in described if i.name in stated)]
    if others := [about for about in described if about.name not in stated]:
        lines += ["", "  # Optional. Take away the first # of a line to use it."]
        lines += [f"  # {_line(about, about.default).lstrip()}" for about in others]
    return "\n".join(lines) + "\n" + (_OVER_TIME if name == "vessel_buckling" else "")


def _line(about: Input, value: Any) -> str:
    entry = f"  {about.name}: {_flow(value)}"
    kind = " | ".join(about.choices) or about.unit
    return f"{entry:<34}  # {about.meaning}" + (f" [{kind}]" if kind else "")


def _flow(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, float):
        return f"{value:.10g}"
    return "" if value is None else str(value)
