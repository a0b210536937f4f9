"""Files from other projects, against what HiGHS, GLPK and SciPy read in them."""

import math
import re
import subprocess

import pytest

from exactlp.errors import InputError
from exactlp.formats.reading import ReadOptions, read_problem
from exactlp.formats.text.unpacking import load
from tests.formats.views import dense

REFUSED = {
    "coin_conic.mps": "line 32: SOS constraints",
    "coin_spec_sections.mps": "line 39: SOS constraints",
    "fmm_invalid_truncated_lines.mtx": "line 2: declares 12 entries, but holds 2",
    "fmm_matrix_coordinate_complex_general.mtx": "line 1: the matrix is complex",
    "fmm_matrix_coordinate_real_skew-symmetric.mtx": "line 6: .* nonzero entry on its diagonal",
    "highs_qjh.lp": "line 5: quadratic",
    "highs_qjh_quadobj.mps": "line 13: quadratic",
    "highs_semi-continuous.mps": "line 22: semi-continuous",
    "highs_warnings.mps": "line 12: the row 'R11' is not in ROWS",
    "moi_invalid_constraint.lp": "line 6: expected .*, found ':'",
    "moi_model1_tricky.lp": "line 9: quadratic",
    "moi_rows_duplicate.mps": "line 4: the row name 'c' is used twice",
    "moi_stacked_data.mps": "line 22: the entry of column 'x' in row 'con4' is given twice",
}
# HiGHS does not know blank names that repeat the last, fractions, or trailing comments.
FOR_GLPK = ("glpk_alloy.mps", "glpk_plan.mps")
RESPELLED = ("scip_flugpl_rational.mps", "scip_Side-coeftest.lp", "highs_comment.mps")


def files(shared, *patterns):
    found = [path for pattern in patterns for path in sorted(shared.glob(pattern))]
    assert found
    return [path for path in found if path.name not in REFUSED]


def interval(sides):
    return [sides.get("=", sides.get(">=", -math.inf)), sides.get("=", sides.get("<=", math.inf))]


def assert_as_highs_reads(system, path):
    highspy = pytest.importorskip("highspy")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("small_matrix_value", 1e-12)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    model = highs.getLp()
    index = {x.name: j for j, x in enumerate(system.variables)}
    order = [index[name] for name in model.col_names_]
    assert sorted(order) == list(range(len(index)))
    variables = [system.variables[j] for j in order]
    sense, costs, constant, _ = system.objective
    assert (model.sense_ == highspy.ObjSense.kMaximize) == (sense == "maximize")
    assert model.offset_ == float(constant)
    assert list(model.col_cost_) == [float(costs.get(j, 0)) for j in order]
    integer = [kind == highspy.HighsVarType.kInteger for kind in model.integrality_]
    assert (integer or [False] * len(order)) == [x.integer for x in variables]
    for ours, lower, upper in (
        (variables, model.col_lower_, model.col_upper_),
        (system.constraints, model.row_lower_, model.row_upper_),
    ):
        ends = [float(end) for item in ours for end in interval(item.sides)]
        assert ends == pytest.approx([end for pair in zip(lower, upper) for end in pair], rel=1e-14)
    starts, rows, values = model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_
    assert {
        (rows[at], j): values[at]
        for column, j in enumerate(order)
        for at in range(starts[column], starts[column + 1])
    } == {(i, j): float(a) for i, c in enumerate(system.constraints) for j, a in c.terms.items()}


@pytest.mark.parametrize("name", REFUSED)
def test_refused_files(shared, name):
    with pytest.raises(InputError, match=REFUSED[name]):
        read_problem(shared / "data" / "formats" / name)


def test_mps_and_lp_are_read_as_by_highs(shared, tmp_path):
    patterns = ("data/formats/*.mps", "data/formats/*.lp", "cases/*.lp")
    odd_ones = (f"data/netlib/{name}.mps.gz" for name in ("blend", "boeing1", "e226", "forplan"))
    for path in files(shared, *patterns, *odd_ones):
        if path.name not in (*FOR_GLPK, *RESPELLED, "highs_silly-names.mps"):
            plain = tmp_path / path.name.removesuffix(".gz")  # not every HiGHS unpacks
            plain.write_bytes(load(str(path)))
            assert_as_highs_reads(read_problem(path).problem, plain)


@pytest.mark.parametrize("name", FOR_GLPK)
def test_blank_names_are_read_as_by_glpk(shared, program, tmp_path, name):
    path, copy = shared / "data" / "formats" / name, tmp_path / "copy.mps"
    command = [program("glpsol"), "--mps", path, "--check", "--wfreemps", copy]
    subprocess.run(command, check=True, capture_output=True)
    assert_as_highs_reads(read_problem(path).problem, copy)


@pytest.mark.parametrize("name", RESPELLED)
def test_fractions_and_comments_are_read_as_highs_reads_a_plain_copy(shared, tmp_path, name):
    path, copy = shared / "data" / "formats" / name, tmp_path / name
    text = re.sub(r"(\d+)/(\d+)", lambda m: str(int(m[1]) / int(m[2])), path.read_text())
    copy.write_text(re.sub(r" [$*]Comment", "", text))
    assert_as_highs_reads(read_problem(path).problem, copy)


def test_columns_named_like_sections_are_columns(shared):
    """HiGHS stops at the first of them."""
    system = read_problem(shared / "data" / "formats" / "highs_silly-names.mps").problem
    assert [x.name for x in system.variables] == ["C0", "OBJSENSE", "RANGES", "RHS", "C1"]
    assert system.constraints == [("R0", dict.fromkeys(range(5), -1), {">=": -1})]


def test_only_the_first_of_two_bound_sets_counts(shared):
    """HiGHS merges the two, and GLPK refuses the file."""
    [warning] = [
        text
        for text in read_problem(shared / "data" / "infeas" / "greenbea.mps.gz").warnings
        if "BOUNDS" in text
    ]
    assert "only the first BOUNDS set, '80BOUND', is used" in warning


def test_matrix_market_is_read_as_by_scipy(shared):
    scipy_io = pytest.importorskip("scipy.io")
    for path in files(shared, "data/formats/*.mtx", "data/petri/[CKM]*.gz"):
        theirs = scipy_io.mmread(path)
        theirs = theirs.toarray() if hasattr(theirs, "toarray") else theirs
        ours = dense(read_problem(path).problem)
        assert [[float(a) for a in row] for row in ours] == theirs.tolist(), path


def test_4ti2_files(shared):
    for path in files(shared, "data/formats/*.mat"):
        rows, width, *entries = map(int, path.read_text().split())
        matrix = read_problem(path).problem
        assert (matrix.rows, len(matrix.columns)) == (rows, width)
        assert [a for row in dense(matrix) for a in row] == entries


def test_every_polyhedron_has_its_declared_size(shared):
    for path in files(shared, "data/polyhedra/*.ine"):
        rows, width = re.search(r"(?m)^\s*begin\s+(\d+)\s+(\d+)", path.read_text()).groups()
        system = read_problem(path).problem
        assert (len(system.constraints), len(system.variables) + 1) == (int(rows), int(width)), path


def test_a_metabolic_network_with_its_names(shared):
    stem = shared / "data" / "metabolic" / "e_coli_core.flux"
    matrix = read_problem(f"{stem}.mtx.gz", ReadOptions(names=f"{stem}.names")).problem
    assert (matrix.rows, len(matrix.column_names)) == (72, len(matrix.columns))
