"""A field's potential at many states."""

import mpmath
import numpy as np
import sympy as sp

from ..dynamics.exactness import potential
from ..expressions.functions import U, apply
from ..expressions.maps import Map
from .arrays import Array
from .families import Family, families
from .lambdify import NumericTerm, boundary_terms, on_arrays
from .precise import on_numbers, working_digits

_LARGEST_EXPANDED = 40  # Simplices.


def _potential(G: Map) -> sp.Expr:
    """The potential, with log(cosh(a)) in a form that does not overflow."""
    a = sp.Wild("a")
    return potential(G).replace(sp.log(sp.cosh(a)), abs(a) + sp.log((1 + sp.exp(-2 * abs(a))) / 2))


def _integrated(family: Family) -> Family:
    x = sp.Dummy(real=True)
    return Family(_potential(Map([x], [apply(family.formula, x)])).subs(x, U), family.rows, family.numbers)


def potential_values(G: Map, states: Array, digits: int | None) -> Array:
    """V at each row of `states`, where G = ∇V."""
    terms = None if digits or G.shape[0] <= _LARGEST_EXPANDED else boundary_terms(G)
    if terms is not None:
        # Aᵀ F(A x) is the gradient of Σ Φ_k((A x)_k), where Φ_k′ = F_k.
        sums = (NumericTerm(None, list(map(_integrated, families(F.functions))), None, A) for A, F in terms)
        return sum((np.array([term(x).sum() for x in states]) for term in sums), np.zeros(len(states)))
    V = _potential(G)
    if digits is None:
        return np.full(len(states), on_arrays(V, G.variables)(*states.T), float)
    with mpmath.workdps(working_digits(digits)):
        function = on_numbers(V, G.variables)
        return np.array([function(*x) for x in states])
