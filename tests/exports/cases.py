"""Valid certificates for the exporters: edge cases, awkward names and solved random problems."""

import random

import sympy

import exactlp
from exactlp.exports.targets import exported
from exactlp.model.spelling import answer_in
from exactlp.questions.table import question_of
from tests.certificates import case_samples
from tests.certificates.samples import VALID, certificate, matrix, objective, row, system
from tests.search.formulas import problem

NOTHING = system({})
NO_MATRIX = {"kind": "matrix", "rows": 0, "columns": 0, "entries": []}
LONG = "1" + "0" * 4400

EDGES = {
    "nothing": certificate("feasible", NOTHING, point={}),
    "nothing-inside": certificate(
        "relative-interior", NOTHING, point={}, multipliers=[], implied_equalities=[]
    ),
    "no-variables": certificate(
        "infeasible",
        system({}, row("free", {}, {}), row("never", {}, {"<=": "-1"})),
        multipliers=[["constraint", "never", "<=", "1"]],
        conflict=["never"],
    ),
    "no-objective-terms": certificate(
        "optimal",
        system({"x": {}}, objective=objective("minimize", {"x": "0"})),
        objective="0",
        attained=True,
        point={"x": "-2/4"},
        multipliers=[],
    ),
    "constant-objective": certificate(
        "optimal",
        system({}, objective=objective("maximize", {}, "-6/4")),
        objective="-3/2",
        attained=True,
        point={},
        multipliers=[],
    ),
    "no-constraints": certificate(
        "unbounded",
        system({"x": {}}, objective=objective("minimize", {"x": "-1"}, "1/2")),
        point={"x": "0"},
        ray={"x": "1"},
    ),
    "tautology": certificate(
        "implied",
        system({}, goal=[row("zero", {}, {"=": "0", "<": "1"})]),
        point={},
        proofs=[[], [], []],
    ),
    "no-matrix": certificate(
        "max-support", NO_MATRIX, x=[], y=[], kernel_support=[], image_support=[]
    ),
    "zero-row-and-column": certificate(
        "max-support",
        matrix([0, 0], ["0", -1], row_names=["a", "b"], column_names=["a", "a_sign"]),
        x=["1", "0"],
        y=["5", "-1"],
        kernel_support=[0],
        image_support=[1],
    ),
    "long-numbers": certificate(
        "optimal",
        system({"x": {">=": f"-{LONG}"}}, objective=objective("minimize", {"x": "1"})),
        objective=f"-{LONG}",
        attained=True,
        point={"x": f"-{LONG}"},
        multipliers=[["bound", "x", ">=", "1"]],
    ),
}
SAMPLES = VALID | EDGES

WORDS = """
    forall exists fun let in match end as at by if then else with where using return mod fix IF
    Prop Set Type Theorem Definition Qed Proof Admitted Eval Inline struct _ __ ' x' Q True False
    S O I nil cons eq_refl Qplus Checker Certificate constraints kernel image level worse H x x0 v0
    optimal and or not true false ite distinct assert push par ! + - * / < <= = => abs div pi Real
    -1 1 1.5 1e5 #x1 :named @a .a OBJ VAR DER lin { } % one one_eq optimum absurd best x_ge
    a_b a-b a.b a_b_2 n_1 u2603 (* *) (*) " "" ; | |a| \\ ( ) α λ Π x₁ ₁ é цена 价格 ☃ 😀 سعر
"""
NAMES = [
    *WORDS.split(),
    *(" ", "a b", "a\tb", "a\nb", "a\rb", "a\0b", "a\u2028b", "a\u202eb", "e\u0301", "\ud800"),
    "*) Axiom cheat : False. (*",
    "\n(assert false)",
    "x| () Real) (assert false) (declare-fun |y",
    "\nVER 1.0",
    *("K", "Int", "max", "t1", "«x»", "x» : K) (h : False) («y", "-/ axiom cheat : False /-"),
    *("_x", "x✝", "sorry", "\\end{align*}", "$", "50%", "a^b", "~", "&"),
]


