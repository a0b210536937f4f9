"""Tables as pandas and R give them, where alignment, quotes or a heading show the index."""

from __future__ import annotations

import re

from exactlp.formats.matrices.cells import Row, is_numeric
from exactlp.formats.matrices.look_alikes import could_be_an_index
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted

_PANDAS_INDEX = r"(?i)Unnamed: \d+(?:\.\d+)*"
_MOST_TITLES = 20  # lines at the top, among which a frame's header is looked for
_PERHAPS_AN_INDEX = r"index|level_\d+|X(?:\.\d+)?|\.\.\.\d+"


def printed_frame(lines: list[str]) -> list[Row] | None:
    """The cells, if names stand flush right above the numbers, and nothing above the labels."""
    placed = [(number, line.rstrip()) for number, line in enumerate(lines, 1) if line.strip()]
    top = next(
        (k for k, (_, line) in enumerate(placed[:_MOST_TITLES]) if line[0] == " "), len(placed)
    )
    body = placed[top + 1 :]
    if len(body) > 1 and len(body[0][1]) < len(body[1][1]):  # the index's own name
        body = body[1:] if not is_numeric(body[0][1].split()[-1]) else []
    if not body or len({len(line) for _, line in body}) > 1:
        return None
    number, header = placed[top]
    margin = len(header) - len(header.lstrip())
    common = set.intersection(*({w.end() for w in re.finditer(r"\S+", x)} for _, x in body))
    ends = sorted(end for end in common if end > margin and header[end : end + 1] in " ")
    names = _cut(header, 0, ends)
    # pandas pads names that are integers to one width, on the right.
    is_flush = all(header[end - 1 : end].strip() for end in ends) or "".join(names).isdigit()
    if not (ends and all(names) and is_flush and len(header) <= ends[-1] == len(body[0][1])):
        return None
    rows = [Row(number, ["", *names])]
    for number, line in body:
        start = line.rfind(" ", 0, min(margin, len(line[: ends[0]].rpartition(" ")[0]) + 1))
        words = line[: max(start, 0)].split()
        if not words or (len(words) > 1 and all(map(is_numeric, words))):
            return None
        rows.append(Row(number, _cut(line, 0, [start, *ends])))
    titles = [Row(n, [line]) for n, line in placed[:top] if line[0] not in "#%"]
    return None if any(is_numeric(t.cells[0].split()[-1]) for t in titles) else titles + rows


def _cut(line: str, start: int, ends: list[int]) -> list[str]:
    return [line[a:b].strip() for a, b in zip([start, *ends], ends)]


def settle_by_quotes(lines: list[str], delimiter: str | None, source: Source) -> None:
    """R quotes names and labels, even those of digits, and never a number."""
    gap = r"\s+" if delimiter is None else rf" *{re.escape(delimiter)} *"
    filled = [line.strip(" ") for line in lines if line.strip()]
    has_header = bool(filled and re.fullmatch(rf'"[^"]*"(?:{gap}"[^"]*")*', filled[0]))
    body = filled[has_header:]
    labelled = rf'"\d+"{gap}[^"]+'
    if body and all(re.fullmatch(labelled, line) for line in body):
        source.settle(row_labels=True)
    if has_header and body and all(re.fullmatch(rf'(?:"[^"]*"{gap})?[^"]+', x) for x in body):
        names = re.findall(r'"([^"]*)"', filled[0])
        if len(names) > 1 and all(re.fullmatch(r"[\w .]*", name) for name in names):
            source.settle(header=True)


def without_old_indices(rows: list[Row], source: Source) -> list[Row]:
    """A frame that is saved, loaded and saved again gains a column of row numbers each time."""
    heads = (k for k, row in enumerate(rows[:_MOST_TITLES]) if _heads_an_index(row.cells))
    top = next(heads, 0)
    return rows[:top] + _from_header(rows[top:], source)


def _heads_an_index(cells: list[str]) -> bool:
    return any(re.fullmatch(_PANDAS_INDEX, cell) for cell in cells)


def _from_header(rows: list[Row], source: Source) -> list[Row]:
    line, names = rows[0]
    if len(rows) > 2 and not names[0] and len(rows[1].cells) == 1 < len(names):
        rows = [rows[0], *rows[2:]]  # the index's own name
    if source.options.row_labels is False or source.options.header is False:
        return rows
    count = int(not names[0])
    while count < len(names) - 1 and re.fullmatch(_PANDAS_INDEX, names[count]):
        count += 1
    if count and any(len(cells) <= count for _, cells in rows):
        return rows
    if count and re.fullmatch(_PERHAPS_AN_INDEX, names[count]) and not source.flags.row_labels:
        column = [cells[count] for _, cells in rows[1:]]
        if could_be_an_index(column):
            raise source.ambiguous(
                f"the column {quoted(names[count])} could be an earlier index; remove it, or pass "
                "--row-labels if the first column alone holds labels",
                line,
            )
    stray = next((name for name in names[count:] if re.fullmatch(_PANDAS_INDEX, name)), None)
    if stray and not source.flags.header:
        raise source.ambiguous(
            f"the column {quoted(stray)} could be an earlier index; remove it, or pass --header "
            "if it holds entries",
            line,
        )
    if not any(names[:count]):
        return rows
    oldest = count - 1
    if len({cells[oldest] for _, cells in rows}) < len(rows):
        oldest = 0
    source.details.append(f"columns 1 to {count} are indices" if count > 1 else "a saved index")
    source.settle(header=True, row_labels=True)
    return [Row(line, [cells[oldest], *cells[count:]]) for line, cells in rows]
