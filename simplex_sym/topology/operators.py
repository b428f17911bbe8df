"""The maps between the d-chains and their neighbors, for the weights. This is the one place that defines them."""

from dataclasses import dataclass
from functools import cached_property

from sympy.polys.matrices import DomainMatrix

from ..errors import ComplexError
from ..matrices import linalg
from ..matrices.scalars import Weights
from ..text import brief
from .complex import Complex, check_dimension


@dataclass(frozen=True)
class Operator:
    """A map L from the k-chains to the d-chains, with its `adjoint` L*. A term of the model is L F(L* x)."""

    L: DomainMatrix
    adjoint: DomainMatrix
    k: int
    inner_weights: Weights
    """Those of the k-cells."""
    outer_weights: Weights
    """Those of the d-cells."""

    @cached_property
    def pseudoinverse(self) -> DomainMatrix:
        """L⁺, for the inner products of the weights."""
        return linalg.pinv(self.L, self.outer_weights, self.inner_weights)

    def adjoint_of(self, A: DomainMatrix) -> DomainMatrix:
        """The adjoint of a map from the d-chains to the k-chains, such as L⁺."""
        return linalg.adjoint(A, self.inner_weights, self.outer_weights)


def operator(X: Complex, d: int, term: str, B: DomainMatrix | None = None) -> Operator:
    """For "down", L = B_dᵀ and L* = ∂_d. For "up", L = ∂_{d+1} and L* = B_{d+1}ᵀ. Here ∂_d = W_{d−1}⁻¹ B_d W_d.

    `B` stands in for the boundary matrix of the complex.

    >>> from simplex_sym import catalog
    >>> operator(catalog.path(2).weighted({0: [2, 3]}), 0, "up").L.to_Matrix().T
    Matrix([[-1/2, 1/3]])
    """
    check_dimension(X, d)
    if term not in ("down", "up"):
        raise ComplexError(f"the term is 'down' or 'up', not {brief(term)}")
    upper, k = (d, d - 1) if term == "down" else (d + 1, d + 1)
    coboundary = (X.sparse_boundary(upper) if B is None else B).transpose()
    boundary = linalg.adjoint(coboundary, X._weights.get(upper), X._weights.get(upper - 1))
    L, adjoint = (coboundary, boundary) if term == "down" else (boundary, coboundary)
    return Operator(L, adjoint, k, X._weights.get(k), X._weights.get(d))
