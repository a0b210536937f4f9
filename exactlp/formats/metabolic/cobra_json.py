"""cobra's JSON."""

from __future__ import annotations

import json
from collections import Counter
from typing import Any

from exactlp.errors import InputError
from exactlp.formats.metabolic.network import Doubles, Reaction, as_asked, balances, pass_over
from exactlp.formats.text.names import check_distinct
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted
from exactlp.model.conditions import Constraint, Objective, Variable
from exactlp.model.matrix import Matrix
from exactlp.model.system import System
from exactlp.watch import read_item

_DESCRIPTIVE = "id name notes annotation"
UNDERSTOOD = {
    "model": f"{_DESCRIPTIVE} metabolites reactions genes groups compartments version description "
    "objective_direction",
    "metabolite": f"{_DESCRIPTIVE} compartment charge formula _bound _constraint_sense",
    "reaction": f"{_DESCRIPTIVE} metabolites lower_bound upper_bound objective_coefficient "
    "variable_kind gene_reaction_rule subsystem reversibility reaction confidence_score",
}
_RELATIONS = {"E": "=", "L": "<=", "G": ">="}


def read(source: Source) -> Matrix | System:
    try:
        model = json.loads(source.verbatim.lstrip("\ufeff"), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise source.error(f"this is not valid JSON: {error.msg}", error.lineno) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("this JSON nests too deep, or has too long a number") from None
    _check_keys(model, "model", "the model", source)
    doubles = Doubles(source.floats)
    metabolites, entries = (_listed(model, kind, source) for kind in ("metabolite", "reaction"))
    reactions, variables, cost = [], [], {}
    for j, (name, entry) in enumerate(entries.items()):
        place = f"the reaction {quoted(name)}"
        reactions.append(_reaction(entry, metabolites, doubles, place))
        variables.append(_variable(entry, doubles, place))
        if value := doubles.exact(entry.get("objective_coefficient", 0), place):
            cost[j] = value
    rows = []
    for name, terms in balances(metabolites, reactions).items():
        place, entry = f"the metabolite {quoted(name)}", metabolites[name]
        sense = _choice(entry, "_constraint_sense", ("E", "L", "G"), place)
        side = doubles.exact(entry.get("_bound", 0), place)
        rows.append(Constraint(name, terms, {_RELATIONS[sense]: side}))
    senses = ("max", "maximize", "min", "minimize")
    is_maximum = _choice(model, "objective_direction", senses, "the model").startswith("max")
    if cost and "objective_direction" not in model and not source.options.sense:
        source.notes.append("the file has no sense, so it is maximized; --sense changes that")
    system = System(variables, rows, Objective("maximize" if is_maximum else "minimize", cost))
    return as_asked(system, metabolites, reactions, doubles, source)


def _reaction(entry: Any, metabolites: dict[str, Any], doubles: Doubles, place: str) -> Reaction:
    if not isinstance(given := entry.get("metabolites"), dict):
        raise InputError(f"{place} has no object `metabolites`")
    for name in given:
        if name not in metabolites:
            raise InputError(f"{place} has the unknown metabolite {quoted(name)}")
    exact = {name: doubles.exact(value, place) for name, value in given.items()}
    annotation = entry.get("annotation")
    terms = annotation.get("sbo") if isinstance(annotation, dict) else annotation
    return Reaction(entry["id"], {name: a for name, a in exact.items() if a}, terms)


def _variable(entry: Any, doubles: Doubles, place: str) -> Variable:
    ends = []
    for key in ("lower_bound", "upper_bound"):
        if (end := entry.get(key)) is None:
            raise InputError(f'{place} has no {key}; write one, or "inf" or "-inf"')
        is_infinite = str(end).lower().lstrip("+-") in ("inf", "infinity")
        ends.append(float(end) if is_infinite else end)
    kind = _choice(entry, "variable_kind", ("continuous", "integer"), place)
    sides = doubles.sides(ends[0], ends[1], f"a bound of {quoted(entry['id'])}")
    return Variable(entry["id"], sides, integer=kind == "integer")


def _listed(model: Any, kind: str, source: Source) -> dict[str, Any]:
    """By id."""
    if not isinstance(entries := model.get(f"{kind}s"), list):
        raise InputError(f"the model has no list `{kind}s`")
    for position, entry in enumerate(entries, 1):
        read_item()
        if not (isinstance(entry, dict) and isinstance(entry.get("id"), str)):
            raise InputError(f"{kind} {position} has no id")
        _check_keys(entry, kind, f"the {kind} {quoted(entry['id'])}", source)
    check_distinct(((0, entry["id"]) for entry in entries), f"{kind}'s id", source)
    return {entry["id"]: entry for entry in entries}


def _check_keys(entry: Any, kind: str, place: str, source: Source) -> None:
    if not isinstance(entry, dict):
        raise InputError(f"{place} is not a JSON object")
    for key in sorted(entry.keys() - UNDERSTOOD[kind].split()):
        if entry[key] not in (None, [], {}):
            is_text = isinstance(entry[key], str)
            pass_over(f"the key {quoted(key)} of {place}", is_text, "move it to `notes`", source)


def _choice(entry: Any, key: str, choices: tuple[str, ...], place: str) -> str:
    """The first is the default."""
    if (value := entry.get(key, choices[0])) not in choices:
        raise InputError(f"{place}: {key} is {quoted(str(value))}, not one of {', '.join(choices)}")
    return str(value)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(entry := dict(pairs)) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"an object has the key {quoted(key)} twice")
    return entry
