"""Can every metabolite of a model have a positive mass that its reactions conserve?"""

from __future__ import annotations

from os import PathLike
from typing import Any, Unpack

from exactlp.adapters.cobra_model import masses_of
from exactlp.adapters.models import kind_of
from exactlp.errors import InputError
from exactlp.formats.text.floats import Floats
from exactlp.library.files import matrix_of, read, rule_for_files
from exactlp.library.request import answer, new_watch
from exactlp.library.results import MatrixResult
from exactlp.library.settings import Settings, split_settings
from exactlp.model.options import Request


class MassResult(MatrixResult):
    """The answer of `mass_consistency`. It is true if every metabolite can have a mass."""

    @property
    def masses(self) -> dict[str, int]:
        """Conserved masses, positive on as many metabolites as can be."""
        return dict(zip(self._answer.matrix.columns_named(), self.x or ()))

    @property
    def massless(self) -> list[str]:
        """The metabolites that cannot have a positive mass."""
        return [name for name, mass in self.masses.items() if not mass]

    @property
    def feasible(self) -> bool:
        """Whether every metabolite can have a positive mass."""
        return not self.massless


def mass_consistency(
    model: Any,
    reactions: Any = None,
    method: str = "auto",
    time_limit: float | None = None,
    **settings: Unpack[Settings],
) -> MassResult:
    """Find a positive mass for each metabolite, such that the reactions conserve mass.

    Args:
        model: A cobra model, or the path of its file.
        reactions: Those of a cobra model that count. By default, all but boundary and biomass ones.
        method: A route of docs/explanation/routes.md. `auto` chooses by the shape.
        time_limit: In seconds, after which LimitReached is raised.
        settings: `inner`, `threshold`, `no_floats` and `floats`, as the flags of those names.

    Returns:
        A result that is true if there are such `.masses`, and otherwise lists the `.massless`.
    """
    options, floats = split_settings(method, settings)
    with new_watch(time_limit) as watch:
        if kind_of(model) == "cobra":
            matrix = floats.marked(masses_of(model, floats, reactions))
        elif isinstance(model, str | PathLike) and reactions is None:
            problem = read(model, mass_consistency=True, floats=rule_for_files(floats))
            matrix = matrix_of(problem, Floats())
            matrix = matrix._replace(
                note="; ".join(filter(None, [*problem._reading.notes, matrix.note]))
            )
        else:
            raise InputError(
                "mass_consistency takes a cobra model, or without `reactions` its path"
            )
        return MassResult(answer(matrix, Request(None, options), watch))
