"""A cobra model as a system in its reactions, or as the matrix of mass conservation."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import inf, isfinite
from typing import Any

from exactlp.arithmetic.numbers import Number
from exactlp.cone.matrix import Matrix
from exactlp.errors import InputError
from exactlp.formats.text.number import Numbers
from exactlp.formats.text.wording import counted, listed, quoted
from exactlp.linear.model import Constraint, Objective, Sides, System, Terms, Variable

_MOST_SHORT_DIGITS = 12
_BIOMASS = "SBO:0000629"


class Decimals:
    """A model's floats were read from decimals, and `repr` gives those back."""

    def __init__(self, is_binary: bool = False) -> None:
        self._is_binary, self._numbers = is_binary, Numbers()
        self._long: dict[str, str] = {}

    def exact(self, given: Any, place: str) -> Number:
        try:
            value = float(given)
        except (TypeError, ValueError):
            raise InputError(f"{place}: {given} is not a number") from None
        if not isfinite(value):
            raise InputError(f"{place}: {value} is not a finite number")
        if value.is_integer() and abs(value) < 2**53:
            return int(value)
        if self._is_binary:
            return Fraction(value)
        text = repr(value)
        if len(text.partition("e")[0].replace(".", "").lstrip("-0")) > _MOST_SHORT_DIGITS:
            self._long.setdefault(text, place)
        return self._numbers[text]

    def sides(self, lower: Any, upper: Any, place: str) -> Sides:
        ends = {
            r: self.exact(end, place)
            for r, end, no in ((">=", lower, -inf), ("<=", upper, inf))
            if end not in (None, no)
        }
        return {"=": ends[">="]} if len(ends) == 2 and ends[">="] == ends["<="] else ends

    def note(self) -> str:
        for text, place in self._long.items():
            count = counted(len(self._long), "long float")
            return f"{count} taken as the decimal that a file would show, as {text} in {place}"
        return ""


def flux_system(model: Any, decimals: Decimals) -> System:
    """From the model's solver, which also holds whatever its user has added or changed."""
    model.solver.update()
    reader = _Reader(model, decimals)
    rows = [reader.row(constraint, terms) for constraint, terms in _rows(model.solver)]
    f = model.solver.objective
    terms = _coefficients(f.expression, "the objective")
    constant = decimals.exact(terms.pop("", 0), "the objective")
    cost = reader.terms(terms, "the objective", {})
    objective = Objective("maximize" if f.direction == "max" else "minimize", cost, constant)
    return System(
        reader.variables,
        rows + reader.links,
        objective if cost or constant else None,
        None,
        decimals.note(),
    )


class _Reader:
    """A reaction is its forward less its reverse variable. Those appear only if needed."""

    def __init__(self, model: Any, decimals: Decimals) -> None:
        self._decimals, self._solved = decimals, {v.name: v for v in model.solver.variables}
        self._stoichiometry: dict[str, dict[str, Any]] = {m.id: {} for m in model.metabolites}
        self._pairs: dict[str, tuple[int, str, str]] = {}
        self.variables: list[Variable] = []
        self.links: list[Constraint] = []
        self._others: dict[str, int] = {}
        for j, reaction in enumerate(model.reactions):
            name, reverse = reaction.id, reaction.reverse_id
            self._pairs[name] = self._pairs[reverse] = j, name, reverse
            for metabolite, coefficient in reaction.metabolites.items():
                self._stoichiometry[metabolite.id][name] = coefficient
            (a, b), (c, d) = _bounds(self._solved[name]), _bounds(self._solved[reverse])
            lower, upper = map(_as_stated, (a - d, b - c), reaction.bounds)
            is_whole = any(self._solved[part].type != "continuous" for part in (name, reverse))
            self.variables.append(
                Variable(
                    name,
                    decimals.sides(lower, upper, f"a bound of {quoted(name)}"),
                    integer=is_whole,
                )
            )
        for name in self._solved:
            if name not in self._pairs:
                self._other(name, name)

    def row(self, constraint: Any, terms: dict[str, Any]) -> Constraint:
        place = f"the constraint {quoted(constraint.name)}"
        if constraint.indicator_variable is not None:
            raise InputError(f"{place} has an indicator variable, which is not linear")
        offset = self._decimals.exact(terms.pop("", 0), place)
        sides = {
            r: side - offset
            for r, side in self._decimals.sides(constraint.lb, constraint.ub, place).items()
        }
        return Constraint(
            constraint.name,
            self.terms(terms, place, self._stoichiometry.get(constraint.name, {})),
            sides,
        )

    def terms(self, given: dict[str, Any], place: str, stated: dict[str, Any]) -> Terms:
        terms: Terms = {}
        for name, value in given.items():
            if name not in self._pairs:
                terms[self._others[name]] = self._decimals.exact(value, place)
                continue
            j, forward, reverse = self._pairs[name]
            if given.get(forward, 0) != -given.get(reverse, 0):
                terms[self._half(name)] = self._decimals.exact(value, place)
            elif name == forward:
                terms[j] = self._decimals.exact(_as_stated(value, stated.get(name, value)), place)
        return {j: value for j, value in terms.items() if value}

    def _half(self, name: str) -> int:
        if name not in self._others:
            j, forward, reverse = self._pairs[name]
            halves = (
                self._other(forward, f"{forward}:forward"),
                self._other(reverse, f"{forward}:reverse"),
            )
            self.links.append(
                Constraint(f"{forward}:net", {j: -1, halves[0]: 1, halves[1]: -1}, {"=": 0})
            )
        return self._others[name]

    def _other(self, name: str, shown: str) -> int:
        given, j = self._solved[name], len(self.variables)
        lower, upper = _bounds(given)
        self.variables.append(
            Variable(
                shown,
                self._decimals.sides(lower, upper, f"a bound of {quoted(shown)}"),
                integer=given.type != "continuous",
            )
        )
        self._others[name] = j
        return j


