"""The two systems that stand for a hull of points."""

from __future__ import annotations

from exactlp.formats.text.names import claim_name
from exactlp.model.conditions import Constraint, Terms, Variable
from exactlp.model.hull import Hull
from exactlp.model.system import System


def in_weights(hull: Hull) -> System:
    """Row j makes coordinate j the weighted sum. A last row has the points' weights add to 1."""
    size, taken = len(hull.coordinates), set(hull.coordinates)
    variables = [Variable(name, {}) for name in hull.coordinates]
    rows = [Constraint(name, {j: 1}, {"=": 0}) for j, name in enumerate(hull.coordinates)]
    total: Terms = {}
    for k, (name, kind, entries) in enumerate(hull.generators, size):
        variables.append(Variable(claim_name(name, taken), {} if kind == "line" else {">=": 0}))
        total |= {k: 1} if kind == "point" else {}
        for j, entry in entries.items():
            rows[j].terms[k] = -entry
    rows += [Constraint(claim_name("total", taken), total, {"=": 1})] if total else []
    system = System(variables, rows)
    system.hull = hull
    return system


def polar(hull: Hull) -> System:
    """The inequalities that hold on it, with one constraint for each generator.

    By Farkas's lemma, a constraint follows from others just if its generator is in their hull.
    """
    size, names = len(hull.coordinates), [f"coefficient of {name}" for name in hull.coordinates]
    rows = [
        Constraint(
            name,
            entries | ({size: 1} if kind == "point" else {}),
            {"=" if kind == "line" else ">=": 0},
        )
        for name, kind, entries in hull.generators
    ]
    system = System((Variable(name, {}) for name in (*names, "constant")), rows)
    system.note = "each constraint stands for a point or ray, and those dropped are not extreme"
    return system
