"""Matrix Market, MATLAB and NumPy files, which hold simplices, an adjacency matrix or boundary matrices."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ... import limits
from ...text import brief, listing
from ..source import Entry, Source, flag
from ..tables.rows import Row, Table
from . import array_files, facets, matrices
from .foreign import library_errors
from .matrices import Matrix

_BOUNDARY = re.compile(r"(?:.*\.)?(?:B|boundary)_?([1-9])", re.IGNORECASE)
_POINTS = re.compile(r"(?:.*\.)?(?:v|p|x|xy|xyz|pos|verts|vertices|nodes|points|positions|coords|coordinates)", re.I)
# By preference: the faces of a solid mesh are only its surface.
_USUAL_NAMES = (
    r"simplices|facets|cells|elements|elems?|tets?|tetrahedra|t",
    r"faces|f|tris?|triangles|triv",
    r"a|w|adj|adjacency|network|edges|e|edge_index",
)


def read(source: Source) -> Iterator[Entry]:
    with library_errors(source, "a file of arrays"):
        arrays = array_files.load(source)
    name = source.options.name
    tables = {key: a for key, a in arrays.items() if a.ndim == 2 and a.dtype.kind in "biuf" and a.shape != (1, 1)}
    if not tables:
        raise source.error("the file holds no array of real numbers with two axes")
    chain = {int(found[1]): key for key in tables if (found := _BOUNDARY.fullmatch(key))}
    if name is None and 1 in chain and source.options.format in (None, "boundary", "mat", "numpy"):
        if len(chain) < max(chain):
            raise source.error(f"some boundary matrices are missing between {chain[1]} and {chain[max(chain)]}")
        source.unused += [key for key in arrays if key not in chain.values()]
        yield matrices.boundaries(source, [_matrix(source, tables[chain[d]]) for d in sorted(chain)])
        return
    key = _chosen(source, tables)
    entry = _entry(source, tables[key])
    places = [k for k in tables if k != key and _POINTS.fullmatch(k) and tables[k].shape[1] in (2, 3)]
    positions = _positions(source, entry, tables[places[0]]) if len(places) == 1 else None
    source.unused += [k for k in arrays if k != key and not (positions and k in places)]
    yield replace(entry, name=name, positions=positions)


def _chosen(source: Source, tables: dict[str, Any]) -> str:
    name, choice = source.options.name, f"choose from {listing(list(map(brief, tables)), 12)} with {flag('name')}"
    if name is not None and name not in tables:
        raise source.error(f"no array is named {brief(name)}: {choice}")
    if name is not None or len(tables) == 1:
        return next(iter(tables)) if name is None else name
    for pattern in _USUAL_NAMES:
        found = [key for key in tables if re.fullmatch(pattern, key.rpartition(".")[2], re.IGNORECASE)]
        if len(found) == 1:
            if not all(key in found or _POINTS.fullmatch(key) for key in tables):
                source.note(f"only the array {brief(found[0])} is read: for another, {choice}")
            return found[0]
    raise source.error(f"the file holds several arrays: {choice}")


def _matrix(source: Source, array: Any) -> Matrix:
    import numpy as np
    from scipy.sparse import coo_array

    for size in array.shape:
        source.check_count(size, "rows or columns")
    sparse = coo_array(array.astype(float))
    sparse.sum_duplicates()
    limits.check("simplices", sparse.nnz // 2, f"{source.where()}: half the number of nonzero entries")
    if not np.isfinite(sparse.data).all():
        raise source.error("the matrix has an entry that is NaN or infinite: put 0 where there is no edge")
    entries = zip(sparse.row.tolist(), sparse.col.tolist(), sparse.data.tolist(), strict=True)
    return Matrix(sparse.shape, {(i, j): x for i, j, x in entries if x})


def _entry(source: Source, array: Any) -> Entry:
    import numpy as np

    format = source.options.format
    kind = format if format in matrices.KINDS else None
    is_square, is_sparse = array.shape[0] == array.shape[1], not isinstance(array, np.ndarray)
    if is_sparse and format in ("facets", "edges", "adjlist", "edge-index"):
        raise source.error(f"a sparse matrix is read with one of the formats {', '.join(matrices.KINDS)}")
    if is_sparse or kind == "boundary" or (kind == "adjacency" and is_square):
        return matrices.entry(source, _matrix(source, array), kind)
    is_open = format in (None, "mat", "numpy", "mtx") and source.options.columns is None
    if (is_open or kind) and min(array.shape) > 2 and np.isin(array, (-1, 0, 1)).all():
        return matrices.entry(source, _matrix(source, array), kind)
    if is_open and array.shape[0] in (3, 4) and array.shape[1] > 8:
        source.note(f"each column is read as a simplex: if the rows are, use {flag('format', 'facets')}")
        array = array.T
    limits.check("simplices", len(array), f"{source.where()}: the number of rows")
    rows = [Row(i, tuple(map(_cell, row))) for i, row in enumerate(array.tolist(), 1) if row]
    source.options = replace(source.options, header=0, format=None if format in ("mat", "numpy", "mtx") else format)
    return facets.from_table(source, Table.of(rows))


def _cell(x: float) -> str:
    return "" if x != x else str(int(x)) if x % 1 == 0 else repr(x)


def _positions(source: Source, entry: Entry, points: Any) -> dict[Any, Any] | None:
    """The points of the vertices, which MATLAB numbers from 1 and NumPy from 0."""
    vertices: set[Any] = {v for facet in entry.facets for v in facet}
    if not hasattr(points, "tolist"):
        return None
    first = int(0 not in vertices and (source.start.startswith(b"MATLAB") or len(points) in vertices))
    positions = dict(enumerate(points.tolist(), first))
    return {v: positions[v] for v in vertices} if vertices <= positions.keys() else None
