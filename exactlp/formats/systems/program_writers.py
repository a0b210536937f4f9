"""CPLEX LP and free MPS, in the part of each that all solvers read alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil, floor, gcd, lcm

from exactlp.arithmetic.numbers import Number, are_whole, integer_text, magnitude, simplified
from exactlp.errors import InputError
from exactlp.formats.text.names import claim_name
from exactlp.formats.text.wording import counted, quoted
from exactlp.model.conditions import Constraint, Objective, Sides, Terms, Variable
from exactlp.model.system import System

_TERMS_PER_LINE = 6
_INFINITE_ELSEWHERE = 10**20


def in_decimals(system: System, splits_ranges: bool, notes: list[str]) -> System:
    """The same points and objective. A solver that expects decimals may misread 1/3."""
    if strict := next((c for c in system.conditions().values() if c.is_strict), None):
        raise InputError(f"{quoted(strict.name)} is strict; write .ineq or .smt2")
    if not system.variables:
        raise InputError("there is no variable")
    system = _with_a_plain_objective(system, notes)
    variables, given, taken = [], system.constraints, set(system.numbers)
    for j, v in enumerate(system.variables):
        if v.integer and not are_whole(map(simplified, v.sides.values())) and "=" not in v.sides:
            v = v._replace(sides={r: (ceil if r == ">=" else floor)(b) for r, b in v.sides.items()})
            notes.append(f"the bounds of the integer {quoted(v.name)} are rounded inwards")
        is_crossed = len(v.sides) == 2 and v.sides[">="] > v.sides["<="]
        own = {r: b for r, b in v.sides.items() if is_crossed or _scale([b]) > 1}
        variables.append(v._replace(sides={r: b for r, b in v.sides.items() if r not in own}))
        given += [Constraint(claim_name(f"{v.name}_bound", taken), {j: 1}, own)] if own else []
    if moved := len(given) - len(system.constraints):
        notes.append(f"the bounds of {counted(moved, 'variable')} are written as rows")
    rows, scaled = list[Constraint](), 0
    for name, terms, sides in given:
        scaled += (scale := _scale([*terms.values(), *sides.values()])) > 1
        terms, sides = (
            {j: simplified(scale * a) for j, a in terms.items()},
            {r: simplified(scale * b) for r, b in sides.items()},
        )
        if len(sides) == 2 and (splits_ranges or sides[">="] > sides["<="]):
            ends = (("low", ">="), ("high", "<="))
            rows += (
                Constraint(claim_name(f"{name}_{end}", taken), terms, {r: sides[r]})
                for end, r in ends
            )
        elif sides:
            rows.append(Constraint(name, terms, sides))
    if scaled:
        notes.append(f"to be in decimals, {counted(scaled, 'row')} got a whole factor")
    result = System(variables, rows, system.objective)
    if any(
        magnitude(b) >= _INFINITE_ELSEWHERE for _, sides in result.sides() for b in sides.values()
    ):
        notes.append("most solvers take a side of 1e20 or more for infinity")
    return result


def _with_a_plain_objective(system: System, notes: list[str]) -> System:
    """SoPlex drops an objective's constant, and solvers differ on its sign in MPS."""
    f, j = system.objective or Objective("minimize", {}), len(system.variables)
    if _scale([*f.terms.values(), f.constant]) > 1:
        variable = Variable(claim_name("objective", set(system.indices)), {})
        row = Constraint(
            claim_name("objective", set(system.numbers)), f.terms | {j: -1}, {"=": -f.constant}
        )
        notes.append(
            f"the objective is not in decimals, so a row defines it as {quoted(variable.name)}"
        )
        return System(
            [*system.variables, variable], [*system.rows, row], Objective(f.sense, {j: 1})
        )
    if not f.constant:
        return system
    variable = Variable(claim_name("constant", set(system.indices)), {"=": 1})
    notes.append(f"the objective's constant is the cost of {quoted(variable.name)}, which is 1")
    return System(
        [*system.variables, variable], system.rows, Objective(f.sense, f.terms | {j: f.constant})
    )


def _scale(values: Sequence[Number]) -> int:
    """The least factor that makes them all decimals."""
    rest = lcm(*(value.denominator for value in values))
    return rest // gcd(rest, 10 ** rest.bit_length())


