"""Many colorings in one sorted array, with their orbits and their covering relation."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from .search.group import apply, mixed
from .search.ties import Array, canonical
from .vectors import Vector, ties

_ENTRIES_AT_ONCE = 1 << 18


class Table:
    """Canonical colorings in order: by their number of colors, and then as tuples."""

    def __init__(self, rows: Array) -> None:
        self._size = rows.shape[1]
        self._digit = np.dtype(np.min_scalar_type(2 * self._size)).newbyteorder(">")
        self._keys = self._encode(rows)
        self._keys.sort()
        self._digits = self._keys.view(self._digit).reshape(len(rows), -1)

    def _encode(self, rows: Array) -> Array:
        """Strings of bytes that sort as the colorings should."""
        digits = np.empty((len(rows), 1 + self._size), dtype=self._digit)
        digits[:, 0] = rows.max(axis=1)
        for part in self._parts(len(rows)):
            digits[part, 1:] = rows[part].astype(np.int64) + self._size
        keys: Array = digits.view(f"S{digits.shape[1] * digits.itemsize}").ravel()
        return keys

    def _parts(self, length: int) -> Iterator[slice]:
        step = 1 + _ENTRIES_AT_ONCE // self._size
        return (slice(k, k + step) for k in range(0, length, step))

    def rows(self, places: Array | slice) -> Array:
        rows: Array = self._digits[places, 1:].astype(np.int64) - self._size
        return rows

    def vectors(self, places: Array) -> Iterator[Vector]:
        for part in self._parts(len(places)):
            yield from map(tuple, self.rows(places[part]).tolist())

    def places(self, rows: Array) -> Array:
        """Where each of the colorings stands, or −1 if it is not here."""
        keys = self._encode(rows)
        places = np.minimum(self._keys.searchsorted(keys), len(self._keys) - 1)
        return np.where(self._keys[places] == keys, places, -1)

    def orbits(self, generators: Array, fewest: int) -> list[Array]:
        """The places of each orbit, in order. The generators keep the table, and have at least `fewest` orbits."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        total = len(self._keys)
        labels = np.arange(total)
        for g in (*mixed(generators), *generators):
            images = [self.places(canonical(apply(g[None], self.rows(part)))) for part in self._parts(total)]
            steps = coo_array((np.ones(total, dtype=bool), (labels, labels[np.concatenate(images)])), (total, total))
            labels = connected_components(steps, directed=False)[1][labels]
            if np.count_nonzero(np.bincount(labels)) == fewest:
                break
        order = labels.argsort(kind="stable")
        return sorted(np.split(order, np.flatnonzero(np.diff(labels[order])) + 1), key=lambda places: places[0])

    def covers(self) -> Iterator[tuple[int, int]]:
        """The places (i, j) of the spaces that lie one in the other with none between. Sets of places are bits."""
        total = len(self._keys)
        columns = self.rows(slice(None)).T.astype(np.int16, order="C")

        @lru_cache(maxsize=1 + (1 << 30) // total)
        def satisfying(i: int, j: int, sign: int) -> int:
            return int.from_bytes(np.packbits(columns[i] == sign * columns[j], bitorder="little").tobytes(), "little")

        @lru_cache(maxsize=1 + (1 << 30) // total)
        def inside(place: int) -> int:
            bits = (2 << place) - 1
            for tie in ties(columns[:, place].tolist()):
                bits &= satisfying(*tie)
            return bits

        for upper in range(total):
            rest, lower = inside(upper) ^ (1 << upper), []
            while rest:  # The last that is left is a largest one.
                lower.append(rest.bit_length() - 1)
                rest &= ~inside(lower[-1])
            yield from ((place, upper) for place in reversed(lower))
