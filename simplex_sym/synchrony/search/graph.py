"""The symmetries of a network, as automorphisms of a graph.

They are the signed permutations of the states that keep every class of terms. A network can have many more than its
complex: the edges of any complex with a complete 2-skeleton admit every permutation of the vertices.
"""

from collections.abc import Hashable

import numpy as np

from ...topology.bliss import ColoredGraph
from . import clock
from .network import Network
from .ties import Array

SPLITTING = "fsm"  # On complete graphs this rule is three times as fast as the default.


def generators(graph: ColoredGraph, size: int, start: int = 0) -> Array:
    """Generators of the automorphisms, as they move the nodes (x, −x), which stand from `start` on."""
    clock.check()
    return np.array([g[start : start + size] for g in graph.generators()], dtype=np.intp).reshape(-1, size) - start


def _graph(network: Network, coloring: Array, settled: Array) -> ColoredGraph:
    """The graph of the field, with a node for each color ±k that is joined to the states in it."""
    n, (of_terms, edges) = network.size, network.term_graph
    states = list(zip(network.constants, (coloring == 0).tolist(), settled.tolist(), strict=True))
    kinds: list[Hashable] = [("state", sign * number, *marks) for sign in (1, -1) for number, *marks in states]
    graph = ColoredGraph(kinds + of_terms, edges, SPLITTING)
    for i, color in enumerate(coloring.tolist()):
        if color:
            node = len(graph.kinds) + 2 * abs(color) - 2
            graph.edges += [(i, node + (color < 0)), (n + i, node + (color > 0))]
    graph.kinds += ["color"] * (2 * int(np.abs(coloring).max()))
    return graph


def stabilizer(network: Network, coloring: Array, settled: Array) -> Array:
    """Generators of the symmetries that map the coloring's space, and the settled states, to themselves."""
    return generators(_graph(network, coloring, settled), network.size)


def stabilizer_order(network: Network, coloring: Array) -> int:
    """How many symmetries map the coloring's space to itself."""
    graph = _graph(network, coloring, np.zeros(network.size, dtype=bool))
    clock.check()
    return graph.order()
