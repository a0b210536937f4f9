"""Integer variables: the answers of z3, by each part of the search."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest
import z3

import exactlp
from benchmarks import integer_programs as families
from benchmarks.report import records
from exactlp.search import delegation, strengthening, tree
from tests.support import run

RELATIONS = ("<=", "<", "=", ">=", ">", "<=", ">=")


def random_script(seed):
    """In SMT-LIB, so that z3 reads the very same text. Half are bounded."""
    random = Random(seed)
    sorts = [random.choice(("Int", "Int", "Int", "Real")) for _ in range(random.randint(1, 4))]
    sorts[0], largest = "Int", random.choice((3, 9, 40))

    def number(most=largest):
        return f"(- {-n})" if (n := random.randint(-most, most)) < 0 else str(n)

    def term(is_whole=False):
        own = [j for j, sort in enumerate(sorts) if sort == "Int" or not is_whole]
        parts = [f"(* {number()} v{j})" for j in own if random.random() < 0.7]
        text, roll = f"(+ {number()} {' '.join(parts)} 0)", random.random()
        if roll < 0.12:
            divisor = random.choice(("2", "5", "(- 3)"))
            return f"({random.choice(('div', 'mod'))} {term(True)} {divisor})"
        if roll < 0.17:
            return f"(to_int (/ {text} 3.0))"
        return f"(ite (>= {text} 0) {text} (- {text}))" if roll < 0.22 else text

    def formula(depth=0):
        if depth < 2 and random.random() < 0.25:
            connective = random.choice(("or", "or", "and", "=>"))
            return f"({connective} {formula(depth + 1)} {formula(depth + 1)})"
        return f"({random.choice((*RELATIONS, 'distinct'))} {term()} {number(3 * largest)})"

    lines = [f"(declare-const v{j} {sort})" for j, sort in enumerate(sorts)]
    lines += [f"(assert (<= (- 12) v{j} 12))" for j in range(len(sorts)) if seed % 2]
    lines += [f"(assert {formula()})" for _ in range(random.randint(2, 5))]
    return "\n".join(lines), term()


def by_z3(text):
    solver = z3.Solver()
    solver.set("timeout", 3000)
    solver.from_string(text)
    return solver.check()


@pytest.mark.parametrize("plain_splits", [24, 0])
@pytest.mark.parametrize("seed", [*range(60), 374, 3020])
def test_random_formulas_agree_with_z3(tmp_path, monkeypatch, seed, plain_splits):
    monkeypatch.setattr(tree, "_PLAIN_SPLITS", plain_splits)
    (text, f), path = random_script(seed), tmp_path / "p.smt2"
    path.write_text(f"{text}\n(minimize {f})\n(check-sat)\n")
    found = exactlp.solve(path, time_limit=60, no_floats=seed % 3 == 0)
    assert by_z3(text) != (z3.unsat if found.feasible else z3.sat)
    if found.claim == "optimal":
        top, bottom = found.objective.as_integer_ratio()
        value = f"(/ {f'(- {-top})' if top < 0 else top} {bottom}.0)"
        assert by_z3(f"{text}(assert (< {f} {value}))") != z3.sat
        assert by_z3(f"{text}(assert (= {f} {value}))") != (z3.unsat if found.attained else z3.sat)
    elif found.claim == "unbounded":
        assert by_z3(f"{text}(assert (< {f} (- 100000)))") != z3.unsat


@pytest.mark.parametrize("seed", range(12))
def test_binary_programs_agree_with_enumeration(seed):
    random, names = Random(seed), [f"x{j}" for j in range(11)]
    cost, *rows = ([random.randint(-9, 30) for _ in names] for _ in range(4))
    triples = [(dict(zip(names, row)), "<=", sum(row) // 2) for row in rows]
    mixed = [*triples[1:], (triples[0][0] | {"y": -1}, "<=", triples[0][2]), "y >= 0"]
    values = [
        [
            sum(a * b for a, b in zip(row, x)) - (k > 0) * (sum(row) // 2)
            for k, row in enumerate([cost, *rows])
        ]
        for x in product((0, 1), repeat=len(names))
    ]
    f, binary = dict(zip(names, cost)), "binary " + " ".join(names)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tree, "_PLAIN_SPLITS", 0)
        best = exactlp.maximize(f, [*triples, binary])
        assert best.objective == max(v[0] for v in values if max(v[1:]) <= 0)
        best = exactlp.maximize(f | {"y": Fraction(-4, 3)}, [*mixed, binary])
        assert best.objective == max(
            v[0] - Fraction(4, 3) * max(v[1], 0) for v in values if max(v[2:]) <= 0
        )


def steps(result, kind):
    return [step for step in result.certificate["cases"] if kind in step]


def test_one_rounding_refutes_a_parity():
    names = [f"x{j}" for j in range(61)]
    found = exactlp.feasible([(dict.fromkeys(names, 2), "=", 61), "binary " + " ".join(names)])
    assert not found and len(found.certificate["cases"]) <= 5


@pytest.mark.parametrize(
    "rows",
    [
        ["3 x - 21 y = s", "1 <= s <= 2"],
        ["x = 2 y", "x = 2 z + 1"],
        ["1 <= 1000 x - 1001 y + s <= 1", "0 < s < 1/2", "z = 0"],
        ["0 <= s", "s <= 3 x - 3 z - 1", "3 x - 3 z + s <= 2", "y >= z"],
    ],
)
def test_unbounded_integers_are_refuted_along_a_flat_direction(rows):
    integers = [name for name in "xyz" if name in "".join(rows)]
    found = exactlp.feasible(rows, integers=integers, time_limit=60)
    assert not found and len(found.certificate["cases"]) < 30


def test_a_thin_unbounded_cone_gets_a_point_far_inside():
    rows = ["1000001 x >= 1000000 y + 5", "1000002 x <= 1000001 y - 5", "z = x + y"]
    assert exactlp.feasible(rows, integers=["x", "y", "z"], time_limit=60)


def test_flat_directions_shorten_a_coin_problem(tmp_path):
    found = exactlp.solve(families.coin_problem(4, 3).write(tmp_path / "p.mps"), time_limit=60)
    assert any(len(step["whole"]) > 1 for step in steps(found, "whole")[1:])
    assert found.certificate["info"]["cases_tried"] < 300


def test_cuts_and_bounds_are_lemmas(tmp_path):
    found = exactlp.solve(families.lot_sizing(14, 1).write(tmp_path / "p.mps"))
    assert steps(found, "lemma") and steps(found, "bounds")
    assert found.objective == exactlp.solve(tmp_path / "p.mps", no_floats=True).objective


def test_a_wrong_proposal_costs_only_time(tmp_path, monkeypatch):
    path = families.knapsacks(16, 3, 1).write(tmp_path / "p.mps")
    known = exactlp.solve(path).objective
    monkeypatch.setattr(tree, "_PLAIN_SPLITS", 0)
    for value in (0.0, 1.0):
        points = iter([[value] * 16])
        monkeypatch.setattr(
            "exactlp.search.proposal.Proposal.newest", lambda _, p=points: next(p, None)
        )
        assert exactlp.solve(path).objective == known


def test_a_goal_about_the_objective_takes_only_its_own_cases(tmp_path):
    path = families.knapsacks(22, 3, 2).write(tmp_path / "p.mps")
    best = exactlp.solve(path)
    loose = exactlp.prove(f"objective >= {best.objective - 15}", path)
    assert loose and len(loose.certificate["cases"]) < len(best.certificate["cases"])
    assert exactlp.prove(f"2 objective + 1 > {2 * best.objective}", path)
    assert not exactlp.prove(f"objective > {best.objective}", path)
    assert exactlp.verify(loose, against=path, goal=f"objective >= {best.objective - 15}")
    with pytest.raises(exactlp.InputError, match="only in a linear goal"):
        exactlp.prove("objective <= 0 or x1 = 1", path)


@pytest.mark.parametrize("no_floats", [False, True])
def test_a_limit_on_cases_leaves_a_bound_and_a_point(tmp_path, no_floats):
    path = families.knapsacks(36, 6, 1).write(tmp_path / "p.mps")
    optimum = exactlp.solve(path).objective
    with pytest.raises(
        exactlp.LimitReached, match=r"more than 30 cases.*a bound was proved"
    ) as limit:
        exactlp.solve(path, max_cases=30, no_floats=no_floats)
    part = limit.value.partial
    assert part.claim == "bound" and exactlp.solve(path, relax=True).objective - 1 < part.bound
    assert part.bound <= optimum <= part.objective and part.bound < part.objective
    assert "never below" in exactlp.verify(part, against=path)


def test_the_command_saves_what_is_proved_at_a_limit_or_ctrl_c(tmp_path):
    import signal
    import subprocess
    import time

    from tests.support import COMMAND

    families.independent_set(300, 12, 1).write(tmp_path / "p.mps")
    assert run("solve", "p.mps", "--time-limit", 2, "-o", "a.json", cwd=tmp_path).returncode == 3
    assert "never below" in exactlp.verify(tmp_path / "a.json")
    with subprocess.Popen(
        [*COMMAND, "solve", "p.mps"], cwd=tmp_path, stdout=subprocess.PIPE
    ) as child:
        child.stdout.readline()
        time.sleep(2)
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == 130
    assert "never below" in exactlp.verify(tmp_path / "solution.json")


@pytest.mark.parametrize("max_cases", [None, 200])
def test_workers_share_one_tree(tmp_path, monkeypatch, max_cases):
    path, taken = families.knapsacks(36, 6, 1).write(tmp_path / "p.mps"), []
    optimum, take = exactlp.solve(path).objective, delegation.Delegation._take
    monkeypatch.setattr(delegation, "_SECONDS_ALONE", 0)
    monkeypatch.setattr(delegation, "_SUBTREES_PER_WORKER", 4)
    monkeypatch.setattr(delegation.Delegation, "_take", lambda *a: taken.append(1) or take(*a))
    monkeypatch.setattr(strengthening.Strengthening, "take_the_proposal", lambda self: None)
    if max_cases:
        with pytest.raises(exactlp.LimitReached, match="more than 200 cases") as limit:
            exactlp.solve(path, jobs=2, max_cases=max_cases)
        assert limit.value.partial.bound <= optimum
    else:
        assert exactlp.solve(path, jobs=2).objective == optimum
        assert not exactlp.Solver(path, jobs=2).prove(f"objective > {optimum}")
    assert len(taken) > 2


def relu_network(seed, width=7):
    random, inputs = Random(seed), ["x0", "x1", "x2"]
    lines = [f"-1 <= {name} <= 1" for name in inputs]
    for layer in "gh":
        sums = [
            " + ".join(f"({random.randint(-9, 9)}/7) {x}" for x in inputs) for _ in range(width)
        ]
        inputs = [f"{layer}{k}" for k in range(width)]
        kinds = ("max(0, {})", "max(0, {})", "min(1/2, {})", "|{}|")
        lines += [f"{h} = {kinds[k % 4].format(e)}" for k, (h, e) in enumerate(zip(inputs, sums))]
    return " + ".join(f"({random.randint(-9, 9)}) {h}" for h in inputs), lines


@pytest.mark.parametrize("seed", [1, 2])
def test_hulls_shorten_a_search_over_terms(monkeypatch, seed):
    strong = exactlp.maximize(*relu_network(seed))
    monkeypatch.setattr(tree, "_PLAIN_SPLITS", 10**6)
    plain = exactlp.maximize(*relu_network(seed))
    assert strong.objective == plain.objective and steps(strong, "lemma")
    assert strong.certificate["info"]["cases_tried"] < plain.certificate["info"]["cases_tried"]


def test_parts_that_share_no_variable_are_searched_apart(monkeypatch):
    rows = [f"x{k} <= -1 or x{k} >= 1" for k in range(40)] + [f"x{k} + y{k} = 0" for k in range(40)]
    rows += ["y7 < 1", "w + z = 1", "integer y3"]
    sizes, evaluate = [], tree.Cases.evaluate
    monkeypatch.setattr(tree.Cases, "evaluate", lambda c, x: sizes.append(c.size) or evaluate(c, x))
    assert exactlp.feasible(rows).point["x7"] >= 1 and sum(sizes) < 10 * 82
    assert set(exactlp.feasible([*rows, "last: y7 > -1"]).conflict) == {"c8", "c48", "c81", "last"}
    assert exactlp.prove("x7 >= 1", rows) and not exactlp.prove("x8 >= 1", rows)


@pytest.mark.parametrize("name", ["egout", "flugpl", "p0033", "misc06", "enigma", "gen"])
def test_known_answers(shared, name):
    folder = shared / "data" / "integer"
    [known] = (
        value for file, _, value in records(folder / "EXPECTED.tsv") if file.startswith(name)
    )
    assert exactlp.solve(folder / f"{name}.mps.gz", time_limit=120).objective == Fraction(known)
