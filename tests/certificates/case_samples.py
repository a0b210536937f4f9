"""Small valid certificates with formulas: every claim, and every kind of fact."""

from .samples import certificate, objective, row, system


def e(constant=0, **terms):
    return {"terms": {name: str(a) for name, a in terms.items()}, "constant": str(constant)}


def define(name, kind, *of):
    return {"name": name, "kind": kind, "of": list(of)}


def problem(variables, definitions, formulas, *constraints, **extra):
    formulas = [{"name": name, "holds": holds} for name, holds in formulas.items()]
    return system(variables, *constraints, definitions=definitions, formulas=formulas, **extra)


def split(name, truth=True):
    return {"split": name, "truth": truth}


def leaf(*items):
    """Spell each multiplier as "kind,name,relation", followed by its factor if that is not 1."""
    return {"multipliers": [[*item.split(","), "1"][:4] for item in items]}


X, XY = {"x": {}}, {"x": {}, "y": {}}
UNIT = {"x": {">=": "-1", "<=": "1"}}
P, Q = define("p", ">", e(x=1)), define("q", ">=", e(y=1))

WITH_CASES = {
    "formula-feasible": certificate(
        "feasible",
        problem(
            {"x": {">=": "0"}, "y": {}},
            [
                define("p", "!=", e(x=1, y=-1)),
                define("q", "=", e(-2, x=1)),
                define("f", "xor", "p", "q"),
            ],
            {"one": "f"},
            row("cap", {"x": "1", "y": "1"}, {"<=": "4"}),
            relaxed=["x"],
        ),
        point={"x": "1", "y": "0"},
    ),
    "formula-not-implied": certificate(
        "not-implied",
        problem(XY, [P, Q, define("g", "implies", "p", "q")], {"positive": "p"}, goal="g"),
        point={"x": "1", "y": "-1"},
    ),
    "abs": certificate(
        "infeasible",
        problem(UNIT, [define("t", "abs", e(x=1)), define("p", ">", e(-1, t=1))], {"far": "p"}),
        cases=[
            split("t"),
            leaf("atom,p,>", "piece 1,t,=,-1", "bound,x,<="),
            leaf("atom,p,>", "piece 2,t,=,-1", "bound,x,>="),
        ],
        conflict=["x >= -1", "x <= 1", "far"],
    ),
    "or": certificate(
        "infeasible",
        problem(
            {"x": {">=": "0"}},
            [
                define("p", "<", e(x=1)),
                define("q", ">=", e(-2, x=1)),
                define("f", "or", "p", "q"),
                define("yes", "and"),
            ],
            {"idle": "yes", "outside": "f"},
            row("cap", {"x": "1"}, {"<=": "1"}),
        ),
        cases=[split("f"), leaf("atom,p,<", "bound,x,>="), leaf("atom,q,>=", "constraint,cap,<=")],
        conflict=["cap", "x >= 0", "outside"],
    ),
    "empty-or": certificate(
        "infeasible",
        problem({}, [define("no", "or")], {"never": "no"}),
        cases=[split("no")],
        conflict=["never"],
    ),
    "formula-vacuous": certificate(
        "implied",
        problem(
            X,
            [P, define("n", "not", "p"), define("g", "=", e(-7, x=1))],
            {"is": "p", "is not": "n"},
            goal="g",
        ),
        cases=[leaf("atom,p,>", "atom,p,<=")],
        conflict=["is", "is not"],
    ),
    "formula-implied": certificate(
        "implied",
        problem(
            X,
            [define("p", "=", e(-1, x=1)), define("g", "=", e(-2, x=2))],
            {"one": "p"},
            goal="g",
        ),
        point={"x": "1"},
        cases=[split("g", False), leaf("atom,g,<", "atom,p,=,2"), leaf("atom,g,>", "atom,p,=,-2")],
    ),
    "negation": certificate(
        "implied",
        problem({"x": {">=": "0"}}, [define("g", ">=", e(x=1))], {}, goal="g"),
        point={"x": "0"},
        cases=[leaf("atom,g,<", "bound,x,>=")],
    ),
    "max": certificate(
        "optimal",
        problem(
            X,
            [define("t", "max", e(x=1), e(2, x=-1))],
            {},
            objective=objective("minimize", {"t": "1"}, "1/2"),
        ),
        objective="3/2",
        attained=True,
        point={"x": "1"},
        cases=[leaf("objective,,<,2", "piece 1,t,>=", "piece 2,t,>=")],
    ),
    "min": certificate(
        "optimal",
        problem(
            X,
            [define("t", "min", e(x=1), e(2, x=-1))],
            {},
            objective=objective("maximize", {"t": "1"}),
        ),
        objective="1",
        attained=True,
        point={"x": "1"},
        cases=[leaf("objective,,>,2", "piece 1,t,<=", "piece 2,t,<=")],
    ),
    # The objective jumps at the limit point: it is 5 there, and tends to 0.
    "ite": certificate(
        "optimal",
        problem(
            X,
            [P, define("t", "ite", "p", e(x=1), e(5))],
            {},
            objective=objective("minimize", {"t": "1"}),
        ),
        objective="0",
        attained=False,
        point={"x": "1"},
        limit_point={"x": "0"},
        cases=[
            split("t"),
            leaf("objective,,<=", "piece 1,t,=", "atom,p,>"),
            leaf("objective,,<=", "piece 2,t,="),
        ],
    ),
    "formula-supremum": certificate(
        "optimal",
        problem(
            UNIT,
            [define("p", "!=", e(-1, x=1))],
            {"hole": "p"},
            objective=objective("maximize", {"x": "1"}),
        ),
        objective="1",
        attained=False,
        point={"x": "0"},
        limit_point={"x": "1"},
        cases=[split("p"), leaf("objective,,>=", "atom,p,<"), leaf("atom,p,>", "bound,x,<=")],
    ),
    # The ray crosses a gap, in which the objective also gets worse, before it stays feasible.
    "formula-unbounded": certificate(
        "unbounded",
        problem(
            {"x": {}, "y": {">=": "0"}},
            [define("t", "abs", e(-3, x=1)), define("p", ">=", e(-2, t=1))],
            {"gap": "p"},
            objective=objective("maximize", {"t": "1"}),
        ),
        point={"x": "0", "y": "1"},
        ray={"x": "2", "y": "0"},
    ),
}


