"""The automorphisms of a graph with colored nodes, from the BLISS algorithm in igraph."""

import json
import subprocess
import sys
from collections.abc import Callable
from typing import Any

from ..errors import LimitError

_COUNT = """
import json, sys
sys.path[:], size, edges, colors, splitting = json.load(sys.stdin)
import igraph
print(hex(igraph.Graph(size, edges).count_automorphisms(color=colors, sh=splitting)))
"""


def _interruptible(method: Callable[..., Any], colors: list[int], splitting: str) -> Any:
    try:
        return method(color=colors, sh=splitting)
    except SystemError as error:  # This is how igraph passes on a Ctrl-C.
        raise (error.__cause__ or error) from None


def group_generators(graph: Any, colors: list[int], splitting: str = "fl") -> list[list[int]]:
    """Permutations of the nodes that generate the group. `splitting` names BLISS's rule for choosing a cell."""
    generators: list[list[int]] = _interruptible(graph.automorphism_group, colors, splitting)
    return generators


def group_order(graph: Any, colors: list[int], splitting: str = "fl") -> int:
    """The number of automorphisms, however many digits it has."""
    try:
        return int(_interruptible(graph.count_automorphisms, colors, splitting))
    except ValueError:
        # igraph reads the order from decimal text, which Python refuses beyond 4,300 digits. That limit guards the
        # user's whole process, so it is lifted in another one.
        return _order_from_another_process(graph, colors, splitting)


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
