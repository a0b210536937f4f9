import json
import random
import sys
from decimal import Decimal

import pytest

from certificates import CertificateError, LimitError, check, load, loads, reading
from certificates.arithmetic import Numbers

from .naive import is_true
from .samples import certificate, edit, matrix, system


@pytest.fixture(params=[640, 4300])
def digit_limit(request):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(request.param)
    yield request.param
    sys.set_int_max_str_digits(before)


def spell(integer):
    return str(Decimal(integer))


def free_point(x):
    return certificate("positive-kernel", matrix([0] * len(x)), x=x)


def nested(depth):
    """A certificate whose arrays and objects nest this deep."""
    value = []
    for _ in range(depth - 3):
        value = [value]
    return edit("feasible", {"info": {"a": value}})


@pytest.mark.parametrize("length", [1, 600, 601, 641, 1201, 4301, 15_000])
def test_long_digits_are_read_exactly(length, digit_limit):
    digits = "".join(random.Random(length).choices("0123456789", k=length))
    assert Numbers().read(f"-{digits}/{digits}1") == (
        -int(Decimal(digits)),
        int(Decimal(digits + "1")),
    )
    assert sys.get_int_max_str_digits() == digit_limit


def test_a_long_optimum(digit_limit):
    p, q = 7**6000, spell(3**10_000)
    v = f"{spell(p)}/{q}"
    changes = {"problem.variables.0.sides.>": v, "objective": v, "limit_point.x": v}
    valid = edit("infimum", {**changes, "point.x": f"{spell(p + 1)}/{q}"})
    statement = check(loads(json.dumps(valid)))
    assert "(5071 digits)/" in statement and len(statement) < 250
    assert is_true(valid)
    with pytest.raises(CertificateError, match="the point violates"):
        check(edit("infimum", {**changes, "point.x": v}))
    assert sys.get_int_max_str_digits() == digit_limit


def test_digits_of_a_number():
    assert "x > 0" in check(free_point(["1".zfill(10**6)]))
    for text in ["1" * (10**6 + 1), "1/" + "1" * (10**6 + 1)]:
        with pytest.raises(LimitError, match=r"x\[0\]: a number has more than 1,000,000 digits"):
            check(free_point([text]))


def test_denominators_that_share_nothing():
    numbers = [f"1/1{k:05000}" for k in range(210)]
    with pytest.raises(LimitError, match="denominator of x has more than 200,000 digits"):
        check(free_point(numbers))


def test_denominators_that_share_a_factor():
    assert "x > 0" in check(free_point([f"1/{k}{'0' * 5000}" for k in range(1, 210)]))


def test_a_short_vector_that_is_huge_over_one_denominator():
    numbers = [f"1/{k}" for k in range(1, 50_001)]
    with pytest.raises(LimitError, match="denominator of x has more than 20,000 digits"):
        check(free_point(numbers))
    with pytest.raises(LimitError, match="denominator of a row or column"):
        check(certificate("positive-kernel", matrix(numbers), x=["1"] * len(numbers)))


def test_dimensions():
    assert "2000000 x 2" in check(
        certificate("positive-kernel", {**matrix([1, -1]), "rows": 2_000_000}, x=["1", "1"])
    )
    for key in "rows", "columns":
        with pytest.raises(LimitError, match=f"more than 2,000,000 {key}"):
            check(edit("max-support", {f"problem.{key}": 2_000_001}))
    for key in "variables", "constraints":
        with pytest.raises(LimitError, match=f"more than 2,000,000 {key}"):
            check(edit("feasible", {f"problem.{key}": [None] * 2_000_001}))


def test_nesting():
    assert "feasible" in check(loads(json.dumps(nested(32))))
    with pytest.raises(LimitError, match="32 deep"):
        check(nested(33))
    for text in json.dumps(nested(33)), "[" * 10**6, '{"\\\\":' * 10**5:
        with pytest.raises(LimitError, match="32 deep"):
            loads(text)


def test_a_cycle_in_info():
    cycle = []
    cycle += [cycle] * 10
    with pytest.raises(LimitError, match="32 deep"):
        check(edit("feasible", {"info": {"a": cycle}}))


@pytest.mark.usefixtures("digit_limit")
def test_json_integers():
    assert "feasible" in check(loads(json.dumps(edit("feasible", {"info": {"a": 1 - 10**600}}))))
    too_long = edit("feasible", {"info": {"a": -(10**600)}})
    with pytest.raises(LimitError, match="600 digits"):
        check(too_long)
    for text in json.dumps(too_long), "9" * 10**6:
        with pytest.raises(LimitError, match="600 digits"):
            loads(text)


def test_size(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "MAX_BYTES", 10)
    path = tmp_path / "large.json"
    path.write_text('{"a": 1234}')
    assert loads('{"a": 123}') == {"a": 123}
    with pytest.raises(LimitError, match="larger than"):
        load(path)
    with pytest.raises(LimitError, match="larger than"):
        loads('{"a": "éé"}'.replace(" ", ""))


def test_exhausted_memory_is_no_rejection(monkeypatch):
    def exhaust(*_, **__):
        raise MemoryError

    sample = edit("feasible")
    monkeypatch.setattr(Numbers, "__missing__", exhaust)
    monkeypatch.setattr(reading, "check_depth", exhaust)
    with pytest.raises(LimitError, match="out of memory"):
        check(sample)
    with pytest.raises(LimitError, match="out of memory"):
        loads("{}")


def test_a_term_cannot_grow_without_end():
    def link(k):
        return {
            "name": f"t{k}",
            "kind": "abs",
            "of": [{"terms": {f"t{k - 1}": f"{7**300}/{3**300}"}, "constant": "1"}],
        }

    problem = system({"t0": {}}, definitions=list(map(link, range(1, 200))), formulas=[])
    with pytest.raises(LimitError, match="has over 100,000 bits"):
        check(certificate("feasible", problem, point={"t0": "1"}))
