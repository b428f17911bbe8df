"""Parts of equations that several models share, written so that they print as a paper has them."""

from collections.abc import Callable

import sympy as sp

from ..dynamics.chains import Chain, boundary, cells_of, coboundary


def laplacian(e: sp.Expr) -> sp.Expr:
    """Bᵀ∂e + ∂Bᵀe, without a term that passes through no cells."""
    cells = cells_of(e)
    assert cells is not None
    down = coboundary(boundary(e)) if cells.dim > 0 else sp.S.Zero
    return down + (boundary(coboundary(e)) if cells.dim < cells.complex.dim else 0)


def scaled(L: Callable[..., sp.Expr], factor: sp.Expr, e: sp.Expr, signed: bool = True) -> sp.Expr:
    """L(factor · e), where what is the same on all cells stands in front, as a paper would write it."""
    varying, constant = sp.sift(sp.Mul.make_args(factor), lambda part: part.has(Chain), binary=True)
    return sp.Mul(*constant) * L(sp.Mul(*varying, e), signed=signed)