def export(certificate, target):
    """Unchecked, so that a corrupted certificate reaches the target."""
    answer = answer_in(certificate, "")
    return exported(answer, question_of(answer.claim).statements, target)


def named(names):
    """Maximise a sum of variables, each capped by a constraint of the same name."""
    return certificate(
        "optimal",
        system(
            {name: {">=": "0"} for name in names},
            *(row(name, {name: "1"}, {"<=": str(i)}) for i, name in enumerate(names)),
            objective=objective("maximize", dict.fromkeys(names, "1"), "1"),
            relaxed=list(names),
        ),
        objective=str(1 + sum(range(len(names)))),
        attained=True,
        point={name: str(i) for i, name in enumerate(names)},
        multipliers=[["constraint", name, "<=", "1"] for name in names],
    )


def solved(seed, relations=("<=", "<=", ">=", ">=", "<", ">", "=")):
    """The solver's certificates for a random system and a random matrix."""
    rng = random.Random(seed)

    def form():
        return " + ".join(f"{rng.randint(1, 9)}/{rng.randint(1, 3)}*{v}" for v in "xy") + " - z"

    def condition():
        return f"{form()} {rng.choice(relations)} {rng.randint(-3, 3)}"

    given = [condition() for _ in range(rng.randint(2, 7))] + ["x >= -4", "y <= 5/2"]
    a = [[rng.randint(-2, 2) for _ in range(5)] for _ in range(3)]
    results = [
        exactlp.minimize(f"{form()} + 2", given),
        exactlp.maximize(f"{form()} - 1/3", given),
        exactlp.prove(condition(), given=given),
        exactlp.max_support(a),
        exactlp.positive_kernel(a),
        exactlp.positive_image(a),
    ]
    return [result.certificate for result in results]


def shared_deeply(depth):
    """Each formula uses the one before twice, so written out it would double each time."""
    x, y = sympy.symbols("x y")
    formula, term = x > 0, sympy.Abs(y)
    for k in range(depth):
        formula = sympy.Or(sympy.And(formula, y > k), sympy.And(formula, y <= k), evaluate=False)
        term = sympy.Max(term - 1, x - term, evaluate=False) if k % 8 == 0 else term
    return exactlp.prove(x >= 0, [formula, term <= 3])


def by_cases(seeds):
    results = [
        exactlp.prove("|x + y| <= |x| + |y|"),
        exactlp.minimize("max(x, 1 - x) + 2", ["a: x >= 0", "b: x <= 7"]),
        exactlp.maximize("|x|", ["|x - 1| < 2"]),
        exactlp.feasible(["1 != 1"]),
        exactlp.prove("R > 0 or Q > 0", ["not (R + Q <= 0)", "t1 = max(f2, 0)"]),
        exactlp.prove("min(x, y, z, 1) <= (x + y + z)/3"),
        exactlp.prove("Piecewise((x, x > y), (y, True)) = max(x, y, x - 1)", ["x != y"]),
        exactlp.prove(" or ".join(f"x = {k}" for k in range(11)), ["0 <= x <= 10"], integers=["x"]),
        shared_deeply(3),
    ]
    for seed in seeds:
        given, goal, f = problem(random.Random(seed))
        texts = [text for text, _ in given]
        results += [
            exactlp.feasible(texts),
            exactlp.prove(goal[0], texts),
            exactlp.minimize(f[0], texts),
        ]
    found = [r.certificate for r in results] + list(case_samples.WITH_CASES.values())
    return [c for c in found if "definitions" in c["problem"] and c["claim"] != "unbounded"]


def cores(certificates, target, **flags):
    for each in certificates:
        try:
            yield exactlp.export(each, target, core=True, **flags)
        except exactlp.InputError as error:
            assert "--core is for one bound" in str(error)
