"""The inertia of a matrix that is known only as balls."""

from collections.abc import Callable
from contextlib import suppress

import flint

from ..errors import UndecidedError
from .eigenvalues import Counts, _root_counts, _sign_of_number


def hyperbolic_inertia(matrix: Callable[[int], flint.arb_mat | None]) -> Counts | None:
    """The counts, if no eigenvalue is on or very near the imaginary axis. `matrix` is given the bits that it needs.

    Routh's signs can be zero even then, as for the eigenvalues 1 and −1, and a ball never shows a zero. So the
    eigenvalues are counted right of −ε and right of ε, for an ε that is no special number.

    >>> hyperbolic_inertia(lambda bits: flint.arb_mat([[0, 2], [1, 0]]) * flint.arb.pi())
    (1, 0, 1)
    """
    for bits, gap in ((256, 12), (1024, 60), (4096, 200)):
        with flint.ctx.workprec(bits + 64):
            if (J := matrix(bits)) is None:
                return None
            p, epsilon = J.charpoly(), flint.arb(2).log() * flint.arb(2) ** -gap
            with suppress(UndecidedError):
                shifted = (p(flint.arb_poly([shift, 1])).coeffs()[::-1] for shift in (epsilon, -epsilon))
                right, left = (_root_counts(q, _sign_of_number, all_real=False) for q in shifted)
                if right == left:
                    return right
    return None
