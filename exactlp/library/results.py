"""What the library returns. Every attribute is read from the checked certificate."""

from __future__ import annotations

import os
from fractions import Fraction
from functools import cached_property
from typing import Any

from exactlp.arithmetic.numbers import integer_from_digits, number_from_text
from exactlp.sealing import Checked


class Result:
    """An answer that has passed the checker. Printing it shows the reasoning."""

    def __init__(self, checked: Checked) -> None:
        self._checked = checked

    @property
    def certificate(self) -> dict[str, Any]:
        """The JSON object of docs/certificates.md."""
        return self._checked.certificate

    @property
    def claim(self) -> str:
        return str(self.certificate["claim"])

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate, whole or not at all."""
        from exactlp.library.writing import certificate_text, write_atomically

        write_atomically(path, certificate_text(self.certificate).encode())

    def __repr__(self) -> str:
        from exactlp.logic.describe import describe

        return "\n".join(describe(self._checked))

    def _repr_latex_(self) -> str:
        from exactlp.logic.describe import describe_in_latex

        return describe_in_latex(self._checked)

    def _vector(self, key: str) -> dict[Any, Fraction] | None:
        if key not in self.certificate:
            return None
        texts = self.certificate[key]
        return _ByName({name: Fraction(number_from_text(text)) for name, text in texts.items()})

    def _copy(self, key: str) -> Any:
        return list(self.certificate[key]) if key in self.certificate else None


class MatrixResult(Result):
    """An attribute that the claim has no use for is None."""

    @property
    def feasible(self) -> bool:
        """Whether the vector that was asked for exists."""
        return not self.claim.startswith("no-")

    @cached_property
    def x(self) -> list[int] | None:
        """Coprime integers with x ≥ 0 and Ax = 0."""
        return self._integers("x")

    @cached_property
    def y(self) -> list[int] | None:
        """Coprime integers with Aᵀy ≥ 0."""
        return self._integers("y")

    @cached_property
    def kernel_support(self) -> list[int] | None:
        """The indices of S*, ascending."""
        return self._support("kernel_support", "positive-kernel", "positive-image")

    @cached_property
    def image_support(self) -> list[int] | None:
        """The indices of T*, ascending."""
        return self._support("image_support", "positive-image", "positive-kernel")

    def __bool__(self) -> bool:
        return self.feasible

    def _integers(self, key: str) -> list[int] | None:
        texts = self.certificate.get(key)
        return None if texts is None else list(map(integer_from_digits, texts))

    def _support(self, key: str, full_for: str, empty_for: str) -> list[int] | None:
        if self.claim in (full_for, empty_for):
            return list(range(self.certificate["problem"]["columns"] * (self.claim == full_for)))
        support: list[int] | None = self._copy(key)
        return support


class LinearResult(Result):
    """An attribute that the claim has no use for is None."""

    @property
    def feasible(self) -> bool:
        return "conflict" not in self.certificate

    @cached_property
    def point(self) -> dict[Any, Fraction] | None:
        """A feasible point, by name or SymPy symbol; optimal if the optimum is attained."""
        return self._vector("point")

    @cached_property
    def ray(self) -> dict[Any, Fraction] | None:
        """A direction in which the objective improves without end."""
        return self._vector("ray")

    @cached_property
    def objective(self) -> Fraction | None:
        """The optimum, or the infimum or supremum."""
        text = self.certificate.get("objective")
        return None if text is None else Fraction(number_from_text(text))

    @property
    def attained(self) -> bool | None:
        return self.certificate.get("attained")

    @cached_property
    def conflict(self) -> list[str] | None:
        """The constraints and bounds that cannot hold together."""
        names: list[str] | None = self._copy("conflict")
        return names

    @cached_property
    def implied_equalities(self) -> list[str] | None:
        names: list[str] | None = self._copy("implied_equalities")
        return names

    def __bool__(self) -> bool:
        return self.feasible


class ProofResult(Result):
    @property
    def holds(self) -> bool:
        return self.claim == "implied"

    @cached_property
    def counterexample(self) -> dict[Any, Fraction] | None:
        """A point, by name or SymPy symbol, where the hypotheses hold and the goal fails."""
        return None if self.holds else self._vector("point")

    @cached_property
    def conflict(self) -> list[str] | None:
        """The hypotheses that contradict one another, if the goal holds for that reason."""
        names: list[str] | None = self._copy("conflict")
        return names

    def __bool__(self) -> bool:
        return self.holds


class _ByName(dict[Any, Fraction]):
    """Keyed by name. A symbol stands for its name."""

    def __getitem__(self, key: Any) -> Fraction:
        return super().__getitem__(str(key))

    def __contains__(self, key: object) -> bool:
        return super().__contains__(str(key))

    def get(self, key: Any, default: Any = None) -> Any:
        return super().get(str(key), default)


def result_of(checked: Checked) -> MatrixResult | LinearResult:
    is_matrix = checked.certificate["problem"]["kind"] == "matrix"
    return MatrixResult(checked) if is_matrix else LinearResult(checked)
