"""Claims about a problem with formulas. A yes is a point, and a no is a tree of cases."""

from fractions import Fraction
from itertools import filterfalse
from typing import Any

from . import linear
from .errors import CertificateError, quote
from .formulas import FAILS, Fact, Formulas, Values
from .lemma import lemma
from .proofs import contradiction
from .shapes import check_list, expect, mapping, names, record
from .system import Condition

KEYS = {
    **{claim: linear.KEYS[claim] for claim in ("feasible", "not-implied", "unbounded")},
    "infeasible": ("cases", "conflict"),
    "implied": ("point", "cases"),
    "optimal": ("objective", "attained", "point", "cases"),
}


def check_cases(claim: str, certificate: dict[str, Any]) -> list[str]:
    """Check a certificate whose keys fit its claim, and return the lines of its statement."""
    keys = ("kind", "variables", "constraints", "definitions", "formulas")
    goal = ("goal",) if claim in ("implied", "not-implied") else ()
    problem = record(certificate["problem"], "problem", keys + goal, "objective", "relaxed")
    system = Formulas(problem)
    rows = expect(problem["formulas"], list, "formulas")
    rows = [record(row, "a formula", ("name", "holds")) for row in rows]
    names([row["name"] for row in problem["constraints"] + rows], "the constraints and formulas")
    given = {row["name"]: (system.formula(row["holds"]), True) for row in rows}
    denied = [(system.formula(problem[key]), False) for key in goal]
    if "conflict" in certificate:
        conflict, tree = expect(certificate["conflict"], list, "conflict"), certificate["cases"]
        labels = system.labels(refute(system, tree, [*given.values()]))
        listed = {label for label in conflict[len(labels) :] if type(label) is str}
        check_list(conflict, "conflict", labels + [name for name in given if name in listed])
        if listed != given.keys():
            refute(system, tree, [given[name] for name in listed])
        proved = linear.VACUOUS if goal else linear.INFEASIBLE
    else:
        proved = with_a_point(system, certificate, [*given.values()], [*denied])
    lines = [proved, *linear.described(system, problem)]
    if goal:
        texts, long = system.words()
        lines += lemma(problem, [texts[problem["goal"]]], [texts[f] for f, _ in given.values()])
        for name, text in reversed(long.items()):
            lines += [f"Where: {name} is {text}"] * any(name in line for line in lines)
    return lines


def with_a_point(
    system: Formulas, certificate: dict[str, Any], given: list[Fact], denied: list[Fact]
) -> str:
    def vector(key: str) -> dict[str, Fraction]:
        x, q = system.numbers.vector(record(certificate[key], key, system.own), key)
        return {name: Fraction(p, q) for name, p in x.items()}

    def feasible(what: str, pairs: dict[str, Any], one: tuple[int, int] = (1, 0)) -> Values:
        values = Values(system, pairs, one)
        for fact in (*system.conditions, *given):
            if not values.holds(fact):
                shown = quote(fact[0]) if type(fact) is tuple else fact
                raise CertificateError(f"{what} violates {shown}")
        return values

    claim, point = certificate["claim"], vector("point")
    values = feasible("the point", {name: (x, Fraction()) for name, x in point.items()})
    if claim == "feasible":
        return "The system is feasible."
    if claim == "not-implied":
        if not values.holds(denied[0]):
            raise CertificateError("the goal holds at the point")
        return "The goal is not implied: it fails at a feasible point."
    if claim == "implied":
        refute(system, certificate["cases"], given + denied)
        return linear.IMPLIED
    f = linear.objective_of(system)
    if claim == "unbounded":
        values = feasible("the ray", {n: (r, point[n]) for n, r in vector("ray").items()}, (0, 1))
        if values.of(f.costs, (0, 1))[0] * (1 if f.sense == "minimize" else -1) >= 0:
            raise CertificateError("the objective does not improve along the ray")
        return f"The objective is unbounded {'below' if f.sense == 'minimize' else 'above'}."
    bound = f.bound(v := system.number(certificate, "objective", "certificate"))
    if not (attained := expect(certificate["attained"], bool, "attained")):
        pairs = {n: (x, point[n] - x) for n, x in vector("limit_point").items()}
        values = feasible("the way to the limit point", pairs)
    if values.of(f.costs, f.constant)[0] != Fraction(*v):
        raise CertificateError("the objective stated is not reached")
    relation = FAILS[bound.relation][0] + ("" if attained else "=")
    better = system.new("objective", "", f.costs, relation, bound.b)
    refute(system, certificate["cases"], [*given, better])
    return linear.optimum_in_words(f, certificate)


def refute(system: Formulas, tree: object, assumed: list[Fact]) -> set[Condition]:
    """Check that no point makes these facts true. Return the conditions that the leaves use."""
    known: dict[Fact, None] = {}  # in the order in which this branch learned them
    waiting = [(0, system.always + assumed)]  # each case, after how much its parent knew
    used: set[Condition] = set()
    for k, step in enumerate(expect(tree, list, "cases")):
        if not waiting:
            raise CertificateError(f"cases[{k}] is beyond the end of the tree")
        inherited, due = waiting.pop()
        while len(known) > inherited:
            known.popitem()
        for fact in due:
            if fact not in known:
                known[fact] = None
                due += system.cases[fact][0] if len(system.cases.get(fact, ())) == 1 else ()
        if "split" in mapping(step, what := f"cases[{k}]"):
            name = expect(record(step, what, ("split", "truth"))["split"], str, what)
            if (fact := (name, expect(step["truth"], bool, what))) not in known:
                raise CertificateError(f"{what} splits a fact that is not known there")
            waiting += [(len(known), list(case)) for case in reversed(system.cases[fact])]
        else:
            leaf = record(step, what, ("multipliers",))
            factors = contradiction(system, leaf["multipliers"]).factors
            for c in filterfalse(known.__contains__, factors):
                raise CertificateError(f"{what} uses {c}, which is not known there")
            used.update(factors)
    if waiting:
        raise CertificateError("a case is missing")
    return used
