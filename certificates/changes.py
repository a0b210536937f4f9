"""The changes that some claims make to their problem. What is given here has been checked."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from .arithmetic import Numbers

Json = dict[str, Any]

CHANGES = ("at", "varied", "elastic", "held", "members")
NO_WORSE = {"minimize": "<=", "maximize": ">="}
LOOSENING = {">=": ["down"], ">": ["down"], "=": ["down", "up"], "<=": ["up"], "<": ["up"]}


def changed_problem(top: Json) -> Json:
    """Return the problem that the proof is about."""
    problem = Changed(top["problem"])
    for stage in top.get("held", ()):
        problem.hold(stage)
    problem.json.pop("later_objectives", None)
    for name, value in top.get("at", {}).items():
        problem.lists["bound"][problem.places["bound"][name]] = {
            "name": name,
            "sides": {"=": value},
        }
    if "varied" in top:
        problem.vary(top["varied"])
    if "elastic" in top:
        problem.loosen(top["elastic"])
    return only(problem.json, top["members"]) if "members" in top else problem.json


def only(problem: Json, members: list[list[str]]) -> Json:
    """Return the problem with these constraints, formulas and bounds alone."""
    listed = set(map(tuple, members))
    return problem | {
        "constraints": [r for r in problem["constraints"] if ("constraint", r["name"]) in listed],
        "formulas": [r for r in problem["formulas"] if ("formula", r["name"]) in listed],
        "variables": [
            v
            | {"sides": {r: b for r, b in v["sides"].items() if ("bound", v["name"], r) in listed}}
            for v in problem["variables"]
        ],
    }


def number(text: object) -> Fraction:
    return Fraction(*Numbers().read(text))


def spelled(value: Fraction) -> str:
    """By way of Decimal, since str() has a limit on digits."""
    return f"{Decimal(value.numerator):f}/{Decimal(value.denominator):f}".removesuffix("/1")


class Changed:
    """A copy of a problem. What is new comes last, and its name gets primes if need be."""

    def __init__(self, problem: Json) -> None:
        self.json: Json = {k: list(v) if type(v) is list else v for k, v in problem.items()}
        self.lists = {"bound": self.json["variables"], "constraint": self.json["constraints"]}
        self.lists |= {key: self.json.get(key, []) for key in ("definitions", "formulas")}
        self.places = {
            kind: {row["name"]: k for k, row in enumerate(rows)}
            for kind, rows in self.lists.items()
        }

    def new(self, kind: str, name: str, /, **row: object) -> str:
        rivals = (
            ("bound", "definitions")
            if kind in ("bound", "definitions")
            else ("constraint", "formulas")
        )
        while any(name in self.places[rival] for rival in rivals):
            name += "'"
        self.places[kind][name] = len(self.lists[kind])
        self.lists[kind].append({"name": name, **row})
        return name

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
            self.new("constraint", f"{name} ({relation})", terms=terms, sides=own)

    def vary(self, cited: list[str]) -> None:
        f = self.json.pop("objective")
        side, value = (self.new("bound", name, sides={}) for name in ("side", "optimum"))
        self.move(cited, {side: "-1"}, "0")
        sides = {NO_WORSE[f["sense"]]: spelled(-number(f["constant"]))}
        self.new("constraint", "optimum", terms=f["terms"] | {value: "-1"}, sides=sides)

    def loosen(self, weighted: list[list[str]]) -> None:
        costs: Json = {}
        for kind, name, relation, weight in weighted:
            terms = {
                self.new("bound", f"{name} {way}", sides={">=": "0"}): "1"
                if way == "down"
                else "-1"
                for way in LOOSENING[relation]
            }
            self.move([kind, name, relation], terms)
            costs |= dict.fromkeys(terms, weight)
        self.json["objective"] = {"sense": "minimize", "terms": costs, "constant": "0"}

    def hold(self, stage: Json) -> None:
        """Keep the objective near its optimum, and go on to the next one."""
        f, best, fraction = (
            self.json.pop("objective"),
            number(stage["objective"]),
            number(stage["fraction"]),
        )
        if later := self.json.get("later_objectives"):
            self.json["objective"] = later.pop(0)
        if fraction == 1 and "multipliers" in stage:  # the optimum is just where these are tight
            for kind, name, relation, _ in stage["multipliers"]:
                row = self.lists[kind][k := self.places[kind][name]]
                if relation in row["sides"]:
                    self.lists[kind][k] = row | {"sides": {"=": row["sides"][relation]}}
            return
        relation = NO_WORSE[f["sense"]]
        side = (
            best
            + (1 - fraction) * abs(best) * (1 if relation == "<=" else -1)
            - number(f["constant"])
        )
        if f["terms"].keys().isdisjoint(self.places["definitions"]):
            self.new("constraint", "objective", terms=f["terms"], sides={relation: spelled(side)})
        else:
            gap = {"terms": f["terms"], "constant": spelled(-side)}
            self.new(
                "formulas",
                "objective",
                holds=self.new("definitions", "#objective", kind=relation, of=[gap]),
            )
