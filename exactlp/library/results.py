"""What the library returns. Every attribute is read from the answer that was checked."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any, Literal, TypeVar

from exactlp.adapters.arrays import name_of
from exactlp.arithmetic.numbers import Number, as_fraction
from exactlp.errors import LimitReached, warn
from exactlp.explain import by_name
from exactlp.model.answer import Answer
from exactlp.model.system import System
from exactlp.questions.asking import described

_Value = TypeVar("_Value")


class Result:
    """An answer that has passed the checker. Printing it shows the reasoning."""

    def __init__(self, answer: Answer) -> None:
        self._answer, self._parts = answer, answer.parts
        if warning := answer.info.get("warning"):
            warn(warning)

    @property
    def certificate(self) -> dict[str, Any]:
        """The JSON object of docs/reference/certificates.md."""
        return self._answer.certificate

    @property
    def claim(self) -> str:
        """What is proved, such as `optimal` or `infeasible`. The specification lists all."""
        return self._answer.claim

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate, whole or not at all."""
        from exactlp.library.writing import certificate_pieces, write_atomically

        write_atomically(path, *certificate_pieces(self.certificate))

    def __repr__(self) -> str:
        return "\n".join(described(self._answer))

    def _repr_latex_(self) -> str:
        rows = r" \\ ".join(described(self._answer, in_latex=True))
        return rf"$\displaystyle \begin{{array}}{{l}} {rows} \end{{array}}$"

    def _list(self, key: str, kind: Callable[[Any], _Value]) -> list[_Value] | None:
        return list(map(kind, self._parts[key])) if key in self._parts else None


class MatrixResult(Result):
    """The answer about a matrix A. An attribute that the claim has no use for is None."""

    @property
    def feasible(self) -> bool:
        """Whether the vector that was asked for exists."""
        return not self.claim.startswith("no-")

    @cached_property
    def x(self) -> list[int] | None:
        """Coprime integers with x ≥ 0 and Ax = 0."""
        return self._list("x", int)

    @cached_property
    def y(self) -> list[int] | None:
        """Coprime integers with Aᵀy ≥ 0."""
        return self._list("y", int)

    @cached_property
    def kernel_support(self) -> list[int] | None:
        """The indices of S*, ascending."""
        return self._support("kernel_support", "positive-kernel", "positive-image")

    @cached_property
    def image_support(self) -> list[int] | None:
        """The indices of T*, ascending."""
        return self._support("image_support", "positive-image", "positive-kernel")

    def to_frame(self) -> Any:
        """A pandas frame by the columns' names, with `x` and `in_kernel_support`."""
        from exactlp.library.frames import matrix_frame

        return matrix_frame(self, self._answer.matrix)

    def __bool__(self) -> bool:
        return self.feasible

    def _support(self, key: str, full_for: str, empty_for: str) -> list[int] | None:
        if self.claim in (full_for, empty_for):
            return list(range(len(self._answer.matrix.columns) * (self.claim == full_for)))
        return self._list(key, int)


class _SystemResult(Result):
    """What every answer about a system has."""

    @cached_property
    def conflict(self) -> list[str] | None:
        """The constraints and bounds that cannot hold together, if there is no feasible point."""
        return self._list("conflict", str)

    @cached_property
    def duals(self) -> dict[str, Fraction] | None:
        """The nonzero rates at which the optimum changes with each constraint's right side."""
        return by_name.rates(self._answer, "constraint")

    @cached_property
    def reduced_costs(self) -> dict[Any, Fraction] | None:
        """The nonzero rates at which the optimum changes with each variable's bounds."""
        rates = by_name.rates(self._answer, "bound")
        return None if rates is None else ByName(rates)

    @cached_property
    def slacks(self) -> dict[str, Fraction] | None:
        """How far each constraint is from its nearer side, at the point."""
        return by_name.slacks(self._answer) if "point" in self._parts else None

    @cached_property
    def proofs(self) -> list[dict[str, Fraction]] | None:
        """For each inequality of a goal, the factors of the hypotheses' slacks that sum to it."""
        if self.claim != "implied":
            return None
        return self._list("proofs", partial(by_name.factors, self._answer))

    @cached_property
    def multipliers(self) -> dict[str, Fraction] | None:
        """By label, the factors of the slacks that prove a conflict, an optimum or a goal."""
        if "multipliers" in self._parts and self.claim in ("infeasible", "optimal", "implied"):
            return by_name.factors(self._answer, self._parts["multipliers"])
        return self.proofs[0] if self.proofs and len(self.proofs) == 1 else None

    def _vector(self, key: str) -> dict[Any, Fraction] | None:
        if key not in self._parts:
            return None
        given = self._answer.given
        assert isinstance(given, System)
        values = self._answer.values(key).items()
        return self._by_name(item for item in values if item[0] in given.indices)

    def _by_name(self, values: Iterable[tuple[str, Number]]) -> dict[Any, Fraction]:
        vector = ByName({name: as_fraction(x) for name, x in values})
        vector.symbols = self._answer.system.symbols
        return vector


