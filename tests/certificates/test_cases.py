from itertools import pairwise, product

import pytest

from certificates import LimitError, check

from .case_samples import WITH_CASES, XY, P, Q, X, define, e, leaf, problem, split
from .naive import is_true
from .samples import DROP, certificate, edit, row
from .verdicts import accepts, assert_rejected

STATEMENTS = {
    "formula-feasible": "is feasible.\nLinear system over the reals; variables: 2, constraints: 1, "
    "formulas: 1, nonzeros: 2.\nThis is about the relaxation",
    "formula-not-implied": "The goal is not implied",
    "formula-vacuous": "only because the hypotheses contradict one another",
    "formula-implied": "consistent, and imply the goal",
    "negation": "consistent, and imply the goal",
    "max": "The minimum is 3/2.",
    "min": "The maximum is 1.",
    "ite": "The infimum is 0, and it is not attained.",
    "formula-supremum": "The supremum is 1, and it is not attained.",
    "formula-unbounded": "unbounded above",
}
FIRST, SECOND, THIRD = (f"problem.definitions.{k}" for k in range(3))
OR = WITH_CASES["or"]["cases"]
UNDEFINED = "is no formula that is defined before its use"
UNKNOWN = "which is not known there"
BAD_SPLIT = "cases[0] splits a fact that is not known there"

