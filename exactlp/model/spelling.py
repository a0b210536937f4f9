"""The one place where an answer is spelled as the specification asks, and read back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any, TypeAlias

from certificates.changes import CHANGES, changed_problem
from exactlp.arithmetic.numbers import Number, number_from_text, number_text
from exactlp.model.answer import Answer, Json, Origin
from exactlp.model.cases import BETTER
from exactlp.model.conditions import (
    Assertion,
    Constraint,
    Linear,
    Objective,
    Sides,
    Terms,
    Variable,
)
from exactlp.model.formulas import Definition, Definitions, Formulas, is_defined
from exactlp.model.matrix import Matrix
from exactlp.model.proofs import Named, Point, Ray, Split, Sum, Tree, Values
from exactlp.model.shadow import Cited, Drop, Eliminate, Generators, Simplices
from exactlp.model.step_spelling import StepReader, StepSpeller
from exactlp.model.system import System, key_of

_ENVELOPE = {"format": "exactlp-certificate", "version": 1}
_MOST_RECENT = 16  # points and sums

Recent: TypeAlias = dict[int, tuple[object, Any]]
"""Points and sums by their identity, each with its spelling. The last one used is last."""


class Speller:
    def __init__(self, problem: Matrix | System, recent: Recent | None = None) -> None:
        """`recent` is for the answers of one `Solver`, which often share their point and sum."""
        self._problem, self._recent = problem, recent
        self._variables = problem.variables if isinstance(problem, System) else []
        self._spelled: dict[int, str] = {}  # by identity: readers share equal numbers

    @cached_property
    def _marks(self) -> dict[str, str]:
        """The definitions' names in the certificate."""
        if not (isinstance(self._problem, System) and self._problem.formulas):
            return {}
        mark = "#" * (1 + max((len(n) - len(n.lstrip("#")) for n in self._names), default=0))
        definitions = enumerate(self._problem.formulas.definitions, 1)
        return {d.name: f"{mark}{k}" if is_defined(d.name) else d.name for k, d in definitions}

    @cached_property
    def _names(self) -> list[str]:
        return [variable.name for variable in self._variables]

    def certificate(self, answer: Answer, has_rows: bool = True) -> Json:
        """Without rows and variables, it is for the incremental checker, which holds those."""
        parts = self.proof(answer)
        if answer.origin:
            problem, parts = Speller(answer.given).problem(), answer.origin.change | parts
        else:
            problem = self.problem() if has_rows else self._question(answer.system)
        return {
            **_ENVELOPE,
            "claim": answer.claim,
            "problem": problem,
            **parts,
            "info": answer.info,
        }

    def proof(self, answer: Answer) -> Json:
        return {key: self._whole_part(value, answer) for key, value in answer.parts.items()}

    def problem(self) -> Json:
        if isinstance(system := self._problem, Matrix):
            return self._matrix(system)
        rows = {
            "variables": self.variables(system.variables),
            "constraints": self.rows(system.constraints),
        }
        problem = {"kind": "linear", **rows, **self._question(system)}
        if formulas := system.formulas:
            problem["definitions"] = [
                {"name": self._marks[name], "kind": kind, "of": list(map(self._argument, of))}
                for name, kind, of in formulas.definitions
            ]
            problem["formulas"] = [
                {"name": n, "holds": self._marks[f]} for n, f in formulas.assertions
            ]
        return problem

    def variables(self, variables: Iterable[Variable]) -> list[Json]:
        spelled: list[Json] = []
        last: Sides | None = None
        for variable in variables:  # neighbours mostly have the same bounds
            if variable.sides != last:
                texts = self._numbers(last := variable.sides)
            spelled.append({"name": variable.name, "sides": texts.copy()})
        return spelled

    def rows(self, rows: Iterable[Any]) -> list[Json]:
        return [{"name": n, "terms": self._terms(t), "sides": self._numbers(s)} for n, t, s in rows]

    def _question(self, system: System) -> Json:
        asked: Json = {}
        if system.objective:
            asked["objective"] = self._objective(system.objective)
        if system.objectives[1:]:
            asked["later_objectives"] = list(map(self._objective, system.later_objectives))
        if system.goal:
            formulas = system.formulas
            asked["goal"] = self._marks[formulas.goal] if formulas else self.rows(system.goal)
        if marked := [variable.name for variable in system.variables if variable.integer]:
            asked["relaxed" if system.is_relaxed else "integers"] = marked
        return asked | ({"atoms": atoms} if (atoms := system.atoms_used) else {})

    def _objective(self, f: Objective) -> Json:
        terms = self._terms(f.terms) | self._argument((dict(f.defined), 0))["terms"]
        return {"sense": f.sense, "terms": terms, "constant": number_text(f.constant)}

    def _matrix(self, matrix: Matrix) -> Json:
        texts = {a: number_text(a) for a in set().union(*map(dict.values, matrix.columns))}
        entries = [[i, j, texts[a]] for j, own in enumerate(matrix.columns) for i, a in own.items()]
        shape = {"kind": "matrix", "rows": matrix.rows, "columns": len(matrix.columns)}
        optional = {key: getattr(matrix, key) for key in ("row_names", "column_names", "source")}
        return (
            shape | {"entries": entries} | {k: v[:] for k, v in optional.items() if v is not None}
        )

    def _whole_part(self, part: Any, answer: Answer) -> Any:
        if (recent := self._recent) is None or not isinstance(part, Point | Sum):
            return self._part(part, answer)
        texts = recent.pop(id(part))[1] if id(part) in recent else self._part(part, answer)
        recent[id(part)] = part, texts
        if len(recent) > _MOST_RECENT:
            del recent[next(iter(recent))]
        return dict(texts) if isinstance(texts, dict) else list(map(list.copy, texts))

    def _part(self, part: Any, answer: Answer) -> Any:
        match part:
            case Point():
                texts = [number_text(x) if x else "0" for x in part]
                return texts if isinstance(self._problem, Matrix) else dict(zip(self._names, texts))
            case Values():
                return {self._names[j]: number_text(value) for j, value in part.items()}
            case Sum() if not answer.system.formulas:
                cited = answer.system.citations(keys := sorted(part))
                known = self._spelled.get
                for citation, factor in zip(cited, map(part.__getitem__, keys)):
                    citation.append(known(id(factor)) or self._spell(factor))
                return cited
            case Sum():
                used = answer.summands(part)
                return [
                    [c.kind, self._marks.get(c.name, c.name), c.relation, number_text(w)]
                    for c, w in used
                ]
            case Named():
                return {name: number_text(value) for name, value in part.items()}
            case Constraint():
                return self.rows([part])[0]
            case Cited():
                return [[c.kind, c.name, c.relation, number_text(w)] for c, w in part]
            case Drop(c, proofs):
                return {"drop": [c.kind, c.name, c.relation], "proofs": self._part(proofs, answer)}
            case Eliminate(name, rows, proofs):
                return self._part({"eliminate": name, "rows": rows, "proofs": proofs}, answer)
            case Generators():
                given = {key: item for key, item in part._asdict().items() if item is not None}
                margins = [Variable(part.margin, {})] if part.margin else []
                return Speller(System([*self._variables, *margins]))._part(given, answer)
            case Simplices():
                return list(part)
            case list() if answer.parts.get("cases", ()) is part:
                return list(self._tree(part, answer))
            case list():
                return [self._part(item, answer) for item in part]
            case dict():
                return {key: self._part(item, answer) for key, item in part.items()}
        return number_text(part) if type(part) is Fraction else part

    def _tree(self, steps: Tree, answer: Answer) -> Iterator[Json]:
        others = None
        for step in steps:
            if isinstance(step, Split):
                yield {"split": self._marks[step.name], "truth": step.truth}
            elif isinstance(step, Sum):
                yield {"multipliers": self._part(step, answer)}
            else:
                names = (self._marks.get(name, name) for name in answer.cases.columns)
                yield (others := others or StepSpeller(answer, list(names))).spelled(step)

    def _argument(self, given: str | Linear) -> Any:
        if isinstance(given, str):
            return self._marks[given]
        terms = {self._marks.get(name, name): number_text(a) for name, a in given[0].items() if a}
        return {"terms": terms, "constant": number_text(given[1])}

    def _terms(self, values: Terms) -> dict[str, str]:
        variables, known = self._variables, self._spelled.get
        return {variables[j].name: known(id(v)) or self._spell(v) for j, v in values.items()}

    def _numbers(self, values: Mapping[str, Number]) -> dict[str, str]:
        return {key: self._spelled.get(id(v)) or self._spell(v) for key, v in values.items()}

    def _spell(self, value: Number) -> str:
        self._spelled[id(value)] = text = number_text(value)
        return text


