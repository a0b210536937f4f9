"""Scripts with several questions or several objectives, against z3."""

from random import Random

import pytest
import z3

import exactlp
from tests.support import run

START = "(declare-const x Real)(declare-const y Real)"


@pytest.mark.parametrize("seed", range(40))
def test_each_check_sat_gets_z3s_answer(seed, tmp_path):
    random, depth, commands = Random(seed), 0, [START]
    for _ in range(25):
        atom = f"({random.choice('<>')} {random.choice('xy')} {random.randint(0, 4)})"
        step = random.choice([1, 2, 0, 0, 0, 0, -random.randint(0, depth)])
        depth += step
        own = random.choice(
            [f"(assert {atom})"] * 2 + ["(check-sat)", f"(check-sat-assuming ({atom}))"]
        )
        commands.append(f"({'push' if step > 0 else 'pop'} {abs(step)})" if step else own)
    (path := tmp_path / "p.smt2").write_text(text := "".join(commands) + "(check-sat)" * 2)
    context = z3.Context()
    theirs = z3.Z3_eval_smtlib2_string(context.ref(), text).split()
    assert ["sat" if result else "unsat" for result in exactlp.solve(path)] == theirs


def test_a_declaration_ends_with_its_scope_unless_it_is_global(tmp_path):
    path, scoped = (
        tmp_path / "p.smt2",
        "(push)(declare-const n Int)(assert (< 0 n 1))(check-sat)(pop)",
    )
    path.write_text(f"{scoped}(declare-const n Real)(assert (< 0 n 1))(check-sat)")
    assert list(map(bool, exactlp.solve(path))) == [False, True]
    path.write_text(f"{scoped}(assert (> n 0))(check-sat)")
    with pytest.raises(exactlp.InputError, match="'n' is neither"):
        exactlp.solve(path)
    path.write_text(f"(set-option :global-declarations true){scoped}(assert (> n 0))(check-sat)")
    assert exactlp.solve(path)[1].point == {"n": 1}


def test_priorities(tmp_path):
    path = tmp_path / "p.smt2"
    body = f"{START}(assert (<= 0 x 3))(assert (<= 0 y (- 4 x)))(maximize x)(maximize y)(check-sat)"
    path.write_text(body)
    assert exactlp.solve(path).objectives == [3, 1]
    path.write_text(f"(set-option :opt.priority box){body}")
    assert [result.objective for result in exactlp.solve(path)] == [3, 4]
    with pytest.raises(exactlp.InputError, match="asks 2 questions"):
        exactlp.Solver(path)
    assert exactlp.Solver(exactlp.read(path, question=2)).solve().objective == 4
    path.write_text(f"(set-option :opt.priority pareto){body}")
    with pytest.raises(exactlp.InputError, match="pareto"):
        exactlp.solve(path)


def test_one_certificate_for_each(tmp_path):
    (tmp_path / "p.smt2").write_text(f"{START}(push)(assert (< x x))(check-sat)(pop)(check-sat)")
    assert run("solve", "p.smt2", "-o", "a.json", cwd=tmp_path).returncode == 0
    for k, claim in (1, "infeasible"), (2, "feasible"):
        said = run("verify", f"a.{k}.json", "--against", "p.smt2", cwd=tmp_path).stdout
        assert f"({claim})" in said and f"question {k} of p.smt2" in said
    assert (
        run("verify", "a.1.json", "--against", "p.smt2", "--question", 2, cwd=tmp_path).returncode
        == 1
    )
    assert (
        "infeasible, feasible" in run("solve", "p.smt2", "--output-dir", "o", cwd=tmp_path).stdout
    )
    assert "--question N" in run("solve", "p.smt2", "-o", "-", cwd=tmp_path).stderr
