"""A reliability problem: what fails, and what is uncertain."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from types import MappingProxyType
from typing import Any, TypeVar

import numpy as np

from structural.binding import Binding
from structural.distributions import Array, Distribution
from structural.failure_mode import read_inputs, read_modes
from structural.faults import Fault, Key, ProblemError, nearest, shown, unknown_keys
from structural.models.model import Model
from structural.nataf import correlation_factor
from structural.quantity import quantity
from structural.service_life import ServiceLife, read_service_life
from structural.variable import POSITIONS, Variable

FORMAT = 1
TARGET_BETA = 5.2
_KEYS = ["title", "model", "limit_state", "series", "inputs", "correlations", "target_beta"]
_KEYS += ["time", "costly"]
T = TypeVar("T")


class Problem:
    """A limit state with its inputs. Failure is a margin of zero or less.

    The arguments are the keys of a problem file. From Python, `limit_state` may also be a function
    of the inputs by name, and an input a frozen distribution of scipy.stats. The function gets
    arrays, or one point at a time if `vectorised` is false, which is the default when `costly`.

    >>> problem = Problem("r - s", {"r": {"distribution": "normal", "mean": 5, "cov": 0.2}, "s": 2})
    >>> problem.with_value("r", 10).inputs["r"].std
    2.0
    """

    def __init__(
        self,
        limit_state: str | Callable[..., Any] | None = None,
        inputs: Mapping[str, Any] | None = None,
        *,
        model: str | Model | None = None,
        series: Mapping[str, Mapping[str, Any]] | None = None,
        correlations: Sequence[Sequence[Any]] | None = None,
        title: str | None = None,
        target_beta: float = TARGET_BETA,
        time: Mapping[str, Any] | None = None,
        costly: bool = False,
        vectorised: bool | None = None,
    ) -> None:
        self._stated: dict[str, Any] = {
            "limit_state": limit_state,
            "inputs": inputs,
            "model": model,
            "series": series,
            "correlations": correlations,
            "title": title,
            "target_beta": target_beta,
            "time": time,
            "costly": costly,
            "vectorised": vectorised,
        }
        faults = _header_faults(title, target_beta, costly)
        modes = _collect(faults, lambda: read_modes(self._stated))
        shared = _collect(faults, lambda: read_inputs(inputs, ("inputs",)))
        if modes is None or shared is None:
            raise ProblemError(*faults, *_faults_without_modes(self._stated, shared or {}))
        binding = Binding(modes, shared)
        faults += binding.faults
        self.inputs: Mapping[str, Variable] = MappingProxyType(binding.variables)
        self.random: Mapping[str, Distribution] = {
            name: variable.random for name, variable in self.inputs.items() if variable.random
        }
        fixed, unread = set(self.inputs) - set(self.random), binding.unread
        rows = () if correlations is None else correlations
        self.factor = _collect(faults, lambda: correlation_factor(rows, self.random, fixed, unread))
        life = _collect(faults, lambda: read_service_life(time, [*self.random, *sorted(unread)]))
        if not faults and not self.random:
            message = "no input is random. Give at least one a distribution, a mean and a std."
            faults.append((("inputs",), message))
        if faults:
            raise ProblemError(*faults)
        self.modes = tuple(binding.modes)
        self.branch_count = sum(mode.branch_count for mode in self.modes)
        self.correlations = tuple((first, second, float(rho)) for first, second, rho in rows)
        self.time = life or ServiceLife()
        self.title = "" if title is None else str(title)
        self.target_beta = quantity(target_beta)
        self.costly = costly or any(mode.model.costly for mode in self.modes if mode.model)
        self.vectorised = not costly if vectorised is None else vectorised
        self.warnings = tuple(dict.fromkeys(binding.warnings))

    @classmethod
    def from_mapping(cls, mapping: Mapping[str, Any]) -> "Problem":
        """The problem in the plain data of a file. Raises ProblemError with every fault."""
        if not isinstance(mapping, Mapping):
            raise ProblemError(((), "a problem needs keys: model or limit_state, and inputs."))
        version = mapping.get("format", FORMAT)
        if version != FORMAT or isinstance(version, bool):
            message = f"format is {shown(version)}, and this release reads format {FORMAT}."
            raise ProblemError((("format",), f"{message} Correct it, or install a newer release."))
        faults = unknown_keys(mapping, ("format", *_KEYS), (), "a problem")
        problem = _collect(faults, lambda: cls(**{k: mapping[k] for k in _KEYS if k in mapping}))
        if problem is None or faults:
            raise ProblemError(*faults)
        return problem

    @property
    def description(self) -> str:
        """What fails, in a line: the model's name or the formula of each mode."""
        return "; ".join(
            (f"{mode.name}: " if mode.name else "")
            + (mode.model.name if mode.model else _function_name(mode.function))
            for mode in self.modes
        )

    def details(self) -> dict[str, float]:
        """The models' intermediate results at the mean values."""
        means = {name: variable.mean for name, variable in self.inputs.items()}
        with np.errstate(all="ignore"):
            return {
                f"{mode.name}: {label}" if mode.name else label: float(np.squeeze(value))
                for mode in self.modes
                if mode.model
                for label, value in mode.model.details(**mode.keywords(means)).items()
            }

    def with_value(self, name: str, value: float) -> "Problem":
        """A copy with another fixed value or mean of one input, in the input's unit.

        A stated cov or std stays as stated. A uniform or triangular distribution is shifted whole.
        """
        if name not in self.inputs:
            message = f"{shown(name)} is not an input. {nearest(name, self.inputs)}"
            raise ProblemError((("inputs",), message))
        variable = self.inputs[name]
        if variable.random is None:
            return self.restated({name: _shifted(variable, "value", value)})
        if not isinstance(variable.stated, dict):
            raise ProblemError((variable.key, f'the mean of "{name}" is set by scipy, not here.'))
        stated: dict[str, Any] = {**variable.stated, **variable.fuzzy}
        if "mean" in stated:
            return self.restated({name: stated | {"mean": _shifted(variable, "mean", value)}})
        shift = value - variable.random.mean
        ends = {key: stated[key] + shift for key in POSITIONS if key in stated}
        return self.restated({name: stated | ends})

    def restated(self, inputs: Mapping[str, Any]) -> "Problem":
        """A copy in which some inputs are stated anew, as they would be in a file."""
        stated = self._stated
        for name, value in inputs.items():
            variable = self.inputs.get(name)
            key = variable.key if variable else ("inputs", name)
            if variable and variable.defaulted:
                key = (*key, name.rpartition(".")[2])
            stated = _replaced(stated, key, value)
        return Problem(**stated)

    def with_target(self, beta: float) -> "Problem":
        """A copy with another target β."""
        return Problem(**_replaced(self._stated, ("target_beta",), beta))

    def with_distribution(self, name: str, distribution: Distribution) -> "Problem":
        """A copy in which an uncorrelated random input follows another distribution."""
        other = Problem(**self._stated)
        other.random = {**self.random, name: distribution}
        return other

    def values(self, u: Array) -> dict[str, Any]:
        """Every input at the points u of standard normal space, one row a point."""
        z = u.T if self.factor is None else self.factor @ u.T
        values: dict[str, Any] = {name: variable.mean for name, variable in self.inputs.items()}
        with np.errstate(all="ignore"):
            for row, (name, distribution) in zip(z, self.random.items(), strict=True):
                values[name] = distribution.from_normal(row)
        return values

    def standardised(self, values: Mapping[str, Any]) -> Array:
        """The points of standard normal space at which the random inputs have these values."""
        z = np.array([np.atleast_1d(d.to_normal(values[n])) for n, d in self.random.items()])
        with np.errstate(all="ignore"):
            return (z if self.factor is None else np.linalg.inv(self.factor) @ z).T

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Problem, **self._stated), ()

    def __repr__(self) -> str:
        return f"<Problem {self.description[:60]}, {len(self.random)} random input(s)>"


