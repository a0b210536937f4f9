"""Judging the solution files of other solvers."""

import subprocess
from fractions import Fraction

import pytest

import exactlp
from tests.support import run

PROGRAM = "Maximize\n obj: x + y + 0 z\nSubject To\n p: 3 x + y + z <= 1\n q: x + 4 y <= 1\nEnd\n"
# Laid out as Gurobi and SCIP write them. HiGHS and CBC write their own below.
FILES = {
    "Gurobi": "# Solution for model obj\n# Objective value = 4.5e-01\nx 2.5e-01\ny 2.0e-01\nz 0\n",
    "Gurobi's JSON": '{ "SolutionInfo": { "Status": 2, "ObjVal": 4.5e-01}, "Vars": [ '
    '{ "VarName": "x", "X": 2.5e-01}, { "VarName": "y", "X": 0.2}]}',
    "SCIP": "solution status: optimal solution found\nobjective value:   0.45\n"
    "x   0.25 \t(obj:1)\ny   1/5 \t(obj:1)\n",
    "MIPLIB": "=obj= 0.45\nx 0.25\ny 0.2\n",
    "plain": "x = 1/4\r\ny, 0.2\r\n",
    "CBC with a mark": "Infeasible - objective value 0.45\n      0 x  0.25  0\n**    1 y  0.2  1\n",
}


@pytest.fixture
def model(tmp_path):
    (tmp_path / "a.lp").write_text(PROGRAM)
    return tmp_path / "a.lp"


@pytest.mark.parametrize("writer", FILES)
def test_each_layout(model, writer):
    (path := model.with_suffix(".sol")).write_bytes(FILES[writer].encode())
    judged = exactlp.check(model, path)
    assert not judged and judged.feasible and judged.violations == {"q": Fraction(1, 20)}
    assert (judged.objective, judged.gap) == (Fraction(5, 11), Fraction(9, 20) - Fraction(5, 11))


@pytest.mark.parametrize("style", [0, 1, 4])
def test_what_highs_writes(model, style):
    highs = pytest.importorskip("highspy").Highs()
    highs.silent()
    highs.readModel(str(model))
    highs.run()
    highs.writeSolution(str(path := model.with_suffix(".sol")), style)
    judged = exactlp.check(model, path)
    assert (
        judged._judgement.point == pytest.approx([3 / 11, 2 / 11, 0], abs=1e-6)
        and 0 < abs(judged.gap) < 1e-12
    )


@pytest.mark.parametrize("options", [[], ["printingOptions", "all"]])
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_what_cbc_writes(model, options):
    cbc = pytest.importorskip("pulp").PULP_CBC_CMD().path
    subprocess.run(
        [cbc, model, "solve", *options, "solu", path := model.with_suffix(".sol")],
        check=True,
        capture_output=True,
    )
    judged = exactlp.check(model, path)
    assert (
        judged._judgement.point == pytest.approx([3 / 11, 2 / 11, 0], abs=1e-7)
        and 0 < abs(judged.gap) < 1e-8
    )


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        (
            "x 3/11\ny 2/11\nz 0\n",
            0,
            "exactly feasible\nthe exact answer:\noptimal: The maximum is 5/11.",
        ),
        ("x 0.25\n", 0, "below the optimum by 9/44"),
        (
            "x 1\ny -0.5\n",
            1,
            "2 violations, worst first\n  p: by 3/2 (about 1.5)\n  y >= 0: by 1/2",
        ),
        ("x 1\nw 0\n", 2, "a.sol, line 2: the problem has no variable 'w'"),
        ("x 1\nx 1\n", 2, "line 2: 'x' has a second value"),
        ("x 1,5\n", 2, "line 1: expected a name and its value"),
        ("x 0.1 # a guess\n", 0, "exactly feasible"),
        ("Infeasible - objective value 0\n", 2, "holds no point"),
        ("x nan\n", 2, "a.sol, line 1"),
        ("x\n", 2, "line 1: expected a name and its value"),
        ("Model status\nInfeasible\n\n# Primal solution values\nNone\n", 2, "holds no point"),
        ("Model status\nOptimal\n# Columns 3\nx 0\n", 2, "announces 3 columns, but 1 follow"),
    ],
)
def test_the_command(model, text, status, words):
    model.with_suffix(".sol").write_text(text)
    done = run("check", "a.lp", "a.sol", cwd=model.parent)
    assert done.returncode == status and words in done.stdout + done.stderr
    assert status == 2 or exactlp.verify(model.parent / "solution.json", against=model)


def test_a_point_within_tolerance_of_an_infeasible_program():
    judged = exactlp.check(["a: 3 x = 1", "b: x <= 0.3333333333", "c: y > 0"], [1 / 3, 0])
    assert list(judged.violations) == ["b", "a", "c"] and judged.violations["c"] == 0
    assert not judged.feasible and judged.conflict == ["a", "b"] and judged.gap is None
    assert exactlp.check(["far: |x| >= 2"], {"x": 1}).violations == {"far": None}
    for point, message in (({"w": 1}, "no variable 'w'"), ([1, 2], "2 values, for 1 variable")):
        with pytest.raises(exactlp.InputError, match=message):
            exactlp.check(["x <= 1"], point)


