"""Users' names as a target's identifiers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count


@dataclass(frozen=True)
class Lexicon:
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

    def _cleaned(self, name: str) -> str:
        text = "".join(
            c if re.match(self.later, c) and c.isprintable() else _stand_in(c) for c in name
        )
        text = text if re.match(self.first, text) and text != "_" else f"n_{text}"
        return text if text.endswith("_") or re.fullmatch(self.safe, text) else f"{text}_"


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
