"""A model's own variables, expressions and relations, in a question about it."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from exactlp.errors import InputError
from exactlp.library.arrays import at_place
from exactlp.linear.model import Linear
from exactlp.logic.definitions import Part


def package_of(given: Any) -> str | None:
    packages = (c.__module__.partition(".")[0] for c in type(given).__mro__)
    return next((name for name in packages if name in ("cobra", "pulp", "pyomo")), None)


def expression_of(given: Any, floats: str | None) -> Linear:
    if (package := package_of(given)) == "pyomo" and getattr(given, "is_numeric_type", bool)():
        from exactlp.library.models.pyomo_terms import Expressions

        return Expressions(floats).by_name(given)
    if package == "cobra" and hasattr(given, "reversibility"):
        return {given.id: 1}, 0
    if package == "pulp" and hasattr(given, "lowBound"):
        return {given.name: 1}, 0
    if package == "pulp" and hasattr(given, "constant") and not hasattr(given, "sense"):
        return _of_pulp(given, floats)
    raise InputError(f"a {type(given).__name__} is not an expression")


def relations_of(given: Any, floats: str | None) -> list[Part]:
    if package_of(given) == "pulp" and hasattr(given, "constant") and hasattr(given, "sense"):
        terms, constant = _of_pulp(given, floats)
        return [(terms, {("=", ">=", "<=")[given.sense]: -constant})]
    kind = type(given).__name__
    if kind not in ("EqualityExpression", "InequalityExpression", "RangedExpression"):
        raise InputError(f"a {kind} is not a relation")
    from exactlp.library.models.pyomo_terms import Expressions

    strict: Any = getattr(given, "strict", None)
    signs = [
        "=" if s is None else "<" if s else "<=" for s in (strict if kind[0] == "R" else [strict])
    ]
    parts: list[Part] = []
    for ((left, a), (right, b)), sign in zip(
        pairwise(map(Expressions(floats).by_name, given.args)), signs
    ):
        parts.append(
            ({name: left.get(name, 0) - right.get(name, 0) for name in left | right}, {sign: b - a})
        )
    return parts


def _of_pulp(given: Any, floats: str | None) -> Linear:
    terms = {
        v.name: at_place(a, floats, f"the coefficient of {v.name!r}") for v, a in given.items()
    }
    return terms, at_place(given.constant, floats, "the constant")
