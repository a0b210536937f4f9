"""Small valid certificates of every claim, and a way to edit them."""

import json

DROP = object()


def certificate(claim, problem, **proof):
    return {
        "format": "exactlp-certificate",
        "version": 1,
        "claim": claim,
        "problem": problem,
        **proof,
    }


def matrix(*rows, **extra):
    entries = [[i, j, str(a)] for i, row in enumerate(rows) for j, a in enumerate(row) if a]
    return {
        "kind": "matrix",
        "rows": len(rows),
        "columns": len(rows[0]),
        "entries": entries,
        **extra,
    }


def row(name, terms, sides):
    return {"name": name, "terms": terms, "sides": sides}


def system(variables, *constraints, **extra):
    variables = [{"name": name, "sides": sides} for name, sides in variables.items()]
    return {"kind": "linear", "variables": variables, "constraints": list(constraints), **extra}


def objective(sense, terms, constant="0"):
    return {"sense": sense, "terms": terms, "constant": constant}


def end(value, attained, point, *sum_):
    return {"objective": value, "attained": attained, "multipliers": list(sum_), "point": point}


def edit(name, changes=None, samples=None):
    """Return a fresh copy of a sample, with the values at paths like "problem.rows" replaced."""
    result = json.loads(json.dumps((samples or VALID)[name]))
    for path, value in (changes or {}).items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
        parent = result
        for step in steps:
            parent = parent[step]
        if value is DROP:
            del parent[last]
        else:
            parent[last] = value
    return result


QUADRANT = {"x": {">=": "0"}, "y": {">=": "0"}}
CAP = row("cap", {"x": "1/2", "y": "1/3"}, {"<=": "1"})
OPEN_CAP = row("cap", {"x": "1/2", "y": "1/3"}, {"<": "1"})
LINK = row("link", {"x": "1", "y": "-1"}, {"=": "1/2"})
CLASH = system(
    {"x": {">=": "0"}, "y": {}},
    row("budget", {"x": "2", "y": "1"}, {"<": "5"}),
    row("need", {"y": "1"}, {">=": "5", "<=": "9"}),
)
REFUTATION = {
    "multipliers": [
        ["constraint", "budget", "<", "1"],
        ["constraint", "need", ">=", "1"],
        ["bound", "x", ">=", "2"],
    ],
    "conflict": ["budget", "need", "x >= 0"],
}

