"""Homology with integer coefficients."""

from dataclasses import dataclass
from typing import Any

from ..matrices.smith import smith
from ..printing import Printable
from .complex import Complex, check_complex, check_natural


@dataclass(frozen=True, repr=False)
class Homology(Printable):
    """The group Z^rank ⊕ Z/t1 ⊕ Z/t2 ⊕ …, where each t in `torsion` divides the next."""

    rank: int
    torsion: tuple[int, ...] = ()

    def _sympystr(self, printer: Any) -> str:
        free = [] if not self.rank else ["Z" if self.rank == 1 else f"Z^{self.rank}"]
        return " + ".join(free + [f"Z/{t}" for t in self.torsion]) or "0"

    def _latex(self, printer: Any) -> str:
        free = [] if not self.rank else [r"\mathbb{Z}" + ("" if self.rank == 1 else f"^{{{self.rank}}}")]
        return r" \oplus ".join(free + [rf"\mathbb{{Z}}/{t}" for t in self.torsion]) or "0"


def _groups(X: Complex, first: int, last: int) -> tuple[Homology, ...]:
    forms = {d: smith(X.sparse_boundary(d)) for d in range(first, last + 2)}
    return tuple(
        Homology(len(X.faces(d)) - forms[d][0] - forms[d + 1][0], forms[d + 1][1]) for d in range(first, last + 1)
    )


def homology(X: Complex, d: int) -> Homology:
    """H_d = ker B_d / im B_{d+1}, over the integers.

    >>> from simplex_sym import catalog
    >>> H = homology(catalog.klein_bottle(), 1)
    >>> H, H.rank, H.torsion
    (Z + Z/2, 1, (2,))
    """
    check_complex(X)
    check_natural(d, "the dimension")
    return _groups(X, d, d)[0]


def homology_groups(X: Complex) -> tuple[Homology, ...]:
    """H_0, …, H_dim, at half the cost of asking for each."""
    check_complex(X)
    return _groups(X, 0, X.dim)


def betti_numbers(X: Complex) -> tuple[int, ...]:
    """The ranks of H_0, …, H_dim.

    >>> from simplex_sym import SimplicialComplex
    >>> betti_numbers(SimplicialComplex([[1, 2], [2, 3], [1, 3]]))
    (1, 1)
    """
    return tuple(H.rank for H in homology_groups(X))
