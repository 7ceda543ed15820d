"""The models of a problem at the mean values of their inputs. Nothing needs to be random."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from structural.binding import Binding
from structural.failure_mode import FailureMode, read_inputs, read_modes
from structural.faults import ProblemError, nearest, shown, unknown_keys
from structural.models import CALCULATIONS, MODELS, Calculation, Model
from structural.problem import Problem
from structural.variable import Variable

_KEYS = ("format", "title", "model", "limit_state", "series", "inputs")
_KEYS_OF_RELIABILITY = ("correlations", "target_beta", "time", "costly")


@dataclass(frozen=True)
class ModelAtMeans:
    """One model, and its inputs by the model's own names."""

    name: str
    """Its key in a series; otherwise empty."""
    model: Model
    inputs: Mapping[str, Variable]

    @property
    def values(self) -> dict[str, Any]:
        return self.model.with_defaults({name: v.mean for name, v in self.inputs.items()})


@dataclass(frozen=True)
class MeanValues:
    """What a problem's models give when nothing scatters."""

    title: str
    models: tuple[ModelAtMeans, ...]
    warnings: tuple[str, ...]

    def results(self) -> dict[str, float]:
        """Each result, by a label that includes its unit."""
        with np.errstate(all="ignore"):
            return {
                f"{each.name}: {label}" if each.name else label: float(np.squeeze(value))
                for each in self.models
                for label, value in each.model.details(**each.values).items()
            }

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON."""
        results = {label: v if np.isfinite(v) else None for label, v in self.results().items()}
        return {"title": self.title, "results": results, "warnings": list(self.warnings)}


def at_means(problem: Problem | Mapping[str, Any]) -> MeanValues:
    """Check a problem, or the plain data of a file that names a model or a calculation.

    >>> inputs = {"gsi": 50, "intact_strength": "100 MPa", "mi": 25, "in_situ_stress": 5.3}
    >>> wall = at_means({"model": "wall_strain", "inputs": inputs | {"pressure_max": "250 bar"}})
    >>> round(wall.results()["wall strain (permille)"], 3)
    4.357
    """
    if isinstance(problem, Problem):
        return _collected(problem.title, problem.modes, problem.inputs, problem.warnings)
    faults = unknown_keys(problem, (*_KEYS, *_KEYS_OF_RELIABILITY), (), "a problem")
    try:
        modes = read_modes({**problem, "model": _model(problem.get("model"))})
        binding = Binding(modes, read_inputs(problem.get("inputs"), ("inputs",)))
    except ProblemError as error:
        raise ProblemError(*faults, *error.faults) from None
    if faults or binding.faults:
        raise ProblemError(*faults, *binding.faults)
    title = str(problem.get("title") or "")
    return _collected(title, tuple(binding.modes), binding.variables, tuple(binding.warnings))


def _model(stated: Any) -> Any:
    if not isinstance(stated, str):
        return stated
    name = stated.strip().lower()
    if name not in MODELS and name not in CALCULATIONS:
        advice = nearest(stated, [*MODELS, *CALCULATIONS])
        raise ProblemError((("model",), f"there is no model {shown(stated)}. {advice}"))
    return MODELS.get(name) or _never_failing(CALCULATIONS[name])


def _never_failing(calculation: Calculation) -> Model:
    """Lets a calculation's inputs be read and checked just as a limit state's are."""

    def margin(**_: Any) -> Any:
        raise TypeError(f"{calculation.name} has no limit state")

    return Model(margin=margin, **vars(calculation))


def _collected(
    title: str,
    modes: tuple[FailureMode, ...],
    variables: Mapping[str, Variable],
    warnings: tuple[str, ...],
) -> MeanValues:
    models = [
        ModelAtMeans(mode.name, mode.model, {k: variables[n] for k, n in mode.arguments.items()})
        for mode in modes
        if mode.model
    ]
    if not models:
        message = "a formula has no results or plots of its own. Name a model from bowtie models."
        raise ProblemError((modes[0].key, message))
    return MeanValues(title, tuple(models), tuple(dict.fromkeys(warnings)))
