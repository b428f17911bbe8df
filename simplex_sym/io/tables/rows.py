"""A table of text as rows of cells: its comments, its delimiter and its quotes."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from ... import limits
from ..source import Source, flag

SPACE = " "
_DELIMITERS = "\t;,|"  # In a tie the earlier wins: a comma may be part of a name or a decimal.
_COMMENT = re.compile(r'#(?!N/A)|%|//|"#\s')
_BROKEN_CELL = re.compile(r"#(?:REF!|DIV/0!|VALUE!|NUM!|NULL!|NAME\?)")
_QUOTED = re.compile(r'"[^"]*"')
_LETTER = re.compile(r"(?![eE][+-]?\d)[^\W\d]")
_EMPTY = re.compile(r'(?:[\s,;|]|"")*+')
_WORD = re.compile(r""""((?:[^"]|"")*+)"(?!\S)|('[^']*'(?!\S)|\S+)""")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
TUPLE = re.compile(r"\([^(),]*,[^()]*\)")
# An edge between two tuples, as of a grid in NetworkX.
TUPLE_EDGE = re.compile(rf"\s*({TUPLE.pattern})\s+({TUPLE.pattern})((?:\s+[-+.\deE]+)*)\s*")
# How NetworkX writes the data of an edge.
EDGE_DATA = re.compile(r"""[\s,;]\{(?:\}|['"][^'"]*['"]:.*\})$""")


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]


class Table(NamedTuple):
    rows: list[Row]
    """The distinct rows under those that `header=` skips."""
    above: tuple[str, ...]
    """The last skipped row or comment over them, which may name the columns."""
    cells: set[str]
    """Every cell of the rows."""
    edge_data: dict[int, str]
    """What NetworkX has written in braces after an edge, by line."""
    order: list[int]
    """For each row of the file, repeated or not, the line of the first like it."""

    @staticmethod
    def of(rows: list[Row], above: tuple[str, ...] = ()) -> "Table":
        """The table of rows that another reader has split. Their lines need not differ."""
        return Table(rows, above, {cell for row in rows for cell in row.cells}, {}, [row.line for row in rows])

    @property
    def has_edge_data(self) -> bool:
        return bool(self.edge_data)

    def all_rows(self) -> list[Row]:
        """The rows with their repeats, which count in a matrix."""
        if len(self.order) == len(self.rows):
            return self.rows
        by_line = {row.line: row for row in self.rows}
        return [by_line[line] for line in self.order if line in by_line]


def read_table(source: Source) -> Table:
    lines: dict[str, int] = {}
    above, delimiter, to_skip = "", source.options.delimiter, source.options.header or 0
    edge_data: dict[int, str] = {}
    order: list[int] = []
    glued: dict[int, str] = {}  # Comments with no space after their mark, which may be labels.
    for number, line in source.lines():
        if not line.isascii():
            line = unicodedata.normalize("NFC", line.translate(_INVISIBLE))
        text = line.strip()
        if _EMPTY.fullmatch(text):
            continue
        if "#" in text and (broken := _BROKEN_CELL.search(text)) and not text.startswith("# "):
            raise source.error(f"{broken[0]} is a spreadsheet's error, not a vertex: mend that cell", number)
        data = EDGE_DATA.search(line.rstrip(), 0, 10_000) if text.endswith("}") else None
        if _COMMENT.match(text) and not (data and re.match(r"[#%][^\W\d]", text)):
            if len(glued) < 100 and re.match(r"[#%]\w", text):
                glued[number] = text
            above = above if lines else text.lstrip("#%/ \t")
        elif not lines and (declared := re.fullmatch(r'"?sep=(.)"?', line, re.IGNORECASE)):
            delimiter = delimiter or declared[1]
        elif to_skip:
            above, to_skip = line, to_skip - 1
        else:
            if not data and ("#" in line or "%" in line or "/" in line):
                line = _uncommented(line)
                data = EDGE_DATA.search(line.rstrip(), 0, 10_000)
            if data:
                line = line[: data.start()]
                if edge_data.setdefault(lines.get(line, number), data[0]) != data[0] and source.options.weights:
                    raise source.error(f"line {lines[line]} has this edge with other data: list it once", number)
            order.append(lines.setdefault(line, number))
            if len(lines) > limits.simplices:
                limits.check("simplices", len(lines), f"{source.where(number)}: the number of distinct rows")
    has_tuples = not delimiter and all(map(TUPLE_EDGE.fullmatch, lines))
    delimiter = delimiter or (SPACE if has_tuples else _delimiter(source, lines))
    known: dict[str, str] = {}  # A label's text is then held once, however often it occurs.
    rows = []
    for line, number in lines.items():
        ends = TUPLE_EDGE.fullmatch(line) if has_tuples else None
        cells = [ends[1], ends[2], *ends[3].split()] if ends else _split(source, line, delimiter, number)
        if len(cells) > limits.simplices:
            limits.check("simplices", len(cells), f"{source.where(number)}: the length of the row")
        if any(cells):
            rows.append(Row(number, tuple(map(known.setdefault, cells, cells))))
    has_marked_labels = bool(glued) and any(cell.startswith(("#", "%")) for cell in known)
    for number, text in glued.items():
        _, *others = text.split(None if delimiter == SPACE else delimiter)
        is_like_a_row = others and all(cell in known or cell.startswith("#") for cell in others)
        if has_marked_labels or (is_like_a_row and _LETTER.match(text, 1) and _LETTER.search(others[0])):
            source.note(
                "this line is read as a comment: if it is a facet, put its first label in double quotes", number
            )
            break
    names = above.replace('"', "")
    header = tuple(names.split(delimiter if delimiter in names.replace(SPACE, "") else None))
    return Table(rows, header, set(known), edge_data, order)