def refuted(variables, definitions, truth, cases, bounds):
    """Prove that the last definition, f, cannot have this truth value within the bounds."""
    if truth:
        given = problem(variables, definitions, {"given": "f"})
    else:
        given = problem(variables, [*definitions, define("n", "not", "f")], {"given": "n"})
    return certificate("infeasible", given, cases=cases, conflict=[*bounds, "given"])


# An atom about x, its truth value, the bound that contradicts it, and the relation then known.
for kind, truth, bound, known in [
    ("<", True, ">=", "<"),
    ("<", False, "<", ">="),
    ("<=", True, ">", "<="),
    ("<=", False, "<=", ">"),
    (">=", True, "<", ">="),
    (">=", False, ">=", "<"),
    (">", True, "<=", ">"),
    (">", False, ">", "<="),
    ("=", True, "<", "="),
    ("!=", False, "<", "="),
]:
    WITH_CASES[f"{kind} is {truth}"] = refuted(
        {"x": {bound: "0"}},
        [define("f", kind, e(x=1))],
        truth,
        [leaf(f"atom,f,{known}", f"bound,x,{bound}")],
        [f"x {bound} 0"],
    )

# The atoms p and q say x > 0 and y > 0. Each leaf refutes the opposite of what the bounds decide.
# A connective, its arguments, its truth value, what the bounds make p and q, and the leaves' atoms.
for kind, of, truth, p, q, leaves in [
    ("not", "p", False, False, False, "p"),
    ("and", "pq", True, True, False, "q"),
    ("and", "pq", False, True, True, "pq"),
    ("or", "pq", False, False, True, "q"),
    ("implies", "pq", True, True, False, "pq"),
    ("implies", "pq", False, True, True, "q"),
    ("iff", "pq", True, True, False, "qp"),
    ("iff", "pq", False, False, False, "pq"),
    ("xor", "pq", True, True, True, "qp"),
    ("xor", "pq", False, False, True, "pq"),
    ("if", "pqp", True, True, False, "qp"),
    ("if", "ppq", False, False, True, "pq"),
]:
    about = {"p": ("x", ">" if p else "<="), "q": ("y", ">" if q else "<=")}
    tree = [split("f", truth)] if len(leaves) > 1 else []
    for atom in leaves:
        variable, bound = about[atom]
        tree.append(
            leaf(f"atom,{atom},{'<=' if bound == '>' else '>'}", f"bound,{variable},{bound}")
        )
    WITH_CASES[f"{kind} is {truth}"] = refuted(
        {variable: {bound: "0"} for variable, bound in about.values()},
        [P, define("q", ">", e(y=1)), define("f", kind, *of)],
        truth,
        tree,
        [f"{variable} {bound} 0" for atom, (variable, bound) in about.items() if atom in leaves],
    )
