"""The manual's commands, snippets and references hold."""

import re
import sys
from pathlib import Path

import pytest

import exactlp
from exactlp.commands.app import app
from tests.manual import BLOCK, differences
from tests.support import ROOT

PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in (
        ROOT / "README.md",
        *sorted((ROOT / "docs").rglob("*.md")),
        ROOT / "benchmarks" / "README.md",
    )
}
needs_command = pytest.mark.skipif(
    not Path(sys.executable).with_name("exactlp").exists(), reason="needs exactlp installed"
)


@needs_command
@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(PAGES[p])], ids=lambda p: p.name)
def test_examples_print_what_the_page_shows(page, request):
    if "cobra.data" in PAGES[page]:
        request.getfixturevalue("cobra")  # on GLPK: another solver may print its licence
    assert not (found := differences(page)), "\n".join(found)


def test_a_wrong_example_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("```console\n$ echo a\nb\n```\n```pycon\n>>> 1 + 1\n3\n```\n")
    assert len(differences(page)) == 2


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_named_tests_exist(page):
    for target, _, anchor in (t.partition("#") for t in re.findall(r"\]\((.+?)\)", PAGES[page])):
        linked = (page.parent / target).resolve() if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", PAGES[linked], re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
    tests = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("*.py"))
    assert all(f"def {name}(" in tests for name in re.findall(r"`(test_\w+)`", PAGES[page]))


def test_every_flag_and_public_name_is_in_the_manual():
    commands = (app.get_command(None, name) for name in app.list_commands(None))
    flags = [min(option.opts, key=len) for command in commands for option in command.params]
    wanted = ["--jobs" if flag == "-j" else flag for flag in flags if flag[0] == "-"]
    manual = "".join(PAGES.values())
    assert [word for word in (*wanted, *exactlp.__all__) if word not in manual] == []


def test_the_reference_has_every_public_name():
    listed = re.findall(r"^::: exactlp\.(\w+)$", "".join(PAGES.values()), re.MULTILINE)
    assert sorted(listed) == sorted(exactlp.__all__)


def test_the_readme_gives_the_checkers_files_and_their_lengths():
    section = (
        PAGES[ROOT / "README.md"].partition("| Files of `certificates/` |")[2].partition("\n\n")[0]
    )
    lengths = {path.stem: path.read_text().count("\n") for path in ROOT.glob("certificates/*.py")}
    for files, count in re.findall(r"\| ([^|]*`) \| (\d+) \|", section):
        total = sum(map(lengths.pop, re.findall(r"`(\w+)`", files)))
        assert total == pytest.approx(int(count), rel=0.1)
    assert lengths.keys() == {"__init__", "__main__", "incremental"}
