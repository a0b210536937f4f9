"""From a user's matrix and a goal to a checked certificate."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.arithmetic.numbers import Number, integer_column, integer_text, number_text
from exactlp.arithmetic.vectors import primitive
from exactlp.model.matrix import Matrix
from exactlp.model.options import Options
from exactlp.paper.rescaling.pair import Pair
from exactlp.sealing import Checked, Json, seal
from exactlp.solvers.cones.cone import Cone
from exactlp.solvers.cones.routes import Task
from exactlp.solvers.cones.solve import solve_cone
from exactlp.watch import Watch


def answer_matrix(matrix: Matrix, goal: str, options: Options, watch: Watch) -> Checked:
    x, y = find_pair(matrix, goal, options.settled(goal), watch)
    if goal == "max-support":
        claim, proof = goal, {"x": texts(x), "y": texts(y), **_supports(x)}
    elif goal == "kernel" and all(x):
        claim, proof = "positive-kernel", {"x": texts(x)}
    elif goal == "kernel":
        claim, proof = "no-positive-kernel", {"y": texts(y)}
    elif any(x):
        claim, proof = "no-positive-image", {"x": texts(x)}
    else:
        claim, proof = "positive-image", {"y": texts(y)}
    return seal(claim, matrix_json(matrix), proof, watch)


def find_pair(matrix: Matrix, goal: str, options: Options, watch: Watch) -> Pair:
    scaled = list(map(integer_column, matrix.columns))
    cone = Cone(matrix.rows, [column for column, _ in scaled])
    decisive = frozenset(range(len(scaled)) if goal == "image" else ())
    x, y = solve_cone(cone, Task(options, watch, goal, decisive))
    return Pair(primitive([weight * factor for weight, (_, factor) in zip(x, scaled)]), y)


def matrix_json(matrix: Matrix) -> Json:
    spelled = _Spellings()
    problem = {
        "kind": "matrix",
        "rows": matrix.rows,
        "columns": len(matrix.columns),
        "entries": [
            [i, j, spelled[entry]] for j, a in enumerate(matrix.columns) for i, entry in a.items()
        ],
    }
    names = {"row_names": matrix.row_names, "column_names": matrix.column_names}
    return problem | {key: list(value) for key, value in names.items() if value is not None}


def texts(vector: Sequence[int]) -> list[str]:
    return list(map(integer_text, vector))


def _supports(x: Sequence[int]) -> Json:
    return {
        "kernel_support": [j for j, weight in enumerate(x) if weight],
        "image_support": [j for j, weight in enumerate(x) if not weight],
    }


class _Spellings(dict[Number, str]):
    """Most matrices repeat a few numbers, so each is spelled once."""

    def __missing__(self, value: Number) -> str:
        self[value] = text = number_text(value)
        return text
