"""The simplicial complex, with an ordered and oriented basis in each dimension."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain, combinations, repeat
from typing import Any

from ..errors import ComplexError
from ..matrices.incidence import Signs
from ..text import brief
from .bliss import ColoredGraph
from .complex import Complex, Place, check_basis, check_complex, check_natural
from .faces import Face, as_simplex, closure
from .labels import Cell, Relabeling, Vertex, sorting_sign, vertex_map


class SimplicialComplex(Complex):
    """The given simplices and all their faces.

    Parameters
    ----------
    facets : list of lists
        Simplices, each as its vertices. A vertex is any hashable label.
    basis : dict, optional
        For some dimensions d, all the d-simplices in the order that the matrices shall have, where (2, 1) is −[1,2].
        By default simplices are oriented and listed by the vertex order.
    vertex_order : list, optional
        The order of the vertices. By default numbers go by value and strings naturally.
    max_dim : int, optional
        Leave out the simplices of higher dimensions.
    name : str, optional
    positions : dict, optional
        Coordinates by vertex, for drawing. Like the name, they play no part in equality.

    Examples
    --------
    >>> X = SimplicialComplex([[1, 2, 3], [3, 4]])
    >>> X.f_vector, X.simplices(1)
    ((4, 4, 1), ((1, 2), (1, 3), (2, 3), (3, 4)))
    >>> X.boundary(2).T
    Matrix([[1, -1, 1, 0]])
    """

    _noun, _nouns = "simplex", "simplices"

    def __init__(
        self,
        facets: Iterable[Iterable[Vertex]] = (),
        *,
        basis: Mapping[int, Iterable[Any]] | None = None,
        vertex_order: Iterable[Vertex] | None = None,
        max_dim: int | None = None,
        name: str | None = None,
        positions: Mapping[Any, Iterable[float]] | None = None,
    ) -> None:
        if isinstance(facets, str | bytes) or not isinstance(facets, Iterable):
            raise ComplexError(f"a complex is a list of facets, such as [[1, 2, 3], [3, 4]], not {brief(facets)}")
        if max_dim is not None:
            check_natural(max_dim, "max_dim")
        check_basis(basis)
        simplices = list(map(as_simplex, facets))
        self._set_vertices(simplices, vertex_order, name, positions)
        rank = self._rank.__getitem__
        # A face is a tuple of vertex ranks: increasing in _faces, and as the basis writes it in _written.
        self._faces = closure(dict.fromkeys(tuple(sorted(map(rank, s))) for s in simplices if s), max_dim)
        self._written: dict[int, tuple[Face, ...]] = {}
        for d, listed in (basis or {}).items():
            self._set_basis(d, tuple(self._ranks(simplex, d) for simplex, _ in self._listed_basis(d, listed)))
        vars(self).pop("_places", None)  # They were those of the default basis.

    def _set_basis(self, d: int, written: tuple[Face, ...]) -> None:
        if written != self.faces(d):
            self._written[d] = written
            self._faces[d] = tuple(tuple(sorted(face)) for face in written)

    @property
    def basis(self) -> dict[int, tuple[Cell, ...]]:
        """The bases that the vertex order alone does not give, as the constructor takes them."""
        return {d: self.cells(d) for d in sorted(self._written)}

    @property
    def facets(self) -> tuple[Cell, ...]:
        """The maximal simplices, by dimension and then as in the basis."""
        facets: list[Cell] = []
        for d, faces in enumerate(self._faces):
            covered = {face for above in self.faces(d + 1) for face in combinations(above, d + 1)}
            written = self._written.get(d, faces)
            facets += (self._labels(w) for face, w in zip(faces, written, strict=True) if face not in covered)
        return tuple(facets)

    def _oriented(self, d: int) -> tuple[Face, ...]:
        return self._written.get(d, self.faces(d))

    def orientations(self, d: int) -> tuple[int, ...]:
        """For each d-simplex, 1 if the basis orients it as the vertex order does, and −1 if not."""
        return tuple(map(sorting_sign, self._written[d])) if d in self._written else (1,) * len(self.faces(d))

    def locate(self, simplex: Any, d: int | None = None) -> Place:
        """The place of a simplex in the basis, and the sign of its orientation there. `d` demands a dimension.

        >>> SimplicialComplex([[1, 2, 3]]).locate((3, 1))
        (1, -1)
        """
        ranks = self._ranks(simplex, d)
        face = tuple(sorted(ranks))
        if face not in self._places or d not in (None, len(face) - 1):
            raise self._no_such_cell(simplex, d)
        place = self._places[face]
        written = self._written.get(len(face) - 1)
        return place, sorting_sign(ranks) * (sorting_sign(written[place]) if written else 1)

    @cached_property
    def _places(self) -> dict[Face, int]:
        return {face: i for faces in self._faces for i, face in enumerate(faces)}

    def _boundary_signs(self, d: int) -> Signs:
        faces, place = self.faces(d), {face: i for i, face in enumerate(self.faces(d - 1))}
        rows = list(map(place.__getitem__, chain.from_iterable(map(combinations, faces, repeat(d)))))
        columns = list(chain.from_iterable(zip(*[range(len(faces))] * (d + 1), strict=True)))
        signs = [(-1) ** k for k in range(d, -1, -1)] * len(faces)  # combinations() leaves out the last vertex first.
        if self._written.keys() & {d - 1, d}:
            below, own = self.orientations(d - 1), self.orientations(d)
            signs = [sign * below[i] * own[j] for i, j, sign in zip(rows, columns, signs, strict=True)]
        return Signs(rows, columns, signs)

    def relabel(self, sigma: Relabeling, *, vertex_order: Iterable[Vertex] | None = None) -> "SimplicialComplex":
        """The complex with each vertex v called σ(v), and oriented by the order of the new labels (Section 5).

        Each simplex keeps its weight and its place in the basis, and one oriented against the vertex order stays so.

        Parameters
        ----------
        sigma : dict, str or sympy.combinatorics.Permutation
            The new label of each vertex, or cycles such as "(2 3 4)". Vertices that are left out keep theirs.
        vertex_order : list, optional
            The order of the new labels. By default it is the order that the labels have in this complex.

        Returns
        -------
        SimplicialComplex

        Examples
        --------
        >>> SimplicialComplex([[1, 2], [2, 3]]).relabel({1: 9}).simplices(1)
        ((2, 9), (2, 3))
        """
        image = vertex_map(self._order, sigma)
        order = self.order_after(image, vertex_order)
        rank = {v: i for i, v in enumerate(order)}
        new_rank = [rank[image[v]] for v in self._order]

        def renamed(written: Face) -> Face:
            same_position = dict(zip(sorted(written), sorted(new_rank[i] for i in written), strict=True))
            return tuple(map(same_position.__getitem__, written))

        facets = [[image[v] for v in facet] for facet in self.facets]
        X = SimplicialComplex(facets, **self._renaming(image, order, vertex_order is not None))
        for d in range(self.dim + 1):
            X._set_basis(d, tuple(map(renamed, self._oriented(d))))
        X._weights = self._weights
        return X

    def _reorientations(self, new_rank: Sequence[int], d: int) -> tuple[int, ...]:
        return tuple(sorting_sign([new_rank[i] for i in face]) for face in self.faces(d))

    def _moved(self, image: Mapping[Vertex, Vertex], d: int) -> list[Place]:
        return [self.locate([image[v] for v in s]) for s in self.cells(d)]

    def _lost_cell(self, image: Mapping[Vertex, Vertex]) -> Cell | None:
        return next((facet for facet in self.facets if [image[v] for v in facet] not in self), None)

    def _shape_graph(self) -> tuple[ColoredGraph, Callable[[int], Sequence[Face]]]:
        graph = ColoredGraph(["vertex"] * len(self._order))
        for facet in self.facets:
            graph.add("facet", map(self._rank.__getitem__, facet))
        return graph, self.faces

    def _skeleton(self, k: int) -> "SimplicialComplex":
        basis = {d: listed for d, listed in self.basis.items() if d <= k}
        return SimplicialComplex(
            self.facets, basis=basis, vertex_order=self.vertex_order, max_dim=k, positions=self.positions
        )

    def _has_cells_of(self, other: "SimplicialComplex") -> bool:
        # SymPy's cache compares the complexes of chains many times over, so a copy must be known at once.
        if (self._order, self._faces, self._written) == (other._order, other._faces, other._written):
            return True
        cells = (item for d in range(1, self.dim + 1) for item in enumerate(self.cells(d)))
        return all(s in other and other.locate(s) == (i, 1) for i, s in cells)


def check_simplicial(X: object, what: str) -> None:
    """Refuse anything but a simplicial complex. `what` is the thing that needs one."""
    check_complex(X)
    if not isinstance(X, SimplicialComplex):
        raise ComplexError(f"{what} needs a SimplicialComplex: barycentric_subdivision(X) cuts cells into simplices")
