"""Oscillators that have an amplitude as well as a phase."""

import sympy as sp

from ..dynamics.chains import chain
from ..dynamics.systems import ChainSystem, system
from ..errors import ExpressionError
from ..text import brief
from ..topology.complex import Complex
from .notation import laplacian
from .parameters import NumberLike, number


def _parts(name: str, value: NumberLike | complex) -> tuple[sp.Expr, sp.Expr]:
    """The real and imaginary parts, where a symbol stands for a real number, as every parameter does."""
    z = number(name, value)
    reals = {s: sp.Dummy(real=True) for s in z.free_symbols if s.is_real is None}
    back = {dummy: s for s, dummy in reals.items()}
    p, q = (part.xreplace(back) for part in z.xreplace(reals).as_real_imag())
    return p, q


def stuart_landau(
    X: Complex,
    d: int = 0,
    *,
    growth: NumberLike | complex = 1 + 4.3j,
    saturation: NumberLike | complex = 1 + 1.1j,
    sigma: NumberLike | complex = 1,
    rotating: bool = False,
) -> ChainSystem:
    """w′ = (1 + 4.3i) w − (1 + 1.1i) |w|² w − σ L(|w|² w), for w = u + iv: a Stuart–Landau oscillator on each d-cell.

    L = Bᵀ∂ + ∂Bᵀ is the Hodge Laplacian, with the weights of X. All cells can follow one oscillation, each with the
    sign of its orientation, exactly if a harmonic chain has every entry ±1. That holds for the edges of a square torus,
    and not for those of the 7-vertex torus.

    This is the global synchronization of Carletti, Giambagli and Bianconi (2023). The equation comes from the authors'
    code and a review's supplement, and not from the paper.

    Parameters
    ----------
    X : SimplicialComplex or CellComplex
    d : int
        The dimension of the cells that carry the oscillators.
    growth, saturation : complex number or SymPy expression
        The coefficients of w and of −|w|² w. A lone oscillator settles at |w|² = Re growth / Re saturation.
    sigma : complex number or SymPy expression
        The strength σ. In all three a symbol is real, so a complex one is written `p + sympy.I * q`.
    rotating : bool
        Whether to turn with the lone oscillator, whose frequency is Im growth − |w|² Im saturation. Each point of its
        circle is then an equilibrium, and so is each synchronous state.

    Returns
    -------
    ChainSystem
        Its states are `u` and `v`, the real and imaginary parts of w.

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> stuart_landau(catalog.path(2))({"u": 1}).T
    Matrix([[0, 0, 16/5, 16/5]])
    >>> stuart_landau(catalog.path(2), sigma=1 - 0.5j, rotating=True)({"u": 1}).T
    Matrix([[0, 0, 0, 0]])
    """
    u, v = chain(X, d, "u"), chain(X, d, "v")
    (a, omega), (b, c), (p, q) = _parts("growth", growth), _parts("saturation", saturation), _parts("sigma", sigma)
    if not isinstance(rotating, bool):
        raise ExpressionError(f"rotating is True or False, not {brief(rotating)}")
    if rotating:
        if b == 0 or (a / b).is_positive is False:
            raise ExpressionError(
                "there is no oscillation to turn with: the real parts of growth and saturation must be of one sign"
            )
        omega = c * a / b
    x, y = (u**2 + v**2) * u, (u**2 + v**2) * v  # The parts of |w|² w.
    return system(
        {
            u: a * u - omega * v - b * x + c * y - p * laplacian(x) + q * laplacian(y),
            v: omega * u + a * v - c * x - b * y - q * laplacian(x) - p * laplacian(y),
        }
    )
