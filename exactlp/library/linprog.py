"""SciPy's `linprog`, exactly."""

from __future__ import annotations

import numbers
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import Any, NamedTuple, Unpack

from exactlp.adapters.arrays import as_matrix, as_vector, flat_items, items_of, sides_of
from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError, LimitReached, warn
from exactlp.formats.text.floats import Floats
from exactlp.formats.text.names import without_repeats
from exactlp.library.request import answer, new_watch
from exactlp.library.results import LinearResult
from exactlp.library.settings import Settings, split_settings
from exactlp.model.answer import Answer
from exactlp.model.conditions import Constraint, Objective, Sides, Terms, Variable
from exactlp.model.options import Request
from exactlp.model.system import System

_STATUS = {"optimal": 0, "limit": 1, "infeasible": 2, "unbounded": 3}
SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex", "simplex")
_HIGHS_INFINITY = 1e20  # from this size HiGHS, and so SciPy, takes a side for no bound


class Arrays(NamedTuple):
    c: Any
    A_ub: Any
    b_ub: Any
    A_eq: Any
    b_eq: Any
    bounds: Any
    integrality: Any
    ranged: Sequence[tuple[Any, Any, Any]] = ()  # matrices, each with the two sides of its rows


class Sensitivity(NamedTuple):
    """How far each constraint or bound is from tight, and how `fun` changes with it."""

    residual: Sequence[Number | float] | None  # infinite for a bound that is not there
    marginals: Sequence[Number] | None


class LinprogResult(LinearResult):
    """SciPy's fields, in fractions. Only with status 1 is there no certificate."""

    @property
    def status(self) -> int:
        """0 optimal, 1 time limit, 2 infeasible, 3 unbounded."""
        return _STATUS[self.claim]

    @property
    def partial(self) -> LinearResult | None:
        """With status 1, the point or the bound that a search over integers had proved by then."""
        return None

    @property
    def success(self) -> bool:
        """Whether there is an optimum. The result's truth is the same."""
        return self.status == 0

    @property
    def message(self) -> str:
        """What is proved, in a sentence."""
        return self._answer.statement.partition("\n")[0]

    @property
    def fun(self) -> Fraction | None:
        """The optimum."""
        return self.objective

    @cached_property
    def x(self) -> list[Fraction] | None:
        """An optimal point."""
        return list(self.point.values()) if self.success and self.point else None

    @property
    def slack(self) -> list[Any] | None:
        """b_ub − A_ub x."""
        if self.x is None:
            return None
        slacks = self.slacks or {}
        return [slacks[row.name] if row.sides else inf for row in self._rows("<=")]

    @property
    def con(self) -> list[Number] | None:
        """b_eq − A_eq x, which the checker has found to be 0."""
        return None if self.x is None else [Fraction()] * len(self._rows("="))

    @cached_property
    def ineqlin(self) -> Sensitivity:
        """The residuals and marginals of A_ub x ≤ b_ub."""
        return Sensitivity(self.slack, self._marginals("<="))

    @cached_property
    def eqlin(self) -> Sensitivity:
        """The residuals and marginals of A_eq x = b_eq."""
        return Sensitivity(self.con, self._marginals("="))

    @cached_property
    def lower(self) -> Sensitivity:
        """The residuals and marginals of the lower bounds."""
        return self._of_bounds(">=", 1)

    @cached_property
    def upper(self) -> Sensitivity:
        """The residuals and marginals of the upper bounds."""
        return self._of_bounds("<=", -1)

    def __bool__(self) -> bool:
        return self.success

    def _marginals(self, relation: str) -> list[Number] | None:
        if (duals := self.duals) is None:
            return None
        return [duals.get(row.name, Fraction()) for row in self._rows(relation)]

    def _rows(self, relation: str) -> list[Constraint]:
        return [
            row
            for row in self._answer.system.constraints
            if ("=" in row.sides) == (relation == "=")
        ]

    def _of_bounds(self, relation: str, sign: int) -> Sensitivity:
        if self.x is None:
            return Sensitivity(None, None)
        variables = self._answer.system.variables
        gaps = [
            sign * (x - v.sides[relation]) if relation in v.sides else inf
            for x, v in zip(self.x, variables)
        ]
        if (rates := self.reduced_costs) is None:
            return Sensitivity(gaps, None)
        return Sensitivity(
            gaps, [sign * max(sign * rates.get(v.name, Fraction()), Fraction()) for v in variables]
        )


