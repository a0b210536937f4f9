"""Claims about a changed problem. The checker makes the change, and checks an ordinary claim."""

from collections.abc import Callable
from typing import Any

from .errors import CertificateError
from .shapes import check_list, expect, record
from .system import System, are_citations

Json = dict[str, Any]
Check = Callable[[Json], str]

CLAIMS = {"value-function": ("varied", "projection")}  # the key of the change, and the plain claim
CHANGES = ("varied",)


def is_derived(top: Json) -> bool:
    return type(top.get("claim")) is str and top["claim"] in CLAIMS


def check_derived(top: Json, check: Check) -> str:
    key, claim = CLAIMS[top["claim"]]
    required = ("kind", "variables", "constraints")
    system = System(record(top["problem"], "problem", required, "objective", "relaxed", "atoms"))
    cited = expect(top.get(key), list, key)
    if not are_citations([[*cited, ""]]) or tuple(cited) not in system.by_key:
        raise CertificateError("varied names no condition")
    if system.objective is None:
        raise CertificateError("the problem has no objective")
    problem = changed_problem(top)
    check_list(top.get("kept"), "kept", [v["name"] for v in problem["variables"][-2:]])
    plain = {k: top[k] for k in top if k != key} | {"claim": claim, "problem": problem}
    c = system.by_key[cited[0], cited[1], cited[2]]
    return f"{check(plain)}\nIt has each side of {c}, with the values then reached or beaten."


def changed_problem(top: Json) -> Json:
    """Return the problem that the proof is about. The change has been checked."""
    problem = Changed(top["problem"])
    if "varied" in top:
        f = problem.json.pop("objective")
        side, value = problem.new_variable("side", {}), problem.new_variable("optimum", {})
        problem.move(top["varied"], {side: "-1"}, "0")
        problem.new_row(
            "optimum", f["terms"] | {value: "-1"}, {NO_WORSE[f["sense"]]: negated(f["constant"])}
        )
    return problem.json


NO_WORSE = {"minimize": "<=", "maximize": ">="}


def negated(number: str) -> str:
    return number[1:] if number[0] == "-" else f"-{number}"


class Changed:
    """A copy of a problem. New variables and constraints come last, with primes if need be."""

    def __init__(self, problem: Json) -> None:
        self.json: Json = problem | {
            key: list(problem[key]) for key in ("variables", "constraints")
        }
        self.lists = {"bound": self.json["variables"], "constraint": self.json["constraints"]}
        self.places = {
            kind: {row["name"]: k for k, row in enumerate(rows)}
            for kind, rows in self.lists.items()
        }
        self.taken = {
            row["name"] for key in ("definitions", "formulas") for row in problem.get(key, ())
        }

    def new(self, kind: str, name: str, row: Json) -> str:
        while name in self.places[kind] or name in self.taken:
            name += "'"
        self.places[kind][name] = len(self.lists[kind])
        self.lists[kind].append({"name": name, **row})
        return name

    def new_variable(self, name: str, sides: Json) -> str:
        return self.new("bound", name, {"sides": sides})

    def new_row(self, name: str, terms: Json, sides: Json) -> str:
        return self.new("constraint", name, {"terms": terms, "sides": sides})

    def move(self, cited: list[str], terms: Json, side: str | None = None) -> None:
        """Add terms to one condition. Unless it is a whole constraint, it becomes a new one."""
        kind, name, relation = cited
        row = self.lists[kind][k := self.places[kind][name]]
        terms, sides = row.get("terms", {name: "1"}) | terms, dict(row["sides"])
        own = {relation: side or sides[relation]}
        del sides[relation]
        if kind == "constraint" and not sides:
            self.lists[kind][k] = {"name": name, "terms": terms, "sides": own}
        else:
            self.lists[kind][k] = row | {"sides": sides}
            self.new_row(f"{name} ({relation})", terms, own)
