"""Matches the inputs that a problem states to those that its failure modes ask for."""

from dataclasses import replace
from typing import Any

import numpy as np

from structural.failure_mode import FailureMode
from structural.faults import Fault, Key, ProblemError, nearest, shown
from structural.models.model import Input
from structural.variable import Variable, read_variable

_LARGE_COV = 2.0
_NOTABLE_SHIFT = 0.1


class Binding:
    """The variables of a problem, its modes with their arguments, and all that is amiss.

    In a series, an input that belongs to one mode alone is called `mode.input`.
    """

    def __init__(self, modes: list[FailureMode], shared: dict[str, Any]) -> None:
        self.faults: list[Fault] = []
        self.warnings: list[str] = []
        self.variables: dict[str, Variable] = {}
        self._shared = shared
        self._stated: dict[str, tuple[Any, Key]] = {
            name: (value, ("inputs", name)) for name, value in shared.items()
        }
        self._askers: dict[str, list[tuple[FailureMode, Input]]] = {}
        self._defaulted: set[str] = set()
        self.modes = [self._bind(mode) for mode in modes]
        for name in self._stated:
            self._read(name)
        self.unread = set(self._stated) - set(self.variables)
        if not self.faults:
            self.modes = [self._consult(mode) for mode in self.modes]

    def _bind(self, mode: FailureMode) -> FailureMode:
        prefix, at = f"{mode.name}." if mode.name else "", (*mode.key[:-1], "inputs")
        for keyword, value in mode.own_inputs.items():
            self._stated[prefix + keyword] = (value, (*at, keyword))
        arguments = {}
        for about in mode.takes([*self._shared, *mode.own_inputs]):
            shared = about.name in self._shared and about.name not in mode.own_inputs
            name = about.name if shared else prefix + about.name
            if name not in self._stated:
                self._leave_out(mode, about, name, at)
            if name in self._stated:
                arguments[about.name] = name
            self._askers.setdefault(name, []).append((mode, about))
        return replace(mode, arguments=arguments)

    def _leave_out(self, mode: FailureMode, about: Input, name: str, at: Key) -> None:
        if about.if_left_out:
            self._warn(mode, about.if_left_out)
        if about.default is not None:
            self._stated[name] = (about.default, at)
            self._defaulted.add(name)
        elif not about.optional and mode.model:
            meaning = about.meaning + (f", in {about.unit}" if about.unit else "")
            message = f'model {mode.model.name} needs the input "{about.name}" ({meaning}). Add it.'
            self.faults.append((at if mode.own_inputs else ("inputs",), message))
        elif not about.optional:
            advice = nearest(about.name, self._shared) if self._shared else "Add it under inputs."
            message = f"limit_state uses {shown(about.name)}, which is not an input. {advice}"
            self.faults.append((mode.key, message))

    def _warn(self, mode: FailureMode, message: str) -> None:
        self.warnings.append(f"{mode.name}: {message}" if mode.name else message)

    def _about(self, name: str, key: Key) -> Input:
        """What the modes that share an input agree on."""
        described = [about for mode, about in self._askers.get(name, []) if mode.model]
        if len({(about.unit, about.choices) for about in described}) > 1:
            message = f'"{name}" means different things to its models. State it under each mode.'
            raise ProblemError((key, message))
        if described:
            lower, upper = max(a.lower for a in described), min(a.upper for a in described)
            return replace(described[0], lower=lower, upper=upper)
        if name not in self._askers:
            if all(mode.model for mode in self.modes):
                known = dict.fromkeys(a.name for each in self._askers.values() for _, a in each)
                message = f"{shown(name)} is not an input that a model here takes from this place."
                raise ProblemError((key, f"{message} {nearest(key[-1], known)}"))
            self.warnings.append(f"The limit state does not use the input {shown(name)}.")
        return Input(name, "")

    def _read(self, name: str) -> None:
        stated, key = self._stated[name]
        askers = self._askers.get(name, [])
        units = bool(askers) and all(mode.model for mode, _ in askers)
        try:
            variable = read_variable(name, stated, self._about(name, key), key, units=units)
        except ProblemError as error:
            self.faults += error.faults
            return
        if isinstance(variable.mean, str) and not units:
            self.faults.append((key, f'"{name}" is a word, so a limit_state cannot use it.'))
        self.variables[name] = replace(variable, defaulted=name in self._defaulted)
        if isinstance(variable.stated, dict):
            self._question(variable)

    def _question(self, variable: Variable) -> None:
        """Warn of a distribution that is probably not what was meant."""
        cov, mean = variable.stated.get("cov", 0), variable.stated.get("mean", variable.mean)
        if cov > _LARGE_COV:
            self.warnings.append(
                f'"{variable.name}" has a cov of {cov:g}, which is {100 * cov:g} %. '
                f"For {cov:g} %, write {cov / 100:g}."
            )
        if abs(mean - variable.mean) > _NOTABLE_SHIFT * variable.std:
            self.warnings.append(
                f'Truncation moves the mean of "{variable.name}" from {mean:g} to '
                f"{variable.mean:.4g}; mean and std describe the distribution before it is cut."
            )

    def _consult(self, mode: FailureMode) -> FailureMode:
        """Let the model judge the mean values, and count the margins that it is the least of."""
        if mode.model is None:
            return mode
        means = mode.keywords({name: v.mean for name, v in self.variables.items()})
        errors = mode.model.errors(**means)
        for keyword, message in errors:
            variable = self.variables.get(mode.arguments.get(keyword, ""))
            self.faults.append((variable.key if variable else mode.key, message))
        if errors:
            return mode
        for _, message in mode.model.warnings(**means):
            self._warn(mode, message)
        if mode.model.margins is None or mode.model.costly:
            return replace(mode, branch_count=mode.model.branch_count)
        with np.errstate(all="ignore"):
            return replace(mode, branch_count=len(mode.model.margins(**means)))
