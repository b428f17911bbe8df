"""The automorphisms of a graph with colored nodes, from the BLISS algorithm in igraph."""

import json
import subprocess
import sys
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from typing import Any

from ..errors import LimitError

_COUNT = """
import json, sys
sys.path[:], size, edges, colors, splitting = json.load(sys.stdin)
import igraph
print(hex(igraph.Graph(size, edges).count_automorphisms(color=colors, sh=splitting)))
"""


class ColoredGraph:
    """Nodes that each have a kind, and edges. An automorphism keeps the kinds.

    `splitting` names BLISS's rule for choosing a cell.
    """

    def __init__(self, kinds: list[Hashable], edges: Iterable[tuple[int, int]] = (), splitting: str = "fl") -> None:
        self.kinds, self.edges, self.splitting = kinds, list(edges), splitting

    def add(self, kind: Hashable, neighbors: Iterable[int] = ()) -> int:
        """A new node, by its number."""
        node = len(self.kinds)
        self.kinds.append(kind)
        self.edges += [(other, node) for other in neighbors]
        return node

    @cached_property
    def _graph(self) -> Any:
        """Once this is made, the kinds can still change, but not the nodes and edges."""
        import igraph  # It loads Matplotlib, which takes longer than most proofs.

        return igraph.Graph(len(self.kinds), self.edges)

    def _colors(self) -> list[int]:
        palette: dict[Hashable, int] = {}
        return [palette.setdefault(kind, len(palette)) for kind in self.kinds]

    def _ask(self, method: Callable[..., Any]) -> Any:
        try:
            return method(color=self._colors(), sh=self.splitting)
        except SystemError as error:  # This is how igraph passes on a Ctrl-C.
            raise (error.__cause__ or error) from None

    def generators(self) -> list[list[int]]:
        """Permutations of the nodes that generate the group."""
        return list(self._ask(self._graph.automorphism_group))

    def order(self) -> int:
        """The number of automorphisms, however many digits it has."""
        try:
            return int(self._ask(self._graph.count_automorphisms))
        except ValueError:
            # igraph reads the order from decimal text, which Python refuses beyond 4,300 digits. That limit guards the
            # user's whole process, so it is lifted in another one.
            return _order_from_another_process(self._graph, self._colors(), self.splitting)


def _order_from_another_process(graph: Any, colors: list[int], splitting: str) -> int:
    task = json.dumps([list(map(str, sys.path)), graph.vcount(), graph.get_edgelist(), colors, splitting])
    command = [sys.executable, "-P", "-X", "int_max_str_digits=0", "-c", _COUNT]
    try:
        return int(subprocess.run(command, input=task, capture_output=True, text=True, check=True).stdout, 16)
    except (OSError, subprocess.CalledProcessError) as error:
        raise LimitError(
            "the order of the group has more digits than Python converts, and no second process could count it: "
            "call sys.set_int_max_str_digits(0) first"
        ) from error
