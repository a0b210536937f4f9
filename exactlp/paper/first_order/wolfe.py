"""Wolfe's algorithm for the point of a polytope nearest to the origin, in fixed point."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeVar

from exactlp.arithmetic.fixed_point import Cholesky
from exactlp.arithmetic.vectors import Vector, combine, dot, scatter
from exactlp.errors import Stalled
from exactlp.paper.first_order.gram import Gram, Outcome
from exactlp.watch import Watch

Member = TypeVar("Member")


class Corral(NamedTuple):
    """Affinely independent columns whose affine hull is nearest to 0 inside their convex hull."""

    members: list[int]
    weights: Vector  # convex, in fixed point
    square: int  # ‖y‖²
    least: int  # the least ⟨âᵢ, y⟩


def corrals(gram: Gram, watch: Watch) -> Iterator[Corral]:
    """The corral after each major cycle, for as long as ‖y‖ falls."""
    one, bits = gram.one, gram.bits
    factor = Cholesky(bits)  # of G + 11ᵀ on the members, which is definite on a corral
    factor.append([], gram.column(0)[0] + one)
    members, weights, previous = [0], [one], 2 * one
    while True:
        z = combine(weights, [gram.column(k) for k in members])
        square, least = dot(weights, [z[k] for k in members]) >> 2 * bits, min(z)
        if square >= previous:
            return
        yield Corral(members, weights, square, least >> bits)
        previous, k = square, z.index(least)
        column = gram.column(k)
        if k in members or not factor.append([column[j] + one for j in members], column[k] + one):
            return
        members, weights = minor_cycles(factor, [*members, k], [*weights, 0])
        watch.stepped()


def minor_cycles(
    factor: Cholesky, members: list[Member], weights: Vector
) -> tuple[list[Member], Vector]:
    """Walk towards the affine hull's nearest point, dropping each member whose weight runs out."""
    bits = factor.bits
    while True:
        solution = factor.solve([1 << bits] * len(members))
        total = sum(solution)
        affine = [(value << bits) // total for value in solution]
        if min(affine) > 0:
            return members, affine
        length, leaving = min(
            ((w << bits) // max(w - a, 1), i)
            for i, (w, a) in enumerate(zip(weights, affine))
            if a <= 0
        )
        weights = [max(w + (length * (a - w) >> bits), 0) for w, a in zip(weights, affine)]
        del members[leaving], weights[leaving]
        factor.delete(leaving)


def wolfe(gram: Gram, inverse_epsilon: int, watch: Watch) -> Outcome:
    for corral in corrals(gram, watch):
        if corral.least >= 0 or corral.square <= gram.short_bound(inverse_epsilon):
            x = scatter(gram.size, corral.members, corral.weights)
            if outcome := gram.outcome(x, inverse_epsilon):
                return outcome
    raise Stalled("Wolfe's algorithm ran out of precision; choose another inner method")
