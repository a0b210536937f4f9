"""Claims about the cones {x >= 0 : Ax = 0} and {y : Aᵀy >= 0}."""

from collections import defaultdict
from typing import Any

from .arithmetic import Numbers, Terms, combine, dot, sign
from .errors import CertificateError, quote, within
from .shapes import check_list, choice, count, expect, names, record

KEYS = {
    "max-support": ("x", "y", "kernel_support", "image_support"),
    "positive-kernel": ("x",),
    "no-positive-kernel": ("y",),
    "positive-image": ("y",),
    "no-positive-image": ("x",),
}


class Matrix:
    def __init__(self, problem: dict[str, Any]) -> None:
        keys = ("kind", "rows", "columns", "entries")
        record(problem, "problem", keys, "row_names", "column_names", "source")
        choice(problem.get("source", "oracle"), "source", ("oracle",))
        m, n = count(problem["rows"], "rows"), count(problem["columns"], "columns")
        for key, size in ("row_names", m), ("column_names", n):
            if key in problem and len(names(problem[key], key)) != size:
                raise CertificateError(f"{key} has length {len(problem[key])}, not {size}")
        numbers, nonzeros = Numbers(), 0
        rows: dict[int, Terms] = defaultdict(dict)
        for k, entry in enumerate(expect(problem["entries"], list, "entries")):
            if type(entry) is not list or len(entry) != 3:
                raise CertificateError(f"entries[{k}] is not [row, column, number]")
            i, j, text = entry
            if not (type(i) is int and type(j) is int and 0 <= i < m and 0 <= j < n):
                raise CertificateError(f"entries[{k}] has no position in the matrix")
            if j in (row := rows[i]):
                raise CertificateError(f"entries[{k}] repeats a position")
            try:
                row[j] = ratio = numbers[text] if type(text) is str else numbers.read(text)
            except CertificateError as error:
                raise within(f"entries[{k}]", error) from None
            if ratio[0]:
                nonzeros += 1
        self.problem, self.numbers, self.nonzeros = problem, numbers, nonzeros
        self.m, self.n, self.rows = m, n, rows

    def name(self, axis: str, index: int) -> str:
        given = self.problem.get(f"{axis}_names")
        return f"{axis} {quote(given[index]) if given else index}"

    def vector(self, value: object, what: str, size: int) -> dict[int, int]:
        """Return a positive multiple of the vector: no claim depends on its scale."""
        texts = expect(value, list, what)
        if len(texts) != size:
            raise CertificateError(f"{what} has length {len(texts)}, not {size}")
        return self.numbers.vector(dict(enumerate(texts)), what)[0]

    def kernel_support(self, value: object) -> list[int]:
        """Check that x >= 0 and Ax = 0, and return the support of x."""
        x = self.vector(value, "x", self.n)
        support = self.support({j: sign(entry) for j, entry in x.items()}, "x")
        for i in sorted(self.rows):
            if dot(self.rows[i], x)[0] != 0:
                raise CertificateError(f"Ax is not zero in {self.name('row', i)}")
        return support

    def image_support(self, value: object) -> list[int]:
        """Check that Aᵀy >= 0, and return its support."""
        y = self.vector(value, "y", self.m)
        return self.support(combine(self.rows.values(), (y[i] for i in self.rows)), "A^T y")

    def support(self, signs: dict[int, int], what: str) -> list[int]:
        support = sorted(j for j, value in signs.items() if value != 0)
        for j in support:
            if signs[j] < 0:
                raise CertificateError(f"{what} is negative in {self.name('column', j)}")
        return support

    def check_covered(self, support: set[int], failure: str) -> None:
        for j in range(self.n):
            if j not in support:
                raise CertificateError(f"{failure} in {self.name('column', j)}")


def check_matrix(claim: str, certificate: dict[str, Any]) -> list[str]:
    """Check a certificate whose keys fit its claim, and return the lines of its statement."""
    a = Matrix(certificate["problem"])
    kernel = a.kernel_support(certificate["x"]) if "x" in certificate else []
    image = a.image_support(certificate["y"]) if "y" in certificate else []
    if claim == "max-support":
        a.check_covered({*kernel, *image}, "x and A^T y are both zero")
        check_list(certificate["kernel_support"], "kernel_support", kernel)
        check_list(certificate["image_support"], "image_support", image)
        proved = f"The supports are maximum: |S*| = {len(kernel)} and |T*| = {len(image)}."
    elif claim == "positive-kernel":
        a.check_covered(set(kernel), "x is zero")
        proved = "There is an x > 0 with Ax = 0."
    elif claim == "positive-image":
        a.check_covered(set(image), "A^T y is zero")
        proved = "There is a y with A^T y > 0."
    elif claim == "no-positive-kernel":
        if not image:
            raise CertificateError("A^T y is the zero vector")
        proved = "There is no x > 0 with Ax = 0."
    else:
        if not kernel:
            raise CertificateError("x is the zero vector")
        proved = "There is no y with A^T y > 0."
    lines = [proved, f"Matrix A: {a.m} x {a.n}, nonzeros: {a.nonzeros}."]
    if "source" in a.problem:
        lines.append("Only the cuts listed were checked. That each is valid is the oracle's word.")
        if claim == "positive-image":
            lines.append("That y lies inside the whole cone is also the oracle's word.")
    return lines
