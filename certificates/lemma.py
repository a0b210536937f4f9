"""A goal and its hypotheses in words, so that a proof of something else cannot pass for one."""

import re
from itertools import chain
from typing import Any

MOST_HYPOTHESES = 20
MOST_CHARACTERS = 4000


def lemma(problem: dict[str, Any], goal: list[str], formulas: list[str]) -> list[str]:
    """Return the goal, whole, and the hypotheses if they are few. The problem has been checked."""
    lines = [f"Goal: {text}" for text in goal]
    rows = [row for row in problem["constraints"] + problem["variables"] if row["sides"]]
    count = sum(len(row["sides"]) for row in rows) + len(formulas)
    if count <= MOST_HYPOTHESES:
        given = [f"Given: {text}" for text in chain(*map(conditions, rows), formulas)]
        if sum(map(len, given)) <= MOST_CHARACTERS:
            return lines + (given or ["Given: nothing"])
    return [*lines, f"Given: too much to list; conditions: {count}"]


def conditions(row: dict[str, Any]) -> list[str]:
    """Return a row's conditions. A name is quoted if it could pass for anything else.

    >>> conditions({"terms": {"x": "-1", "y + 1": "-2/3"}, "sides": {"<": "5"}})
    ["-x - 2/3 'y + 1' < 5"]
    """
    left = written(row["terms"] if "terms" in row else {row["name"]: "1"}, {})
    return [f"{left} {relation} {value}" for relation, value in row["sides"].items()]


def written(terms: dict[str, str], defined: dict[str, str]) -> str:
    words = []
    for name, number in terms.items():
        size = number.removeprefix("-")
        is_plain = name[0].isidentifier() and re.fullmatch(r"\w+(\[[\w,]+\])?", name)
        shown = defined.get(name) or (name if is_plain and name.isprintable() else repr(name))
        words += ["+" if size == number else "-", shown if size == "1" else f"{size} {shown}"]
    return words[0].strip("+") + " ".join(words[1:]) if words else "0"
