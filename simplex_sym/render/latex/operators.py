"""The names of the maps L and L* in a term L F(L* x), and the equations that define them on a weighted complex."""

from collections.abc import Iterable

from ...topology.complex import Complex
from .formulas import Formulas, bracketed


def weight_matrix(k: int | str) -> str:
    """It is bold, since the paper's W_d is the harmonic space."""
    return rf"\mathbf{{W}}_{{{k}}}"


def boundary_name(X: Complex, k: int) -> str:
    """∂_k, or B_k if the k-cells and their sides have no weights."""
    return rf"\partial_{{{k}}}" if {k - 1, k} & X._weights.keys() else f"B_{{{k}}}"


def operator_names(X: Complex, d: int, term: str) -> tuple[str, str]:
    r"""L and L* of `operator(X, d, term)`.

    >>> from simplex_sym import catalog
    >>> print(*operator_names(catalog.path(3).weighted("normalized"), 0, "up"))
    \partial_{1} B_{1}^{\top}
    """
    k = d if term == "down" else d + 1
    boundary, coboundary = boundary_name(X, k), rf"B_{{{k}}}^{{\top}}"
    return (coboundary, boundary) if term == "down" else (boundary, coboundary)


def weight_definitions(X: Complex, dimensions: Iterable[int], tex: Formulas) -> list[tuple[str, str]]:
    """The two sides of ∂_k = W_{k−1}⁻¹ B_k W_k for these k, and of each W in them. A W that is I is left out."""
    boundaries, used = [], set[int]()
    for k in dimensions:
        if weighted := {k - 1, k} & X._weights.keys():
            left, right = (
                f"{weight_matrix(k - 1)}^{{-1}} " * (k - 1 in weighted),
                f" {weight_matrix(k)}" * (k in weighted),
            )
            boundaries.append((boundary_name(X, k), f"{left}B_{{{k}}}{right}"))
            used |= weighted
    diagonals = ((k, bracketed(", ".join(map(tex, X.weights(k))))) for k in sorted(used))
    return boundaries + [(weight_matrix(k), rf"\operatorname{{diag}}{diagonal}") for k, diagonal in diagonals]
