"""A field as SciPy takes it: scalar functions on arrays, between sparse matrix products."""

from typing import Any

import numpy as np

from .. import limits
from ..errors import ExpressionError, ShapeError
from ..expressions.maps import Map, check_map
from ..guard import guarded
from .arithmetic import Floats
from .arrays import Array, float_matrix
from .families import Family, Places, check_concrete, families
from .groups import Group


def empty_rows(A: Any) -> set[int]:
    """The rows of a sparse matrix that are 0, where None is the identity."""
    return set() if A is None else set(np.flatnonzero(np.diff(A.tocsr().indptr) == 0).tolist())


class NumericTerm:
    """x ↦ outer · F(inner · x), with sparse matrices, where None is the identity."""

    def __init__(self, outer: Any, found: list[Family], places: Places, inner: Any, floats: Floats) -> None:
        self._outer, self._inner = outer, inner
        self._size = sum(len(family.rows) for family in found) if outer is None else outer.shape[1]
        self.groups = [Group(family, places, floats) for family in found]
        self._is_one_group = len(found) == 1 and len(found[0].rows) == self._size
        # On a small complex, a sparse product spends its time in checks.
        self._left, self._right = (A if A is None or np.prod(A.shape) > 2500 else A.toarray() for A in (outer, inner))

    def inside(self, x: Array) -> Any:
        """inner · x."""
        return x if self._right is None else self._right @ x

    def inner_sizes(self) -> Any:
        return None if self._right is None else abs(self._right)

    def __call__(self, x: Array) -> Any:
        y = x if self._right is None else self._right @ x
        shape = self._size, *x.shape[1:]
        if self._is_one_group:
            values = self.groups[0].value(self.groups[0].arguments(y))
            values = values if values.shape == shape else np.broadcast_to(values, shape)
        else:
            values = np.zeros(shape)
            for group in self.groups:
                values[group.where] = group.value(group.arguments(y))
        return values if self._left is None else self._left @ values

    def jacobian(self, x: Array) -> Any:
        from scipy.sparse import csr_array

        y = x if self._inner is None else self._inner @ x
        entries = [
            (slopes, group.rows, columns)
            for group in self.groups
            for slopes, columns in zip(group.slopes(y), group.columns, strict=True)
        ]
        values, rows, columns = map(np.concatenate, zip(*entries, strict=True)) if entries else ([], [], [])
        J = csr_array((values, (rows, columns)), shape=(self._size, len(y)), dtype=float)
        J = J if self._inner is None else J @ self._inner
        return J if self._outer is None else self._outer @ J


class NumericField:
    """A map in floating point, called as fun(t, x) on one state or on a column for each of many."""

    @guarded
    def __init__(self, G: Map) -> None:
        check_map(G, "the field")
        self._field, self._shape = G, G.shape
        if weights := G._symbolic_weights():
            check_concrete([family for term in G.terms for family in families(term.functions)], weights)
        parts = [(float_matrix(t.outer), t.functions, t.places, float_matrix(t.inner)) for t in G.terms]
        # A function that reaches no entry, as on a vertex with no edge, is left out: it need have no value at 0.
        found = [families(functions, empty_rows(None if A is None else A.T)) for A, functions, _, _ in parts]
        check_concrete([family for listed in found for family in listed])
        floats = Floats()
        self._terms = [
            NumericTerm(outer, listed, places, inner, floats)
            for (outer, _, places, inner), listed in zip(parts, found, strict=True)
        ]

    def __reduce__(self) -> tuple[Any, ...]:
        return NumericField, (self._field,)  # Closures cannot be pickled, so they are made again.

    def _state(self, x: Any, axes: tuple[int, ...]) -> Array:
        try:
            state = np.asarray(x) if isinstance(x, np.ndarray) and x.dtype.kind == "c" else np.asarray(x, float)
        except (TypeError, ValueError):
            state = None
        if state is None or state.dtype.kind == "c":
            raise ExpressionError("a state must be an array of real numbers")
        if state.ndim not in axes or len(state) != self._shape[1]:
            many = ", or that many rows with a column for each state" * (2 in axes)
            raise ShapeError(f"a state has {self._shape[1]:,} entries{many}, not the shape {state.shape}")
        return state

    def __call__(self, t: float, x: Any) -> Array:
        state = self._state(x, (1, 2))
        total = np.zeros((self._shape[0], *state.shape[1:]))
        for term in self._terms:
            total += term(state)
        return total

    def sparse_jacobian(self, t: float, x: Any) -> Any:
        """The Jacobian as a SciPy sparse array, which Radau and BDF take as `jac`."""
        from scipy.sparse import csr_array

        state = self._state(x, (1,))
        return sum((term.jacobian(state) for term in self._terms), csr_array(self._shape)).tocsc()

    def jacobian(self, t: float, x: Any) -> Array:
        """The Jacobian as a dense array, which every stiff solver takes as `jac`."""
        rows, columns = self._shape
        remedy = "use the method Radau or BDF, which take sparse_jacobian"
        limits.check("dense_entries", rows * columns, f"a dense {rows:,} × {columns:,} Jacobian", remedy)
        return np.asarray(self.sparse_jacobian(t, x).toarray())

    def __repr__(self) -> str:
        return f"<fun(t, x) for states with {self._shape[1]:,} entries, with .jacobian and .sparse_jacobian>"


def lambdify_field(G: Map) -> NumericField:
    """G as the function fun(t, x) that SciPy's solvers take, with `fun.jacobian` and `fun.sparse_jacobian` for `jac`.

    The right-hand side is never expanded: the couplings are applied to arrays, between products with the sparse
    boundary matrices.

    Parameters
    ----------
    G : Map or VectorField
        A map in the known functions, with a value for each parameter.

    Returns
    -------
    callable
        It takes one state or, as with `vectorized=True`, a column for each of many, and gives NaN where G has no real
        value. On a kink, the Jacobian has the mean of the slopes on both sides.

    Raises
    ------
    ExpressionError
        If a parameter or a function is still symbolic, or a function is not among the known ones.

    Examples
    --------
    >>> from simplex_sym import VectorField, catalog
    >>> fun = lambdify_field(VectorField(catalog.path(2), 0, up=lambda u: -(u**3)))
    >>> fun(0, [0, 2]), fun.jacobian(0, [0, 2]).tolist()
    (array([ 8., -8.]), [[-12.0, 12.0], [12.0, -12.0]])
    """
    return NumericField(G)
