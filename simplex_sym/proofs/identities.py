"""Identities between constant matrices, whose entries are rational or hold weights."""

from dataclasses import replace
from functools import cached_property

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..matrices import linalg
from ..matrices.scalars import Scalar, expression
from .counterexample import Counterexample
from .proof import Proof
from .prover import verdict
from .two_sides import Entry, MatrixSides


class _ConstantSides(MatrixSides):
    """Converted to SymPy only if someone looks."""

    def __init__(self, left: DomainMatrix, right: DomainMatrix) -> None:
        self.shape = left.shape
        self._matrices = left, right

    @cached_property
    def _left(self) -> dict[Entry, sp.Expr]:
        return linalg.expressions_of(self._matrices[0])

    @cached_property
    def _right(self) -> dict[Entry, sp.Expr]:
        return linalg.expressions_of(self._matrices[1])


def prove_matrices(claim: str, left: DomainMatrix, right: DomainMatrix) -> Proof:
    """Decide whether two matrices of one shape are equal. A counterexample is an entry where they differ."""
    sides, difference = _ConstantSides(left, right), linalg.total(left, -right)
    if linalg.is_zero(difference):
        return Proof(claim, "proved", sides=sides)
    if not difference.domain.is_QQ:  # A counterexample needs values for the weights.
        return verdict(claim, sides)
    entry, _ = next(sides.differences())
    example = Counterexample({}, {}, *sides.pair(entry), entry, sides.where(entry))
    return Proof(claim, "refuted", example, sides=sides)


def prove_zero(claim: str, A: DomainMatrix) -> Proof:
    return prove_matrices(claim, A, linalg.zeros(*A.shape))


def prove_numbers(claim: str, left: Scalar, right: Scalar) -> Proof:
    """Decide whether two numbers, such as ranks or traces, are equal."""
    numbers = (x if isinstance(x, sp.Expr) else expression(x) for x in (left, right))
    matrices = (linalg.of_expressions({(0, 0): x}, (1, 1)) for x in numbers)
    return replace(prove_matrices(claim, *matrices), is_scalar=True)
