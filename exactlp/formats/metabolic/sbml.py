"""SBML with the fbc package, or with bounds in its kinetic laws as the COBRA Toolbox once wrote."""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import inf

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError
from exactlp.formats.metabolic.network import Doubles, Reaction, as_asked, balances
from exactlp.formats.metabolic.sbml_elements import Element, document
from exactlp.formats.metabolic.sbml_values import DOUBLE, Value, Values
from exactlp.formats.systems.bounds import sides_between
from exactlp.formats.text.names import check_distinct, claim_name
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, listed, quoted
from exactlp.model.conditions import Constraint, Objective, Sides, Terms, Variable
from exactlp.model.matrix import Matrix
from exactlp.model.system import System

# Which bounds an operation of fbc 1 sets: the lower, the upper.
_OPERATIONS = {"greaterEqual": (0,), "lessEqual": (1,), "equal": (0, 1)}
_ESCAPE = "__([0-9]{1,4})__"  # a character by its code; a longer number is part of the name
_ENDS = (("lowerFluxBound", "LOWER_BOUND"), ("upperFluxBound", "UPPER_BOUND"))


def read(source: Source) -> Matrix | System:
    root = document(source)
    if len(models := list(root.all("model"))) != 1:
        raise source.error(f"this SBML has {counted(len(models), 'model')}", root.line)
    return _Model(models[0], root.need("level") == "2", source).problem()


