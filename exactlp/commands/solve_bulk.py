"""Solve many files, here or on a Dask cluster."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import NamedTuple

import certificates
from exactlp.commands.bulk import Row, guarded, in_processes, tabulate
from exactlp.commands.cluster import connected
from exactlp.commands.output import check_destination, deliver
from exactlp.commands.solve_one import numbered_paths, requested, warnings_of
from exactlp.commands.status import ANSWERED
from exactlp.errors import InputError
from exactlp.formats.reading import Reading, ReadOptions, read_problem
from exactlp.formats.summary import summarise
from exactlp.library.against import check_against
from exactlp.library.request import PartlyAnswered, answer, answers
from exactlp.library.writing import certificate_pieces
from exactlp.model.answer import Answer
from exactlp.model.matrix import Matrix
from exactlp.model.options import Request
from exactlp.model.system import System
from exactlp.sealing import unseal

_COMPRESSIONS = (".gz", ".bz2", ".xz")


class _Job(NamedTuple):
    options: ReadOptions
    request: Request
    outputs: dict[str, str]
    solver: Callable[[Matrix | System, Request], Answer] = answer

    def run(self, path: str) -> Row:
        readings = read_problem(path, self.options, takes_several=True).each
        outputs = numbered_paths(self.outputs[path], len(readings))
        if len(outputs) > 1 and (clash := set(outputs).intersection(self.outputs.values())):
            raise InputError(f"several inputs would share the certificate {min(clash)}")
        rows = [self._run(path, *pair) for pair in zip(readings, outputs)]
        verdicts, details = (row.verdict for row in rows), (row.detail for row in rows)
        return rows[0]._replace(verdict=", ".join(verdicts), detail="; ".join(details))

    def _run(self, path: str, reading: Reading, output: str) -> Row:
        check_destination(output, [path, str(self.options.names or "")], chosen_by_user=False)
        problem = requested(path, reading, self.request)
        claim, done = _saved_claim(output, problem, self.request), "skipped, as it verifies"
        if claim is None:
            try:
                certificate = (checked := self.solver(problem, self.request)).certificate
            except PartlyAnswered as limit:
                deliver(output, *certificate_pieces(limit.answer().certificate))
                limit.args = (f"{limit}; {output} (checked)",)
                raise
            reading.warnings.extend(f"{path}: {text}" for text in warnings_of(checked))
            deliver(output, *certificate_pieces(certificate))
            claim, done = certificate["claim"], "checked"
        detail = "; ".join(
            [
                f"{output} ({done})",
                summarise(reading),
                *reading.notes,
                *filter(None, [problem.note]),
            ]
        )
        if (
            isinstance(problem, System)
            and problem.is_relaxed
            and any(v.integer for v in problem.variables)
        ):
            claim += " (relaxation)"
        return Row(path, ANSWERED, claim, detail, warnings=reading.warnings)


def solve_bulk(
    files: Sequence[str],
    options: ReadOptions,
    request: Request,
    folder: str,
    jobs: int,
    scheduler: str | None,
) -> int:
    paths = list(dict.fromkeys(files))
    job = _Job(options, request, _output_paths(paths, folder))
    os.makedirs(folder, exist_ok=True)
    check_destination(os.path.join(folder, ".exactlp-probe"), ())
    if scheduler is None:
        return tabulate(paths, in_processes(job.run, paths, jobs, request.time_limit))
    return tabulate(paths, _on_cluster(job, paths, jobs, scheduler))


def _output_paths(paths: Sequence[str], folder: str) -> dict[str, str]:
    """NAME.json; where two inputs share a NAME, as much of their paths as tells them apart."""
    stems = {path: _stem(path) for path in paths}
    counts = Counter(stem.casefold() for stem in stems.values())
    clashing = [path for path in paths if counts[stems[path].casefold()] > 1]
    if clashing:
        common = os.path.commonpath([os.path.dirname(os.path.abspath(path)) for path in clashing])
        stems |= {path: os.path.relpath(path, common).replace(os.sep, "_") for path in clashing}
    for stem, count in Counter(stems.values()).items():
        if count > 1:
            raise InputError(f"several inputs would share the certificate {stem}.json")
    return {path: os.path.normpath(os.path.join(folder, f"{stems[path]}.json")) for path in paths}


def _stem(path: str) -> str:
    stem, suffix = os.path.splitext(os.path.basename(os.path.normpath(path)))
    return os.path.splitext(stem)[0] if suffix.lower() in _COMPRESSIONS else stem


def _saved_claim(output: str, problem: Matrix | System, request: Request) -> str | None:
    try:
        saved = unseal(certificates.load(output))
        check_against(saved.given, problem)
    except (OSError, certificates.CertificateError):
        return None
    return saved.claim if answers(saved, problem, request) else None


def _on_cluster(job: _Job, paths: Sequence[str], jobs: int, address: str) -> Iterator[Row]:
    """Files are read, and results checked and written, here."""
    with connected(address, jobs, shares_a_tree=len(paths) == 1) as cluster:
        remote = job._replace(solver=cluster.answer)
        with ThreadPoolExecutor(cluster.in_flight) as threads:
            futures = [threads.submit(guarded, remote.run, path) for path in paths]
            yield from (future.result() for future in as_completed(futures))
