"""When a small matrix with parameters is stable."""

import itertools

import sympy as sp

from ..expressions.expansion import factored, is_small
from ..proofs.real_numbers import check_real

_LARGEST = 3


def _signed(e: sp.Expr, sign: int) -> sp.Basic:
    """The inequality that e has this sign."""
    e = sp.expand(e) if is_small(e) else e
    e = min(e, factored(e), key=sp.count_ops)
    return e > 0 if sign > 0 else e < 0


def stability_condition(M: sp.MatrixBase) -> sp.Basic | None:
    """The inequalities of Routh and Hurwitz for all eigenvalues to have a negative real part, up to the size 3.

    >>> a, b = sp.symbols("a b")
    >>> stability_condition(sp.Matrix([[a, 1], [b, -1]]))
    (a - 1 < 0) & (-a - b > 0)
    """
    check_real(M, "the Jacobian has the entry")
    if M.rows > _LARGEST:
        return None
    trace = _signed(M.trace(), -1)
    if M.rows == 1:
        return trace
    minors = sp.Add(*(M[i, i] * M[j, j] - M[i, j] * M[j, i] for i, j in itertools.combinations(range(M.rows), 2)))
    if M.rows == 2:
        return sp.And(trace, _signed(minors, 1))
    determinant = M.det(method="laplace")
    return sp.And(trace, _signed(determinant, -1), _signed(M.trace() * minors - determinant, -1))
