"""Writers for the round trips. A system's variables are x1, x2, ... and its rows c1, c2, ..."""


def spaced(rows):
    return "\n".join(" ".join(map(str, row)) for row in rows)


def coordinates(rows):
    entries = [f"{i} {j} {a}" for i, row in enumerate(rows, 1) for j, a in enumerate(row, 1) if a]
    size = f"{len(rows)} {len(rows[0])} {len(entries)}"
    return "\n".join(["%%MatrixMarket matrix coordinate real general", size, *entries])


MATRIX_WRITERS = {
    "text": spaced,
    "csv": lambda rows: "\n".join(";".join(f'"{a}"' for a in row) for row in rows),
    "literal": repr,
    "4ti2": lambda rows: f"{len(rows)} {len(rows[0])}\n{spaced(rows)}",
    "mtx": coordinates,
}


def _sum(terms, system):
    values = ((terms.get(j, 0), x.name) for j, x in enumerate(system.variables))
    return " ".join(f"{'-' if a < 0 else '+'} {abs(a)} {name}" for a, name in values)


def _algebraic(system):
    sense, terms, constant, _ = system.objective
    rows = [
        f"{row.name}: {_sum(row.terms, system)} {sign} {side}"
        for row in system.constraints
        for sign, side in row.sides.items()
    ]
    return f"{sense} {_sum(terms, system)} + {constant}", rows


def ineq(system):
    goal, rows = _algebraic(system)
    return "\n".join([goal, *rows])


def lp(system):
    goal, rows = _algebraic(system)
    free = [f"{x.name} free" for x in system.variables]
    return "\n".join([goal, "st", *rows, "bounds", *free, "end"])


def mps(system):
    sense, terms, constant, _ = system.objective
    rows = [("N", "obj", terms, -constant)] + [
        ({">=": "G", "=": "E"}[sign], row.name, row.terms, side)
        for row in system.constraints
        for sign, side in row.sides.items()
    ]
    lines = ["NAME", f"OBJSENSE {sense}", "ROWS", *(f" {row[0]}  {row[1]}" for row in rows)]
    lines.append("COLUMNS")
    for j, x in enumerate(system.variables):
        lines += [f"    {x.name:10}{row[1]:10}{row[2].get(j, 0)}" for row in rows]
    lines += ["RHS", *(f"{'':14}{row[1]:10}{row[3]}" for row in rows)]
    lines += ["BOUNDS", *(f" FR {'':10}{x.name}" for x in system.variables), "ENDATA"]
    return "\n".join(lines)


def ine(system):
    def row(constant, terms):
        return [constant, *(terms.get(j, 0) for j in range(len(system.variables)))]

    sense, terms, constant, _ = system.objective
    equations = [i for i, c in enumerate(system.constraints, 1) if "=" in c.sides]
    return spaced(
        [
            ["linearity", len(equations), *equations],
            ["begin"],
            [len(system.constraints), len(system.variables) + 1, "rational"],
            *(row(-side, c.terms) for c in system.constraints for side in c.sides.values()),
            ["end"],
            [sense, *row(constant, terms)],
        ]
    )


SYSTEM_WRITERS = {"ineq": ineq, "lp": lp, "mps": mps, "fixed-mps": mps, "ine": ine}
