"""What SymPy's assumptions say of a variable: a relation to 0, or something refused."""

from __future__ import annotations

from functools import cache
from typing import Any

import sympy

from exactlp.errors import InputError

# Rationals of each sign that differ in every way that SymPy can tell. No irrational is needed, as
# a linear claim holds over the rationals just if it holds over the reals.
_POSITIVE = (1, 2, 3, 4, 9, sympy.S.Half)
_SAMPLES = {"<": [-sympy.S(n) for n in _POSITIVE], "=": [sympy.S.Zero], ">": sympy.S(_POSITIVE)}
_SIGNS = {
    "<": ("negative", "<"),
    "=": ("zero", "="),
    ">": ("positive", ">"),
    "<=": ("nonpositive", "<="),
    "=>": ("nonnegative", ">="),
    "<>": ("nonzero", "!="),
}
# Which fact to name first, where several rule a symbol out.
_WORDS = {
    ("commutative", False): "noncommutative",
    ("infinite", True): "infinite",
    ("extended_real", False): "not real",
    ("real", False): "not real",
    ("prime", True): "prime",
    ("even", True): "even",
    ("odd", True): "odd",
    ("rational", False): "irrational",
    ("integer", False): "not an integer",
}


def sign_of(symbol: Any, name: str) -> tuple[str, str] | None:
    """A word for the symbol's sign, and its relation to 0. None if it may be any real."""
    for assumed in sympy.assumptions.global_assumptions:
        if assumed.has(symbol):
            raise InputError(f"the global assumption {assumed} is not read; state it as a relation")
    signs, refused = _signs(frozenset(symbol.assumptions0.items()))
    if refused:
        raise InputError(
            f"{name} is assumed to be {refused}; exactlp reasons over the reals and the integers, "
            "so use a symbol with a sign and `integer=True` at most"
        )
    return _SIGNS.get(signs)


@cache
def _signs(facts: frozenset[tuple[str, bool]]) -> tuple[str, str]:
    """The signs of which the facts allow every number; or else the fact that is in the way."""
    signs, culprits = "", set[tuple[str, bool]]()
    for sign, every in _SAMPLES.items():
        samples = [n for n in every if n.is_integer or ("integer", True) not in facts]
        broken = [{f for f in facts if getattr(n, f"is_{f[0]}", None) is not f[1]} for n in samples]
        if not any(broken):
            signs += sign
        elif not all(broken):
            culprits.update(*broken)
    if signs and not culprits:
        return signs, ""
    culprits = culprits or set(facts) - set(sympy.Dummy(real=True).assumptions0.items())
    fact, value = next((fact for fact in _WORDS if fact in culprits), min(culprits))
    return "", _WORDS.get((fact, value), fact if value else f"not {fact}")
