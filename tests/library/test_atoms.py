"""Terms that are not linear, as unknowns."""

from fractions import Fraction
from random import Random

import pytest
import sympy

import certificates
import exactlp
from tests.support import run

x, y = sympy.symbols("x y")
f = sympy.Function("f")


@pytest.mark.parametrize(
    ("goal", "given"),
    [
        ("y*x <= 1 - y", ["(x + 1)*y <= 1"]),
        ("2 x y <= x^2 + y²", ["(x - y)^2 >= 0"]),
        ("H(A,B) >= 0", ["H(A, B) >= H(A)", "H(A) >= 0"]),
        ("I(A;B|C) + f(g(x), 1) >= 1", ["I(A ; B | C) >= 0", "f(g(x),1) = 1"]),
        ("I(X:Y) >= 0", ["a: I(X : Y) >= 1"]),
        ("x/(y + 1) <= 1", ["2*x/(1 + y) <= 2"]),
        ("|x|*y <= 1 or 2^x > 0", ["y*abs(x) <= 1"]),
        (x * y + f(x) <= 2, [x * (y + 1) <= 1 + x, f(x) <= 1]),
        ("x*y + f(x) <= 2", [y * x <= 1, f(x) <= 1]),
        (
            sympy.sqrt(2) * x / y > 0,
            [x / y * sympy.sqrt(2) >= sympy.pi, sympy.pi * 1 + x > x + y**2, y**2 >= 0],
        ),
    ],
    ids=str,
)
def test_what_follows_linearly(goal, given):
    result = exactlp.prove(goal, given, atoms=True)
    assert result.holds and "Terms taken as unknowns" in str(result)
    assert exactlp.verify(result, goal=goal, given=given, atoms=True)
    with pytest.raises(exactlp.InputError):
        exactlp.prove(goal, given)


@pytest.mark.parametrize(
    ("goal", "given"),
    [
        ("x*x >= 0", []),
        ("f(a b) <= 1", ["f(ab) <= 1"]),
        ("x*y^2 <= 1", ["x*y <= 9", "(x*y)^2 <= 1"]),
        ("x/x = 1", []),
        ("'a+b'*c <= 1", ["(a+b)*c <= 1"]),
        ("1/(x + y) <= 1", ["1/x + y <= 1"]),
        (sympy.E * x <= 1, [sympy.Symbol("E") * x <= 1]),
        ((x**2 + x) / x <= x + 1, []),
    ],
    ids=str,
)
@pytest.mark.filterwarnings("ignore:the question has variables")
def test_a_failure_claims_no_more_than_it_shows(goal, given):
    for result in exactlp.prove(goal, given, atoms=True), exactlp.Solver(atoms=True):
        if isinstance(result, exactlp.Solver):
            result.add(given)
            result = result.prove(goal)
        assert not result.holds and "does not follow linearly" in exactlp.verify(result)


@pytest.mark.parametrize("seed", range(20))
def test_an_atoms_name_is_its_value(seed):
    """SymPy reads the names back."""
    random = Random(seed)

    def term(depth):
        if not depth:
            return random.choice(["x", "y", "2", "(x - 3)"])
        shape = random.choice(["({}+{})", "({}*{})", "({}/(7+{}^2))", "({})^2*{}", "({}-2*{})"])
        return shape.format(term(depth - 1), term(depth - 1))

    text, point = term(3), {x: sympy.Rational(5, 3), y: sympy.Rational(-2, 7)}
    [row] = exactlp.prove(f"{text} <= 0", atoms=True).certificate["problem"]["goal"]
    value = sum(sympy.sympify(n).subs(point) * Fraction(a) for n, a in row["terms"].items())
    assert value - Fraction(row["sides"]["<="]) == sympy.sympify(text).subs(point)


@pytest.mark.parametrize(
    ("goal", "given"),
    [
        ("x(x+1)^2 >= 0", []),
        ("e^x(1+y) >= 0", []),
        ("x (1-y) <= 1", []),
        ("x(1-y) <= 1", ["x >= 0"]),
        ("x <= 1", ["x(1-y) >= 0"]),
        ("x(1-y) <= 1", [x >= 0]),
    ],
    ids=str,
)
def test_a_call_that_could_be_a_product_is_refused(goal, given):
    with pytest.raises(exactlp.InputError, match=r"`\*`"):
        exactlp.prove(goal, given, atoms=True)


def test_the_commands(tmp_path):
    (tmp_path / "p.ineq").write_text("x <= 1\n")
    lemma = "x*y + x <= 2", "--given", "y*x <= 1", "--atoms"
    done = run("prove", *lemma, cwd=tmp_path)
    assert done.returncode == 1 and "does not follow linearly" in done.stdout
    done = run("prove", *lemma, "--from", "p.ineq", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "") and "unknowns (1): 'x*y'" in done.stdout
    assert (
        run(
            "verify", "solution.json", "--against", "p.ineq", "--goal", *lemma, cwd=tmp_path
        ).returncode
        == 0
    )
    assert (
        "taken as unknowns" in run("export", "solution.json", "--to", "lean", cwd=tmp_path).stdout
    )


def test_an_atom_must_be_a_variable():
    certificate = exactlp.prove("f(x) <= 1", atoms=True).certificate
    certificate["problem"]["atoms"] = ["g(x)"]
    with pytest.raises(certificates.CertificateError, match="atoms"):
        certificates.check(certificate)
