"""One small file from each tool, with the answer that its author meant."""

import csv
from fractions import Fraction

import exactlp


def test_each_gets_the_meant_answer_or_a_refusal_that_it_allows(shared):
    folder = shared / "cases" / "as_written"
    with (folder / "EXPECTED.tsv").open(newline="") as stream:
        cases = list(csv.reader(stream, delimiter="\t"))[1:]
    assert cases
    for name, claim, value, refusal in cases:
        try:
            result = exactlp.solve(folder / name)
        except exactlp.InputError:
            assert refusal != "no", name
            continue
        problem = result.certificate["problem"]
        assert refusal != "required" and result.claim == claim, name
        if claim == "max-support":
            assert f"{problem['rows']}x{problem['columns']}" == value, name
        elif claim == "optimal":
            assert result.objective == Fraction(value), name
