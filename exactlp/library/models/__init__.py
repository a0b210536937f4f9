"""Models of cobra, PuLP and Pyomo. None of those is imported until one of its objects appears."""

from __future__ import annotations

from typing import Any

from exactlp.linear.model import System


def kind_of(given: Any) -> str | None:
    classes = {(c.__module__.partition(".")[0], c.__name__) for c in type(given).__mro__}
    known = {("cobra", "Model"), ("pulp", "LpProblem"), ("pyomo", "BlockData"), ("pyomo", "IBlock")}
    return next((package for package, _ in classes & known), None)


def system_of(model: Any, floats: str | None) -> System:
    if (kind := kind_of(model)) == "cobra":
        from exactlp.formats.systems.metabolism import Decimals, flux_system

        return flux_system(model, Decimals(floats == "binary"))
    if kind == "pulp":
        from exactlp.library.models.pulp_model import pulp_system

        return pulp_system(model, floats)
    from exactlp.library.models.pyomo_model import PyomoReader

    return PyomoReader(model, floats).system
