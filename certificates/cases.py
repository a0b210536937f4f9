"""Claims about formulas or integers. A yes is a point, and a no is a tree of cases."""

from fractions import Fraction
from itertools import filterfalse
from typing import Any

from . import linear
from .arithmetic import Ratio
from .errors import CertificateError, quote, within
from .formulas import FAILS, Fact, Formulas, Values
from .lemma import lemma
from .proofs import contradiction
from .shapes import check_list, expect, mapping, names, record
from .steps import Branch
from .system import Condition

KEYS = {
    **{claim: linear.KEYS[claim] for claim in ("feasible", "not-implied", "unbounded")},
    "infeasible": ("cases", "conflict"),
    "implied": ("point", "cases"),
    "optimal": ("objective", "attained", "point", "cases"),
    "bound": ("bound", "cases"),
}


def check_cases(claim: str, certificate: dict[str, Any]) -> list[str]:
    """Check a certificate whose keys fit its claim, and return the lines of its statement."""
    keys = ("kind", "variables", "constraints", "definitions", "formulas")
    goal = ("goal",) if claim in ("implied", "not-implied") else ()
    marked = "integers" if "integers" in certificate["problem"] else "relaxed"
    problem = record(certificate["problem"], "problem", keys + goal, "objective", marked, "atoms")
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
    elif claim == "bound":
        proved = bound_alone(system, certificate, [*given.values()])
    else:
        proved = with_a_point(system, certificate, [*given.values()], [*denied])
    lines = linear.described(proved, system, problem)
    if integers := system.integers:
        lines[1] = lines[1].replace("over the reals", "with integer variables", 1)
        others = "Every other is real." if len(integers) < len(system.own) else "None is real."
        lines.append(f"Integer variables ({len(integers)}): {linear.some(integers)}. {others}")
    if goal:
        texts, long = system.words()
        lines += lemma(problem, [texts[problem["goal"]]], [texts[f] for f, _ in given.values()])
        for name, text in reversed(long.items()):
            lines += [f"Where: {name} is {text}"] * any(name in line for line in lines)
    return lines


def vector(system: Formulas, certificate: dict[str, Any], key: str) -> dict[str, Fraction]:
    """Return a point or a ray, which is whole in the integer variables."""
    x, q = system.numbers.vector(record(certificate[key], key, system.own), key)
    for name in system.integers:
        if x[name] % q:
            raise CertificateError(f"the {key.replace('_', ' ')} is not whole in {quote(name)}")
    return {name: Fraction(p, q) for name, p in x.items()}


def feasible(
    system: Formulas, given: list[Fact], what: str, pairs: dict[str, Any], one: Ratio = (1, 0)
) -> Values:
    values = Values(system, pairs, one)
    for fact in (*system.conditions, *given):
        if not values.holds(fact):
            shown = quote(fact[0]) if type(fact) is tuple else fact
            raise CertificateError(f"{what} violates {shown}")
    return values


def at_the_point(system: Formulas, certificate: dict[str, Any], given: list[Fact]) -> Values:
    point = vector(system, certificate, "point")
    return feasible(
        system, given, "the point", {name: (x, Fraction()) for name, x in point.items()}
    )


def refute_better(system: Formulas, tree: object, given: list[Fact], v: Ratio, by: str) -> None:
    """Check that f never beats v. With `by` "=", it never reaches v either."""
    bound = linear.objective_of(system).bound(v)
    relation = FAILS[bound.relation][0] + by
    system.better = Condition("objective", "", bound.terms, relation, bound.b, "")
    system.by_key["objective", "", relation] = system.better
    refute(system, tree, [*given, system.better])


