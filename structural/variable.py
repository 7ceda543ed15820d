"""One input of a problem, read from what the user stated about it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from structural import distributions
from structural.distributions import Distribution
from structural.faults import Fault, Key, ProblemError, nearest, shown, unknown_keys
from structural.models.model import Input
from structural.quantity import positive, quantity, triple
from structural.spatial import scale_of_fluctuation, variance_reduction

FAMILIES: dict[str, tuple[Callable[..., Distribution], tuple[str, ...]]] = {
    "normal": (distributions.normal, ("mean", "std")),
    "lognormal": (distributions.lognormal, ("mean", "std")),
    "uniform": (distributions.uniform, ("lower", "upper")),
    "gumbel": (distributions.gumbel, ("mean", "std")),
    "weibull": (distributions.weibull, ("mean", "std")),
    "exponential": (distributions.exponential, ("mean",)),
    "gamma": (distributions.gamma, ("mean", "std")),
    "beta": (distributions.beta, ("mean", "std", "lower", "upper")),
    "triangular": (distributions.triangular, ("lower", "mode", "upper")),
}
_POSITIVE = ("lognormal", "weibull", "exponential", "gamma")
_CUTS = ("cut_below", "cut_above")
POSITIONS = ("lower", "mode", "upper", *_CUTS)
_NUMBERS = ("mean", "std", "cov", *POSITIONS)
_MAY_BE_FUZZY = ("mean", "std", "cov")
_LOCAL_WORDS = ("weld", "crack")


@dataclass(frozen=True)
class Variable:
    """An input as it is used, in its model's unit."""

    name: str
    mean: float | str
    """The fixed value, the chosen word, or the mean of the distribution."""
    meaning: str = ""
    unit: str = ""
    defaulted: bool = False
    random: Distribution | None = field(default=None, repr=False)
    fuzzy: Mapping[str, tuple[float, float, float]] = field(default_factory=dict)
    """(lower, peak, upper) of whichever of value, mean, std and cov is fuzzy."""
    variance_reduction: float = 1.0
    physical_range: tuple[float, float] = (-math.inf, math.inf)
    key: Key = field(default=(), repr=False)
    stated: Any = field(default=None, repr=False)
    """What the user wrote, with units converted and each fuzzy number at its peak."""

    @property
    def distribution(self) -> str:
        """The name of the distribution, or "fixed"."""
        return self.random.name if self.random else "fixed"

    @property
    def std(self) -> float:
        """The standard deviation, after any truncation and averaging."""
        return self.random.std if self.random else 0.0

    @property
    def cov(self) -> float | None:
        """The coefficient of variation, if there is one."""
        return self.std / abs(self.random.mean) if self.random and self.random.mean else None

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON: an end that does not exist is None."""
        ends = (self.random.lower, self.random.upper) if self.random else (None, None)
        numbers = {"mean": self.mean, "std": self.std, "cov": self.cov}
        numbers |= {"lower": ends[0], "upper": ends[1]}
        return {
            "name": self.name,
            "meaning": self.meaning,
            "unit": self.unit,
            "distribution": self.distribution,
            **{
                key: None if isinstance(value, float) and not math.isfinite(value) else value
                for key, value in numbers.items()
            },
            "defaulted": self.defaulted,
            "fuzzy": {key: list(values) for key, values in self.fuzzy.items()},
            "variance_reduction": self.variance_reduction,
        }


def read_variable(name: str, stated: Any, about: Input, key: Key, *, units: bool) -> Variable:
    """Check one input against what its model says `about` it. Raises ProblemError."""
    blank = Variable(
        name, 0.0, about.meaning, about.unit, physical_range=(about.lower, about.upper), key=key
    )
    unit = about.unit if units else None
    try:
        if about.choices:
            word = _choice(stated, about.choices)
            return replace(blank, mean=word, stated=word)
        if isinstance(stated, Mapping):
            variable = _random(blank, stated, unit)
        elif isinstance(stated, list | tuple):
            values = triple(stated, unit, difference=False)
            variable = replace(blank, mean=values[1], fuzzy={"value": values}, stated=values[1])
        elif hasattr(stated, "cdf"):
            variable = _from_scipy(blank, stated)
        else:
            value = quantity(stated, unit)
            variable = replace(blank, mean=value, stated=value)
        _check_range(variable, about)
    except ProblemError:
        raise
    except ValueError as error:
        raise ProblemError((key, f'input "{name}": {error}')) from None
    return variable


def _choice(stated: Any, choices: tuple[str, ...]) -> str:
    for choice in choices:
        if isinstance(stated, str) and stated.strip().lower() == choice.lower():
            return choice
    raise ValueError(f"it cannot be {shown(stated)}. {nearest(stated, choices)}")


def _from_scipy(blank: Variable, frozen: Any) -> Variable:
    try:
        if not hasattr(frozen, "pdf"):
            raise TypeError
        random = distributions.from_scipy(frozen)
        median = float(random.from_normal(0.0))
    except (TypeError, AttributeError):
        median = math.nan
    if math.isnan(median):
        raise ValueError("give a frozen continuous distribution, such as scipy.stats.norm(10, 2).")
    mean = random.mean if math.isfinite(random.mean) else median
    return replace(blank, mean=mean, random=random, stated=frozen)


def _check_range(variable: Variable, about: Input) -> None:
    fuzzy = variable.fuzzy.get("value", variable.fuzzy.get("mean", ()))
    for value in (float(variable.mean), *fuzzy):
        if refusal := about.refusal(value):
            raise ProblemError((variable.key, f"{'the mean of ' * bool(variable.random)}{refusal}"))


def _random(blank: Variable, stated: Mapping[Any, Any], unit: str | None) -> Variable:
    label = f'input "{blank.name}"'
    faults = unknown_keys(stated, ("distribution", *_NUMBERS, "averaging"), blank.key, label)
    family: Any = stated.get("distribution")
    family = family.strip().lower() if isinstance(family, str) else family
    if not isinstance(family, str) or family not in FAMILIES:
        cause = "no distribution" if family is None else f"the unknown distribution {shown(family)}"
        advice = nearest(family, FAMILIES)
        faults.append(((*blank.key, "distribution"), f"{label} has {cause}. {advice}"))
    numbers, fuzzy = _numbers(stated, unit, blank, faults)
    if faults:
        raise ProblemError(*faults)
    reduction = _averaging(stated["averaging"], blank) if "averaging" in stated else 1.0
    try:
        random = _distribution(family, numbers, reduction)
        for key, values in fuzzy.items():
            for value in values:
                _distribution(family, numbers | {key: value}, reduction)
    except ArithmeticError:
        raise ValueError("its numbers are too extreme to compute with. Check them.") from None
    return replace(
        blank,
        mean=random.mean,
        random=random,
        fuzzy=fuzzy,
        variance_reduction=reduction,
        stated={**stated, **numbers},
    )


def _numbers(
    stated: Mapping[Any, Any], unit: str | None, blank: Variable, faults: list[Fault]
) -> tuple[dict[str, float], dict[str, tuple[float, float, float]]]:
    numbers, fuzzy = {}, {}
    for key in (key for key in _NUMBERS if key in stated):
        value, its_unit = stated[key], "" if key == "cov" else unit
        try:
            if key in _MAY_BE_FUZZY and isinstance(value, list | tuple):
                fuzzy[key] = triple(value, its_unit, difference=key == "std")
                value = fuzzy[key][1]
            numbers[key] = quantity(value, its_unit, difference=key == "std")
        except ValueError as error:
            faults.append(((*blank.key, key), f'{key} of input "{blank.name}": {error}'))
    return numbers, fuzzy


def _distribution(family: str, numbers: dict[str, float], reduction: float) -> Distribution:
    build, needed = FAMILIES[family]
    numbers = _with_std(family, numbers)
    takes = f"a {family} distribution takes {', '.join(needed)}".replace("std", "std or cov")
    if missing := [key for key in needed if key not in numbers]:
        raise ValueError(f"{takes}. Add {' and '.join(missing)}.")
    if extra := [key for key in numbers if key not in (*needed, "lower", "upper", *_CUTS)]:
        raise ValueError(f"{takes}. Remove {' and '.join(extra)}, or choose another distribution.")
    if reduction < 1:
        if "std" not in needed:
            raise ValueError(f"averaging reduces std, and {takes}. Choose another distribution.")
        numbers["std"] *= math.sqrt(reduction)
    lower, upper = numbers.get("lower", -math.inf), numbers.get("upper", math.inf)
    _check_shape(family, numbers, lower, upper)
    parent = build(*(numbers[key] for key in needed))
    lower = max(lower, numbers.get("cut_below", lower))
    upper = min(upper, numbers.get("cut_above", upper))
    if lower > parent.lower or upper < parent.upper:
        parent = distributions.truncated(parent, lower, upper)
    if not 0 < parent.std < math.inf:
        raise ArithmeticError
    return parent


def _with_std(family: str, stated: dict[str, float]) -> dict[str, float]:
    numbers = dict(stated)
    if "std" in numbers and "cov" in numbers:
        raise ValueError("it has both std and cov. Keep one.")
    for key in ("std", "cov"):
        if not numbers.get(key, 1) > 0:
            raise ValueError(f"{key} must be above zero. Write a fixed value as a plain number.")
    if "cov" in numbers and "mean" in numbers and "std" in FAMILIES[family][1]:
        if numbers["mean"] == 0:
            raise ValueError("cov means nothing when the mean is 0. State std.")
        numbers["std"] = numbers.pop("cov") * abs(numbers["mean"])
    return numbers


def _check_shape(family: str, numbers: dict[str, float], lower: float, upper: float) -> None:
    if not lower < upper:
        raise ValueError(f"lower ({lower:g}) must be below upper ({upper:g}).")
    if family in _POSITIVE and not numbers["mean"] > 0:
        raise ValueError(f"a {family} variable is positive, so its mean must be above zero.")
    if family == "triangular" and not lower <= numbers["mode"] <= upper:
        raise ValueError("mode must lie between lower and upper.")
    if family == "beta":
        room = (numbers["mean"] - lower) * (upper - numbers["mean"])
        if not room > 0:
            raise ValueError("mean must lie between lower and upper.")
        if not numbers["std"] ** 2 < room:
            raise ValueError(f"with this mean and these ends, std must be below {room**0.5:.4g}.")


def _averaging(stated: Any, blank: Variable) -> float:
    """Γ² from `averaging: {length, scale_of_fluctuation or borehole_log}`."""
    if any(word in blank.name.lower() for word in _LOCAL_WORDS):
        raise ValueError(
            "a weld or a crack fails at its weakest point, so its scatter does not average out. "
            "Remove the averaging."
        )
    sources = ("scale_of_fluctuation", "borehole_log")
    if not isinstance(stated, Mapping) or set(stated) not in [{"length", s} for s in sources]:
        raise ValueError("averaging takes length, and either scale_of_fluctuation or borehole_log.")
    try:
        if "borehole_log" in stated:
            scale = _scale_from_log(stated["borehole_log"])
        else:
            scale = positive(stated["scale_of_fluctuation"], "m")
        length = positive(stated["length"], "m")
    except ValueError as error:
        message = f'averaging of input "{blank.name}": {error}'
        raise ProblemError(((*blank.key, "averaging"), message)) from None
    return variance_reduction(scale_of_fluctuation=scale, length=length)


def _scale_from_log(rows: Any) -> float:
    if not isinstance(rows, list | tuple) or not all(
        isinstance(row, list | tuple) and len(row) == 2 for row in rows
    ):
        raise ValueError("write borehole_log as a list of [depth, value].")
    return scale_of_fluctuation(
        [quantity(depth, "m") for depth, _ in rows], [quantity(value, None) for _, value in rows]
    )
