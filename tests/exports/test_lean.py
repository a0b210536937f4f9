"""The Lean export, as the real `lean` sees it."""

import re
import subprocess
from random import Random

import pytest

import exactlp
from exactlp.search import tree
from tests.certificates.samples import VALID, edit
from tests.exports.cases import NAMES, SAMPLES, by_cases, cores, export, named, solved
from tests.exports.test_integers import LINEAR, OTHERS

STANDARD = {"propext", "Classical.choice", "Quot.sound"}
CHECKER = re.compile(r"/-!\nA checker for.*?\nend ExactLP\n", re.DOTALL)


@pytest.fixture
def lean(program, tmp_path):
    def run(text):
        (tmp_path / "Lemma.lean").write_text(text, encoding="utf-8")
        command = [program("lean"), "Lemma.lean"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")

    return run


def in_one_file(texts):
    """Starting Lean and proving the checker take over a second."""
    parts = [CHECKER.sub("", t).replace("Certificate", f"Case{k}") for k, t in enumerate(texts)]
    shared = CHECKER.search(texts[0])[0]
    return "\n".join([shared, *parts])


def assert_proved(lean, *texts):
    text = in_one_file(texts) if len(texts) > 1 else texts[0]
    done = lean(text)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout[:3000]
    reports = re.findall(r"depends on axioms: \[([^]]*)\]", done.stdout)
    assert len(reports) == text.count("#print axioms") and "warning" not in done.stdout
    assert {axiom.strip() for report in reports for axiom in report.split(",")} <= STANDARD


def test_every_claim_and_edge_case_is_proved(lean):
    assert_proved(lean, *(export(c, "lean") for c in SAMPLES.values()))


def test_the_solvers_certificates_are_proved(lean):
    certificates = [c for seed in range(4) for c in solved(seed)]
    assert_proved(lean, *(export(c, "lean") for c in certificates), *cores(certificates, "lean"))


def test_every_question_is_proved(lean):
    random = Random(0)
    rows = [f"{random.randint(1, 5)} x + {random.randint(-3, 3)}/2 y < {k}" for k in range(1, 9)]
    solver = exactlp.Solver([*rows, "x >= 0", "z <= 1/3", "3 z >= 1"])
    wide = [[random.randint(0, 3) for _ in range(20)] + [0, 0], [0] * 20 + [1, -1]]
    results = solver.ranges(), solver.pinned(), solver.redundant(), exactlp.max_support(wide)
    assert_proved(lean, *(exactlp.export(result, "lean") for result in results))


def test_cases_are_proved(lean):
    certificates = by_cases(range(10))
    assert_proved(
        lean, *(export(c, "lean") for c in certificates), *cores(certificates[:9], "lean")
    )


def test_integers_are_proved(lean, tmp_path, monkeypatch):
    monkeypatch.setattr(tree, "_PLAIN_SPLITS", 0)
    results = [make(tmp_path / "p.mps") for make in (LINEAR | OTHERS).values()]
    assert_proved(lean, *(exactlp.export(result, "lean") for result in results))


def test_awkward_names_stay_names(lean):
    assert_proved(lean, export(named(NAMES), "lean"))


def test_a_reader_can_use_the_theorem_as_it_is_stated(lean):
    text = exactlp.export(exactlp.prove("x + y/2 < 2", ["x <= 1", "y < 2"]), "lean", core=True)
    own = "example (a b : Rat) (p : a ≤ 1) (q : b < 2) : a + 1/2 * b < 2 :=\n"
    assert_proved(lean, text + own + "  Certificate.implied_rat a b ⟨p, q⟩\n")
    assert text.index("x + 1/2 * y < 2") < text.index("namespace ExactLP")
    assert text.rstrip().splitlines()[-1].startswith("#print axioms")
    assert not re.search(r"\b(sorry|native_decide|import|axiom|omega|grind)\b", text)


def errors_by_case(lean, texts):
    text = in_one_file(texts)
    starts = [text[: text.index(f"namespace Case{k}\n")].count("\n") for k in range(len(texts))]
    lines = map(int, re.findall(r"(?m)^Lemma.lean:(\d+):\d+: error", lean(text).stdout))
    return {sum(start < line for start in starts) - 1 for line in lines}


def test_a_changed_statement_or_number_is_rejected(lean):
    linear = exactlp.export(exactlp.prove("x + 3 y <= 4", ["x <= 1", "y <= 1"]), "lean")
    cases = exactlp.export(exactlp.prove("|x| <= 2", ["x <= 2", "x >= -2"]), "lean")
    whole = exactlp.export(exactlp.prove("x <= 0", ["x < 1"], integers=["x"]), "lean")
    changed = [
        linear.replace("y ≤ 4", "y ≤ 3"),
        linear.replace("3 * y", "5 * y"),
        linear.replace("y ≤ 4", "y < 4"),
        linear.replace("(.ofNat (nat_lit 3))", "(.ofNat (nat_lit 2))"),
        cases.replace("abs x ≤ 2", "abs x ≤ 1"),
        whole.replace("check ⟨(nat_lit 1)", "check ⟨(nat_lit 0)"),
        export(edit("infeasible", {"multipliers.2.3": "3"}), "lean"),
        export(edit("maximum", {"point.x": "9"}), "lean"),
        export(edit("relative-interior", {"multipliers.1.3": "2"}), "lean"),
        export(edit("unbounded", {"ray.y": "1"}), "lean"),
    ]
    assert errors_by_case(lean, [*changed, linear, cases, whole]) == set(range(len(changed)))


@pytest.mark.parametrize(
    ("name", "statement"),
    [
        ("infeasible", "/- budget -/ 2 * x + y < 5 ∧ /- need_ge -/ y ≥ 5 ∧"),
        ("infeasible", "∀ (x y : K), ¬ constraints K x y"),
        ("maximum", "∃ (x y : K), constraints K x y ∧ x + y + 1/2 = 7/2"),
        ("infimum", "∀ level : K, level > 2 → ∃ (x : K), constraints K x ∧ x < level"),
    ],
)
def test_the_statement_is_the_users_own(name, statement):
    assert statement in " ".join(export(VALID[name], "lean").split())


def test_the_core_of_a_flyspeck_program_is_proved(shared, lean):
    with pytest.warns(exactlp.InputWarning):
        found = exactlp.solve(shared / "data" / "flyspeck" / "hard_86506100695.lp.gz")
    assert_proved(lean, exactlp.export(found, "lean", core=True))