class _Unfinished(LinprogResult):
    def __init__(self, answer: Answer, limit: LimitReached) -> None:
        super().__init__(answer)
        self._limit = limit

    @property
    def partial(self) -> LinearResult | None:
        found: LinearResult | None = self._limit.partial
        return found

    @property
    def feasible(self) -> bool:
        raise LimitReached(self.message)

    def save(self, path: Any) -> None:
        raise LimitReached(self.message)

    def __repr__(self) -> str:
        return self.message

    _repr_latex_ = __repr__


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "auto",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
    *,
    time_limit: float | None = None,
    **settings: Unpack[Settings],
) -> LinprogResult:
    """Minimise c·x subject to A_ub x ≤ b_ub, A_eq x = b_eq and the bounds, by default x ≥ 0.

    `integrality` is 1 for an integer variable. SciPy's method names mean `auto`. Of `options`
    only `time_limit` applies, and `x0` is a hint that is not needed.

    Examples:
        >>> best = linprog([-1, -1], A_ub=[[3, 1], [1, 3]], b_ub=[1, 1])
        >>> best.status, best.fun, best.x
        (0, Fraction(-1, 2), [Fraction(1, 4), Fraction(1, 4)])
    """
    if callback is not None:
        raise InputError("callback is not supported")
    limit = (options or {}).get("time_limit") if time_limit is None else time_limit
    method = "auto" if str(method).lower() in SCIPY_METHODS else method
    return solve_arrays(
        Arrays(c, A_ub, b_ub, A_eq, b_eq, bounds, integrality), method, limit, settings
    )


def solve_arrays(
    given: Arrays, method: str, limit: float | None, settings: Settings, as_highs: bool = False
) -> LinprogResult:
    """`as_highs` takes a float of 1e20 or more for no bound."""
    options, floats = split_settings(method, settings)
    try:
        with new_watch(limit) as watch:
            system = floats.marked(_system(given, floats, _Huge(as_highs)))
            return LinprogResult(answer(system, Request(None, options), watch))
    except LimitReached as error:
        nothing = Answer(System(), {"claim": "limit"}, {})
        nothing.statement, nothing.spelled = str(error), dict
        return _Unfinished(nothing, error)


class _Huge:
    """Floats that SciPy takes for no bound. An integer or a fraction is always itself."""

    def __init__(self, is_infinite: bool) -> None:
        self._is_infinite, self.note = is_infinite, ""

    def is_no_bound(self, end: Any, sign: int, place: str) -> bool:
        is_float = isinstance(end, numbers.Real) and not isinstance(end, numbers.Rational)
        if not (is_float and _HIGHS_INFINITY <= sign * float(end) < inf):
            return False
        if not (self._is_infinite or self.note):
            warn(f"{place} is {end}, and is taken as that number; SciPy takes it for no bound")
        meaning = "none, as in SciPy" if self._is_infinite else "numbers"
        self.note = f"sides like {end} are taken as {meaning}"
        return self._is_infinite


