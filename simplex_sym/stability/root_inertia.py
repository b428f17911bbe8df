"""The inertia of the Jacobian at a root that has no short form: from balls, or from algebraic numbers."""

from collections.abc import Callable
from contextlib import suppress

import flint

from ..errors import UndecidedError
from .eigenvalues import Counts, _root_counts, _sign_of_number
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
                return _root_counts(p.coeffs()[::-1], _sign_of_number, all_real=False)
            with suppress(UndecidedError):
                shifted = (p(flint.arb_poly([shift, 1])).coeffs()[::-1] for shift in (epsilon, -epsilon))
                right, left = (_root_counts(q, _sign_of_number, all_real=False) for q in shifted)
                if right == left:
                    return right
    return None


def algebraic_inertia(J: list[list[Number]]) -> Counts:
    """The counts for a matrix over a number field, whose characteristic polynomial is Faddeev and LeVerrier's."""
    n, M, p = len(J), J, [J[0][0].field(1)]
    for k in range(1, n + 1):
        p.append(c := sum((M[i][i] for i in range(1, n)), M[0][0]) / -k)
        M = [[sum((J[i][m] * M[m][j] for m in range(n)), c * J[i][j]) for j in range(n)] for i in range(n)]
    return _root_counts(p, Number.sign, all_real=False)
