"""Dichotomies and short sums as JSON, and back. They cite a condition by its number."""

from __future__ import annotations

from itertools import chain, count

from exactlp.arithmetic.numbers import (
    integer_from_digits,
    integer_text,
    number_from_text,
    number_text,
)
from exactlp.model.answer import Answer, Json
from exactlp.model.cases import BETTER, FIRST_STEP
from exactlp.model.conditions import DIRECTION, Condition
from exactlp.model.proofs import Dichotomy, NewBound, ShortSum, Tightening
from exactlp.model.system import key_of, relation_of


def _problems_keys(answer: Answer) -> list[int]:
    return [key_of(BETTER, "<"), *answer.system.conditions(), *answer.cases.conditions]


class StepSpeller:
    """Give it the steps in the order of the tree. `names` are those of the columns."""

    def __init__(self, answer: Answer, names: list[str]) -> None:
        self._names, self._next = names, count()
        self._numbers = {key: str(next(self._next)) for key in _problems_keys(answer)}
        self._numbers |= {key_of(BETTER, relation): "0" for relation in DIRECTION}

    def spelled(self, step: Dichotomy | ShortSum | Tightening) -> Json:
        names = self._names
        if isinstance(step, ShortSum):
            cited = map(self._numbers.__getitem__, step.keys)
            factors = map(integer_text, map(int, step.factors))
            return {"sum": " ".join(chain.from_iterable(zip(cited, factors)))}
        if isinstance(step, Tightening):
            spelled = self.spelled(step.sum)
            self._numbers |= {bound.key: str(next(self._next)) for bound in step.bounds}
            bounds = [[names[j], relation_of(key), number_text(b)] for key, j, b in step.bounds]
            return spelled | {"bounds": bounds}
        self._numbers |= {key: str(next(self._next)) for key in step.cases()}
        terms, relation, value, *_ = step.condition
        form = {names[j]: number_text(a) for j, a in terms.items()}
        kind = "whole" if step.is_whole else "lemma"
        return {kind: form, "relation": relation, "value": number_text(value)}


class StepReader:
    """For the steps of a checked tree, in its order."""

    def __init__(self, answer: Answer) -> None:
        self._keys, self._columns = _problems_keys(answer), answer.cases.columns

    def read(self, step: Json) -> Dichotomy | ShortSum | Tightening:
        if "sum" not in step:
            form = step["whole" if "whole" in step else "lemma"]
            terms = {self._columns[n]: a for n, t in form.items() if (a := number_from_text(t))}
            condition = Condition(terms, step["relation"], number_from_text(step["value"]))
            made = Dichotomy(FIRST_STEP + len(self._keys), condition, "whole" in step)
            self._keys += made.cases()
            return made
        words = step["sum"].split()
        keys = [self._keys[int(word)] for word in words[::2]]
        total = ShortSum(keys, list(map(integer_from_digits, words[1::2])))
        if "bounds" not in step:
            return total
        bounds = []
        for name, relation, value in step["bounds"]:
            self._keys.append(key := key_of(FIRST_STEP + len(self._keys), relation))
            bounds.append(NewBound(key, self._columns[name], number_from_text(value)))
        return Tightening(total, bounds)
