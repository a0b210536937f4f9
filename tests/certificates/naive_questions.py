"""The naive checker's part for irreducible conflicts, pinned variables, ranges and redundancy."""

from .naive_parts import (
    CLOSED,
    HOLDS,
    all_hold,
    distinct_names,
    inner,
    keys,
    need,
    number,
    proof_keys,
    typed,
)


def short_vectors(c, s):
    return [s.dense(vector) for vector in typed(c["points"], list)]


def sides_of(s, name):
    return [g for g in s.conditions if (g.kind, g.name) == ("constraint", name)]


def irreducible(c, s, used):
    rows = [row["name"] for row in c["problem"]["constraints"]]
    members = [sides_of(s, name) for name in rows if any(g in used for g in sides_of(s, name))]
    members += [[g] for g in s.conditions if g.kind == "bound" and g in used]
    points = short_vectors(c, s)
    need(len(points) == len(members))
    for member, x in zip(members, points):
        need(all(all_hold(other, [*x, 1]) for other in members if other is not member))


def pinned(c, s, x):
    proof_keys(c, "pinned point other_point multipliers proofs")
    other = s.vector(c["other_point"], 1, HOLDS)
    h, tight, _ = s.sum(c["multipliers"])
    need(not any(h))
    done = set()
    for proof in typed(c["proofs"], list):
        h, used, _ = s.sum(proof, signed=True)
        need(all(g in tight or g.relation == "=" for g in used))
        new = {name for name, a in zip(s.names, h) if a} - done
        need(len(new) == 1)
        done |= new
    need(set(typed(c["pinned"], dict)) == done)
    for name, here, there in zip(s.names, x, other):
        need(number(c["pinned"][name]) == here if name in done else here != there)


def ranges(c, s):
    proof_keys(c, "ranges point points")
    points, used = short_vectors(c, s), set()

    def vector(index, last, holds):
        need(typed(index, int) in range(len(points)))
        used.add(index)
        need(all_hold(s.conditions, [*points[index], last], holds))
        return [*points[index], last]

    for name, ends in typed(c["ranges"], dict).items():
        need(len(typed(ends, list)) == 2)
        for sense, end in zip((1, -1), ends):
            cost = [sense * a for a in s.dense({name: "1"})]
            if "ray" in typed(end, dict):
                need(inner([*cost, 0], vector(keys(end, "ray")["ray"], 0, CLOSED)) < 0)
                continue
            keys(end, "objective attained multipliers point")
            attained = typed(end["attained"], bool)
            gap = [*cost, -sense * number(end["objective"])]
            h, _, strict = s.sum(end["multipliers"])
            need(h == gap and (attained or strict))
            need(inner(gap, vector(end["point"], 1, HOLDS if attained else CLOSED)) == 0)
    need(len(used) == len(points))


def redundant(c, s):
    proof_keys(c, "redundant point proofs points")
    rows = [row["name"] for row in c["problem"]["constraints"]]
    listed = distinct_names(c["redundant"])
    need(listed == [name for name in rows if name in listed])
    gone = [g for name in listed for g in sides_of(s, name)]
    need(not any(g in gone for g in s.prove(gone, c["proofs"])))
    kept, points = [name for name in rows if name not in listed], short_vectors(c, s)
    need(len(points) == len(kept))
    for name, x in zip(kept, points):
        own = sides_of(s, name)
        need(not all_hold(own, [*x, 1]))
        need(all_hold([g for g in s.conditions if g not in own + gone], [*x, 1]))
