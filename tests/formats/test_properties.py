import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactlp.errors import InputError
from exactlp.formats.reading import FORMATS
from exactlp.model.conditions import Constraint, Objective, Variable
from exactlp.model.matrix import Matrix
from exactlp.model.system import System
from tests.formats.test_reading import EXAMPLES
from tests.formats.views import dense
from tests.formats.writers import MATRIX_WRITERS, SYSTEM_WRITERS

SMALL = st.just(0) | st.fractions(-99, 99, max_denominator=99)  # fits a field of fixed MPS
NUMBERS = SMALL | st.integers(-(10**40), 10**40)
PIECES = st.sampled_from([*' \n\t,;:"#*$%\\()[]<=>+-/.e^0x', "", "1e999", "end", "−", "inf"])


@st.composite
def matrices(draw):
    width = draw(st.integers(1, 4))
    return draw(st.lists(st.lists(NUMBERS, min_size=width, max_size=width), min_size=1, max_size=4))


@st.composite
def systems(draw):
    width = draw(st.integers(1, 3))
    terms = st.dictionaries(st.integers(0, width - 1), SMALL.filter(bool))
    rows = draw(st.lists(st.tuples(terms, st.sampled_from([">=", "="]), SMALL), max_size=3))
    return System(
        [Variable(f"x{j + 1}", {}) for j in range(width)],
        [Constraint(f"c{i}", row, {sign: side}) for i, (row, sign, side) in enumerate(rows, 1)],
        Objective(draw(st.sampled_from(["minimize", "maximize"])), draw(terms), draw(SMALL)),
    )


@st.composite
def damaged_examples(draw):
    pieces = re.split(r"(\s+)", draw(st.sampled_from(sorted(EXAMPLES.values()))))
    for _ in range(draw(st.integers(1, 3))):
        pieces[draw(st.integers(0, len(pieces) - 1))] = draw(PIECES) + draw(PIECES)
    return "".join(pieces)


@settings(max_examples=50)
@given(matrices())
def test_matrices_come_back(read, rows):
    for name, write in MATRIX_WRITERS.items():
        assert dense(read(write(rows), format=name, header=False).problem) == rows


@settings(max_examples=50)
@given(matrices())
def test_without_flags_a_matrix_comes_back_or_a_flag_is_named(read, rows):
    for write in MATRIX_WRITERS.values():
        try:
            assert dense(read(write(rows)).problem) == rows
        except InputError as error:
            assert "pass --" in str(error)


@settings(max_examples=50)
@given(systems())
def test_systems_come_back(read, system):
    for name, write in SYSTEM_WRITERS.items():
        assert read(write(system), format=name).problem == system
        assert read(write(system)).problem == system


@pytest.mark.parametrize(
    "texts", [st.text() | st.binary(), st.lists(PIECES).map("".join), damaged_examples()]
)
@given(data=st.data())
def test_any_text_gives_a_problem_or_a_placed_error(read, texts, data):
    text = data.draw(texts)
    for name in (None, *FORMATS):
        try:
            assert isinstance(read(text, format=name).problem, Matrix | System)
        except InputError as error:
            assert re.search(r"input\.txt(, line \d+)?: \S", str(error))
