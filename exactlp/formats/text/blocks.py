"""A long text in blocks of lines, so that a reader can take a regular block in one go."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain

from exactlp.watch import check_clock

_BLOCK_CHARACTERS = 1 << 15  # taken at once; an irregular line sends only so many the slow way


class Blocks:
    """Yields each line with its number, but for the blocks that `take_whole` accepts."""

    def __init__(self, text: str) -> None:
        self.take_whole: Callable[[str], bool] | None = None
        self._text = text

    def __iter__(self) -> Iterator[tuple[int, str]]:
        return chain.from_iterable(self._declined())

    def _declined(self) -> Iterator[Iterator[tuple[int, str]]]:
        text, start, number = self._text, 0, 1
        while start <= len(text):
            if start:
                check_clock()
            end = text.find("\n", start + _BLOCK_CHARACTERS)
            block = text[start:] if end < 0 else text[start:end]
            if not (self.take_whole and self.take_whole(block)):
                yield enumerate(block.split("\n"), number)
            start, number = start + len(block) + 1, number + block.count("\n") + 1


def columns_of(block: str, count: int) -> list[list[str]] | None:
    r"""The fields by position, if every line is indented and has this many.

    >>> columns_of(" a 1\n  b 2", 2), columns_of(" a\n 1 b 2", 2), columns_of(" a 1\n* 2", 2)
    ([['a', 'b'], ['1', '2']], None, None)
    """
    breaks = block.count("\n")
    fields = block.replace("\n ", " \0 ").split()  # the decoder has refused any text with a NUL
    if not block.startswith(" ") or len(fields) != (count + 1) * breaks + count:
        return None
    if fields[count :: count + 1].count("\0") != breaks:
        return None
    return [fields[k :: count + 1] for k in range(count)]
