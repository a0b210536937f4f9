"""Linear systems and programs, against z3 and SciPy."""

from fractions import Fraction
from itertools import permutations
from random import Random

import pytest
import scipy.optimize

import exactlp
from exactlp.solvers.simplex import pivots
from tests.support import as_texts, small_system, sum_text, z3_feasible

SETTINGS = [{}, {"no_floats": True}, {"method": "basis"}, {"method": "long-step"}]
PAPER = [{"method": "rescale-image"}, {"method": "rescale-kernel"}]
FLIPPED = {"<": ">", "<=": ">=", "=": "=", ">=": "<=", ">": "<"}


def disguised(rows, seed):
    """The rows shuffled, and rescaled by up to 10^±30."""
    random, changed = Random(seed), []
    for terms, relation, value in random.sample(rows, len(rows)):
        factor = random.choice((-3, 7)) * Fraction(10) ** random.randint(-30, 30)
        relation = relation if factor > 0 else FLIPPED[relation]
        changed.append(([a * factor for a in terms], relation, value * factor))
    return changed


@pytest.mark.parametrize("seed", range(120))
def test_feasibility_agrees_with_z3(seed):
    rows = small_system(seed)
    expected = z3_feasible(rows)
    for settings in SETTINGS + PAPER:
        assert exactlp.feasible(as_texts(rows), **settings).feasible == expected
    for settings in SETTINGS:
        assert exactlp.feasible(as_texts(disguised(rows, seed)), **settings).feasible == expected


@pytest.mark.parametrize("seed", range(120))
def test_optima_agree_with_z3(seed):
    rows = small_system(seed)
    cost = [Random(seed + j).randint(-2, 2) for j in range(len(rows[0][0]))]
    results = [
        exactlp.minimize(f"{sum_text(cost)} + 5", as_texts(version), **settings)
        for version in (rows, disguised(rows, seed))
        for settings in SETTINGS + PAPER * (seed < 25 and version is rows)
    ]
    assert len({(r.claim, r.objective, r.attained) for r in results}) == 1
    best = results[0]
    assert best.feasible == z3_feasible(rows)
    if best.claim == "optimal":
        value = best.objective - 5
        assert not z3_feasible([*rows, (cost, "<", value)])
        assert z3_feasible([*rows, (cost, "<", value + Fraction(1, 10**40))])
        assert best.attained == z3_feasible([*rows, (cost, "=", value)])
        assert exactlp.maximize(f"-({sum_text(cost)})", as_texts(rows)).objective == -value
    elif best.claim == "unbounded":
        assert z3_feasible([*rows, (cost, "<", -(10**40))])


@pytest.mark.parametrize("seed", range(120))
def test_conflicts_are_irreducible_and_implied_equalities_complete(seed):
    rows = small_system(seed)
    named = {f"c{k}": row for k, row in enumerate(rows, 1)}
    for method in ("auto", "basis", "rescale-kernel"):
        result = exactlp.feasible(as_texts(rows), method, interior=True, irreducible=True)
        if result.feasible:
            weak = {name: row for name, row in named.items() if row[1] in ("<=", ">=")}
            tight = [n for n, (a, r, b) in weak.items() if not z3_feasible([*rows, (a, r[0], b)])]
            assert result.implied_equalities == tight
        else:
            assert not z3_feasible([named[name] for name in result.conflict])
            for gone in result.conflict:
                assert z3_feasible([named[name] for name in result.conflict if name != gone])


def test_a_large_conflict_shrinks_when_asked():
    texts = [f"x + {k} y >= {k}" for k in range(400)] + ["x + 200 y < 0", "y <= 0"]
    assert len(exactlp.feasible(texts, "rescale-kernel", irreducible=True).conflict) <= 3


