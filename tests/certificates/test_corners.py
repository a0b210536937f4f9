"""Parts of the checker that the small samples do not reach."""

import json

import pytest

from certificates import CertificateError, LimitError, check, load, loads

from .samples import certificate, edit, objective, row, system


def test_fractions_with_one_denominator_add_up_in_a_column():
    rows = row("a", {"x": "1/2"}, {">=": "1"}), row("b", {"x": "-1/2"}, {">=": "0"})
    used = [["constraint", name, ">=", "1"] for name in "ab"]
    assert check(
        certificate("infeasible", system({"x": {}}, *rows), multipliers=used, conflict=["a", "b"])
    )


def test_each_bound_is_a_member_and_no_unused_constraint_is():
    problem = system({"x": {">=": "1", "<=": "0"}}, row("x", {"x": "1"}, {">=": "7"}))
    used = [["bound", "x", ">=", "1"], ["bound", "x", "<=", "1"]]
    proof = {"multipliers": used, "conflict": ["x >= 1", "x <= 0"]}
    assert "irreducible" in check(
        certificate("infeasible", problem, **proof, points=[{}, {"x": "1"}])
    )
    with pytest.raises(CertificateError, match="violates bound"):
        check(certificate("infeasible", problem, **proof, points=[{}, {}]))


def test_only_a_lemma_is_stated_as_one():
    assert "Given" not in check(edit("feasible"))


def test_a_long_definition_is_spelled_out_only_if_it_is_used():
    def long(name):
        return {"name": name, "kind": ">", "of": [{"terms": {"x": "1" * 500}, "constant": "0"}]}

    problem = system({"x": {}}, definitions=[long("p"), long("q")], formulas=[], goal="p")
    lines = check(certificate("not-implied", problem, point={"x": "0"})).splitlines()
    assert [line[:10] for line in lines if line.startswith("Where")] == ["Where: 'p'"]


def test_formulas_may_be_unbounded_below():
    problem = system(
        {"x": {}}, definitions=[], formulas=[], objective=objective("minimize", {"x": "1"})
    )
    assert "unbounded below" in check(
        certificate("unbounded", problem, point={"x": "0"}, ray={"x": "-1"})
    )


def test_a_file_of_several_blocks_is_read_whole(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps({"a": "x" * 3 * 2**20}))
    assert len(load(tmp_path / "a.json")["a"]) == 3 * 2**20


def test_brackets_in_strings_neither_count_nor_hide_any():
    def nested(depth):
        return '{"]": ' * depth + '"[["' + "}" * depth

    assert loads(nested(32))
    with pytest.raises(LimitError):
        loads(nested(33))
