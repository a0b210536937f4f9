"""From a problem and a request to a checked answer, and from that to its words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exactlp.arithmetic.numbers import Number
from exactlp.errors import CutShort, LimitReached
from exactlp.model.answer import Answer, Origin, Parts
from exactlp.model.matrix import Matrix
from exactlp.model.options import Request
from exactlp.model.spelling import changed_system
from exactlp.model.system import System
from exactlp.questions.question import SystemQuestion
from exactlp.questions.table import Entry, entry_for, question_of
from exactlp.sealing import seal
from exactlp.watch import Watch

if TYPE_CHECKING:
    from exactlp.explain.listing import Section
    from exactlp.questions.session import Session


def ask(
    problem: Matrix | System, request: Request, watch: Watch, session: Session | None = None
) -> Answer:
    """A session must have the problem's variables and constraints."""
    entry = entry_for(problem, request.goal)
    request = request._replace(options=request.options.settled(request.goal))
    if isinstance(problem, System):
        try:
            origin = _change(entry, problem, request, watch)
            if (
                origin
                and origin.change
                and (found := _of_the_changed(entry, origin, request, watch))
            ):
                return found
        except CutShort as limit:  # what it has proved so far is not about the user's problem
            raise LimitReached(limit.cause) from None
        entry = entry_for(problem, "feasibility") if origin else entry
    parts = _solved(entry, problem, request, watch, session)
    if (
        isinstance(problem, System)
        and request.irreducible
        and "cases" in parts
        and "conflict" in parts
    ):
        from exactlp.search.irreducible import irreducible

        origin, problem, parts = irreducible(problem, parts["conflict"], request, watch)
        return seal(problem, parts, watch, origin=origin)
    return seal(problem, parts, watch, *((session.checker, session.recent) if session else ()))


def held_fractions(entry: Entry, system: System, request: Request) -> list[Number]:
    """One for each objective that is held before the question is asked."""
    earlier: list[Number] = [1] * len(system.objectives[1:])
    if request.at_optimum is not None:
        return [*earlier, request.at_optimum]
    return earlier if entry.name == "optimum" else []


def _change(entry: Entry, system: System, request: Request, watch: Watch) -> Origin | None:
    if not (fractions := held_fractions(entry, system, request)):
        return entry.question.change(system, request)
    from exactlp.questions.held import holding

    return holding(
        system, fractions, lambda own: _solved(entry_for(own, None), own, request, watch)
    )


def _of_the_changed(entry: Entry, origin: Origin, request: Request, watch: Watch) -> Answer | None:
    """None if even that problem is infeasible. The user's then is too, which says more."""
    problem = changed_system(origin)
    parts = entry.question.claimed(
        _solved(entry, problem, request._replace(irreducible=False), watch)
    )
    return None if parts["claim"] == "infeasible" else seal(problem, parts, watch, origin=origin)


def _solved(
    entry: Entry,
    problem: Matrix | System,
    request: Request,
    watch: Watch,
    session: Session | None = None,
) -> Parts:
    if isinstance(problem, System) and problem.formulas:
        from exactlp.search.solve import solve_by_cases

        return solve_by_cases(problem, entry.name in ("optimum", "repair"), request, watch)
    question = entry.question(problem, request, watch)
    if session and isinstance(question, SystemQuestion):
        question.engine, question.unfinished = session.engine, session.unfinished
    return question.solve()


def described(answer: Answer, in_latex: bool = False) -> list[str]:
    from exactlp.explain.describe import describe, has_a_short_proof
    from exactlp.explain.notation import Latex, Plain

    question, notation = question_of(answer.claim), Latex() if in_latex else Plain()
    lines = describe(answer, notation, question.summary(answer, notation), question.shows_its_proof)
    if in_latex and question.shows_its_proof and has_a_short_proof(answer):
        from exactlp.exports.latex import notebook_rows

        lines += notebook_rows(next(question.statements(answer)))
    return lines


def listed(answer: Answer) -> Iterator[Section]:
    from exactlp.explain.listing import proof_sections

    question = question_of(answer.claim)
    yield from question.listing(answer)
    yield from proof_sections(answer) if question.shows_its_proof else ()
