"""Results as pandas frames. pandas is not needed for anything else."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from exactlp.errors import InputError
from exactlp.model.answer import Answer
from exactlp.model.matrix import Matrix
from exactlp.model.system import System

# For each attribute of a result, its columns, and what a name that it leaves out stands for.
_COLUMNS: dict[str, dict[str, tuple[list[str], object]]] = {
    "variables": {
        "point": (["value"], None),
        "ray": (["ray"], None),
        "reduced_costs": (["reduced_cost"], Fraction()),
        "pinned": (["pinned"], None),
        "ranges": (["least", "greatest"], None),
        "costs": (["least_cost", "greatest_cost"], None),
    },
    "constraints": {
        "slacks": (["slack"], None),
        "duals": (["dual"], Fraction()),
        "multipliers": (["multiplier"], Fraction()),
        "changes": (["change"], Fraction()),
        "sides": (["least_side", "greatest_side"], None),
        "conflict": (["in_conflict"], False),
        "redundant": (["redundant"], False),
    },
}


def frame_of(result: Any, answer: Answer, of: str) -> Any:
    if of not in _COLUMNS:
        raise InputError(f"a frame is of 'variables' or 'constraints', not of {of!r}")
    system = answer.given
    assert isinstance(system, System)
    names = list(system.indices if of == "variables" else system.numbers)
    for attribute in _COLUMNS[of].keys() & {
        "ranges",
        "costs",
        "sides",
    }:  # those that were asked for
        names = names if (asked := getattr(result, attribute, None)) is None else list(asked)
    columns: dict[str, list[object]] = {}
    for attribute, (titles, missing) in _COLUMNS[of].items():
        is_idle = attribute == "point" and result.claim in ("ranges", "pinned")
        if (found := getattr(result, attribute, None)) is not None and not is_idle:
            found = dict.fromkeys(found, True) if isinstance(found, list) else found
            cells = [found.get(name, missing) for name in names]
            for k, title in enumerate(titles):
                columns[title] = [cell[k] if isinstance(cell, tuple) else cell for cell in cells]
    return _frame(columns, names)


def matrix_frame(result: Any, matrix: Matrix) -> Any:
    columns = {} if result.x is None else {"x": result.x}
    if result.kernel_support is not None:
        support = set(result.kernel_support)
        columns["in_kernel_support"] = [j in support for j in range(len(matrix.columns))]
    return _frame(columns, matrix.column_names or list(range(len(matrix.columns))))


def _frame(columns: dict[str, Any], index: list[Any]) -> Any:
    try:
        import pandas as pd
    except ImportError:
        raise InputError("to_frame needs pandas, which is not installed") from None
    return pd.DataFrame(columns, index)
