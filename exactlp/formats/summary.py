"""One line on what a file held."""

from __future__ import annotations

from collections import Counter

from exactlp.formats.reading import Reading
from exactlp.formats.text.wording import counted
from exactlp.model.matrix import Matrix


def summarise(reading: Reading) -> str:
    problem = reading.problem
    how = "; ".join(filter(None, [reading.format, ", ".join(reading.details)]))
    if isinstance(problem, Matrix):
        nonzeros = counted(sum(map(len, problem.columns)), "nonzero")
        return f"a {problem.rows} x {len(problem.columns)} matrix with {nonzeros} ({how})"
    if hull := problem.hull:
        kinds = Counter(generator.kind for generator in hull.generators)
        counts = ", ".join(counted(count, kind) for kind, count in kinds.items())
        return f"the hull of {counts} in {counted(len(hull.coordinates), 'coordinate')} ({how})"
    constraints = counted(len(problem.constraints), "constraint")
    if problem.formulas and problem.formulas.assertions:
        constraints += f" and {counted(len(problem.formulas.assertions), 'formula')}"
    variables = counted(len(problem.variables), "variable")
    if integers := len(problem.integers):
        variables += f" ({integers:,} integer)"
    objective = f", to {problem.objective.sense}" if problem.objective else ""
    if problem.later_objectives:
        objective = f", with {len(problem.objectives)} objectives in order"
    if reading.others:
        return f"{len(reading.others) + 1} questions ({how})"
    return f"{constraints} in {variables}{objective} ({how})"
