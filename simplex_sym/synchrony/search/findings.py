"""The answers so far, in whole orbits."""

from collections.abc import Callable

import numpy as np

from . import graph
from .group import Group
from .network import Network
from .ties import Array

VAST = 30_000
"""A larger orbit is listed only when the tree is done, so that a search that is cut short still has variety."""

_BYTES_IN_A_SET = 120
"""About what Python needs for one key in a set, beyond the key's own length."""


class Full(Exception):
    """The answers would take more memory than they may."""


class Findings:
    """A set of balanced colorings, at first only that of the whole space."""

    def __init__(self, network: Network, memory: float) -> None:
        self._network = network
        self._type = np.min_scalar_type(-network.size - 1)
        self._most = memory / (2 * network.size * self._type.itemsize + _BYTES_IN_A_SET)
        self._listed = {np.arange(1, network.size + 1, dtype=self._type).tobytes()}
        self._waiting: dict[bytes, int] = {}
        self._group_order = 0
        self.orbits = 1

    def __len__(self) -> int:
        return len(self._listed)

    def add(self, coloring: Array, group: Group) -> None:
        """Take in the orbit of a balanced coloring under the network's group."""
        coloring = coloring.astype(self._type)
        key = coloring.tobytes()
        if key in self._listed:
            return
        if group.whole:
            self._list(coloring, group, len(group.elements))
            return
        self._group_order = self._group_order or graph.stabilizer_order(self._network, 0 * coloring)
        size = self._group_order // graph.stabilizer_order(self._network, coloring)
        if size <= VAST:
            self._list(coloring, group, size)
        else:
            self._reserve(1)
            self._waiting[key] = size

    def _reserve(self, size: int) -> None:
        if len(self._listed) + len(self._waiting) + size > self._most:
            raise Full

    def _list(self, coloring: Array, group: Group, size: int) -> None:
        self._reserve(size)
        self._listed.update(group.orbit(coloring, size))  # One step, which Ctrl-C cannot cut in two.
        self.orbits += 1

    def list_vast_orbits(self, group: Group, report: Callable[[int], object]) -> None:
        for key in sorted(self._waiting, key=self._waiting.__getitem__):
            size = self._waiting.pop(key)
            if key not in self._listed:
                self._list(np.frombuffer(key, dtype=self._type), group, size)
                report(len(self))

    def colorings(self) -> Array:
        """All of them as rows, in no particular order."""
        width = self._network.size * self._type.itemsize
        rows = np.fromiter(self._listed, dtype=f"S{width}", count=len(self._listed))
        return rows.view(self._type).reshape(len(rows), -1)
