"""Which cell complexes fit where a cell is given by its vertices alone, as in a mesh or a graph."""

from ..text import brief
from ..topology.complex import Complex


def parallel_edges(X: Complex) -> str | None:
    """Two edges between the same vertices in words, if there are any."""
    seen = set()
    for place, ends in enumerate(X.faces(1)):
        if ends in seen:
            return f"several edges join the vertices {brief(X.cells(1)[place])}"
        seen.add(ends)
    return None
