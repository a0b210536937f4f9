"""The functions that people write in inequalities, none of which may pass for a variable."""

from __future__ import annotations

import re

_NEVER_INDEXED = {"abs", "max", "min", "sqrt", "frac"}
_FUNCTIONS = """
    abs realabs max min sqrt cbrt surd frac exp log ln log2 log10 sign sgn floor ceil ceiling round
    mod quotient power pow times plus minus divide subtract rational sum total mean norm dot det
    sin cos tan cot sec csc sinh cosh tanh arcsin arccos arctan asin acos atan re im arg conjugate
    if boole piecewise ramp relu clip unitstep heavisidetheta integerpart fractionalpart
    factorial binomial gamma erf gcd lcm and or not xor implies equal less lessequal greater
    greaterequal inequality element exists forall
"""


def is_function_call(stem: str, arguments: str) -> bool:
    """Whether `stem[arguments]` is a call. In lower case, most of the words can have an index.

    >>> [is_function_call(*call) for call in (("Log", "2"), ("gamma", "2"), ("log", "x"))]
    [True, False, True]
    """
    word = stem.lower()
    if word not in _FUNCTIONS.split():
        return False
    is_index = re.fullmatch(r"[0-9, ]+", arguments)
    return word in _NEVER_INDEXED or not is_index or stem.istitle()
