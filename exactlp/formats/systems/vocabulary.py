"""Names that the grammar would take for something else: those in quotes, and a system's own.

Before a line is parsed, each such name is swapped for a stand-in that is one token.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from exactlp.errors import InputError
from exactlp.formats.systems.atoms import Atoms
from exactlp.formats.text.wording import quoted

STAND_IN = "\ue000[0-9]++\ue001"  # private-use characters, which no grammar has a use for
_QUOTED = r"""(?<![\w\])}'])(?:`[^`\n]++`|"(?:[^"\\\n]|\\.)++"|'(?:[^'\\\n]|\\.)++')(?!\w)"""
_NUMBER = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_PIECE = re.compile(rf"(?P<quoted>{_QUOTED})|{_NUMBER}|\w++|\S")
_SMALL_PIECE = re.compile(r"[0-9]++|\w++|\S")
_GOES_ON = re.compile(r"\w[\w\[{']|[\]}'][\[{']|[0-9]\.[0-9]")
_PLAIN_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
_ESCAPE = re.compile(r"\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U000[0-9a-fA-F]{5}|[\\'\"nrt])")
_WORDS_OF_THE_GRAMMAR = frozenset(
    """
    and AND or OR Or not NOT Not implies iff xor if then else in mod div True False
    oo zoo inf Inf INF infinity Infinity nan NaN minimize maximize minimise maximise
    """.split()  # noqa: SIM905
)


class Vocabulary:
    """Follows a mapping of known names, which may grow but not shrink."""

    def __init__(self, known: dict[str, int] | None = None) -> None:
        self.known = {} if known is None else known
        self.numerals: set[str] = set()  # known names such as `7`
        self.atoms: Atoms | None = None  # their names are terms, and are parsed as such
        self._seen = 0
        self._lengths: dict[str, set[int]] = {}  # of the awkward names, by their first piece
        self._by_squeezed: dict[str, str] = {}
        self._stood_for: list[tuple[str, str]] = []  # a name, and how it was typed

    def protect(self, text: str, comment: str = "") -> str:
        """The text up to any comment, with stand-ins. The longest known name wins.

        >>> names = Vocabulary({"3OAR140": 0})
        >>> [names.name_of(word) for word in names.protect("3OAR140 + `a b`").split()]
        ['3OAR140', '+', 'a b']
        """
        self._catch_up()
        if not (self._lengths or re.search("[`\"'\ue000]", text)):
            return text.partition(comment)[0] if comment else text
        parts, done, at = [], 0, 0
        while piece := _PIECE.search(text, at):
            start, at = piece.span()
            if piece[0] == comment:
                text = text[:start]
                break
            if (name := self._known_at(text, start)) is not None:
                at = start + len(name)
            elif piece["quoted"]:
                name = _unquoted(piece[0])
            elif piece[0] == "\ue000":
                raise InputError(f"{quoted(piece[0])} is neither a number nor a variable's name")
            else:
                continue
            parts += [text[done:start], self.stand_in(name, text[start:at])]
            done = at
        return "".join(parts) + text[done:]

    def left_bare(self, protected: str) -> Iterator[str]:
        """The known names that stand in a text which was protected before they were known."""
        self._catch_up()
        for piece in _PIECE.finditer(re.sub(STAND_IN, "_", protected)) if self._lengths else ():
            name = self._known_at(piece.string, piece.start())
            if name and not re.fullmatch(r"[^\W\d]\w*(?:\[[\w,.-]+\]|\{[\w,]+\}|')*", name):
                yield name

    def stand_in(self, name: str, typed: str) -> str:
        self._stood_for.append((name, typed))
        return f"\ue000{len(self._stood_for) - 1}\ue001"

    def forget_stand_ins(self) -> None:
        self._stood_for.clear()

    def name_of(self, token: str) -> str:
        """What a stand-in stands for. Spaces in an index do not count, as in `x[1, 2]`."""
        if token[0] == "\ue000":
            return self._stood_for[int(token[1:-1])][0]
        squeezed = token.replace(" ", "")
        return squeezed if squeezed in self.known else self._by_squeezed.get(squeezed, squeezed)

    def as_typed(self, text: str) -> str:
        return re.sub(STAND_IN, lambda match: self._stood_for[int(match[0][1:-1])][1], text)

    def _known_at(self, text: str, start: int) -> str | None:
        first = _SMALL_PIECE.match(text, start)
        for length in sorted(self._lengths.get(first[0], ()) if first else (), reverse=True):
            name = text[start : start + length]
            is_whole = len(name) == length and not _GOES_ON.match(text, start + length - 1)
            if is_whole and name in self.known and _is_awkward(name) and not self._is_atom(name):
                return name
        return None

    def _is_atom(self, name: str) -> bool:
        return self.atoms is not None and name in self.atoms.factors

    def _catch_up(self) -> None:
        for name in islice(reversed(self.known), len(self.known) - self._seen):
            if _PLAIN_NUMBER.fullmatch(name):
                self.numerals.add(name)
            elif (
                _is_awkward(name)
                and not self._is_atom(name)
                and (first := _SMALL_PIECE.match(name))
            ):
                self._lengths.setdefault(first[0], set()).add(len(name))
                self._by_squeezed[name.replace(" ", "")] = name
        self._seen = len(self.known)


def typed_name(name: str) -> str:
    """The name as any line may spell it.

    >>> typed_name("x[1,2]"), typed_name("New York")
    ('x[1,2]', "'New York'")
    """
    is_indexed = re.fullmatch(r"[a-zA-Z]\[[0-9,]+\]", name)
    return name if is_indexed or _is_plain(name) else repr(name)


def _is_plain(name: str) -> bool:
    from unicodedata import is_normalized

    is_word = name.isidentifier() and name not in _WORDS_OF_THE_GRAMMAR
    return is_word and (name.isascii() or (is_normalized("NFC", name) and "·" not in name))


def _is_awkward(name: str) -> bool:
    """A name of signs alone, such as `+`, needs quotes: it would leave no way to write a sum."""
    has_a_word = any(map(str.isalnum, name)) and name == name.strip()
    return has_a_word and not _is_plain(name) and not _PLAIN_NUMBER.fullmatch(name)


def _unquoted(text: str) -> str:
    """Between backticks every character is itself. Other quotes take Python's escapes."""
    name = text[1:-1]
    if text[0] != "`":
        name = _ESCAPE.sub(lambda escape: escape[0].encode().decode("unicode_escape"), name)
    if name[0] == "\0":
        raise InputError("a name cannot start with a NUL")
    return name
