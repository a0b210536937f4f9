"""The paper's algorithms: their sizes in practice, their step counts, and growth in log(1/ρ)."""

from __future__ import annotations

import re
from pathlib import Path
from statistics import correlation, linear_regression

from benchmarks import generators, running
from benchmarks.report import Run, row, table
from benchmarks.running import DATA
from exactlp.arithmetic.vectors import transpose
from exactlp.model.options import INNER_NAMES, PAPER_METHODS
from exactlp.paper.first_order.von_neumann import von_neumann
from exactlp.paper.rescaling.ellipsoid import Ellipsoid
from exactlp.paper.rescaling.image import find_image_point
from exactlp.paper.rescaling.image_state import ImageState
from exactlp.paper.rescaling.kernel import find_kernel_point
from exactlp.paper.rescaling.kernel_state import KernelState
from exactlp.paper.rescaling.span import Span
from exactlp.paper.rescaling.stretch import Stretch
from exactlp.paper.rescaling.threshold import Threshold
from exactlp.watch import Watch

_LIMIT = 60
_NEVER = Threshold(1 << 10_000)


def paper(run: Run) -> None:
    _methods(run)
    _growth(run)


def _methods(run: Run) -> None:
    def planted(m: int, n: int) -> Path:
        rows = generators.planted(m, n, run.seed).rows
        return running.write_rows(run.scratch / f"planted_{m}x{n}.txt", rows)

    theta = "--threshold theta"
    jobs = [(planted(4, 8), f"--method {method} {theta}") for method in PAPER_METHODS]
    jobs += [(planted(5, 12), f"--inner {inner} {theta}") for inner in INNER_NAMES]
    jobs += [(planted(20, 60), f"--method rescale-{side}") for side in ("kernel", "image")]
    jobs += [(planted(50, 200), "--no-floats")]
    shared = "metabolic/e_coli_core.flux.mtx.gz", "dense/thin_image_30x120_200bit.txt.gz"
    jobs += [(DATA / name, "--no-floats") for name in shared if DATA.is_dir()]
    table("the methods", "matrix", "flags", "rescalings", "steps", "s")
    slow = []
    for path, flags in jobs:
        timing = running.ours(path, run.scratch, _LIMIT, 1, *flags.split())
        counts = re.findall(r"\(([\d,]+) rescalings?, ([\d,]+) step", timing.output) or [("-", "-")]
        row(path.name.partition(".")[0], f"`{flags}`", *counts[0], timing.failure or timing.seconds)
        slow += [flags] * bool(timing.failure)
    run.hold(not slow, f"each under {_LIMIT} s")


def _growth(run: Run) -> None:
    """The full-support algorithms alone, with no threshold in reach."""
    names = "image rescalings", "bits of R", "kernel rescalings", "bits of MᵀM"
    table("growth in log(1/ρ), 4 × 12", "log₂(1/ρ), about", *names)
    exponents, results = range(10, 101, 10), []
    for bits in exponents:
        image, kernel = (
            Span(transpose(known.rows))
            for known in (generators.nearly_degenerate(4, 12, run.seed, bits, s) for s in (1, -1))
        )
        ellipsoid, stretch = Ellipsoid(image.G), Stretch(kernel.G)
        find_image_point(ImageState(image.A, ellipsoid), von_neumann, _NEVER, Watch())
        find_kernel_point(KernelState(kernel.A, stretch), _NEVER, Watch())
        results.append([v for s in (ellipsoid, stretch) for v in (s.t, s.bit_length())])
        row(bits, *results[-1])
    for name, values in zip(names, zip(*results)):
        fit, slope = correlation(exponents, values), linear_regression(exponents, values).slope
        run.hold(fit > 0.99, f"{name}: {slope:.1f} for each bit, with correlation {fit:.4f}")
