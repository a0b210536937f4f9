"""SciPy's `linprog` and `milp`, with their conventions. The exact answer is in `.exact`."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from numbers import Real
from typing import Any, Unpack, cast

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, OptimizeWarning
from scipy.optimize._linprog_util import _LPProblem, _parse_linprog
from scipy.optimize._milp import _milp_iv

from exactlp.adapters.arrays import at_place, is_algebraic, items_of
from exactlp.arithmetic.numbers import Number, nearest_float
from exactlp.formats.text.floats import Floats
from exactlp.library import linprog as exact
from exactlp.library.settings import Settings

__all__ = ["linprog", "milp"]

_MESSAGES = {
    0: "Optimization terminated successfully.",
    1: "Time limit reached.",
    2: "The problem is infeasible.",
    3: "The problem is unbounded.",
}
_FLAGS = ("disp", "presolve")
_AMOUNTS = (
    "maxiter",
    "time_limit",
    "dual_feasibility_tolerance",
    "primal_feasibility_tolerance",
    "ipm_optimality_tolerance",
    "mip_rel_gap",
    "mip_max_nodes",
)
_EDGE_WEIGHTS = (None, "dantzig", "devex", "steepest-devex", "steepest")


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: Any = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
    **settings: Unpack[Settings],
) -> Any:
    """A float is the decimal that it prints as, unless `floats` is "simplest" or "binary".

    Examples:
        >>> best = linprog([-1, -1], A_ub=[[3, 1], [1, 3]], b_ub=[0.1, 0.1])
        >>> best.x, best.exact.fun
        (array([0.025, 0.025]), Fraction(-1, 20))
    """
    if method.lower() not in exact.SCIPY_METHODS:
        raise ValueError(f"Unknown solver '{method}'")
    if x0 is not None and method.lower() != "revised simplex":
        warnings.warn(
            "x0 is used only when method is 'revised simplex'. ", OptimizeWarning, stacklevel=2
        )
    if np.any(integrality) and method.lower() != "highs":
        warnings.warn(
            "Only `method='highs'` supports integer constraints. Ignoring `integrality`.",
            OptimizeWarning,
            stacklevel=2,
        )
        integrality = None
    given = _LPProblem(*map(_as_lists, (c, A_ub, b_ub, A_eq, b_eq)), bounds, x0, None)
    clean = _parse_linprog(given, None, "highs")[0]  # SciPy's own checks, and so its errors
    if callback is not None:
        raise NotImplementedError("exactlp does not support the callback interface.")
    limit = _time_limit(options or {}, method.lower().startswith("highs"))
    arguments = [_most_exact(*pair) for pair in zip(given[:6], clean[:6])]
    if np.isposinf(clean.bounds[:, 0]).any() or np.isneginf(clean.bounds[:, 1]).any():
        beyond = np.isposinf(clean.bounds[:, :1]) | np.isneginf(clean.bounds[:, 1:])
        arguments[5] = np.where(beyond, [1, 0], clean.bounds)  # no number meets either
    settings["floats"] = settings.get("floats") or "decimal"
    arrays = exact.Arrays._make([*arguments, integrality, ()])
    found = exact.solve_arrays(arrays, "auto", limit, settings, method.lower().startswith("highs"))
    parts = {
        name: OptimizeResult(residual=_array(part.residual), marginals=_array(part.marginals))
        for name in ("ineqlin", "eqlin", "lower", "upper")
        for part in [getattr(found, name)]
    }
    info = {} if found.status == 1 else found.certificate["info"]
    remarks = " ".join([found.message, *(f"Note: {n}." for n in filter(None, [info.get("note")]))])
    return OptimizeResult(
        message=f"{_MESSAGES[found.status]} (exactlp: {remarks})",
        success=found.success,
        status=found.status,
        fun=None if found.fun is None else nearest_float(found.fun),
        x=_array(found.x),
        nit=info.get("steps", 0),
        slack=parts["ineqlin"].residual,
        con=parts["eqlin"].residual,
        crossover_nit=0,
        exact=found,
        **parts,
    )


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
    **settings: Unpack[Settings],
) -> Any:
    """The optimum is proved, so `mip_rel_gap` has no effect. `node_limit` counts cases.

    Examples:
        >>> best = milp([-1, -1], integrality=1, constraints=([[2, 2]], -np.inf, 3))
        >>> best.fun, best.exact.fun
        (-1.0, Fraction(-1, 1))
    """
    _milp_iv(c, integrality, bounds, constraints, None)  # SciPy's own checks, and so its errors
    options = dict(options or {})
    if (most := options.pop("node_limit", None)) is not None:
        settings["max_cases"] = most
    settings["floats"] = settings.get("floats") or "decimal"
    bounds = (
        (0, None) if bounds is None else bounds if isinstance(bounds, Bounds) else Bounds(*bounds)
    )
    arrays = exact.Arrays(c, None, None, None, None, bounds, integrality, _listed(constraints))
    found = exact.solve_arrays(arrays, "auto", _time_limit(options, True), settings, as_highs=True)
    known = found if found.status != 1 else found.partial
    point = None if known is None or known.objective is None else known.point
    fun = (
        nearest_float(known.objective)
        if known is not None and known.objective is not None
        else None
    )
    bound = None if known is None or known.bound is None else nearest_float(known.bound)
    info = {} if known is None else known.certificate["info"]
    return OptimizeResult(
        message=f"{_MESSAGES[found.status]} (exactlp: {found.message})",
        success=found.success,
        status=found.status,
        fun=fun,
        x=None if point is None else _array(list(point.values())),
        mip_node_count=info.get("cases_tried"),
        mip_dual_bound=bound,
        mip_gap=None if fun is None or bound is None else (fun - bound) / (abs(fun) or 1),
        exact=found,
    )


def _listed(constraints: Any) -> list[tuple[Any, Any, Any]]:
    """Each as a matrix and the two sides of its rows. SciPy has found them well formed."""
    if constraints is None or isinstance(constraints, LinearConstraint):
        constraints = [] if constraints is None else [constraints]
    constraints = list(constraints)
    if len(constraints) == 3:  # one constraint's three parts, or three constraints
        with suppress(TypeError, ValueError):
            LinearConstraint(*constraints)
            constraints = [tuple(constraints)]
    found = []
    for given in constraints:
        if isinstance(given, LinearConstraint):
            found.append((given.A, given.lb, given.ub))
        else:
            clean = LinearConstraint(*given)
            own = map(_most_exact, (*given, None, None), (clean.A, clean.lb, clean.ub))
            found.append(cast(tuple[Any, Any, Any], tuple(own)))
    return found


def _as_lists(given: Any) -> Any:
    """NumPy would take the entries of a matrix of Sage or FLINT as floats, or not at all."""
    if not is_algebraic(given):
        return given
    return [list(map(_plain, row)) for row in items_of(given, "a matrix")]


def _plain(entry: Any) -> Any:
    return entry if hasattr(entry, "__float__") else at_place(entry, Floats(), "a matrix")


def _most_exact(given: Any, clean: Any) -> Any:
    """SciPy has made doubles of everything, which rounds fractions and long integers."""
    if hasattr(given, "tocoo"):
        return given if given.dtype.kind in "iu" or given.dtype == "float32" else clean
    if isinstance(given, np.ndarray) and given.dtype == "float32" and given.shape == clean.shape:
        return given  # as a double it would print with digits that it never had
    try:
        own = np.array(given, dtype=object)
    except ValueError:
        return clean
    if given is None or all(isinstance(entry, float | np.floating) for entry in own.flat):
        return clean
    if own.size == 1 and clean.ndim == 1:
        return np.broadcast_to(own.reshape(1), clean.shape)  # one side for all rows
    if hasattr(clean, "tocoo") or own.size == np.size(clean):
        return own.reshape(clean.shape) if own.size else clean
    return (
        np.broadcast_to(own.reshape(2), clean.shape) if own.size == 2 else clean
    )  # one pair of bounds


def _time_limit(options: Mapping[str, Any], is_highs: bool) -> float | None:
    """The only option that applies. The others get SciPy's warnings."""
    limit = None
    for name, value in options.items():
        if name in _AMOUNTS:
            is_valid = value is None or (isinstance(value, Real) and not value < 0)
            limit = value if is_valid and name == "time_limit" else limit
        elif name == "simplex_dual_edge_weight_strategy":
            is_valid = value in _EDGE_WEIGHTS
        elif (
            not (is_valid := name in _FLAGS and isinstance(value, bool | np.bool_))
            and name not in _FLAGS
        ):
            if is_highs:
                warnings.warn(
                    f"Unrecognized options detected: {name}", OptimizeWarning, stacklevel=3
                )
            continue
        if not is_valid:
            warnings.warn(
                f"Invalid option value: {name} is {value!r}", OptimizeWarning, stacklevel=3
            )
    return limit


def _array(values: Sequence[Number] | None) -> Any:
    return None if values is None else np.array(list(map(nearest_float, values)))
