"""Whatever goes wrong, earlier files stay whole and the status is the documented one."""

import errno
import os
import re
import select
import signal
import subprocess
import sys

import pytest

from exactlp.library.writing import write_atomically
from tests.support import COMMAND, ROOT

pty, resource = map(pytest.importorskip, ("pty", "resource"))

# One call that holds the interpreter for hours, or one that only a callback can end.
STUCK_IN = {
    "flint": """
from exactlp.questions import supports as answer
def stuck(*arguments):
    import flint
    print("inside", flush=True)
    flint.fmpz((2**521 - 1) * (2**607 - 1)).factor()
answer.solve_cone = stuck
""",
    "highs": """
import threading
from exactlp.solvers.simplex import highs
def stuck(run):
    print("inside", flush=True)
    threading.Event().wait()
highs._Run._solve = stuck
""",
}


def patched(code, *arguments):
    """The command line, after some code that plants a fault."""
    launch = "from exactlp.commands.launch import main; main()"
    script = f"import sys; sys.path.insert(0, {str(ROOT)!r})\n{code}\n{launch}"
    return [sys.executable, "-c", script, *arguments]


def finish(command, folder, **options):
    return subprocess.run(
        command, cwd=folder, capture_output=True, text=True, timeout=60, **options
    )


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.fixture
def earlier(cli, tmp_path):
    """The folder's files, with a certificate from an earlier run."""
    cli("solve", "schedule.ineq")
    return contents(tmp_path)


def test_a_full_disk(cli, tmp_path, earlier):
    def cap():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    done = cli("solve", "matrix.txt", preexec_fn=cap)
    assert done.returncode == 2 and "solution.json: cannot be written" in done.stderr
    assert "|S*| = 5" in done.stdout and contents(tmp_path) == earlier


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_standard_output(cli):
    with open("/dev/full", "w") as full:
        streams = {"stdout": full, "stderr": subprocess.PIPE, "capture_output": False}
        done = cli("solve", "matrix.txt", "-o", "-", **streams)
    assert done.returncode == 2 and "No space left" in done.stderr


def test_a_failed_write_without_unnamed_files(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    write_atomically(tmp_path / "a", b"earlier")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError):
        write_atomically(tmp_path / "a", b"later")
    assert contents(tmp_path) == {"a": b"earlier"}


def test_a_kill_in_mid_write(tmp_path, earlier):
    code = "import os; os.fsync = lambda descriptor: os.kill(os.getpid(), 9)"
    assert finish(patched(code, "solve", "matrix.txt"), tmp_path).returncode == 3
    left = contents(tmp_path)
    assert left["solution.json"] == earlier["solution.json"]
    assert left == earlier or not hasattr(os, "O_TMPFILE")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-o", "absent/a.json"], "folder does not exist"),
        (["-o", "."], "is a folder"),
        (["-o", "./thin.txt"], "is an input"),
        (["-o", "link"], "is an input"),
        (["--trace", "thin.txt"], "is an input"),
        (["--plot", "absent/a.png"], "folder does not exist"),
        (["--trace", "solution.json"], "different paths"),
        (["--output-dir", "thin.txt"], "thin.txt"),
    ],
)
def test_a_bad_destination_is_found_before_the_solve(cli, tmp_path, endless, flags, message):
    (tmp_path / "link").symlink_to("thin.txt")
    before = contents(tmp_path)
    done = cli("solve", *endless, "--time-limit", "20", *flags)
    assert done.returncode == 2 and message in done.stderr and contents(tmp_path) == before


def test_an_unwritable_folder_is_found_before_the_solve(cli, tmp_path, endless):
    (tmp_path / "locked").mkdir(0o555)
    folder = "/proc" if os.geteuid() == 0 else "locked"  # root writes anywhere else
    done = cli("solve", *endless, "--time-limit", "20", "-o", f"{folder}/a.json")
    assert done.returncode == 2 and "not writable" in done.stderr


def test_the_default_name_replaces_only_a_certificate(cli, tmp_path, earlier):
    assert cli("solve", "matrix.txt").returncode == 0
    assert contents(tmp_path)["solution.json"] != earlier["solution.json"]
    (tmp_path / "solution.json").write_text('{"my": "notes"}')
    done = cli("solve", "matrix.txt")
    assert done.returncode == 2 and "-o PATH" in done.stderr
    assert (tmp_path / "solution.json").read_text() == '{"my": "notes"}'


