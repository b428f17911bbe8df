"""CSV in which a label stays text when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable
from itertools import chain

# What a spreadsheet would take for a formula, a number, a truth value or a date, and the mark against that itself.
_NOT_TEXT = re.compile(
    r"""[\s=+\-@'.#$€£¥%＝＋－＠\d]|\([\d.,]+\)$|(true|false)$"""
    r"|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]*\d",
    re.IGNORECASE,
)


def marked(text: str) -> str:
    """The text, after an apostrophe if a spreadsheet would otherwise compute or convert it."""
    return f"'{text}" if _NOT_TEXT.match(text) else text


def unmarked(cell: str) -> str:
    """The text that `marked` turns into this cell."""
    return cell[1:] if cell.startswith("'") and _NOT_TEXT.match(cell, 1) else cell


def csv_text(header: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    """A table as CSV. Every string is taken for a label, so pass numbers as numbers.

    >>> print(csv_text(["t", "=A1", "x[1,2]"], [[0, -1.5, "007"]]), end="")
    t,'=A1,"x[1,2]"
    0,-1.5,'007
    """
    return "".join(map(_line, chain([header], rows)))


def _line(row: Iterable[object]) -> str:
    cells = [marked(cell) if isinstance(cell, str) else cell for cell in row]
    # Where the list separator is a semicolon or a tab, a bare one would start a new cell, and so perhaps a formula.
    splits = any(isinstance(cell, str) and re.search(r"[;\t|]", cell) for cell in cells)
    line = io.StringIO()
    csv.writer(line, quoting=csv.QUOTE_NONNUMERIC if splits else csv.QUOTE_MINIMAL).writerow(cells)
    return line.getvalue().removesuffix("\r\n") + "\n"
