"""From a problem and a request to a checked answer, and from that to its words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exactlp.model.answer import Answer
from exactlp.model.matrix import Matrix
from exactlp.model.options import Request
from exactlp.model.system import System
from exactlp.questions.question import SystemQuestion
from exactlp.questions.table import entry_for, question_of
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
    if isinstance(problem, System) and problem.formulas:
        from exactlp.search.solve import solve_by_cases

        return seal(
            problem, solve_by_cases(problem, entry.name == "optimum", request, watch), watch
        )
    question = entry.question(problem, request, watch)
    if session and isinstance(question, SystemQuestion):
        question.engine, question.unfinished = session.engine, session.unfinished
    parts = question.solve()
    if session and not question.origin:
        return seal(problem, parts, watch, session.checker, session.recent)
    return seal(question.problem, parts, watch, origin=question.origin)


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
