"""A field's pattern of equal couplings, which is all that balance depends on."""

from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..dynamics.field import VectorField, check_field
from ..errors import HypothesisError
from ..expressions.functions import apply
from ..expressions.terms import Componentwise
from ..matrices import linalg
from ..proofs.answer import YES
from ..proofs.parity import is_odd
from .search.network import Network, Row


@dataclass(frozen=True)
class Pattern:
    """A field as a network, with the odd function that each of its classes stands for."""

    network: Network
    functions: tuple[sp.Expr, ...]


def shown(phi: sp.Expr) -> sp.Expr:
    """A scalar function as an expression in u."""
    return apply(phi, sp.Symbol("u", real=True))


def integer_rows(A: DomainMatrix) -> Iterable[tuple[int, Row]]:
    """The rows that are not zero, with their numbers."""
    return ((t, tuple(sorted((j, int(a)) for j, a in row.items()))) for t, row in sorted(linalg.rows_of(A).items()))


def _odd_functions(name: str, coupling: object) -> tuple[sp.Expr, ...]:
    remedy = "prove_invariant(G, K) tests one space under any field"
    if not isinstance(coupling, Componentwise):
        raise HypothesisError(f"balance needs componentwise couplings (Theorem 7.7), but {name} is a Map: {remedy}")
    for phi in coupling.classes:
        if is_odd(phi) is not YES:
            raise HypothesisError(
                f"balance needs odd couplings (Theorem 7.7), but {shown(phi)} in {name} is not known to be odd: use an "
                f"OddFunction; {remedy}"
            )
    return coupling.functions


def pattern_of(G: VectorField) -> Pattern:
    """A class is all that shares a function, across the three terms."""
    check_field(G)
    X, d = G.complex, G.dim
    terms: list[tuple[Row, sp.Expr]] = []
    for name, coupling in (("down", G.down), ("up", G.up)):
        if coupling is not None:
            functions = _odd_functions(name, coupling)
            A = X.sparse_boundary(d) if name == "down" else X.sparse_boundary(d + 1).transpose()
            terms += ((row, functions[t]) for t, row in integer_rows(A))
    non_odd_classes = [0] * len(X.faces(d))
    for number, (phi, places) in enumerate(G.internal.classes.items() if G.internal else (), 1):
        if is_odd(phi) is YES:
            terms += ((((i, 1),), phi) for i in places)
        else:
            for i in places:
                non_odd_classes[i] = number
    terms = [(row, phi) for row, phi in terms if phi != 0]  # Zero is no coupling, rather than any odd function.
    labels: dict[sp.Expr, int] = {}
    classes = tuple(labels.setdefault(phi, len(labels)) for _, phi in terms)
    return Pattern(Network(tuple(row for row, _ in terms), classes, tuple(non_odd_classes)), tuple(labels))
