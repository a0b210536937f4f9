"""A cobra model as a system in its reactions, or as the matrix of mass conservation."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf
from typing import Any, NamedTuple

from exactlp.errors import InputError
from exactlp.formats.metabolic.network import Doubles, Reaction, conserving, mass_matrix
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.wording import quoted
from exactlp.model.conditions import Constraint, Objective, Terms, Variable
from exactlp.model.matrix import Matrix
from exactlp.model.system import System
from exactlp.watch import read_item

# What a Gurobi model can hold that optlang does not show, by the attribute that counts it.
_BEYOND_OPTLANG = {
    "NumSOS": "special ordered sets",
    "NumQConstrs": "quadratic constraints",
    "NumGenConstrs": "general constraints",
    "NumPWLObjVars": "a piecewise-linear objective",
    "IsMultiObj": "several objectives",
}
_COPIED_DIGITS = 15  # of a number, in the file through which a model's solver is copied


class _Row(NamedTuple):
    name: str
    terms: dict[str, Any]  # by the solver's variable, with any constant under the empty name
    lower: Any
    upper: Any


def flux_system(model: Any, floats: Floats) -> System:
    """From the model's solver, which also holds whatever its user has added or changed."""
    solver, doubles = model.solver, Doubles(floats)
    solver.update()
    for constraint in solver.constraints:
        if constraint.indicator_variable is not None:
            raise InputError(
                f"the constraint {quoted(constraint.name)} has an indicator variable, "
                "which is not supported"
            )
    solved = {variable.name: variable for variable in solver.variables}
    terms = _coefficients(solver.objective.expression, "the objective")
    interface = type(solver).__module__
    if interface.startswith("optlang.gurobi"):
        given = list(_gurobi_rows(solver, solved))
        terms.setdefault("", solver.problem.ObjCon)  # which optlang loses sight of in a copy
    else:
        given = list(_glpk_rows(solver) if interface.startswith("optlang.glpk") else _rows(solver))
    reader = _Reader(model, solved, doubles)
    rows = list(map(reader.row, given))
    constant = doubles.exact(terms.pop("", 0), "the objective")
    cost = reader.terms(terms, "the objective", {})
    is_maximum = solver.objective.direction == "max"
    objective = Objective("maximize" if is_maximum else "minimize", cost, constant)
    system = System(reader.variables, rows + reader.links, objective if cost or constant else None)
    return system._replace(note=doubles.note())


def masses_of(model: Any, floats: Floats, chosen: Iterable[Any] | None) -> Matrix:
    """Over these reactions, or by default over those that should conserve mass."""
    doubles, note = Doubles(floats), ""

    def exact(reaction: Any) -> Reaction:
        place = f"the reaction {quoted(reaction.id)}"
        values = {m.id: doubles.exact(a, place) for m, a in reaction.metabolites.items()}
        return Reaction(reaction.id, values, reaction.annotation.get("sbo"))

    if chosen is None:
        reactions, note = conserving(list(map(exact, model.reactions)))
    else:
        names = list(dict.fromkeys(getattr(reaction, "id", reaction) for reaction in chosen))
        for name in names:
            if name not in model.reactions:
                raise InputError(f"there is no reaction {quoted(str(name))}")
        reactions = [exact(model.reactions.get_by_id(name)) for name in names]
    matrix = mass_matrix((metabolite.id for metabolite in model.metabolites), reactions)
    return matrix._replace(note="; ".join(filter(None, [note, doubles.note()])))


