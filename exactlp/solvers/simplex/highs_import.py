"""Load HiGHS, or say once why it cannot be loaded."""

from __future__ import annotations

import sys
import warnings
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

from exactlp import process

_EXTENSION = "highspy._core"


@cache
def bindings() -> Any:
    """highspy's extension module, or None."""
    try:
        return (process.is_ours and _without_its_package()) or import_module(_EXTENSION)
    except (ImportError, OSError) as error:
        warnings.warn(
            f"HiGHS cannot be loaded, so large problems will be slow: {error}. If another package "
            "brings a HiGHS of its own, as OR-Tools does, upgrade highspy or import it first",
            RuntimeWarning,
            stacklevel=2,
        )
        return None


def _without_its_package() -> Any:
    """The package loads NumPy, which outlasts most solves. A user's imports need it whole."""
    package = find_spec("highspy")
    spec = package and PathFinder.find_spec(_EXTENSION, package.submodule_search_locations)
    if not (spec and spec.loader):
        return None
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    sys.modules[_EXTENSION] = module
    return module