def _decimal(value: Number) -> str:
    """
    >>> from fractions import Fraction
    >>> _decimal(Fraction(-1, 40)), _decimal(100)
    ('-0.025', '100')
    """
    if (places := value.denominator.bit_length() - 1) == 0:
        return integer_text(value.numerator)
    digits = integer_text(abs(value.numerator) * 10**places // value.denominator).zfill(places + 1)
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def _ends(sides: Sides) -> tuple[str | None, ...]:
    ends = (sides.get(relation, sides.get("=")) for relation in (">=", "<="))
    return tuple(None if end is None else _decimal(end) for end in ends)


def lp_lines(system: System) -> Iterator[str]:
    names, f = list(system.indices), system.objective or Objective("minimize", {})

    def total(terms: Terms) -> str:
        words = [
            f"{'-' if a < 0 else '+'} {_decimal(magnitude(a))} {names[j]}"
            for j, a in (terms or {0: 0}).items()
        ]
        starts = range(0, len(words), _TERMS_PER_LINE)
        return "\n   ".join(" ".join(words[k : k + _TERMS_PER_LINE]) for k in starts)

    used = set(f.terms).union(*(row.terms for row in system.constraints))
    costs = f.terms | {j: 0 for j in range(len(names)) if j not in used}
    yield from (
        f.sense.title(),
        f" {claim_name('obj', set(system.numbers))}: {total(costs)}",
    )
    yield "Subject To"
    for name, terms, sides in system.constraints:
        yield from (f" {name}: {total(terms)} {r} {_decimal(b)}" for r, b in sides.items())
    yield "Bounds"
    for v in system.variables:
        low, high = _ends(v.sides)
        if high is not None:
            yield f" {low or '-inf'} <= {v.name} <= {high}"
        else:
            yield f" {v.name} free" if low is None else f" {v.name} >= {low}"
    if integers := [f" {v.name}" for v in system.variables if v.integer]:
        yield from ("General", *integers)
    yield "End"


def mps_lines(system: System) -> Iterator[str]:
    f, rows = system.objective or Objective("minimize", {}), system.constraints
    cost = claim_name("obj", set(system.numbers))
    yield from (
        "NAME problem",
        *["OBJSENSE", "    MAX"] * (f.sense == "maximize"),
        "ROWS",
        f" N  {cost}",
    )
    kinds = ("E" if "=" in row.sides else "G" if ">=" in row.sides else "L" for row in rows)
    yield from (f" {kind}  {row.name}" for kind, row in zip(kinds, rows))
    columns: list[dict[str, Number]] = [
        {cost: f.terms[j]} if j in f.terms else {} for j in range(len(system.variables))
    ]
    for row in rows:
        for j, entry in row.terms.items():
            columns[j][row.name] = entry
    yield "COLUMNS"
    for v, column in zip(system.variables, columns):
        yield from [_line("", "MARKER", "'MARKER'", "'INTORG'")] * v.integer
        yield from (
            _line("", v.name, name, _decimal(a)) for name, a in (column or {cost: 0}).items()
        )
        yield from [_line("", "MARKER", "'MARKER'", "'INTEND'")] * v.integer
    yield "RHS"
    yield from (_line("", "rhs", row.name, next(filter(None, _ends(row.sides)))) for row in rows)
    if ranged := [row for row in rows if len(row.sides) == 2]:
        yield "RANGES"
        yield from (
            _line("", "range", n, _decimal(sides["<="] - sides[">="])) for n, _, sides in ranged
        )
    yield "BOUNDS"
    for v in system.variables:
        low, high = _ends(v.sides)
        if not v.sides:
            yield _line("FR", "bound", v.name, "")
            continue
        yield _line("MI" if low is None else "LO", "bound", v.name, low or "")
        yield _line("PL" if high is None else "UP", "bound", v.name, high or "")
    yield "ENDATA"


def _line(kind: str, first: str, second: str, value: str) -> str:
    """Short names land in the fixed columns too, so that both kinds of reader agree."""
    return f" {kind:<2} {first:<8}  {second:<8}  {value}".rstrip()
