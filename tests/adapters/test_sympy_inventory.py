"""Each of SymPy's assumptions and kinds of node is read right, or refused."""

import inspect
from fractions import Fraction as F
from itertools import combinations
from random import Random

import pytest
import sympy
from sympy import Rational
from sympy.core.assumptions import _assume_defined

import exactlp
from exactlp import InputError

x, y, i, k = sympy.symbols("x y i k")
v = sympy.IndexedBase("v")
VALUES = [*map(sympy.S, (-7, -6, -1, 0, 1, 5, 6, 15)), Rational(-7, 3), Rational(1, 3)]
FACTS = [(fact, value) for fact in sorted(_assume_defined) for value in (True, False)]


def allowed(symbol):
    """The values that we let it take; None if it is refused."""
    try:
        solver = exactlp.Solver([sympy.Eq(symbol, y, evaluate=False)])
    except InputError as error:
        assert "z is assumed to be" in str(error)
        return None
    return [value for value in VALUES if not solver.prove(sympy.Ne(y, value))]


def test_each_assumption_alone_and_some_pairs():
    pairs = Random(0).sample(list(combinations(FACTS, 2)), 60)
    honoured = 0
    for facts in [*((fact,) for fact in FACTS), *pairs]:
        try:
            symbol = sympy.Symbol("z", **dict(facts))
        except ValueError:  # they contradict each other
            continue
        if (ours := allowed(symbol)) is not None:
            honoured += 1
            assert ours == [
                n for n in VALUES if all(getattr(n, f"is_{f}") is t for f, t in dict(facts).items())
            ]
    assert honoured > 40


@pytest.mark.parametrize("facts", [{"negative": False}, {"zero": False}, {"rational": True}])
def test_these_are_honoured(facts):
    assert allowed(sympy.Symbol("z", **facts))


def test_an_assumption_counts_in_a_key_and_is_refused_if_global():
    assert exactlp.minimize({sympy.Symbol("t", nonnegative=True): 1}).objective == 0
    with sympy.assuming(sympy.Q.positive(x)), pytest.raises(InputError, match="global assumption"):
        exactlp.feasible([x <= 0])


def is_read_right(expression, points):
    """By SymPy's own value at each point."""
    for point in points:
        pins = [sympy.Eq(symbol, value) for symbol, value in point.items()]
        least = exactlp.minimize(expression, pins).objective
        if least != expression.doit().subs(point):
            return False
    return True


def test_each_kind_of_node():
    points = [{x: Rational(a, 3), y: Rational(b, 2)} for a, b in ((-5, 1), (0, 0), (7, -3))]
    kinds = [c for c in vars(sympy).values() if inspect.isclass(c) and issubclass(c, sympy.Expr)]
    read, refused = set(), set()
    for kind in kinds:
        for arguments in ((x,), (x, y), (x, 2), (2, x), (x, (i, 1, 3))):
            try:
                node = kind(*arguments)
                assert (
                    type(node) is kind and node.free_symbols and str(node) and not node.is_Indexed
                )
            except Exception:  # not with these arguments
                continue
            try:
                assert is_read_right(node, points), node
                read.add(kind.__name__)
            except InputError:
                refused.add(kind.__name__)
    assert read == {"Abs", "Add", "Max", "Min", "Mul", "Sum", "UnevaluatedExpr"}
    assert len(refused) > 100


def random_expression(random, depth):
    if not depth:
        return random.choice((x, y, v[1], v[2], Rational(random.randint(-9, 9), 4)))
    a, b, c = (random_expression(random, depth - 1) for _ in range(3))
    choices = (
        lambda: a - 3 * b + c,
        lambda: (a + b) / 7,
        lambda: abs(a - 1),
        lambda: sympy.Max(a, b) - sympy.Min(b, c),
        lambda: sympy.Piecewise((a, (x < 1) | sympy.Eq(y, 2)), (c, True)),
        lambda: a + sympy.Sum(i * v[i], (i, 1, 2)),
        lambda: x * (y + 2) - x * y + a,
    )
    return random.choice(choices)()


@pytest.mark.parametrize("seed", range(12))
def test_random_expressions_have_the_values_that_sympy_gives_them(seed):
    expression = random_expression(random := Random(seed), 2)
    points = [{s: Rational(random.randint(-6, 6), 3) for s in (v[1], v[2], x, y)} for _ in range(3)]
    assert is_read_right(expression, points)


@pytest.mark.parametrize(
    "total",
    [
        sympy.Sum(k * i * x, (i, 1, k), (k, 1, 3)),
        sympy.Sum(i * x, (i, 5, 2)),
        sympy.Sum(x, (i, 3, 2)) + y,
        sympy.Sum(abs(v[i] - i) + sympy.Sum(i * x, (i, 1, 2)) * i, (i, 1, 2)),
    ],
)
def test_a_finite_sum_is_written_out(total):
    assert is_read_right(total, [{v[1]: 3, v[2]: -5, x: 7, y: 1}])
    assert exactlp.minimize(sympy.Sum(0.1 * i * x, (i, 3, 3)), [x >= 1]).objective == F(3, 10)


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ((x**2 + x) / x, "dividing by x"),
        (sympy.Mul(x, 1 / x, evaluate=False), "dividing by x"),
        (sympy.Sum((v[i] ** 2 + v[i]) / v[i], (i, 1, 2)), r"dividing by v\[1\]"),
        (sympy.log(x) * (y + 1) - sympy.log(x) * y - sympy.log(x), "SymPy log, which is not"),
        (sympy.Sum(v[i], (i, 1, k)), "limits are not whole numbers"),
        (sympy.Sum(x, (i, 1, 10**9)), "the limit"),
        (sympy.Function("f")(x), "undefined function, which is not supported"),
        (v[i], "symbolic index"),
    ],
)
def test_refusals(expression, cause):
    with pytest.raises(InputError, match=cause):
        exactlp.minimize(expression)


def test_a_point_can_be_substituted_for_every_symbol():
    symbols = [sympy.Symbol("t", positive=True), sympy.Dummy("d"), v[1, 2], sympy.Symbol("a b"), x]
    total = sum(symbols) + x * (y + 1) - x * y - x
    pins = [sympy.Eq(symbol, Rational(1, n)) for n, symbol in enumerate(symbols, 2)]
    for point in (
        exactlp.minimize(total, pins).point,
        exactlp.Solver([*pins, y >= 0]).minimize(total).point,
        exactlp.prove(total < 0, pins).counterexample,
    ):
        assert total.subs(point) == Rational(29, 20) and point[v[1, 2]] == F(1, 4)
        assert all(type(name) is str for name, _ in point.items())
