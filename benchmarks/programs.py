"""Families of linear programs that computer-assisted proofs solve, from their definitions."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import comb, factorial, isqrt
from random import Random

from benchmarks.model import Model


def code_bound(length: int, distance: int, letters: int = 2) -> Model:
    """Delsarte: a code has at most 1 − optimum words."""
    distances = range(distance, length + 1)
    model = Model({f"d{i}": -1 for i in distances})
    for values in _krawtchouk(length, letters)[1:]:
        model.add({f"d{i}": values[i] for i in distances}, ">=", -values[0])
    return model


def constant_weight_bound(length: int, distance: int, weight: int) -> Model:
    """The same in the Johnson scheme, for words of one weight and an even distance."""

    def eberlein(i: int, k: int) -> int:
        rest = length - weight - k
        terms = (comb(k, j) * comb(weight - k, i - j) * comb(rest, i - j) for j in range(i + 1))
        return sum(-term if j % 2 else term for j, term in enumerate(terms))

    halves = range(distance // 2, weight + 1)
    model = Model({f"d{i}": -1 for i in halves})
    for k in range(1, weight + 1):
        model.add({f"d{i}": Fraction(eberlein(i, k), eberlein(i, 0)) for i in halves}, ">=", -1)
    return model


def mixed_array_bound(binary: int, ternary: int, strength: int) -> Model:
    """An orthogonal array with so many factors of two and three levels has 1 + optimum runs."""
    first, second = _krawtchouk(binary, 2), _krawtchouk(ternary, 3)
    classes = list(product(range(binary + 1), range(ternary + 1)))[1:]
    model = Model({f"d{i}_{j}": 1 for i, j in classes})
    for s, t in classes:
        terms = {f"d{i}_{j}": first[s][i] * second[t][j] for i, j in classes}
        model.add(terms, ">=" if s + t > strength else "=", -first[s][0] * second[t][0])
    return model


def sphere_packing(degree: int, samples: int) -> Model:
    """Cohn and Elkies' bound in dimension 8. The Laguerre terms are their own transforms."""

    def laguerre(t: Fraction, sign: int) -> dict[str, Fraction]:
        values, before = [Fraction(1)], Fraction(0)
        for k in range(degree):
            values.append(((2 * k + 4 - t) * values[k] - (k + 3) * before) / (k + 1))
            before = values[k]
        return {f"c{k}": value * sign**k for k, value in enumerate(values)}

    model = Model(laguerre(Fraction(0), 1), free=True)
    model.add(laguerre(Fraction(0), -1), "=", 1)
    for t in sorted({Fraction(512 * degree * i * i // samples**2, 64) for i in range(samples + 1)}):
        model.add(laguerre(t, -1), ">=", 0)
        model.add(laguerre(t + Fraction(63, 5), 1), "<=", 0)
    return model


def best_polynomial(degree: int, points: int) -> Model:
    """The least absolute error against cos x, on a grid in [0, 1]."""
    model = Model({"error": 1}, free=True)
    for x in (Fraction(i, points - 1) for i in range(points)):
        value = _cosine(x, 12 * degree + 40)
        model.add({**_powers(x, degree), "error": 1}, ">=", value)
        model.add({**_powers(x, degree), "error": -1}, "<=", value)
    return model


def best_relative_polynomial(degree: int, points: int) -> Model:
    """The least relative error against √x, on a grid in [1, 4]."""
    model, bits = Model({"error": 1}, free=True), 4 * degree + 30
    for x in (1 + Fraction(3 * i, points - 1) for i in range(points)):
        root = Fraction(isqrt(int(x * 4**bits)), 2**bits)
        model.add({**_powers(x, degree), "error": root}, ">=", root)
        model.add({**_powers(x, degree), "error": -root}, "<=", root)
    return model


def correct_rounding(points: int, degree: int, bits: int, seed: int) -> Model:
    """A polynomial in the same interval of width 2^-bits as cos x, at floats below 1/32."""
    model = Model(free=True)
    for x in (Fraction(k, 2**29) for k in Random(seed).sample(range(1, 2**24), points)):
        below = _cosine(x, bits + 40) * 2**bits // 1
        model.add(_powers(x, degree), ">=", Fraction(below, 2**bits))
        model.add(_powers(x, degree), "<=", Fraction(below + 1, 2**bits))
    return model


def tail_bound(moments: int, points: int) -> Model:
    """The most mass above 3/4 of a measure on a grid that has the first moments of a binomial."""
    model = Model({f"p{i}": -1 for i in range(points * 3 // 4, points + 1)})
    for k in range(moments + 1):
        moment = sum(comb(points, i) * i**k for i in range(points + 1))
        terms = {f"p{i}": Fraction(i, points) ** k for i in range(points + 1)}
        model.add(terms, "=", Fraction(moment, 2**points * points**k))
    return model


def local_polytope(settings: int, seed: int) -> Model:
    """How far a random table of correlations scales before it breaks a Bell inequality."""
    random = Random(seed)
    answers = list(product((1, -1), repeat=settings))
    strategies = list(product(answers[: len(answers) // 2], answers))
    model = Model({"scale": -1})
    for i, j in product(range(settings), repeat=2):
        terms = {f"p{k}": a[i] * b[j] for k, (a, b) in enumerate(strategies)}
        model.add({**terms, "scale": Fraction(random.randint(-999, 999), 1000)}, "=", 0)
    model.add({f"p{k}": 1 for k in range(len(strategies))}, "=", 1)
    return model


def factorial_splitting(n: int, least: int) -> Model:
    """At most −optimum factors from `least` to n multiply to a divisor of n!."""
    factors = [Counter[int]() for _ in range(n + 1)]
    for p in range(2, n + 1):
        power = n + 1 if factors[p] else p
        while power <= n:
            for multiple in range(power, n + 1, power):
                factors[multiple][p] += 1
            power *= p
    rows: dict[int, dict[str, int]] = {}
    supply = Counter[int]()
    for k, found in enumerate(factors):
        supply.update(found)
        for p, count in found.items() if k >= least else ():
            rows.setdefault(p, {})[f"x{k}"] = count
    model = Model({f"x{k}": -1 for k in range(least, n + 1)})
    for p in sorted(rows):
        model.add(rows[p], "<=", supply[p])
    return model


def shearer(n: int) -> Model:
    """Infeasible: by Shannon's inequalities, the arcs of a cycle cover the entropy three times."""
    model, whole = Model(free=True), (1 << n) - 1

    def add(plus: list[int], minus: list[int], relation: str, side: int) -> None:
        weights = Counter(plus)
        weights.subtract(minus)
        model.add({f"h{s}": weight for s, weight in weights.items() if s}, relation, side)

    for i in range(n):
        add([whole], [whole - (1 << i)], ">=", 0)
    for (i, j), s in product(combinations(range(n), 2), range(whole)):
        if not s & (1 << i | 1 << j):
            add([s | 1 << i, s | 1 << j], [s, s | 1 << i | 1 << j], ">=", 0)
    add([(7 << i | 7 >> n - i) & whole for i in range(n)], [whole] * 3, "<=", -1)
    return model


def greedy_ratio(clients: int) -> Model:
    """The factor-revealing program of Jain, Mahdian and Saberi for facility location."""
    model = Model({f"offer{i}": -1 for i in range(clients)})
    model.add({"opening": 1} | {f"distance{i}": 1 for i in range(clients)}, "=", 1)
    for i in range(clients):
        bids = [f"paid{j}_{i}" for j in range(i)] + [f"offer{i}"] * (clients - i)
        model.add({f"gift{j}_{i}": 1 for j in range(clients)} | {"opening": -1}, "<=", 0)
        for j, bid in enumerate(bids):
            model.add({f"gift{j}_{i}": 1, bid: -1, f"distance{j}": 1}, ">=", 0)
        for j in range(i):
            detour = dict.fromkeys((bids[j], f"distance{i}", f"distance{j}"), 1)
            model.add(detour | {f"offer{i}": -1}, ">=", 0)
            if j < i - 1:
                model.add({f"paid{j}_{i - 1}": 1, bids[j]: -1}, ">=", 0)
        if i:
            model.add({f"offer{i}": 1, f"offer{i - 1}": -1}, ">=", 0)
    return model


def bilinear_relaxation(size: int, products: int, seed: int) -> Model:
    """McCormick's envelopes, and equations through a hidden point. Sizes span 14 orders."""
    random, model = Random(seed), Model()
    ends, hidden = [], {}
    for j in range(size):
        unit = Fraction(10) ** random.randint(-9, 4)
        low, hidden[f"x{j}"], high = (v * unit for v in sorted(random.sample(range(100, 900), 3)))
        ends.append((low, high))
        model.add({f"x{j}": 1}, ">=", low)
        model.add({f"x{j}": 1}, "<=", high)
    for k in range(products):
        i, j = random.sample(range(size), 2)
        hidden[f"w{k}"] = hidden[f"x{i}"] * hidden[f"x{j}"]
        for (s, u), (t, v) in product(enumerate(ends[i]), enumerate(ends[j])):
            model.add({f"x{i}": v, f"x{j}": u, f"w{k}": -1}, "<=" if s == t else ">=", u * v)
    for _ in range(size // 2):
        terms = {
            name: random.choice((-99, -47, -12, 11, 38, 73)) * Fraction(10) ** random.randint(-3, 3)
            for name in random.sample(sorted(hidden), 4)
        }
        for relation in (">=", "<="):
            model.add(terms, relation, sum(a * hidden[name] for name, a in terms.items()))
    model.cost = {name: random.choice((-1, 1)) * random.randint(1, 9) for name in hidden}
    return model


def scattered_scales(rows: int, columns: int, orders: int, seed: int) -> Model:
    """Sparse, with an optimum. Each entry has a size of its own, so no units can even them out."""
    random = Random(seed)

    def number() -> Fraction:
        return random.randint(1, 99) * Fraction(10) ** random.randint(-orders // 2, orders // 2)

    point = [number() * (random.random() < 0.5) for _ in range(columns)]
    cost = [0 if x else number() for x in point]
    model = Model()
    for _ in range(rows):
        terms = {j: number() * random.choice((-1, 1)) for j in random.sample(range(columns), 4)}
        is_tight, weight = random.random() < 0.6, number()
        side = sum(a * point[j] for j, a in terms.items()) - (0 if is_tight else number())
        model.add({f"x{j}": a for j, a in terms.items()}, ">=", side)
        for j, a in terms.items() if is_tight else ():
            cost[j] += weight * a
    model.cost = {f"x{j}": c for j, c in enumerate(cost)}
    return model


def squashed_cube(n: int) -> Model:
    """Klee and Minty's: Dantzig's rule visits all 2ⁿ vertices on the way to −5ⁿ."""
    model = Model({f"x{j}": -(1 << n - j) for j in range(1, n + 1)})
    for i in range(1, n + 1):
        model.add({f"x{j}": 2 << i - j for j in range(1, i)} | {f"x{i}": 1}, "<=", 5**i)
    return model


@cache
def _krawtchouk(length: int, letters: int) -> list[tuple[int, ...]]:
    """Entry i of row k is the coefficient of zᵏ in (1 + (letters − 1)z)^(length − i) (1 − z)ⁱ."""
    columns = [[comb(length, k) * (letters - 1) ** k for k in range(length + 1)]]
    for _ in range(length):
        last, column = columns[-1], [1]
        for k in range(1, length + 1):
            column.append(last[k] - last[k - 1] - (letters - 1) * column[-1])
        columns.append(column)
    return list(zip(*columns))


def _powers(x: Fraction, degree: int) -> dict[str, Fraction]:
    return {f"c{k}": x**k for k in range(degree + 1)}


def _cosine(x: Fraction, bits: int) -> Fraction:
    """To about so many binary places, for 0 ≤ x ≤ 1."""
    total, k = 0, 0
    while term := (x.numerator**k << bits + 8) // (x.denominator**k * factorial(k)):
        total, k = total + (-term if k % 4 else term), k + 2
    return Fraction(total >> 8, 1 << bits)
