"""From the names in a request to a system's variables and conditions."""

from __future__ import annotations

import re
from collections.abc import Iterable

from exactlp.errors import InputError
from exactlp.model.conditions import Condition
from exactlp.model.options import Keep
from exactlp.model.system import FIRST_BOUND, System, key_of, label_of


def nearest(name: str, known: Iterable[str]) -> str:
    """A hint, for the end of a message."""
    from difflib import get_close_matches

    folded = {other.casefold(): other for other in known}
    found = get_close_matches(name.casefold(), folded, 1, 0)
    return f" (the nearest that it has is {folded[found[0]]})" if found else ""


def index_of(system: System, name: str) -> int:
    if name not in system.indices:
        raise InputError(f"there is no variable {name!r}{nearest(name, system.indices)}")
    return system.indices[name]


def kept_by(keep: Keep, system: System) -> list[int]:
    own = range(len(system.hull.coordinates if system.hull else system.variables))
    if keep.how == "as the file says":
        if system.kept is None and system.hull is None:
            raise InputError("--project needs names, as the file has no `project` line")
        return list(own if system.kept is None else system.kept)
    named = dict.fromkeys(index_of(system, name) for name in keep.names)
    return list(named) if keep.how == "only" else [j for j in own if j not in named]


def rows_named(system: System, name: str) -> list[int]:
    """The number of the row with this name, or else those of its parts."""
    numbers = system.numbers
    if name in numbers or numbers.keys().isdisjoint((f"{name}.1", f"{name}.2")):
        return [numbers[name]] if name in numbers else []
    pattern = re.compile(rf"{re.escape(name)}\.[0-9]+")
    return [numbers[part] for part in filter(pattern.fullmatch, numbers)]


def members_named(system: System, name: str) -> list[int]:
    """The numbers of those rows, and that of the bounds of the variable with this name."""
    own = [FIRST_BOUND + system.indices[name]] if name in system.indices else []
    if not (found := rows_named(system, name) + own or _entries(system, name)):
        hint = nearest(name, [*system.numbers, *system.indices])
        raise InputError(f"there is no constraint or variable {name!r}{hint}")
    return found


def _entries(system: System, name: str) -> list[int]:
    """An array's name stands for all its entries, of constraints or else of variables."""
    rows = [number for own, number in system.numbers.items() if own.startswith(f"{name}[")]
    return rows or [
        FIRST_BOUND + j for own, j in system.indices.items() if own.startswith(f"{name}[")
    ]


def conditions_named(system: System, name: str) -> list[int]:
    """The keys of a constraint's sides; or else of a variable's bounds, or of one as `x >= 0`."""
    if (j := system.indices.get(name.rsplit(" ", 2)[0])) is not None and name not in system.numbers:
        keys = (key_of(FIRST_BOUND + j, relation) for relation in system.variables[j].sides)
        if found := [key for key in keys if label_of(system.condition(key)) == name]:
            return found
    members = {n: system.member(n) for n in rows_named(system, name) or members_named(system, name)}
    return [key_of(n, r) for n, member in members.items() if member for r in member.sides]


def one_condition(system: System, name: str, relation: str | None) -> Condition:
    """A side of the constraint with this name, or else a bound of the variable."""
    conditions = list(map(system.condition, conditions_named(system, name)))
    if len(found := [c for c in conditions if relation in (None, c.relation)]) != 1:
        sides = " and ".join(repr(c.relation) for c in conditions)
        raise InputError(
            f"choose a side of {name!r}: {sides}" if sides else f"{name!r} has no side"
        )
    return found[0]
