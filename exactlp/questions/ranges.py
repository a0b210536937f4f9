"""The least and greatest value of each variable."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import Number, as_fraction, number_text
from exactlp.errors import CutShort, LimitReached
from exactlp.model.answer import Answer, Parts
from exactlp.model.conditions import Objective, Terms
from exactlp.model.options import Request
from exactlp.model.proofs import Point, Proof, Values, nonzeros
from exactlp.questions.question import SystemQuestion
from exactlp.solvers.ends import End, Ends, Side

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain
    from exactlp.exports.statements import Statement

_BATCH = 32  # variables. At a time limit, about so many have only one end and are left out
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
        chosen = self.request.chosen
        chosen = range(len(self.problem.variables)) if chosen is None else chosen
        found: dict[Side, End] = self.unfinished.setdefault("ranges", {})
        try:
            for _ in self._batches(Ends(self.engine, first.point, chosen, found), first, chosen):
                done = sum((j, 1) in found and (j, -1) in found for j in chosen)
                self.watch.progress = "ranges", done, len(chosen)
        except LimitReached as limit:
            if not (parts := self._parts(first.point, chosen, found))["ranges"]:
                raise
            proved = f"{len(parts['ranges']):,} of {len(chosen):,} ranges"
            raise CutShort(str(limit), f", with {proved} found", parts) from None
        return self._parts(first.point, chosen, self.unfinished.pop("ranges"))

    def _batches(self, ends: Ends, first: Proof, chosen: Sequence[int]) -> Iterator[None]:
        """Within one, all of one sense come first: neighbours then often share their vertex."""
        starts, jobs = range(0, len(chosen), _BATCH), self.request.jobs
        batches = [[(j, s) for s in (1, -1) for j in chosen[k : k + _BATCH]] for k in starts]
        ends.push_to_the_bounds()
        if jobs > 1 and len(batches) > 1:
            from exactlp.solvers.parallel_ends import find_in_processes

            yield from find_in_processes(ends, first.point, chosen, iter(batches), jobs)
        yield from map(ends.find, batches)  # which finds nothing left, or that the time is up

    def _parts(self, start: Point, chosen: Sequence[int], found: dict[Side, End]) -> Parts:
        """For the variables that have both of their ends."""
        points: dict[tuple[tuple[int, Number], ...], int] = {}
        places: dict[int, int] = {}  # by a vector's identity, which is quicker

        def spelled(j: int, end: End) -> Parts:
            if id(end.vector) not in places:
                entries = tuple(nonzeros(enumerate(end.vector)).items())
                places[id(end.vector)] = points.setdefault(entries, len(points))
            if end.proof is None:
                return {"ray": places[id(end.vector)]}
            reach = {"objective": as_fraction(end.vector[j]), "attained": end.attained}
            return reach | {"multipliers": end.proof, "point": places[id(end.vector)]}

        ranges = {
            self.problem.variables[j].name: [spelled(j, found[j, 1]), spelled(j, found[j, -1])]
            for j in chosen
            if (j, 1) in found and (j, -1) in found
        }
        vectors = list(map(Values, points))
        return {"claim": "ranges", "ranges": ranges, "point": start, "points": vectors}

    @staticmethod
    def fits(answer: Answer, request: Request) -> bool:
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
        lines += [f"... ({more:,} more)"] * bool(more)
        note = notation.words(
            "note: the objective is ignored; --at-optimum holds it (at_optimum=1)"
        )
        return lines + [note] * bool(answer.system.objective)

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
