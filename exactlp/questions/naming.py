"""From the names in a request to a system's variables and conditions."""

from __future__ import annotations

from collections.abc import Iterable

from exactlp.errors import InputError
from exactlp.model.conditions import Condition
from exactlp.model.options import Keep
from exactlp.model.system import FIRST_BOUND, System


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


def one_condition(system: System, name: str, relation: str | None) -> Condition:
    """A side of the constraint with this name, or else a bound of the variable."""
    if name not in system.numbers and name not in system.indices:
        hint = nearest(name, [*system.numbers, *system.indices])
        raise InputError(f"there is no constraint or variable {name!r}{hint}")
    is_a_row = name in system.numbers
    member = system.member(system.numbers[name] if is_a_row else FIRST_BOUND + system.indices[name])
    conditions = list(member.conditions("constraint" if is_a_row else "bound")) if member else []
    if len(found := [c for c in conditions if relation in (None, c.relation)]) != 1:
        sides = " and ".join(repr(c.relation) for c in conditions)
        raise InputError(f"choose a side of {name!r}; it has {sides or 'none'}")
    return found[0]
