"""What the library returns. Every attribute is read from the checked certificate."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Any, TypeVar

from exactlp.adapters.arrays import name_of
from exactlp.arithmetic.numbers import integer_from_digits
from exactlp.errors import warn
from exactlp.explain import by_name
from exactlp.sealing import Checked, Json

_Value = TypeVar("_Value")


class Result:
    """An answer that has passed the checker. Printing it shows the reasoning."""

    def __init__(self, checked: Checked) -> None:
        self._checked, self._answer = checked, checked.answer
        if warning := self._answer.get("info", {}).get("warning"):
            warn(warning)

    @property
    def certificate(self) -> dict[str, Any]:
        """The JSON object of docs/certificates.md."""
        return self._checked.certificate

    @property
    def claim(self) -> str:
        return str(self._answer["claim"])

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate, whole or not at all."""
        from exactlp.library.writing import certificate_text, write_atomically

        write_atomically(path, certificate_text(self.certificate).encode())

    def __repr__(self) -> str:
        from exactlp.explain.describe import describe

        return "\n".join(describe(self._checked))

    def _repr_latex_(self) -> str:
        from exactlp.explain.describe import describe_in_latex

        return describe_in_latex(self._checked)

    def _vector(self, key: str) -> dict[Any, Fraction] | None:
        if key not in self._answer:
            return None
        texts = self._answer[key]
        vector = _ByName({name: by_name.fraction(text) for name, text in texts.items()})
        vector.symbols = self._checked.symbols
        return vector

    def _factors(self) -> dict[str, Fraction] | None:
        if "multipliers" not in self._answer:
            return None
        return by_name.factors(self.certificate["problem"], self._answer["multipliers"])

    def _copy(self, key: str) -> Any:
        return list(self._answer[key]) if key in self._answer else None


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
        texts = self._answer.get(key)
        return None if texts is None else list(map(integer_from_digits, texts))

    def _support(self, key: str, full_for: str, empty_for: str) -> list[int] | None:
        if self.claim in (full_for, empty_for):
            return list(range(self._answer["problem"]["columns"] * (self.claim == full_for)))
        support: list[int] | None = self._copy(key)
        return support


class LinearResult(Result):
    """An attribute that the claim has no use for is None."""

    @property
    def feasible(self) -> bool:
        return "conflict" not in self._answer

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
        text = self._answer.get("objective")
        return None if text is None else by_name.fraction(text)

    @property
    def attained(self) -> bool | None:
        return self._answer.get("attained")

    @cached_property
    def conflict(self) -> list[str] | None:
        """The constraints and bounds that cannot hold together."""
        names: list[str] | None = self._copy("conflict")
        return names

    @cached_property
    def implied_equalities(self) -> list[str] | None:
        names: list[str] | None = self._copy("implied_equalities")
        return names

    @cached_property
    def duals(self) -> dict[str, Fraction] | None:
        """The nonzero rates at which the optimum changes with each constraint's right side."""
        return by_name.rates(self._answer, "constraint")

    @cached_property
    def reduced_costs(self) -> dict[Any, Fraction] | None:
        """The same for the variables' bounds."""
        rates = by_name.rates(self._answer, "bound")
        return None if rates is None else _ByName(rates)

    @cached_property
    def slacks(self) -> dict[str, Fraction] | None:
        """How far each constraint is from its nearer side, at the point."""
        return by_name.slacks(self.certificate) if self.feasible else None

    @cached_property
    def multipliers(self) -> dict[str, Fraction] | None:
        """The factors of the slacks in the sum that proves a conflict or an optimum, by label."""
        return self._factors() if self.claim in ("infeasible", "optimal") else None

    @cached_property
    def pinned(self) -> dict[Any, Fraction] | None:
        """The variables that take one value over the whole feasible set."""
        return self._vector("pinned")

    @cached_property
    def ranges(self) -> dict[Any, tuple[Fraction | None, ...]] | None:
        """Each variable's least and greatest value, or None where there is no bound."""
        return self._of_ends(
            lambda end: None if "ray" in end else by_name.fraction(end["objective"])
        )

    @cached_property
    def ends_attained(self) -> dict[Any, tuple[bool, ...]] | None:
        """Whether a feasible point reaches each of those."""
        return self._of_ends(lambda end: end.get("attained", False))

    @cached_property
    def redundant(self) -> list[str] | None:
        """Constraints that can all be dropped together, such that no more can."""
        names: list[str] | None = self._copy("redundant")
        return names

    def _of_ends(self, read: Callable[[Json], _Value]) -> dict[Any, tuple[_Value, ...]] | None:
        if "ranges" not in self._answer:
            return None
        return _ByName(
            {name: tuple(map(read, ends)) for name, ends in self._answer["ranges"].items()}
        )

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

    @cached_property
    def proofs(self) -> list[dict[str, Fraction]] | None:
        """For each inequality of the goal, the factors of the hypotheses' slacks that sum to it."""
        if "proofs" not in self._answer:
            return None
        return [by_name.factors(self.certificate["problem"], p) for p in self._answer["proofs"]]

    @cached_property
    def multipliers(self) -> dict[str, Fraction] | None:
        """The factors of the conflict, or of the proof if there is just one."""
        return self.proofs[0] if self.proofs and len(self.proofs) == 1 else self._factors()

    def __bool__(self) -> bool:
        return self.holds


class _ByName(dict[Any, _Value]):
    """Keyed by name. A symbol stands for its name."""

    symbols: Mapping[str, object] = MappingProxyType({})

    def items(self) -> Any:
        """SymPy's `subs` takes a name for a symbol with no assumptions, so it gets the symbols."""
        if self.symbols and sys._getframe(1).f_globals.get("__name__", "").startswith("sympy."):
            return {self.symbols.get(name, name): v for name, v in super().items()}.items()
        return super().items()

    def __getitem__(self, key: Any) -> _Value:
        return super().__getitem__(name_of(key))

    def __contains__(self, key: object) -> bool:
        return super().__contains__(name_of(key))

    def get(self, key: Any, default: Any = None) -> Any:
        return super().get(name_of(key), default)


def result_of(checked: Checked) -> MatrixResult | LinearResult:
    is_matrix = checked.answer["problem"]["kind"] == "matrix"
    return MatrixResult(checked) if is_matrix else LinearResult(checked)