def _collect(faults: list[Fault], read: Callable[[], T]) -> T | None:
    try:
        return read()
    except ProblemError as error:
        faults += error.faults
        return None


def _header_faults(title: Any, target_beta: Any, costly: Any) -> list[Fault]:
    faults: list[Fault] = []
    if isinstance(title, Mapping | list):
        faults.append((("title",), "title must be a line of text. Put it in quotes."))
    if not isinstance(costly, bool):
        faults.append((("costly",), f"costly is {shown(costly)}. Write true or false."))
    try:
        if not 0.1 <= quantity(target_beta) <= 20:
            raise ValueError("it must be a reliability index from 0.1 to 20, such as 5.2.")
    except ValueError as error:
        faults.append((("target_beta",), f"target_beta: {error}"))
    return faults


def _faults_without_modes(stated: Mapping[str, Any], shared: dict[str, Any]) -> list[Fault]:
    """The inputs of a formula can be judged even if the formula cannot be read."""
    if stated["limit_state"] is None or stated["model"] or stated["series"]:
        return []
    return Binding(read_modes({"limit_state": "0"}), shared).faults


def _function_name(function: Any) -> str:
    return str(getattr(function, "text", getattr(function, "__name__", type(function).__name__)))


def _shifted(variable: Variable, key: str, value: float) -> Any:
    """The value, or a fuzzy number moved so that it peaks there."""
    ends = variable.fuzzy.get(key)
    return [value + (end - ends[1]) for end in ends] if ends else value


def _replaced(data: Any, key: Key, value: Any) -> Any:
    data = data or {}
    return {**data, key[0]: _replaced(data.get(key[0]), key[1:], value)} if key else value
