"""Seeded random formulas, each written as text and for z3."""

from fractions import Fraction
from operator import eq, ge, gt, le, lt, ne

import z3

RELATIONS = {"<": lt, "<=": le, "=": eq, "!=": ne, ">=": ge, ">": gt}
VARIABLES = "xyz"


def greater(a, b):
    return z3.If(a >= b, a, b)


def term(random, depth):
    kind = random.choice(["sum"] * 3 + ["abs", "max", "min", "ite"]) if depth else "leaf"
    if kind == "leaf":
        a, b, name = (
            random.randint(-2, 2),
            Fraction(random.randint(-4, 4), 2),
            random.choice(VARIABLES),
        )
        return f"{a or 1} {name} + {b}", (a or 1) * z3.Real(name) + z3.RealVal(str(b))
    (s, a), (t, b), (u, c) = (term(random, random.randrange(depth)) for _ in range(3))
    if kind == "sum":
        factor = random.choice((1, -1, 2))
        return f"{s} + {factor}*({t})", a + factor * b
    if kind == "abs":
        return random.choice(("abs({})", "Abs[{}]", "|{}|")).format(s), greater(a, -a)
    if kind == "max":
        return f"max({s}, {t}, {u})", greater(a, greater(b, c))
    if kind == "min":
        return f"Min({s}, {t})", -greater(-a, -b)
    where, f = formula(random, 0)
    return f"Piecewise(({s}, {where}), ({t}, True))", z3.If(f, a, b)


def formula(random, depth, term_depth=0):
    kind = (
        random.choice(["atom", "and", "or", "or", "not", "implies", "iff", "xor", "if"])
        if depth
        else "atom"
    )
    if kind == "atom":
        (s, a), (t, b), sign = (
            term(random, term_depth),
            term(random, 0),
            random.choice(list(RELATIONS)),
        )
        return f"{s} {sign} {t}", RELATIONS[sign](a, b)
    (s, f), (t, g), (u, h) = (formula(random, depth - 1, term_depth) for _ in range(3))
    return {
        "and": (f"({s}) and ({t}) and ({u})", z3.And(f, g, h)),
        "or": (f"({s}) {random.choice(('or', '|', '||'))} ({t})", z3.Or(f, g)),
        "not": (f"not ({s})", z3.Not(f)),
        "implies": (f"({s}) -> ({t})", z3.Implies(f, g)),
        "iff": (f"({s}) <-> ({t})", f == g),
        "xor": (f"Xor({s}, {t})", z3.Xor(f, g)),
        "if": (f"ITE({s}, {t}, {u})", z3.If(f, g, h)),
    }[kind]


def problem(random):
    """Hypotheses, a goal and an objective, as pairs of text and z3."""
    given = [
        formula(random, random.randint(0, 2), random.randint(0, 2))
        for _ in range(random.randint(1, 5))
    ]
    if random.random() < 0.6:
        size = sum(greater(z3.Real(name), -z3.Real(name)) for name in VARIABLES)
        given.append(("|x| + |y| + |z| <= 3", size <= 3))
    return given, formula(random, 1, 1), term(random, 2)


def is_satisfiable(*formulas):
    solver = z3.SolverFor("QF_LRA")
    solver.add(*formulas)
    return solver.check() == z3.sat
