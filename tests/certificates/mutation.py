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


def mutate_sum(text, pick):
    words = text.split(" ")
    k = pick(range(len(words)))
    pair = slice(k - k % 2, k - k % 2 + 2)
    how = pick(["word", "word", "word", "spell", "drop", "repeat", "add", "scale"])
    if how == "word" and re.fullmatch("-?[0-9]+", words[k]):
        v = int(words[k])
        words[k] = str(pick([-v, 2 * v, v + 1, v - 1, 0, pick(range(12))]))
    elif how == "spell":
        words[k] = pick(["0{}", "-{}", "+{}", "{}/1", "{} ", "{}\n", "{}_0", ""]).format(words[k])
    elif how == "drop":
        del words[pair]
    elif how == "repeat":
        words += words[pair]
    elif how == "scale":
        words[1::2] = [word + "0" for word in words[1::2]]
    else:
        words += [str(pick(range(12))), pick(["1", "-1", "2"])]
    return " ".join(words)


def mutate_step(certificate, pick):
    """Make one edit in place to a further step of a well-formed tree, or else any edit."""
    steps = [s for s in certificate.get("cases", []) if s.keys() & {"whole", "lemma", "sum"}]
    if not steps:
        mutate(certificate, pick)
        return
    step = pick(steps)
    names = [variable["name"] for variable in certificate["problem"]["variables"]]

    def near(text):
        return str(Fraction(text) + pick([-1, 1, Fraction(-1, 2), Fraction(1, 2)]))

    key = pick(sorted(step))
    if key == "sum":
        step[key] = mutate_sum(step[key], pick)
    elif key == "value":
        step[key] = near(step[key])
    elif key == "relation":
        step[key] = pick(["<=", ">=", pick(WORDS[:5])])
    elif key == "bounds":
        bounds = step[key]
        k = pick(range(len(bounds)))
        name, relation, value = bounds[k]
        edits = [
            [[name, relation, near(value)]],
            [[name, pick(WORDS[:5]), value]],
            [[pick(names), relation, value]],
            [bounds[k], [name, relation, near(value)]],
            [],
        ]
        bounds[k : k + 1] = pick(edits)
    elif pick([True, False]):
        step["lemma" if key == "whole" else "whole"] = step.pop(key)
    else:
        name = pick(names)
        step[key][name] = pick(["0", near(step[key].get(name, "0"))])
