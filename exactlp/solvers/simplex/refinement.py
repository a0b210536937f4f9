"""Mend a basis that is not exactly optimal, by better guesses."""

from __future__ import annotations

from exactlp.solvers.simplex import highs, units
from exactlp.solvers.simplex.pivots import settle
from exactlp.solvers.simplex.program import Basis, Infeasible, Program
from exactlp.solvers.simplex.rounding import Rounding
from exactlp.solvers.simplex.vertex import Vertex
from exactlp.watch import Watch

_MOST_ROUNDS = 12  # of iterative refinement
_MOST_IDLE_ROUNDS = 2  # that may pass with no gain
_PRECISIONS = (384, 1024, 3072, 8192)  # in bits, for the MPFR simplex method to try in turn


def rounding_in(program: Program, sizes: list[int], watch: Watch) -> Rounding:
    """For a program whose variables have about these sizes."""
    from exactlp.solvers.simplex.sharpening import sharpened

    sharp = sharpened(program, sizes, watch)
    return Rounding(sharp, units.with_rows(sharp, sizes[: len(program.columns)]))


def by_magnifying(vertex: Vertex, rounding: Rounding) -> Vertex:
    """Show HiGHS the exact errors, blown up. No help if the basis is singular in doubles."""
    watch, seen, best, idle = vertex.setting.watch, {vertex.basis}, vertex, 0
    count, rows = len(vertex.program.lower), vertex.program.rows
    while len(seen) <= _MOST_ROUNDS and idle < _MOST_IDLE_ROUNDS and vertex.faults:
        found, verdict = highs.guess_basis(rounding.magnified(vertex), watch, vertex.basis)
        if found is None:
            break
        # There each row has a column and an equation. Either one in the basis frees the row.
        basic = frozenset(k if k < count else k - rows for k in found.basic)
        basis = Basis(basic, frozenset(k for k in found.at_upper if k < count))
        if basis in seen:
            break
        seen.add(basis)
        vertex = vertex.moved(basis)
        watch.pivoted()
        # More faults are no harm if they are smaller, as they are after an optimum.
        idle += vertex.faults >= best.faults and verdict != "optimal"
        best = min(vertex, best, key=lambda candidate: candidate.faults)
    return best


def rescaled(vertex: Vertex, rounding: Rounding) -> Rounding:
    """In the units that the vertex itself suggests."""
    (values, scale), program = vertex.primal, vertex.program
    sizes = {
        j: units.exponent(value) - scale.bit_length() + 1
        for j, value in enumerate(values[: len(program.columns)])
        if value and j not in vertex.violated
    }
    found = units.from_values(program, sizes, rounding.units)
    return rounding_in(program, found, vertex.setting.watch)


def by_long_floats(vertex: Vertex, sizes: list[int]) -> Vertex | Infeasible:
    from exactlp.solvers.simplex.mpfr_simplex import guess_basis

    for bits in _PRECISIONS:
        basis, culprit = guess_basis(
            vertex.program, sizes, vertex.basis, bits, vertex.setting.watch
        )
        if basis != vertex.basis:
            vertex = Vertex(vertex.setting, basis)
        if culprit is not None and (proof := settle(vertex, culprit, 0)):
            if isinstance(proof, Infeasible):
                return proof
            if not vertex.violated:
                break
        if not vertex.improving(vertex.slopes):  # optimal, or proved infeasible
            break
    return vertex
