"""Models of cobra, PuLP and Pyomo. None of those is imported until one of its objects appears."""

from __future__ import annotations

import re
import sys
from typing import Any

from exactlp.errors import InputError
from exactlp.formats.text.floats import Floats
from exactlp.model.system import System

# The oldest releases whose models are read.
LOWEST_VERSIONS = {"pulp": ("PuLP", (2, 2)), "pyomo": ("Pyomo", (6, 8))}
_MODELS = {
    ("cobra", "Model"),
    ("pulp", "LpProblem"),
    *(("pyomo", name) for name in ("Block", "BlockData", "_BlockData", "IBlock")),
}


def kind_of(given: Any) -> str | None:
    classes = {(str(c.__module__).partition(".")[0], c.__name__) for c in type(given).__mro__}
    return next((package for package, _ in classes & _MODELS), None)


def check_version(package: str) -> None:
    """Of a package that is loaded."""
    if package in LOWEST_VERSIONS:
        title, lowest = LOWEST_VERSIONS[package]
        found = str(sys.modules[package].__version__)
        if tuple(map(int, re.findall(r"[0-9]+", found)[:2])) < lowest:
            wanted = ".".join(map(str, lowest))
            raise InputError(f"exactlp needs {title} {wanted} or later, and this is {found}")


def system_of(model: Any, floats: Floats) -> System:
    check_version(kind := kind_of(model) or "")
    if kind == "cobra":
        from exactlp.adapters.cobra_model import flux_system

        return flux_system(model, floats)
    if kind == "pulp":
        from exactlp.adapters.pulp_model import pulp_system

        return pulp_system(model, floats)
    from exactlp.adapters.pyomo_model import PyomoReader

    return PyomoReader(model, floats).system
