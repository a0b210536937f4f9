"""Files that we write, as we and other solvers read them."""

import re
import subprocess
from fractions import Fraction as F
from random import Random

import highspy
import pytest
import z3

import exactlp
from exactlp import InputError, Solver
from tests.support import ROOT, run

pytestmark = pytest.mark.filterwarnings("ignore::exactlp.InputWarning")
NAMES = [
    *("x", "inflow", "e1", "E", "free", "st", "End", "a b", "x[1,2]", "2nd", "α", "min", "and"),
    *("RHS", "obj", "a-b", "pi", "*", "$x", "a:b", "#", "it's", "NaN", "MARKER", "for all x", "7"),
    *("integer", "a|b", "\\", "abs", "Bounds", "x.y", "not", "(1)", "c1", "line\nbreak"),
]


def random_program(seed, integers=False):
    random, solver = Random(seed), Solver()

    def number():
        return F(random.randint(-9, 9), random.choice([1, 1, 1, 2, 3, 10]))

    names = random.sample(NAMES, random.randint(1, 5))
    for name in names:
        low, high = (
            random.choice([None, -4, F(-7, 3), 0, -9]),
            random.choice([None, 5, F(1, 2), F(8, 3), -1]),
        )
        solver.add_variable(name, low, high, integer=integers and None not in (low, high))
    for label in random.sample(NAMES, random.randint(1, 5)):
        terms = {name: number() for name in names if random.random() < 0.7}
        if random.random() < 0.3 and terms:
            total = " + ".join(
                f"{a.numerator}e0/{a.denominator}e0*{name!r}" for name, a in terms.items()
            )
            solver.add({label: f"-8 <= {total} <= 22/3"})
        else:
            relation = random.choice(["<=", ">=", "<=", ">=", "="])
            solver.add(
                {label: (terms, relation, {"<=": 6, ">=": -6, "=": 0}[relation] + number() / 9)}
            )
    total = " + ".join(f"{random.randint(-4, 4)}/{2 + seed % 2}*{name!r}" for name in names)
    solver.set_objective(random.choice(["minimize", "maximize"]), f"{total} + {seed % 3}/4")
    return solver


def outcome(result):
    return result.claim, result.objective


@pytest.mark.parametrize("format", ["lp", "mps", "ineq", "ine", "smt2"])
@pytest.mark.parametrize("seed", range(60))
def test_we_read_what_we_wrote(seed, format, tmp_path):
    solver = random_program(seed, integers=seed % 2 and format != "ine")
    solver.problem.write(path := tmp_path / f"p.{format}")
    assert outcome(exactlp.solve(path)) == outcome(solver.solve())


@pytest.mark.parametrize("format", ["lp", "mps"])
@pytest.mark.parametrize("seed", range(60))
def test_highs_reads_the_same(seed, format, tmp_path):
    solver, highs = random_program(seed, integers=seed % 2), highspy.Highs()
    solver.problem.write(path := tmp_path / f"p.{format}")
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    assert exactlp.verify(exactlp.solve(highs), against=highs)
    assert outcome(exactlp.solve(highs)) == outcome(solver.solve())


@pytest.mark.parametrize("format", ["lp", "mps"])
@pytest.mark.parametrize("seed", range(40))
def test_soplex_finds_the_same_optimum(seed, format, tmp_path, program):
    soplex, solver = program("soplex"), random_program(seed)
    solver.problem.write(path := tmp_path / f"p.{format}")
    said = subprocess.run(
        [soplex, "--readmode=1", "--solvemode=2", path], capture_output=True, text=True
    ).stdout
    if (ours := solver.solve()).claim == "optimal":
        assert float(re.search(r"Objective value\s*: (\S+)", said)[1]) == pytest.approx(
            ours.objective, abs=1e-7
        )
    else:
        assert re.search(r"\[(infeasible|unbounded)", said)


@pytest.mark.parametrize("seed", range(40))
def test_z3_finds_the_same_optimum(seed, tmp_path):
    solver, theirs = random_program(seed, integers=seed % 2), z3.Optimize()
    solver.problem.write(path := tmp_path / "p.smt2")
    said = z3.Z3_eval_smtlib2_string(
        theirs.ctx.ref(), "(reset)" + path.read_text().replace("(get-objectives)", "")
    )
    assert said.split() == ["sat" if solver.solve() else "unsat"]
    if (ours := solver.solve()).claim == "optimal":
        theirs.from_file(str(path))
        assert theirs.check() == z3.sat
        value = theirs.model().eval(theirs.objectives()[0], True)
        assert abs(F(str(value))) == abs(ours.objective)


FORMULAS = """(declare-const x Real)(declare-const y Real)(declare-const p Bool)
(assert (xor p (> x (abs y))))
(assert (ite p (distinct x 1) (=> (< y 0) (= x (ite (> y (- 2)) 3 4)))))
(assert (= p (or (<= y (- 1)) (not (and (< x 5) true)))))(check-sat)"""


@pytest.mark.parametrize("format", ["ineq", "smt2"])
def test_formulas_keep_their_meaning(format, tmp_path):
    (given := tmp_path / "given.smt2").write_text(FORMULAS)
    exactlp.read(given).write(path := tmp_path / f"p.{format}")
    solvers, seen = [Solver(given), Solver(path)], set()
    for x, y, p in ((x, y, p) for x in (-2, 1, 3, 6) for y in (-3, -1, 0, 7) for p in (0, 1)):
        for solver in solvers:
            for name, value in ("x", x), ("y", y), ("p", p):
                solver.set_bounds(name, value, value)
        seen.add(tuple(solver.solve().claim for solver in solvers))
    assert seen == {("feasible",) * 2, ("infeasible",) * 2}


@pytest.mark.parametrize(
    ("text", "format", "words"),
    [
        ("x < 1", "lp", "'c1' is strict"),
        ("x < 1", "ine", "strict row"),
        ("|x| >= 1", "mps", "cannot hold `or`"),
        ("x <= 1\ninteger x", "ine", "integer variables"),
        ("x <= 1", "txt", "one of lp, mps"),
    ],
)
def test_what_a_format_cannot_hold(text, format, words, tmp_path):
    (tmp_path / "p.ineq").write_text(text)
    done = run("convert", "p.ineq", f"q.{format}", cwd=tmp_path)
    assert done.returncode == 2 and words in done.stderr and not (tmp_path / f"q.{format}").exists()


def test_seeing_what_was_read(tmp_path):
    (tmp_path / "p.lp").write_text("max\n 2 x + y\nst\n cap: x + y <= 4.5\ngeneral\n y\nend\n")
    said = run("convert", "p.lp", "-", cwd=tmp_path).stdout
    assert said == "maximize 2*x + y\ncap: x + y <= 9/2\nx >= 0\ny >= 0\ninteger y\n"
    problem = exactlp.read(tmp_path / "p.lp")
    assert (problem.variables, problem.constraints, problem.integers) == (
        ["x", "y"],
        ["cap"],
        ["y"],
    )
    assert (problem.shape, problem.nonzeros) == ((1, 2), 2)
    with pytest.raises(InputError, match="this is a matrix"):
        exactlp.read(ROOT / "examples" / "matrix.txt").write(tmp_path / "m.lp")
