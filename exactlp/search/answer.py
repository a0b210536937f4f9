"""From a system with formulas to a checked certificate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from exactlp.arithmetic.numbers import number_text, quotient
from exactlp.model.conditions import evaluate
from exactlp.model.options import Options
from exactlp.model.system import System
from exactlp.questions.certify import Certifier, system_json
from exactlp.sealing import Checked
from exactlp.search.asymptotic import parts_of
from exactlp.search.branch import Branch, Refutation
from exactlp.search.evaluation import Evaluation, Meaning
from exactlp.search.tree import Search
from exactlp.watch import Watch


def answer_by_cases(system: System, optimise: bool, options: Options, watch: Watch) -> Checked:
    """Its goal is proved, if it has one."""
    return _Answerer(system, optimise, options.settled(None), watch).answer()


class _Answerer:
    def __init__(self, system: System, optimise: bool, options: Options, watch: Watch) -> None:
        assert system.formulas is not None
        self._problem, self._booleans = system_json(system), set(system.formulas.booleans)
        self._meaning = meaning = Meaning(self._problem)
        self._branch = Branch(system, meaning, options, watch)
        self._cost, self._watch = None, watch
        if optimise and (f := meaning.objective):
            self._sign, self._constant = 1 if f.sense == "minimize" else -1, quotient(*f.constant)
            self._cost = {j: self._sign * entry for j, entry in meaning.indexed(f.costs).items()}
        self._search = Search(meaning, self._branch, self._cost)
        names = meaning.names[: meaning.size]
        self._certifier = Certifier(
            self._branch.kept.conditions, names, lambda: self._problem, watch
        )

    def answer(self) -> Checked:
        search, goal = self._search, self._problem.get("goal")
        refutation = self._run(
            [((row["holds"], True), row["name"]) for row in self._problem["formulas"]]
        )
        if search.best is None:
            assert refutation is not None
            used = [
                row["name"]
                for row in self._problem["formulas"]
                if row["name"] in refutation.origins
            ]
            conflict = self._certifier.labels(refutation.keys) + used
            return self._seal(
                "implied" if goal else "infeasible", cases=refutation.steps, conflict=conflict
            )
        if self._cost is not None:
            return self._optimum(search.best, refutation)
        witness = self._vector(search.best.values)
        if not goal:
            return self._seal("feasible", point=witness)
        if search.best.holds((goal, True)) and (refutation := self._run([((goal, False), 0)])):
            return self._seal("implied", point=witness, cases=refutation.steps)
        return self._seal("not-implied", point=self._vector(search.best.values))

    def _run(self, facts: Sequence[tuple[tuple[str, bool], int | str]]) -> Refutation | None:
        self._search.wanted += (fact for fact, _ in facts)
        clashes = [self._branch.learn([fact], origin) for fact, origin in facts]
        return next(filter(None, clashes), None) or self._search.run()

    def _optimum(self, best: Evaluation, refutation: Refutation | None) -> Checked:
        cost, search = self._cost or {}, self._search
        far, value, near = parts_of(evaluate(cost, best.values))
        point = self._vector(search.concrete(best, None if far or near else value).values)
        if refutation is None:
            ray = self._certifier.vector([parts_of(x)[0] for x in best.values])
            return self._seal(
                "unbounded", point=point, ray=ray | dict.fromkeys(self._booleans, "0")
            )
        limit = {}
        if near:
            limits = self._certifier.vector([parts_of(x)[1] for x in best.values])
            limit = {"limit_point": limits | {name: point[name] for name in self._booleans}}
        for step in refutation.steps:  # an early leaf beat a weaker bound, so it beats this one
            for item in step.get("multipliers", ()):
                if item[0] == "objective":
                    item[2] = item[2][0] + "=" * bool(near)
        objective = number_text(self._sign * value + self._constant)
        return self._seal(
            "optimal",
            objective=objective,
            attained=not near,
            point=point,
            cases=refutation.steps,
            **limit,
        )

    def _vector(self, values: Sequence[Any]) -> dict[str, str]:
        named = zip(self._certifier.names, values)
        return self._certifier.vector(
            [int(x > 0) if name in self._booleans else x for name, x in named]
        )

    def _seal(self, claim: str, **proof: object) -> Checked:
        self._watch.details["cases_tried"] = self._search.leaves
        return self._certifier.seal(claim, **proof)
