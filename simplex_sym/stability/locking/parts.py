"""The sets of cells that lock apart from each other.

Each cell has an angle ψ, the argument of its sine, and a flow c · sin ψ. Some angles are independent and determine the
others. As on a graph, their cells are called the tree, and the other cells the chords. Cells that no relation ties
together lock apart, as those of the down and the up term always do.
"""

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ...expressions.terms import combination
from ...matrices import linalg
from ...matrices.components import components


class Part(NamedTuple):
    """The equations T (c · sin ψ) = b for angles ψ = Tᵀ x + 2π z, where z is whole.

    The `cells` of the tree come first, so T starts with an identity matrix. c has the `strengths`, and b is the `load`.
    """

    cells: list[int]
    T: DomainMatrix
    strengths: list[sp.Expr]
    load: list[sp.Expr]

    @property
    def rank(self) -> int:
        return len(self.load)

    @property
    def has_chords(self) -> bool:
        return len(self.cells) > self.rank


def split(A: DomainMatrix, strengths: Sequence[sp.Expr], flow: Sequence[sp.Expr]) -> list[Part]:
    """The parts of the equations Aᵀ (c · sin(A θ)) = Aᵀ flow."""
    if linalg.is_zero(A):
        return []
    reduced, pivots = linalg.rref(A.transpose())
    rows, parts = linalg.rows_of(reduced), []
    for chosen in components([rows[i] for i in range(len(pivots))]):
        tree = [pivots[i] for i in chosen]
        cells = tree + sorted({j for i in chosen for j in rows[i]} - set(tree))
        T = reduced.to_sparse().extract(chosen, cells)
        T = linalg.of_expressions(linalg.expressions_of(T), T.shape)  # It may be rational where A is not.
        parts.append(Part(cells, T, [strengths[j] for j in cells], [combination(rows[i], flow) for i in chosen]))
    return parts


def times(A: DomainMatrix, x: Sequence[sp.Expr]) -> list[sp.Expr]:
    rows = linalg.rows_of(A)
    used = {j for j, entry in enumerate(x) if entry != 0}
    return [combination({j: a for j, a in rows.get(i, {}).items() if j in used}, x) for i in range(A.shape[0])]