def _system(given: Arrays, floats: Floats, huge: _Huge) -> System:
    if not (cost := as_vector(given.c, floats, "c")):
        raise InputError("c is empty")
    sides = _bounds(given.bounds, len(cost), floats, huge)
    kinds = _integrality(given.integrality, len(cost), floats)
    upper = [] if given.b_ub is None else flat_items(given.b_ub, "b_ub")
    unbounded = [i for i, end in enumerate(upper) if huge.is_no_bound(end, 1, f"b_ub[{i}]")]
    rows = _rows(given.A_ub, upper, "ub", len(cost), floats)
    for i in unbounded:
        rows[i].sides.clear()
    for matrix, *ends in given.ranged:
        pairs = list(zip(*(flat_items(side, "a constraint's sides") for side in ends)))
        for row, pair in zip(_rows(matrix, [0] * len(pairs), "ub", len(cost), floats), pairs):
            own = _sides(list(pair), floats, huge, name := f"row{len(rows) + 1}")
            is_equation = len(own) == 2 and own[">="] == own["<="]
            rows.append(Constraint(name, row.terms, {"=": own[">="]} if is_equation else own))
    rows += _rows(given.A_eq, given.b_eq, "eq", len(cost), floats)
    return System(
        [
            Variable(f"x{j}", own, integer=whole)
            for j, (own, whole) in enumerate(zip(sides, kinds), 1)
        ],
        [row._replace(name=n) for row, n in zip(rows, without_repeats([r.name for r in rows]))],
        Objective("minimize", {j: value for j, value in enumerate(cost) if value}),
    )._replace(note=huge.note)


def _integrality(given: Any, size: int, floats: Floats) -> list[bool]:
    codes = [0] if given is None else as_vector(given, floats, "integrality") or [0]
    if len(codes) not in (1, size):
        raise InputError(f"integrality has {len(codes)} entries, but c has {size}")
    for code in codes:
        if code not in (0, 1):
            kind = {2: "semi-continuous", 3: "semi-integer"}.get(int(code), "unknown")
            raise InputError(f"integrality {code} ({kind}) is not supported; it takes 0 and 1")
    return [code == 1 for code in codes] * (size // len(codes))


def _rows(given: Any, right: Any, kind: str, size: int, floats: Floats) -> list[Constraint]:
    matrix = as_matrix([] if given is None else given, floats, f"A_{kind}")
    values = [] if right is None else as_vector(right, floats, f"b_{kind}")
    if len(values) != matrix.rows:
        raise InputError(f"A_{kind} has {matrix.rows} rows, but b_{kind} has {len(values)} entries")
    if matrix.rows and len(matrix.columns) != size:
        raise InputError(f"A_{kind} has {len(matrix.columns)} columns, but c has {size} entries")
    rows: list[Terms] = [{} for _ in values]
    for j, column in enumerate(matrix.columns):
        for i, entry in column.items():
            rows[i][j] = entry
    relation = "=" if kind == "eq" else "<="
    names = matrix.row_names or [f"{kind}{i + 1}" for i in range(matrix.rows)]
    return [Constraint(name, row, {relation: b}) for name, row, b in zip(names, rows, values)]


def _bounds(given: Any, size: int, floats: Floats, huge: _Huge) -> list[Sides]:
    if hasattr(given, "lb") and hasattr(given, "ub"):  # SciPy's Bounds
        given = list(zip(flat_items(given.lb, "bounds.lb"), flat_items(given.ub, "bounds.ub")))
    pairs = ([] if given is None else items_of(given, "bounds")) or [(0, None)]
    pairs = [flat_items(pair, f"bounds[{j}]") for j, pair in enumerate(pairs)]
    pairs = [[0, None]] if pairs == [[]] else pairs
    if all(len(ends) == 1 for ends in pairs):
        pairs = [[end for (end,) in pairs]]
    if len(pairs) not in (1, size):
        raise InputError(f"bounds has {len(pairs)} pairs, but c has {size} entries")
    sides = [_sides(pair, floats, huge, f"bounds[{j}]") for j, pair in enumerate(pairs)]
    return sides * (size // len(sides))


def _sides(ends: list[Any], floats: Floats, huge: _Huge, place: str) -> Sides:
    """As in SciPy, NaN is no bound: it is what None becomes in an array of floats."""
    if len(ends) != 2:
        raise InputError(f"{place} must be a pair (lower, upper)")
    lower, upper = (
        None if _is_missing(end) or huge.is_no_bound(end, sign, place) else end
        for end, sign in zip(ends, (-1, 1))
    )
    return sides_of(lower, upper, floats, place)


def _is_missing(end: Any) -> bool:
    return type(end).__name__ == "NAType" or (isinstance(end, numbers.Real) and end != end)