@pytest.mark.parametrize(("flags", "status"), [([], 0), (["-o", "-"], 2)])
def test_a_closed_pipe(cli, tmp_path, flags, status):
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": writer, "stderr": subprocess.PIPE, "capture_output": False}
    done = cli("solve", "matrix.txt", *flags, **streams)
    os.close(writer)
    assert done.returncode == status and "Traceback" not in done.stderr
    assert (tmp_path / "solution.json").exists() == (status == 0)


def test_a_time_limit_leaves_no_file_and_a_pipe_no_progress(cli, tmp_path, endless, earlier):
    done = cli("solve", *endless, "--time-limit", "1.5", "--trace", "trace")
    assert done.returncode == 3 and re.fullmatch(r"exactlp: the time limit .*\n", done.stderr)
    assert contents(tmp_path) == earlier


@pytest.mark.parametrize("library", STUCK_IN)
def test_the_time_limit_inside_a_library(tmp_path, earlier, library):
    arguments = "solve", "matrix.txt", "--method", "basis", "--time-limit", "3"
    done = finish(patched(STUCK_IN[library], *arguments), tmp_path)
    assert "inside" in done.stdout and done.returncode == 3 and contents(tmp_path) == earlier


@pytest.mark.parametrize("library", STUCK_IN)
def test_ctrl_c_inside_a_library(tmp_path, earlier, library):
    command = patched(STUCK_IN[library], "solve", "matrix.txt", "--method", "basis")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=tmp_path, **pipes) as process:
        assert "inside\n" in process.stdout
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[1] == "exactlp: interrupted\n"
    assert process.returncode == 130 and contents(tmp_path) == earlier


@pytest.mark.parametrize(
    "fault",
    [
        "import os, exactlp.solvers.simplex.highs as h; h._Run._solve = lambda run: os.abort()",
        "import exactlp.questions.supports as s; s.solve_cone = lambda *a: ([1] * 6, [0] * 3)",
        "import exactlp.questions.supports as s; s.solve_cone = lambda *a: 1 / 0",
    ],
    ids=["a crash in HiGHS", "a wrong answer", "a bug"],
)
def test_a_fault_of_ours(tmp_path, earlier, fault):
    done = finish(
        patched(fault, "solve", "matrix.txt", "--method", "basis"),
        tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CORE, (0, 0)),
    )
    assert done.returncode == 4 and "a fault in exactlp" in done.stderr
    assert "Traceback" not in done.stderr and contents(tmp_path) == earlier


@pytest.mark.parametrize(
    ("more", "progress"),
    [([], rb"\d+/24 columns settled, \d+ rescalings.*\d+ s"), (["matrix.txt"], rb"\d/2 files")],
)
def test_a_terminal_shows_progress(cli, tmp_path, endless, more, progress):
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    streams = {"stdout": terminal, "stderr": terminal, "env": environment}
    with subprocess.Popen([*COMMAND, "solve", *more, *endless], cwd=tmp_path, **streams) as process:
        shown = b""
        while not re.search(progress, shown) and select.select([screen], [], [], 30)[0]:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
    os.close(terminal)
    os.close(screen)
    assert re.search(progress, shown) and process.returncode == 130


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("command", [["show", "solution.json"], ["measure", "matrix.txt"]])
def test_words_that_are_the_product_fail_on_a_full_disk(cli, command):
    cli("solve", "matrix.txt")
    with open("/dev/full", "w") as full:
        done = cli(*command, stdout=full, stderr=subprocess.PIPE, capture_output=False)
    assert done.returncode == 2 and "No space left" in done.stderr


@pytest.mark.parametrize("files", [["matrix.txt"], ["matrix.txt", "--output-dir", "out"]])
def test_flint_out_of_memory_is_a_limit(cli, tmp_path, files):
    script = """
import resource
from exactlp.commands.launch import main
from exactlp.questions import supports as answer
def greedy(*arguments):
    import flint
    flint.fmpz_mat(60_000, 60_000)
answer.solve_cone = greedy
resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
main()
"""
    command = [sys.executable, "-c", script, "solve", *files]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 3 and "lack of memory" in done.stdout + done.stderr
