"""Small integer programs, from their definitions."""

from __future__ import annotations

from itertools import combinations
from random import Random

from benchmarks.model import Model


def knapsacks(items: int, sacks: int, seed: int) -> Model:
    random = Random(seed)
    model = _binary({f"x{j}": -random.randint(20, 99) for j in range(items)})
    for _ in range(sacks):
        weights = {name: random.randint(5, 60) for name in model.cost}
        model.add(weights, "<=", sum(weights.values()) // 3)
    return model


def independent_set(vertices: int, degree: int, seed: int) -> Model:
    random, model = Random(seed), _binary({f"v{i}": -1 for i in range(vertices)})
    for i, j in random.sample(list(combinations(range(vertices), 2)), vertices * degree // 2):
        model.add({f"v{i}": 1, f"v{j}": 1}, "<=", 1)
    return model


def lot_sizing(periods: int, seed: int) -> Model:
    """Production has a capacity, and a fixed charge in each period in which there is any."""
    random = Random(seed)
    model = _binary({f"on{t}": random.randint(200, 400) for t in range(periods)})
    for t in range(periods):
        earlier = {f"stock{t - 1}": 1} if t else {}
        model.add({f"make{t}": 1, f"stock{t}": -1} | earlier, "=", random.randint(20, 90))
        model.add({f"make{t}": 1, f"on{t}": -random.randint(150, 250)}, "<=", 0)
        model.cost |= {f"make{t}": random.randint(2, 5), f"stock{t}": 1}
    return model


def coin_problem(coins: int, seed: int) -> Model:
    """The fewest coins of a few large values that make a sum, if any do."""
    random = Random(seed)
    values = {f"n{j}": random.randint(10_000, 99_999) for j in range(coins)}
    model = Model(dict.fromkeys(values, 1), integers=set(values))
    model.add(values, "=", random.randint(10**6, 10**7))
    return model


def _binary(cost: dict[str, int]) -> Model:
    return Model(dict(cost), bounds=dict.fromkeys(cost, (0, 1)), integers=set(cost))
