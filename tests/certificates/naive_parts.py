"""What the files of the naive checker share: shapes, numbers and linear systems."""

import json
import operator
import re
from collections import namedtuple
from decimal import Decimal
from fractions import Fraction

HOLDS = {"<=": operator.ge, "<": operator.gt, "=": operator.eq, ">=": operator.ge, ">": operator.gt}
CLOSED = {**HOLDS, "<": operator.ge, ">": operator.ge}

# A slack is an affine function: the list of its coefficients, and then its constant.
Condition = namedtuple("Condition", "kind name relation spelling slack")


class Untrue(Exception):
    pass


def need(truth):
    if not truth:
        raise Untrue


def typed(value, kind):
    need(type(value) is kind)
    return value


def same(a, b):
    return is_json(a, 2) and json.dumps(a) == json.dumps(b)


def is_json(value, depth):
    if type(value) is dict:
        return all(type(key) is str for key in value) and is_json(list(value.values()), depth)
    if type(value) is list:
        return depth > 0 and all(is_json(item, depth - 1) for item in value)
    return value is None or type(value) in (str, int, bool)


def keys(value, required, optional=""):
    need(set(required.split()) <= set(typed(value, dict)) <= set(f"{required} {optional}".split()))
    return value


def proof_keys(c, required):
    keys(c, f"format version claim problem {required}", "info")


def number(text):
    need(re.fullmatch(r"-?[0-9]+(/[0-9]*[1-9][0-9]*)?", typed(text, str)))
    return Fraction(*(int(Decimal(part)) for part in text.split("/")))  # Decimal has no digit limit


def distinct_names(names):
    need(all(typed(name, str) for name in typed(names, list)) and len(set(names)) == len(names))
    return names


def inner(u, v):
    return sum(a * b for a, b in zip(u, v, strict=True) if a)


def negated(f):
    return [-a for a in f]


def all_hold(conditions, x, holds=HOLDS):
    return all(holds[c.relation](inner(c.slack, x), 0) for c in conditions)


class Linear:
    def __init__(self, p):
        variables = [keys(v, "name sides") for v in typed(p["variables"], list)]
        self.names = distinct_names([v["name"] for v in variables])
        bounds = [{**v, "terms": {v["name"]: "1"}} for v in variables]
        self.conditions = self.read("constraint", p["constraints"]) + self.read("bound", bounds)
        need(set(distinct_names(p.get("relaxed", []))) <= set(self.names))
        self.goal = self.read("goal", p.get("goal", []))
        need("goal" not in p or (p["goal"] and all(row["sides"] for row in p["goal"])))
        self.cost = None  # to be minimised
        if "objective" in p:
            f = keys(p["objective"], "sense terms constant")
            need(f["sense"] in ("minimize", "maximize"))
            self.sense = 1 if f["sense"] == "minimize" else -1
            self.cost = [self.sense * a for a in [*self.dense(f["terms"]), number(f["constant"])]]

    def dense(self, terms):
        need(set(typed(terms, dict)) <= set(self.names))
        return [number(terms[name]) if name in terms else 0 for name in self.names]

    def read(self, kind, rows):
        distinct_names([keys(row, "name terms sides")["name"] for row in typed(rows, list)])
        result = []
        for row in rows:
            a = self.dense(row["terms"])
            sides = keys(row["sides"], "", " ".join(HOLDS))
            for relation, b in ((r, sides[r]) for r in (">=", ">", "=", "<=", "<") if r in sides):
                g = [*a, -number(b)]
                slack = negated(g) if "<" in relation else g
                result.append(Condition(kind, row["name"], relation, b, slack))
        return result

    def vector(self, value, last, holds):
        need(set(typed(value, dict)) == set(self.names))
        x = [*self.dense(value), last]
        need(all_hold(self.conditions, x, holds))
        return x

    def sum(self, multipliers, signed=False):
        h, used = [0] * (len(self.names) + 1), []
        for item in typed(multipliers, list):
            need(len(typed(item, list)) == 4)
            found = [c for c in self.conditions if list(c[:3]) == item[:3]]
            need(found and found[0] not in used)
            c, factor = found[0], number(item[3])
            need(factor != 0 if signed or c.relation == "=" else factor > 0)
            h = [a + factor * b for a, b in zip(h, c.slack)]
            used.append(c)
        return h, used, any(c.relation in ("<", ">") for c in used)

    def labels(self, chosen):
        rows, bounds = [], []
        for c in self.conditions:
            if c in chosen and c.kind == "bound":
                bounds.append(" ".join(c[1:4]))
            elif c in chosen and c.name not in rows:
                rows.append(c.name)
        return rows + bounds

    def refute(self, multipliers):
        h, used, strict = self.sum(multipliers)
        need(not any(h[:-1]) and (h[-1] < 0 or (h[-1] == 0 and strict)))
        return used

    def prove(self, goal, proofs):
        """Return the conditions that the proofs use."""
        targets, everything = [], []
        for g in goal:
            targets.append((g.slack, g.relation in ("<", ">")))
            if g.relation == "=":
                targets.append((negated(g.slack), False))
        need(len(typed(proofs, list)) == len(targets))
        for (g, strict_target), proof in zip(targets, proofs):
            h, used, strict = self.sum(proof)
            k = g[-1] - h[-1]
            need(g[:-1] == h[:-1] and k >= 0 and (k > 0 or strict or not strict_target))
            everything += used
        return everything