def answer_in(certificate: Json, statement: str) -> Answer:
    """The answer in a certificate that the checker has accepted with these words."""
    answer = Answer(
        problem_in(certificate["problem"]),
        {"claim": certificate["claim"]},
        certificate.get("info", {}),
    )
    if change := {key: certificate[key] for key in CHANGES if key in certificate}:
        answer.origin = Origin(answer.system, change)
        answer.problem = changed_system(answer.origin)
    answer.statement, answer.spelled = statement, certificate.copy
    indices, keys = {}, {}
    if isinstance(system := answer.problem, System):
        conditions = system.conditions() | (answer.cases.conditions if system.formulas else {})
        indices, keys = (
            system.indices,
            {(c.kind, c.name, c.relation): k for k, c in conditions.items()},
        )

    step_reader = cache(lambda: StepReader(answer))

    def read(key: str, part: Any) -> Any:
        match key, part:
            case "x" | "y", _:
                return Point(map(number_from_text, part))
            case "point" | "other_point" | "limit_point" | "ray", dict():
                return (Ray if key == "ray" else Point)(number_from_text(part[n]) for n in indices)
            case "pinned" | "points" | "inner_point", dict():
                return _values(part, indices)
            case "sides" | "costs", _:
                return {
                    name: {
                        k: {"value": read("bound", e["value"])} if "value" in e else {}
                        for k, e in own.items()
                        if k != "relation"
                    }
                    for name, own in part.items()
                }
            case "shadow", _:
                return [_row(row, indices) for row in part]
            case "generators", _:
                own = indices | {part.get("margin", ""): len(indices)}
                lifts = ([_values(x, own) for x in part[k]] for k in ("vertices", "rays", "lines"))
                rows = [_row(row, own) for row in part["rows"]]
                return Generators._make(
                    [part.get("margin"), rows, *lifts, part["triangulates"], part["simplices"]]
                )
            case "objective" | "bound", _:
                return Fraction(number_from_text(part))
            case "multipliers", _:
                cited = (keys.get((k, n, r), key_of(BETTER, r)) for k, n, r, _ in part)
                return Sum(zip(cited, (number_from_text(item[3]) for item in part)))
            case "cases", {"split": name, "truth": truth}:
                return Split(name, truth)
            case "cases", {"multipliers": multipliers}:
                return read("multipliers", multipliers)
            case "cases", dict():
                return step_reader().read(part)
            case "proofs" | "points" | "cases", list():
                return [read("multipliers" if key == "proofs" else key, item) for item in part]
            case _, dict():  # lists of records by a variable's name
                return {
                    n: [{k: read(k, v) for k, v in r.items()} for r in own]
                    for n, own in part.items()
                }
        return part

    proof = certificate.keys() - {*_ENVELOPE, "problem", "info", *change}
    answer.parts |= {key: read(key, certificate[key]) for key in proof}
    return answer


