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
from ..numeric.arrays import Array, float_weights, sparse_array
from ..numeric.trajectory import Trajectory
from ..text import brief
from ..topology.complex import Complex, check_dimension
from ..topology.operators import operator
from ..topology.values import is_per_cell, on_cells


def _attracting(X: Complex, d: int, strength: Any, phi: sp.Expr, name: str) -> Componentwise | None:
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


def _frequencies(X: Complex, d: int, given: Any) -> Componentwise | None:
    if given is None:
        return None
    if isinstance(given, Componentwise):
        given = given.functions
    if not is_per_cell(given):
        return Componentwise((_frequency(given),) * len(X.faces(d)))
    listed = on_cells(X, d, given, "frequencies", flip=lambda value: reoriented(_frequency(value)), default=0)
    return Componentwise(tuple(map(_frequency, listed)))


def _couplings(X: Complex, d: int, phi: sp.Expr, both: Any, down: Any, up: Any) -> dict[str, Any]:
    check_dimension(X, d)
    if is_per_cell(both):
        raise ExpressionError(f"{brief(both)} is not one strength: give a strength for each simplex as down= or up=")
    return {
        "down": _attracting(X, d - 1, both if down is None else down, phi, "down"),
        "up": _attracting(X, d + 1, both if up is None else up, phi, "up"),
    }


def consensus(X: Complex, d: int = 0, *, rate: Any = 1, down: Any = None, up: Any = None) -> VectorField:
    """x′ = −rate · (B_dᵀ ∂_d + ∂_{d+1} B_{d+1}ᵀ) x, which takes every state to its harmonic part.

    ∂_d = W_{d−1}⁻¹ B_d W_d holds the weights of X, and is B_d if it has none.

    Parameters
    ----------
    X : SimplicialComplex or CellComplex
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
    >>> from simplex_sym import SimplicialComplex
    >>> consensus(SimplicialComplex([[1, 2]]))
    x[1]' = -x[1] + x[2]
    x[2]' = x[1] - x[2]
    """
    return VectorField._quiet(X, d, **_couplings(X, d, U, rate, down, up))


def kuramoto(
    X: Complex, d: int = 0, *, frequencies: Any = None, coupling: Any = 1, down: Any = None, up: Any = None
) -> VectorField:
    """θ′ = ω − K B_dᵀ sin(∂_d θ) − K ∂_{d+1} sin(B_{d+1}ᵀ θ), after Millán, Torres and Bianconi (2020).

    ∂_d = W_{d−1}⁻¹ B_d W_d holds the weights of X, and is B_d if it has none. The W of Arnaudon, Peach, Petri and
    Expert (2022) is 1/w.

    Parameters
    ----------
    X : SimplicialComplex or CellComplex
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
    >>> from simplex_sym import SimplicialComplex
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
    """|mean exp(i ∂_d θ)|, the R⁻ of Millán, Torres and Bianconi."""
    up: Array | None
    """|mean exp(i B_{d+1}ᵀ θ)|, their R⁺."""
    total: Array | None
    """The mean cosine of ∂_d θ and B_{d+1}ᵀ θ together, after Arnaudon, Peach, Petri and Expert (2022)."""


def order_parameters(run: Trajectory) -> OrderParameters:
    """How far the phases of a trajectory are in step, where 1 is wholly.

    Parameters
    ----------
    run : Trajectory
        What `simulate` returned for a `VectorField`.

    Returns
    -------
    OrderParameters
        `phases`, `down`, `up` and `total`, of which only the last is free of the orientations. Each mean is taken with
        the weights of its cells.

    Examples
    --------
    >>> from simplex_sym import catalog, simulate
    >>> run = simulate(kuramoto(catalog.diamond(), 1), [1, 0, 0, 0, 0], [0, 10])
    >>> order_parameters(run).total.round(3)
    array([0.77, 1.  ])
    """
    if not isinstance(run, Trajectory) or not isinstance(run.field, VectorField):
        raise ExpressionError(f"expected the Trajectory of a VectorField, not {brief(run)}: get one from simulate")
    X, d, theta = run.field.complex, run.field.dim, run.states.astype(float, copy=False)
    down, up = (sparse_array(operator(X, d, term).adjoint) for term in ("down", "up"))
    w = [float_weights(X.weights(k)) for k in (d, d - 1, d + 1)]
    # One time after another, since all the phases of a long run as complex numbers could fill the memory.
    sums = [[(w[k] * np.exp(1j * angles)).sum() for k, angles in enumerate((x, down @ x, up @ x))] for x in theta]
    (own, below, above), m, n = np.transpose(sums), w[1].sum(), w[2].sum()
    return OrderParameters(
        abs(own) / w[0].sum(),
        abs(below) / m if m else None,
        abs(above) / n if n else None,
        (below + above).real / (m + n) if m + n else None,
    )
