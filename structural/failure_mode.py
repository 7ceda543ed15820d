"""One way to fail: a physical model, a formula or a function, and the inputs that it takes."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from structural.expression import CONSTANTS, Expression
from structural.faults import Fault, Key, ProblemError, nearest, shown, unknown_keys
from structural.models import CALCULATIONS, MODELS, Input, Model

MOST_MODES = 50
MOST_INPUTS = 1000


@dataclass(frozen=True)
class FailureMode:
    """A margin that is zero or less at failure. A problem with several fails if any does."""

    name: str
    """Its key under `series`; empty in a problem with one mode."""
    function: Callable[..., Any]
    key: Key
    model: Model | None = None
    own_inputs: Mapping[str, Any] = field(default_factory=dict)
    arguments: Mapping[str, str] = field(default_factory=dict)
    """The problem's input for each keyword of the function."""
    branch_count: int = 1
    """How many margins it is the least of."""

    def keywords(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The function's arguments, out of the values of all the problem's inputs."""
        keywords = {keyword: values[name] for keyword, name in self.arguments.items()}
        return self.model.with_defaults(keywords) if self.model else keywords

    def takes(self, offered: list[str]) -> list[Input]:
        """What the function asks for. One that takes any keyword gets all that is offered."""
        if self.model:
            return list(self.model.inputs)
        if isinstance(self.function, Expression):
            return [Input(name, "", optional=name in CONSTANTS) for name in self.function.names]
        parameters = inspect.signature(self.function).parameters.values()
        named = [
            Input(p.name, "", optional=p.default is not p.empty)
            for p in parameters
            if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)
        ]
        if any(p.kind is p.VAR_KEYWORD for p in parameters):
            known = {about.name for about in named}
            named += [Input(name, "") for name in offered if name not in known]
        return named


def read_inputs(stated: Any, key: Key) -> dict[str, Any]:
    """The mapping under an `inputs` key."""
    if stated is None:
        return {}
    if not isinstance(stated, Mapping):
        message = "inputs must have one line for each input, such as  cover: 115"
        raise ProblemError((key, message))
    if len(stated) > MOST_INPUTS:
        raise ProblemError((key, f"there are more inputs than the limit of {MOST_INPUTS}."))
    if unnamed := [name for name in stated if not isinstance(name, str)]:
        raise ProblemError(
            *(((*key, n), f"an input is called {shown(n)}. Use a word.") for n in unnamed)
        )
    return dict(stated)


def _model(stated: Any, key: Key) -> Model:
    if isinstance(stated, Model):
        return stated
    if isinstance(stated, str) and stated.strip().lower() in CALCULATIONS:
        message = f"{stated} has no limit state. Use bowtie models evaluate or bowtie models plot."
        raise ProblemError((key, message))
    if not isinstance(stated, str) or stated.strip().lower() not in MODELS:
        raise ProblemError((key, f"there is no model {shown(stated)}. {nearest(stated, MODELS)}"))
    return MODELS[stated.strip().lower()]


def _function(stated: Any, key: Key) -> Callable[..., Any]:
    if callable(stated):
        return stated
    if not isinstance(stated, str):
        message = f"limit_state is {shown(stated)}. Write a formula, such as resistance - load."
        raise ProblemError((key, message))
    try:
        return Expression(stated)
    except ValueError as error:
        raise ProblemError((key, f"limit_state cannot be read: {error}")) from None


def _mode(name: str, stated: Mapping[str, Any], at: Key, own: dict[str, Any]) -> FailureMode:
    if stated.get("model") is not None:
        model = _model(stated["model"], (*at, "model"))
        return FailureMode(name, model.margin, (*at, "model"), model, own)
    key = (*at, "limit_state")
    function = _function(stated["limit_state"], key)
    count = len(function.terms) if isinstance(function, Expression) else 1
    return FailureMode(name, function, key, None, own, branch_count=count)


def _member(name: Any, stated: Any) -> FailureMode:
    at, label = ("series", name), f"failure mode {shown(name)}"
    if not isinstance(name, str) or not name:
        raise ProblemError((at, f"{label} needs a word for a name."))
    stated = stated if isinstance(stated, Mapping) else {}
    faults = unknown_keys(stated, ("model", "limit_state", "inputs"), at, label)
    if (stated.get("model") is None) == (stated.get("limit_state") is None):
        faults.append((at, f"{label} needs one of model and limit_state, as in {{model: uplift}}."))
    if faults:
        raise ProblemError(*faults)
    return _mode(name, stated, at, read_inputs(stated.get("inputs"), (*at, "inputs")))


def read_modes(stated: Mapping[str, Any]) -> list[FailureMode]:
    """The modes that a problem's `model`, `limit_state` or `series` describes."""
    given = [key for key in ("model", "limit_state", "series") if stated.get(key) is not None]
    if len(given) != 1:
        found = f"has {' and '.join(given)}" if given else "does not say what fails"
        message = f"the problem {found}. State exactly one of model, limit_state and series."
        raise ProblemError((tuple(given[-1:]), message))
    if given != ["series"]:
        return [_mode("", stated, (), {})]
    series = stated["series"]
    if not isinstance(series, Mapping) or not 1 <= len(series) <= MOST_MODES:
        message = (
            f"series must name 1 to {MOST_MODES} failure modes, as in  roof: {{model: uplift}}"
        )
        raise ProblemError((("series",), message))
    modes, faults = [], list[Fault]()
    for name, member in series.items():
        try:
            modes.append(_member(name, member))
        except ProblemError as error:
            faults += error.faults
    if faults:
        raise ProblemError(*faults)
    return modes
