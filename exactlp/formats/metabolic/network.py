"""What the readers of metabolic models share: doubles, bounds, and mass conservation."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf, isfinite
from typing import Any, NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.arithmetic.simplest import DOUBLE_BITS
from exactlp.errors import InputError
from exactlp.formats.systems.bounds import sides_between
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, listed, quoted
from exactlp.model.conditions import Sides
from exactlp.model.matrix import Matrix
from exactlp.model.system import System

_BIOMASS = "SBO:0000629"


class Reaction(NamedTuple):
    name: str
    stoichiometry: dict[str, Number]  # by metabolite
    terms: object = ""  # its annotation in the Systems Biology Ontology


class Doubles:
    """A model's numbers are doubles that were read from decimals, and `repr` gives those back."""

    def __init__(self, floats: Floats) -> None:
        self._floats = floats.of_tool("cobra", "decimal")
        self._known: dict[float, Number] = {}
        self._long: dict[str, str] = {}

    def exact(self, given: Any, place: str) -> Number:
        if type(given) is int:
            return given
        try:
            value = float(given)
        except (TypeError, ValueError):
            raise InputError(f"{place}: {quoted(str(given))} is not a number") from None
        if value not in self._known:
            if not isfinite(value):
                raise InputError(f"{place}: {value} is not a finite number")
            if value.is_integer() and abs(value) < 2**DOUBLE_BITS:
                return int(value)
            self._known[value] = self._floats.exact(text := repr(value), value)
            if text in self._floats.long and self._floats.rule != "binary":
                self._long[text] = place
        return self._known[value]

    def sides(self, lower: Any, upper: Any, place: str) -> Sides:
        """None is no bound, and so is infinity on its own side."""
        ends = ((lower, -inf), (upper, inf))
        return sides_between(*(None if e in (None, no) else self.exact(e, place) for e, no in ends))

    def note(self) -> str:
        for text, place in self._long.items():
            count = counted(len(self._long), "long float")
            return f"{count} taken as the decimal that a file would show, as {text} in {place}"
        return ""


def as_asked(
    system: System,
    metabolites: Iterable[str],
    reactions: Sequence[Reaction],
    doubles: Doubles,
    source: Source,
) -> Matrix | System:
    """A file's fluxes, or with --mass-consistency its masses."""
    source.line = 0
    if not reactions:
        raise InputError("this model has no reactions")
    problem: Matrix | System = system
    if source.options.mass_consistency:
        chosen, note = conserving(reactions)
        source.notes.append(note)
        problem = mass_matrix(metabolites, chosen)
    elif system.objective and not (system.objective.terms or system.objective.constant):
        problem = system._replace(objective=None)
    source.notes += filter(None, [doubles.note()])
    return problem


def conserving(reactions: Sequence[Reaction]) -> tuple[list[Reaction], str]:
    """Those that should conserve mass, and a note on the others."""
    inner = [r for r in reactions if len(r.stoichiometry) != 1]
    biomass = [r.name for r in inner if "biomass" in r.name.lower() or _BIOMASS in str(r.terms)]
    note = f"left out: {counted(len(reactions) - len(inner), 'boundary reaction')}"
    note += f", and as biomass {listed(biomass)}" * bool(biomass)
    return [r for r in inner if r.name not in biomass], note


def mass_matrix(metabolites: Iterable[str], reactions: Sequence[Reaction]) -> Matrix:
    """Reactions are rows, and metabolites columns."""
    columns = balances(metabolites, reactions)
    names = [reaction.name for reaction in reactions]
    return Matrix(len(reactions), list(columns.values()), list(columns), names)


def balances(
    metabolites: Iterable[str], reactions: Sequence[Reaction]
) -> dict[str, dict[int, Number]]:
    """For each metabolite, its coefficients by the position of the reaction."""
    found: dict[str, dict[int, Number]] = {name: {} for name in metabolites}
    for j, reaction in enumerate(reactions):
        for name, value in reaction.stoichiometry.items():
            if value:
                found[name][j] = value
    return found


def pass_over(what: str, is_text: bool, advice: str, source: Source) -> None:
    """A field that is not known. Words can only describe a model, but numbers may constrain it."""
    if not is_text:
        raise InputError(f"{what} is not known, and may be part of the problem; {advice}")
    source.warn("field", f"{what} is not known, and is taken for a description", 0)
