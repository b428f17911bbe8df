"""A cell complex from its boundary matrices."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy as sp

from .. import limits
from ..errors import ComplexError, ShapeError
from ..expressions.exact import MatrixLike, exact, exact_matrix, is_listed
from ..text import brief, count
from .cellular import CellComplex
from .faces import as_simplex
from .labels import Vertex
from .orientation import Column, not_regular, standard_boundaries


def from_boundaries(
    *matrices: MatrixLike,
    vertices: Iterable[Vertex] | None = None,
    vertex_order: Iterable[Vertex] | None = None,
    name: str | None = None,
    positions: Mapping[Any, Iterable[float]] | None = None,
) -> CellComplex:
    """The regular cell complex with these boundary matrices, in their order and with their signs.

    Up to dimension 3 the boundary of each cell is checked to be a sphere. Of a higher cell it is checked to be a
    connected closed pseudomanifold with the Euler characteristic of one.

    Parameters
    ----------
    *matrices : matrices
        B_1, B_2, …, as SymPy, NumPy or SciPy matrices or as lists of rows, with the entries 0, 1 and −1. B_d has a row
        for each (d−1)-cell and a column for each d-cell.
    vertices : list, optional
        A label for each row of B_1. The default is 1, 2, 3, …
    vertex_order, name, positions : optional
        As for `CellComplex`.

    Returns
    -------
    CellComplex

    Examples
    --------
    >>> disc = from_boundaries([[-1, -1], [1, 1]], [[1], [-1]])
    >>> disc.f_vector, disc.simplex_names(1)
    ((2, 2, 1), ('[1,2]', '[1,2;2]'))
    """
    if not matrices:
        raise ComplexError("from_boundaries needs at least B_1, with a row for each vertex and a column for each edge")
    read = [_entries(B, d) for d, B in enumerate(matrices, 1)]
    for d, ((_, cells), _) in enumerate(read[:-1], 1):
        if (rows := read[d][0][0]) != cells:
            raise ShapeError(f"B_{d} has {count(cells, 'column')}, so B_{d + 1} needs as many rows, not {rows:,}")
    n = read[0][0][0]
    limits.check("simplices", n + sum(shape[1] for shape, _ in read), "the number of cells")
    labels = tuple(range(1, n + 1)) if vertices is None else as_simplex(vertices, "list")
    if len(labels) != n:
        raise ShapeError(f"B_1 has {count(n, 'row')}, so it needs as many vertices, not {len(labels):,}")
    boundaries = [_columns(shape[1], entries, d) for d, (shape, entries) in enumerate(read, 1)]
    check_regular(n, boundaries)
    return CellComplex._of_boundaries(labels, boundaries, vertex_order, name, positions)


def _entries(B: Any, d: int) -> tuple[tuple[int, int], Mapping[tuple[int, int], Any]]:
    """The shape and the nonzero entries, with no SymPy object for the zeros of an array."""
    if hasattr(B, "to_dok") or hasattr(B, "todok"):
        shape, entries = B.shape, B.to_dok() if hasattr(B, "to_dok") else B.todok()
    elif hasattr(B, "nonzero") and B.ndim == 2:
        shape, entries = B.shape, {(i, j): B[i, j] for i, j in zip(*B.nonzero(), strict=True)}
    elif is_listed(B) and any(len(getattr(part, "shape", ())) == 2 for part in B):
        raise ShapeError("from_boundaries takes the matrices one by one: write from_boundaries(*matrices)")
    else:
        return _entries(exact_matrix(B, f"B_{d}"), d)
    if len(shape) != 2:
        raise ShapeError(f"B_{d} must be a matrix, not of shape {shape}")
    return shape, entries


def _columns(size: int, entries: Mapping[tuple[int, int], Any], d: int) -> list[Column]:
    columns: list[dict[int, int]] = [{} for _ in range(size)]
    for (i, j), x in sorted(entries.items(), key=lambda item: item[0]):
        value = exact(x) if isinstance(x, sp.Basic) else x.item() if hasattr(x, "item") else x
        if value not in (-1, 0, 1):
            raise ComplexError(
                f"B_{d} has {brief(value)} in row {i + 1}, column {j + 1}, but a regular complex has only "
                "0, 1 and −1: weights go in with .weighted()"
            )
        if value:
            columns[j][int(i)] = 1 if value == 1 else -1
    return list(columns)


def check_regular(vertices: int, boundaries: Sequence[Sequence[Column]]) -> None:
    """Refuse columns of B_1, B_2, … that are not those of a regular complex."""
    levels: list[Sequence[Column]] = [[{}] * vertices, *boundaries]
    for j, ends in enumerate(levels[1] if boundaries else ()):
        if sorted(ends.values()) != [-1, 1]:
            raise ComplexError(
                f"column {j + 1} of B_1 has the nonzero entries {brief(list(ends.values()))}, but an edge has −1 at "
                "its start and 1 at its end. B_1 needs a row for each vertex and a column for each edge"
            )
    for d, cells in enumerate(boundaries[1:], 2):
        for j, sides in enumerate(cells):
            total = Counter[int]()
            for side, sign in sides.items():
                total.update({face: sign * s for face, s in levels[d - 1][side].items()})
            if any(total.values()):
                raise ComplexError(f"B_{d - 1} B_{d} is not zero in column {j + 1}: check the signs there")
            if not sides:
                raise not_regular(d, j, "is empty")
    standard_boundaries(levels, range(vertices))
    for d, cells in enumerate(boundaries[2:], 3):
        for j, sides in enumerate(cells):
            faces, characteristic = set(sides), 0
            for k in range(d - 1, -1, -1):
                characteristic += (-1) ** k * len(faces)
                faces = {face for side in faces for face in levels[k][side]}
            if characteristic != 1 - (-1) ** d:
                raise not_regular(d, j, f"has the Euler characteristic {characteristic}")
