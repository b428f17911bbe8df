"""The inertia of the Jacobian at a root that has no short form: from balls, or from algebraic numbers."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import flint
import sympy as sp

from ..errors import UndecidedError
from ..expressions.functions import symbolic_functions
from ..expressions.normal_form import normal_form
from ..text import listing
from .eigenvalues import Counts, matrix_inertia, root_counts, sign_of_number
from .solving.ball_maps import BallMap, ball_of
from .solving.number_field import Number


def ball_inertia(matrix: Callable[[int], flint.arb_mat | None]) -> Counts | None:
    """The counts, or None if balls do not show them. `matrix` is given the bits that it needs.

    Routh's signs can be zero with no eigenvalue on the axis, as for 1 and −1, and a ball seldom shows a zero. Then the
    eigenvalues are counted right of −ε and right of ε, for an ε that is no special number.

    >>> ball_inertia(lambda bits: flint.arb_mat([[0, 2], [1, 0]]) * flint.arb.pi())
    (1, 0, 1)
    """
    for bits, gap in ((256, 12), (1024, 60), (4096, 200)):
        with flint.ctx.workprec(bits + 64):
            if (J := matrix(bits)) is None:
                return None
            p, epsilon = J.charpoly(), flint.arb(2).log() * flint.arb(2) ** -gap
            with suppress(UndecidedError):
                return root_counts(p.coeffs()[::-1], sign_of_number, all_real=False)
            with suppress(UndecidedError):
                shifted = (p(flint.arb_poly([shift, 1])).coeffs()[::-1] for shift in (epsilon, -epsilon))
                right, left = (root_counts(q, sign_of_number, all_real=False) for q in shifted)
                if right == left:
                    return right
    return None


def inertia_near(
    M: sp.MatrixBase, x: Sequence[sp.Symbol], centre: Sequence[sp.Expr], radius: sp.Expr, smooth: Sequence[sp.Expr]
) -> Counts:
    """The counts that M(x) has on all of a box, on which the expressions `smooth` must have no kink and no pole."""
    if symbolic := M.free_symbols.difference(x).union(symbolic_functions(M)):
        raise UndecidedError(f"the inertia depends on {listing(sorted(map(str, symbolic)))}: give values with G.subs")
    entries = BallMap(x, list(map(normal_form, M)), smooth, avoid=("jumps", "kinks"))

    def matrix(bits: int) -> flint.arb_mat | None:
        found = entries([ball_of(c, bits) + flint.arb(0, ball_of(radius, bits).upper()) for c in centre])
        return None if found is None else flint.arb_mat(*M.shape, found)

    if not M.free_symbols and matrix(64) is not None:
        return matrix_inertia(M)
    if (counts := ball_inertia(matrix)) is None:
        raise UndecidedError("the equilibrium is not known precisely enough to tell an eigenvalue's real part from 0")
    return counts


def algebraic_inertia(J: list[list[Number]]) -> Counts:
    """The counts for a matrix over a number field, whose characteristic polynomial is Faddeev and LeVerrier's."""
    n, M, p = len(J), J, [J[0][0].field(1)]
    for k in range(1, n + 1):
        p.append(c := sum((M[i][i] for i in range(1, n)), M[0][0]) / -k)
        M = [[sum((J[i][m] * M[m][j] for m in range(n)), c * J[i][j]) for j in range(n)] for i in range(n)]
    return root_counts(p, Number.sign, all_real=False)
