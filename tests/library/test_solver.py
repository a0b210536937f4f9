"""A Solver under edits agrees with fresh solves, and its results outlast them."""

import pickle
from fractions import Fraction
from random import Random

import pytest
from sympy import Symbol

import certificates
import exactlp
from exactlp import InputError, LimitReached, Solver
from exactlp.solvers.simplex import incremental_solution, layout
from exactlp.solvers.simplex import warm_start as warm
from tests.support import sum_text

PQ = {"p": "2 x + y <= 4", "q": "x + 2 y <= 5"}


@pytest.fixture(params=["pivots", "HiGHS"])
def route(request, monkeypatch):
    monkeypatch.setattr(warm, "_PIVOTS_BEFORE_HIGHS", 0 if request.param == "HiGHS" else 10**9)
    monkeypatch.setattr(layout, "_LEAST_IDLE_ROWS", 10)
    return request.param


def random_row(random, size, centre):
    terms = [random.choice((0, 0, 0, 1, -1, 2, -3, Fraction(1, 2))) for _ in range(size)]
    value = sum(a * v for a, v in zip(terms, centre))
    left = sum_text(terms)
    if random.random() < 0.15:
        low, high = random.choices(("<", "<="), k=2)
        return f"{value - random.randint(0, 2)} {low} {left} {high} {value + random.randint(0, 3)}"
    relation = random.choice(("<=", "<=", ">=", ">=", "<", ">", "="))
    gap = random.choice((0, 0, 1, 2, 5, -1)) * {"<": 1, ">": -1, "=": 0}[relation[0]]
    return f"{left} {relation} {value + gap}"


def summary(result):
    return result.claim, getattr(result, "objective", None), getattr(result, "attained", None)


@pytest.mark.parametrize("seed", range(4))
def test_random_edits_agree_with_fresh_solves(seed, route):
    random = Random(seed)
    size = random.randint(3, 7)
    centre = [random.randint(-2, 2) for _ in range(size)]
    rows, bounds, claims = {"all": f"{sum_text([0] * size)} <= 0"}, {}, set()
    solver, results = Solver(rows), []
    for step in range(250):
        roll, crowded = random.random(), len(rows) > 3 * size
        if roll < 0.25:
            j = random.randrange(size)
            low, high = (
                random.choice((None, centre[j] + s * random.randint(-1, 4))) for s in (-1, 1)
            )
            solver.set_bounds(f"v{j}", low, high)
            bounds[j] = [
                f"v{j} {r} {end}" for r, end in ((">=", low), ("<=", high)) if end is not None
            ]
        elif len(rows) > 1 and (crowded or roll < 0.55 or (results and results[-1][0].conflict)):
            name = random.choice(
                [n for n in (results[-1][0].conflict or []) if n in rows] or list(rows)[1:]
            )
            solver.remove(name)
            del rows[name]
        else:
            rows[f"r{step}"] = random_row(random, size, centre)
            solver.add({f"r{step}": rows[f"r{step}"]})
        given = [*rows.values(), *(text for own in bounds.values() for text in own)]
        f, goal = (
            sum_text([random.randint(-2, 2) for _ in centre]),
            random_row(random, size, centre),
        )
        ours, fresh = random.choice(
            [
                lambda: (solver.solve(), exactlp.feasible(given)),  # noqa: B023
                lambda: (solver.minimize(f), exactlp.minimize(f, given)),  # noqa: B023
                lambda: (solver.maximize(f), exactlp.maximize(f, given)),  # noqa: B023
                lambda: (solver.prove(goal), exactlp.prove(goal, given)),  # noqa: B023
            ]
        )()
        assert summary(ours) == summary(fresh), step
        claims.add(ours.claim)
        results.append((ours, list(rows)))
    assert len(claims) == 6
    for result, names in results:  # each is built only now
        assert [row["name"] for row in result.certificate["problem"]["constraints"]] == names
        assert certificates.check(result.certificate) == result._answer.statement


def test_a_warm_solve_needs_no_cold_one_and_no_whole_factorisation(monkeypatch):
    random, size = Random(1), 120
    rows = [
        f"v{j} + {random.randint(2, 9)} v{j + 1} >= {random.randint(1, 50)}" for j in range(size)
    ]
    solver, f = Solver(rows), sum_text([random.randint(1, 9) for _ in range(size + 1)])
    for j in range(size + 1):
        solver.set_bounds(f"v{j}", 0, None)
    solver.minimize(f)  # the first solve is cold, and the second takes over its basis
    before = solver.minimize(f)
    monkeypatch.setattr(incremental_solution.IncrementalSolution, "_whole_factors", None)
    monkeypatch.setattr(layout.Layout, "program", None)
    solver.set_bounds("v7", before.point["v7"] + 3, None)
    assert solver.minimize(f).objective > before.objective
    solver.add({"cut": "v7 + v8 <= 1"})
    assert "cut" in solver.minimize(f).conflict


def test_what_doubles_cannot_tell_apart(route):
    tiny = Fraction(1, 10**30)
    solver = Solver([f"x + y <= {1 + tiny}", f"x + {1 + tiny} y <= 1", "x >= 0", "y >= 0"])
    assert solver.maximize(f"x + {1 + 2 * tiny} y").objective == (1 + 2 * tiny) / (1 + tiny)
    assert solver.prove("x + y <= 1").holds and not solver.prove(f"x + y <= {1 - tiny}").holds
    solver.add({"more": f"x + y >= {1 + tiny}"})
    assert not solver.solve().feasible
    solver.remove("more")
    solver.add(f"{10**400} x <= 1")
    assert solver.maximize("x").objective == Fraction(1, 10**400)


