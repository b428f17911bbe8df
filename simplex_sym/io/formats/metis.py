"""METIS graphs: the numbers of vertices and edges, and then the neighbours of vertex k on the k-th line."""

import re
from collections.abc import Iterator
from typing import Any

from ...errors import FileError
from ...topology.labels import Cell
from ..source import Entry, Source

SUFFIXES = (".graph", ".metis")
_HEADER = re.compile(r"([0-9]{1,9}) ([0-9]{1,12})(?: ([01]{1,3})(?: ([0-9]{1,3}))?)?")


def fits(source: Source) -> bool:
    """Whether the counts are right and all neighbours list each other, which no facet list does by chance."""
    try:
        return len(_cells(source)) > 4 or source.path.suffix.lower() in SUFFIXES
    except FileError:
        return False


def read(source: Source) -> Iterator[Entry]:
    cells = _cells(source)
    yield Entry([source.simplex(cell, None) for cell in cells], cell_weights=source.attribute_weights(cells.items()))


def _cells(source: Source) -> dict[Cell, dict[str, Any]]:
    """The vertices and edges, each with its weight if it has one."""
    rows = ((number, line.split()) for number, line in source.lines() if not line.lstrip().startswith(("%", "#")))
    start, words = next((row for row in rows if row[1]), (1, []))
    if not (header := _HEADER.fullmatch(" ".join(words))):
        raise source.error("a METIS graph starts with its numbers of vertices and edges", start)
    n, m = int(header[1]), int(header[2])
    has_size, has_weights, has_edge_weight = map(int, (header[3] or "").zfill(3))
    skipped, step = has_size + has_weights * int(header[4] or 1), 1 + has_edge_weight
    cells: dict[Cell, dict[str, Any]] = {}
    arcs: dict[tuple[int, int], list[int]] = {}
    for v, (line, words) in enumerate(rows, 1):
        if v > n and not words:
            continue
        numbers = [int(word) for word in words if word.isdecimal() and len(word) < 19]
        neighbours = numbers[skipped::step]
        if v > n or len(numbers) < max(len(words), skipped) or (len(numbers) - skipped) % step:
            raise source.error(f"this is not the row of one of the {n:,} vertices that are announced", line)
        if v in neighbours or not all(1 <= w <= n for w in neighbours):
            raise source.error(f"the neighbours of vertex {v} must be other numbers from 1 to {n:,}", line)
        cells[v,] = {"weight": numbers[has_size]} if skipped > has_size else {}
        arcs |= {(v, numbers[i]): numbers[i + 1 : i + step] for i in range(skipped, len(numbers), step)}
    if len(cells) < n or len(arcs) != 2 * m or any(arcs.get((w, v)) != weight for (v, w), weight in arcs.items()):
        raise source.error(f"{n:,} rows are announced, with {m:,} edges that are each listed alike at both ends", start)
    return cells | {(v, w): {"weight": x[0]} if x else {} for (v, w), x in arcs.items() if v < w}
