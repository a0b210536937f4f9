"""The subtour bound of a travelling-salesman problem: solve, add a violated cut, solve again."""

from itertools import combinations

import exactlp

TOWNS = [(0, 0), (1, 2), (2, 0), (9, 1), (10, 3), (11, 0), (5, 8), (6, 10), (4, 11)]
ROADS = {f"road_{a}_{b}": (a, b) for a, b in combinations(range(len(TOWNS)), 2)}
LENGTHS = {
    road: sum(abs(p - q) for p, q in zip(TOWNS[a], TOWNS[b])) for road, (a, b) in ROADS.items()
}


def leaving(towns):
    return [road for road, (a, b) in ROADS.items() if (a in towns) != (b in towns)]


def violated_cut(point):
    """Some towns that the point enters and leaves less than a tour does. No tolerance is needed."""
    groups = (group for size in range(2, 5) for group in combinations(range(len(TOWNS)), size))
    return next((g for g in groups if sum(point[road] for road in leaving(g)) < 2), None)


solver = exactlp.Solver(
    {f"visit {t}": " + ".join(leaving([t])) + " = 2" for t in range(len(TOWNS))}
)
for road in ROADS:
    solver.set_bounds(road, 0, 1)
while towns := violated_cut((best := solver.minimize(LENGTHS)).point):
    print(f"bound {best.objective}; cutting off {towns}")
    solver.add({f"leave {towns}": " + ".join(leaving(towns)) + " >= 2"})
print(f"no tour is shorter than {best.objective}")
best.save("tour_bound.json")
