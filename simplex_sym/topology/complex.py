"""The simplicial complex, with an ordered and oriented basis in each dimension."""

import copy
import inspect
import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..errors import ComplexError
from ..matrices import linalg
from ..printing import Printable
from ..text import brief, latex_text
from .faces import Face, as_simplex, checked_positions, closure, order_vertices
from .labels import Relabeling, Simplex, Vertex, distinct_names, natural_order, sorting_sign, vertex_map


class SimplicialComplex(Printable):
    """The given simplices and all their faces.

    Simplices are oriented and listed by the vertex order: `vertex_order`, or else numbers by value and strings
    naturally. `basis={d: [...]}` lists the d-simplices in another order, where (2, 1) is −[1,2]. `max_dim` drops the
    higher dimensions. `name` and `positions` (coordinates by vertex, for drawing) play no part in equality.

    >>> X = SimplicialComplex([[1, 2, 3], [3, 4]])
    >>> X.f_vector, X.simplices(1)
    ((4, 4, 1), ((1, 2), (1, 3), (2, 3), (3, 4)))
    >>> X.boundary(2).T
    Matrix([[1, -1, 1, 0]])
    """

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
        if basis is not None and not isinstance(basis, Mapping):
            raise ComplexError(f"basis must be a dict such as {{1: [(1, 2), (3, 2)]}}, not {brief(basis)}")
        simplices = list(map(as_simplex, facets))
        self._name = _checked_name(name)
        self._order = order_vertices(simplices, vertex_order)
        self._has_own_order = vertex_order is not None
        self._rank = {v: i for i, v in enumerate(self._order)}
        self._positions = None if positions is None else checked_positions(positions, self._order)
        rank = self._rank.__getitem__
        # A face is a tuple of vertex ranks: increasing in _faces, and as the basis writes it in _written.
        self._faces = closure(dict.fromkeys(tuple(sorted(map(rank, s))) for s in simplices if s), max_dim)
        self._written: dict[int, tuple[Face, ...]] = {}
        for d, listed in (basis or {}).items():
            self._set_basis(d, listed)

    def _set_basis(self, d: int, listed: Iterable[Any]) -> None:
        check_natural(d, "a dimension in basis")
        if isinstance(listed, str | set | frozenset) or not isinstance(listed, Iterable):
            raise ComplexError(f"basis[{d}] must list the {d}-simplices in order, not {brief(listed)}")
        missing, written = set(self.faces(d)), []
        for simplex in listed:
            face = self._ranks(simplex, d)
            if tuple(sorted(face)) not in missing:
                twice = tuple(sorted(face)) in self.faces(d)
                problem = " twice" if twice else f", which is not a {d}-simplex of the complex"
                raise ComplexError(f"basis[{d}] lists {brief(simplex)}{problem}")
            missing.remove(tuple(sorted(face)))
            written.append(face)
        if missing:
            raise ComplexError(f"basis[{d}] lacks {brief(self._labels(min(missing)))}: list every {d}-simplex once")
        if tuple(written) != self.faces(d):
            self._written[d] = tuple(written)
            self._faces[d] = tuple(tuple(sorted(face)) for face in written)

    def _ranks(self, simplex: Any, d: int | None) -> Face:
        """The ranks of a simplex's vertices, with −1 for a stranger. A vertex may stand for its 0-simplex."""
        if d == 0 and _is_key(simplex, self._rank) and not self._is_one_vertex(simplex):
            return (self._rank[simplex],)
        if d == 0 and (isinstance(simplex, str) or not isinstance(simplex, Iterable)):
            return (-1,)
        ranks = tuple(self._rank.get(v, -1) for v in as_simplex(simplex))
        return tuple(sorted(ranks)) if isinstance(simplex, set | frozenset) else ranks

    def _is_one_vertex(self, simplex: Any) -> bool:
        return isinstance(simplex, tuple) and len(simplex) == 1 and simplex[0] in self._rank

    def _labels(self, face: Face) -> Simplex:
        return tuple(map(self._order.__getitem__, face))

    @property
    def name(self) -> str | None:
        return self._name

    def with_name(self, name: str | None) -> "SimplicialComplex":
        """The same complex under another name."""
        named = copy.copy(self)
        named._name = _checked_name(name)
        return named

    @property
    def dim(self) -> int:
        """The largest dimension of a simplex, and −1 for the empty complex."""
        return len(self._faces) - 1

    @property
    def f_vector(self) -> tuple[int, ...]:
        """The number of simplices in each dimension."""
        return tuple(map(len, self._faces))

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """The vertices, in the order of the basis of the 0-chains."""
        return tuple(self._order[i] for (i,) in self.faces(0))

    @property
    def vertex_order(self) -> tuple[Vertex, ...] | None:
        """The order that the complex was given, or None if it has the natural one."""
        return self._order if self._has_own_order else None

    @property
    def ordered_vertices(self) -> tuple[Vertex, ...]:
        """The vertices in the vertex order, given or natural."""
        return self._order

    @property
    def basis(self) -> dict[int, tuple[Simplex, ...]]:
        """The bases that the vertex order alone does not give, as the constructor takes them."""
        return {d: self.simplices(d) for d in sorted(self._written)}

    @property
    def positions(self) -> dict[Vertex, tuple[float, ...]] | None:
        return None if self._positions is None else dict(zip(self._order, self._positions, strict=True))

    @property
    def facets(self) -> tuple[Simplex, ...]:
        """The maximal simplices, by dimension and then as in the basis."""
        facets: list[Simplex] = []
        for d, faces in enumerate(self._faces):
            covered = {face for above in self.faces(d + 1) for face in combinations(above, d + 1)}
            written = self._written.get(d, faces)
            facets += (self._labels(w) for face, w in zip(faces, written, strict=True) if face not in covered)
        return tuple(facets)

    def simplices(self, d: int) -> tuple[Simplex, ...]:
        """The basis of the d-chains: each d-simplex as a tuple whose order is its orientation."""
        return tuple(map(self._labels, self._written.get(d, self.faces(d))))

    def faces(self, d: int) -> tuple[Face, ...]:
        """The d-simplices in basis order, each as the increasing positions of its vertices in `ordered_vertices`."""
        if not isinstance(d, numbers.Integral):
            raise ComplexError(f"a dimension is a whole number, not {brief(d)}")
        return self._faces[d] if 0 <= d <= self.dim else ()

    def orientations(self, d: int) -> tuple[int, ...]:
        """For each d-simplex, 1 if the basis orients it as the vertex order does, and −1 if not."""
        return tuple(map(sorting_sign, self._written[d])) if d in self._written else (1,) * len(self.faces(d))

    def locate(self, simplex: Any, d: int | None = None) -> tuple[int, int]:
        """The place of a simplex in the basis, and the sign of its orientation there. `d` demands a dimension.

        >>> SimplicialComplex([[1, 2, 3]]).locate((3, 1))
        (1, -1)
        """
        ranks = self._ranks(simplex, d)
        face = tuple(sorted(ranks))
        if face not in self._places or d not in (None, len(face) - 1):
            raise ComplexError(f"{brief(simplex)} is not a {'' if d is None else f'{d}-'}simplex of the complex")
        place = self._places[face]
        written = self._written.get(len(face) - 1)
        return place, sorting_sign(ranks) * (sorting_sign(written[place]) if written else 1)

    @cached_property
    def _places(self) -> dict[Face, int]:
        return {face: i for faces in self._faces for i, face in enumerate(faces)}

    def simplex_names(self, d: int) -> tuple[str, ...]:
        """The d-simplices in print, no two alike.

        >>> SimplicialComplex([[1, 12], [11, 2]]).simplex_names(1)
        ('[1,12]', '[2,11]')
        """
        names = list(distinct_names(self._order).values())
        return tuple(f"[{','.join(names[i] for i in face)}]" for face in self._written.get(d, self.faces(d)))

    def boundary(self, d: int) -> sp.ImmutableMatrix:
        """B_d, with ∂[v0, …, vd] = Σ (−1)ᵏ [v0, …, v̂k, …, vd]. B_0 has no rows and B_{dim+1} no columns."""
        return linalg.to_sympy(self.sparse_boundary(d))

    def sparse_boundary(self, d: int) -> DomainMatrix:
        """B_d as a sparse `DomainMatrix` over the rationals, which is far cheaper on a large complex."""
        check_natural(d, "the dimension")
        below, faces = self.faces(d - 1), self.faces(d)
        if not below or not faces:
            return linalg.zeros(len(below), len(faces))
        rows: dict[Face, dict[int, Any]] = {face: {} for face in below}
        # combinations() leaves out the last vertex first.
        signs = [linalg.MINUS_ONE if k % 2 else linalg.ONE for k in range(d, -1, -1)]
        signs_by_orientation = {1: signs, -1: [-sign for sign in signs]}
        for j, (face, orientation) in enumerate(zip(faces, self.orientations(d), strict=True)):
            for side, sign in zip(combinations(face, d), signs_by_orientation[orientation], strict=False):
                rows[side][j] = sign
        oriented = zip(rows.values(), self.orientations(d - 1), strict=True)
        return linalg.sparse(
            {i: row if sign > 0 else {j: -x for j, x in row.items()} for i, (row, sign) in enumerate(oriented) if row},
            (len(below), len(faces)),
        )

    def relabel(self, sigma: Relabeling, *, vertex_order: Iterable[Vertex] | None = None) -> "SimplicialComplex":
        """The complex with each vertex v called σ(v), and oriented by the order of the new labels (Section 5).

        Each simplex keeps its place in the basis, and one oriented against the vertex order stays so.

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

        def renamed(written: Face) -> Simplex:
            same_position = dict(zip(sorted(written), sorted(new_rank[i] for i in written), strict=True))
            return tuple(order[same_position[i]] for i in written)

        positions = self.positions
        return SimplicialComplex(
            [[image[v] for v in facet] for facet in self.facets],
            basis={d: list(map(renamed, self._written.get(d, faces))) for d, faces in enumerate(self._faces)},
            vertex_order=order if self._has_own_order or vertex_order is not None else None,
            name=self._name and f"{self._name.removesuffix(' relabelled')} relabelled",
            positions=None if positions is None else {image[v]: point for v, point in positions.items()},
        )

    def order_after(self, image: Mapping[Vertex, Vertex], vertex_order: Iterable[Vertex] | None) -> Sequence[Vertex]:
        """The vertex order of the complex once each v is called image[v]. The order belongs to the labels."""
        labels = tuple(image.values())
        if vertex_order is not None:
            return order_vertices([labels], vertex_order)
        new = [v for v in labels if v not in self._rank]
        if not new:
            return self._order
        if self._has_own_order:
            raise ComplexError(f"the new label {brief(new[0])} has no place in the vertex order: pass vertex_order=")
        return natural_order(labels)

    def __contains__(self, simplex: object) -> bool:
        try:
            return tuple(sorted(self._ranks(simplex, None))) in self._places
        except ComplexError:
            return False

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SimplicialComplex):
            return NotImplemented
        if self.f_vector != other.f_vector or self.vertices != other.vertices:
            return False
        return all(
            s in other and other.locate(s) == (i, 1)
            for d in range(1, self.dim + 1)
            for i, s in enumerate(self.simplices(d))
        )

    def __hash__(self) -> int:
        return hash((self.f_vector, self.vertices))

    def _sympystr(self, printer: Any) -> str:
        name = "" if self._name is None else f" {self._name!r}"
        return f"<SimplicialComplex{name} of dimension {self.dim} with f-vector {self.f_vector}>"

    def _latex(self, printer: Any) -> str:
        name = latex_text(self._name) if self._name else "X"
        counts = ", ".join(map(str, self.f_vector))
        return (
            rf"{name}\colon\ \text{{a complex of dimension }} {self.dim} \text{{ with }} f\text{{-vector }} ({counts})"
        )


def _checked_name(name: object) -> str | None:
    if name is not None and not isinstance(name, str):
        raise ComplexError(f"the name must be a string, not {brief(name)}")
    return name


def _is_key(value: Any, mapping: Mapping[Any, Any]) -> bool:
    try:
        return value in mapping
    except TypeError:
        return False


def check_natural(value: object, what: str, least: int = 0) -> None:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise ComplexError(f"{what} must be a whole number, at least {least}, not {brief(value)}")


def check_complex(X: object) -> None:
    if not isinstance(X, SimplicialComplex):
        raise ComplexError(f"expected a SimplicialComplex, not {brief(X)}: {_way_to_a_complex(X)}")


def _way_to_a_complex(value: object) -> str:
    if isinstance(getattr(value, "complex", None), SimplicialComplex):
        return f"pass the .complex of this {type(value).__name__}"
    if isinstance(value, str | os.PathLike):
        return "read(path) reads a file, and the catalog has well-known ones, such as catalog.torus()"
    if inspect.isfunction(value):
        return f"call it, as in {value.__name__}(…)"
    library = type(value).__module__.partition(".")[0]
    if library in ("gudhi", "networkx", "sage", "toponetx", "xgi"):
        return f"convert it with from_{library}"
    return "build one from a list of facets, as in SimplicialComplex([[1, 2, 3], [3, 4]])"


def check_dimension(X: SimplicialComplex, d: int) -> None:
    """Refuse a dimension in which X has no simplices."""
    check_complex(X)
    check_natural(d, "the dimension")
    if d > X.dim:
        raise ComplexError(
            f"the complex has no {d}-simplices: "
            + (f"choose a dimension from 0 to {X.dim}" if X.dim >= 0 else "it is empty")
        )
