"""A field as SciPy takes it: scalar functions on arrays, between sparse matrix products."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp

from .. import limits
from ..dynamics.field import VectorField
from ..errors import ExpressionError, ShapeError
from ..expressions.functions import apply, slot
from ..expressions.maps import Map, check_map
from ..expressions.terms import Componentwise
from .arrays import Array, boundary_array, float_matrix, real_number
from .families import Family, Places, check_concrete, families


def as_float(x: sp.Expr) -> float:
    try:
        return float(x.p / x.q) if x.is_Rational else real_number(x, "each number in the field")
    except OverflowError:
        raise ExpressionError("a number in the field is too large for floating point: pass digits=") from None


def on_arrays(formula: sp.Expr, variables: Sequence[sp.Symbol]) -> Callable[..., Any]:
    """The formula as a function of real arrays. It is NaN where it is not real."""
    try:
        function = sp.lambdify(variables, formula, ["scipy", "numpy"], docstring_limit=0)
        if formula.has(sp.Integral):
            function = np.vectorize(function, otypes=[float])
        with np.errstate(all="ignore"):
            trial = function(*[np.array([0.5, 0.75])] * len(variables))
    except (NameError, TypeError, ValueError, RuntimeError):
        shown = apply(formula, sp.Symbol("u"))
        raise ExpressionError(f"NumPy and SciPy cannot evaluate {shown}: write it in more usual functions") from None
    if not np.iscomplexobj(trial):
        return function  # type: ignore[no-any-return]

    def real(*arguments: Any) -> Any:
        value = function(*arguments)
        return np.where(abs(value.imag) <= 1e-14 * abs(value), value.real, np.nan)

    return real


class _Group:
    """A family of functions, each with the coordinates that it takes."""

    def __init__(self, family: Family, places: Places) -> None:
        self.formula, self.rows = family.formula, np.array(family.rows)
        self.columns = [self.rows] if places is None else list(np.array([places[k] for k in family.rows], int).T)
        self.variables = [*map(slot, range(len(self.columns))), *family.blanks]
        self._numbers: list[Any] = []
        for column in zip(*family.numbers, strict=True):
            shared = all(x is column[0] for x in column)
            self._numbers.append(np.float64(as_float(column[0])) if shared else np.array(list(map(as_float, column))))
        self.where, self._taken = _index(self.rows), list(map(_index, self.columns))
        self.value = on_arrays(self.formula, self.variables)

    def arguments(self, y: Array) -> list[Any]:
        numbers = self._numbers if y.ndim == 1 else [c[:, None] if c.ndim else c for c in self._numbers]
        return [*(y[index] for index in self._taken), *numbers]

    @cached_property
    def slopes(self) -> list[Callable[..., Any]]:
        # The derivative of a step is 0 wherever it exists.
        partials = (self.formula.diff(slot(k)) for k in range(len(self.columns)))
        return [on_arrays(partial.replace(sp.DiracDelta, lambda *_: sp.S.Zero), self.variables) for partial in partials]


def _index(places: Array) -> Any:
    """What selects the places with the least work."""
    if len(places) == 1:
        return int(places[0])
    return slice(places[0], places[-1] + 1) if (np.diff(places) == 1).all() else places


class NumericTerm:
    """x ↦ outer · F(inner · x), with sparse matrices, where None is the identity."""

    def __init__(self, outer: Any, found: list[Family], places: Places, inner: Any) -> None:
        self._outer, self._inner = outer, inner
        self._size = sum(len(family.rows) for family in found)
        self._groups = [_Group(family, places) for family in found]
        # On a small complex, a sparse product spends its time in checks.
        self._left, self._right = (A if A is None or np.prod(A.shape) > 2500 else A.toarray() for A in (outer, inner))

    def __call__(self, x: Array) -> Any:
        y = x if self._right is None else self._right @ x
        shape = self._size, *x.shape[1:]
        if len(self._groups) == 1:
            values = self._groups[0].value(*self._groups[0].arguments(y))
            values = values if np.shape(values) == shape else np.broadcast_to(values, shape)
        else:
            values = np.empty(shape)
            for group in self._groups:
                values[group.where] = group.value(*group.arguments(y))
        return values if self._left is None else self._left @ values

    def jacobian(self, x: Array) -> Any:
        from scipy.sparse import csr_array

        y = x if self._inner is None else self._inner @ x
        entries = [
            (np.broadcast_to(slope(*group.arguments(y)), group.rows.shape), group.rows, columns)
            for group in self._groups
            for slope, columns in zip(group.slopes, group.columns, strict=True)
        ]
        values, rows, columns = map(np.concatenate, zip(*entries, strict=True)) if entries else ([], [], [])
        J = csr_array((values, (rows, columns)), shape=(self._size, len(y)), dtype=float)
        J = J if self._inner is None else J @ self._inner
        return J if self._outer is None else self._outer @ J


def boundary_terms(G: Map) -> list[tuple[Any, Componentwise]] | None:
    """Each term Aᵀ F(A x) of a componentwise field as A and F, where None is the identity. None for any other map."""
    if not isinstance(G, VectorField) or isinstance(G.down, Map) or isinstance(G.up, Map):
        return None
    terms: list[tuple[Any, Componentwise]] = [] if G.internal is None else [(None, G.internal)]
    if G.down is not None:
        terms.append((boundary_array(G.complex, G.dim), G.down))
    if G.up is not None:
        terms.append((boundary_array(G.complex, G.dim + 1).T.tocsr(), G.up))
    return terms


class NumericField:
    """A map in floating point, called as fun(t, x) on one state or on a column for each of many."""

    def __init__(self, G: Map) -> None:
        check_map(G, "the field")
        self._field, self._shape = G, G.shape
        parts: list[tuple[Any, list[Family], Places, Any]]
        if (terms := boundary_terms(G)) is not None:  # No exact matrix is built for these.
            parts = [(None if A is None else A.T.tocsr(), families(F.functions), None, A) for A, F in terms]
        else:
            parts = [(float_matrix(t.outer), families(t.functions), t.places, float_matrix(t.inner)) for t in G.terms]
        check_concrete([part[1] for part in parts], [part[2] for part in parts])
        self._terms = [NumericTerm(*part) for part in parts]

    def __reduce__(self) -> tuple[Any, ...]:
        return NumericField, (self._field,)  # What lambdify makes cannot be pickled, so it is made again.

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

    x is one state or, as with `vectorized=True`, a column for each of many. The right-hand side is never expanded:
    the couplings are applied to arrays, between products with the sparse boundary matrices.

    >>> from simplex_sym import catalog
    >>> fun = lambdify_field(VectorField(catalog.path(2), 0, up=lambda u: -(u**3)))
    >>> fun(0, [0, 2]), fun.jacobian(0, [0, 2]).tolist()
    (array([ 8., -8.]), [[-12.0, 12.0], [12.0, -12.0]])
    """
    return NumericField(G)