def changed_system(origin: Origin) -> System:
    """As the checker derives it, so that there is one account of each change."""
    given = origin.change | {"problem": Speller(origin.system).problem()}
    system = problem_in(changed_problem(given))
    assert isinstance(system, System)
    for key in ("symbols", "note", "booleans"):
        setattr(system, key, getattr(origin.system, key))
    return system


def problem_in(problem: Json) -> Matrix | System:
    if problem["kind"] == "matrix":
        columns: list[Terms] = [{} for _ in range(problem["columns"])]
        for i, j, text in problem["entries"]:
            if value := number_from_text(text):
                columns[j][i] = value
        names = problem.get("column_names"), problem.get("row_names")
        return Matrix(problem["rows"], columns, *names, source=problem.get("source"))
    marked = {*problem.get("relaxed", ()), *problem.get("integers", ())}
    system = System(
        Variable(v["name"], _read(v["sides"]), False, v["name"] in marked)
        for v in problem["variables"]
    )
    indices = system.indices

    def linear(given: Json) -> Linear:
        return {n: a for n, a in _read(given["terms"]).items() if a}, number_from_text(
            given.get("constant", "0")
        )

    row = partial(_row, indices=indices)
    goal = problem.get("goal", ())
    assertions = [Assertion(f["name"], f["holds"]) for f in problem.get("formulas", ())]
    system = System(system.variables, [*map(row, problem["constraints"]), *assertions])
    system.is_relaxed, system.atoms = "relaxed" in problem, set(problem.get("atoms", ()))
    system.goal = [Assertion("goal", goal)] if isinstance(goal, str) else list(map(row, goal))

    def objective(f: Json) -> Objective:
        terms, constant = linear(f)
        costs = {indices[name]: terms.pop(name) for name in list(terms) if name in indices}
        return Objective(f["sense"], costs, constant, terms)

    system.objective = objective(problem["objective"]) if "objective" in problem else None
    system.later_objectives = list(map(objective, problem.get("later_objectives", ())))
    if "definitions" in problem:
        definitions = [
            Definition(
                d["name"], d["kind"], [a if isinstance(a, str) else linear(a) for a in d["of"]]
            )
            for d in problem["definitions"]
        ]
        system.definitions = Definitions(definitions)
        system.formulas = Formulas(definitions, assertions, goal or "")
    return system


def _row(given: Json, indices: Mapping[str, int]) -> Constraint:
    terms = {indices[name]: a for name, a in _read(given["terms"]).items() if a}
    return Constraint(given["name"], terms, _read(given["sides"]))


def _values(texts: Mapping[str, str], indices: Mapping[str, int]) -> Values:
    return Values({indices[name]: number_from_text(x) for name, x in texts.items()})


def _read(texts: Mapping[str, str]) -> dict[str, Number]:
    return {key: number_from_text(text) for key, text in texts.items()}
