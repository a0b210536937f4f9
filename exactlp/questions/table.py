"""The table of questions, which the command line, the library and the docs follow.

A new question is a row here, and a file with its subclass of `Question`.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from exactlp.errors import InputError
from exactlp.model.matrix import Matrix
from exactlp.model.system import System

if TYPE_CHECKING:
    from exactlp.questions.question import Question


class Entry(NamedTuple):
    name: str  # as a flag, and as `goal=`
    subject: type[Matrix | System]
    file: str  # in this folder. It holds a class of the same name
    claims: tuple[str, ...]  # the answers, beside `infeasible` for a system
    help: str = ""  # of its flag. One without has flags of its own, or none
    takes_formulas: bool = False

    @property
    def question(self) -> type[Question]:
        """Loaded on first use, so that no command pays for the others."""
        found: type[Question] = getattr(
            import_module(f"{__package__}.{self.file}"), self.file.title().replace("_", "")
        )
        return found


QUESTIONS = (
    Entry("max-support", Matrix, "supports", ("max-support",), "S* and T*. The default."),
    Entry(
        "kernel",
        Matrix,
        "supports",
        ("positive-kernel", "no-positive-kernel"),
        "An x > 0 with Ax = 0.",
    ),
    Entry(
        "image", Matrix, "supports", ("positive-image", "no-positive-image"), "A y with A^T y > 0."
    ),
    Entry(
        "feasibility",
        System,
        "feasibility",
        ("feasible", "infeasible"),
        "Any feasible point: ignore the objective.",
        True,
    ),
    Entry("optimum", System, "optimum", ("optimal", "unbounded", "bound"), takes_formulas=True),
    Entry("implication", System, "implication", ("implied", "not-implied"), takes_formulas=True),
    Entry(
        "interior",
        System,
        "interior",
        ("relative-interior",),
        "An inner point, and the inequalities that are always tight.",
    ),
    Entry("pinned", System, "pinned", ("pinned",), "The variables that take only one value."),
    Entry("ranges", System, "ranges", ("ranges",), "Each variable's least and greatest value."),
    Entry(
        "redundant",
        System,
        "redundant",
        ("redundant",),
        "Constraints that can all be dropped, or points that are not extreme.",
    ),
    Entry(
        "repair",
        System,
        "repair",
        ("repair", "no-repair"),
        "The least change of right sides that makes it feasible.",
        True,
    ),
    Entry(
        "sensitivity",
        System,
        "sensitivity",
        ("sensitivity",),
        "How far each right side and cost can move, with the same duals or point.",
    ),
    Entry("project", System, "projection", ("projection",)),
    Entry("contains", System, "membership", ("contained", "not-contained")),
    Entry("value-function", System, "value_function", ("value-function",)),
)
FLAGS = [entry for entry in QUESTIONS if entry.help]
_BY_NAME = {entry.name: entry for entry in QUESTIONS}
_GOALS = {kind: {e.name: e for e in FLAGS if e.subject is kind} for kind in (Matrix, System)}
_GOALS[System]["max-support"] = _BY_NAME["interior"]  # the paper's name for the same thing
_GOALS[System] |= {name: _BY_NAME[name] for name in ("project", "contains", "value-function")}


def entry_for(problem: Matrix | System, goal: str | None) -> Entry:
    """With no goal, the problem's own question."""
    if goal is None and isinstance(problem, System):
        plain = "project" if problem.hull else "feasibility"
        return _BY_NAME[
            "implication" if problem.goal else "optimum" if problem.objective else plain
        ]
    goals, goal = _GOALS[type(problem)], "max-support" if goal is None else goal
    if goal not in goals:
        kind = "a matrix" if isinstance(problem, Matrix) else "a linear system"
        raise InputError(f"the goal {goal} does not fit {kind}; its goals are {', '.join(goals)}")
    return goals[goal]


def question_of(claim: str) -> type[Question]:
    return next(entry for entry in QUESTIONS if claim in entry.claims).question
