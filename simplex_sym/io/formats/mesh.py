"""What the OFF and OBJ readers share."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations

from ...text import brief, count, listing
from ...topology.faces import polygon_sides
from ...topology.labels import Cell, Vertex
from ..source import Entry, Source
from ..tables.labels import INTEGER, NUMBER, number


def words(line: str) -> list[str]:
    """A comma separates if no other separator does, and is otherwise a decimal comma."""
    if "," not in line and ";" not in line:
        return line.split()
    parts = re.split(r"[\s;]+", re.sub(r",\s", " ", line))
    return list(filter(None, parts if len(parts) > 1 else line.split(",")))


def point(source: Source, coordinates: Sequence[str], line: int) -> tuple[float, ...]:
    for word in coordinates:
        if not NUMBER.fullmatch(word) or not math.isfinite(number(word)):
            raise source.error(f"a coordinate must be a finite number, not {brief(word)}", line)
    return tuple(map(number, coordinates))


def integers(source: Source, parts: Sequence[str], line: int, what: str) -> list[int]:
    for word in parts:
        if not INTEGER.fullmatch(word):
            raise source.error(f"{what} must be a whole number, not {brief(word)}", line)
    return list(map(int, parts))


def face(source: Source, number: int, corners: Sequence[int], line: int | None) -> Cell:
    """A triangle or larger polygon, which counts towards the limit."""
    if len(corners) < 3:
        raise source.error(
            f"face {number} ({listing(corners)}) has {count(len(corners), 'vertex', 'vertices')}, and a face needs "
            "three or more: to keep edges and points too, write the vertex numbers of each face on a line of a .txt "
            "file, and nothing else",
            line,
        )
    if len(corners) == 3:
        return source.simplex(corners, line)
    if len(set(corners)) < len(corners):
        repeated = Counter(corners).most_common(1)[0][0]
        raise source.error(
            f"face {number} ({listing(corners)}) repeats the vertex {repeated}: list each corner of a polygon once",
            line,
        )
    for side in polygon_sides(corners):
        source.tally.add(side, line)
    return tuple(corners)


def mesh_entry(
    source: Source,
    cells: Sequence[Cell],
    positions: Mapping[Vertex, Sequence[float]],
    for_tetrahedra: str = "write the vertex numbers of each on a line of a .txt file, and nothing else",
) -> Entry:
    """A mesh of triangles is a simplicial complex, and one with a larger face is a cell complex."""
    largest = max(map(len, cells), default=0)
    if largest == 4 and _could_be_tetrahedra({frozenset(cell) for cell in cells if len(cell) == 4}):
        source.note(
            "the faces of four vertices are read as quadrilaterals, but meet in three vertices as tetrahedra do: for "
            f"tetrahedra, {for_tetrahedra}"
        )
    return Entry([*cells, *((v,) for v in positions)], positions=positions or None, has_polygons=largest > 3)


def _could_be_tetrahedra(cells: set[frozenset[Vertex]]) -> bool:
    """Some programs list tetrahedra as faces. Where n of them form a solid, they share at least n − 1 triangles."""
    triples = {hash(frozenset(triple)) for cell in cells for triple in combinations(cell, 3)}
    return len(cells) > 1 and len(triples) <= 3 * len(cells) + 1
