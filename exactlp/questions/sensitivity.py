"""The intervals of right sides on which the duals stay optimal, and of costs for the point."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import Number, as_fraction, number_text
from exactlp.errors import InputError
from exactlp.explain.by_name import rates
from exactlp.model.answer import Answer, Parts
from exactlp.model.conditions import DIRECTION, Terms
from exactlp.model.options import Request
from exactlp.model.proofs import Named, Proof
from exactlp.model.system import FIRST_BOUND
from exactlp.questions.naming import members_named
from exactlp.questions.optimum import Optimum
from exactlp.solvers.engine import Engine

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain
    from exactlp.solvers.ranging import End, Ranging

_MOST_SHOWN = 12  # intervals of each kind, in a description
_ENDS = {"least": -1, "greatest": 1}
_TITLES = {"sides": "right sides that keep the duals", "costs": "costs that keep the point"}


class Sensitivity(Optimum):
    shows_its_proof = False

    def first_solve(self) -> Proof:
        system = self.problem
        if system.objective is None:
            raise InputError("sensitivity needs an objective, and the system has none")
        if strict := next((c for c in system.conditions().values() if c.is_strict), None):
            raise InputError(f"sensitivity needs weak inequalities, and {strict.name!r} is strict")
        names = self.request.names
        self._wanted = (
            None if names is None else {n for name in names for n in members_named(system, name)}
        )
        self.engine = Engine(system, self.request.options, self.watch)  # whose rows are all in use
        return super().first_solve()

    def complete(self, first: Proof) -> Parts:
        from exactlp.solvers.ranging import Ranging

        system, f = self.problem, self.problem.objective
        assert f is not None
        if first.claim == "unbounded":
            raise InputError("the objective is unbounded, so there is no optimum to vary")
        ranging = Ranging(self.engine, {j: f.sign * c for j, c in f.terms.items()}, first)
        shared = _Shared(
            [row.name for n in ranging.numbers if (row := system.member(n))], len(first.point)
        )
        parts: Parts = {"claim": "sensitivity", "sides": {}, "costs": {}}
        wanted = [n for n in ranging.numbers if self._wanted is None or n in self._wanted]
        for done, number in enumerate(wanted):
            self.watch.progress = "intervals", done, len(wanted)
            self.watch.tick()
            k, sides = ranging.members[number], system.sides_of(number)
            if number >= FIRST_BOUND:
                ends = (ranging.cost(k, way * f.sign) for way in _ENDS.values())
                own = [shared.spelled(end, f.terms.get(k, 0), f.sign) for end in ends]
                parts["costs"][shared.names[k]] = dict(zip(_ENDS, own))
            else:
                relation = _side_that_counts(ranging, k, sides)
                ends = (ranging.side(k, relation, way) for way in _ENDS.values())
                own = [shared.spelled(end, sides[relation], 1) for end in ends]
                parts["sides"][shared.names[k]] = {"relation": relation, **dict(zip(_ENDS, own))}
        return super().complete(first) | parts | shared.lists

    @staticmethod
    def fits(answer: Answer, request: Request) -> bool:
        count = len(answer.system.variables) + sum(bool(r.sides) for r in answer.system.constraints)
        return len(answer.parts["sides"]) + len(answer.parts["costs"]) == count

    @staticmethod
    def summary(answer: Answer, notation: Plain) -> list[str]:
        lines = [
            notation.titled("optimum", notation.number(number_text(answer.parts["objective"])))
        ]
        for key, title in _TITLES.items():
            found = intervals(answer, key)
            word, kept = (
                ("dual", rates(answer, "constraint") or {})
                if key == "sides"
                else ("value", answer.values("point"))
            )
            lines.append(notation.titled(f"{title} ({len(found):,})", "").rstrip())
            for name, ends in list(found.items())[:_MOST_SHOWN]:
                low, high = (
                    notation.words("no end") if x is None else notation.number(number_text(x))
                    for x in ends
                )
                own = f"{notation.words(word)} {notation.number(number_text(kept.get(name, 0)))}"
                lines.append(
                    f"  {notation.name(name)}: {low} {notation.words('to')} {high} ({own})"
                )
            lines += ["  ..."] * (len(found) > _MOST_SHOWN)
        return lines

    @staticmethod
    def listing(answer: Answer) -> Iterator[Section]:
        from exactlp.explain.listing import proof_sections

        yield from proof_sections(answer)
        for key, title in _TITLES.items():
            found = intervals(answer, key).items()
            for k, end in enumerate(_ENDS):
                yield (
                    f"{end} {title}",
                    [(n, number_text(x)) for n, ends in found if (x := ends[k]) is not None],
                )


def intervals(answer: Answer, key: str) -> dict[str, tuple[Fraction | None, ...]]:
    """Of the `sides` or the `costs`."""
    stated = answer.parts[key].items()
    return {name: tuple(own[end].get("value") for end in _ENDS) for name, own in stated}


def _side_that_counts(ranging: Ranging, k: int, sides: dict[str, Number]) -> str:
    """Of two, that with the dual, or else the nearer."""
    dual, activity = ranging.dual.get(k, 0), as_fraction(ranging.activities[k])
    return min(sides, key=lambda r: (DIRECTION[r] * dual < 0, abs(activity - sides[r])))


class _Shared:
    """The certificate lists each vector once: a move by its variables, and weights by rows."""

    def __init__(self, names: list[str], size: int) -> None:
        self.names, self._size = names, size
        self.lists: dict[str, list[Named]] = {"moves": [], "weights": []}
        self._places: dict[int, tuple[int, Terms]] = {}  # by identity, which holding it keeps

    def spelled(self, end: End, value: Number, sign: int) -> Parts:
        parts: Parts = (
            {} if end.change is None else {"value": value + sign * as_fraction(end.change)}
        )
        for key, listed, multiple in (
            ("move", "moves", end.move),
            ("weights", "weights", end.weights),
        ):
            if multiple is not None and multiple[1]:
                vector, factor = multiple
                if id(vector) not in self._places:
                    self._places[id(vector)] = len(self.lists[listed]), vector
                    own = (
                        item for item in vector.items() if (item[0] < self._size) == (key == "move")
                    )
                    self.lists[listed].append(Named((self.names[k], a) for k, a in own))
                parts[key] = [self._places[id(vector)][0], as_fraction(factor)]
        return parts
