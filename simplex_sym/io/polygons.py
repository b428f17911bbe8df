"""Cells that are given by their vertices alone, as in a mesh or a graph."""

from collections.abc import Sequence

from ..text import brief
from ..topology.complex import Complex
from ..topology.labels import Cell, Vertex


def sides(polygon: Sequence[Vertex]) -> list[Cell]:
    """The edges of a polygon, each in the direction of its cycle."""
    return list(zip(polygon, [*polygon[1:], polygon[0]], strict=True))


def parallel_edges(X: Complex) -> str | None:
    """Two edges between the same vertices in words, if there are any."""
    seen = set()
    for place, ends in enumerate(X.faces(1)):
        if ends in seen:
            return f"several edges join the vertices {brief(X.cells(1)[place])}"
        seen.add(ends)
    return None
