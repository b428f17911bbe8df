"""KONECT's edge lists, whose first line says what kind of graph they are, as `% bip unweighted` does."""

import re

from ..source import Source, flag
from ..tables.rows import Row

_KINDS = "unweighted|positive|posweighted|signed|multisigned|weighted|multiweighted|dynamic|multiposweighted"


def structure(source: Source) -> str | None:
    """The word sym, asym or bip, if the file starts so."""
    first = next((line for _, line in source.lines() if line.strip()), "")
    found = re.match(rf"\s*%\s*(sym|asym|bip)(?:[\s,]+(?:{_KINDS})\b|\s*$)", first)
    return found[1] if found else None


def edges(source: Source, rows: list[Row], structure: str) -> list[Row]:
    """The rows, with numbers that tell the two sides of a bipartite graph apart. In the file both count from 1."""
    if structure == "asym" and source.options.format is None:
        source.note("the graph is directed, and each arc is read as an edge")
    if structure != "bip":
        return rows
    for line, cells in rows:
        if len(cells) < 2 or not all(re.fullmatch(r"[1-9][0-9]{0,17}", cell) for cell in cells[:2]):
            raise source.error("a row of a bipartite graph starts with two vertices, each counted from 1", line)
    shift = max(int(row.cells[0]) for row in rows)
    source.note(
        f"the graph is bipartite, so the vertices of column 2 are numbered from {shift + 1}: if they are simplices, "
        f"use {flag('format', 'incidence')}"
    )
    return [Row(line, (a, str(int(b) + shift), *data)) for line, (a, b, *data) in rows]
