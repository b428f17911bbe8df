"""The names of the maps L and L* in a term L F(L* x), their matrices, and their definitions on a weighted complex."""

from collections.abc import Iterable, Iterator

from ...matrices import linalg
from ...topology.complex import Complex
from ...topology.operators import operator
from .formulas import Formulas, bracketed
from .matrices import matrix, simplex_labels


def weight_matrix(k: int | str | None) -> str:
    """It is bold, since the paper's W_d is the harmonic space. Without a k it is for several dimensions."""
    return r"\mathbf{W}" + ("" if k is None else f"_{{{k}}}")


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


def boundary_matrices(X: Complex, k: int, room: float, *, labelled: bool, weighted: bool = True) -> Iterator[str]:
    """B_k, and if `weighted` also ∂_k where that is another matrix."""
    named = {f"B_{{{k}}}": X.sparse_boundary(k)}
    if weighted:
        named[boundary_name(X, k)] = operator(X, k, "down").adjoint
    labels = (simplex_labels(X, k - 1), simplex_labels(X, k)) if labelled else (None, None)
    return (matrix(linalg.to_sympy(A), Formulas(room), name, *labels) for name, A in named.items())


def weight_definitions(
    X: Complex, dimensions: Iterable[int], tex: Formulas, others: Iterable[int] = ()
) -> list[tuple[str, str]]:
    """The sides of ∂_k = W_{k−1}⁻¹ B_k W_k for these k, and of each W in them or for the `others`, unless it is I."""
    boundaries, used = [], set(others) & X._weights.keys()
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
