"""Users' numbers and the complex's matrices as NumPy and SciPy arrays."""

import numbers
from itertools import chain, combinations
from typing import Any, TypeAlias

import mpmath
import numpy as np
from numpy.typing import NDArray
from sympy.polys.matrices import DomainMatrix

from ..errors import ExpressionError, ShapeError
from ..expressions.exact import is_listed
from ..text import brief
from ..topology.complex import SimplicialComplex
from ..topology.values import on_cells, row_or_column

Array: TypeAlias = NDArray[Any]


def real_number(value: Any, what: str) -> float:
    """One finite real number."""
    try:
        number = np.nan if isinstance(value, str | bytes | complex | np.complexfloating) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = np.nan
    if not np.isfinite(number):
        raise ExpressionError(f"{what} must be a finite real number, not {brief(value)}")
    return number


def entries(values: Any, size: int | None, what: str) -> Any:
    """The entries of a sequence, row or column, which must be `size` many if that is given."""
    if not is_listed(values):
        raise ShapeError(f"{what} must be a list of numbers, not {brief(values)}")
    flat = row_or_column(values, what)
    if size is not None and len(flat) != size:
        raise ShapeError(f"{what} has {len(flat):,} entries, but needs {size:,}")
    return flat


def float_vector(values: Any, size: int | None, what: str) -> Array:
    """The entries as finite floats."""
    flat = entries(values, size, what)
    if isinstance(flat, np.ndarray) and flat.dtype.kind in "fiu" and np.isfinite(flat).all():
        return flat.astype(float)
    return np.array([real_number(value, f"each entry of {what}") for value in flat], float)


def in_basis_order(X: SimplicialComplex, d: int, state: Any, what: str) -> Any:
    """A state as a sequence, with 0 on a simplex that it leaves out and −x on one that it gives in reverse."""

    def opposite(value: Any) -> Any:
        real_number(value, f"each entry of {what}")
        if isinstance(value, mpmath.mpf):  # −x would be rounded to the global precision.
            return mpmath.fneg(value, exact=True)
        return -int(value) if isinstance(value, numbers.Integral) else -value  # An unsigned integer would wrap around.

    return on_cells(X, d, state, what, flip=opposite, default=0, twice=ShapeError)


def float_state(X: SimplicialComplex, d: int, state: Any, what: str = "the state") -> Array:
    """A number for each d-simplex, from a sequence in basis order, or a dict or Series by simplex."""
    return float_vector(in_basis_order(X, d, state, what), len(X.faces(d)), what)


def float_matrix(A: DomainMatrix) -> Any:
    """A rational matrix as a SciPy sparse array of floats, or None if it is the identity."""
    from scipy.sparse import csr_array

    found = A.to_dok()
    if len(found) == A.shape[0] == A.shape[1] and all(i == j and x == 1 for (i, j), x in found.items()):
        return None
    values = [int(x.numerator) / int(x.denominator) for x in found.values()]
    return csr_array((values, tuple(np.array(list(found), int).reshape(-1, 2).T)), shape=A.shape, dtype=float)


def boundary_array(X: SimplicialComplex, d: int) -> Any:
    """B_d as a SciPy sparse array of floats.

    >>> boundary_array(SimplicialComplex([[1, 2, 3]]), 2).toarray().T
    array([[ 1., -1.,  1.]])
    """
    from scipy.sparse import csc_array

    below, faces = X.faces(d - 1), X.faces(d)
    if not below or not faces:
        return csc_array((len(below), len(faces))).tocsr()
    # Not by way of the exact matrix, which takes several times as long to build as this.
    place = {face: i for i, face in enumerate(below)}
    sides = chain.from_iterable(combinations(face, d) for face in faces)
    rows = np.fromiter(map(place.__getitem__, sides), np.int32, (d + 1) * len(faces))
    # combinations() leaves out the last vertex first.
    signs = np.outer(X.orientations(d), (-1.0) ** np.arange(d, -1, -1)).ravel() * np.array(X.orientations(d - 1))[rows]
    starts = np.arange(0, len(rows) + 1, d + 1, dtype=np.int32)
    return csc_array((signs, rows, starts), shape=(len(below), len(faces))).tocsr()
