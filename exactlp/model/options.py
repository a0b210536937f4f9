"""The options that choose how a problem is solved."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from exactlp.arithmetic.numbers import Number
from exactlp.errors import InputError, warn

if TYPE_CHECKING:
    from concurrent.futures import Executor

PAPER_METHODS = ("rescale-kernel", "rescale-kernel-basic", "rescale-image", "rescale-image-basic")
PROGRAM_METHODS = ("basis", "central-path")
METHODS = ("auto", *PAPER_METHODS, "coordinate-descent", "long-step", *PROGRAM_METHODS)
INNER_NAMES = (
    "von-neumann",
    "perceptron",
    "dunagan-vempala",
    "wolfe",
    "smoothed-perceptron",
    "mirror-prox",
)
THRESHOLDS = ("adaptive", "theta")


class Options(NamedTuple):
    method: str = "auto"
    inner: str | None = None
    threshold: str | None = None
    no_floats: bool = False
    max_cases: int | None = None  # None is the search's own limit

    def settled(self, goal: str | None) -> Options:
        """Check the names. Naming a part of the paper's algorithms makes `auto` run them."""
        for kind, name, names in (
            ("method", self.method, METHODS),
            ("inner method", self.inner, (None, *INNER_NAMES)),
            ("threshold", self.threshold, (None, *THRESHOLDS)),
        ):
            if name not in names:
                choices = ", ".join(filter(None, names))
                raise InputError(f"unknown {kind} {name!r}; choose one of {choices}")
        if self.max_cases is not None and (type(self.max_cases) is not int or self.max_cases < 1):
            raise InputError(f"max_cases must be a positive integer, not {self.max_cases!r}")
        if self.method == "coordinate-descent" and goal != "kernel":
            raise InputError("coordinate-descent only finds positive kernel vectors (--kernel)")
        if self.method == "central-path" and self.no_floats:
            raise InputError(
                "central-path steps in doubles; with --no-floats choose auto or long-step"
            )
        method = self.method
        if method not in PAPER_METHODS and (self.inner or self.threshold == "theta"):
            if method != "auto":
                raise InputError(
                    f"--inner and --threshold belong to the rescale-* methods, not to {method}"
                )
            method = "rescale-kernel" if goal == "kernel" else "rescale-image"
        if self.inner and method.startswith("rescale-kernel"):
            warn(
                f"--inner {self.inner} is not used by {method}, whose steps are Dunagan and "
                "Vempala's. It only finds the y that certifies any columns outside S*"
            )
        return self._replace(method=method)


class Keep(NamedTuple):
    """The variables that a projection keeps. Of a hull, "all" are its coordinates."""

    how: Literal["only", "all but", "as the file says"] = "all but"
    names: Sequence[str] = ()
    needs_vertices: bool = False


class Leeway(NamedTuple):
    """What a repair may change, and at what price. Names are of constraints, or of bounds."""

    weights: Mapping[str, Number] = {}
    keep: Sequence[str] = ()
    bounds: bool = False


class Request(NamedTuple):
    """What is asked of a problem, and how."""

    goal: str | None = None  # a question's name. None is whatever the problem itself asks
    options: Options = Options()
    time_limit: float | None = None
    relax: bool = False
    irreducible: bool = False
    chosen: Sequence[int] | None = None  # the variables that the question is about, if not all
    jobs: int = 1  # processes, for a question that has many parts
    executor: Executor | None = None  # whose workers do those parts, in place of new processes
    keep: Keep = Keep()
    varied: tuple[str, str | None] = ("", None)  # a constraint or variable, and its relation
    point: Sequence[Number] = ()  # which a hull may contain
    leeway: Leeway = Leeway()
    names: Sequence[str] | None = None  # the constraints and variables of a sensitivity, if not all
    at_optimum: Number | None = None  # the fraction of the optimum that the objective is held to