# A sample, an edit that breaks one condition, and the whole message.
FALSE = [
    # The problem
    ("abs", {"problem.formulas": DROP}, "problem lacks 'formulas'"),
    ("abs", {"problem.goal": "p"}, "problem has the unexpected key 'goal'"),
    ("negation", {"problem.goal": DROP}, "problem lacks 'goal'"),
    ("negation", {"problem.goal": [row("g", {}, {"=": "0"})]}, "a formula's name is not a string"),
    ("negation", {"problem.goal": "x"}, f"'x' {UNDEFINED}"),
    ("abs", {"points": []}, "the certificate has the unexpected key 'points'"),
    (
        "abs",
        {"claim": "pinned"},
        "the claim of a linear problem is not 'feasible' or 'not-implied' or 'unbounded' or "
        "'infeasible' or 'implied' or 'optimal' or 'bound'",
    ),
    ("abs", {f"{SECOND}.name": "t"}, "the variables and definitions repeats the name 't'"),
    ("abs", {f"{SECOND}.name": "x"}, "the variables and definitions repeats the name 'x'"),
    (
        "or",
        {"problem.formulas.0.name": "cap"},
        "the constraints and formulas repeats the name 'cap'",
    ),
    (
        "or",
        {"problem.formulas.0.name": "outside"},
        "the constraints and formulas repeats the name 'outside'",
    ),
    ("abs", {"problem.formulas.0.holds": "t"}, f"'t' {UNDEFINED}"),
    ("or", {f"{THIRD}.of.1": "f"}, f"'f' {UNDEFINED}"),
    ("or", {f"{THIRD}.of.1": "yes"}, f"'yes' {UNDEFINED}"),
    ("abs", {f"{FIRST}.of.0.terms.t": "1"}, "terms has the unknown variable 't'"),
    (
        "abs",
        {"problem.definitions": [define("p", ">", e(-1, t=1)), define("t", "abs", e(x=1))]},
        "terms has the unknown variable 't'",
    ),
    ("or", {f"{SECOND}.of.0.terms.p": "0"}, "terms has the unknown variable 'p'"),
    (
        "abs",
        {"problem.constraints": [row("c", {"t": "1"}, {})]},
        "constraint 'c': terms has the unknown variable 't'",
    ),
    ("abs", {"problem.relaxed": ["t"]}, "relaxed has the unknown variable 't'"),
    ("ite", {"problem.objective.terms.p": "0"}, "objective terms has the unknown variable 'p'"),
    ("abs", {f"{FIRST}.of.0.constant": DROP}, "an expression lacks 'constant'"),
    *(
        ("ite", {SECOND: define("t", kind, *of)}, "'t' has the wrong arguments")
        for kind, *of in [
            ("max",),
            ("min", "p"),
            ("abs", e(), e()),
            ("ite", e(), "p", e()),
            ("<",),
            ("=", "p"),
            ("not", "p", "p"),
            ("and", e()),
            ("xor", "p"),
            ("iff", "p", "p", "p"),
            ("if", "p", "p"),
        ]
    ),
    # Points
    ("formula-feasible", {"point.x": "2"}, "the point violates 'f'"),
    ("formula-feasible", {"point.y": "1"}, "the point violates 'f'"),
    ("formula-feasible", {"point.x": "5"}, "the point violates constraint 'cap' (<=)"),
    ("formula-feasible", {"point.x": "-1"}, "the point violates bound 'x' (>=)"),
    ("formula-feasible", {"point.y": DROP}, "point lacks 'y'"),
    ("max", {"point.t": "1"}, "point has the unexpected key 't'"),
    ("formula-not-implied", {"point.x": "0"}, "the point violates 'p'"),
    ("formula-not-implied", {"point.y": "0"}, "the goal holds at the point"),
    ("formula-implied", {"point.x": "0"}, "the point violates 'p'"),
    # The shape of a tree
    ("or", {"cases": []}, "a case is missing"),
    ("or", {"cases.2": DROP}, "a case is missing"),
    ("or", {f"{THIRD}.of": ["p", "q", "q"]}, "a case is missing"),
    ("or", {"cases": [*OR, OR[2]]}, "cases[3] is beyond the end of the tree"),
    ("empty-or", {"cases": [split("no")] * 2}, "cases[1] is beyond the end of the tree"),
    ("empty-or", {f"{FIRST}.kind": "and"}, "a case is missing"),
    ("or", {"cases.0.truth": 1}, "cases[0] is not a boolean"),
    ("or", {"cases.0.multipliers": []}, "cases[0] has the unexpected key 'multipliers'"),
    # What a branch knows
    ("or", {"cases.2": OR[1]}, f"cases[2] uses atom 'p' (<), {UNKNOWN}"),
    ("or", {"cases.1": OR[2]}, f"cases[1] uses atom 'q' (>=), {UNKNOWN}"),
    ("or", {"cases": [OR[1]]}, f"cases[0] uses atom 'p' (<), {UNKNOWN}"),
    (
        "abs",
        {"cases.2": WITH_CASES["abs"]["cases"][1]},
        f"cases[2] uses piece 1 't' (=), {UNKNOWN}",
    ),
    (
        "ite",
        {"cases.1.multipliers.1.2": ">="},
        "multipliers[1] names no condition: 'piece 1' 't' '>='",
    ),
    (
        "max",
        {"cases.0.multipliers.1.2": "<="},
        "multipliers[1] names no condition: 'piece 1' 't' '<='",
    ),
    ("or", {"cases.0.truth": False}, BAD_SPLIT),
    ("or", {"cases.0.split": "p"}, BAD_SPLIT),
    ("or", {"cases.0.split": "x"}, BAD_SPLIT),
    ("abs", {"cases.0.truth": False}, BAD_SPLIT),
    ("formula-implied", {"cases.0.truth": True}, BAD_SPLIT),
    (
        "or",
        {"cases": [*OR[:2], split("p"), OR[1]]},
        "cases[2] splits a fact that is not known there",
    ),
    # Leaves. The negation of x > 0 is not strict, and x >= 0 does not contradict it.
    (
        "negation",
        {f"{FIRST}.kind": ">", "cases.0.multipliers.0.2": "<="},
        "the sum is no contradiction",
    ),
    ("negation", {f"{FIRST}.kind": ">"}, "multipliers[0] names no condition: 'atom' 'g' '<'"),
    ("abs", {f"{SECOND}.of.0.constant": "-1/2"}, "the sum is no contradiction"),
    ("abs", {"cases.1.multipliers.1.3": "1"}, "the sum has the wrong coefficient of 't'"),
    ("max", {"cases.0.multipliers.1.3": "-1"}, "the factor of piece 1 't' (>=) is negative"),
    (
        "or",
        {"cases.1": leaf("objective,,<")},
        "multipliers[0] names no condition: 'objective' '' '<'",
    ),
    # Conflicts
    ("or", {"conflict.2": DROP}, BAD_SPLIT),
    ("formula-vacuous", {"conflict.1": DROP}, f"cases[0] uses atom 'p' (<=), {UNKNOWN}"),
    ("formula-vacuous", {"conflict": ["is not", "is"]}, "conflict[0] should be 'is'"),
    ("or", {"conflict.0": DROP}, "conflict[0] should be 'cap'"),
    ("or", {"conflict": ["cap", "x >= 0", "outside", "f"]}, "conflict has length 4, not 3"),
    # The goal is no hypothesis, so its negation cannot be part of their contradiction.
    ("negation", {"point": DROP, "conflict": ["x >= 0"]}, f"cases[0] uses atom 'g' (<), {UNKNOWN}"),
    # Optima
    ("max", {"problem.objective": DROP}, "the problem has no objective"),
    ("max", {"attained": 1}, "attained is not a boolean"),
    ("max", {"point.x": "0"}, "the objective stated is not reached"),
    ("max", {"point.x": "0", "objective": "5/2"}, "the sum is no contradiction"),
    ("min", {"point.x": "0", "objective": "0"}, "the sum is no contradiction"),
    (
        "max",
        {"attained": False, "limit_point": {"x": "1"}},
        "multipliers[0] names no condition: 'objective' '' '<'",
    ),
    (
        "max",
        {"attained": False, "limit_point": {"x": "1"}, "cases.0.multipliers.0.2": "<="},
        "the sum is no contradiction",
    ),
    ("ite", {"limit_point": DROP}, "the certificate lacks 'limit_point'"),
    ("ite", {"limit_point.x": "1/2"}, "the objective stated is not reached"),
    ("ite", {"point.x": "-1"}, "the objective stated is not reached"),  # from the wrong side
    ("formula-supremum", {"point.x": "1"}, "the point violates 'p'"),
    (
        "formula-supremum",
        {"limit_point.x": "2"},
        "the way to the limit point violates bound 'x' (<=)",
    ),
    # The formula holds at the point and at the limit, and fails only on the last of the way.
    (
        "formula-supremum",
        {
            "problem.definitions": [
                define("a", "<", e("-999/1000", x=1)),
                define("b", "=", e(-1, x=1)),
                define("p", "or", "a", "b"),
            ]
        },
        "the way to the limit point violates 'p'",
    ),
    # Rays
    ("formula-unbounded", {"problem.objective": DROP}, "the problem has no objective"),
    ("formula-unbounded", {"point.x": "2"}, "the point violates 'p'"),
    ("formula-unbounded", {"ray.y": "-1/1000000"}, "the ray violates bound 'y' (>=)"),
    ("formula-unbounded", {SECOND: define("p", "<=", e(-(10**40), t=1))}, "the ray violates 'p'"),
    (
        "formula-unbounded",
        {"ray": {"x": "0", "y": "1"}},
        "the objective does not improve along the ray",
    ),
    (
        "formula-unbounded",
        {"problem.objective.sense": "minimize"},
        "the objective does not improve along the ray",
    ),
    (
        "formula-unbounded",
        {FIRST: define("t", "min", e(2, x=1), e(10**40))},
        "the objective does not improve along the ray",
    ),
]

