"""All balanced colorings up to symmetry, where a short search finds them."""

import math
import time
from typing import NamedTuple

import numpy as np
from sympy.polys.matrices import DomainMatrix

from ..budget import checkpoint
from ..matrices import linalg
from ..synchrony.search.group import Group, apply
from ..synchrony.search.network import Network
from ..synchrony.search.tasks import explore
from ..synchrony.search.ties import Array, canonical, keys
from ..synchrony.search.tree import Item, root
from ..synchrony.vectors import Vector

# The search is measured in steps, so that its result does not depend on the machine. For each minute of the budget it
# gets about a quarter of a second: the steps on n cells cost up to n³, and a few steps finish nothing.
_MOST_STEPS, _STEPS_TIMES_CUBE, _FEWEST_STEPS = 600, 3_000_000, 100
_SHARE_OF_BUDGET = 1 / 8


class Orbits(NamedTuple):
    """Every balanced coloring is the image of one of the `representatives` under an element of the `group`."""

    representatives: list[Vector]
    group: Group

    def generators(self) -> list[DomainMatrix]:
        n = self.group.generators.shape[1]
        images = ([(j % n, 1 if j < n else -1) for j in g] for g in self.group.generators.tolist())
        return [linalg.signed_permutation_matrix(listed).transpose() for listed in images]

    def hold(self, colorings: Array) -> Array:
        """Which of the rows are in an orbit. This lists the orbits, so it is for few cells."""
        members = set[bytes]()
        for row in np.array(self.representatives, dtype=colorings.dtype):
            if row.tobytes() not in members:
                members |= self.group.orbit(row, len(colorings))
        return np.array([key in members for key in keys(colorings)], dtype=bool)


def balanced_orbits(network: Network, seconds: float) -> Orbits | None:
    """The orbits under the network's symmetries, or None if they take more than a small share of the `seconds`."""
    n, minutes = network.size, math.ceil(seconds / 60)
    steps = min(minutes * _MOST_STEPS, minutes * _STEPS_TIMES_CUBE // n**3)
    if steps < _FEWEST_STEPS:
        return None
    start, deadline = root(network), time.monotonic() + seconds * _SHARE_OF_BUDGET
    stack: list[Item] | None = [start]
    found = [np.arange(1, n + 1)]
    while stack and steps:
        checkpoint()
        colorings, stack = explore(network, stack, 1, deadline - time.monotonic())
        found += colorings
        steps -= 1
    if stack is None or stack:
        return None
    representatives, seen = [], set[bytes]()
    for coloring in np.array(found, dtype=np.int64):
        if coloring.tobytes() not in seen:  # The search meets some orbits twice.
            representatives.append(tuple(coloring.tolist()))
            seen.update(keys(canonical(apply(start.group.elements, coloring[None])).astype(np.int64)))
    return Orbits(representatives, start.group)