@pytest.mark.parametrize("settings", SETTINGS)
def test_ranges_and_empty_systems(settings):
    assert exactlp.feasible(["r: 2 <= x + y <= 1", "x >= 0"], **settings).conflict == ["r"]
    assert exactlp.minimize("x", ["r: 1 < x <= 1"], **settings).conflict == ["r"]
    assert exactlp.maximize("x + y", ["1 <= x + y <= 4"], **settings).objective == 4
    assert exactlp.feasible([], **settings).point == {}
    assert exactlp.feasible(["0 < 0"], **settings).conflict == ["c1"]
    assert exactlp.minimize(7, **settings).objective == 7
    assert exactlp.minimize("x", **settings).ray["x"] < 0


def test_a_point_has_small_numbers():
    point = exactlp.feasible(["x + y < 1", "x >= 1/3", "y > 0", "1000003 x - y > 7"]).point
    assert max(value.denominator for value in point.values()) <= 10


def test_blands_rule_ends_a_cycle(monkeypatch):
    beale = [[Fraction(1, 4), -8, -1, 9], [Fraction(1, 2), -12, Fraction(-1, 2), 3], [0, 0, 1, 0]]
    problem = ([Fraction(-3, 4), 20, Fraction(-1, 2), 6], beale, [0, 0, 1])
    assert exactlp.linprog(*problem, method="basis", no_floats=True).fun == Fraction(-5, 4)
    monkeypatch.setattr(pivots, "_DEGENERATE_PIVOTS_BEFORE_BLAND", 10**9)
    assert exactlp.linprog(*problem, method="basis", no_floats=True, time_limit=0.3).status == 1


def test_refinement_mends_what_doubles_cannot_see(monkeypatch):
    monkeypatch.setattr(
        "exactlp.solvers.simplex.solve.pivot_to_the_end",
        lambda v, most: pivots.pivot_to_the_end(v, 0),
    )
    tiny = Fraction(1, 10**40)
    for sign in (1, -1):
        best = exactlp.linprog(
            [-1, -1 - sign * tiny], [[1, 1], [1, 1]], [1, 1 + sign * tiny], method="basis"
        )
        assert best.fun == (-1 - tiny if sign > 0 else -1 + tiny)


@pytest.mark.parametrize("seed", range(40))
def test_linprog_agrees_with_scipy(seed):
    random = Random(seed)
    n = random.randint(1, 4)

    def rows(count):
        return [[random.randint(-4, 4) for _ in range(n)] for _ in range(count)]

    arguments = {"c": rows(1)[0], "A_ub": rows(3), "b_ub": [random.randint(-2, 9) for _ in "123"]}
    if seed % 2:
        arguments |= {"A_eq": rows(1), "b_eq": [1]}
    if seed % 5:
        choices = [None, (None, None), (-2, 3.5), [(random.randint(-1, 1), float("inf"))] * n]
        arguments["bounds"] = choices[seed % 4]
    mine, theirs = (
        exactlp.linprog(**arguments),
        scipy.optimize.linprog(**arguments, options={"presolve": False}),
    )
    assert (mine.status, mine.success) == (theirs.status, theirs.success)
    if mine.success:
        assert float(mine.fun) == pytest.approx(theirs.fun)
        assert min(mine.slack) >= 0 and not any(mine.con)
        assert sum(c * x for c, x in zip(arguments["c"], mine.x)) == mine.fun


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"A_ub": [[1, 2]], "b_ub": [1, 2]}, "A_ub has 1 rows, but b_ub has 2"),
        ({"A_eq": [[1]], "b_eq": [1]}, "A_eq has 1 columns"),
        ({"bounds": [(0, 1)] * 3}, "bounds has 3 pairs"),
        ({"integrality": [0, 2]}, "integrality"),
        ({"A_ub": [[1, 2]], "b_ub": [float("nan")]}, r"b_ub\[0\]: nan"),
    ],
)
def test_linprog_refuses(arguments, message):
    with pytest.raises(exactlp.InputError, match=message):
        exactlp.linprog([1, 1], **arguments)


@pytest.mark.parametrize("settings", SETTINGS)
@pytest.mark.parametrize("order", list(permutations(["x >= 0", "2 x > y", "3 y >= 0"])))
def test_an_infimum_whose_first_dual_may_miss_the_strict_row(order, settings):
    least = exactlp.minimize("x + 1", order, **settings)
    assert (least.objective, least.attained) == (1, False)
