"""A few relabellings that stand for all.

A relabelling only reorients cells, and an entry of a boundary matrix depends on the orientations of one cell and one of
its sides. So the entry has four cases, and relabellings that between them put every entry into each case cover all.
"""

import itertools
import random
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..budget import checkpoint
from ..topology.complex import Complex
from ..topology.faces import Face
from ..topology.labels import Vertex

Permutation = dict[Vertex, Vertex]

_MOST_SEEDED, _MOST_COLORS_FOR_ALL = 100, 6


class Cover(NamedTuple):
    """`is_complete` says that no other relabelling puts an entry into a case that these do not."""

    relabellings: list[Permutation]
    is_complete: bool


def _vertex_colors(n: int, cells: Iterable[Face]) -> list[int]:
    """Few colors for n vertices, such that those of each cell differ. An order of the colors then orders every cell."""
    cells_at: list[list[Face]] = [[] for _ in range(n)]
    for cell in cells:
        for v in cell:
            cells_at[v].append(cell)
    colors = [-1] * n
    for v in range(n):
        taken = {colors[w] for cell in cells_at[v] for w in cell}
        colors[v] = next(color for color in itertools.count() if color not in taken)
    return colors


def _ranks(colors: Sequence[int], order: Sequence[int]) -> list[int]:
    """The place of each vertex, if they are sorted by their colors in this order."""
    return list(np.argsort(np.argsort(np.take(order, colors), kind="stable")).tolist())


def _seeded_ranks(X: Complex) -> Iterator[list[int]]:
    """The reversal, and then orders of colors. With few colors, a large mesh needs no more of them than a small one."""
    n, rng = len(X.ordered_vertices), random.Random(0)
    yield list(range(n))[::-1]
    colors = _vertex_colors(n, (cell for k in range(1, X.dim + 1) for cell in X.faces(k)))
    for _ in range(_MOST_SEEDED):
        yield _ranks(colors, rng.sample(range(max(colors) + 1), max(colors) + 1))


def _permutation(X: Complex, ranks: Sequence[int]) -> Permutation:
    labels = X.ordered_vertices
    return {v: labels[rank] for v, rank in zip(labels, ranks, strict=True)}


def examples(X: Complex) -> list[Permutation]:
    """Two relabellings on which to show a statement directly, or one if they are the same."""
    return [_permutation(X, ranks) for ranks in dict.fromkeys(map(tuple, itertools.islice(_seeded_ranks(X), 2)))]


def cover(X: Complex, k: int) -> Cover:
    """Relabellings that keep or reverse each k-cell and each of its sides, in every way that can occur.

    >>> from simplex_sym import catalog
    >>> cover(catalog.path(2), 1)
    Cover(relabellings=[{1: 2, 2: 1}, {1: 1, 2: 2}], is_complete=True)
    """
    sides, cells, _ = (np.array(listed, dtype=np.intp) for listed in X.sparse_boundary(k).signs)
    if not len(cells):
        return Cover(examples(X)[:1], True)
    # By entry, by whether its side is reversed, and by whether its cell is. No vertex is ever reversed.
    is_open = np.ones((len(cells), 2, 2), dtype=bool)
    is_open[:, 1] = k > 1

    def those_with_new_cases(candidates: Iterable[list[int]]) -> Iterator[Permutation]:
        for ranks in candidates:
            checkpoint()
            below, own = ((1 - np.array(X._reorientations(ranks, j))) // 2 for j in (k - 1, k))
            cases = np.arange(len(cells)), below[sides], own[cells]
            if is_open[cases].any():
                is_open[cases] = False
                yield _permutation(X, ranks)
            if not is_open.any():
                return

    found = list(those_with_new_cases(_seeded_ranks(X)))
    if not is_open.any():
        return Cover(found, True)
    # A case may not exist: a disc between two edges turns with them. All orders of the cell's vertices settle that.
    open_cells = (X.faces(k)[j] for j in set(cells[is_open.any(axis=(1, 2))].tolist()))
    colors = _vertex_colors(len(X.ordered_vertices), open_cells)
    if max(colors) >= _MOST_COLORS_FOR_ALL:
        return Cover(found, False)
    orders = itertools.permutations(range(max(colors) + 1))
    return Cover([*found, *those_with_new_cases(_ranks(colors, order) for order in orders)], True)
