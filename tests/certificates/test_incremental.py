"""The incremental checker gives the full checker's verdict, under edits and corruption."""

from copy import deepcopy
from fractions import Fraction
from random import Random

import pytest

import certificates
import exactlp
from certificates.incremental import Incremental

NAMES = [f"v{j}" for j in range(7)]
ENVELOPE = {"format": "exactlp-certificate", "version": 1}


def verdict(check, certificate):
    try:
        return check(certificate)
    except certificates.CertificateError:
        return None


class Pair:
    """One system, in both checkers and in a solver that supplies true answers."""

    def __init__(self):
        self.checker, self.solver = Incremental(), exactlp.Solver()
        self.rows = {"variables": {}, "constraints": {}}
        for name in NAMES:
            self.solver.add_variable(name)
            self.put("variables", {"name": name, "sides": {}})

    def put(self, what, row):
        self.rows[what][row["name"]] = deepcopy(row)
        self.checker.put(what, row)
        row["sides"].clear()  # the checker has its own copy

    def edit(self, random, step):
        rows = self.rows["constraints"]
        if random.random() < 0.3:
            name, low, high = random.choice(NAMES), random.randint(-3, 0), random.randint(0, 3)
            self.solver.set_bounds(name, low, high)
            self.put("variables", {"name": name, "sides": {">=": str(low), "<=": str(high)}})
        elif rows and (len(rows) > 9 or random.random() < 0.4):
            cited = [name for name in self.solver.solve().conflict or () if name in rows]
            del rows[name := random.choice(cited or list(rows))]
            self.solver.remove(name)
            self.checker.remove(name)
        else:
            terms = {name: str(random.choice((1, -1, 2))) for name in random.sample(NAMES, 2)}
            relation, side = random.choice(("<=", ">=", "<", "=")), random.randint(-3, 3)
            left = " + ".join(f"{a} {name}" for name, a in terms.items())
            self.solver.add({f"r{step}": f"{left} {relation} {side}"})
            self.put(
                "constraints", {"name": f"r{step}", "terms": terms, "sides": {relation: str(side)}}
            )

    def ask(self, random):
        f = " + ".join(f"{random.randint(-2, 2)} {name}" for name in NAMES)
        solver = self.solver
        questions = [
            solver.solve,
            solver.pinned,
            solver.redundant,
            lambda: solver.ranges(NAMES[:2]),
        ]
        questions += [lambda: solver.minimize(f), lambda: solver.prove(f"{f} <= 9")] * 3
        answer = deepcopy(random.choice(questions)().certificate)
        return answer | {
            "problem": {k: v for k, v in answer["problem"].items() if k not in self.rows}
        }

    def agree(self, answer):
        rows = {what: list(own.values()) for what, own in self.rows.items()}
        whole = answer | {"problem": {"kind": "linear"} | answer["problem"] | rows}
        found = verdict(self.checker.check, answer)
        assert (found and found[0]) == verdict(certificates.check, whole), answer
        assert not found or found[1]() == whole
        return bool(found)


def corrupted(answer, random):
    """One number moved, one multiplier dropped, or an optimum's sum passed off as a conflict."""
    answer, roll = deepcopy(answer), random.random()
    sums = [s for s in (answer.get("multipliers"), *answer.get("proofs", ())) if s]
    if sums and roll < 0.3:
        item = random.choice(random.choice(sums))
        item[3] = str(Fraction(item[3]) + 1)
    elif sums and roll < 0.45:
        (chosen := random.choice(sums)).remove(random.choice(chosen))
    elif "point" in answer:
        name = random.choice(NAMES)
        answer["point"][name] = str(Fraction(answer["point"][name]) + random.choice((-2, 1, 5)))
    return answer


@pytest.mark.parametrize("seed", range(6))
def test_both_checkers_agree(seed):
    random, pair, earlier, verdicts = Random(seed), Pair(), [], []
    for step in range(120):
        pair.edit(random, step)
        for stale in earlier[-2:]:  # they may cite a row that is gone, or miss one that is new
            verdicts.append(pair.agree(stale))
        earlier.append(answer := pair.ask(random))
        assert pair.agree(answer)
        for _ in range(2):  # a rejected point or sum must not be remembered as good
            verdicts += [pair.agree(wrong := corrupted(answer, random)), pair.agree(wrong)]
    assert 0.2 < sum(verdicts) / len(verdicts) < 0.8


def tight_chain(last):
    """v0 <= v1 <= ... <= v6 <= v0 + last, and its sum as a conflict."""
    pair = Pair()
    for k, (one, other) in enumerate(zip(NAMES, NAMES[1:] + NAMES[:1])):
        sides = {"<=": last if other == "v0" else "0"}
        pair.put("constraints", {"name": f"r{k}", "terms": {one: "1", other: "-1"}, "sides": sides})
    names = list(pair.rows["constraints"])
    proof = {"multipliers": [["constraint", name, "<=", "1"] for name in names], "conflict": names}
    return pair, ENVELOPE | {"claim": "infeasible", "problem": {}} | proof


@pytest.mark.parametrize(("last", "is_conflict"), [("-1", True), ("0", False), ("1", False)])
def test_a_sum_has_one_sign_whole_or_by_its_difference(last, is_conflict):
    pair, answer = tight_chain(last)
    assert [pair.agree(answer), pair.agree(answer)] == [is_conflict] * 2


def test_a_removed_row_cannot_be_cited():
    pair, answer = tight_chain("-1")
    assert pair.agree(answer)
    pair.checker.remove("r3")
    del pair.rows["constraints"]["r3"]
    answer["conflict"].remove("r3")
    assert not pair.agree(answer)


@pytest.mark.parametrize(
    ("sides", "stands"), [({">=": "1", "<=": "7"}, True), ({">=": "0"}, False)]
)
def test_a_sum_that_is_given_again_rests_on_the_bounds_as_they_are_now(sides, stands):
    pair = Pair()
    pair.put("variables", {"name": "v0", "sides": {">=": "1"}})
    f = {"sense": "minimize", "terms": {"v0": "1"}, "constant": "0"}
    proof = {"point": dict.fromkeys(NAMES, "1"), "multipliers": [["bound", "v0", ">=", "1"]]}
    answer = ENVELOPE | {"claim": "optimal", "objective": "1", "attained": True} | proof
    answer["problem"] = {"objective": f}
    assert pair.agree(answer)
    pair.put("variables", {"name": "v0", "sides": sides})
    assert pair.agree(answer) == stands
    answer["multipliers"][0][3] = "2"
    assert not pair.agree(answer)