@pytest.mark.parametrize(
    "settings", [{"method": "central-path"}, {"method": "rescale-image"}, {"no_floats": True}]
)
def test_a_named_method_is_the_one_that_runs(settings, monkeypatch):
    monkeypatch.setattr(incremental_solution, "IncrementalSolution", None)
    monkeypatch.setattr(warm, "_PIVOTS_BEFORE_HIGHS", 0)
    solver = Solver(PQ | {"r": "x + y >= 0"}, **settings)
    best = solver.maximize("x + y")
    assert best.objective == 3
    assert best.certificate["info"]["method"] == settings.get("method", "basis")
    assert solver.ranges().ranges["x"] == (-5, 4) and solver.prove("x < 5").holds


def test_results_by_name():
    solver = Solver(PQ | {"loose": "-9 <= x - y <= 1"})
    best = solver.maximize("x + y")
    assert best.duals == {"p": Fraction(1, 3), "q": Fraction(1, 3)} and best.reduced_costs == {}
    assert best.slacks == {"p": 0, "q": 0, "loose": 2}
    assert solver.minimize("-x - y").duals == {"p": Fraction(-1, 3), "q": Fraction(-1, 3)}
    solver.set_bounds("x", None, 0)
    assert solver.maximize({"x": 1, "y": 1}).reduced_costs == {"x": Fraction(1, 2)}
    assert solver.prove("2 x + 2 y <= 5").multipliers == {"q": 1, "x <= 0": 1}
    solver.add({"far": "x + y >= 3"})
    assert solver.solve().multipliers == {"q": 1, "far": 2, "x <= 0": 1}
    assert solver.solve().duals is solver.solve().slacks is None
    assert exactlp.feasible(["2 <= x <= 1"]).multipliers == {"c1 (>=)": 1, "c1 (<=)": 1}
    assert exactlp.prove("x = 1", ["x <= 1", "2 x >= 2"]).proofs == [
        {"h2": Fraction(1, 2)},
        {"h1": 1},
    ]


@pytest.mark.parametrize("sense", ["minimize", "maximize"])
@pytest.mark.parametrize("row", ["x - y = {}", "y - x = {}", "x - y >= {}", "x - y <= {}"])
def test_a_dual_is_the_rate_of_change(sense, row):
    def best(side):
        return getattr(exactlp, sense)(
            "3 x + y", {"r": row.format(side), "a": "0 <= x <= 9", "b": "0 <= y <= 9"}
        )

    assert best(2).duals.get("r", 0) == best(3).objective - best(2).objective


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda s: s.add({"new": "z <= 0", "p": "x <= 0"}), "'p' is repeated"),
        (lambda s: s.add({"p": "0 <= x <= y <= 0"}), "'p' is repeated"),
        (lambda s: s.add(["z <= 0", "q: x <= 0"]), "'q' is repeated"),
        (lambda s: s.add({"a": "z <= 0", "b": "x * y <= 0"}), "nonlinear"),
        (lambda s: s.remove(["p", "nope"]), "no constraint 'nope'"),
        (lambda s: s.remove(["p", "p"]), "'p' is repeated"),
        (lambda s: s.set_bounds("z", 0, 1), "no variable 'z'"),
        (lambda s: s.set_bounds("x", 9, 1 / 3), "upper bound of x"),
        (lambda s: s.set_bounds("x", float("inf"), None), "lower bound of x"),
        (lambda s: s.ranges(["x", "z"]), "no variable 'z'"),
        (lambda s: s.minimize({"z": 1}), "no variable 'z'"),
        (lambda s: s.prove([]), "no goal"),
    ],
)
def test_a_failed_call_changes_nothing(edit, message):
    solver = Solver(PQ)
    before = solver.maximize("x + y").certificate["problem"]
    with pytest.raises(InputError, match=message):
        edit(solver)
    assert solver.maximize("x + y").certificate["problem"] == before


def test_a_limit_or_an_interrupt_leaves_it_usable(route, monkeypatch):
    solver = Solver(PQ)
    solver.minimize("x")
    with pytest.raises(LimitReached):
        solver.maximize("x + y", time_limit=0)

    def interrupted(self, *_):
        self.layout.rows.clear()
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(warm.WarmStart, "solve", interrupted)
        solver.maximize("x + y")
    assert solver.maximize("x + y").objective == 3


def test_names_parts_and_new_variables():
    solver = Solver()
    assert solver.add({"chain": "0 <= x <= y <= 1"}) == ["chain.1", "chain.2", "chain.3"]
    assert solver.add(["x >= 1", "c9: y <= 2"]) == ["c4", "c9"] and solver.add("y <= 3") == ["c10"]
    solver.remove("chain")
    assert solver.ranges().ranges == {"x": (1, None), "y": (None, 2)}
    with pytest.warns(exactlp.InputWarning, match="lacks: typo"):
        assert solver.minimize("x + typo").claim == "unbounded"
    assert list(solver.solve().point) == ["x", "y"]
    positive = Symbol("y", positive=True)
    assert solver.prove(positive + Symbol("x") > 1).holds and not solver.prove("y + x > 1").holds
    with pytest.raises(InputError, match="matrix"):
        Solver([[1, 2]])


def test_a_file_keeps_its_objective_and_a_result_can_be_sent(tmp_path):
    (path := tmp_path / "a.lp").write_text("max\n x + y\nst\n c: x + 2 y <= 3\ngeneral\n y\nend\n")
    assert Solver(path).maximize("y").objective == 1
    solver = Solver(path, relax=True)
    assert solver.minimize("x").objective == 0
    sent = pickle.loads(pickle.dumps(solver.solve()))
    assert sent.objective == 3 and "relaxation" in exactlp.verify(sent, against=path)