def bound_alone(system: Formulas, certificate: dict[str, Any], given: list[Fact]) -> str:
    f, v = linear.objective_of(system), system.number(certificate, "bound", "certificate")
    refute_better(system, certificate["cases"], given, v, "")
    side = "below" if f.sense == "minimize" else "above"
    proved = f"The objective is never {side} {linear.shortened(certificate['bound'])}."
    if "point" not in certificate:
        return proved
    value = system.number(certificate, "objective", "certificate")
    if at_the_point(system, certificate, given).of(f.costs, f.constant)[0] != Fraction(*value):
        raise CertificateError("the objective stated is not that of the point")
    return f"{proved} A feasible point has the value {linear.shortened(certificate['objective'])}."


def with_a_point(
    system: Formulas, certificate: dict[str, Any], given: list[Fact], denied: list[Fact]
) -> str:
    claim, values = certificate["claim"], at_the_point(system, certificate, given)
    point = {name: values.x[name][0] for name in system.own}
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
        pairs = {n: (r, point[n]) for n, r in vector(system, certificate, "ray").items()}
        values = feasible(system, given, "the ray", pairs, (0, 1))
        if values.of(f.costs, (0, 1))[0] * (1 if f.sense == "minimize" else -1) >= 0:
            raise CertificateError("the objective does not improve along the ray")
        return f"The objective is unbounded {'below' if f.sense == 'minimize' else 'above'}."
    v = system.number(certificate, "objective", "certificate")
    if not (attained := expect(certificate["attained"], bool, "attained")):
        pairs = {
            n: (x, point[n] - x) for n, x in vector(system, certificate, "limit_point").items()
        }
        for name in system.integers:
            if pairs[name][1]:
                raise CertificateError(f"the way to the limit point moves {quote(name)}")
        values = feasible(system, given, "the way to the limit point", pairs)
    if values.of(f.costs, f.constant)[0] != Fraction(*v):
        raise CertificateError("the objective stated is not reached")
    refute_better(system, certificate["cases"], given, v, "" if attained else "=")
    return linear.optimum_in_words(f, certificate)


def refute(system: Formulas, tree: object, assumed: list[Fact]) -> set[Condition]:
    """Check that no point makes these facts true. Return the conditions that the leaves use."""
    branch = Branch(system)
    waiting = [(0, system.always + assumed)]  # each case, after how much its parent knew
    for k, step in enumerate(expect(tree, list, "cases")):
        if not waiting:
            raise CertificateError(f"cases[{k}] is beyond the end of the tree")
        inherited, due = waiting.pop()
        branch.forget(inherited)
        for fact in due:
            if fact not in branch.known:
                branch.learn(fact)
                due += system.cases[fact][0] if len(system.cases.get(fact, ())) == 1 else ()
        cases = cases_after(branch, mapping(step, f"cases[{k}]"), f"cases[{k}]")
        waiting += [(len(branch.known), list(case)) for case in reversed(cases)]
    if waiting:
        raise CertificateError("a case is missing")
    return branch.used


def cases_after(branch: Branch, step: dict[str, Any], what: str) -> list[list[Fact]]:
    """Check one step, and return the cases that it leaves open."""
    if "split" in step:
        name = expect(record(step, what, ("split", "truth"))["split"], str, what)
        if (fact := (name, expect(step["truth"], bool, what))) not in branch.known:
            raise CertificateError(f"{what} splits a fact that is not known there")
        return branch.system.cases[fact]
    if step.keys().isdisjoint(("whole", "lemma", "sum")):
        leaf = record(step, what, ("multipliers",))
        factors = contradiction(branch.system, leaf["multipliers"]).factors
        for c in filterfalse(branch.known.__contains__, factors):
            raise CertificateError(f"{what} uses {c}, which is not known there")
        branch.used.update(factors)
        return []
    try:
        if "sum" not in step:
            return branch.dichotomy(step)
        if "bounds" in record(step, "it", ("sum",), "bounds"):
            return [branch.new_bounds(step["sum"], step["bounds"])]
        branch.check_leaf(step["sum"])
    except CertificateError as error:
        raise within(what, error) from None
    return []
