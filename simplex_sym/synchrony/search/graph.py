"""The symmetries of a network, as automorphisms of a graph.

They are the signed permutations of the states that keep every class of terms. A network can have many more than its
complex: the edges of any complex with a complete 2-skeleton admit every permutation of the vertices.
"""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ...topology.bliss import group_generators, group_order
from . import clock
from .network import Network
from .ties import Array

_SPLITTING = "fsm"  # On complete graphs this rule is three times as fast as the default.


def generators(graph: Any, kinds: list[int], size: int) -> Array:
    """Generators of the automorphisms that keep each node's kind, as they move the first nodes, which are (x, −x)."""
    clock.check()
    return np.array([g[:size] for g in group_generators(graph, kinds, _SPLITTING)], dtype=np.intp).reshape(-1, size)


def _graph(network: Network, coloring: Array, settled: Array) -> tuple[Any, list[int]]:
    """A node for each of ±x_i, joined to each other, and one for each of ±a and ±k, joined to the states in them."""
    import igraph  # It loads Matplotlib.

    n = network.size
    edges, kinds = list(network.signed_edges), list[Hashable]()
    states = list(zip(network.non_odd_classes, (coloring == 0).tolist(), settled.tolist(), strict=True))
    kinds += [("state", sign * anchor, *marks) for sign in (1, -1) for anchor, *marks in states]
    kinds += [("term", label, times) for (label, _), times in network.distinct_terms.items() for _ in range(2)]
    for i, color in enumerate(coloring.tolist()):
        if color:
            node = len(kinds) + 2 * abs(color) - 2
            edges += [(i, node + (color < 0)), (n + i, node + (color > 0))]
    kinds += ["color"] * (2 * int(np.abs(coloring).max()))
    palette: dict[Hashable, int] = {}
    return igraph.Graph(len(kinds), edges), [palette.setdefault(kind, len(palette)) for kind in kinds]


def stabilizer(network: Network, coloring: Array, settled: Array) -> Array:
    """Generators of the symmetries that map the coloring's space, and the settled states, to themselves."""
    return generators(*_graph(network, coloring, settled), network.size)


def stabilizer_order(network: Network, coloring: Array) -> int:
    """How many symmetries map the coloring's space to itself."""
    graph, kinds = _graph(network, coloring, np.zeros(network.size, dtype=bool))
    clock.check()
    return group_order(graph, kinds, _SPLITTING)
