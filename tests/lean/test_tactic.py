"""The Lake package, built afresh and used as a Lean user would."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest
import z3

from tests.support import run

PACKAGE = Path(__file__).resolve().parents[2] / "lean"
HEAD = "import ExactLP\nopen Lean.Grind\nset_option linter.unusedVariables false\n"
FIELD = (
    "{K : Type u} [Field K] [LE K] [LT K] [Std.LawfulOrderLT K] [Std.IsLinearOrder K] "
    "[OrderedRing K]"
)
TRUE = [
    "(x y : Rat) (h : x ≤ 1) (idle : x ≥ -5) (g : y ≤ 1) : x + y ≤ 2",
    "(x y : Int) (h : x < y) : x + 1 ≤ y",
    f"{FIELD} (x y : K) (h : x / 3 + 2/5 * y < 1) (g : 0 ≤ y * 2) : x < 3",
    "(x : Rat) (h : 0.5 * x ≤ 1.25) : x / (1/2) ≤ 5 + 2⁻¹",
    "(x y : Rat) (h : (x + 1) * y ≤ 1) (g : 0 ≤ y * x) : y ≤ 1",
    "(f : Rat → Rat) (x : Rat) (h : f x < x ^ 2) : f x - x * x ≠ 0",
    "(x y : Rat) : max x y + min x y = x + y",
    "(x : Int) : x % 2 = 0 ∨ x = 2 * (x / 2) + 1",
    ": ∀ x y : Int, 2 * x ≠ 2 * y + 1",
    "(x : Rat) (p : Prop) (h : x < 0 ∧ p) (g : x > 0) : ¬ p",
    "(n : Int) (x : Rat) (h : x + n < 1) (g : 0 ≤ x) : (n : Rat) ≤ 0",
    "(x : Rat) : x ≠ 0 → (x < 0 ↔ ¬ x > 0)",
    "(n : Nat) (x : Int) (h : x ≥ n) : x ≥ 0",
    "(x : Rat) (h : x ≤ 1) : let y := x + 1; y ≤ 2",
]
FALSE = {
    "(x y : Rat) (h : x = 1) (g : y = 5/2) : x + y ≤ 2": "fails, at x = 1 y = 5/2",
    "(x y : Rat) (h : x < y) : x + 1 ≤ y": "the goal does not follow.",
    "(x : Rat) : 0 ≤ x * x": "does not follow linearly. With these terms as unknowns",
    "(x : Int) (h : x = 1) : 2 * (x / 2) = x": "x / 2 = 0",
    "(x : Rat) (n : Int) (g : n ≤ 2) (h : x ≤ n) : x ≤ 2": "in Rat: n ≤ 2",
    "(x : Nat) (h : x ≤ 1) : x ≤ 2": "For `Nat`",
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return tmp_path_factory.mktemp("package") / "lean"


@pytest.fixture
def lean(program, built, tmp_path):
    """The messages for each example, which stands on a line of its own."""
    if not built.exists():
        shutil.copytree(PACKAGE, built, ignore=shutil.ignore_patterns(".lake"))
        subprocess.run([program("lake"), "build"], cwd=built, check=True, capture_output=True)

    def messages(lines, has_command=True):
        (path := tmp_path / "Use.lean").write_text(HEAD + "\n".join(lines), encoding="utf-8")
        folders = [Path(program("lean")).parent, *[Path(sys.executable).parent] * has_command]
        environment = os.environ | {
            "LEAN_PATH": str(built / ".lake" / "build" / "lib" / "lean"),
            "PATH": os.pathsep.join(map(str, folders)),
        }
        done = subprocess.run(
            [program("lean"), "--json", path], env=environment, capture_output=True
        )
        found = [""] * len(lines)
        for message in map(json.loads, done.stdout.splitlines()):
            text = " ".join(message["data"].split())
            found[message["pos"]["line"] - 1 - HEAD.count("\n")] += f"{message['severity']}: {text}"
        return found

    return messages


def examples(statements, tactic):
    return [f"example {statement} := by {tactic}" for statement in statements]


def random_lemma(random):
    """Its statement, and whether z3 finds it true."""
    kind, make = random.choice([("Rat", z3.Real), ("Int", z3.Int)])

    def formula(depth):
        if depth and random.random() < 0.6:
            sign, join = random.choice([("∧", z3.And), ("∨", z3.Or), ("→", z3.Implies)])
            (a, f), (b, g) = formula(depth - 1), formula(depth - 1)
            return f"({a} {sign} {b})", join(f, g)
        a, b, c = (random.randint(-3, 3) for _ in range(3))
        left = a * make("x") + make("y") * b
        sign, holds = random.choice(
            [("≤", left <= c), (">", left > c), ("=", left == c), ("≠", left != c)]
        )
        return f"({a}) * x + y * ({b}) {sign} {c}", holds

    *given, goal = (formula(2) for _ in range(5))
    is_true = z3.Solver().check(*(f for _, f in given), z3.Not(goal[1])) == z3.unsat
    binders = " ".join(f"(h{k} : {text})" for k, (text, _) in enumerate(given))
    return f"(x y : {kind}) {binders} : {goal[0]}", is_true


def test_the_tactic(lean):
    """In one test, as the package takes some time to build."""
    lemmas = [random_lemma(Random(seed)) for seed in range(24)]
    hinted = (
        "example (x y : Rat) : 2*x*y ≤ x^2 + y^2 := by exactlp [OrderedRing.sq_nonneg (a := x - y)]"
    )
    found = iter(lean([*examples([*TRUE, *FALSE, *(s for s, _ in lemmas)], "exactlp"), hinted]))
    assert [next(found) for _ in TRUE] == [""] * len(TRUE)
    for words, message in zip(FALSE.values(), found):
        assert message.startswith("error") and words in message
    for (statement, is_true), message in zip(lemmas, found):
        assert message == "" if is_true else "does not follow." in message, statement
    assert list(found) == [""] and 4 < sum(is_true for _, is_true in lemmas) < 20

    suggested = lean(examples(TRUE, "exactlp?"))
    scripts = [
        re.fullmatch(r"information: Try this: \[apply\] (.*)", text)[1] for text in suggested
    ]
    assert scripts[0] == "exactlp only [h, g] using [sum 1 * #0 + 1 * #1 + 1 * #2]"
    finished = [f"example {statement} := by {s}" for statement, s in zip(TRUE, scripts)]
    broken = [finished[0].replace("1 * #1", "2 * #1"), finished[0].replace("≤ 2", "≤ 1")]
    broken += [finished[1].replace("Int", "Rat")]
    *messages, missing = lean([*finished, *broken, *examples(TRUE[:1], "exactlp")], False)
    assert messages[: len(TRUE)] == [""] * len(TRUE)
    assert ["the checker rejects" in message for message in messages[len(TRUE) :]] == [True] * 3
    assert "cannot run the command `exactlp`. Install it" in missing


def test_the_command_is_not_for_people(tmp_path):
    assert "tactic" not in run("--help", cwd=tmp_path).stdout