def _masked(line: str) -> str:
    return _QUOTED.sub(lambda quoted: "0" * len(quoted[0]), line) if '"' in line else line


def _uncommented(line: str) -> str:
    masked = _masked(line)
    mark = re.search(r"\s(?:#(?!N/A)|%|//)|#\s", masked)
    if mark and _LETTER.search(line, 0, mark.start()):  # Among words, `Room #1` and `C# ` are labels.
        mark = re.search(r"\s#+(?:\s|$)", masked)
    return line[: mark.start()] if mark else line


def _delimiter(source: Source, lines: dict[str, int]) -> str:
    """The separator that most rows use. Rows of numbers decide if there are any, since a title can hold anything."""
    sample = [line[:10_000] for line in islice(lines, 0, None, len(lines) // 2000 + 1)]
    numeric = [line for line in sample if not _LETTER.search(line)]
    if numeric and 2 * len(numeric) + 3 >= len(sample):
        votes = _votes(_masked(_unwrapped(line)).strip(" " + _DELIMITERS) for line in numeric)
        # Numbers may be aligned with both tabs and spaces, but tabs alone keep the place of an empty cell.
        if votes["\t"] and any(re.search(r"\d +\d", line) for line in numeric):
            return SPACE
        if votes:
            return max(_DELIMITERS + SPACE, key=votes.__getitem__)
    votes = _votes(_masked(line).strip() for line in sample)
    best = max(_DELIMITERS, key=votes.__getitem__)
    if not votes[best]:
        if votes[SPACE] and source.path.suffix.lower() in (".csv", ".tsv"):
            source.note(f"spaces are read as separating the vertices: if they do not, use {flag('delimiter')}")
        return SPACE
    if votes[SPACE] >= votes[best] or any(2 * votes[d] > votes[best] for d in _DELIMITERS if d != best):
        source.note(f"only {best!r} is read as separating the vertices: for another, use {flag('delimiter')}")
    return best


def _votes(lines: Iterable[str]) -> Counter[str]:
    votes = Counter[str]()
    for line in lines:
        votes.update([d for d in _DELIMITERS if d in line] or ([SPACE] if len(line.split()) > 1 else []))
    return votes


def _unwrapped(line: str) -> str:
    """A spreadsheet quotes a whole row of numbers that it took for one cell."""
    whole = re.fullmatch(r'"[\[({]?(\d[\d\s,;]*)[\])}]?"[,;\s]*', line)
    return whole[1] if whole else line


def _split(source: Source, line: str, delimiter: str, number: int) -> list[str]:
    if '"' in line and source.options.labels != "text":
        line = _unwrapped(line)
    if delimiter == SPACE:
        line = line.strip().rstrip(",;") if source.options.delimiter is None else line
        if '"' not in line and "'" not in line:
            return line.split()
        words = _WORD.findall(line)
        if not any(bare.startswith('"') for _, bare in words):
            return [bare or quoted.replace('""', '"').strip() for quoted, bare in words]
    elif '"' not in line:
        return list(map(str.strip, line.split(delimiter)))
    else:
        try:
            # The line end stays in a cell only if its quote is still open.
            cells = next(csv.reader([line + "\n"], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise source.error(f"the row cannot be split: {error}", number) from None
        if not cells or not cells[-1].endswith("\n"):
            return list(map(str.strip, cells))
    raise source.error("a quoted label does not end with a quote and a separator on its line", number)
