"""New complexes from old ones."""

import math
from collections.abc import Iterable, Iterator
from itertools import count, islice, permutations

from .. import limits
from ..errors import ComplexError
from ..text import brief
from .complex import SimplicialComplex, check_complex, check_natural
from .faces import Face
from .labels import Vertex, natural_order


def skeleton(X: SimplicialComplex, k: int) -> SimplicialComplex:
    """The simplices of dimension at most k, with their bases and positions.

    >>> skeleton(SimplicialComplex([[1, 2, 3]]), 1).f_vector
    (3, 3)
    """
    check_complex(X)
    check_natural(k, "the dimension of a skeleton")
    basis = {d: listed for d, listed in X.basis.items() if d <= k}
    return SimplicialComplex(X.facets, basis=basis, vertex_order=X.vertex_order, max_dim=k, positions=X.positions)


def join(X: SimplicialComplex, Y: SimplicialComplex) -> SimplicialComplex:
    """All unions of a simplex of X and one of Y, oriented by X's vertex order followed by Y's.

    If the two share a label, the vertices become (0, v) for v in X and (1, w) for w in Y.

    >>> join(SimplicialComplex([[1, 2]]), SimplicialComplex([[3], [4]])).facets
    ((1, 2, 3), (1, 2, 4))
    """
    check_complex(X)
    check_complex(Y)
    limits.check("simplices", (sum(X.f_vector) + 1) * (sum(Y.f_vector) + 1) - 1, "the number of simplices in the join")
    if not set(X.vertices).isdisjoint(Y.vertices):
        X, Y = (_tagged(Z, tag) for tag, Z in enumerate((X, Y)))
    order = [*X.ordered_vertices, *Y.ordered_vertices]
    left, right = X.facets or [()], Y.facets or [()]
    return SimplicialComplex(
        [s + t for s in left for t in right], vertex_order=None if order == natural_order(order) else order
    )


def _tagged(X: SimplicialComplex, tag: int) -> SimplicialComplex:
    return X.relabel({v: (tag, v) for v in X.vertices}, vertex_order=[(tag, v) for v in X.ordered_vertices])


def _new_vertices(X: SimplicialComplex, given: Iterable[Vertex] | None, n: int) -> SimplicialComplex:
    """n isolated vertices that are not in X: those given, or the next whole numbers."""
    check_complex(X)
    taken = set(X.vertices)
    if given is None:
        start = max((v for v in taken if isinstance(v, int)), default=0) + 1
        given = islice((v for v in count(start) if v not in taken), n)
    given = list(given) if isinstance(given, Iterable) else [given]
    points = SimplicialComplex([[v] for v in given])
    if points.f_vector != (n,) or not taken.isdisjoint(given):
        raise ComplexError(f"{brief(given)} must be {n} distinct label(s) that the complex does not have")
    return points


def cone(X: SimplicialComplex, apex: Vertex | None = None) -> SimplicialComplex:
    """The join with one new vertex, by default the next whole number.

    >>> cone(SimplicialComplex([[1, 2], [2, 3]])).facets
    ((1, 2, 4), (2, 3, 4))
    """
    return join(X, _new_vertices(X, None if apex is None else [apex], 1))


def suspension(X: SimplicialComplex, poles: Iterable[Vertex] | None = None) -> SimplicialComplex:
    """The join with two new vertices, by default the next whole numbers."""
    return join(X, _new_vertices(X, poles, 2))


def clique_complex(
    graph: SimplicialComplex | Iterable[Iterable[Vertex]], *, max_dim: int | None = None
) -> SimplicialComplex:
    """The complex with a simplex on every clique of a graph: a list of edges, or the edges of a complex.

    >>> clique_complex([(1, 2), (2, 3), (1, 3), (3, 4)]).facets
    ((3, 4), (1, 2, 3))
    """
    X = graph if isinstance(graph, SimplicialComplex) else SimplicialComplex(graph, max_dim=1)
    if max_dim is not None:
        check_natural(max_dim, "max_dim")
    found = list(islice(_cliques(X, math.inf if max_dim is None else max_dim + 1), limits.simplices + 1))
    limits.check("simplices", len(found), "the number of cliques", "keep the small ones only with max_dim= (--max-dim)")
    order = X.ordered_vertices
    return SimplicialComplex(
        ([order[i] for i in clique] for clique in found),
        basis={d: listed for d, listed in X.basis.items() if d <= (1 if max_dim != 0 else 0)},
        vertex_order=X.vertex_order,
        positions=X.positions,
    )


def _cliques(X: SimplicialComplex, largest: float) -> Iterator[Face]:
    # Smallest first, so that the limit stops a dense graph before its long cliques fill the memory.
    later: dict[int, set[int]] = {i: set() for (i,) in X.faces(0)}
    for i, j in X.faces(1):
        later[i].add(j)
    level = list(X.faces(0))
    yield from level
    while level and len(level[0]) < largest:
        previous, level = level, []
        for clique in previous:
            for j in set.intersection(*(later[i] for i in reversed(clique))):
                level.append((*clique, j))
                yield level[-1]


def barycentric_subdivision(X: SimplicialComplex) -> SimplicialComplex:
    """The complex with a vertex for each simplex of X, labelled by its tuple, and a simplex for each chain of faces.

    >>> barycentric_subdivision(SimplicialComplex([[1, 2]])).facets
    (((1,), (1, 2)), ((1, 2), (2,)))
    """
    check_complex(X)
    facets, ending = X.facets, [1]  # ending[k] is the number of chains that end in a given simplex with k vertices.
    for k in range(1, X.dim + 2):
        ending.append(sum(math.comb(k, j) * ending[j] for j in range(k)))
    size = sum(n * ending[d + 1] for d, n in enumerate(X.f_vector))
    limits.check("simplices", size, "the number of simplices in the subdivision")
    label = {frozenset(s): s for d in range(X.dim + 1) for s in X.simplices(d)}
    chains = ([label[frozenset(p[: k + 1])] for k in range(len(p))] for s in facets for p in permutations(s))
    points = X.positions
    if points is not None:
        points = {
            s: tuple(sum(c) / len(s) for c in zip(*map(points.__getitem__, s), strict=True)) for s in label.values()
        }
    return SimplicialComplex(chains, positions=points)
