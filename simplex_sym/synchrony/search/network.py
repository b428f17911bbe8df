"""A field Σ a·φ(a·x) as integers: the rows a, and which of them share a function."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .ties import Array

Row = tuple[tuple[int, int], ...]
"""The nonzero entries of a row, as (place, ±1) by rising place."""

Induced = tuple[tuple[int, int], ...]
"""An element of ZK, as (color, coefficient) by rising color. Its first coefficient is positive."""

DENSE = 1 << 15
"""Up to this many entries, a dense matrix multiplies faster than a sparse one."""


@dataclass(frozen=True)
class Network:
    """All that balance depends on.

    `rows` are the terms with an odd function, and `classes` numbers their functions. `non_odd_classes` numbers
    from 1 the internal functions that are not known to be odd, and is 0 for each state that has none.
    """

    rows: tuple[Row, ...]
    classes: tuple[int, ...]
    non_odd_classes: tuple[int, ...]

    @property
    def size(self) -> int:
        return len(self.non_odd_classes)

    @cached_property
    def matrix(self) -> Any:
        """The rows as a matrix A. Its type is float for the speed of BLAS: what it multiplies stays below 2⁵³."""
        terms = [t for t, row in enumerate(self.rows) for _ in row]
        places, entries = np.array([entry for row in self.rows for entry in row], dtype=int).reshape(-1, 2).T
        shape = (len(self.rows), self.size)
        if shape[0] * shape[1] > DENSE:
            from scipy.sparse import csr_array

            return csr_array((entries.astype(float), (terms, places)), shape=shape)
        dense = np.zeros(shape)
        dense[terms, places] = entries
        return dense

    @cached_property
    def class_array(self) -> Array:
        return np.array(self.classes, dtype=np.int64)

    @cached_property
    def distinct_terms(self) -> Counter[tuple[int, Row]]:
        """How often each class has each row, where a and −a are one term."""
        turned = (tuple((place, entry * row[0][1]) for place, entry in row) for row in self.rows)
        return Counter(zip(self.classes, turned, strict=True))

    @cached_property
    def signed_edges(self) -> list[tuple[int, int]]:
        """The edges of a graph on x, −x and each distinct ±a: x_i meets −x_i, and a term meets what it adds up."""
        n = self.size
        edges = [(i, n + i) for i in range(n)]
        for t, (_, row) in enumerate(self.distinct_terms):
            for place, entry in row:
                edges += [(place, 2 * (n + t) + (entry < 0)), (n + place, 2 * (n + t) + (entry > 0))]
        return edges

    def __reduce__(self) -> tuple[Any, ...]:
        return Network, (self.rows, self.classes, self.non_odd_classes)  # A task travels without the cached properties.


def induced(row: Row, coloring: Sequence[int]) -> tuple[int, Induced]:
    """The color a·K that a coloring induces on a term, as a sign and an element of ZK (Definition 7.2)."""
    total: dict[int, int] = {}
    for place, entry in row:
        if color := coloring[place]:
            total[abs(color)] = total.get(abs(color), 0) + (entry if color > 0 else -entry)
    terms = sorted(item for item in total.items() if item[1])
    if terms and terms[0][1] < 0:
        return -1, tuple((color, -times) for color, times in terms)
    return 1, tuple(terms)


def counts(network: Network, coloring: Sequence[int]) -> list[dict[tuple[int, Induced], int]]:
    """For each state, the nonzero sums of Definition 7.4, by class and induced color."""
    sums: list[dict[tuple[int, Induced], int]] = [defaultdict(int) for _ in coloring]
    for row, label in zip(network.rows, network.classes, strict=True):
        sign, color = induced(row, coloring)
        if color:
            for place, entry in row:
                sums[place][label, color] += sign * entry
    return [{key: total for key, total in found.items() if total} for found in sums]


def imbalances(network: Network, coloring: Sequence[int]) -> Iterator[tuple[int, int, tuple[int, Induced] | None]]:
    """Where a coloring is not balanced: two tied states (the same twice, if it is zero), and the sum that differs.

    In place of the sum is None where the tie is one that their non_odd_classes do not allow.
    """
    sums, first = counts(network, coloring), dict[int, int]()
    for j, color in enumerate(coloring):
        i = first.setdefault(abs(color), j) if color else j
        sign = 1 if color and color == coloring[i] else -1
        if network.non_odd_classes[i] != network.non_odd_classes[j] or (network.non_odd_classes[j] and sign < 0):
            yield i, j, None
        elif sums[j] != (wanted := sums[i] if sign > 0 else {key: -total for key, total in sums[i].items()}):
            yield i, j, min(key for key, _ in sums[j].items() ^ wanted.items())


def balanced(network: Network, coloring: Sequence[int]) -> bool:
    return next(imbalances(network, coloring), None) is None
