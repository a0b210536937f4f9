"""`help()` is enough to use a public name, and the docs' signatures are true."""

import ast
import inspect
import re
from importlib import import_module

import pytest

import exactlp
from exactlp.questions.table import FLAGS
from tests.support import ROOT

DOCS = "\n".join(path.read_text(encoding="utf-8") for path in sorted(ROOT.glob("docs/**/*.md")))


@pytest.mark.parametrize(
    "module", ["exactlp", "certificates", "exactlp.pulp", "exactlp.pyomo", "exactlp.scipy"]
)
def test_every_public_name_has_a_docstring(module):
    if "." in module:
        pytest.importorskip(module.partition(".")[2])
    for name in import_module(module).__all__:
        public = getattr(import_module(module), name)
        assert public.__doc__, name
        ours = [c for c in getattr(public, "__mro__", ()) if c.__module__.startswith("exactlp")]
        for key, member in (item for c in ours for item in vars(c).items() if item[0][0] != "_"):
            is_listed = f"{key}: " in public.__doc__
            assert is_listed or (member.__doc__ and not isinstance(member, str)), f"{name}.{key}"


def test_the_plain_attributes_of_measures_are_listed():
    found = exactlp.measures([[1]])
    assert all(f"{key}: " in found.__doc__ for key in vars(found) if key[0] != "_")


def test_signatures_in_the_docs_are_true():
    """One that shows a default lists parameters, in order; any other is a call."""
    shown = re.findall(r"`(\w+)\(([^`]*=(?:None|False|20)[^`]*)\)`", DOCS)
    assert len(shown) > 6
    for name, text in shown:
        real = inspect.signature(getattr(exactlp, name, None) or getattr(exactlp.Solver(), name))
        own = ast.parse(f"def f({text.removesuffix(', …')}): pass").body[0].args
        in_place = [n for n, p in real.parameters.items() if p.kind is p.POSITIONAL_OR_KEYWORD]
        assert [a.arg for a in own.args] == in_place[: len(own.args)], name
        defaults = [
            *zip(reversed(own.args), reversed(own.defaults)),
            *zip(own.kwonlyargs, own.kw_defaults),
        ]
        assert all(real.parameters[a.arg].default == ast.literal_eval(d) for a, d in defaults), name


def test_a_goal_may_stand_second():
    assert exactlp.solve([[1, -1]], "kernel").claim == "positive-kernel"
    assert exactlp.solve(["x = 1", "y > 0"], "pinned").pinned == {"x": 1}
    with pytest.raises(exactlp.InputError, match="unknown method 'kernel'"):
        exactlp.solve([[1, -1]], "kernel", goal="image")


def test_every_result_about_a_system_has_the_promised_attributes():
    section = DOCS.partition("## Results by name")[2].partition("\n#")[0]
    names = re.findall(r"^\| `\.(\w+)`", section, re.MULTILINE)
    given = ["p: x <= 1"]
    results = (
        exactlp.maximize("x", given),
        exactlp.prove("x < 2", given),
        exactlp.prove("x < 0", given),
    )
    assert [
        {name: getattr(r, name) for name in names if getattr(r, name) is not None}.keys()
        for r in results
    ] == [
        {"duals", "reduced_costs", "slacks", "multipliers"},
        {"slacks", "multipliers", "proofs"},
        {"slacks"},
    ]


@pytest.mark.parametrize("entry", FLAGS, ids=lambda entry: entry.name)
def test_each_question_of_the_table_is_in_the_manual(entry):
    assert f"`--{entry.name}`" in DOCS and all(f"`{claim}`" in DOCS for claim in entry.claims)
