"""The three questions about a matrix: the maximum supports, and whether either is full."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import (
    integer_column,
    number_text,
)
from exactlp.arithmetic.vectors import primitive
from exactlp.model.answer import Answer, Parts
from exactlp.model.conditions import Condition, evaluate
from exactlp.model.matrix import Matrix
from exactlp.model.options import Options
from exactlp.model.proofs import Point, Sum, nonzeros
from exactlp.paper.rescaling.pair import Pair
from exactlp.questions.question import Question
from exactlp.solvers.cones.cone import Cone, Task
from exactlp.solvers.routes import solve_cone
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain
    from exactlp.exports.statements import Hypotheses, Statement

_TITLES = {"kernel_support": "S*", "image_support": "T*"}


class Supports(Question):
    problem: Matrix
    shows_its_proof = False

    def solve(self) -> Parts:
        goal = self.request.goal or "max-support"
        x, y = map(Point, find_pair(self.problem, goal, self.request.options, self.watch))
        if goal == "kernel":
            return (
                {"claim": "positive-kernel", "x": x}
                if all(x)
                else {"claim": "no-positive-kernel", "y": y}
            )
        if goal == "image":
            return (
                {"claim": "no-positive-image", "x": x}
                if any(x)
                else {"claim": "positive-image", "y": y}
            )
        kernel, image = (
            [j for j, w in enumerate(x) if bool(w) == is_in] for is_in in (True, False)
        )
        return {"claim": goal, "x": x, "y": y, "kernel_support": kernel, "image_support": image}

    @staticmethod
    def summary(answer: Answer, notation: Plain) -> list[str]:
        columns = answer.matrix.columns_named()
        lines = [
            notation.titled(
                f"{title} ({key.partition('_')[0]})",
                notation.names(columns[j] for j in answer.parts[key]),
            )
            for key, title in _TITLES.items()
            if key in answer.parts
        ]
        vectors = ((key, notation.vector(answer.certificate.get(key, ()))) for key in "xy")
        return lines + [f"{key} = ({text})" for key, text in vectors if text]

    @staticmethod
    def listing(answer: Answer) -> Iterator[Section]:
        parts, columns = answer.parts, answer.matrix.columns_named()
        for key, title in _TITLES.items():
            if key in parts:
                yield title, [(columns[j], "") for j in parts[key]]
        for key, names in (("x", columns), ("y", answer.matrix.rows_named())):
            if key in parts:
                yield key, list(zip(names, map(number_text, parts[key])))

    @staticmethod
    def statements(answer: Answer) -> Iterator[Statement]:
        from exactlp.exports.statements import Statement, ZeroSum, tightness

        parts, matrix, name = answer.parts, answer.matrix, answer.claim.replace("-", "_")
        kernel, image = _systems(matrix, ">=" if answer.claim == "max-support" else ">")
        x, y = parts.get("x", ()), parts.get("y", ())
        if answer.claim == "positive-kernel":
            yield Statement(name, "Some x > 0 has A x = 0.", kernel, x)
        elif answer.claim == "positive-image":
            yield Statement(name, "Some y has A^T y > 0.", image, y)
        elif answer.claim == "no-positive-kernel":
            yield Statement(name, "No x > 0 has A x = 0.", kernel, _kernel_sum(matrix, y))
        elif answer.claim == "no-positive-image":
            yield Statement(name, "No y has A^T y > 0.", image, Sum(nonzeros(enumerate(x))))
        else:
            in_kernel, in_image = parts["kernel_support"], parts["image_support"]
            meaning = "Some x >= 0 with A x = 0 is positive on the kernel support."
            positive = kernel.strictly(matrix.rows + j for j in in_kernel)
            yield Statement("kernel_support_reached", meaning, kernel, x, positive)
            meaning = "Every x >= 0 with A x = 0 is zero on the other columns."
            zero = ZeroSum([matrix.rows + j for j in in_image], _kernel_sum(matrix, y))
            yield tightness("kernel_support_maximal", meaning, kernel, zero)
            meaning = "Some A^T y >= 0 is positive on the image support."
            yield Statement("image_support_reached", meaning, image, y, image.strictly(in_image))
            meaning = "Every A^T y >= 0 is zero on the other columns."
            zero = ZeroSum(in_kernel, Sum(nonzeros(enumerate(x))))
            yield tightness("image_support_maximal", meaning, image, zero)


def find_pair(matrix: Matrix, goal: str, options: Options, watch: Watch) -> Pair:
    scaled = list(map(integer_column, matrix.columns))
    cone = Cone(matrix.rows, [column for column, _ in scaled])
    decisive = frozenset(range(len(scaled)) if goal == "image" else ())
    x, y = solve_cone(cone, Task(options, watch, goal, decisive))
    return Pair(primitive([weight * factor for weight, (_, factor) in zip(x, scaled)]), y)


def _systems(matrix: Matrix, relation: str) -> tuple[Hypotheses, Hypotheses]:
    """Ax = 0 and then x RELATION 0; and Aᵀy RELATION 0. A condition's key is its position."""
    from exactlp.exports.statements import Hypotheses, in_order

    xs, ys = matrix.columns_named(), matrix.rows_named()
    kernel = [Condition({}, "=", 0, name=name) for name in ys]
    image = []
    for j, (name, column) in enumerate(zip(xs, matrix.columns)):
        kernel.append(Condition({j: 1}, relation, 0, name=f"{name}_sign"))
        image.append(Condition(in_order(column), relation, 0, name=name))
        for i, entry in column.items():
            kernel[i].terms[j] = entry
    return (
        Hypotheses("kernel", dict(enumerate(xs)), dict(enumerate(kernel))),
        Hypotheses("image", dict(enumerate(ys)), dict(enumerate(image))),
    )


def _kernel_sum(matrix: Matrix, y: Point) -> Sum:
    """-y on the rows and Aᵀy on the signs, which sum to 0."""
    image = (evaluate(column, y) for column in matrix.columns)
    return Sum(nonzeros(enumerate([*(-value for value in y), *image])))
