"""Can every metabolite of a model have a positive mass that its reactions conserve?"""

from __future__ import annotations

from os import PathLike
from typing import Any, Unpack

from exactlp.errors import InputError
from exactlp.formats.systems.metabolism import Decimals, mass_matrix
from exactlp.library.files import matrix_of, read
from exactlp.library.models import kind_of
from exactlp.library.request import Request, answer, new_watch
from exactlp.library.results import MatrixResult
from exactlp.library.settings import Settings, split_settings


class MassResult(MatrixResult):
    """It is true if the model is consistent."""

    @property
    def masses(self) -> dict[str, int]:
        """Conserved masses, positive on as many metabolites as can be."""
        return dict(zip(self.certificate["problem"]["column_names"], self.x or ()))

    @property
    def massless(self) -> list[str]:
        """The metabolites that cannot have a positive mass."""
        return [name for name, mass in self.masses.items() if not mass]

    @property
    def feasible(self) -> bool:
        return not self.massless


def mass_consistency(
    model: Any,
    reactions: Any = None,
    method: str = "auto",
    time_limit: float | None = None,
    **settings: Unpack[Settings],
) -> MassResult:
    """For a cobra model or its file. By default, over all but boundary and biomass reactions."""
    options, floats = split_settings(method, settings)
    if kind_of(model) == "cobra":
        matrix, note = mass_matrix(model, Decimals(floats == "binary"), reactions)
    elif isinstance(model, str | PathLike) and reactions is None:
        problem = read(model, mass_consistency=True)
        matrix, note = matrix_of(problem, floats), "; ".join(problem._reading.notes)
    else:
        raise InputError("mass_consistency takes a cobra model, or without `reactions` its path")
    with new_watch(time_limit) as watch:
        watch.details |= {"note": note} if note else {}
        return MassResult(answer(matrix, Request(None, options), watch))
