"""Consensus and Kuramoto's oscillators, which both draw a state towards the harmonic space."""

from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ..dynamics.coupling import reoriented
from ..dynamics.field import VectorField
from ..errors import ExpressionError
from ..expressions.exact import exact
from ..expressions.functions import U, scalar_function
from ..expressions.maps import Map
from ..expressions.terms import Componentwise
from ..numeric.arrays import Array, boundary_array
from ..numeric.trajectory import Trajectory
from ..text import brief
from ..topology.complex import SimplicialComplex, check_dimension
from ..topology.values import is_per_cell, on_cells


def _attracting(X: SimplicialComplex, d: int, strength: Any, phi: sp.Expr, name: str) -> Componentwise | None:
    """−strength · φ on each d-simplex. A strength has no orientation."""
    if is_per_cell(strength):
        return Componentwise(tuple(-exact(value) * phi for value in on_cells(X, d, strength, name, flip=None)))
    if not (n := len(X.faces(d))):
        return None
    try:
        factor = exact(strength)
    except ExpressionError as error:
        raise ExpressionError(
            f'{brief(strength)} is not a strength: give a finite number or sympy.Symbol("K"), or for another coupling '
            f"function use VectorField(X, d, {name}=lambda u: …)"
        ) from error
    return None if factor == 0 else Componentwise((-factor * phi,) * n)


def _frequency(value: Any) -> sp.Expr:
    if isinstance(value, str | bytes | Map):
        raise ExpressionError(f'frequencies: {brief(value)} is not a number: give one, or sympy.Symbol("omega")')
    try:
        return scalar_function(0 if value is None else value)
    except ExpressionError as error:
        raise ExpressionError(f"frequencies: {error}") from None


def _frequencies(X: SimplicialComplex, d: int, given: Any) -> Componentwise | None:
    if given is None:
        return None
    if isinstance(given, Componentwise):
        given = given.functions
    if not is_per_cell(given):
        return Componentwise((_frequency(given),) * len(X.faces(d)))
    listed = on_cells(X, d, given, "frequencies", flip=lambda value: reoriented(_frequency(value)), default=0)
    return Componentwise(tuple(map(_frequency, listed)))


def _couplings(X: SimplicialComplex, d: int, phi: sp.Expr, both: Any, down: Any, up: Any) -> dict[str, Any]:
    check_dimension(X, d)
    if is_per_cell(both):
        raise ExpressionError(f"{brief(both)} is not one strength: give a strength for each simplex as down= or up=")
    return {
        "down": _attracting(X, d - 1, both if down is None else down, phi, "down"),
        "up": _attracting(X, d + 1, both if up is None else up, phi, "up"),
    }


def consensus(X: SimplicialComplex, d: int = 0, *, rate: Any = 1, down: Any = None, up: Any = None) -> VectorField:
    """x′ = −rate · (B_dᵀ B_d + B_{d+1} B_{d+1}ᵀ) x, which takes every state to its harmonic part.

    Parameters
    ----------
    X : SimplicialComplex
    d : int
        The dimension of the simplices that carry the states.
    rate : number or SymPy expression
    down, up : number, list, dict or pandas.Series, optional
        Another rate for that term: one number, or one for each (d−1)- or (d+1)-simplex.

    Returns
    -------
    VectorField

    Examples
    --------
    >>> consensus(SimplicialComplex([[1, 2]]))
    x[1]' = -x[1] + x[2]
    x[2]' = x[1] - x[2]
    """
    return VectorField._quiet(X, d, **_couplings(X, d, U, rate, down, up))


def kuramoto(
    X: SimplicialComplex, d: int = 0, *, frequencies: Any = None, coupling: Any = 1, down: Any = None, up: Any = None
) -> VectorField:
    """θ′ = ω − K B_dᵀ sin(B_d θ) − K B_{d+1} sin(B_{d+1}ᵀ θ), after Millán, Torres and Bianconi (2020).

    Parameters
    ----------
    X : SimplicialComplex
    d : int
        The dimension of the simplices that carry the phases.
    frequencies : number, list, dict or pandas.Series, optional
        The natural frequencies ω, in basis order or by simplex. Simplices that you leave out have the frequency 0.
    coupling : number or SymPy expression
        The strength K.
    down, up : number, list, dict or pandas.Series, optional
        Another strength for that term: one number, or one for each (d−1)- or (d+1)-simplex.

    Returns
    -------
    VectorField

    Examples
    --------
    >>> kuramoto(SimplicialComplex([[1, 2]]), frequencies=[0.5, 2], coupling=sp.Symbol("K"))
    theta[1]' = -K*sin(theta[1] - theta[2]) + 1/2
    theta[2]' = K*sin(theta[1] - theta[2]) + 2
    """
    couplings = _couplings(X, d, sp.sin(U), coupling, down, up)
    return VectorField._quiet(X, d, _frequencies(X, d, frequencies), **couplings, variables="theta")


class OrderParameters(NamedTuple):
    """Each is an array with a value for each time, or None if there are no simplices for it."""

    phases: Array
    """|mean exp(iθ)|, which on vertices is Kuramoto's own."""
    down: Array | None
    """|mean exp(i B_d θ)|, the R⁻ of Millán, Torres and Bianconi."""
    up: Array | None
    """|mean exp(i B_{d+1}ᵀ θ)|, their R⁺."""
    total: Array | None
    """The mean cosine of B_d θ and B_{d+1}ᵀ θ together, after Arnaudon, Peach, Petri and Expert (2022)."""


def order_parameters(run: Trajectory) -> OrderParameters:
    """How far the phases of a trajectory are in step, where 1 is wholly. Only `total` is free of the orientations.

    >>> from simplex_sym import catalog, simulate
    >>> run = simulate(kuramoto(catalog.diamond(), 1), [1, 0, 0, 0, 0], [0, 10])
    >>> order_parameters(run).total.round(3)
    array([0.77, 1.  ])
    """
    if not isinstance(run, Trajectory) or not isinstance(run.field, VectorField):
        raise ExpressionError(f"expected the Trajectory of a VectorField, not {brief(run)}: get one from simulate")
    X, d, theta = run.field.complex, run.field.dim, run.states.astype(float, copy=False)
    down, up = boundary_array(X, d), boundary_array(X, d + 1).T
    # One time after another, since all the phases of a long run as complex numbers could fill the memory.
    own, below, above = np.transpose([[np.exp(1j * angles).sum() for angles in (x, down @ x, up @ x)] for x in theta])
    m, n = down.shape[0], up.shape[0]
    return OrderParameters(
        abs(own) / theta.shape[1],
        abs(below) / m if m else None,
        abs(above) / n if n else None,
        (below + above).real / (m + n) if m + n else None,
    )