# Edits that the specification allows.
TRUE = {
    "a formula that is listed and not used": (
        "or",
        {"conflict": ["cap", "x >= 0", "idle", "outside"]},
    ),
    "a split with one case": ("or", {"cases": [OR[0], split("p"), *OR[1:]]}),
    "a split within a split": ("or", {"cases": [OR[0], OR[0], OR[1], OR[1], OR[2]]}),
    "a term with one piece": (
        "abs",
        {
            FIRST: define("t", "min", e(x=1)),
            "cases": WITH_CASES["abs"]["cases"][1:2],
            "conflict.0": DROP,
        },
    ),
    "a listed formula named like a bound": (
        "or",
        {"problem.formulas.1.name": "x >= 0", "conflict.2": "x >= 0"},
    ),
    "an unlisted formula named like a bound": ("or", {"problem.formulas.0.name": "x >= 0"}),
}


@pytest.mark.parametrize("name", WITH_CASES)
def test_valid(name):
    sample = edit(name, samples=WITH_CASES)
    assert STATEMENTS.get(name, "The system is infeasible.") in check(sample)
    assert sample == WITH_CASES[name]
    assert is_true(sample)


@pytest.mark.parametrize(("name", "changes", "message"), FALSE)
def test_false(name, changes, message):
    assert_rejected(edit(name, changes, WITH_CASES), message)


