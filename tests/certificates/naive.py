"""A second checker, slow and literal, that shares no code with the first.

It knows nothing of the limits, and is meant for small certificates.
"""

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


def is_true(certificate):
    """Say whether the certificate is well formed and proves its claim."""
    try:
        c = typed(certificate, dict)
        need(c.get("format") == "exactlp-certificate" and same(c.get("version"), 1))
        need(is_json(typed(c.get("info", {}), dict), 31))
        kind = typed(c.get("problem"), dict).get("kind")
        need(kind in ("matrix", "linear"))
        (matrix if kind == "matrix" else linear)(c, c["problem"], c.get("claim"))
    except Untrue:
        return False
    return True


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


def matrix(c, p, claim):
    keys(p, "kind rows columns entries", "row_names column_names source")
    m, n = typed(p["rows"], int), typed(p["columns"], int)
    need(m >= 0 and n >= 0 and p.get("source", "oracle") == "oracle")
    need("row_names" not in p or len(distinct_names(p["row_names"])) == m)
    need("column_names" not in p or len(distinct_names(p["column_names"])) == n)
    a = {}
    for entry in typed(p["entries"], list):
        need(len(typed(entry, list)) == 3)
        i, j = typed(entry[0], int), typed(entry[1], int)
        need(i in range(m) and j in range(n) and (i, j) not in a)
        a[i, j] = number(entry[2])
    if "x" in c:
        x = [number(text) for text in typed(c["x"], list)]
        need(len(x) == n and all(value >= 0 for value in x))
        need(all(inner([a.get((i, j), 0) for j in range(n)], x) == 0 for i in range(m)))
    if "y" in c:
        y = [number(text) for text in typed(c["y"], list)]
        need(len(y) == m)
        z = [inner([a.get((i, j), 0) for i in range(m)], y) for j in range(n)]
        need(all(value >= 0 for value in z))
    if claim == "max-support":
        proof_keys(c, "x y kernel_support image_support")
        need(all(x[j] or z[j] for j in range(n)))
        need(same(c["kernel_support"], [j for j in range(n) if x[j]]))
        need(same(c["image_support"], [j for j in range(n) if z[j]]))
    elif claim in ("positive-kernel", "no-positive-image"):
        proof_keys(c, "x")
        need(all(x) if claim == "positive-kernel" else any(x))
    else:
        need(claim in ("positive-image", "no-positive-kernel"))
        proof_keys(c, "y")
        need(all(z) if claim == "positive-image" else any(z))


def negated(f):
    return [-a for a in f]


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
        need(all(holds[c.relation](inner(c.slack, x), 0) for c in self.conditions))
        return x

    def sum(self, multipliers):
        h, used = [0] * (len(self.names) + 1), []
        for item in typed(multipliers, list):
            need(len(typed(item, list)) == 4)
            found = [c for c in self.conditions if list(c[:3]) == item[:3]]
            need(found and found[0] not in used)
            c, factor = found[0], number(item[3])
            need(factor != 0 if c.relation == "=" else factor > 0)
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


def linear(c, p, claim):
    goal = "goal" if claim in ("implied", "not-implied") else ""
    s = Linear(keys(p, f"kind variables constraints {goal}", "objective relaxed"))
    if claim == "infeasible" or (claim == "implied" and "point" not in c):
        proof_keys(c, "multipliers conflict")
        h, used, strict = s.sum(c["multipliers"])
        need(not any(h[:-1]) and (h[-1] < 0 or (h[-1] == 0 and strict)))
        need(same(c["conflict"], s.labels(used)))
        return
    x = s.vector(c.get("point"), 1, HOLDS)
    if claim == "optimal":
        attained = typed(c.get("attained"), bool)
        proof_keys(c, "objective attained point multipliers" + ("" if attained else " limit_point"))
        need(s.cost is not None)
        gap = [*s.cost[:-1], s.cost[-1] - s.sense * number(c["objective"])]
        h, _, strict = s.sum(c["multipliers"])
        need(h == gap and (attained or strict))
        need(inner(gap, x if attained else s.vector(c["limit_point"], 1, CLOSED)) == 0)
    elif claim == "unbounded":
        proof_keys(c, "point ray")
        need(s.cost is not None and inner(s.cost, s.vector(c["ray"], 0, CLOSED)) < 0)
    elif claim == "relative-interior":
        proof_keys(c, "point multipliers implied_equalities")
        h, used, _ = s.sum(c["multipliers"])
        tight = [g for g in s.conditions if g.relation != "=" and inner(g.slack, x) == 0]
        need(not any(h) and all(g in used for g in tight))
        need(same(c["implied_equalities"], s.labels(tight)))
    elif claim == "implied":
        proof_keys(c, "point proofs")
        targets = []
        for g in s.goal:
            targets.append((g.slack, g.relation in ("<", ">")))
            if g.relation == "=":
                targets.append((negated(g.slack), False))
        need(len(typed(c["proofs"], list)) == len(targets))
        for (g, strict_target), proof in zip(targets, c["proofs"]):
            h, _, strict = s.sum(proof)
            k = g[-1] - h[-1]
            need(g[:-1] == h[:-1] and k >= 0 and (k > 0 or strict or not strict_target))
    elif claim == "not-implied":
        proof_keys(c, "point")
        need(not all(HOLDS[g.relation](inner(g.slack, x), 0) for g in s.goal))
    else:
        need(claim == "feasible")
        proof_keys(c, "point")
