"""A file's own text in messages: short, and free of escape codes."""

from collections.abc import Sequence

_LONGEST_QUOTE = 40  # characters of a file's text that a message shows
_LONGEST_LIST = 4  # names that a message shows


def quoted(text: str) -> str:
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def listed(names: Sequence[str]) -> str:
    """The first few names, and how many more there are.

    >>> listed("abcdef")
    "'a', 'b', 'c', 'd' and 2 more"
    """
    shown = ", ".join(map(quoted, names[:_LONGEST_LIST]))
    hidden = len(names) - _LONGEST_LIST
    return f"{shown} and {hidden:,} more" if hidden > 0 else shown


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def rounded_float(text: str) -> str:
    return f"{quoted(text)} looks like a rounded float, and is read exactly as written"
