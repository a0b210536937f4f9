"""CVXPY's expressions as arrays of linear forms, read as the user wrote them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from exactlp.adapters.arrays import at_place
from exactlp.errors import InputError
from exactlp.formats.linear_forms import LinearForms, negated
from exactlp.formats.text.floats import Floats
from exactlp.model.conditions import Linear
from exactlp.model.formulas import Definitions
from exactlp.recursion import Call, finish
from exactlp.watch import read_item

_ZERO: Linear = {}, 0
# These only put entries in other places, so CVXPY's own evaluation can say where each goes.
REARRANGING = (
    "Concatenate", "Hstack", "Promote", "Vstack", "broadcast_to", "diag_mat", "diag_vec", "index",
    "reshape", "special_index", "transpose", "upper_tri",
)  # fmt: skip


class _Array:
    """Forms in a flat list, and an array of their positions there."""

    def __init__(self, forms: Iterable[Linear], shape: tuple[int, ...]) -> None:
        self.forms = list(forms)
        self.places = np.arange(len(self.forms)).reshape(shape)

    def at(self, places: Any) -> list[Linear]:
        return [self.forms[k] for k in np.ravel(places).tolist()]

    def spread(self, shape: tuple[int, ...]) -> list[Linear]:
        return self.at(np.broadcast_to(self.places, shape))


def entry_names(name: str, shape: tuple[int, ...]) -> list[str]:
    return [f"{name}[{','.join(map(str, at))}]" if at else name for at in np.ndindex(*shape)]


class Expressions:
    def __init__(self, floats: Floats, definitions: Definitions) -> None:
        self._floats, self._definitions, self._forms = (
            floats,
            definitions,
            LinearForms(keeps_zeros=False),
        )
        self._known: dict[int, tuple[object, _Array]] = {}  # by identity, which holding it keeps
        total, term = self._forms.sum, self._term
        self._entrywise: dict[str, Callable[[Sequence[Linear]], Linear]] = {
            "AddExpression": total,
            "NegExpression": lambda own: negated(own[0]),
            "conj": total,  # of one argument, which is real
            "multiply": lambda own: self._forms.product(own[0], own[1:]),
            "DivExpression": lambda own: self._forms.quotient(*own),
            "abs": lambda own: term("abs", own),
            "maximum": lambda own: term("max", own),
            "minimum": lambda own: term("min", own),
        }
        self._along_an_axis: dict[str, Callable[[Sequence[Linear]], Linear]] = {
            "Sum": total,
            "norm1": lambda own: total(term("abs", [e]) for e in own),
            "norm_inf": lambda own: term("max", [*own, *map(negated, own)]),
            "max": lambda own: term("max", own),
            "min": lambda own: term("min", own),
        }

    def entries(self, expression: Any) -> list[Linear]:
        """In NumPy's order, with the last index running fastest."""
        return finish(self._array(expression)).forms

    def _array(self, e: Any) -> Call[_Array]:
        if id(e) not in self._known:
            read_item()
            kind = type(e).__name__ if type(e).__module__.startswith("cvxpy.") else "a subclass"
            arguments = []
            for argument in e.args if kind not in ("Variable", "Constant", "Parameter") else ():
                arguments.append((yield self._array(argument)))
            self._known[id(e)] = e, _Array(self._evaluated(kind, e, arguments), e.shape)
        return self._known[id(e)][1]

    def _evaluated(self, kind: str, e: Any, arguments: list[_Array]) -> Iterable[Linear]:
        if kind == "Variable":
            return (({name: 1}, 0) for name in entry_names(e.name(), e.shape))
        if kind in ("Constant", "Parameter"):
            return self._constants(e)
        if kind in self._entrywise:
            return map(self._entrywise[kind], zip(*(own.spread(e.shape) for own in arguments)))
        if kind in REARRANGING:
            starts = accumulate((len(own.forms) for own in arguments), initial=1)
            places = e.numeric(
                [(own.places + k).astype(float) for own, k in zip(arguments, starts)]
            )
            forms = [_ZERO, *(form for own in arguments for form in own.forms)]
            return [forms[int(k)] for k in np.asarray(places).reshape(e.shape).ravel()]
        if kind == "MulExpression" and all(own.places.ndim in (1, 2) for own in arguments):
            return self._matrix_product(*arguments)
        if kind == "Trace" and arguments[0].places.ndim == 2:
            return [self._forms.sum(arguments[0].at(arguments[0].places.diagonal()))]
        if kind in self._along_an_axis or (kind == "cumsum" and e.axis is not None):
            return self._reduced(kind, e, arguments[0])
        raise InputError(f"{kind} is not supported: {str(e)[:80]}")

    def _constants(self, e: Any) -> list[Linear]:
        if (value := e.value) is None:
            raise InputError(f"the parameter {e.name()!r} has no value")
        values = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        entries = np.broadcast_to(values, e.shape).ravel()
        return [({}, at_place(a, self._floats, "a constant")) if a else _ZERO for a in entries]

    def _matrix_product(self, left: _Array, right: _Array) -> Iterable[Linear]:
        def lines(array: _Array, places: Any) -> list[dict[int, Linear]]:
            return [
                {k: form for k, form in enumerate(array.at(line)) if any(form)} for line in places
            ]

        columns = lines(right, right.places.reshape(len(right.places), -1).T)
        for row in lines(left, np.atleast_2d(left.places)):
            for column in columns:
                read_item()
                shared = sorted(row.keys() & column.keys())
                yield self._forms.sum(self._forms.product(row[k], [column[k]]) for k in shared)

    def _reduced(self, kind: str, e: Any, array: _Array) -> Iterable[Linear]:
        places = array.places
        axes = range(places.ndim) if e.axis is None else np.atleast_1d(e.axis).tolist()
        moved = np.moveaxis(places, axes, range(-len(axes), 0))
        groups = moved.reshape(-1, int(np.prod(moved.shape[moved.ndim - len(axes) :])))
        if kind != "cumsum":
            return (self._along_an_axis[kind](array.at(group)) for group in groups)
        sums: dict[int, Linear] = {}
        for group in groups:
            sums |= dict(
                zip(
                    group.tolist(),
                    accumulate(array.at(group), lambda a, b: self._forms.sum([a, b])),
                )
            )
        return (sums[k] for k in range(places.size))

    def _term(self, kind: str, arguments: Sequence[Linear]) -> Linear:
        return (
            arguments[0]
            if len(arguments) == 1 and kind != "abs"
            else self._definitions.term(kind, *arguments)
        )
