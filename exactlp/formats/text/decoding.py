"""The one text decoder: any ordinary encoding to text with plain spaces, signs and line ends."""

from __future__ import annotations

import codecs
import re

from exactlp.errors import InputError
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),  # starts like the UTF-16 mark, so it comes first
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NON_BREAKING = "\xa0\u2007\u2009\u202f"
_SEPARATORS = "\x85\u2028\u2029"
_PROBED_BYTES = 2000  # at the start of a file, which show whether it is UTF-16 without a mark
_BYTES_PER_ZERO = 4  # UTF-16 has a zero on its high side more often than once in so many bytes
_BYTES_PER_STRAY_ZERO = 20  # and on its low side at most once in so many
_REPLACEMENTS = (
    dict.fromkeys(_NON_BREAKING + "\u2002\u2003\u3000", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", "")
    | dict.fromkeys(_SEPARATORS, "\n")
    | {"−": "-"}
)


def decode(data: bytes, source: Source) -> None:
    """Set `source.text`."""
    source.verbatim = text = _characters(data, source).rstrip("\x1a")  # DOS's end-of-file mark
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    source.text = text
    if "\0" in text:
        raise source.error("this is binary data, not text", source.line_at(text.index("\0")))
    if not text.isascii():
        source.grouped_digits_line = _grouped_digits_line(source)
        source.text = plain(text)
    if not source.text or source.text.isspace():
        raise InputError("the file is empty")


def refuse_separator_in_a_comment(source: Source) -> None:
    """Unicode's line separators end a line for an editor, but not for a solver."""
    text = source.verbatim
    if text.isascii() or "\n" not in text or not any(mark in text for mark in _SEPARATORS):
        return
    for number, line in enumerate(text.split("\n"), 1):
        comment = re.search(r"^\s*+[*%]|#|(?<!/)\\(?!/)", line)
        after = comment and re.search(f"[{_SEPARATORS}]", line[comment.end() :].rstrip())
        if after:
            raise source.ambiguous(
                f"the line separator U+{ord(after[0]):04X} may end this comment, or be part of "
                "it; replace it by a line break or a space",
                number,
            )


def plain(text: str) -> str:
    """Text with ASCII for the look-alike spaces and minus signs."""
    for character, replacement in _REPLACEMENTS.items():
        text = text.replace(character, replacement)
    return text


def _characters(data: bytes, source: Source) -> str:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    encoding = marked or source.options.encoding or _unmarked_utf16(data)
    if encoding:
        return _decoded_as(encoding, data, source)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if re.search(rb"[\x00-\x08\x0e-\x19]", data):
        raise InputError("this is binary data, not text")
    if not data.decode(errors="ignore").isascii():
        cause = "not valid UTF-8, although other text in the file is; mend it, or pass --encoding"
        raise source.error(cause, line)
    source.notes.append(
        f"line {line} is not UTF-8, so the file is read as Windows-1252 (--encoding names another)"
    )
    return _decoded_as("windows-1252", data, source)


def _decoded_as(encoding: str, data: bytes, source: Source) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        newline = b"\n" if b"\n" in data else b"\r"
        line = data.count(newline, 0, error.start) + 1
        raise source.error(
            f"not valid {encoding}; name the encoding with --encoding", line
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"--encoding {quoted(encoding)} is not a known text encoding") from None


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and spaces in UTF-16 put a zero in every other byte."""
    head = data[:_PROBED_BYTES]
    even, odd = head[::2].count(0), head[1::2].count(0)
    low, high = sorted((even, odd))
    if high * _BYTES_PER_ZERO <= len(head) or low * _BYTES_PER_STRAY_ZERO > len(head):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _grouped_digits_line(source: Source) -> int:
    """The first line like `1 234`, unless non-breaking spaces also part digits elsewhere."""
    text = source.text
    if not any(space in text for space in _NON_BREAKING):
        return 0
    grouped = re.search(rf"\d[{_NON_BREAKING}]\d\d\d(?!\d)", text)
    if not grouped or re.search(rf"\d[{_NON_BREAKING}](?!\d\d\d(?!\d))[-\d]", text):
        return 0
    return source.line_at(grouped.start())
