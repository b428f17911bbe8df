"""The triple decomposition of states in floating point, with no dense projection on a large complex."""

from typing import Any

import numpy as np

from ..topology.complex import Complex
from ..topology.operators import operator
from .arrays import Array, float_weights, sparse_array

_LARGEST_DENSE = 250_000  # Entries.


def _projected(A: Any, rows: Array) -> Array:
    """The orthogonal projection of each row onto the column space of a sparse matrix."""
    from scipy.linalg import orth
    from scipy.sparse.linalg import lsqr

    if not A.nnz:
        return np.zeros_like(rows)
    if A.shape[0] * A.shape[1] <= _LARGEST_DENSE:
        basis = orth(A.toarray(), rcond=1e-10)
        return np.asarray(rows @ basis @ basis.T)
    options = {"atol": 1e-14, "btol": 1e-14, "conlim": 0, "iter_lim": 20 * max(A.shape)}
    sizes = abs(rows).max(axis=1)  # LSQR's tests for stopping are not quite free of scale.
    return np.array(
        [size * (A @ lsqr(A, row / (size or 1), **options)[0]) for row, size in zip(rows, sizes, strict=True)]
    )


def triple_parts(X: Complex, d: int, states: Array) -> tuple[Array, Array, Array]:
    """Px, Qx and Rx for one state x, or for each row (Lemma 2.2).

    >>> from simplex_sym import SimplicialComplex
    >>> [part.round(9) + 0 for part in triple_parts(SimplicialComplex([[1, 2, 3]]), 1, np.array([3.0, 0, 0]))]
    [array([ 2.,  1., -1.]), array([ 1., -1.,  1.]), array([0., 0., 0.])]
    """
    from scipy.sparse import diags_array

    # In the coordinates √W x, orthogonal for the weights is plainly orthogonal.
    rows, root = np.atleast_2d(states), np.sqrt(float_weights(X.weights(d)))
    spans = ((diags_array(root) @ sparse_array(operator(X, d, term).L)).tocsr() for term in ("down", "up"))
    down, up = ((_projected(A, rows * root) / root).reshape(states.shape) for A in spans)
    return down, up, states - down - up
