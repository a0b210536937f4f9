"""What a release may never break: saved certificates, and the public names. Only add to this."""

import inspect
import re

import pytest

import exactlp
from exactlp.commands.app import app
from tests.support import ROOT

FROZEN = sorted((ROOT / "tests" / "frozen").glob("v*/*.json"))
SOLVING = "method time_limit"
PARAMETERS = {
    "Solver": f"problem {SOLVING} goal relax irreducible",
    "check": f"problem point {SOLVING} relax tolerance",
    "mass_consistency": f"model reactions {SOLVING}",
    "export": "certificate to core reals",
    "feasible": f"constraints {SOLVING} interior irreducible",
    "hull": "points rays names floats",
    "interior_point": "oracle dimension max_calls time_limit min_width floats method",
    "linprog": "c A_ub b_ub A_eq b_eq bounds method callback options x0 integrality time_limit",
    "max_support": f"A {SOLVING}",
    "maximize": f"f constraints {SOLVING}",
    "measures": "A precision time_limit floats",
    "minimize": f"f constraints {SOLVING}",
    "positive_image": f"A {SOLVING}",
    "positive_kernel": f"A {SOLVING}",
    "prove": f"goal given {SOLVING}",
    "read": "path format transpose names encoding decimal header row_labels sheet "
    "sense literal_numbers dialect variable comments mass_consistency floats",
    "solve": f"problem {SOLVING} goal relax irreducible",
    "solve_many": f"problems executor {SOLVING} goal relax irreducible",
    "verify": "certificate against goal given floats",
}
READING = (
    "format transpose names encoding decimal header row-labels sheet "
    "sense literal-numbers dialect variable comments mass-consistency floats question"
)
FLAGS = {
    "solve": "max-support kernel image feasibility interior irreducible relax method inner "
    "pinned ranges redundant reduced project eliminate vertices contains "
    "repair weight keep repair-bounds sensitivity at-optimum "
    f"threshold no-floats time-limit output trace plot output-dir jobs scheduler {READING}",
    "verify": f"against goal given jobs {READING}",
    "convert": f"to {READING}",
    "show": "csv",
    "measure": f"json precision time-limit {READING}",
    "prove": f"given output time-limit from {READING}",
    "check": f"all relax tolerance output time-limit {READING}",
    "export": "to output core reals",
}


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_saved_certificate_still_verifies(path):
    assert exactlp.verify(path)


def test_every_claim_has_a_frozen_sample():
    spec = "".join(
        p.read_text(encoding="utf-8") for p in sorted(ROOT.glob("docs/reference/certificates*.md"))
    )
    tables = re.findall(r"\| Claim \|.*?\n\n", spec, re.DOTALL)
    claims = set(re.findall(r"^\| `([a-z-]+)`", "".join(tables), re.MULTILINE))
    assert claims and claims <= {path.stem for path in FROZEN}


@pytest.mark.parametrize("name", PARAMETERS)
def test_a_function_keeps_its_parameters_in_order(name):
    released = PARAMETERS[name].split()
    assert list(inspect.signature(getattr(exactlp, name)).parameters)[: len(released)] == released


@pytest.mark.parametrize("name", FLAGS)
def test_a_command_keeps_its_flags(name):
    present = {flag for option in app.get_command(None, name).params for flag in option.opts}
    assert {f"--{flag}" for flag in FLAGS[name].split()} <= present