class _Model:
    def __init__(self, model: Element, is_level_2: bool, source: Source) -> None:
        self._model, self._is_level_2, self._source = model, is_level_2, source
        self._doubles = Doubles(source.floats)
        self._values = Values(model, self._doubles, source)
        self._species = {e.need("id"): e for e in self._each(model, "listOfSpecies", "*")}
        self._reactions = {e.need("id"): e for e in self._each(model, "listOfReactions", "*")}
        self._metabolites = self._names(self._species, "M_", "metabolite")
        self._indices = {name: j for j, name in enumerate(self._reactions)}

    def problem(self) -> Matrix | System:
        names = self._names(self._reactions, "R_", "reaction")
        reactions = [
            Reaction(names[e.need("id")], self._stoichiometry(e), e.attributes.get("sboTerm"))
            for e in self._each(self._model, "listOfReactions", "*")
        ]
        variables = list(map(Variable, names.values(), self._bounds()))
        rows = self._balances(reactions)
        taken = {row.name for row in rows}
        constraints = self._each(self._model, "listOfUserDefinedConstraints", "*")
        rows += (self._constraint(k, e, taken) for k, e in enumerate(constraints, 1))
        taken = set(names.values())
        variables += (Variable(claim_name(n, taken), {}) for n in list(self._indices)[len(names) :])
        system = System(variables, rows, self._objective())
        for name in self._indices:
            self._source.line = self._values.symbols[name].line
            if name in self._values.setters or name in self._values.known:
                raise InputError(f"{quoted(name)} is a variable, and has a value to be used too")
        return as_asked(system, self._metabolites.values(), reactions, self._doubles, self._source)

    def _each(self, parent: Element, *path: str) -> Iterator[Element]:
        """These descendants, each while it is the place of any error."""
        for element in parent.all(*path):
            self._source.line = element.line
            yield element

    def _names(self, elements: dict[str, Element], prefix: str, what: str) -> dict[str, str]:
        """As cobra shows them: without the prefix, and with `__91__` for `[`."""
        names = {
            key: re.sub(_ESCAPE, lambda code: chr(int(code[1])), key).removeprefix(prefix)
            for key in elements
        }
        placed = ((elements[key].line, name) for key, name in names.items())
        check_distinct(placed, f"{what}'s name", self._source)
        return names

    def _stoichiometry(self, reaction: Element) -> dict[str, Number]:
        totals: dict[str, Number] = {}
        for sign, side in ((-1, "listOfReactants"), (1, "listOfProducts")):
            for reference in self._each(reaction, side, "*"):
                if (name := self._metabolites.get(species := reference.need("species"))) is None:
                    raise InputError(f"there is no species {quoted(species)}")
                totals[name] = totals.get(name, 0) + sign * _finite(self._coefficient(reference))
        return {name: total for name, total in totals.items() if total}

    def _coefficient(self, reference: Element) -> Value:
        for formula in reference.all("stoichiometryMath"):
            return self._values.of_math(formula)
        if (name := reference.attributes.get("id", "")) in self._values.setters:
            return self._values.of_symbol(name)
        if self._is_level_2 and "stoichiometry" not in reference.attributes:
            return 1
        return self._values.number(reference.need("stoichiometry"), "a stoichiometry")

    def _balances(self, reactions: list[Reaction]) -> list[Constraint]:
        """A boundary species is supplied from outside, so it has none."""
        rows, unbalanced = [], []
        columns = balances(self._metabolites.values(), reactions)
        for (name, terms), (key, species) in zip(columns.items(), self._species.items()):
            self._source.line = species.line
            if species.flag("boundaryCondition", False):
                self._check_boundary(name, [reactions[j] for j in terms])
                unbalanced.append(name)
                continue
            setters = {setter.tag for setter in self._values.setters.get(key, ())}
            if terms and (species.flag("constant", False) or setters - {"initialAssignment"}):
                raise InputError(
                    f"{quoted(key)} takes part in reactions, but is constant or set by a rule or "
                    "an event; if it is not to be balanced, set its boundaryCondition"
                )
            factor = (self._model.attributes | species.attributes).get("conversionFactor")
            if terms and factor and not _finite(self._values.of_symbol(factor)):
                raise InputError(f"{quoted(key)} has the conversion factor 0")
            rows.append(Constraint(name, terms, {"=": 0}))
        if unbalanced and not self._source.options.mass_consistency:
            self._source.notes.append(f"boundary species are not balanced: {listed(unbalanced)}")
        return rows

    def _check_boundary(self, name: str, reactions: list[Reaction]) -> None:
        for exchange in reactions:
            if len(exchange.stoichiometry) == 1 and not self._source.options.mass_consistency:
                raise InputError(
                    f"{quoted(name)} is a boundary species, which SBML does not balance, so its "
                    f"exchange {quoted(exchange.name)} would limit nothing; set its "
                    "boundaryCondition to false, or remove the exchange"
                )

    def _bounds(self) -> list[Sides]:
        stated: dict[str, tuple[list[Value], list[Value]]] = {k: ([], []) for k in self._reactions}
        for bound in self._each(self._model, "listOfFluxBounds", "*"):
            if (operation := bound.need("operation")) not in _OPERATIONS:
                raise InputError(f"{quoted(operation)} is not one of {', '.join(_OPERATIONS)}")
            for end in _OPERATIONS[operation]:
                value = self._values.number(bound.need("value"), "a bound")
                stated[self._reaction(bound)][end].append(value)
        found, lacking = [], []
        for reaction in self._each(self._model, "listOfReactions", "*"):
            lower, upper = ends = stated[key := reaction.need("id")]
            for values, (attribute, parameter) in zip(ends, _ENDS):
                if attribute in reaction.attributes:
                    values.append(self._values.of_symbol(reaction.attributes[attribute]))
                if not values:
                    values += self._in_kinetic_law(reaction, parameter)
            if not (lower and upper):
                lacking.append(key)
            default = -inf if reaction.flag("reversible", True) else 0
            found.append(_sides(max(lower, default=default), min(upper, default=inf)))
        if lacking:
            self._source.warn(
                "bounds",
                f"a bound is missing for {listed(lacking)}, so there is none, "
                "but for 0 below a reaction that is not reversible",
                self._reactions[lacking[0]].line,
            )
        return found

    def _in_kinetic_law(self, reaction: Element, name: str) -> list[Value]:
        parameters = (e for e in reaction.all("kineticLaw", "*", "*") if "id" in e.attributes)
        return [
            self._values.number(e.need("value"), name) for e in parameters if e.need("id") == name
        ]

    def _constraint(self, position: int, constraint: Element, taken: set[str]) -> Constraint:
        sides = _sides(*(self._reference(constraint.need(e)) for e in ("lowerBound", "upperBound")))
        terms: Terms = {}
        for component in self._each(constraint, "*", "*"):
            _refuse_if_quadratic(component, "variable2")
            if (name := component.need("variable")) not in self._indices:
                found = self._values.symbols.get(name)
                if found is None or found.tag != "parameter" or found.flag("constant", True):
                    raise InputError(
                        f"{quoted(name)} is neither a reaction nor a parameter that is not constant"
                    )
                self._indices[name] = len(self._indices)
            j = self._indices[name]
            terms[j] = terms.get(j, 0) + _finite(self._reference(component.need("coefficient")))
        name = claim_name(constraint.attributes.get("id") or f"constraint{position}", taken)
        return Constraint(name, {j: a for j, a in terms.items() if a}, sides)

    def _reference(self, text: str) -> Value:
        """A parameter's id, or in drafts of fbc 3 a number."""
        if text not in self._values.symbols and DOUBLE.fullmatch(text):
            return self._values.number(text, "a constraint")
        return self._values.of_symbol(text)

    def _objective(self) -> Objective:
        terms: Terms = {}
        if (active := self._active_objective()) is None:
            for j, reaction in enumerate(self._each(self._model, "listOfReactions", "*")):
                terms[j] = sum(
                    map(_finite, self._in_kinetic_law(reaction, "OBJECTIVE_COEFFICIENT"))
                )
            return Objective("maximize", {j: c for j, c in terms.items() if c})
        self._source.line = active.line
        if (sense := active.need("type")) not in ("maximize", "minimize"):
            raise InputError(f"an objective's type is maximize or minimize, not {quoted(sense)}")
        for flux in self._each(active, "*", "*"):
            _refuse_if_quadratic(flux, "reaction2")
            j = self._indices[self._reaction(flux)]
            value = self._values.number(flux.need("coefficient"), "the objective")
            terms[j] = terms.get(j, 0) + _finite(value)
        cost = {j: c for j, c in terms.items() if c}
        return Objective("maximize" if sense == "maximize" else "minimize", cost)

    def _active_objective(self) -> Element | None:
        lists = [own for own in self._each(self._model, "listOfObjectives") if own.children]
        if not lists:
            return None
        wanted = lists[0].attributes.get("activeObjective")
        found = [
            e for own in lists for e in own.children if wanted in (None, e.attributes.get("id"))
        ]
        if len(found) != 1:
            raise InputError("activeObjective must be the id of one objective")
        return found[0]

    def _reaction(self, element: Element) -> str:
        if (key := element.need("reaction")) not in self._reactions:
            raise InputError(f"there is no reaction {quoted(key)}")
        return key


def _refuse_if_quadratic(term: Element, second: str) -> None:
    kind = term.attributes.get("variableType", "linear")
    if kind != "linear" or term.attributes.get(second):
        kind = "quadratic" if kind == "linear" else kind
        raise InputError(f"this <{term.tag}> is {quoted(kind)}, and only linear ones are supported")


def _finite(value: Value) -> Number:
    if isinstance(value, float):
        raise InputError("a coefficient is infinite")
    return value


def _sides(lower: Value, upper: Value) -> Sides:
    if lower == inf or upper == -inf:
        raise InputError("no flux can meet a lower bound of INF, or an upper bound of -INF")
    return sides_between(*(None if isinstance(end, float) else end for end in (lower, upper)))
