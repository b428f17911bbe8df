"""From what a user lists to all the faces of a complex, with each vertex replaced by its rank in the vertex order."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain, combinations
from typing import Any, TypeVar

from .. import limits
from ..errors import ComplexError
from ..text import brief
from .labels import Cell, Vertex, check_label, natural_order

Face = tuple[int, ...]
T = TypeVar("T")


def polygon_sides(cycle: Sequence[T]) -> list[tuple[T, T]]:
    """The edges of a polygon, each in the direction of its cycle."""
    return list(zip(cycle, [*cycle[1:], cycle[0]], strict=True))


def as_simplex(simplex: Any, noun: str = "simplex") -> Cell:
    """A collection of distinct, hashable vertices as a tuple."""
    if type(simplex) not in (list, tuple):
        if isinstance(simplex, str | bytes | Mapping) or not isinstance(simplex, Iterable):
            raise ComplexError(f"a {noun} is a list of vertices, such as [1, 2, 3] or ['a'], not {brief(simplex)}")
        simplex = simplex.tolist() if hasattr(simplex, "tolist") else simplex  # NumPy's numbers become Python's.
    vertices = tuple(simplex)
    try:
        if len(set(vertices)) == len(vertices):
            return vertices
    except TypeError:
        for v in vertices:
            check_label(v)
    repeated = Counter(vertices).most_common(1)[0][0]
    raise ComplexError(f"the {noun} {brief(list(vertices))} repeats the vertex {brief(repeated)}")


def order_vertices(simplices: Sequence[Cell], vertex_order: Iterable[Vertex] | None) -> tuple[Vertex, ...]:
    """The vertices of the simplices, in the order given or else the natural one."""
    vertices = dict.fromkeys(chain.from_iterable(simplices))
    for v in vertices:
        check_label(v)
    if vertex_order is None:
        return tuple(natural_order(vertices))
    if isinstance(vertex_order, set | frozenset) or not isinstance(vertex_order, Iterable):
        raise ComplexError(f"vertex_order must list the vertices in order, not {brief(vertex_order)}")
    listed = Counter[Vertex]()
    for v in vertex_order:
        check_label(v)
        listed[v] += 1
        if v not in vertices:
            raise ComplexError(f"vertex_order lists {brief(v)}, which is in no facet: add [{brief(v)}] as a facet")
        if listed[v] > 1:
            raise ComplexError(f"vertex_order lists {brief(v)} twice")
    for v in vertices:
        if v not in listed:
            raise ComplexError(f"vertex_order lacks the vertex {brief(v)}: it must list every vertex once")
    position = {v: i for i, v in enumerate(listed)}
    return tuple(sorted(vertices, key=position.__getitem__))


def closure(facets: Collection[Face], max_dim: int | None) -> list[tuple[Face, ...]]:
    """All faces up to `max_dim` of distinct increasing tuples, by dimension and in lexicographic order."""
    sizes = Counter(map(len, facets))
    largest = max(sizes, default=0)
    top = largest if max_dim is None else min(largest, max_dim + 1)
    what = f"the number of simplices, with a facet of {largest:,} vertices,"

    def check(size: int) -> None:
        limits.check("simplices", size, what, "keep the low dimensions only with max_dim= (--max-dim)")

    faces_of_largest = 0
    for k in range(1, top + 1):
        faces_of_largest += math.comb(largest, k)
        check(faces_of_largest)
    levels: list[tuple[Face, ...]] = []
    total = 0
    for k in range(top, 0, -1):
        # The faces with k vertices come from the facets or from the level above, whichever is less work.
        work = sum(n * math.comb(size, k) for size, n in sizes.items())
        sources: Iterable[Face] = facets
        if levels and (k + 1) * len(levels[-1]) < work:
            sources = chain(levels[-1], (facet for facet in facets if len(facet) == k))
        elif not levels:
            check(work // 20)  # Large facets that overlap can cost far more time than they leave faces.
        # A mesh is mostly in order already. A dict keeps that, where a set would leave the sort its worst case.
        level: dict[Face, None] = {}
        for source in sources:
            for face in combinations(source, k):
                level[face] = None
            if total + len(level) > limits.simplices:
                check(total + len(level))
        total += len(level)
        levels.append(tuple(sorted(level)))
    return levels[::-1]


def checked_positions(positions: Any, vertices: Sequence[Vertex]) -> tuple[tuple[float, ...], ...]:
    """The coordinates of each of the vertices, from a dict."""
    if not isinstance(positions, Mapping):
        raise ComplexError(f"positions must be a dict from vertices to coordinates, not {brief(positions)}")
    points: list[tuple[float, ...]] = []
    for v in vertices:
        if v not in positions:
            raise ComplexError(f"positions lacks the vertex {brief(v)}")
        try:
            point = () if isinstance(positions[v], str) else tuple(map(float, positions[v]))
        except (TypeError, ValueError, OverflowError):
            point = ()
        if not point or not all(map(math.isfinite, point)):
            raise ComplexError(f"the position of {brief(v)} must be finite numbers, not {brief(positions[v])}")
        if points and len(point) != len(points[0]):
            raise ComplexError(f"the position of {brief(v)} has {len(point)} coordinates, and others {len(points[0])}")
        points.append(point)
    return tuple(points)
