"""The spaces that symmetry explains: fixed spaces of the maps ±S_σ."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

from ..dynamics.field import VectorField
from ..errors import ComplexError
from ..expressions.terms import Componentwise
from ..text import brief
from ..topology.complex import SimplicialComplex, check_dimension
from ..topology.labels import Relabeling, read_cycles
from ..topology.symmetry import SymmetryGroup, check_symmetry, signed_permutation
from .coloring import Coloring
from .coupling_classes import integer_rows
from .search.graph import generators
from .search.ties import Array
from .vectors import Vector, solutions

Symmetries: TypeAlias = "Relabeling | SymmetryGroup | Iterable[Relabeling]"


def _listed(X: SimplicialComplex, symmetries: Symmetries) -> list[Relabeling]:
    if isinstance(symmetries, SymmetryGroup):
        return list(symmetries.generators)
    if isinstance(symmetries, str):
        return list(read_cycles(X.ordered_vertices, symmetries))
    if isinstance(symmetries, Mapping) or hasattr(symmetries, "array_form"):
        return [symmetries]
    symmetries = getattr(symmetries, "generators", symmetries)  # A SymPy PermutationGroup.
    if not isinstance(symmetries, Iterable):
        raise ComplexError(
            f"symmetries are a dict, cycles, a Permutation, a list of them or a group, not {brief(symmetries)}"
        )
    return list(symmetries)


def fixed_space(X: SimplicialComplex, symmetries: Symmetries, d: int, *, negated: Symmetries = ()) -> Coloring:
    """The d-chains with S_σ x = x for each of the `symmetries`, and S_σ x = −x for each of the `negated` ones.

    An odd field that these symmetries keep has this space invariant (Theorem 6.6).

    Parameters
    ----------
    X : SimplicialComplex
    symmetries : dict, str, Permutation, a list of these, or a group
        A string has cycles as a group prints them, such as "(1 3)" or "(2 4), (1 3)".
    d : int
        The dimension of the simplices.
    negated : dict, str, Permutation or a list of these, optional

    Returns
    -------
    Coloring

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> fixed_space(catalog.diamond(), {1: 3, 3: 1}, 1).vector
    (1, -1, 0, 2, 2)
    >>> fixed_space(catalog.diamond(), [], 1, negated="(1 3)").vector
    (1, 1, 2, 3, -3)
    """
    check_dimension(X, d)
    if isinstance(negated, SymmetryGroup) or hasattr(negated, "generators"):
        raise ComplexError("a group holds the identity, which negates only 0: give `negated` the symmetries themselves")
    equations = []
    for factor, given in ((1, symmetries), (-1, negated)):
        for sigma in _listed(X, given):
            check_symmetry(X, sigma)
            equations += [(i, j, factor * sign) for j, (i, sign) in enumerate(signed_permutation(X, sigma, d))]
    return Coloring(X, d, solutions(len(X.faces(d)), equations))


class FieldSymmetries:
    """The maps ±S_σ for which σ keeps each class of G, and no simplex with an `anchor` changes sign.

    They are the automorphisms of a graph. It has a node for each orientation of each simplex up to dimension d, joined
    to the terms of its boundary, and the nodes for the two signs of all vertices can only trade places together.
    """

    def __init__(self, G: VectorField, non_odd_classes: Vector) -> None:
        import igraph  # It loads Matplotlib.

        X, d, self._size = G.complex, G.dim, len(non_odd_classes)
        self._anchors, self._palette, self._kinds = non_odd_classes, dict[Hashable, int](), list[int]()
        edges = []

        def add(kind: Hashable, number: int = 1) -> int:
            self._kinds += [self._palette.setdefault(kind, len(self._palette))] * number
            return len(self._kinds) - number

        sizes = X.f_vector
        start = {k: add(("oriented", k), 2 * sizes[k]) for k in range(d, -1, -1)}

        def node(k: int, place: int, sign: int) -> int:
            return start[k] + place + (sizes[k] if sign < 0 else 0)

        signs, vertices = add("sign", 2), add("vertex", sizes[0])
        for place, (v,) in enumerate(X.faces(0)):
            edges += [(node(0, place, sign), other) for sign in (1, -1) for other in (signs + (sign < 0), vertices + v)]
        for k in range(1, d + 1):
            for side, row in integer_rows(X.sparse_boundary(k)):
                edges += [(node(k, s, sign), node(k - 1, side, sign * entry)) for s, entry in row for sign in (1, -1)]
        rank = {v: i for i, v in enumerate(X.ordered_vertices)}
        marked: list[tuple[Iterable[int], Hashable]] = [([rank[v] for v in facet], "facet") for facet in X.facets]
        for k, coupling in ((d - 1, G.down), (d, G.internal), (d + 1, G.up)):
            if isinstance(coupling, Componentwise) and len(coupling.classes) > 1:
                marked += ((face, ("class", k, phi)) for face, phi in zip(X.faces(k), coupling.functions, strict=True))
        for face, kind in marked:
            mark = add(kind)
            edges += [(mark, vertices + v) for v in face]
        self._graph: Any = igraph.Graph(len(self._kinds), edges)

    def fixing(self, vector: Vector) -> Array:
        """Generators of the maps that fix each point of a coloring's space, as rows of places in (x, −x)."""
        n, numbers = self._size, dict[Hashable, int]()
        marks = [
            (sign * color, sign * anchor)
            for sign in (1, -1)
            for color, anchor in zip(vector, self._anchors, strict=True)
        ]
        kinds = [len(self._palette) + numbers.setdefault(mark, len(numbers)) for mark in marks] + self._kinds[2 * n :]
        return generators(self._graph, kinds, n)

    def is_exotic(self, vector: Vector) -> bool:
        """Whether the space is smaller than that which its own symmetries fix, and so is no subgroup's fixed space."""
        n = self._size
        equations = ((i, j % n, 1 if j < n else -1) for g in self.fixing(vector).tolist() for i, j in enumerate(g))
        return solutions(n, equations) != vector
