"""Edits of a certificate, driven by `pick`, which chooses one item of a sequence."""

import copy
import re
from fractions import Fraction

WORDS = [
    *("<", "<=", "=", ">=", ">", "bound", "constraint", "minimize", "maximize", "x", "y", "z"),
    *("feasible", "infeasible", "optimal", "implied", "not-implied", "relative-interior"),
    *("positive-kernel", "no-positive-kernel", "positive-image", "no-positive-image"),
    *("info", "goal", "relaxed", "source", "oracle", "limit_point", "multipliers", "point"),
    *("pinned", "ranges", "redundant", "unbounded", "points", "ray", "cases", "conflict"),
]
# Words that can stand for one another and leave a certificate well formed.
FAMILIES = [
    ["<", "<=", "=", "!=", ">=", ">"],
    ["and", "or", "implies", "iff", "xor"],
    ["max", "min", "abs"],
    ["piece 1", "piece 2"],
    [True, False],
    [0, 1, 2],
]
JUNK = [None, True, False, 0, 1, 2, -1, 1.0, "", "0", "1", "1/0", "\ud800", [], {}, [[]], ()]


def slots(parent):
    for key, value in parent.items() if type(parent) is dict else enumerate(parent):
        yield parent, key
        if type(value) in (dict, list):
            yield from slots(value)


def is_number(value):
    return type(value) is str and re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", value)


def is_among(value, family):
    return type(value) is type(family[0]) and value in family


def mutate(certificate, pick):
    """Make one edit in place. Most keep the shape, so that they reach the mathematics."""
    places = list(slots(certificate))
    numbers = [(parent, key) for parent, key in places if is_number(parent[key])]
    relations = [(p, key) for p, key in places if key in WORDS[:5]]
    akin = [(p, key, f) for p, key in places for f in FAMILIES if is_among(p[key], f)]
    how = pick(["number", "number", "relation", "akin", "drop", "replace", "rename", "repeat"])
    if how == "akin" and akin:
        parent, key, family = pick(akin)
        parent[key] = pick(family)
        return
    if how == "number" and numbers:
        parent, key = pick(numbers)
        v = Fraction(parent[key])
        v = pick([-v, 2 * v, v / 3, v + 1, v - 1, 0 * v, v + Fraction(1, 10**30)])
        parent[key] = pick([str(v), f"{3 * v.numerator}/{3 * v.denominator}"])
        return
    if how == "relation" and relations:
        parent, old = pick(relations)
        new = pick(WORDS[:5])
        parent[new] = parent.pop(old)
        for other, key in places:
            if type(other) is list and other[key] == old and pick([True, False]):
                other[key] = new
        return
    parent, key = pick(places)
    if how == "drop":
        del parent[key]
    elif how == "rename" and type(parent) is dict:
        parent[pick(WORDS)] = parent.pop(key)
    elif how == "repeat" and type(parent) is list:
        parent.append(copy.deepcopy(parent[key]))
    else:
        parent[key] = copy.deepcopy(pick(pick([WORDS, JUNK, [p[k] for p, k in places]])))
