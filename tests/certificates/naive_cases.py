"""The naive checker's part for formulas and trees of cases."""

import operator
from fractions import Fraction

from .naive_parts import (
    Condition,
    Linear,
    Untrue,
    all_hold,
    distinct_names,
    inner,
    keys,
    need,
    negated,
    number,
    proof_keys,
    same,
    typed,
)
from .naive_steps import Steps

# One real number stands for "all large λ", so that nothing here shares the checker's idea of pairs.
# It lies far beyond any corner that the short numbers of a sample or a mutant can make.
HUGE = Fraction(10**400)

ATOMS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
OPPOSITE = {"<": ">=", "<=": ">", "=": "!=", "!=": "=", ">=": "<", ">": "<="}
CONNECTIVES = {
    "not": operator.not_,
    "and": lambda *f: all(f),
    "or": lambda *f: any(f),
    "implies": lambda f, g: g or not f,
    "iff": operator.eq,
    "xor": operator.ne,
    "if": lambda f, g, h: g if f else h,
}
TERMS = {
    "max": lambda *e: max(e),
    "min": lambda *e: min(e),
    "abs": abs,
    "ite": lambda f, a, b: a if f else b,
}


def signature(kind, n):
    """Spell the arguments that a kind takes, when given n: e for an expression, F for a formula."""
    table = dict.fromkeys([*ATOMS, "abs"], "e") | dict.fromkeys(["implies", "iff", "xor"], "FF")
    table |= {"not": "F", "if": "FFF", "ite": "Fee", "and": "F" * n, "or": "F" * n}
    table |= dict.fromkeys(["max", "min"], "e" * max(n, 1))
    need(typed(kind, str) in table and len(table[kind]) == n)
    return table[kind]


def condition(kind, name, relation, e):
    return Condition(kind, name, relation, None, negated(e) if "<" in relation else e)


class Formulas:
    """A problem with definitions. A fact is a Condition, or a pair of a name and a truth value."""

    def __init__(self, p):
        plain = {key: p[key] for key in ("variables", "constraints", "relaxed") if key in p}
        self.plain = Linear(plain)
        self.integers = distinct_names(p.get("integers", []))
        need(set(self.integers) <= set(self.plain.names))
        need("integers" not in p or "relaxed" not in p)
        rows = [keys(d, "name kind of") for d in typed(p["definitions"], list)]
        distinct_names(self.plain.names + [d["name"] for d in rows])
        terms = [{"name": d["name"], "sides": {}} for d in rows if typed(d["kind"], str) in TERMS]
        wide = {key: value for key, value in p.items() if key != "goal"}
        self.wide = Linear({**wide, "variables": p["variables"] + terms})  # terms as variables
        self.linear = self.wide.conditions
        self.definitions = {}
        for d in rows:
            sorts = signature(d["kind"], len(typed(d["of"], list)))
            of = [
                (self.formula if s == "F" else self.expression)(a) for s, a in zip(sorts, d["of"])
            ]
            self.definitions[d["name"]] = d["kind"], of
        formulas = [keys(f, "name holds") for f in typed(p["formulas"], list)]
        distinct_names([row["name"] for row in formulas + p["constraints"]])
        self.hypotheses = {f["name"]: (self.formula(f["holds"]), True) for f in formulas}
        self.goal = self.formula(p["goal"]) if "goal" in p else None

    def formula(self, name):
        need(typed(name, str) in self.definitions and name not in self.wide.names)
        return name

    def expression(self, e):
        terms = typed(keys(e, "terms constant")["terms"], dict)
        need(all(name in self.plain.names or name in self.definitions for name in terms))
        return [*self.wide.dense(terms), number(e["constant"])]

    def vector(self, value):
        need(set(typed(value, dict)) == set(self.plain.names))
        return self.plain.dense(value)

    def is_whole(self, x):
        return all(a % 1 == 0 for name, a in zip(self.plain.names, x) if name in self.integers)

    def feasible(self, x):
        """Return what every name means at x, which must be feasible."""
        need(all_hold(self.plain.conditions, [*x, 1]) and self.is_whole(x))
        values = dict(zip(self.plain.names, x))
        for name, (kind, of) in self.definitions.items():
            args = [values[a] if type(a) is str else self.value(a, values) for a in of]
            if kind in ATOMS:
                values[name] = ATOMS[kind](args[0], 0)
            else:
                values[name] = (CONNECTIVES | TERMS)[kind](*args)
        need(all(values[name] for name, _ in self.hypotheses.values()))
        return values

    def value(self, e, values):
        return inner(e, [*(values.get(name) for name in self.wide.names), 1])

    def cost(self, x, step, direction):
        return self.value(
            self.wide.cost, self.feasible([a + step * d for a, d in zip(x, direction)])
        )

    def pieces(self, name, relation):
        kind, of = self.definitions[name]
        pieces = [of[0], negated(of[0])] if kind == "abs" else of[1:] if kind == "ite" else of
        t = [*self.wide.dense({name: "1"}), 0]
        return [
            condition(f"piece {i}", name, relation, [a - b for a, b in zip(t, e)])
            for i, e in enumerate(pieces, 1)
        ]

    def cases(self, name, truth):
        kind, of = self.definitions[name]
        if kind in ATOMS:
            relation = kind if truth else OPPOSITE[kind]
            relations = ["<", ">"] if relation == "!=" else [relation]
            return [[condition("atom", name, r, of[0])] for r in relations]
        if kind == "ite":
            first, second = self.pieces(name, "=")
            return [[(of[0], True), first], [(of[0], False), second]]
        if kind in TERMS:
            return [[piece] for piece in self.pieces(name, "=")]
        if kind == "not":
            return [[(of[0], not truth)]]
        if kind in ("and", "or"):
            facts = [(f, truth) for f in of]
            return [facts] if truth == (kind == "and") else [[fact] for fact in facts]
        f, g = of[:2]
        if kind == "implies":
            return [[(f, False)], [(g, True)]] if truth else [[(f, True), (g, False)]]
        if kind == "if":
            return [[(f, True), (g, truth)], [(f, False), (of[2], truth)]]
        alike = truth == (kind == "iff")
        return [[(f, True), (g, alike)], [(f, False), (g, not alike)]]

    def learn(self, known, facts):
        for fact in facts:
            if fact not in known:
                known = [*known, fact]
                if type(fact) is tuple and len(cases := self.cases(*fact)) == 1:
                    known = self.learn(known, cases[0])
        return known

    def numbered(self, better):
        """List the conditions that have a number before any step."""
        result = [better, *self.linear]
        for name, (kind, _) in self.definitions.items():
            if kind in ATOMS:
                result += [case[0] for truth in (True, False) for case in self.cases(name, truth)]
            elif kind == "ite":
                result += self.pieces(name, "=")
            elif kind in TERMS:
                always = self.pieces(name, "<=" if kind == "min" else ">=")
                result += [g for pair in zip(self.pieces(name, "="), always) for g in pair]
        return result

    def better(self, value, or_equal=False):
        """Return the condition that the objective beats a value."""
        need(self.wide.cost is not None)
        relation = ("<" if self.wide.sense == 1 else ">") + ("=" if or_equal else "")
        gap = [*self.wide.cost[:-1], self.wide.cost[-1] - self.wide.sense * number(value)]
        return Condition("objective", "", relation, None, negated(gap))

    def refute(self, tree, assumed, better=None):
        """Return the labels of the constraints and bounds that the tree uses."""
        root = list(self.linear)
        for name, (kind, _) in self.definitions.items():
            if kind in TERMS:
                root.append((name, True))
            if kind in ("max", "abs", "min"):
                root += self.pieces(name, "<=" if kind == "min" else ">=")
        root += [*assumed, better] if better else assumed
        rest = list(typed(tree, list))
        steps = Steps(self.wide, self.integers, self.numbered(better))
        self.subtree(rest, self.learn([], root), steps)
        need(not rest)
        used = [g[:3] for g in steps.used]
        return self.plain.labels([g for g in self.plain.conditions if g[:3] in used])

    def subtree(self, rest, known, steps):
        need(rest)
        entry = typed(rest.pop(0), dict)
        conditions = [fact for fact in known if type(fact) is Condition]
        if "multipliers" in entry:
            self.wide.conditions = [g for g in conditions if g.kind != "step"]
            steps.used += self.wide.refute(keys(entry, "multipliers")["multipliers"])
            return
        if "split" in entry:
            keys(entry, "split truth")
            fact = typed(entry["split"], str), typed(entry["truth"], bool)
            need(fact in known)
            cases = self.cases(*fact)
        else:
            cases = steps.cases(entry, conditions)
        for case in cases:
            self.subtree(rest, self.learn(known, case), steps)

    def is_conflict(self, tree, labels, names):
        try:
            need(same(names, [name for name in self.hypotheses if name in names]))
            return same(labels, self.refute(tree, [self.hypotheses[name] for name in names]))
        except Untrue:
            return False


