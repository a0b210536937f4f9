"""A second checker, slow and literal, that shares no code with the first.

It knows nothing of the limits, and is meant for small certificates.
"""

from .naive_cases import with_cases
from .naive_parts import (
    CLOSED,
    HOLDS,
    Linear,
    Untrue,
    all_hold,
    distinct_names,
    inner,
    is_json,
    keys,
    need,
    number,
    proof_keys,
    same,
    typed,
)
from .naive_questions import irreducible, pinned, ranges, redundant


def is_true(certificate):
    """Say whether the certificate is well formed and proves its claim."""
    try:
        c = typed(certificate, dict)
        need(c.get("format") == "exactlp-certificate" and same(c.get("version"), 1))
        need(is_json(typed(c.get("info", {}), dict), 31))
        kind = typed(c.get("problem"), dict).get("kind")
        need(kind in ("matrix", "linear"))
        judge = (
            matrix if kind == "matrix" else with_cases if "definitions" in c["problem"] else linear
        )
        judge(c, c["problem"], c.get("claim"))
    except Untrue:
        return False
    return True


def matrix(c, p, claim):
    keys(p, "kind rows columns entries", "row_names column_names source")
    m, n = typed(p["rows"], int), typed(p["columns"], int)
    need(m >= 0 and n >= 0 and p.get("source", "oracle") == "oracle")
    need("row_names" not in p or len(distinct_names(p["row_names"])) == m)
    need("column_names" not in p or len(distinct_names(p["column_names"])) == n)
    a = {}
    for entry in typed(p["entries"], list):
        need(len(typed(entry, list)) == 3)
        i, j = typed(entry[0], int), typed(entry[1], int)
        need(i in range(m) and j in range(n) and (i, j) not in a)
        a[i, j] = number(entry[2])
    if "x" in c:
        x = [number(text) for text in typed(c["x"], list)]
        need(len(x) == n and all(value >= 0 for value in x))
        need(all(inner([a.get((i, j), 0) for j in range(n)], x) == 0 for i in range(m)))
    if "y" in c:
        y = [number(text) for text in typed(c["y"], list)]
        need(len(y) == m)
        z = [inner([a.get((i, j), 0) for i in range(m)], y) for j in range(n)]
        need(all(value >= 0 for value in z))
    if claim == "max-support":
        proof_keys(c, "x y kernel_support image_support")
        need(all(x[j] or z[j] for j in range(n)))
        need(same(c["kernel_support"], [j for j in range(n) if x[j]]))
        need(same(c["image_support"], [j for j in range(n) if z[j]]))
    elif claim in ("positive-kernel", "no-positive-image"):
        proof_keys(c, "x")
        need(all(x) if claim == "positive-kernel" else any(x))
    else:
        need(claim in ("positive-image", "no-positive-kernel"))
        proof_keys(c, "y")
        need(all(z) if claim == "positive-image" else any(z))


def linear(c, p, claim):
    goal = "goal" if claim in ("implied", "not-implied") else ""
    s = Linear(keys(p, f"kind variables constraints {goal}", "objective relaxed"))
    if claim == "infeasible" or (claim == "implied" and "point" not in c):
        with_points = claim == "infeasible" and "points" in c
        proof_keys(c, "multipliers conflict" + (" points" if with_points else ""))
        used = s.refute(c["multipliers"])
        need(same(c["conflict"], s.labels(used)))
        if with_points:
            irreducible(c, s, used)
        return
    x = s.vector(c.get("point"), 1, HOLDS)
    if claim == "optimal":
        attained = typed(c.get("attained"), bool)
        proof_keys(c, "objective attained point multipliers" + ("" if attained else " limit_point"))
        need(s.cost is not None)
        gap = [*s.cost[:-1], s.cost[-1] - s.sense * number(c["objective"])]
        h, _, strict = s.sum(c["multipliers"])
        need(h == gap and (attained or strict))
        need(inner(gap, x if attained else s.vector(c["limit_point"], 1, CLOSED)) == 0)
    elif claim == "unbounded":
        proof_keys(c, "point ray")
        need(s.cost is not None and inner(s.cost, s.vector(c["ray"], 0, CLOSED)) < 0)
    elif claim == "relative-interior":
        proof_keys(c, "point multipliers implied_equalities")
        h, used, _ = s.sum(c["multipliers"])
        tight = [g for g in s.conditions if g.relation != "=" and inner(g.slack, x) == 0]
        need(not any(h) and all(g in used for g in tight))
        need(same(c["implied_equalities"], s.labels(tight)))
    elif claim == "implied":
        proof_keys(c, "point proofs")
        s.prove(s.goal, c["proofs"])
    elif claim == "not-implied":
        proof_keys(c, "point")
        need(not all_hold(s.goal, x))
    elif claim == "pinned":
        pinned(c, s, x)
    elif claim == "ranges":
        ranges(c, s)
    elif claim == "redundant":
        redundant(c, s)
    else:
        need(claim == "feasible")
        proof_keys(c, "point")
