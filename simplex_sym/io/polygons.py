"""Cells that are given by their vertices alone, as in a mesh or a graph."""

from ..text import brief
from ..topology.complex import Complex
from ..topology.constructions import clique_complex
from ..topology.simplicial import SimplicialComplex


def with_cliques(X: Complex, max_dim: int | None) -> SimplicialComplex:
    """The clique complex, with the name of X and the weights of its vertices and edges."""
    filled = clique_complex(X.weighted(None), max_dim=max_dim).with_name(X.name)
    weights = {d: dict(zip(X.cells(d), X.weights(d), strict=True)) for d in X._weights if d <= min(1, filled.dim)}
    return filled.weighted(weights) if weights else filled


def parallel_edges(X: Complex) -> str | None:
    """Two edges between the same vertices in words, if there are any."""
    seen = set()
    for place, ends in enumerate(X.faces(1)):
        if ends in seen:
            return f"several edges join the vertices {brief(X.cells(1)[place])}"
        seen.add(ends)
    return None
