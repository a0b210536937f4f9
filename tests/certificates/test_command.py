"""The folder, copied alone and run without site-packages."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import certificates

from .samples import edit


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("alone")
    shutil.copytree(Path(certificates.__file__).parent, folder / "certificates")
    files = {
        "valid": json.dumps(edit("not-implied", {"problem.goal.0.name": "größe"})),
        "false": json.dumps(edit("max-support", {"x.0": "2"})),
        "text": "hello",
        "deep": "[" * 33,
    }
    for name, text in files.items():
        (folder / name).write_text(text)

    def run(*paths, stdout=subprocess.PIPE):
        environment = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
        return subprocess.run(
            [sys.executable, "-S", "-m", "certificates", *paths],
            cwd=folder,
            env={**environment, "PYTHONIOENCODING": "ascii"},
            stdout=stdout,
            stderr=subprocess.PIPE,
            text=True,
        )

    return run


def test_a_statement_on_an_ascii_terminal(run):
    result = run("valid", "valid")
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.count("valid: valid\nThe goal is not implied: goal 'gr\\xf6\\xdfe'") == 2


@pytest.mark.parametrize(
    ("paths", "status", "message"),
    [
        (["false"], 1, "false: rejected: Ax is not zero in row 0"),
        (["text"], 1, "text: rejected: not JSON"),
        ([], 2, "usage:"),
        (["\x1b[2J"], 2, "'\\x1b[2J': cannot be read"),
        (["certificates"], 2, "certificates: cannot be read"),
        (["deep"], 3, "deep: no verdict"),
        (["valid", "false", "deep", "valid"], 1, "deep: no verdict"),
    ],
)
def test_exit_status(run, paths, status, message):
    result = run(*paths)
    assert result.returncode == status
    assert message in result.stderr


@pytest.mark.parametrize(("last", "status"), [("valid", 0), ("false", 1)])
def test_a_closed_pipe_keeps_the_status(run, last, status):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        result = run("valid", last, stdout=pipe)
    assert result.returncode == status
    assert "Error" not in result.stderr
