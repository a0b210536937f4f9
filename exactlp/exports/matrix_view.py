"""The claims about a matrix A, as facts about the systems Ax = 0, x >= 0 and Aᵀy >= 0."""

from __future__ import annotations

from exactlp.arithmetic.numbers import Number, number_from_text
from exactlp.exports.view import (
    Condition,
    Contradiction,
    Fact,
    Json,
    System,
    Tightness,
    View,
    Witness,
    strictly,
)

_ORACLE = (
    "The columns are the cuts that an oracle returned. The claim covers only these cuts,",
    "and that each is valid is the oracle's word.",
)


class _Matrix:
    def __init__(self, problem: Json) -> None:
        m, n = problem["rows"], problem["columns"]
        self.row_names = problem.get("row_names", [f"y{i + 1}" for i in range(m)])
        self.column_names = problem.get("column_names", [f"x{j + 1}" for j in range(n)])
        self.rows: list[dict[int, Number]] = [{} for _ in range(m)]
        self.columns: list[dict[int, Number]] = [{} for _ in range(n)]
        for i, j, text in sorted(problem["entries"]):
            if entry := number_from_text(text):
                self.rows[i][j] = self.columns[j][i] = entry

    def kernel(self, relation: str) -> System:
        rows = [Condition(row, "=", 0, name) for name, row in zip(self.row_names, self.rows)]
        signs = [
            Condition({j: 1}, relation, 0, f"{name}_sign", is_bound=True)
            for j, name in enumerate(self.column_names)
        ]
        return System("kernel", self.column_names, rows + signs)

    def image(self, relation: str) -> System:
        named = zip(self.column_names, self.columns)
        return System("image", self.row_names, [Condition(a, relation, 0, n) for n, a in named])

    def kernel_multipliers(self, y: list[Number]) -> dict[int, Number]:
        """-y on the rows and Aᵀy on the signs, which sum to 0."""
        image = [sum(a * y[i] for i, a in column.items()) for column in self.columns]
        return _nonzero([-value for value in y] + image)


def _nonzero(values: list[Number]) -> dict[int, Number]:
    return {i: value for i, value in enumerate(values) if value}


def matrix_view(certificate: Json) -> View:
    caveats = _ORACLE if "source" in certificate["problem"] else ()
    return View(certificate["claim"], _facts(certificate), caveats)


def _facts(certificate: Json) -> list[Fact]:
    a = _Matrix(certificate["problem"])
    x, y = ([number_from_text(text) for text in certificate.get(key, ())] for key in "xy")
    match certificate["claim"]:
        case "positive-kernel":
            return [Witness("positive_kernel", "Some x > 0 has A x = 0.", a.kernel(">"), x)]
        case "positive-image":
            return [Witness("positive_image", "Some y has A^T y > 0.", a.image(">"), y)]
        case "no-positive-kernel":
            meaning, multipliers = "No x > 0 has A x = 0.", a.kernel_multipliers(y)
            return [Contradiction("no_positive_kernel", meaning, a.kernel(">"), multipliers)]
        case "no-positive-image":
            meaning = "No y has A^T y > 0."
            return [Contradiction("no_positive_image", meaning, a.image(">"), _nonzero(x))]
    kernel, image = a.kernel(">="), a.image(">=")
    in_kernel, in_image = certificate["kernel_support"], certificate["image_support"]
    first_sign = len(a.rows)
    return [
        Witness(
            "kernel_support_reached",
            "Some x >= 0 with A x = 0 is positive on the kernel support.",
            kernel,
            x,
            strictly(kernel, (first_sign + j for j in in_kernel)),
        ),
        Tightness(
            "kernel_support_maximal",
            "Every x >= 0 with A x = 0 is zero on the other columns.",
            kernel,
            [first_sign + j for j in in_image],
            a.kernel_multipliers(y),
        ),
        Witness(
            "image_support_reached",
            "Some A^T y >= 0 is positive on the image support.",
            image,
            y,
            strictly(image, in_image),
        ),
        Tightness(
            "image_support_maximal",
            "Every A^T y >= 0 is zero on the other columns.",
            image,
            in_kernel,
            _nonzero(x),
        ),
    ]