def _bounds(variable: Any) -> tuple[float, float]:
    return -inf if variable.lb is None else variable.lb, inf if variable.ub is None else variable.ub


def _as_stated(solved: float, stated: float) -> float:
    """Copying a model takes its solver's numbers through a file of 15 digits."""
    return (
        stated if solved == stated or f"{float(solved):.15g}" == f"{float(stated):.15g}" else solved
    )


def _rows(solver: Any) -> Iterator[tuple[Any, dict[str, Any]]]:
    if not type(solver).__module__.startswith("optlang.glpk"):
        for row in solver.constraints:
            yield row, _coefficients(row.expression, f"the constraint {quoted(row.name)}")
        return
    import swiglpk as glpk  # through SymPy the rows would take ten times as long as the solve

    size = glpk.glp_get_num_cols(solver.problem)
    names = ["", *(glpk.glp_get_col_name(solver.problem, j) for j in range(1, size + 1))]
    places, values = glpk.intArray(size + 1), glpk.doubleArray(size + 1)
    for row in solver.constraints:
        count = glpk.glp_get_mat_row(
            solver.problem, glpk.glp_find_row(solver.problem, row.name), places, values
        )
        yield row, {names[places[k]]: values[k] for k in range(1, count + 1)}


def _coefficients(expression: Any, place: str) -> dict[str, Any]:
    """By variable, with the constant under the empty name."""
    if not hasattr(expression, "expand"):
        return {"": expression}
    terms = {}
    for factor, value in expression.expand().as_coefficients_dict().items():
        if factor != 1 and not factor.is_Symbol:
            raise InputError(f"{place} has the nonlinear term {factor}")
        terms["" if factor == 1 else factor.name] = value
    return terms


def mass_matrix(
    model: Any, decimals: Decimals, reactions: Iterable[Any] | None = None
) -> tuple[Matrix, str]:
    """Reactions that should conserve mass are rows, and metabolites columns. Also a note."""
    if reactions is None:
        biomass = [r.id for r in model.reactions if not r.boundary and _is_biomass(r)]
        chosen = [r for r in model.reactions if not r.boundary and r.id not in biomass]
        left_out = counted(len(model.reactions) - len(chosen) - len(biomass), "boundary reaction")
        note = f"left out: {left_out}" + f", and as biomass {listed(biomass)}" * bool(biomass)
    else:
        names = list(dict.fromkeys(getattr(reaction, "id", reaction) for reaction in reactions))
        for name in names:
            if name not in model.reactions:
                raise InputError(f"there is no reaction {quoted(str(name))}")
        chosen, note = list(map(model.reactions.get_by_id, names)), ""
    columns: dict[str, dict[int, Number]] = {m.id: {} for m in model.metabolites}
    for i, reaction in enumerate(chosen):
        for metabolite, value in reaction.metabolites.items():
            if value:
                columns[metabolite.id][i] = decimals.exact(
                    value, f"the reaction {quoted(reaction.id)}"
                )
    matrix = Matrix(len(chosen), list(columns.values()), list(columns), [r.id for r in chosen])
    return matrix, "; ".join(filter(None, [note, decimals.note()]))


def _is_biomass(reaction: Any) -> bool:
    return "biomass" in reaction.id.lower() or _BIOMASS in str(reaction.annotation.get("sbo"))
