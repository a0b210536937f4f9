"""What every route returns: a solution of (K), and one of (I)."""

from __future__ import annotations

from typing import NamedTuple

from exactlp.arithmetic.vectors import Vector


class Pair(NamedTuple):
    """x ≥ 0 with Ax = 0, and y with Aᵀy ≥ 0.

    Their supports cover all columns, unless the caller asked for less.
    """

    x: Vector
    y: Vector