@pytest.mark.parametrize("what", TRUE)
def test_true(what):
    sample = edit(*TRUE[what], WITH_CASES)
    assert is_true(sample)
    assert check(sample)


def holds(definitions, **point):
    """Ask whether f holds at a point, by both claims and of both checkers."""
    variables, point = {name: {} for name in point}, {name: str(a) for name, a in point.items()}
    yes = certificate("feasible", problem(variables, definitions, {"it": "f"}), point=point)
    no = certificate("not-implied", problem(variables, definitions, {}, goal="f"), point=point)
    assert accepts(yes) == is_true(yes) != is_true(no) == accepts(no)
    return accepts(yes)


@pytest.mark.parametrize(
    ("kind", "table"),
    [("<", "100"), ("<=", "110"), ("=", "010"), ("!=", "101"), (">=", "011"), (">", "001")],
)
def test_an_atom_at_a_point(kind, table):
    atom = [define("f", kind, e("-1/3", x="2/3"))]
    assert [holds(atom, x=x) for x in (0, "1/2", 1)] == [bit == "1" for bit in table]


@pytest.mark.parametrize(
    ("kind", "of", "table"),
    [
        ("not", "p", "10"),
        ("and", "", "1"),
        ("or", "", "0"),
        ("and", "pqr", "00000001"),
        ("or", "pqr", "01111111"),
        ("implies", "pq", "1101"),
        ("iff", "pq", "1001"),
        ("xor", "pq", "0110"),
        ("if", "pqr", "01010011"),
    ],
)
def test_a_connective_at_a_point(kind, of, table):
    definitions = [define(name, ">", e(**{name.upper(): 1})) for name in of]
    definitions.append(define("f", kind, *of))
    points = [dict(zip(of.upper(), bits)) for bits in product((0, 1), repeat=len(of))]
    assert [holds(definitions, **point) for point in points] == [bit == "1" for bit in table]


@pytest.mark.parametrize(
    ("term", "values"),
    [
        (("abs", e(-1, x=1)), [3, 1, 1]),
        (("max", e(x=1), e(1), e(x=-2)), [4, 1, 2]),
        (("min", e(x=1), e(-1), e(x=-2)), [-2, -1, -4]),
        (("ite", "p", e(x=3), e(7)), [7, 7, 6]),
    ],
)
def test_a_term_at_a_point(term, values):
    for x, value in zip((-2, 0, 2), values):
        assert holds([P, define("t", *term), define("f", "=", e(-value, t=1))], x=x)


def words(variables, definitions, formulas=None, *constraints):
    """Return the lines that spell out the goal g, which fails where every variable is 0."""
    p = problem(variables, definitions, formulas or {}, *constraints, goal="g")
    proof = certificate("not-implied", p, point=dict.fromkeys(variables, "0"))
    return check(proof).split("\n")[2:]


@pytest.mark.parametrize(
    ("definitions", "goal"),
    [
        ([define("g", "!=", e(x=-1, y="2/3"))], "-x + 2/3 y != 0"),
        ([define("g", "<", e(5))], "5 < 0"),
        ([define("g", ">", e(-5))], "0 - 5 > 0"),
        ([define("g", "=", e(10, x=0))], "0 x + 10 = 0"),
        ([define("g", "or")], "or()"),
        (
            [P, Q, define("a", "and", "p", "q"), define("g", "if", "q", "a", "q")],
            "if(y >= 0, and(x > 0, y >= 0), y >= 0)",
        ),
        (
            [define("t", "abs", e(-1, x=1)), define("g", ">", e("1/2", y=1, t=-2))],
            "y - 2 abs(x - 1) + 1/2 > 0",
        ),
        (
            [P, define("t", "ite", "p", e(y=1), e()), define("g", "<", e(t=-1))],
            "-ite(x > 0, y, 0) < 0",
        ),
    ],
)
def test_the_goal_in_words(definitions, goal):
    assert words(XY, definitions) == [f"Goal: {goal}", "Given: nothing"]


