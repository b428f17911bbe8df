"""The triple decomposition C_d = im B_dᵀ ⊕ im B_{d+1} ⊕ W_d, and the Laplacians (Section 2)."""

from functools import cached_property
from typing import Any

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..matrices import linalg
from ..matrices.smith import smith
from ..printing import Printable
from .complex import SimplicialComplex, check_dimension

Triple = tuple[DomainMatrix, DomainMatrix, DomainMatrix]


class TripleDecomposition(Printable):
    """The three orthogonal summands of the d-chains (Lemma 2.2). Each matrix is computed when it is first asked for."""

    def __init__(self, X: SimplicialComplex, d: int) -> None:
        check_dimension(X, d)
        self._dim = d
        self._down = X.sparse_boundary(d).transpose()
        self._up = X.sparse_boundary(d + 1)

    @cached_property
    def ranks(self) -> tuple[int, int, int]:
        """The dimensions of the summands: r_d, r_{d+1} and the Betti number."""
        down, up = smith(self._down)[0], smith(self._up)[0]
        return down, up, self._up.shape[0] - down - up

    @property
    def P(self) -> sp.ImmutableMatrix:
        """The orthogonal projection onto im B_dᵀ."""
        return linalg.to_sympy(self._P)

    @property
    def Q(self) -> sp.ImmutableMatrix:
        """The orthogonal projection onto im B_{d+1}."""
        return linalg.to_sympy(self._Q)

    @property
    def R(self) -> sp.ImmutableMatrix:
        """The orthogonal projection onto the harmonic space W_d = ker B_d ∩ ker B_{d+1}ᵀ."""
        return linalg.to_sympy(self._R)

    @property
    def down_basis(self) -> sp.ImmutableMatrix:
        """A basis of im B_dᵀ, as columns: the first independent rows of B_d, or the identity if it is all of C_d."""
        return linalg.to_sympy(self.rational_bases[0])

    @property
    def up_basis(self) -> sp.ImmutableMatrix:
        """A basis of im B_{d+1}: its first independent columns, or the identity if it is all of C_d."""
        return linalg.to_sympy(self.rational_bases[1])

    @property
    def harmonic_basis(self) -> sp.ImmutableMatrix:
        """A basis of W_d, as columns of small integers."""
        return linalg.to_sympy(self.rational_bases[2])

    @property
    def bases(self) -> tuple[sp.ImmutableMatrix, sp.ImmutableMatrix, sp.ImmutableMatrix]:
        return self.down_basis, self.up_basis, self.harmonic_basis

    @cached_property
    def rational_bases(self) -> Triple:
        """`bases` as `DomainMatrix` objects."""
        down, up = linalg.image(self._down), linalg.image(self._up)
        return down, up, linalg.kernel(linalg.hstack(down, up).transpose())

    @property
    def rational_projections(self) -> Triple:
        """P, Q and R as `DomainMatrix` objects."""
        return self._P, self._Q, self._R

    @cached_property
    def _P(self) -> DomainMatrix:
        return linalg.projection(self._down)

    @cached_property
    def _Q(self) -> DomainMatrix:
        return linalg.projection(self._up)

    @cached_property
    def _R(self) -> DomainMatrix:
        # From its own basis, not as I − P − Q, so that P + Q + R = I is something to prove.
        return linalg.projection(self.rational_bases[2])

    def _sympystr(self, printer: Any) -> str:
        d = self._dim
        return f"<C_{d} = im B_{d}ᵀ ⊕ im B_{d + 1} ⊕ W_{d} with dimensions {self.ranks}>"

    def _latex(self, printer: Any) -> str:
        d = self._dim
        names = rf"\operatorname{{im}} B_{{{d}}}^\top", rf"\operatorname{{im}} B_{{{d + 1}}}", f"W_{{{d}}}"
        parts = (rf"\underbrace{{{name}}}_{{{rank}}}" for name, rank in zip(names, self.ranks, strict=True))
        return f"C_{{{d}}} = " + r" \oplus ".join(parts)


def hodge(X: SimplicialComplex, d: int) -> TripleDecomposition:
    """The triple decomposition of the d-chains, with its projections P, Q, R and bases (Lemma 2.2, Definition 2.4).

    >>> parts = hodge(SimplicialComplex([[1, 2], [2, 3], [1, 3]]), 1)
    >>> parts.ranks, parts.harmonic_basis.T
    ((2, 0, 1), Matrix([[1, -1, 1]]))
    """
    return TripleDecomposition(X, d)


def _down_laplacian(X: SimplicialComplex, d: int) -> DomainMatrix:
    check_dimension(X, d)
    B = X.sparse_boundary(d)
    return B.transpose() * B


def _up_laplacian(X: SimplicialComplex, d: int) -> DomainMatrix:
    check_dimension(X, d)
    B = X.sparse_boundary(d + 1)
    return B * B.transpose()


def down_laplacian(X: SimplicialComplex, d: int) -> sp.ImmutableMatrix:
    """B_dᵀ B_d, on the d-chains."""
    return linalg.to_sympy(_down_laplacian(X, d))


def up_laplacian(X: SimplicialComplex, d: int) -> sp.ImmutableMatrix:
    """B_{d+1} B_{d+1}ᵀ, on the d-chains. For d = 0 it is the graph Laplacian."""
    return linalg.to_sympy(_up_laplacian(X, d))


def laplacian(X: SimplicialComplex, d: int) -> sp.ImmutableMatrix:
    """The Hodge Laplacian B_dᵀ B_d + B_{d+1} B_{d+1}ᵀ, whose kernel is W_d.

    >>> laplacian(SimplicialComplex([[1, 2, 3]]), 1) == 3 * sp.eye(3)
    True
    """
    return linalg.to_sympy(_down_laplacian(X, d) + _up_laplacian(X, d))
