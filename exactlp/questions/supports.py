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
from exactlp.model.matrix import Matrix
from exactlp.model.options import Options
from exactlp.model.proofs import Point
from exactlp.paper.rescaling.pair import Pair
from exactlp.questions.question import Question
from exactlp.solvers.cones.cone import Cone, Task
from exactlp.solvers.routes import solve_cone
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain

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


def find_pair(matrix: Matrix, goal: str, options: Options, watch: Watch) -> Pair:
    scaled = list(map(integer_column, matrix.columns))
    cone = Cone(matrix.rows, [column for column, _ in scaled])
    decisive = frozenset(range(len(scaled)) if goal == "image" else ())
    x, y = solve_cone(cone, Task(options, watch, goal, decisive))
    return Pair(primitive([weight * factor for weight, (_, factor) in zip(x, scaled)]), y)
