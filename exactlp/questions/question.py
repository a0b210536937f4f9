"""What a question must be able to do: find its answer, and tell it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from exactlp.model.answer import Answer, Origin, Parts
from exactlp.model.matrix import Matrix
from exactlp.model.options import Request
from exactlp.model.proofs import Proof, Sum
from exactlp.model.system import System
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.explain.notation import Plain
    from exactlp.exports.statements import Statement
    from exactlp.solvers.engine import Engine

_MOST_MEMBERS_TO_SHRINK_UNASKED = 300  # a larger conflict may take longer to shrink than to find


class Question:
    shows_its_proof = True  # or its points and sums are only the checker's business

    def __init__(self, problem: Matrix | System, request: Request, watch: Watch) -> None:
        self.problem, self.request, self.watch = problem, request, watch
        self.unfinished: dict[str, Any] = {}  # work that a `Solver` keeps if a limit cuts it short

    def solve(self) -> Parts:
        raise NotImplementedError

    @staticmethod
    def change(system: System, request: Request) -> Origin | None:
        """How the checker is to derive the problem that it is put to, if that is another."""
        return None

    @staticmethod
    def claimed(parts: Parts) -> Parts:
        """An answer about that problem, under the claim that it makes of the user's."""
        return parts

    @staticmethod
    def fits(answer: Answer, request: Request) -> bool:
        """Whether an answer with one of its claims is the whole of what is requested."""
        return True

    @staticmethod
    def summary(answer: Answer, notation: Plain) -> list[str]:
        """The lines of a description that are special to this question."""
        return []

    @staticmethod
    def listing(answer: Answer) -> Iterator[Section]:
        """The sections of `exactlp show` that are special to this question."""
        return iter(())

    @staticmethod
    def statements(answer: Answer) -> Iterator[Statement]:
        """What the answer proves, for `exactlp export`. `--core` keeps only the first."""
        raise NotImplementedError


class SystemQuestion(Question):
    """It goes on from a first solve, unless that finds a conflict."""

    problem: System

    @cached_property
    def engine(self) -> Engine:
        """A `Solver` sets the one that it keeps."""
        from exactlp.solvers.engine import Engine

        return Engine(self.problem, self.request.options, self.watch)

    def solve(self) -> Parts:
        first = self.first_solve()
        return self.conflict(first.multipliers) if first.is_conflict else self.complete(first)

    def first_solve(self) -> Proof:
        return self.engine.point()

    def complete(self, first: Proof) -> Parts:
        raise NotImplementedError

    def conflict(self, found: Sum) -> Parts:
        """Only the claim `infeasible` can prove that its conflict is irreducible."""
        from exactlp.solvers.conflict import irreducible, whole_multipliers

        system, is_asked = self.problem, self.request.irreducible
        shrinks = bool(is_asked or system.goal) or len(found) <= _MOST_MEMBERS_TO_SHRINK_UNASKED
        used = {key: system.condition(key) for key in found}
        whole = Sum(irreducible(used, found, self.watch) if shrinks else whole_multipliers(found))
        self.watch.details["irreducible"] = shrinks
        claim = "implied" if system.goal else "infeasible"
        parts: Parts = {"claim": claim, "multipliers": whole, "conflict": system.labels(whole)}
        if is_asked and not system.goal:
            from exactlp.solvers.irreducibility import points_leaving_out

            parts["points"] = points_leaving_out(system, whole, self.watch)
        return parts
