"""solve_many on executors, and Dask on loopback."""

import os
import signal
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

import exactlp
from tests.support import reference_kernel_support, run, small_matrix, write_matrix

MATRICES = [small_matrix(seed) for seed in range(12)]


def in_processes():
    return ProcessPoolExecutor(2, get_context("spawn"))


@pytest.mark.parametrize("make", [ThreadPoolExecutor, in_processes])
def test_results_and_errors_come_back_in_order(make):
    with make() as executor:
        bad, system, *pairs = exactlp.solve_many([["x * x < 1"], ["x < 1"], *MATRICES], executor)
    assert isinstance(bad, exactlp.InputError) and system.claim == "feasible"
    assert [pair.kernel_support for pair in pairs] == list(map(reference_kernel_support, MATRICES))


@pytest.mark.parametrize(
    "reply",
    [
        lambda: exactlp.max_support([[1, -1]]).certificate | {"x": ["1", "2"]},
        lambda: exactlp.max_support([[1, -2]]).certificate,
        lambda: exactlp.positive_kernel([[1, -1]]).certificate,
        lambda: None,
    ],
    ids=["false", "another problem", "another question", "nothing"],
)
def test_what_a_worker_sends_is_checked_again(reply):
    class Liar(Executor):
        def submit(self, job):
            future = Future()
            future.set_result(reply())
            return future

    assert isinstance(exactlp.solve_many([[[1, -1]]], Liar())[0], exactlp.SolverFault)


@pytest.fixture
def client(tmp_path):
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, local_directory=tmp_path, **settings) as cluster,
        distributed.Client(cluster, set_as_default=False) as connected,
    ):
        yield connected


def kill_one_worker_at_its_second_job(client, marker):
    def plant():
        from exactlp.library import bulk

        solve, jobs = bulk.answer, []

        def answer(*task):
            jobs.append(task)
            if len(jobs) == 2 and not marker.exists():
                marker.touch()
                os.kill(os.getpid(), signal.SIGKILL)
            return solve(*task)

        bulk.answer = answer

    client.run(plant)


def test_solve_many_outlives_a_dask_worker(client, tmp_path):
    kill_one_worker_at_its_second_job(client, tmp_path / "killed")
    pairs = exactlp.solve_many(MATRICES, client.get_executor())
    assert (tmp_path / "killed").exists()
    assert [pair.kernel_support for pair in pairs] == list(map(reference_kernel_support, MATRICES))


def test_the_command_line_outlives_a_dask_worker(client, tmp_path):
    kill_one_worker_at_its_second_job(client, tmp_path / "killed")
    files = [write_matrix(tmp_path / f"m{k}.txt", rows) for k, rows in enumerate(MATRICES)]
    flags = ["--scheduler", client.scheduler.address, "--output-dir", "out", "--format", "text"]
    done = run("solve", *files, *flags, cwd=tmp_path)
    assert done.returncode == 0 and done.stdout.endswith("12 files: 12 max-support\n")
    assert (tmp_path / "killed").exists()
    for k, rows in enumerate(MATRICES):
        assert "maximum" in exactlp.verify(tmp_path / "out" / f"m{k}.json", against=rows)


def test_one_file_on_a_cluster_is_told_as_here(client, tmp_path):
    (tmp_path / "p.ineq").write_text("maximize x + y\n2 x + 2 y <= 3\ninteger x, y\n")
    flags = "--scheduler", client.scheduler.address, "-o", "mine.json"
    for more, words in (([], "The maximum is 1."), (["--relax"], "The maximum is 3/2.")):
        done = run("solve", "p.ineq", *flags, *more, cwd=tmp_path)
        assert done.returncode == 0 and words in done.stdout
        assert words in exactlp.verify(tmp_path / "mine.json")