class LinearResult(_SystemResult):
    """The answer about a system. An attribute that the claim has no use for is None."""

    @property
    def feasible(self) -> bool:
        """Whether some point meets all constraints and bounds. The result's truth is the same."""
        if self.claim == "bound" and "point" not in self._parts:
            raise LimitReached("the search ended before it was known whether there is a point")
        return "conflict" not in self._parts

    @cached_property
    def point(self) -> dict[Any, Fraction] | None:
        """A feasible point, by name or SymPy symbol; optimal if the optimum is attained."""
        return self._vector("point")

    @cached_property
    def ray(self) -> dict[Any, Fraction] | None:
        """A direction in which the objective improves without end."""
        return self._vector("ray")

    @property
    def objective(self) -> Fraction | None:
        """The optimum, or the infimum or supremum. Under the claim `bound`, the point's value.

        Of several objectives it is the first one's.
        """
        return next(iter(self.objectives or ()), None)

    @property
    def objectives(self) -> list[Fraction | None] | None:
        """The optimum of each objective, in order of priority. The last is None if unbounded."""
        values: list[Fraction | None] = [as_fraction(best) for _, best in self._answer.held]
        if "objective" in self._parts or self.claim == "unbounded":
            values.append(self._parts.get("objective"))
        return values or None

    @property
    def unique(self) -> bool | None:
        """Whether just one point is optimal, after `pinned(at_optimum=1)`."""
        from exactlp.questions.pinned import is_unique

        return is_unique(self._answer)

    @property
    def bound(self) -> Fraction | None:
        """A value that no feasible point beats. If a limit ended the search, it may be slack."""
        return self._parts.get("bound", self.objective)

    @property
    def attained(self) -> bool | None:
        """Whether a feasible point reaches that. Strict inequalities may keep all from it."""
        return self._parts.get("attained")

    @cached_property
    def implied_equalities(self) -> list[str] | None:
        """The inequalities that are tight at every feasible point, if `interior` was asked for."""
        return self._list("implied_equalities", str)

    @cached_property
    def pinned(self) -> dict[Any, Fraction] | None:
        """The variables that take one value over the whole feasible set."""
        return self._vector("pinned")

    @cached_property
    def ranges(self) -> dict[Any, tuple[Fraction | None, ...]] | None:
        """Each variable's least and greatest value, or None where there is no bound."""
        return self._of_ends("objective", None)

    @cached_property
    def ends_attained(self) -> dict[Any, tuple[bool, ...]] | None:
        """Whether a feasible point reaches each end of the `ranges`."""
        return self._of_ends("attained", False)

    @cached_property
    def redundant(self) -> list[str] | None:
        """Constraints that can all be dropped together, such that no more can."""
        return self._list("redundant", str)

    def to_frame(self, of: Literal["variables", "constraints"] = "variables") -> Any:
        """A pandas frame by name, with a column of `Fraction`s for each thing that is known.

        A variable may have a `value`, `reduced_cost`, `pinned`, `least` and `greatest`, or
        `least_cost` and `greatest_cost`. A constraint may have a `slack`, `dual`, `multiplier`,
        `change`, `redundant`, or `least_side` and `greatest_side`.
        """
        from exactlp.library.frames import frame_of

        return frame_of(self, self._answer, of)

    def _of_ends(self, key: str, if_unbounded: object) -> dict[Any, tuple[Any, ...]] | None:
        if (ranges := self._parts.get("ranges")) is None:
            return None
        return ByName({n: tuple(end.get(key, if_unbounded) for end in ranges[n]) for n in ranges})

    def __bool__(self) -> bool:
        return self.feasible


class ProofResult(_SystemResult):
    """Whether a goal follows. An attribute that the claim has no use for is None."""

    @property
    def holds(self) -> bool:
        """Whether the goal is true wherever the hypotheses are. The result's truth is the same."""
        return self.claim == "implied"

    @cached_property
    def counterexample(self) -> dict[Any, Fraction] | None:
        """A point, by name or SymPy symbol, where the hypotheses hold and the goal fails."""
        return None if self.holds else self._vector("point")

    def __bool__(self) -> bool:
        return self.holds


class ByName(dict[Any, _Value]):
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
