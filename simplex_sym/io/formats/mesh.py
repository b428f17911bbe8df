"""What the OFF and OBJ readers share."""

import math
import re
from collections.abc import Sequence

from ...errors import FileError
from ...text import brief, count, listing
from ..source import Source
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


def not_a_triangle(source: Source, place: int, size: int, corners: Sequence[object], line: int | None) -> FileError:
    face = f"face {place} ({listing(corners)}) has {count(size, 'vertex', 'vertices')}"
    if size > 3:
        remedy = "triangulate the mesh, as its editor can on export"
        return source.error(f"{face}, and only triangles are simplices: {remedy}", line)
    return source.error(
        f"{face}, and a mesh is read as triangles only: to keep edges and points too, write the vertex numbers of each "
        "face on a line of a .txt file, and nothing else",
        line,
    )
