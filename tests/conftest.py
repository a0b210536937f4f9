import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture
def shared():
    """The folder of real inputs beside the checkout."""
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the data in ../shared")
    return SHARED


@pytest.fixture
def program():
    """Find an outside program. CI installs them all, so there a missing one is a failure."""

    def find(name):
        path = shutil.which(name)
        if path is None:
            (pytest.fail if os.environ.get("EXACTLP_REQUIRE_PROGRAMS") else pytest.skip)(
                f"needs {name} on the PATH"
            )
        return path

    return find


@pytest.fixture(scope="session")
def cobra():
    """With GLPK, which cobra would pass over for the size-limited Gurobi that other tests need."""
    module = pytest.importorskip("cobra")
    module.Configuration().solver = "glpk"
    return module


@pytest.fixture(autouse=True)
def routes_in_turn(monkeypatch):
    """On a busy machine a later route would join in, and change what a test sees of the first."""
    monkeypatch.setattr("exactlp.solvers.time_sharing._LEAST_HEAD_START", 60)
