"""Physical models: vectorised functions that know nothing of probability.

A module of this package that defines `MODEL` is a limit state that problem files can name. One
that defines `CALCULATION` has results and plots, but nothing that fails.
"""

import importlib
import pkgutil
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from structural.models.model import Calculation, Input, Model

__all__ = ["CALCULATIONS", "MODELS", "Calculation", "Input", "Model"]


def _discover(attribute: str) -> Mapping[str, Any]:
    names = [module.name for module in pkgutil.iter_modules(__path__)]
    modules = [importlib.import_module(f"{__name__}.{name}") for name in names]
    found = [getattr(module, attribute) for module in modules if hasattr(module, attribute)]
    return MappingProxyType({model.name: model for model in found})


MODELS: Mapping[str, Model] = _discover("MODEL")
CALCULATIONS: Mapping[str, Calculation] = _discover("CALCULATION")