VALID = {
    "max-support": certificate(
        "max-support",
        matrix([1, -1, 0], [0, 0, 5]),
        x=["1", "1", "0"],
        y=["0", "1"],
        kernel_support=[0, 1],
        image_support=[2],
    ),
    "positive-kernel": certificate(
        "positive-kernel",
        matrix(["1/2", "-1/3"], row_names=["mass"], column_names=["in", "out"]),
        x=["2/5", "6/10"],
    ),
    "no-positive-kernel": certificate(
        "no-positive-kernel", matrix([1, -1, 2], [1, -1, 0]), y=["1", "-1"]
    ),
    "positive-image": certificate(
        "positive-image", matrix([1, "-1/2"], [0, 1], source="oracle"), y=["1", "2/3"]
    ),
    "no-positive-image": certificate(
        "no-positive-image", matrix([1, -2, 7]), x=["2", "1", "0"], info={"a": [1, None, True]}
    ),
    "feasible": certificate(
        "feasible", system(QUADRANT, OPEN_CAP, LINK, relaxed=["x"]), point={"x": "1/2", "y": "0"}
    ),
    "infeasible": certificate("infeasible", CLASH, **REFUTATION),
    "infeasible-equation": certificate(
        "infeasible",
        system({"x": {"<=": "0/7"}, "y": {"=": "0"}}, LINK),
        multipliers=[
            ["bound", "y", "=", "1"],
            ["bound", "x", "<=", "1"],
            ["constraint", "link", "=", "1"],
        ],
        conflict=["link", "x <= 0/7", "y = 0"],
    ),
    "maximum": certificate(
        "optimal",
        system(QUADRANT, CAP, objective=objective("maximize", {"x": "1", "y": "1"}, "1/2")),
        objective="7/2",
        attained=True,
        point={"x": "0", "y": "3"},
        multipliers=[["constraint", "cap", "<=", "3"], ["bound", "x", ">=", "1/2"]],
    ),
    "minimum": certificate(
        "optimal",
        system(QUADRANT, LINK, objective=objective("minimize", {"y": "2", "x": "-1"})),
        objective="-1/2",
        attained=True,
        point={"x": "1/2", "y": "0"},
        multipliers=[["constraint", "link", "=", "-1"], ["bound", "y", ">=", "1"]],
    ),
    "supremum": certificate(
        "optimal",
        system(QUADRANT, OPEN_CAP, objective=objective("maximize", {"x": "1", "y": "1"})),
        objective="3",
        attained=False,
        point={"x": "0", "y": "0"},
        limit_point={"x": "0", "y": "3"},
        multipliers=[["constraint", "cap", "<", "3"], ["bound", "x", ">=", "1/2"]],
    ),
    "infimum": certificate(
        "optimal",
        system({"x": {">": "2"}}, objective=objective("minimize", {"x": "1"})),
        objective="2",
        attained=False,
        point={"x": "3"},
        limit_point={"x": "2"},
        multipliers=[["bound", "x", ">", "1"]],
    ),
    "unbounded": certificate(
        "unbounded",
        system(
            {**QUADRANT, "z": {"<": "4"}}, LINK, objective=objective("maximize", {"x": "1"}, "-9")
        ),
        point={"x": "1/2", "y": "0", "z": "0"},
        ray={"x": "1/3", "y": "1/3", "z": "0"},
    ),
    "relative-interior": certificate(
        "relative-interior",
        system(
            {**QUADRANT, "z": {">=": "0"}, "w": {"=": "1"}},
            row("pinch", {"x": "1", "y": "2"}, {"<=": "0", ">": "-1"}),
        ),
        point={"x": "0", "y": "0", "z": "1", "w": "1"},
        multipliers=[
            ["constraint", "pinch", "<=", "1"],
            ["bound", "x", ">=", "1"],
            ["bound", "y", ">=", "2"],
        ],
        implied_equalities=["pinch", "x >= 0", "y >= 0"],
    ),
    "implied": certificate(
        "implied",
        system(
            QUADRANT,
            OPEN_CAP,
            LINK,
            goal=[
                row("small", {"x": "1"}, {"<": "2", ">": "-1"}),
                row("gap", {"x": "2", "y": "-2"}, {"=": "1"}),
            ],
        ),
        point={"x": "1/2", "y": "0"},
        proofs=[
            [["bound", "x", ">=", "1"]],
            [["constraint", "cap", "<", "2"], ["bound", "y", ">=", "2/3"]],
            [["constraint", "link", "=", "2"]],
            [["constraint", "link", "=", "-2"]],
        ],
    ),
    "vacuous": certificate(
        "implied", {**CLASH, "goal": [row("absurd", {}, {">": "1"})]}, **REFUTATION
    ),
    "not-implied": certificate(
        "not-implied",
        system(QUADRANT, CAP, goal=[row("small", {"x": "1"}, {">=": "0", "<": "2"})]),
        point={"x": "2", "y": "0"},
    ),
    "irreducible": certificate(
        "infeasible", CLASH, **REFUTATION, points=[{"y": "5"}, {}, {"x": "-1", "y": "5"}]
    ),
    "pinned": certificate(
        "pinned",
        system(
            {**QUADRANT, "z": {}, "w": {">=": "0"}},
            row("pinch", {"x": "1", "y": "2"}, {"<=": "0"}),
            row("tie", {"x": "1", "z": "2"}, {"=": "1"}),
        ),
        pinned={"x": "0", "y": "0", "z": "2/4"},
        point={"x": "0", "y": "0", "z": "1/2", "w": "0"},
        other_point={"x": "0", "y": "0", "z": "1/2", "w": "1"},
        multipliers=[
            ["constraint", "pinch", "<=", "1"],
            ["bound", "x", ">=", "1"],
            ["bound", "y", ">=", "2"],
        ],
        proofs=[
            [["bound", "x", ">=", "1"]],
            [["constraint", "pinch", "<=", "-1"]],
            [["constraint", "tie", "=", "1"]],
        ],
    ),
    "ranges": certificate(
        "ranges",
        system(
            {"x": {">=": "0", "<": "2"}, "y": {}}, row("above", {"y": "1", "x": "-1"}, {">=": "1"})
        ),
        ranges={
            "x": [
                end("0", True, 0, ["bound", "x", ">=", "1"]),
                end("2", False, 1, ["bound", "x", "<", "1"]),
            ],
            "y": [
                end("1", True, 0, ["constraint", "above", ">=", "1"], ["bound", "x", ">=", "1"]),
                {"ray": 2},
            ],
        },
        point={"x": "1", "y": "2"},
        points=[{"y": "1"}, {"x": "2", "y": "3"}, {"y": "1/2"}],
    ),
    "redundant": certificate(
        "redundant",
        system(
            QUADRANT,
            row("small", {"x": "1"}, {"<": "3"}),
            CAP,
            LINK,
            row("again", {"x": "2", "y": "-2"}, {"=": "1"}),
        ),
        redundant=["small", "again"],
        point={"x": "1/2", "y": "0"},
        proofs=[
            [["constraint", "cap", "<=", "2"], ["bound", "y", ">=", "2/3"]],
            [["constraint", "link", "=", "2"]],
            [["constraint", "link", "=", "-2"]],
        ],
        points=[{"x": "7/2", "y": "3"}, {}],
    ),
}
