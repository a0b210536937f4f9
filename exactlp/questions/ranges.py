"""The least and greatest value of each variable, with as few points as will do."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import gt, lt
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import (
    as_fraction,
    number_text,
)
from exactlp.model.answer import Answer, Parts
from exactlp.model.conditions import Objective, Terms
from exactlp.model.proofs import Point, Proof, Sum, nonzeros
from exactlp.model.system import FIRST_BOUND, key_of
from exactlp.questions.question import SystemQuestion
from exactlp.solvers.engine import Engine

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain
    from exactlp.exports.statements import Statement

_MOST_SHOWN = 20  # variables, in a description
_TITLES = (
    ("least", "infimum, not attained", "unbounded below"),
    ("greatest", "supremum, not attained", "unbounded above"),
)


class Ranges(SystemQuestion):
    shows_its_proof = False

    def first_solve(self) -> Proof:
        self.engine.is_warm = True
        return self.engine.point()

    def complete(self, first: Proof) -> Parts:
        variables, chosen = self.problem.variables, self.request.chosen
        chosen = range(len(variables)) if chosen is None else chosen
        ends = _Ends(self.engine, first.point, chosen)
        # All of one sense first: neighbours then often share their optimal vertex.
        lower, upper = ([ends.find(j, sign) for j in chosen] for sign in (1, -1))
        ranges = {variables[j].name: pair for j, *pair in zip(chosen, lower, upper)}
        points = [nonzeros(enumerate(vector)) for vector in ends.vectors]
        return {"claim": "ranges", "ranges": ranges, "point": first.point, "points": points}

    @staticmethod
    def is_whole(answer: Answer) -> bool:
        return len(answer.parts["ranges"]) == len(answer.system.variables)

    @staticmethod
    def summary(answer: Answer, notation: Plain) -> list[str]:
        lines, ranges = [], answer.parts["ranges"]
        for name, ends in list(ranges.items())[:_MOST_SHOWN]:
            words = [notation.name(name)]
            for end, place in zip(ends, (0, 3)):
                if "ray" not in end:
                    sign = notation.relation("<=" if end["attained"] else "<")
                    pair = [notation.number(number_text(end["objective"])), sign]
                    words[place:place] = pair[::-1] if place else pair
            lines.append(" ".join(words if len(words) > 1 else [*words, notation.words("is free")]))
        more = len(ranges) - len(lines)
        return [*lines, f"... ({more:,} more)"] if more else lines

    @staticmethod
    def listing(answer: Answer) -> Iterator[Section]:
        for side, (attained, limit, none) in enumerate(_TITLES):
            groups: dict[str, list[tuple[str, str]]] = {attained: [], limit: [], none: []}
            for name, ends in answer.parts["ranges"].items():
                if "ray" in (end := ends[side]):
                    groups[none].append((name, ""))
                else:
                    groups[attained if end["attained"] else limit].append(
                        (name, number_text(end["objective"]))
                    )
            yield from (group for group in groups.items() if group[1])

    @staticmethod
    def statements(answer: Answer) -> Iterator[Statement]:
        from exactlp.exports.names import quoted
        from exactlp.exports.statements import Statement, hypotheses_of
        from exactlp.questions.optimum import optimum_statements

        parts, given = answer.parts, hypotheses_of(answer)
        yield Statement("feasible", "There is a solution.", given, parts["point"])
        for k, (name, ends) in enumerate(parts["ranges"].items(), 1):
            terms: Terms = {answer.system.indices[name]: 1}
            both = ("lower", Objective("minimize", terms)), ("upper", Objective("maximize", terms))
            for end, (word, f) in zip(ends, both):
                vector = given.point(parts["points"][end["ray" if "ray" in end else "point"]])
                role = "ray" if "ray" in end else "point" if end["attained"] else "limit_point"
                for s in optimum_statements(
                    given, f, {**end, "point": parts["point"], role: vector}
                ):
                    meaning = f"The {word} end of {quoted(name)}. {s.meaning}"
                    yield s._replace(name=f"{word}_{k}_{s.name}", meaning=meaning)


class _Ends:
    """An end is the minimum of sign · xⱼ."""

    def __init__(self, engine: Engine, start: Point, chosen: Sequence[int]) -> None:
        self._engine = engine
        self.vectors: list[Point] = []
        self._places: dict[int, int] = {}  # in that list, by a vector's identity
        self._best = {sign: dict.fromkeys(chosen, start) for sign in (1, -1)}
        self._rays: dict[tuple[int, int], Point] = {}

    def find(self, j: int, sign: int) -> Parts:
        self._engine.watch.tick()
        best, sides = self._best[sign].pop(j), self._engine.system.variables[j].sides
        if (j, sign) in self._rays:
            return {"ray": self._place(self._rays[j, sign])}
        for relation, factor in (("=", sign), (">=" if sign > 0 else "<=", 1)):
            if sides.get(relation) == best[j]:
                return self._end(j, best, Sum({key_of(FIRST_BOUND + j, relation): factor}))
        if found := self._engine.lower_bound({j: sign}, sign * best[j]):
            return self._end(j, best, found[1])
        claim, point, multipliers, toward = self._engine.minimise({j: sign})
        if claim == "unbounded":
            for other, rate in nonzeros(enumerate(toward)).items():
                self._rays.setdefault((other, 1 if rate < 0 else -1), toward)
            return {"ray": self._place(toward)}
        if claim == "approached":
            return self._end(j, toward, multipliers, attained=False)
        if point[j] == best[j]:
            return self._end(j, best, multipliers)
        for records, beats in ((self._best[1], lt), (self._best[-1], gt)):
            records.update(
                (i, point) for i, old in list(records.items()) if beats(point[i], old[i])
            )
        return self._end(j, point, multipliers)

    def _end(self, j: int, point: Point, proof: Sum, attained: bool = True) -> Parts:
        value, place = as_fraction(point[j]), self._place(point)
        return {"objective": value, "attained": attained, "multipliers": proof, "point": place}

    def _place(self, vector: Point) -> int:
        if id(vector) not in self._places:
            self._places[id(vector)] = len(self.vectors)
            self.vectors.append(vector)
        return self._places[id(vector)]
