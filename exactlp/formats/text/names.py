"""Names of rows and columns: the user's are distinct, and generated ones avoid them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, listed, quoted
from exactlp.model.conditions import Assertion, Constraint, Row, Sides, Terms


def check_distinct(placed: Iterable[tuple[int, str]], what: str, source: Source) -> set[str]:
    """The set of names, given with their lines."""
    seen: set[str] = set()
    for line, name in placed:
        if not name:
            raise source.error(f"a {what} is empty", line)
        if name in seen:
            raise source.error(f"the {what} {quoted(name)} is used twice", line)
        seen.add(name)
    return seen


def chosen_variable(names: Sequence[str], source: Source) -> int:
    """Which of a file's named arrays is the matrix."""
    wanted = source.options.variable
    if wanted is None and len(names) != 1:
        raise source.ambiguous(
            f"this holds {counted(len(names), 'variable')}; pick one with --variable: "
            + listed(names)
        )
    wanted = names[0] if wanted is None else wanted
    if names.count(wanted) != 1:
        raise source.error(f"{quoted(wanted)} is not one of the variables {listed(names)}")
    source.details.append(f"the variable {quoted(wanted)}")
    return names.index(wanted)


def claim_name(wanted: str, taken: set[str]) -> str:
    """A name like `wanted` that was not taken, and now is.

    >>> claim_name("c1", {"c1"})
    'c1_'
    """
    while wanted in taken:
        wanted += "_"
    taken.add(wanted)
    return wanted


def without_repeats(names: Sequence[str]) -> list[str]:
    """A name that has come before gets its position added. An empty one stays.

    >>> without_repeats(["a", "", "a", ""])
    ['a', '', 'a#3', '']
    """
    taken, seen, distinct = set(names), set(), []
    for position, name in enumerate(names, 1):
        distinct.append(claim_name(f"{name}#{position}", taken) if name and name in seen else name)
        seen.add(name)
    return distinct


def named_constraints(
    statements: Sequence[tuple[str | None, Sequence[tuple[Terms, Sides] | str]]],
    prefix: str,
    first: int = 1,
) -> list[Row]:
    """A statement is called by its label or its position, and its parts are numbered.

    >>> row = ({0: 1}, {"<=": 1})
    >>> [c.name for c in named_constraints([("band", [row, row]), (None, [row])], "c")]
    ['band.1', 'band.2', 'c2']
    """
    taken = {label for label, _ in statements if label}
    constraints: list[Row] = []
    for position, (label, rows) in enumerate(statements, first):
        name = label or claim_name(f"{prefix}{position}", taken)
        for part, row in enumerate(rows, 1):
            own = name if len(rows) == 1 else claim_name(f"{name}.{part}", taken)
            constraints.append(
                Assertion(own, row) if isinstance(row, str) else Constraint(own, *row)
            )
    return constraints
