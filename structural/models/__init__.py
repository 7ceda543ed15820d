"""Physical models: vectorised functions that know nothing of probability.

A module of this package that defines `MODEL` is a limit state that problem files can name.
"""

import importlib
import pkgutil
from collections.abc import Mapping
from types import MappingProxyType

from structural.models.model import Input, Model

__all__ = ["MODELS", "Input", "Model"]


def _discover() -> dict[str, Model]:
    names = [module.name for module in pkgutil.iter_modules(__path__)]
    modules = [importlib.import_module(f"{__name__}.{name}") for name in names]
    return {module.MODEL.name: module.MODEL for module in modules if hasattr(module, "MODEL")}


MODELS: Mapping[str, Model] = MappingProxyType(_discover())
