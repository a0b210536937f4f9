"""A model's own variables, expressions and relations, in a question about it."""

from __future__ import annotations

from itertools import pairwise, starmap
from typing import Any

from exactlp.adapters.arrays import at_place
from exactlp.adapters.models import check_version
from exactlp.adapters.pulp_model import RELATIONS, pulp_variable
from exactlp.errors import InputError
from exactlp.formats.linear_forms import LinearForms
from exactlp.formats.text.floats import Floats
from exactlp.model.conditions import Linear, Variable
from exactlp.model.formulas import Part


def package_of(given: Any) -> str | None:
    packages = (str(c.__module__).partition(".")[0] for c in type(given).__mro__)
    return next((name for name in packages if name in ("cobra", "pulp", "pyomo")), None)


class Parts:
    """Reads those of one question, and remembers how their variables are declared."""

    def __init__(self, floats: Floats) -> None:
        self.declared: dict[str, Variable] = {}
        self._floats = floats
        self._objects: dict[str, Any] = {}

    def expression(self, given: Any) -> Linear:
        check_version(package := package_of(given) or "")
        if package == "pyomo" and getattr(given, "is_numeric_type", bool)():
            return self._of_pyomo(given)
        if package == "cobra" and hasattr(given, "reversibility"):
            return {given.id: 1}, 0
        if package == "pulp" and hasattr(given, "lowBound"):
            return self._of_pulp([(given, 1)], 0)
        if package == "pulp" and hasattr(given, "constant") and not hasattr(given, "sense"):
            return self._of_pulp(given.items(), given.constant)
        raise InputError(f"a {type(given).__name__} is not an expression")

    def relations(self, given: Any) -> list[Part]:
        check_version(package := package_of(given) or "")
        if package == "pulp" and hasattr(given, "constant") and hasattr(given, "sense"):
            terms, constant = self._of_pulp(given.items(), given.constant)
            return [(terms, {RELATIONS[given.sense]: -constant})]
        kind = type(given).__name__
        if kind not in ("EqualityExpression", "InequalityExpression", "RangedExpression"):
            raise InputError(f"a {kind} is not a relation")
        strict: Any = getattr(given, "strict", None)
        signs = [
            "=" if s is None else "<" if s else "<="
            for s in (strict if kind == "RangedExpression" else [strict])
        ]
        links = starmap(LinearForms().compared, pairwise(map(self._of_pyomo, given.args)))
        return [(terms, {sign: side}) for (terms, side), sign in zip(links, signs)]

    def _of_pyomo(self, given: Any) -> Linear:
        from exactlp.adapters.pyomo_terms import Expressions

        reader = Expressions(self._floats)
        terms, constant = reader.sum(given, "the expression")
        for j, variable in enumerate(reader.variables):
            if self._is_new(variable):
                self.declared[variable.name] = reader.declaration(j)
        return {reader.variables[j].name: a for j, a in terms.items()}, constant

    def _of_pulp(self, items: Any, constant: Any) -> Linear:
        floats, terms = self._floats.of_tool("pulp"), {}
        for variable, value in items:
            if self._is_new(variable):
                self.declared[variable.name] = pulp_variable(variable, floats)
            terms[variable.name] = at_place(value, floats, f"the coefficient of {variable.name!r}")
        return terms, at_place(constant, floats, "the constant")

    def _is_new(self, variable: Any) -> bool:
        if self._objects.setdefault(variable.name, variable) is not variable:
            raise InputError(f"two variables are both called {variable.name!r}")
        return variable.name not in self.declared
