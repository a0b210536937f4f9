"""Limits on input, well above real use and within those of the checker."""

from exactlp.errors import InputError

MAX_DIGITS = 100_000  # of a numerator or a denominator, written or computed
MAX_EXPONENT = 10_000  # in size, after the `e` or `p` of a number
MAX_DIMENSION = 2_000_000  # rows, or columns
MAX_NESTING = 32  # of brackets, which keeps the parsers within Python's stack
MAX_BYTES = 256 * 2**20  # of a file, once it is unpacked
MAX_SHEET_CELLS = 20_000_000  # that a sheet spans, as empty ones take time too
# `1e9999` is six bytes of text and four kilobytes of integer, so a file has a budget for these.
MAX_EXPANDED_DIGITS = 20_000_000
# The terms that SMT-LIB's defined functions expand to: so many, and more for a longer script.
MAX_EXPANSION = 1_000_000
MAX_EXPANSION_PER_CHARACTER = 10


def check_dimension(count: int, what: str) -> None:
    if count > MAX_DIMENSION:
        raise InputError(f"more than {MAX_DIMENSION:,} {what}, which is the limit")