class _Reader:
    """A reaction is its forward less its reverse variable. Those appear only if needed."""

    def __init__(self, model: Any, solved: dict[str, Any], doubles: Doubles) -> None:
        self._doubles, self._solved = doubles, solved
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
            self._declare(name, lower, upper, is_whole)
        for name in self._solved:
            if name not in self._pairs:
                self._other(name, name)

    def row(self, given: _Row) -> Constraint:
        read_item()
        name, terms, lower, upper = given
        place = f"the constraint {quoted(name)}"
        offset = self._doubles.exact(terms.pop("", 0), place)
        sides = {r: side - offset for r, side in self._doubles.sides(lower, upper, place).items()}
        return Constraint(name, self.terms(terms, place, self._stoichiometry.get(name, {})), sides)

    def terms(self, given: dict[str, Any], place: str, stated: dict[str, Any]) -> Terms:
        terms: Terms = {}
        for name, value in given.items():
            if name not in self._pairs:
                terms[self._others[name]] = self._doubles.exact(value, place)
                continue
            j, forward, reverse = self._pairs[name]
            if given.get(forward, 0) != -given.get(reverse, 0):
                terms[self._half(name)] = self._doubles.exact(value, place)
            elif name == forward:
                terms[j] = self._doubles.exact(_as_stated(value, stated.get(name, value)), place)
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
        self._declare(shown, *_bounds(given), given.type != "continuous")
        self._others[name] = j
        return j

    def _declare(self, name: str, lower: float, upper: float, is_whole: bool) -> None:
        sides = self._doubles.sides(lower, upper, f"a bound of {quoted(name)}")
        self.variables.append(Variable(name, sides, integer=is_whole))


def _bounds(variable: Any) -> tuple[float, float]:
    return -inf if variable.lb is None else variable.lb, inf if variable.ub is None else variable.ub


def _as_stated(solved: float, stated: float) -> float:
    """The model's own number, where the solver's differs only by the rounding of a copy."""
    spec = f".{_COPIED_DIGITS}g"
    is_same = solved == stated or format(float(solved), spec) == format(float(stated), spec)
    return stated if is_same else solved


def _rows(solver: Any) -> Iterator[_Row]:
    for row in solver.constraints:
        terms = _coefficients(row.expression, f"the constraint {quoted(row.name)}")
        yield _Row(row.name, terms, row.lb, row.ub)


def _glpk_rows(solver: Any) -> Iterator[_Row]:
    import swiglpk as glpk  # through SymPy the rows would take ten times as long as the solve

    size = glpk.glp_get_num_cols(solver.problem)
    names = ["", *(glpk.glp_get_col_name(solver.problem, j) for j in range(1, size + 1))]
    places, values = glpk.intArray(size + 1), glpk.doubleArray(size + 1)
    for row in solver.constraints:
        count = glpk.glp_get_mat_row(
            solver.problem, glpk.glp_find_row(solver.problem, row.name), places, values
        )
        terms = {names[places[k]]: values[k] for k in range(1, count + 1)}
        yield _Row(row.name, terms, row.lb, row.ub)


def _gurobi_rows(solver: Any, solved: dict[str, Any]) -> Iterator[_Row]:
    """optlang states a two-sided row as an equation with the slack `NAME_aux`. In a copy it
    takes that for the row, and hides the slack in it. Each such slack is dropped from `solved`.
    """
    problem = solver.problem
    problem.update()
    for attribute, what in _BEYOND_OPTLANG.items():
        if getattr(problem, attribute):
            raise InputError(f"the model's Gurobi problem has {what}, which is not supported")
    for own in problem.getConstrs():
        name, row, side = own.ConstrName, problem.getRow(own), own.RHS
        terms = {row.getVar(k).VarName: row.getCoeff(k) for k in range(row.size())}
        lower, upper = None if own.Sense == "<" else side, None if own.Sense == ">" else side
        if terms.get(slack := f"{name}_aux") == -1:
            variable = problem.getVarByName(slack)
            if variable.LB == 0 == variable.Obj and problem.getCol(variable).size() == 1:
                del terms[slack]
                solved.pop(slack, None)
                upper = None if upper is None else upper + variable.UB
        if name in solver.constraints:
            stated = solver.constraints[name]
            lower, upper = (
                end if end is None or given is None else _as_stated(end, given)
                for end, given in ((lower, stated.lb), (upper, stated.ub))
            )
        if unknown := terms.keys() - solved.keys():
            raise InputError(f"Gurobi has the variable {quoted(min(unknown))}, and cobra does not")
        yield _Row(name, terms, lower, upper)


def _coefficients(expression: Any, place: str) -> dict[str, Any]:
    """By variable, with the constant under the empty name."""
    if not hasattr(expression, "expand"):
        return {"": expression}
    terms = {}
    for factor, value in expression.expand().as_coefficients_dict().items():
        if factor != 1 and not factor.is_Symbol:
            raise InputError(f"{place} has the term {factor}, which is no multiple of a variable")
        terms["" if factor == 1 else factor.name] = value
    return terms
