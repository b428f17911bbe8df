"""Which rows of a table are its header, and which columns hold vertices."""

import re
from collections.abc import Sequence

from ...text import brief, listing
from ..source import Source, flag
from .labels import MISSING, NUMBER
from .rows import Row, Table

_MOST_HEADER_ROWS = 8
_KINDS = {
    "end": r"(source|target|from|to|src|dst|start|end|origin|destination)(node|vertex)?(id)?",
    "vertex": r"(vertex|vert|node|point|corner|member|col|column)(\d+|[a-z])?|v\d+|vertices|nodes"
    r"|first|second|third|fourth",
    "weight": r"(edge)?(weights?|wt)",
    "other": r"(facet|face|simplex|triangle|edge|row)(id|no|number|index)?|facets|simplices|id|index|idx|no|name|label"
    r"|type|time|timestamp|date|year|value|length|distance|cost|capacity|count|size|dim|dimension"
    r"|notes?|comments?|remarks?",
}


def _kind(name: str) -> str | None:
    plain = re.sub(r"\(.*|[\s_.\-]", "", name[:100].lower())
    return next((kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, plain)), None)


def _is_numeric(cells: Sequence[str]) -> bool:
    return all(not cell or cell in MISSING or NUMBER.fullmatch(cell) for cell in cells)


def _is_wordy(row: Row) -> bool:
    numbers = [bool(NUMBER.fullmatch(cell)) for cell in row.cells if cell]
    return 2 * sum(numbers) + numbers[0] <= len(numbers) and not _is_numeric(row.cells)


def _counts_rows(rows: Sequence[Row]) -> bool:
    return any(all(row.cells[0] == str(i) for i, row in enumerate(rows, start)) for start in (0, 1))


def _names_columns(names: Sequence[str], below: set[str]) -> bool:
    """Whether these are words for columns, and unlike the labels in the other rows."""
    names = [name for name in names if name]
    kinds = list(map(_kind, names))
    stems = {name.rstrip("0123456789") for name in names if name[-1].isdigit()}
    counted = len(stems) == 1 and len(names) > 1 and all(name.endswith(str(i)) for i, name in enumerate(names, 1))
    telling = "weight" in kinds or kinds.count("end") == 2 or kinds.count("vertex") > 1
    if not (all(kinds) or telling or (counted and len(min(stems)) > 2)):
        return False
    return below.isdisjoint(names) and stems.isdisjoint(c.rstrip("0123456789") for c in below if c[-1:].isdigit())


def _header_size(source: Source, rows: list[Row]) -> int:
    """The number of rows over the first facet."""
    if len(rows) == 1 and len(rows[0].cells) > 1 and all(_kind(c) and len(c) > 3 for c in rows[0].cells):
        return 1
    top = rows[: min(_MOST_HEADER_ROWS, len(rows) - 1)]
    has_words = not all(_is_numeric(row.cells) for row in top)
    below = {cell for row in rows[len(top) :] for cell in row.cells} if has_words else set()
    size, sure = 0, False
    if top and rows[0].cells == ("", *map(str, range(len(rows[0].cells) - 1))) and _counts_rows(rows[1:]):
        return 1  # As pandas writes a table whose columns have no names.
    for i, row in reversed(list(enumerate(top))):  # The highest row that qualifies is the header.
        if _names_columns(row.cells, below):
            size = i + 1
            sure = not i and all(_kind(c) and (len(c) > 3 or _is_numeric(list(below))) for c in row.cells if c)
            if len([cell for cell in row.cells if cell]) > 1:
                break
        below.update(row.cells)
    words = next((i for i, row in enumerate(top) if not _is_wordy(row)), len(top))
    if words > size and _is_numeric(list({cell for row in rows[words:] for cell in row.cells})):
        size, sure = words, False
    if not size and top and _is_set_off(rows) and _stands_apart(rows):
        size = 1
    if size and not sure:
        skipped = listing([brief(" ".join(filter(None, row.cells))) for row in rows[:size]], 3)
        source.note(f"{skipped} is read as a header: if it is a facet, use {flag('header', 0)}", rows[0].line)
    if not size and top and _stands_apart(rows):
        first = brief(" ".join(filter(None, rows[0].cells)))
        source.note(f"{first} is read as a facet: if it is a header, use {flag('header', 1)}", rows[0].line)
    return size


def _is_set_off(rows: list[Row]) -> bool:
    """Whether an empty line parts a first row of words from the next, and none the two after it."""
    return len(rows) > 2 and _is_wordy(rows[0]) and rows[0].line + 1 < rows[1].line == rows[2].line - 1


def _stands_apart(rows: list[Row]) -> bool:
    """Whether the first row could be a title or a count of the other rows."""
    first, rest = [cell for cell in rows[0].cells if cell], rows[1:]
    if _is_numeric(first):
        return len(first) <= 2 and str(len(rest)) in first and all(len(row.cells) > len(first) for row in rest)
    words = {cell for cell in first if not NUMBER.fullmatch(cell)}
    return all(words.isdisjoint(row.cells) for row in rest)


def _is_named_by_comment(table: Table) -> bool:
    """Whether a comment such as `# source target weight` stands for the header."""
    kinds = set(map(_kind, table.above))
    if None in kinds or kinds.isdisjoint(("vertex", "end")) or not table.rows or table.rows[0].cells == table.above:
        return False
    return len(table.above) == max(len(row.cells) for row in table.rows)


def vertex_columns(source: Source, table: Table) -> tuple[list[Row], str | None]:
    """The rows without header and other data, and "edges" or "facets" if the header has said which they are."""
    size = 0
    if source.options.header is None and not _is_named_by_comment(table):
        size = _header_size(source, table.rows)
    rows, names = table.rows[size:], table.rows[size - 1].cells if size else table.above
    is_comment = not size and not source.options.header
    width = max((len(row.cells) for row in rows), default=0)
    if not rows or not names or (is_comment and not _is_named_by_comment(table)):
        return rows, None
    if len(names) == width - 1 > 1 and len(rows) > 1 and all(map(_kind, names)) and _counts_rows(rows):
        names = ("", *names)  # R gives the column of row numbers no cell in the header.
    if len(names) < width and not all(map(_kind, names)):
        return rows, None
    names += ("",) * (width - len(names))
    kinds = list(map(_kind, names))
    if not names[0] and _counts_rows(rows):
        kinds[0] = "other"
    wanted: list[str | None] = ["end"] if kinds.count("end") == 2 else ["end", "vertex"]
    if kinds.count("end") != 2 and kinds.count("vertex") < 2:
        wanted.append(None)
    # A column with no name goes on from the one before, as under a header that is shorter than the longest facet.
    for i in range(1, len(names)):
        kinds[i] = kinds[i] if names[i].strip() or kinds[i - 1] != "vertex" else "vertex"
    kept = [i for i, kind in enumerate(kinds) if kind in wanted]
    if not any(names[i].strip() for i in kept):
        return rows, None
    named = "edges" if wanted == ["end"] else "facets"
    if len(kept) == len(names):
        return rows, named if all(kinds) else None
    filled = {i for row in rows for i, cell in enumerate(row.cells) if cell}
    if dropped := [brief(names[i]) for i in sorted(filled) if kinds[i] not in (*wanted, "weight")]:
        source.note(f"these columns are not read as vertices: {listing(dropped)}")
    return [Row(line, tuple(cells[i] for i in kept if i < len(cells))) for line, cells in rows], named