def test_the_hypotheses_in_words():
    cap = row("cap", {"x": "1", "y": "1"}, {"<=": "4"})
    lines = words({"x": {">=": "0"}, "y": {}}, [Q, define("g", "not", "q")], {"up": "q"}, cap)
    assert lines == ["Goal: not(y >= 0)", "Given: x + y <= 4", "Given: x >= 0", "Given: y >= 0"]


def test_many_formulas_are_counted():
    lines = words(XY, [Q, define("g", "not", "q")], {f"f{k}": "q" for k in range(21)})
    assert lines == ["Goal: not(y >= 0)", "Given: too much to list; conditions: 21"]


@pytest.mark.parametrize("name", ["abs(x)", "x > 0, x", "x\nGiven: x"])
def test_a_variable_cannot_pass_for_a_formula(name):
    lines = words({name: {}}, [define("g", ">", e(**{name: 1}))])
    assert lines == [f"Goal: {name!r} > 0", "Given: nothing"]


def test_a_long_definition_gets_a_line_of_its_own():
    lines = words(X, [P, define("a\nb", "or", *"p" * 100), define("g", "and", "a\nb", "p")])
    where = f"Where: 'a\\nb' is or({', '.join(['x > 0'] * 100)})"
    assert lines == ["Goal: and('a\\nb', x > 0)", "Given: nothing", where]


def test_shared_parts_do_not_blow_up_the_words():
    names = ["p", *(f"d{k}" for k in range(20)), "g"]
    doubling = [define(name, "and", last, last) for last, name in pairwise(names)]
    assert len("".join(words(X, [P, *doubling]))) < 10_000


def test_a_long_chain_of_formulas():
    chain = [define("f0", ">=", e(x=1))]
    chain += [define(f"f{k + 1}", "not", f"f{k}") for k in range(5000)]
    p = problem({"x": {">=": "0"}}, chain, {}, goal="f5000")
    proof = certificate("implied", p, point={"x": "0"}, cases=[leaf("atom,f0,<", "bound,x,>=")])
    statement = check(proof)
    assert "imply the goal" in statement
    assert statement.count("not(") == 5000
    p["goal"] = "f4999"
    assert not accepts(proof)


def test_a_long_chain_of_terms():
    chain = [define(f"t{k + 1}", "abs", e(1, **{f"t{k}": 1})) for k in range(5000)]
    p = problem({"t0": {}}, [*chain, define("f", "=", e(-5000, t5000=1))], {"sum": "f"})
    assert accepts(certificate("feasible", p, point={"t0": "0"}))
    assert not accepts(certificate("feasible", p, point={"t0": "1"}))


@pytest.mark.parametrize("deep_first", [True, False])
def test_a_deep_tree(deep_first):
    definitions, below = [P], "p"
    for k in range(2000):
        definitions.append(define(f"f{k}", "or", *([below, "p"] if deep_first else ["p", below])))
        below = f"f{k}"
    splits, end = [split(f"f{k}") for k in reversed(range(2000))], leaf("atom,p,>", "bound,x,<=")
    tree = splits + [end] * 2000 if deep_first else [step for s in splits for step in (s, end)]
    p = problem({"x": {"<=": "0"}}, definitions, {"deep": below})
    conflict = ["x <= 0", "deep"]
    assert "infeasible" in check(
        certificate("infeasible", p, cases=[*tree, end], conflict=conflict)
    )
    assert not accepts(certificate("infeasible", p, cases=tree, conflict=conflict))


def test_the_limit_on_a_common_denominator_covers_points(monkeypatch):
    monkeypatch.setattr("certificates.arithmetic.MAX_DIGITS", 50)
    monkeypatch.setattr("certificates.arithmetic.MAX_SHARED_DIGITS", 50)
    point = {"x": f"1/{2**130}", "y": f"1/{3**80}"}
    with pytest.raises(LimitError):
        check(certificate("feasible", problem(XY, [], {}), point=point))
