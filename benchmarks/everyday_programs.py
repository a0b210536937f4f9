"""Textbook programs that exact solvers handle without trouble. Nothing is tuned on them."""

from __future__ import annotations

from fractions import Fraction
from random import Random

from benchmarks.model import Model


def cheapest_flow(nodes: int, seed: int) -> Model:
    """On a ring with random chords, which have capacities."""
    random, model = Random(seed), Model()
    balance: list[dict[str, int]] = [{} for _ in range(nodes)]
    arcs = [(i, (i + 1) % nodes) for i in range(nodes)]
    arcs += [(a, b) for a, b in (random.sample(range(nodes), 2) for _ in range(5 * nodes))]
    for k, (tail, head) in enumerate(arcs):
        balance[tail][f"f{k}"], balance[head][f"f{k}"] = 1, -1
        model.cost[f"f{k}"] = _cents(random, 1, 20) * (50 if k < nodes else 1)
        if k >= nodes:
            model.bounds[f"f{k}"] = 0, random.randint(5, 60)
    supplies = [random.randint(-30, 30) for _ in range(nodes - 1)]
    for terms, supply in zip(balance, [*supplies, -sum(supplies)]):
        model.add(terms, "=", supply)
    return model


def production_plan(products: int, periods: int, seed: int) -> Model:
    """Meet each period's demand from stock, from shared machines, or at a high price."""
    random, model = Random(seed), Model()
    hours = [
        [_cents(random, 1, 4) * (random.random() < 0.3) for _ in range(products)] for _ in "12345"
    ]
    for t in range(periods):
        for p in range(products):
            terms = {f"make{p}_{t}": 1, f"buy{p}_{t}": 1, f"stock{p}_{t}": -1}
            model.add(terms | ({f"stock{p}_{t - 1}": 1} if t else {}), "=", random.randint(0, 40))
            model.cost |= dict(zip(terms, (_cents(random, 3, 9), 40, _cents(random, 0, 1))))
        for used in hours:
            model.add({f"make{p}_{t}": h for p, h in enumerate(used)}, "<=", 14 * products)
    return model


def fractional_cover(elements: int, sets: int, seed: int) -> Model:
    random = Random(seed)
    model = Model({f"s{j}": random.randint(1, 100) for j in range(sets)})
    for _ in range(elements):
        model.add({f"s{j}": 1 for j in random.sample(range(sets), sets // 50 + 2)}, ">=", 1)
    return model


def inscribed_box(dimension: int, faces: int, seed: int) -> Model:
    """The largest cube in a polytope whose normals are doubles."""
    random, model = Random(seed), Model({"radius": -1}, free=True)
    for _ in range(faces):
        normal = {f"x{j}": Fraction(repr(random.gauss(0, 1))) for j in range(dimension)}
        model.add(normal | {"radius": sum(map(abs, normal.values()))}, "<=", _cents(random, 5, 9))
    return model


def tail_risk(assets: int, scenarios: int, seed: int) -> Model:
    """The portfolio with the least mean loss in the worst 5% of the scenarios."""
    random, model = Random(seed), Model({"level": 1}, bounds={"level": (None, None)})
    for s in range(scenarios):
        market = random.gauss(0, 1)
        gains = (round(100 * (market + random.gauss(0.1, 2))) for _ in range(assets))
        terms = {f"w{j}": Fraction(gain, 10**4) for j, gain in enumerate(gains)}
        model.add(terms | {"level": 1, f"excess{s}": 1}, ">=", 0)
        model.cost[f"excess{s}"] = Fraction(20, scenarios)
    model.add({f"w{j}": 1 for j in range(assets)}, "=", 1)
    return model


def discounted_control(states: int, seed: int) -> Model:
    """The value of a Markov decision process with three actions, each with four outcomes."""
    random, model = Random(seed), Model({f"v{s}": 1 for s in range(states)}, free=True)
    for s in [*range(states)] * 3:
        terms = {
            f"v{t}": -Fraction(19 * w, 200)
            for w, t in enumerate(random.sample(range(states), 4), 1)
        }
        model.add(terms | {f"v{s}": terms.get(f"v{s}", 0) + 1}, ">=", _cents(random, 0, 10))
    return model


def _cents(random: Random, least: int, most: int) -> Fraction:
    return Fraction(random.randint(100 * least, 100 * most), 100)
