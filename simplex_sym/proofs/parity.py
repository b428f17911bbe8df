"""Whether a scalar function is odd or even, in all its arguments together."""

from functools import lru_cache

import sympy as sp

from ..budget import in_time
from ..expressions.functions import U, mirrored
from ..expressions.known_functions import Known, row_of
from ..expressions.normal_form import normal_form
from .answer import NO, UNKNOWN, YES, Answer
from .counterexample import search
from .zero_test import is_zero


@lru_cache(maxsize=4096)
def parity(phi: sp.Expr) -> int | None:
    """The sign s with φ(−u) = s φ(u) wherever both are real, if that can be proved.

    >>> parity(sp.sin(U) * U**2), parity(sp.cos(U)), parity(sp.exp(U)), parity(sp.acot(U))
    (-1, 1, None, None)
    """
    phi = normal_form(phi)
    if phi.args == (U,) and isinstance(row := row_of(phi), Known):
        return row.parity
    image = mirrored(phi)
    if image == phi != 0:
        return 1
    return next((sign for sign in (-1, 1) if is_zero(image - sign * phi, real=True) is YES), None)


def is_odd(phi: sp.Expr) -> Answer:
    """Whether φ is odd. If the time runs out it raises, since callers build different things from UNKNOWN and YES."""
    if phi.is_Rational:
        return YES if phi == 0 else NO

    def answer() -> Answer:
        if parity(phi) == -1:
            return YES
        return UNKNOWN if next(search(phi + mirrored(normal_form(phi)), real=True), None) is None else NO

    return in_time("whether a coupling is odd", answer)