def with_cases(c, p, claim):
    goal = "goal" if claim in ("implied", "not-implied") else ""
    keys(p, f"kind variables constraints definitions formulas {goal}", "objective relaxed integers")
    s = Formulas(p)
    if claim == "infeasible" or (claim == "implied" and "point" not in c):
        proof_keys(c, "cases conflict")
        conflict = typed(c["conflict"], list)
        # A formula may be named like a bound's label, so try every place where the labels can end.
        ends = range(len(conflict) + 1)
        need(any(s.is_conflict(c["cases"], conflict[:k], conflict[k:]) for k in ends))
        return
    if claim == "bound":
        proof_keys(c, "bound cases" + (" point objective" if "point" in c else ""))
        s.refute(c["cases"], s.hypotheses.values(), s.better(c["bound"]))
        if "point" in c:
            values = s.feasible(s.vector(c["point"]))
            need(s.value(s.wide.cost, values) == s.wide.sense * number(c["objective"]))
        return
    x = s.vector(c.get("point"))
    values = s.feasible(x)
    if claim == "optimal":
        attained = typed(c.get("attained"), bool)
        proof_keys(c, "objective attained point cases" + ("" if attained else " limit_point"))
        s.refute(c["cases"], s.hypotheses.values(), s.better(c["objective"], not attained))
        v = s.wide.sense * number(c["objective"])
        if attained:
            need(s.value(s.wide.cost, values) == v)
        else:
            limit = s.vector(c["limit_point"])
            back = [a - b for a, b in zip(x, limit)]
            need(not any(a for name, a in zip(s.plain.names, back) if name in s.integers))
            # This close the cost is affine, so two of its values give its limit.
            need(2 * s.cost(limit, 1 / HUGE, back) - s.cost(limit, 2 / HUGE, back) == v)
    elif claim == "unbounded":
        proof_keys(c, "point ray")
        ray = s.vector(c["ray"])
        need(s.is_whole(ray))
        need(s.wide.cost is not None and s.cost(x, 2 * HUGE, ray) < s.cost(x, HUGE, ray))
    elif claim == "implied":
        proof_keys(c, "point cases")
        s.refute(c["cases"], [*s.hypotheses.values(), (s.goal, False)])
    else:
        need(claim == "feasible" or (claim == "not-implied" and not values[s.goal]))
        proof_keys(c, "point")