def test_the_solve_starts_from_the_point(tmp_path):
    (path := tmp_path / "a.ineq").write_text(
        "max 4 x + 2 y + z\nx <= 5\n4 x + y <= 25\n8 x + 4 y + z <= 125\nx >= 0\ny >= 0\nz >= 0\n"
    )
    steps = [
        exactlp.check(path, point).certificate["info"]["steps"]
        for point in ([0, 0, 124.99999], [0, 0, 0])
    ]
    assert steps[0] == 0 < steps[1]


def test_labels_of_pandas_are_names():
    pd = pytest.importorskip("pandas")
    series = pd.Series([5, 1], index=pd.CategoricalIndex(["y", "x"]))
    for point in (series, series.to_frame(), series.to_frame().T, pd.Series([1, 5])):
        assert exactlp.check(["x <= 1", "y >= 5"], point)


LONG = PROGRAM.replace(" y", " a_name_longer_than_a_column")
EXACTLY = "--real:feastol=0 --real:opttol=0 --int:solvemode=2 --int:syncmode=1 --int:readmode=1"


@pytest.mark.parametrize(
    ("command", "error"),
    [
        *((f"glpsol --lp a.lp {how} -o a.sol", 1e-5) for how in ("", "--interior")),
        *((f"glpsol --lp a.lp {how} -w a.sol", 1e-7) for how in ("", "--interior")),
        ("soplex -x=a.sol a.lp", 1e-12),
        (f"soplex -X=a.sol {EXACTLY} a.lp", 0),
        ("esolver -L -O a.sol a.lp", 0),
    ],
)
def test_what_glpk_soplex_and_qsopt_write(model, program, command, error):
    name, *arguments = command.split()
    write = [program(name), *arguments]
    model.write_text(LONG)
    subprocess.run(write, cwd=model.parent, capture_output=True)
    judged = exactlp.check(model, path := model.with_suffix(".sol"))
    assert judged._judgement.point == pytest.approx(
        [Fraction(3, 11), Fraction(2, 11), 0], abs=error
    )
    assert abs(judged.gap) <= error and not judged._judgement.missing
    lines = path.read_text().splitlines()
    path.write_text(
        "\n".join(lines[: min(k for k, t in enumerate(lines) if "1818" in t or "2/11" in t)])
    )
    with pytest.raises(exactlp.InputError, match=r"cut short|announces"):
        exactlp.check(model, path)
    model.write_text(LONG.replace("End", " r: x >= 9\nEnd"))
    subprocess.run(write, cwd=model.parent, capture_output=True)
    if "--interior" not in command:  # which writes its last iterate
        with pytest.raises(exactlp.InputError, match="holds no point"):
            exactlp.check(model, path)


@pytest.mark.parametrize("flag", ["-o", "-w"])
def test_glpks_integer_solutions(model, program, flag):
    model.write_text(LONG.replace("End", "General\n x\nEnd"))
    subprocess.run([program("glpsol"), "--lp", model, flag, path := model.with_suffix(".sol")])
    assert exactlp.check(model, path, relax=True)._judgement.point == [0, Fraction(1, 4), 0]


def test_gurobis_constant_is_one(model):
    (path := model.with_suffix(".sol")).write_text("x 0\nConstant 1\n")
    assert exactlp.check(model, path)
    model.write_text(
        PROGRAM.replace("0 z", "7 Constant").replace("End", "Bounds\n Constant = 1\nEnd")
    )
    assert exactlp.check(model, {"x": 0}).claimed_objective == 7


@pytest.mark.parametrize(
    ("values", "flags", "status", "words"),
    [
        ("x 0.25", [], 1, "1 integer variable with a fractional value\n  x = 1/4"),
        ("x 0.25", ["--relax"], 0, "a fractional value, which --relax allows\n  x = 1/4"),
        ("x 0", [], 0, "the point is exactly feasible"),
        ("y 0.2500001", ["--relax", "--tolerance", "4e-7"], 0, "q: by 1/2500000"),
        ("y 0.2500001", ["--relax", "--tolerance", "3e-7"], 1, "not all of that is within"),
        ("x 0", ["--tolerance", "-1"], 2, "0 or more"),
    ],
)
def test_integers_and_tolerance(model, values, flags, status, words):
    model.write_text(PROGRAM.replace("End", "General\n x\nEnd"))
    model.with_suffix(".sol").write_text(values)
    done = run("check", "a.lp", "a.sol", *flags, cwd=model.parent)
    assert done.returncode == status and words in done.stdout + done.stderr
