"""When a system has so many rows, or columns, that few of them can matter."""

# From `python -m benchmarks routes`.
_LEAST_LONG_SIDE = 3000
_LEAST_RATIO = 40


def is_lopsided(rows: int, columns: int) -> bool:
    long, short = max(rows, columns), min(rows, columns)
    return short > 0 and long >= max(_LEAST_LONG_SIDE, _LEAST_RATIO * short)
