"""Points and rays as a problem."""

from __future__ import annotations

from typing import Any, Literal

from exactlp.adapters.arrays import as_matrix, name_of
from exactlp.errors import InputError
from exactlp.formats.reading import Reading
from exactlp.formats.systems.hulls import in_weights
from exactlp.formats.text.floats import FloatRule, Floats
from exactlp.library.files import Problem
from exactlp.model.hull import Generator, Hull


def hull(
    points: Any = (), rays: Any = (), *, names: Any = None, floats: FloatRule | None = None
) -> Problem:
    """The convex hull of points, plus the cone of rays.

    `solve` gives its facets. A `Solver` also answers `contains`, and `redundant` names the points
    and rays that are not extreme, as `p1`, `p2`, … and `r1`, `r2`, ….

    Args:
        points: One a row, as lists, an array or a frame. With none, the rays start at the origin.
        rays: The same.
        names: Of the coordinates. By default a frame's columns, or else `x1`, `x2`, ….
        floats: How to read a float, as in docs/recipes/floats.md.

    Examples:
        >>> from exactlp import solve
        >>> solve(hull([[0, 0], [2, 0], [0, 2], [1, 1]])).inequalities
        ['x1 >= 0', 'x2 >= 0', 'x1 + x2 <= 2']
    """
    rule, generators = Floats(floats), list[Generator]()
    coordinates = None if names is None else list(map(name_of, names))
    parts: dict[Literal["point", "ray"], Any] = {"point": points, "ray": rays}
    for kind, given in parts.items():
        if not (matrix := as_matrix(given, rule, f"{kind}s")).rows:
            continue
        size = len(matrix.columns)
        coordinates = coordinates or matrix.column_names or [f"x{j + 1}" for j in range(size)]
        if len(coordinates) != size and names is None:
            raise InputError(f"the points have {len(coordinates)} coordinates, and the rays {size}")
        if len(set(coordinates)) != size or len(coordinates) != size or not all(coordinates):
            raise InputError(
                f"the {kind}s have {size} coordinates, and need as many distinct names"
            )
        if names is None and matrix.column_names not in (None, coordinates):
            raise InputError("the points and the rays have different columns")
        labels = matrix.row_names or [f"{kind[0]}{i + 1}" for i in range(matrix.rows)]
        own = [Generator(label, kind, {}) for label in labels]
        for j, column in enumerate(matrix.columns):
            for i, entry in column.items():
                own[i].entries[j] = entry
        generators += own
    if not (coordinates and generators):
        raise InputError("a hull needs a point or a ray")
    if len({g.name for g in generators}) < len(generators):
        raise InputError("a point and a ray have the same label")
    return Problem(
        Reading(rule.marked(in_weights(Hull(coordinates, generators))), "points", [], [])
    )
