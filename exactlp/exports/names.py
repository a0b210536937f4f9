"""Users' names as a target's identifiers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from certificates.formulas import TERMS
from exactlp.exports.statements import Hypotheses


class Names(NamedTuple):
    """The identifiers of everything in some hypotheses."""

    of: dict[int | str, str]  # a variable or a term by its column, and a definition by its name
    labels: list[str]  # of the conditions, and then of the assertions
    comments: list[str]  # on those that had to change


class Lexicon(NamedTuple):
    """What a target takes as a name: patterns for one character, and for a safe whole name.

    No word of a target ends in `_`, so any name that is not safe gets that ending.
    """

    first: str
    later: str
    safe: str

    def identifiers(self, names: Sequence[str], taken: Iterable[str] = ()) -> list[str]:
        """A distinct identifier for each name: the name itself wherever that is safe.

        >>> Lexicon("[a-z]", "[a-z0-9_]", "[a-z]").identifiers(["a b", "if", "if_", "x", "1"])
        ['a_b_', 'if_2_', 'if_', 'x', 'n_1_']
        """
        used = set(taken)
        cleaned = [self._cleaned(name) for name in names]
        chosen = [""] * len(names)
        suffixes = {stem: count(2) for stem in cleaned}
        # Names that can stay go first, so that no changed name takes their place.
        for i, name in enumerate(names):
            if name == cleaned[i] and name not in used:
                chosen[i] = name
                used.add(name)
        for i, stem in enumerate(cleaned):
            if not chosen[i]:
                chosen[i] = stem
                while chosen[i] in used:
                    chosen[i] = f"{stem.rstrip('_') or 'n'}_{next(suffixes[stem])}_"
                used.add(chosen[i])
        return chosen

    def names(self, given: Hypotheses) -> Names:
        """For a target where one namespace serves variables, labels and definitions."""
        labels = [c.name for c in given.conditions.values()] + [a.name for a in given.assertions]
        defined = [
            f"{'t' if d.kind in TERMS else 'f'}{k}" for k, d in enumerate(given.definitions, 1)
        ]
        wanted = [*given.variables.values(), *labels, *defined]
        chosen = self.identifiers(wanted)
        first, last = len(given.variables), len(wanted) - len(defined)
        names = by_column(given, chosen[:first] + chosen[last:])
        return Names(names, chosen[first:last], renamings(wanted, chosen))

    def _cleaned(self, name: str) -> str:
        text = "".join(
            c if re.match(self.later, c) and c.isprintable() else _stand_in(c) for c in name
        )
        text = text if re.match(self.first, text) and text != "_" else f"n_{text}"
        return text if text.endswith("_") or re.fullmatch(self.safe, text) else f"{text}_"


def by_column(given: Hypotheses, identifiers: Iterable[str]) -> dict[int | str, str]:
    """`Names.of`, from identifiers for the variables and then the definitions."""
    keys: list[int | str] = [*given.variables, *(d.name for d in given.definitions)]
    names, columns = dict(zip(keys, identifiers)), given.cases.columns
    return names | {columns[d.name]: names[d.name] for d in given.definitions if d.kind in TERMS}


def _stand_in(character: str) -> str:
    return "_" if character.isascii() else f"u{ord(character):04x}"


def quoted(name: str) -> str:
    r"""A name for a comment, free of all that could end one or start a line in any target.

    >>> print(quoted('a*) "b"\n'))
    "a\u{2a}) \u{22}b\u{22}\u{a}"
    """
    escaped = (c if c.isprintable() and c not in '"*\\' else f"\\u{{{ord(c):x}}}" for c in name)
    return f'"{"".join(escaped)}"'


def renamings(names: Iterable[str], identifiers: Iterable[str]) -> list[str]:
    """A line of comment for each name that had to change by more than its ending."""
    pairs = zip(names, identifiers)
    return [f"{new} stands for {quoted(old)}" for old, new in pairs if new not in (old, f"{old}_")]
